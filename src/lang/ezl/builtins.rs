//! `printf` and `scanf` at run time.

use super::format::{Builtin, Conversion, Format, Piece};
use super::program::EzlProgram;
use super::quad::Pc;
use super::step::State;
use super::symbols::FormatId;
use super::value::{Type, Value};
use crate::lang::common::faults;
use crate::machine::{Halt, Input, InputOffset, Io, Printed};
use crate::source::Span;
use crate::source::wording::quoted;

impl State {
    #[inline(never)]
    pub fn builtin(
        &mut self,
        program: &EzlProgram,
        format: FormatId,
        pc: Pc,
        io: &mut Io,
    ) -> Result<(), Halt> {
        let format = &program.symbols.formats[format];
        if format.builtin == Builtin::Printf {
            let text = format.print(std::iter::from_fn(|| self.operands.pop()));
            self.operands.push(Value::int(text.len() as i32));
            (io.print)(Printed::Text(text.into()));
            return Ok(());
        }
        let mut scanner =
            Scanner { input: io.input, at: self.input, span: program.code.origins[pc.index()].span };
        let mut values = scanner.scan(format)?;
        self.input = scanner.at;
        self.operands.push(Value::int(values.len() as i32));
        values.resize(format.conversions().count(), Value::UNSET);
        values.into_iter().rev().for_each(|value| self.operands.push(value));
        Ok(())
    }
}

struct Scanner<'a> {
    input: &'a Input,
    at: InputOffset,
    span: Span,
}

impl Scanner<'_> {
    /// The values up to the first mismatch. A program that ignores the count would go on with a
    /// variable that was never read, so there a mismatch is stuck instead.
    fn scan(&mut self, format: &Format) -> Result<Vec<Value>, Halt> {
        let mut values = Vec::new();
        for piece in &format.pieces {
            if values.len() == format.conversions().count() && !values.is_empty() {
                // Nothing is left to store, so what follows is taken only if it is there.
                _ = if let Piece::Text(text) = piece { self.literal(text) } else { Ok(None) };
                continue;
            }
            let mismatch = match piece {
                Piece::Text(text) => self.literal(text)?,
                Piece::Conversion(conversion) => {
                    self.convert(conversion)?.map(|value| values.push(value)).err()
                }
            };
            match mismatch {
                Some(halt) if !format.is_checked => return Err(halt),
                Some(_) => break,
                None => {}
            }
        }
        Ok(values)
    }

    /// Returns the mismatch, if there is one.
    fn literal(&mut self, text: &str) -> Result<Option<Halt>, Halt> {
        for character in text.chars() {
            if character.is_whitespace() {
                self.at = self.input.skip_spaces(self.at);
                continue;
            }
            let wanted = quoted(character.encode_utf8(&mut [0; 4]));
            let rest = faults::unread(self.input.read(self.at), self.span, &wanted)?;
            if !rest.starts_with(character) {
                return Ok(Some(faults::wrong_input(self.span, &wanted, rest)));
            }
            self.at.0 += character.len_utf8();
        }
        Ok(None)
    }

    /// The inner error is a mismatch.
    fn convert(&mut self, conversion: &Conversion) -> Result<Result<Value, Halt>, Halt> {
        let wanted = match conversion.of {
            Type::Char => "a character",
            Type::Float => "a number",
            _ => "an integer",
        };
        if conversion.of != Type::Char {
            self.at = self.input.skip_spaces(self.at);
        }
        let rest = faults::unread(self.input.read(self.at), self.span, wanted)?;
        let read = match rest.chars().next().filter(|_| conversion.of == Type::Char) {
            Some(character) => {
                Some((Value::char(u8::try_from(character).unwrap_or(b'?')), character.len_utf8()))
            }
            None => number(rest, conversion),
        };
        self.at.0 += read.map_or(0, |(_, length)| length);
        Ok(read.map(|(value, _)| value).ok_or_else(|| faults::wrong_input(self.span, wanted, rest)))
    }
}

/// The longest number at the start of `text`, and its length.
fn number(text: &str, conversion: &Conversion) -> Option<(Value, usize)> {
    const LONGEST_NUMBER: usize = 400;
    let could_belong = text.bytes().take_while(|byte| byte.is_ascii_digit() || b"+-.eE".contains(byte));
    let longest = could_belong.take(conversion.width.unwrap_or(LONGEST_NUMBER)).count();
    (1..=longest).rev().find_map(|length| {
        let value = match conversion.of {
            Type::Float => Value::float(text[..length].parse().ok()?),
            _ => Value::int(text[..length].parse::<i128>().ok()?.clamp(i64::MIN.into(), i64::MAX.into()) as i32),
        };
        Some((value, length))
    })
}
