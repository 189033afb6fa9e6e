//! `string.h`, and the two functions of `math.h` that store.

use super::Call;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::Fill;
use crate::lang::ezl::check::library::Strings;
use crate::lang::ezl::run::fault::Fault;
use crate::lang::ezl::syntax::Value;

impl Call<'_> {
    pub(super) fn strings(&mut self, routine: Strings) -> Result<u64, Fault> {
        use Strings::*;
        let first = self.address(0);
        let found = |position: Option<usize>| position.map_or(0, |it| first.plus(it as u64).0);
        Ok(match routine {
            Strlen => self.world.memory.length(first, u64::MAX)?,
            Strnlen => self.world.memory.length(first, self.bits(1))?,
            Strcmp => self.compare(u64::MAX, true, |byte| byte)?,
            Strncmp => self.compare(self.bits(2), true, |byte| byte)?,
            Strcasecmp => self.compare(u64::MAX, true, |byte| byte.to_ascii_lowercase())?,
            Strncasecmp => self.compare(self.bits(2), true, |byte| byte.to_ascii_lowercase())?,
            Memcmp => self.compare(self.bits(2), false, |byte| byte)?,
            Strchr => {
                found([self.text(0)?, vec![0]].concat().iter().position(|&it| it == self.bits(1) as u8))
            }
            Strrchr => {
                found([self.text(0)?, vec![0]].concat().iter().rposition(|&it| it == self.bits(1) as u8))
            }
            Strstr => {
                let (text, wanted) = (self.text(0)?, self.text(1)?);
                found((0..=text.len()).find(|&at| text[at..].starts_with(&wanted)))
            }
            Strpbrk | Strspn | Strcspn => {
                let (text, set) = (self.text(0)?, self.text(1)?);
                let end = text.iter().position(|byte| set.contains(byte) != (routine == Strspn));
                if routine == Strpbrk { found(end) } else { end.unwrap_or(text.len()) as u64 }
            }
            Memchr => self.search(first, self.bits(2), |byte| byte == self.bits(1) as u8)?.0,
            Strtok => self.token()?.0,
            Strdup | Strndup => {
                let text = self.prefix(0, if routine == Strdup { u64::MAX } else { self.bits(1) })?;
                let copy = self.block(text.len() as u64 + 1, Fill::Unwritten);
                if copy != Address::NULL {
                    self.put_text(copy, text)?;
                }
                copy.0
            }
            Frexp => {
                let (fraction, exponent) = libm::frexp(self.value(0).as_double());
                self.world.memory.store(self.address(1), Value::int(exponent))?;
                self.number(fraction)
            }
            Modf => {
                let (fraction, whole) = libm::modf(self.value(0).as_double());
                self.world.memory.store(self.address(1), Value::double(whole))?;
                self.number(fraction)
            }
            _ => self.fill_first(routine).map(|()| first.0)?,
        })
    }

    /// Those that write to their first argument, and return it.
    fn fill_first(&mut self, routine: Strings) -> Result<(), Fault> {
        use Strings::*;
        let first = self.address(0);
        let end = || self.world.memory.length(first, u64::MAX).map(|length| first.plus(length));
        match routine {
            Strcpy => self.put_text(first, self.text(1)?),
            Strncpy => {
                let text = self.prefix(1, self.bits(2))?;
                self.world.memory.fill(first, self.bits(2), 0)?;
                self.world.memory.write(first, &text)
            }
            Strcat => self.put_text(end()?, self.text(1)?),
            Strncat => self.put_text(end()?, self.prefix(1, self.bits(2))?),
            Strupr => self.put_text(first, self.text(0)?.to_ascii_uppercase()),
            Strlwr => self.put_text(first, self.text(0)?.to_ascii_lowercase()),
            Strrev => self.put_text(first, self.text(0)?.into_iter().rev().collect()),
            Memset => self.world.memory.fill(first, self.bits(2), self.bits(1) as u8),
            _ => self.world.memory.copy(self.address(1), first, self.bits(2)),
        }
    }

    fn prefix(&self, index: usize, most: u64) -> Result<Vec<u8>, Fault> {
        self.world.memory.text(self.address(index), most)
    }

    /// As in glibc, the difference of the first bytes that differ.
    fn compare(&self, most: u64, ends_at_zero: bool, fold: impl Fn(u8) -> u8) -> Result<u64, Fault> {
        for offset in 0..most {
            let left = fold(self.world.memory.byte(self.address(0).plus(offset))?);
            let right = fold(self.world.memory.byte(self.address(1).plus(offset))?);
            if left != right || (ends_at_zero && left == 0) {
                return Ok(u64::from(left).wrapping_sub(right.into()));
            }
        }
        Ok(0)
    }

    /// Null if it is not among the first `most` bytes.
    fn search(&self, from: Address, most: u64, is_wanted: impl Fn(u8) -> bool) -> Result<Address, Fault> {
        for address in (0..most).map(|offset| from.plus(offset)) {
            if is_wanted(self.world.memory.byte(address)?) {
                return Ok(address);
            }
        }
        Ok(Address::NULL)
    }

    fn token(&mut self) -> Result<Address, Fault> {
        let from = Some(self.address(0)).filter(|&it| it != Address::NULL).unwrap_or(self.world.next_token);
        let separators = self.text(1)?;
        let start = self.search(from, u64::MAX, |byte| !separators.contains(&byte))?;
        let end = self.search(start, u64::MAX, |byte| byte == 0 || separators.contains(&byte))?;
        let is_last = self.world.memory.byte(end)? == 0;
        if !is_last {
            self.world.memory.write(end, &[0])?;
        }
        self.world.next_token = end.plus((!is_last).into());
        Ok(if start == end { Address::NULL } else { start })
    }
}
