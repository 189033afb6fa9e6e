//! The next quadruple in words, with this state's values.

use super::View;
use super::listing::{label_name, quad_text};
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Fill, Quad};
use crate::lang::ezl::check::library::{Routine, Stdio, Stdlib};
use crate::lang::ezl::check::rules::Family;
use crate::lang::ezl::check::scopes::{LibraryCall, VariableId};
use crate::lang::ezl::check::types::Type;
use crate::lang::ezl::run::State;
use crate::lang::ezl::syntax::{Scalar, Value, literal};
use crate::machine::{Explanation, Input, Io, Printed};
use crate::source::wording::{counted, listed, quoted};

impl View<'_> {
    pub fn explain(self) -> Explanation {
        let Some(quad) = self.quad() else { return Explanation::default() };
        let effect = match quad {
            Quad::Library(call) => match &self.program.symbols.calls[call] {
                call if !call.scanned.is_empty() => "built in, so one step: reads, and pushes what it read",
                call if matches!(call.builtin.routine, Routine::Stdio(Stdio::Printf)) => {
                    "built in, so one step: pops its arguments, and writes"
                }
                _ => "built in, so one step: pops its arguments, and pushes its result",
            },
            Quad::CallPointer(_) => "pops S₁, and enters the function that it points to",
            _ => Family::of(quad).formal(),
        };
        let formal = format!("{}:  {effect}", quad_text(self.program, self.state.pc));
        Explanation { formal, words: self.in_words(quad).unwrap_or_default() }
    }

    /// How many operands the next step pops. A function's arguments stay until it pops them.
    pub(super) fn consumed(self) -> usize {
        match self.quad() {
            None | Some(Quad::Call(_)) => 0,
            Some(Quad::CallPointer(_)) => 1,
            Some(quad) => self.program.code.popped(quad, &self.program.symbols),
        }
    }

    /// The next state and what the step writes, unless it is stuck or needs input.
    pub(super) fn stepped(self) -> Option<(State, Vec<u8>)> {
        let mut after = self.state.clone();
        let mut written = Vec::new();
        let mut print = |printed| {
            if let Printed::Bytes(bytes) | Printed::Error(bytes) = printed {
                written.extend_from_slice(&bytes);
            }
        };
        after.execute(self.program, &mut Io { input: &Input::default(), print: &mut print }).ok()?;
        Some((after, written))
    }

    /// `v[2]`, for an address in a sentence.
    pub(super) fn place_name(self, value: Value, pointee: Option<Scalar>) -> String {
        let of = pointee.map(Type::from).map(Type::pointer);
        let is_wanted = |it: &Type| pointee.is_none_or(|pointee| it.scalar() == Some(pointee));
        match self.trail(Address(value.bits), is_wanted).filter(|it| it.spot.address.0 == value.bits) {
            Some(trail) => trail.name,
            None => self.show(value, of.as_ref()).text().trim_start_matches("→ ").to_owned(),
        }
    }

    fn spoken(self, depth: usize) -> String {
        match self.operand(depth) {
            Some(value) if value.of == Scalar::Pointer && value != Value::NULL => {
                format!("the address of {}", self.place_name(value, None))
            }
            _ => self.operand_text(depth).into_text(),
        }
    }

    /// `None` where the quadruple cannot happen.
    fn in_words(self, quad: Quad) -> Option<String> {
        let symbols = &self.program.symbols;
        let [s1, s2] = [0, 1].map(|depth| self.spoken(depth));
        let result = || self.stepped().map(|(after, _)| View { state: &after, ..self }.spoken(0));
        let name = |variable: VariableId| symbols.variables[variable].label();
        Some(match quad {
            Quad::Push(value) => format!("Pushes the {} {value}.", value.of),
            Quad::Read(x) => format!("Pushes the value of {}, which is {}.", name(x), result()?),
            Quad::WriteScanned(x, _) if self.operand(0).is_none() => {
                format!("Nothing was read, so {} stays as it is.", name(x))
            }
            Quad::Write(x) | Quad::WriteScanned(x, _) => format!("Pops {s1} into {}.", name(x)),
            Quad::Discard(_) => format!("Discards {s1}, which nothing uses."),
            Quad::Binary(..) => format!("Pops {s1} as S₁ and {s2} as S₂, and pushes {}.", result()?),
            Quad::Unary(..) => format!("Pops {s1}, and pushes {}.", result()?),
            Quad::Convert(from, to) => {
                format!("Turns the {from} {} into the {to} {}.", self.operand_text(0), result()?)
            }
            Quad::Jump(label) => format!("Goes on at {}.", label_name(self.program, label)),
            Quad::JumpIfZero(_, label) | Quad::JumpIfNotZero(_, label) => {
                match self.operand(0)?.is_true() == matches!(quad, Quad::JumpIfNotZero(..)) {
                    true => format!("Pops {s1}, and so jumps to {}.", label_name(self.program, label)),
                    false => format!("Pops {s1}, and so does not jump."),
                }
            }
            Quad::Call(function) => {
                format!("Makes a new frame for {}, and goes to its PROC.", symbols.functions[function].name)
            }
            Quad::CallPointer(_) => format!("Pops {s1}, makes a new frame for it, and goes to its PROC."),
            Quad::Proc(function) => match &symbols.functions[function] {
                it if it.parameters.is_empty() => format!("Begins {}, which has no parameters.", it.name),
                it => format!(
                    "Begins {}, which next pops its {}.",
                    it.name,
                    counted(it.parameters.len(), "parameter")
                ),
            },
            Quad::Return => {
                let result = self.returning().map(|it| format!(", with the result {it}")).unwrap_or_default();
                format!("Drops the frame of {}, and goes back to its caller{result}.", self.function_name(0)?)
            }
            Quad::EndProc(_) => {
                self.stepped()?;
                format!("Leaves {} with no result, which its caller does not use.", self.function_name(0)?)
            }
            Quad::Library(call) => self.call_in_words(&symbols.calls[call])?,
            Quad::Allocate { variable, size, fill } => {
                let size = counted(size.map_or(self.state.operand(0), u64::from), "byte");
                let filled = if fill == Fill::Zeros { "all 0" } else { "none written yet" };
                format!("Makes the object of {}: {size}, {filled}.", name(variable))
            }
            Quad::AddressOf { .. } | Quad::Static(_) => format!("Pushes {}.", result()?),
            Quad::Index(stride) => format!("Moves {s2} by {s1} × {stride} bytes, and pushes {}.", result()?),
            Quad::Field { offset, name } => {
                let field = &self.program.code.field_names[name as usize];
                format!("Moves {s1} on by {}, to its field {field}.", counted(offset, "byte"))
            }
            Quad::Load(of) => format!(
                "Pushes the value of {}, which is {}.",
                self.place_name(self.operand(0)?, Some(of)),
                result()?
            ),
            Quad::Store(of) => format!("Stores {s2} in {}.", self.place_name(self.operand(0)?, Some(of))),
            Quad::Copy(size) => {
                let [to, from] = [self.operand(0)?, self.operand(1)?].map(|it| self.place_name(it, None));
                format!("Copies {} from {from} to {to}.", counted(size, "byte"))
            }
            Quad::Halt => return None,
        })
    }

    fn call_in_words(self, call: &LibraryCall) -> Option<String> {
        if !call.scanned.is_empty() {
            return Some(format!(
                "Reads {}; pushes how many it got, then each one.",
                counted(call.scanned.len(), "value")
            ));
        }
        let given = match listed((0..call.arguments.len()).map(|depth| self.spoken(depth))) {
            none if none.is_empty() => none,
            arguments => format!(" with {arguments}"),
        };
        let Some((after, written)) = self.stepped() else {
            let reads = matches!(call.builtin.routine, Routine::Stdio(_));
            return reads.then(|| format!("Calls {}{given}, which reads the input.", call.name));
        };
        let result = View { state: &after, ..self }.spoken(0);
        let written = quoted(&literal::escaped(&written));
        Some(match call.builtin.routine {
            Routine::Stdio(Stdio::Printf | Stdio::Fprintf) => {
                format!("Writes {written}, and pushes its length.")
            }
            Routine::Stdio(Stdio::Puts | Stdio::Fputs | Stdio::Putchar | Stdio::Fputc) => {
                format!("Writes {written}, and pushes {result}.")
            }
            Routine::Stdlib(Stdlib::Exit) => format!("Ends the run, with the result {result}."),
            Routine::Stdlib(Stdlib::Free) => format!("Frees {}.", self.place_name(self.operand(0)?, None)),
            _ if call.result.is_none() => format!("Calls {}{given}.", call.name),
            _ => format!("Calls {}{given}, and pushes {result}.", call.name),
        })
    }
}
