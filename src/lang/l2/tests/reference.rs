//! L2's rules as the course gives them: search for the redex, and substitute.

use crate::testing::l2_programs::{Term, infix};

pub const RAISE: Term = Term::Word("raise");
const UNIT: Term = Term::Word("()");

pub fn is_value(term: &Term) -> bool {
    match term {
        Term::Int(_) | Term::Bool(_) | Term::Location(_) | Term::Fn(..) => true,
        Term::Word(_) => *term != RAISE,
        Term::Infix("," | "::", parts) => parts.iter().all(is_value),
        Term::Prefix("just", element) => is_value(element),
        _ => false,
    }
}

fn substitute(term: &mut Term, name: &str, value: &Term) {
    let parts: &mut [Term] = match term {
        Term::Var(it) if *it == name => return *term = value.clone(),
        Term::Fn(bound, ..) | Term::LetRec(bound, _) if *bound == name => &mut [],
        Term::Let(bound, _, parts) if *bound == name => &mut parts[..1],
        Term::Match(bound, parts) if bound.contains(&name) => &mut parts[..2],
        Term::Infix(_, parts) | Term::Let(.., parts) | Term::LetRec(_, parts) => &mut parts[..],
        Term::While(parts) | Term::Try(parts) => &mut parts[..],
        Term::If(parts) | Term::Match(_, parts) => &mut parts[..],
        Term::Prefix(_, only) | Term::Fn(.., only) => std::slice::from_mut(only),
        _ => &mut [],
    };
    for part in parts {
        substitute(part, name, value);
    }
}

fn with(mut term: Term, name: &str, value: &Term) -> Term {
    substitute(&mut term, name, value);
    term
}

/// Takes one step, and returns its derivation from the outermost rule in.
pub fn step(term: &mut Term, store: &mut Vec<Term>) -> Option<Vec<String>> {
    let (form, operands): (_, &mut [Term]) = match term {
        Term::Infix(";", parts) => ("Seq", &mut parts[..1]),
        Term::Infix(":=", parts) => ("Atr", &mut parts[..]),
        Term::Infix("", parts) => ("App", &mut parts[..]),
        Term::Infix("|>", parts) => ("Pipe", &mut parts[..]),
        Term::Infix(",", parts) => ("Pair", &mut parts[..]),
        Term::Infix("::", parts) => ("Cons", &mut parts[..]),
        Term::Infix(_, parts) => ("Op", &mut parts[..]),
        Term::Prefix(word, operand) => (prefix_form(word), std::slice::from_mut(operand)),
        Term::If(parts) => ("If", &mut parts[..1]),
        Term::Match(_, parts) => ("Match", &mut parts[..1]),
        Term::Let(.., parts) => ("Let", &mut parts[..1]),
        Term::Try(parts) => ("Try", &mut parts[..1]),
        Term::LetRec(..) => ("LetRec", &mut []),
        Term::While(_) => ("While", &mut []),
        _ => return None,
    };
    let (axiom, contractum) = match operands.iter().position(|operand| !is_value(operand)) {
        Some(index) if operands[index] != RAISE => {
            return Some(
                [vec![format!("E-{form} {}", index + 1)], step(&mut operands[index], store)?].concat(),
            );
        }
        Some(_) if form != "Try" => ("Raise", RAISE),
        _ => contract(form, term.clone(), store)?,
    };
    *term = contractum;
    Some(vec![format!("E-{axiom}")])
}

fn prefix_form(word: &str) -> &'static str {
    let forms = ["Not", "New", "Print", "Fst", "Snd", "Hd", "Tl", "IsEmpty", "Just"];
    forms.into_iter().find(|form| form.eq_ignore_ascii_case(word)).unwrap_or("Deref")
}

fn contract(form: &'static str, redex: Term, store: &mut Vec<Term>) -> Option<(&'static str, Term)> {
    Some(match redex.clone() {
        Term::Infix(operator, parts) => match (operator, *parts) {
            ("", [Term::Fn(x, _, body), value]) => ("Beta", with(*body, x, &value)),
            (operator, [left, right]) => (form, operate(operator, left, right, store)?),
        },
        Term::Prefix(operator, operand) => (form, apply_prefix(operator, *operand, store)?),
        Term::If(parts) => match *parts {
            [Term::Bool(true), then, _] => ("IfTrue", then),
            [_, _, otherwise] => ("IfFalse", otherwise),
        },
        Term::Match(names, parts) => match *parts {
            [Term::Word("nil"), empty, _] => ("MatchNil", empty),
            [Term::Word("nothing"), empty, _] => ("MatchNothing", empty),
            [Term::Infix("::", list), _, full] => {
                ("MatchCons", with(with(full, names[1], &list[1]), names[0], &list[0]))
            }
            [Term::Prefix("just", element), _, full] => ("MatchJust", with(full, names[0], &element)),
            _ => return None,
        },
        Term::Try(parts) if parts[0] == RAISE => ("TryRaise", parts[1].clone()),
        Term::Try(parts) => ("TryValue", parts[0].clone()),
        Term::Let(name, _, parts) => (form, with(parts[1].clone(), name, &parts[0])),
        Term::LetRec(f, parts) => {
            let [function, rest] = *parts;
            let Term::Fn(y, written, body) = function.clone() else { return None };
            let alpha = Term::Fn(y, written, Term::LetRec(f, [function, *body].into()).into());
            (form, with(rest, f, &alpha))
        }
        Term::While(parts) => {
            (form, Term::If([parts[0].clone(), infix(";", parts[1].clone(), redex), UNIT].into()))
        }
        _ => return None,
    })
}

fn operate(operator: &str, left: Term, right: Term, store: &mut [Term]) -> Option<Term> {
    use Term::{Bool, Int, Location};
    Some(match (operator, left, right) {
        (";", Term::Word("()"), rest) => rest,
        (":=", Location(cell), value) => {
            store[cell] = value;
            UNIT
        }
        ("|>", argument, function) => infix("", function, argument),
        ("+", Int(a), Int(b)) => Int(a + b),
        ("-", Int(a), Int(b)) => Int(a - b),
        ("*", Int(a), Int(b)) => Int(a * b),
        ("/", Int(a), Int(b)) => Int(a / b),
        ("mod", Int(a), Int(b)) => Int(a % b),
        ("<", Int(a), Int(b)) => Bool(a < b),
        ("<=", Int(a), Int(b)) => Bool(a <= b),
        (">", Int(a), Int(b)) => Bool(a > b),
        (">=", Int(a), Int(b)) => Bool(a >= b),
        ("&&", Bool(a), Bool(b)) => Bool(a && b),
        ("||", Bool(a), Bool(b)) => Bool(a || b),
        ("=", a, b) => Bool(a == b),
        ("<>", a, b) => Bool(a != b),
        _ => return None,
    })
}

fn apply_prefix(operator: &str, operand: Term, store: &mut Vec<Term>) -> Option<Term> {
    Some(match (operator, operand) {
        ("!", Term::Location(cell)) => store[cell].clone(),
        ("not", Term::Bool(value)) => Term::Bool(!value),
        ("print", Term::Int(_)) => UNIT,
        ("new", value) => {
            store.push(value);
            Term::Location(store.len() - 1)
        }
        ("fst", Term::Infix(",", parts)) | ("hd", Term::Infix("::", parts)) => parts[0].clone(),
        ("snd", Term::Infix(",", parts)) | ("tl", Term::Infix("::", parts)) => parts[1].clone(),
        ("hd" | "tl", Term::Word("nil")) => RAISE,
        ("isempty", list) => Term::Bool(list == Term::Word("nil")),
        _ => return None,
    })
}
