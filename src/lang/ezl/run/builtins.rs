//! `printf` and `scanf` at run time.

use super::scanf;
use super::step::State;
use crate::lang::ezl::check::code::Pc;
use crate::lang::ezl::check::format::Builtin;
use crate::lang::ezl::check::scopes::FormatId;
use crate::lang::ezl::program::EzlProgram;
use crate::lang::ezl::syntax::value::Value;
use crate::machine::{Halt, Io, Printed};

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
            let bytes = format.print(std::iter::from_fn(|| self.operands.pop()));
            self.operands.push(Value::int(bytes.len() as i32));
            (io.print)(Printed::Bytes(bytes.into()));
            return Ok(());
        }
        let scanned = scanf::scan(format, io.input, self.input, program.code.origins[pc.index()].span)?;
        self.input = scanned.end;
        self.operands.push(Value::int(scanned.result));
        for index in (0..format.conversions().count()).rev() {
            self.operands.push(scanned.values.get(index).copied().unwrap_or(Value::UNSET));
        }
        Ok(())
    }
}
