//! A fault as a diagnostic.

use super::View;
use crate::lang::common::faults;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Pc, Quad};
use crate::lang::ezl::check::scopes::LibraryCall;
use crate::lang::ezl::run::{Expected, Fault};
use crate::lang::ezl::syntax::Undefined;
use crate::machine::{ArithmeticError, Halt, Input, InputOffset, MAX_LIVE_CELLS};
use crate::source::Diagnostic;
use crate::source::wording::{counted, quoted};

impl<'a> View<'a> {
    pub(super) fn library_call(self) -> Option<&'a LibraryCall> {
        if let Quad::Library(call) = self.quad()? { Some(&self.program.symbols.calls[call]) } else { None }
    }

    /// The source of the next step, in backticks.
    pub(super) fn expression(self) -> String {
        quoted(self.program.written(self.span()))
    }

    pub fn halt(self, fault: Fault, input: &Input) -> Halt {
        let span = self.span();
        let symbols = &self.program.symbols;
        let error = |message: String| Diagnostic::error(span, message);
        Halt::Stuck(Box::new(match fault {
            Fault::Finished => return Halt::Finished,
            Fault::NeedsInput => return Halt::NeedsInput,
            Fault::BadInput(expected, at) => return self.bad_input(expected, input, at),
            Fault::TooManyCells => return faults::too_many_cells(span),
            Fault::TooManyCalls => return self.too_many_calls(),
            Fault::NoRoom(size) => return self.no_room(size),
            Fault::Undefined(Undefined::DivisionByZero) => {
                let divisor = self.program.code.origin(Pc(self.state.pc.0 - 1)).span;
                return faults::arithmetic(ArithmeticError::DivisionByZero, span, divisor);
            }
            Fault::Undefined(why) => error(why.to_string()),
            Fault::Unset(variable) => {
                let variable = &symbols.variables[variable];
                error(format!("`{}` is read before anything has been assigned to it", variable.name))
                    .related(variable.span, "it is declared with no value here")
                    .hint("step back to see which assignment was skipped")
            }
            Fault::NoReturn => {
                let Some(function) = self.here().frame.map(|it| &symbols.functions[it.function]) else {
                    return Halt::Finished;
                };
                error(format!("`{}` has come to its end without a `return`", function.name))
                    .related(function.span, "it is declared with a result here")
                    .hint("every path through it needs a `return` with a value")
            }
            Fault::Memory(violation, access) => self.violation(violation, access),
            Fault::Strayed { pointer, index } => self.strayed(pointer, index),
            Fault::BadFree(address) => self.bad_free(address),
            Fault::NotAFunction(Address::NULL) => {
                error(format!("{} calls through a null pointer", self.expression()))
            }
            Fault::NotAFunction(_) => {
                error(format!("{} calls through a pointer that is not a function's", self.expression()))
            }
            Fault::WrongCall(address) => {
                let name = self.whole(address).map(|it| it.name).unwrap_or_default();
                error(format!("{} calls `{name}` through a pointer of another type", self.expression()))
                    .hint("the pointer's parameters and result must be the function's own")
            }
            Fault::NotAStream => {
                error(format!("{} is not given a stream that it can use", self.expression()))
                    .hint("read from `stdin`, and write to `stdout` or `stderr`")
            }
            Fault::Overlap => error(format!("{} writes over a string that it reads", self.expression()))
                .hint("write into another array, and copy that back with `strcpy`"),
            Fault::Pushback => {
                error("here `ungetc` can put back only the character that was read last".to_owned())
            }
            Fault::WrongArgument { conversion, wanted, position } => {
                match self.library_call().and_then(|call| call.arguments.get(position)) {
                    Some(it) => Diagnostic::error(
                        it.span,
                        format!(
                            "`{conversion}` is for {wanted}, but this is `{}`",
                            symbols.type_name(&it.of)
                        ),
                    ),
                    None => error(format!("the format has a `{conversion}`, but no argument is left for it"))
                        .hint("to write a string as it is, use `printf(\"%s\", text)`"),
                }
            }
            Fault::AssertionFailed => error(format!("{} does not hold", self.expression())),
            Fault::Aborted => error("the program has called `abort`".to_owned()),
        }))
    }

    fn bad_input(self, expected: Expected, input: &Input, at: InputOffset) -> Halt {
        let wanted = match expected {
            Expected::Byte(byte) => &quoted(&byte.escape_ascii().to_string()),
            Expected::Character => "a character",
            Expected::Integer => "an integer",
            Expected::Number => "a number",
            Expected::Word => "a word",
            Expected::OneOfASet => "a character that its `%[…]` takes",
        };
        let mut halt = faults::bad_input(self.span(), wanted, input, at);
        if let (Halt::BadInput(error, _), Expected::OneOfASet, [b'\n', ..]) =
            (&mut halt, expected, input.after(at))
        {
            error.hint = Some("an earlier read left its newline; a space before the `%` skips it".to_owned());
        }
        halt
    }

    fn too_many_calls(self) -> Halt {
        let functions = &self.program.symbols.functions;
        let callee = match self.quad() {
            Some(Quad::Call(callee)) => functions[callee].name.clone(),
            _ => self.whole(Address(self.state.operand(0))).map(|it| it.name).unwrap_or_default(),
        };
        let callers = self.state.frames.iter().rev().map(|frame| functions[frame.function].name.as_str());
        faults::too_many_calls(self.span(), &callee, callers)
    }

    fn no_room(self, size: u64) -> Halt {
        let name = self.expression();
        if (size as i64) < 0 {
            let error = Diagnostic::error(self.span(), format!("the length of {name} is negative"));
            return Halt::Stuck(Box::new(error.hint("`why` on its length finds the write that made it so")));
        }
        if self.state.memory().live_objects >= MAX_LIVE_CELLS {
            return faults::too_many_cells(self.span());
        }
        let message =
            format!("{name} needs {}, past the limit of 256 MiB for all live objects", counted(size, "byte"));
        Halt::Limit(Box::new(Diagnostic::error(self.span(), message)))
    }
}
