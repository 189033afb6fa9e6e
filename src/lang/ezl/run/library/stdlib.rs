//! `stdlib.h`, `time.h` and `assert.h`.

use super::random::Random;
use super::scanf::Scanner;
use super::{Call, Outcome};
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::Fill;
use crate::lang::ezl::check::library::Stdlib;
use crate::lang::ezl::run::fault::Fault;
use crate::lang::ezl::syntax::{Scalar, Value};

/// What `time` gives, so that replay is exact: the start of 2025.
const NOW: i64 = 1_735_689_600;

impl Call<'_> {
    pub(super) fn stdlib(&mut self, routine: Stdlib) -> Result<Outcome, Fault> {
        Ok(Outcome::Result(match routine {
            Stdlib::Malloc => self.block(self.bits(0), Fill::Unwritten).0,
            Stdlib::Calloc => self.block(self.bits(0).saturating_mul(self.bits(1)), Fill::Zeros).0,
            Stdlib::AlignedAlloc => self.block(self.bits(1), Fill::Unwritten).0,
            Stdlib::Realloc => self.reallocate(self.address(0), self.bits(1))?.0,
            Stdlib::Free => {
                self.size_of_block(self.address(0))?;
                self.world.memory.end(self.address(0), self.pc);
                0
            }
            Stdlib::Exit => return Ok(Outcome::Exit(self.bits(0))),
            Stdlib::Abort => return Err(Fault::Aborted),
            Stdlib::Assert if self.bits(0) == 0 => return Err(Fault::AssertionFailed),
            Stdlib::Assert => 0,
            Stdlib::Abs => (self.bits(0) as i64).unsigned_abs(),
            Stdlib::Atol => self.parse(Address::NULL, |it| it.integer(10, Scalar::Long))?,
            Stdlib::Atof => self.parse(Address::NULL, |it| it.float(Scalar::Double))?,
            Stdlib::Strtol | Stdlib::Strtoul => {
                let of = self.site.result.unwrap_or(Scalar::Long);
                let radix = Some(self.bits(2) as u32).filter(|it| matches!(it, 0 | 2..=36));
                self.parse(self.address(1), |it| it.integer(radix?, of))?
            }
            Stdlib::Strtod => {
                let of = self.site.result.unwrap_or(Scalar::Double);
                self.parse(self.address(1), |it| it.float(of))?
            }
            Stdlib::Rand => self.world.random.draw().into(),
            Stdlib::Srand => {
                self.world.random = Random::seeded(self.bits(0) as u32);
                self.world.memory.charge(1024);
                0
            }
            Stdlib::Time => {
                if self.address(0) != Address::NULL {
                    self.world.memory.store(self.address(0), Value::long(NOW))?;
                }
                NOW as u64
            }
            Stdlib::Difftime => self.number(self.value(0).as_double() - self.value(1).as_double()),
        }))
    }

    /// Only what `malloc` gave, or null, may be freed.
    fn size_of_block(&self, address: Address) -> Result<u64, Fault> {
        match self.world.memory.live(address) {
            _ if address == Address::NULL => Ok(0),
            Some(object) if object.is_block() && address.offset() == 0 => Ok(object.size.into()),
            _ => Err(Fault::BadFree(address)),
        }
    }

    /// A block always moves, so a pointer that is kept to the old one is caught.
    fn reallocate(&mut self, old: Address, size: u64) -> Result<Address, Fault> {
        let kept = self.size_of_block(old)?.min(size);
        let mut new = Address::NULL;
        if size > 0 || old == Address::NULL {
            new = self.block(size, Fill::Unwritten);
            if new == Address::NULL {
                return Ok(new);
            }
            self.world.memory.copy(old, new, kept)?;
        }
        self.world.memory.end(old, self.pc);
        Ok(new)
    }

    /// Reads a number from the first argument, and stores where it stopped at `end`, unless that is null.
    fn parse(&mut self, end: Address, read: impl Fn(&mut Scanner) -> Option<Value>) -> Result<u64, Fault> {
        let text = self.text(0)?;
        let mut scanner = Scanner::new(&text, false);
        let value = scanner.skip_spaces().ok().and_then(|()| read(&mut scanner));
        let mut taken = &text[..value.map_or(0, |_| scanner.at)];
        // `scanf` takes an exponent's letter and sign with no digits after them, and these do not.
        if value.is_some_and(|it| it.of.is_floating())
            && !taken.iter().any(|it| it.eq_ignore_ascii_case(&b'x'))
        {
            while let [rest @ .., b'e' | b'E' | b'+' | b'-'] = taken {
                taken = rest;
            }
        }
        if end != Address::NULL {
            self.world.memory.store(end, self.address(0).plus(taken.len() as u64).value())?;
        }
        Ok(value.map_or(0, |it| it.bits))
    }
}
