//! The next quadruple in words, with this state's values.

use crate::lang::ezl::check::code::Quad;
use crate::lang::ezl::check::format::Builtin;
use crate::lang::ezl::check::rules::Family;
use crate::lang::ezl::program::machine::EzlMachine;
use crate::lang::ezl::syntax::literal;
use crate::lang::ezl::syntax::value::Type;
use crate::machine::{Explanation, stepped};
use crate::source::wording::{counted, quoted};

impl EzlMachine {
    pub fn explanation(&self) -> Option<Explanation> {
        let quad = self.quad()?;
        let effect = match quad {
            Quad::Builtin(format) => self.program.symbols.formats[format].builtin.formal(),
            _ => Family::of(quad).formal(),
        };
        let formal = format!("{}:  {effect}", self.program.quad_text(self.state.pc));
        Some(Explanation { formal, words: self.in_words(quad).unwrap_or_default() })
    }

    /// How many operands the next step pops.
    pub fn consumed(&self) -> usize {
        match self.quad() {
            Some(Quad::Binary(..)) => 2,
            Some(
                Quad::PopLocal(_)
                | Quad::PopGlobal(_)
                | Quad::Discard(_)
                | Quad::Unary(..)
                | Quad::Convert(..),
            ) => 1,
            Some(Quad::JumpIfZero(..) | Quad::JumpIfNotZero(..)) => 1,
            Some(Quad::Builtin(format)) => match &self.program.symbols.formats[format] {
                format if format.builtin == Builtin::Printf => format.conversions().count(),
                _ => 0,
            },
            _ => 0,
        }
    }

    /// `None` where the quadruple cannot happen.
    fn in_words(&self, quad: Quad) -> Option<String> {
        let (symbols, [s1, s2]) = (&self.program.symbols, [0, 1].map(|depth| self.state.operand(depth)));
        let result = || Some(stepped(self)?.state.operand(0));
        let name = quad
            .read()
            .or(quad.written())
            .map(|variable| symbols.variables[variable].label())
            .unwrap_or_default();
        let label = quad.target().map(|label| self.program.label_name(label)).unwrap_or_default();
        Some(match quad {
            Quad::Push(value) => format!("Pushes the {} {value}.", value.of),
            Quad::PushLocal(_) | Quad::PushGlobal(_) => {
                format!("Pushes the value of {name}, which is {}.", result()?)
            }
            Quad::PopLocal(_) | Quad::PopGlobal(_) if !s1.is_set() => {
                format!("Nothing was read, so {name} stays as it is.")
            }
            Quad::PopLocal(_) | Quad::PopGlobal(_) => format!("Pops {s1} into {name}."),
            Quad::Discard(_) => format!("Discards {s1}, which nothing uses."),
            Quad::Binary(..) => format!("Pops {s1} as S₁ and {s2} as S₂, and pushes {}.", result()?),
            Quad::Unary(..) => format!("Pops {s1}, and pushes {}.", result()?),
            Quad::Convert(from, to) => format!("Turns the {from} {s1} into the {to} {}.", result()?),
            Quad::Jump(_) => format!("Goes on at {label}."),
            Quad::JumpIfZero(..) | Quad::JumpIfNotZero(..)
                if s1.is_true() == matches!(quad, Quad::JumpIfNotZero(..)) =>
            {
                format!("Pops {s1}, and so jumps to {label}.")
            }
            Quad::JumpIfZero(..) | Quad::JumpIfNotZero(..) => format!("Pops {s1}, and so does not jump."),
            Quad::Call(function) => {
                format!("Makes a new frame for {}, and goes to its PROC.", symbols.functions[function].name)
            }
            Quad::Proc(function) => match &symbols.functions[function] {
                it if it.parameter_count == 0 => format!("Begins {}, which has no parameters.", it.name),
                it => format!(
                    "Begins {}, which next pops its {}.",
                    it.name,
                    counted(it.parameter_count, "parameter")
                ),
            },
            Quad::Return => {
                let function = &symbols.functions[self.state.frames.peek(0)?.function];
                let has_result = function.result != Some(Type::Void);
                let result = if has_result { format!(", with the result {s1}") } else { String::new() };
                format!("Drops the frame of {}, and goes back to its caller{result}.", function.name)
            }
            Quad::Builtin(format) => match &symbols.formats[format] {
                format if format.builtin == Builtin::Printf => {
                    let text = format.print((0..).map(|depth| self.state.operand(depth)));
                    format!("Writes {}, and pushes its length.", quoted(&literal::escaped(&text)))
                }
                format => format!(
                    "Reads {}; pushes how many it got, then each one.",
                    counted(format.conversions().count(), "value")
                ),
            },
            Quad::EndProc(_) | Quad::Halt => return None,
        })
    }
}
