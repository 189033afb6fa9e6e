//! The ways of halting that are the same in every language.

use indexmap::IndexSet;

use crate::machine::{ArithmeticError, Halt, Input, InputFault, InputOffset, Reading};
use crate::source::wording::{did_you_mean, listed, quoted};
use crate::source::{Diagnostic, Span};

pub fn arithmetic(error: ArithmeticError, operation: Span, right_operand: Span) -> Halt {
    let diagnostic = Diagnostic::error(operation, error.to_string());
    match error {
        ArithmeticError::DivisionByZero => Halt::Stuck(Box::new(
            diagnostic
                .related(right_operand, "this is 0")
                .hint("test the divisor first, or step back to see how it became 0"),
        )),
        ArithmeticError::TooLarge => {
            Halt::Limit(Box::new(diagnostic.hint("is there a loop that keeps multiplying?")))
        }
    }
}

pub fn too_many_cells(span: Span) -> Halt {
    let message = "this needs more than the limit of 10,000,000 live cells";
    Halt::Limit(Box::new(Diagnostic::error(span, message)))
}

/// `callers` names the procedures in progress, innermost first.
pub fn too_many_calls<'a>(call: Span, callee: &str, callers: impl Iterator<Item = &'a str>) -> Halt {
    const LONGEST_CYCLE: usize = 1000;
    let mut through: Vec<_> = callers.take(LONGEST_CYCLE).take_while(|&name| name != callee).collect();
    through.reverse();
    let cycle = match through.len() {
        0 => format!("`{callee}` keeps calling itself"),
        LONGEST_CYCLE => format!("`{}` keeps being called", through[LONGEST_CYCLE - 1]),
        _ => {
            let through = listed(through.iter().map(|name| format!("`{name}`")));
            format!("`{callee}` keeps calling itself through {through}")
        }
    };
    let message = format!("{cycle}, past the limit of 100,000 nested calls");
    let hint = "does the recursion have a base case, and does every call get nearer to it?";
    Halt::Limit(Box::new(Diagnostic::error(call, message).hint(hint)))
}

/// The input has no `wanted` at `offset`, either because it has run out or because something else is there.
pub fn bad_input(span: Span, wanted: &str, input: &Input, offset: InputOffset) -> Halt {
    let (message, fault) = match input.read(offset) {
        Reading::Pending => return Halt::NeedsInput,
        Reading::Exhausted => (format!("the input ran out: this needs {wanted}"), InputFault::RanOut),
        Reading::Available => {
            let found = match input.word_at(offset) {
                [] => "a space or the end of the line".to_owned(),
                word => quoted(&String::from_utf8_lossy(word)),
            };
            (format!("expected {wanted} in the input, found {found}"), InputFault::Mismatch(offset))
        }
    };
    let error = Diagnostic::error(span, message).maybe_hint(decimal_comma(input, offset));
    Halt::BadInput(Box::new(error), fault)
}

/// A hint for where reading has stopped at the comma of `7,5`.
fn decimal_comma(input: &Input, offset: InputOffset) -> Option<String> {
    let before = input.before(offset);
    let whole = before.rsplit(|byte| !byte.is_ascii_digit()).next()?;
    let fraction = input.after(offset).strip_prefix(b",")?.split(|byte| !byte.is_ascii_digit()).next()?;
    if whole.is_empty() || fraction.is_empty() {
        return None;
    }
    let number = quoted(&format!("{}.{}", whole.escape_ascii(), fraction.escape_ascii()));
    Some(format!("the decimal sign is a point, as in {number}, and a space goes between two numbers"))
}

/// For a name typed at the debugger's prompt.
pub fn not_in_scope(name: &str, in_scope: &[&str]) -> String {
    let help = did_you_mean(name, in_scope.iter().copied()).unwrap_or_else(|| match in_scope {
        [] => "go to a state inside its block first".to_owned(),
        _ => format!("in scope: {}", listed_once(in_scope)),
    });
    format!("`{name}` is not in scope in this state; {help}")
}

/// For a name in a query that no state of the program could give a value.
pub fn unknown_name(span: Span, name: &str, declared: &[&str]) -> Diagnostic {
    let all = (!declared.is_empty()).then(|| format!("its names are {}", listed_once(declared)));
    Diagnostic::error(span, format!("the program has no `{name}`"))
        .maybe_hint(all)
        .maybe_hint(did_you_mean(name, declared.iter().copied()))
}

/// A name may be declared many times.
fn listed_once(names: &[&str]) -> String {
    listed(names.iter().collect::<IndexSet<_>>())
}
