//! `stdio.h`.

use std::borrow::Cow;

use super::printf::Field;
use super::scanf::{Failure, Item, Scanner};
use super::{Call, Outcome};
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::format::{Amount, Direction, Fit, Format, Piece, WIDEST_FIELD, Wanted};
use crate::lang::ezl::check::library::{Stdio, Stream};
use crate::lang::ezl::run::fault::Fault;
use crate::lang::ezl::syntax::Value;
use crate::lang::ezl::syntax::headers::EOF;
use crate::machine::{InputOffset, Io, Printed, Reading};

/// What formatting costs, in bytes moved.
const WORK_OF_A_CALL: u64 = 256;

/// A format, and where the arguments that it takes begin.
struct Formatted<'a> {
    format: Cow<'a, Format>,
    first: usize,
}

/// What a `printf` writes, and what its `%n`s store.
/// A `%s`, and where in the output it went.
struct Copied {
    from: Address,
    to: usize,
    len: usize,
}

struct Written {
    strings: Vec<Copied>,
    bytes: Vec<u8>,
    counts: Vec<(Address, Item)>,
}

impl<'a> Call<'a> {
    pub(super) fn stdio(&mut self, routine: Stdio, io: &mut Io) -> Result<Outcome, Fault> {
        self.world.memory.charge(WORK_OF_A_CALL);
        let byte = || vec![self.bits(0) as u8];
        let (stream, bytes, result) = match routine {
            Stdio::Printf | Stdio::Fprintf => {
                let stream = if routine == Stdio::Printf { Stream::Out } else { self.output(0)? };
                let Written { bytes, counts, .. } = self.print()?;
                self.store_all(counts)?;
                let length = bytes.len() as u64;
                (stream, bytes, length)
            }
            Stdio::Puts => {
                let line = [self.text(0)?, vec![b'\n']].concat();
                let length = line.len() as u64;
                (Stream::Out, line, length)
            }
            Stdio::Perror => (Stream::Error, [self.text(0)?, b": Success\n".to_vec()].concat(), 0),
            Stdio::Fputs => (self.output(1)?, self.text(0)?, 1),
            Stdio::Putchar => (Stream::Out, byte(), self.bits(0) & 0xff),
            Stdio::Fputc => (self.output(1)?, byte(), self.bits(0) & 0xff),
            Stdio::Fwrite => {
                let size = self.bits(1).saturating_mul(self.bits(2));
                (self.output(3)?, self.world.memory.read(self.address(0), size)?, self.bits(2).min(size))
            }
            Stdio::Write => {
                let stream = Stream::described_by(self.bits(0)).filter(|&it| it != Stream::In);
                (
                    stream.ok_or(Fault::NotAStream)?,
                    self.world.memory.read(self.address(1), self.bits(2))?,
                    self.bits(2),
                )
            }
            Stdio::Scanf | Stdio::Fscanf | Stdio::Sscanf => return self.scan(routine, io),
            _ => return self.without_output(routine, io).map(Outcome::Result),
        };
        (io.print)(if stream == Stream::Out {
            Printed::Bytes(bytes.into())
        } else {
            Printed::Error(bytes.into())
        });
        Ok(Outcome::Result(result))
    }

    fn without_output(&mut self, routine: Stdio, io: &Io) -> Result<u64, Fault> {
        match routine {
            Stdio::Sprintf => self.print_into(u64::MAX),
            Stdio::Snprintf => self.print_into(self.bits(1)),
            Stdio::Getch if !self.site.is_checked => Ok(0),
            Stdio::Fgetc => self.input(0).and_then(|()| self.read_byte(io)),
            Stdio::Gets => self.read_line(io, None),
            Stdio::Fgets => self.input(2).and_then(|()| self.read_line(io, Some(self.bits(1) as i64))),
            Stdio::Read => self.read_raw(io),
            Stdio::Fpurge => {
                if self.input(0).is_ok()
                    && io.input.before(self.world.input).last().is_some_and(|&it| it != b'\n')
                {
                    self.world.input.0 += first_line(io.input.after(self.world.input), usize::MAX).len();
                }
                Ok(0)
            }
            Stdio::Feof => self.input(0).map(|()| self.world.has_met_the_end.into()),
            Stdio::Ungetc => self.input(1).and_then(|()| self.unread(io)),
            _ => self.read_byte(io),
        }
    }

    fn output(&self, index: usize) -> Result<Stream, Fault> {
        [Stream::Out, Stream::Error]
            .into_iter()
            .find(|it| it.address() == self.address(index))
            .ok_or(Fault::NotAStream)
    }

    fn input(&self, index: usize) -> Result<(), Fault> {
        if self.address(index) == Stream::In.address() { Ok(()) } else { Err(Fault::NotAStream) }
    }

    /// One that is no literal could not be checked before the run.
    fn format(&self, direction: Direction) -> Result<Formatted<'a>, Fault> {
        let position = self.site.builtin.format_position().unwrap_or(0);
        if let Some(format) = &self.site.format {
            return Ok(Formatted { format: Cow::Borrowed(format), first: position });
        }
        let format = Format::parse(direction, &self.text(position)?);
        for (position, demand) in (position + 1..).zip(format.demands()) {
            if self.site.arguments.get(position).is_none_or(|it| demand.fit(&it.of) == Fit::Wrong) {
                return Err(Fault::WrongArgument {
                    conversion: demand.conversion.to_owned(),
                    wanted: demand.described(),
                    position,
                });
            }
        }
        Ok(Formatted { format: Cow::Owned(format), first: position + 1 })
    }

    fn print(&self) -> Result<Written, Fault> {
        let Formatted { format, first: mut next } = self.format(Direction::Print)?;
        let mut take = || {
            next += 1;
            self.value(next - 1)
        };
        let mut bytes = Vec::new();
        let mut counts = Vec::new();
        let mut strings = Vec::new();
        for piece in &format.pieces {
            let conversion = match piece {
                Piece::Conversion(conversion) => conversion,
                Piece::Unknown(text) if text == b"%" => continue,
                Piece::Text(text) | Piece::Unknown(text) => {
                    bytes.extend(text);
                    continue;
                }
                Piece::Percent => {
                    bytes.push(b'%');
                    continue;
                }
            };
            let [width, precision] = [conversion.width, conversion.precision].map(|amount| match amount? {
                Amount::Given(amount) => Some(amount as i64),
                Amount::Argument => {
                    Some(i64::from(take().bits as i32).clamp(-(WIDEST_FIELD as i64), WIDEST_FIELD as i64))
                }
            });
            let field = Field {
                conversion,
                width: width.unwrap_or(0),
                precision: precision.and_then(|it| it.try_into().ok()),
            };
            let value = take();
            match conversion.wanted {
                Wanted::Value(of) if conversion.letter == b'n' => {
                    counts.push((Address(value.bits), Item::Value(Value::new(of, bytes.len() as u64))));
                }
                Wanted::Value(of) => field.number(value, of, &mut bytes),
                Wanted::Character => field.text(&[value.bits as u8], &mut bytes),
                Wanted::Text => {
                    let most = field.precision.map_or(u64::MAX, |it| it as u64);
                    let text = self.world.memory.text(Address(value.bits), most)?;
                    strings.push(Copied { from: Address(value.bits), to: bytes.len(), len: text.len() });
                    field.text(&text, &mut bytes);
                }
            }
        }
        self.world.memory.charge(bytes.len() as u64);
        Ok(Written { bytes, counts, strings })
    }

    fn print_into(&mut self, room: u64) -> Result<u64, Fault> {
        let Written { mut bytes, counts: mut stores, strings } = self.print()?;
        let length = bytes.len() as u64;
        let target = self.address(0);
        let overlaps = |it: &Copied| {
            // `sprintf(s, "%s…", s)` is undefined too, but works with glibc, and beginners rely on it.
            let stays_in_place = room == u64::MAX && it.to == 0 && it.from == target;
            let is_apart =
                it.from.plus(it.len as u64).0 < target.0 || target.plus(room.min(length + 1)).0 <= it.from.0;
            room > 0 && !stays_in_place && !is_apart
        };
        if strings.iter().any(overlaps) {
            return Err(Fault::Overlap);
        }
        if room > 0 {
            bytes.truncate(length.min(room - 1) as usize);
            bytes.push(0);
            stores.push((self.address(0), Item::Bytes(bytes)));
        }
        self.store_all(stores)?;
        Ok(length)
    }

    /// All of them, or none.
    fn store_all(&mut self, stores: Vec<(Address, Item)>) -> Result<(), Fault> {
        let memory = &mut self.world.memory;
        for (address, item) in &stores {
            let size = match item {
                Item::Value(value) => value.of.size().into(),
                Item::Bytes(bytes) => bytes.len() as u64,
            };
            memory.check(*address, size, true)?;
        }
        for (address, item) in stores {
            match item {
                Item::Value(value) => memory.store(address, value)?,
                Item::Bytes(bytes) => memory.write(address, &bytes)?,
            }
        }
        Ok(())
    }

    fn scan(&mut self, routine: Stdio, io: &Io) -> Result<Outcome, Fault> {
        if routine == Stdio::Fscanf {
            self.input(0)?;
        }
        let Formatted { format, first } = self.format(Direction::Scan)?;
        let start = self.world.input;
        let text = if routine == Stdio::Sscanf { Some(self.text(0)?) } else { None };
        let bytes = text.as_deref().unwrap_or(io.input.after(start));
        let is_open = text.is_none() && io.input.read(InputOffset(start.0 + bytes.len())) == Reading::Pending;
        let mut scanner = Scanner::new(bytes, is_open);
        let outcome = scanner.scan(&format);
        let mut result = scanner.count;
        match outcome {
            Ok(()) | Err(Failure::UnknownConversion) => {}
            Err(Failure::Pending) => return Err(Fault::NeedsInput),
            Err(Failure::Missing { expected, at }) => {
                // A program that ignores the result would go on with a variable that was never read.
                let has_all =
                    format.conversions().next().is_some() && scanner.items.len() == format.demands().len();
                if !self.site.is_checked && !has_all && text.is_none() {
                    return Err(Fault::BadInput(expected, InputOffset(start.0 + at)));
                }
                if result == 0 && at == bytes.len() {
                    result = EOF;
                }
            }
        }
        let outcome = if self.site.scanned.is_empty() {
            self.store_all(
                (first..).zip(scanner.items).map(|(index, item)| (self.address(index), item)).collect(),
            )?;
            Outcome::Result(Value::int(result).bits)
        } else {
            let values = self.site.scanned.iter().enumerate().rev().map(|(index, &of)| {
                match scanner.items.get(index) {
                    Some(Item::Value(value)) => value.convert(of).bits,
                    _ => 0,
                }
            });
            Outcome::Scanned(std::iter::once(Value::int(result).bits).chain(values).collect())
        };
        if text.is_none() {
            self.world.input.0 += scanner.at;
            self.world.has_met_the_end |= scanner.has_met_the_end;
        }
        Ok(outcome)
    }

    fn unread_input<'i>(&self, io: &Io<'i>) -> Result<&'i [u8], Fault> {
        if io.input.read(self.world.input) == Reading::Pending {
            return Err(Fault::NeedsInput);
        }
        Ok(io.input.after(self.world.input))
    }

    fn read_byte(&mut self, io: &Io) -> Result<u64, Fault> {
        let Some(&byte) = self.unread_input(io)?.first() else {
            self.world.has_met_the_end = true;
            return Ok(EOF as u64);
        };
        self.world.input.0 += 1;
        Ok(byte.into())
    }

    fn unread(&mut self, io: &Io) -> Result<u64, Fault> {
        if self.bits(0) != EOF as u64 {
            io.input
                .before(self.world.input)
                .last()
                .filter(|&&it| it == self.bits(0) as u8)
                .ok_or(Fault::Pushback)?;
            self.world.input.0 -= 1;
            self.world.has_met_the_end = false;
        }
        Ok(self.bits(0))
    }

    /// As from a terminal, it takes a line at most, so what it gives does not depend on when the input came.
    fn read_raw(&mut self, io: &Io) -> Result<u64, Fault> {
        if Stream::described_by(self.bits(0)) != Some(Stream::In) {
            return Err(Fault::NotAStream);
        }
        let bytes = first_line(self.unread_input(io)?, self.bits(2) as usize);
        self.world.memory.write(self.address(1), bytes)?;
        self.world.input.0 += bytes.len();
        Ok(bytes.len() as u64)
    }

    /// `gets` has no `room`, and drops the newline.
    fn read_line(&mut self, io: &Io, room: Option<i64>) -> Result<u64, Fault> {
        let Ok(most) = room.map_or(Ok(usize::MAX), |room| usize::try_from(room - 1)) else { return Ok(0) };
        let unread = self.unread_input(io)?;
        let line = first_line(unread, most);
        if !unread.is_empty() {
            let kept = line.strip_suffix(b"\n").filter(|_| room.is_none()).unwrap_or(line);
            self.put_text(self.address(0), kept.to_vec())?;
        }
        self.world.input.0 += line.len();
        self.world.has_met_the_end |= line.len() < most && !line.ends_with(b"\n");
        Ok(if unread.is_empty() { 0 } else { self.bits(0) })
    }
}

/// With its newline, and of at most `most` bytes.
fn first_line(bytes: &[u8], most: usize) -> &[u8] {
    let within = &bytes[..bytes.len().min(most)];
    within.iter().position(|&byte| byte == b'\n').map_or(within, |end| &within[..=end])
}
