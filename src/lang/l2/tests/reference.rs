//! L2's rules as the course gives them: search for the redex, and substitute.

use crate::testing::l2_programs::{Term, infix};

pub fn is_value(term: &Term) -> bool {
    matches!(term, Term::Int(_) | Term::Bool(_) | Term::Unit | Term::Location(_))
}

fn substitute(term: &mut Term, name: &str, value: &Term) {
    let parts: &mut [Term] = match term {
        Term::Var(it) if *it == name => return *term = value.clone(),
        Term::Let(bound, _, parts) if *bound == name => &mut parts[..1],
        Term::Infix(_, parts) | Term::Let(.., parts) | Term::While(parts) => &mut parts[..],
        Term::If(parts) => &mut parts[..],
        Term::Prefix(_, operand) => std::slice::from_mut(operand),
        _ => &mut [],
    };
    parts.iter_mut().for_each(|part| substitute(part, name, value));
}

/// Takes one step, and returns its derivation from the outermost rule in.
pub fn step(term: &mut Term, store: &mut Vec<Term>) -> Option<Vec<String>> {
    let (rule, operands): (_, &mut [Term]) = match term {
        Term::Infix(";", parts) => ("E-Seq", &mut parts[..1]),
        Term::Infix(":=", parts) => ("E-Atr", &mut parts[..]),
        Term::Infix(_, parts) => ("E-Op", &mut parts[..]),
        Term::Prefix("!", operand) => ("E-Deref", std::slice::from_mut(operand)),
        Term::Prefix("new", operand) => ("E-New", std::slice::from_mut(operand)),
        Term::Prefix("not", operand) => ("E-Not", std::slice::from_mut(operand)),
        Term::Prefix(_, operand) => ("E-Print", std::slice::from_mut(operand)),
        Term::If(parts) => ("E-If", &mut parts[..1]),
        Term::Let(.., parts) => ("E-Let", &mut parts[..1]),
        Term::While(_) => ("E-While", &mut []),
        _ => return None,
    };
    if let Some(index) = operands.iter().position(|operand| !is_value(operand)) {
        return Some([vec![format!("{rule} {}", index + 1)], step(&mut operands[index], store)?].concat());
    }
    let branch = match term {
        Term::If(parts) if parts[0] == Term::Bool(true) => "True",
        Term::If(_) => "False",
        _ => "",
    };
    *term = contract(term.clone(), store)?;
    Some(vec![format!("{rule}{branch}")])
}

fn contract(redex: Term, store: &mut Vec<Term>) -> Option<Term> {
    use Term::{Bool, Int, Location, Unit};
    Some(match redex.clone() {
        Term::Infix(operator, parts) => match (operator, *parts) {
            (";", [Unit, rest]) => rest,
            (":=", [Location(cell), value]) => {
                store[cell] = value;
                Unit
            }
            ("+", [Int(a), Int(b)]) => Int(a + b),
            ("-", [Int(a), Int(b)]) => Int(a - b),
            ("/", [Int(a), Int(b)]) => Int(a / b),
            ("mod", [Int(a), Int(b)]) => Int(a % b),
            ("<", [Int(a), Int(b)]) => Bool(a < b),
            ("<=", [Int(a), Int(b)]) => Bool(a <= b),
            (">", [Int(a), Int(b)]) => Bool(a > b),
            (">=", [Int(a), Int(b)]) => Bool(a >= b),
            ("&&", [Bool(a), Bool(b)]) => Bool(a && b),
            ("||", [Bool(a), Bool(b)]) => Bool(a || b),
            ("=", [a, b]) => Bool(a == b),
            ("<>", [a, b]) => Bool(a != b),
            _ => return None,
        },
        Term::Prefix(operator, operand) => match (operator, *operand) {
            ("!", Location(cell)) => store[cell].clone(),
            ("not", Bool(value)) => Bool(!value),
            ("print", Int(_)) => Unit,
            ("new", value) => {
                store.push(value);
                Location(store.len() - 1)
            }
            _ => return None,
        },
        Term::If(parts) => parts[if parts[0] == Bool(true) { 1 } else { 2 }].clone(),
        Term::Let(name, _, parts) => {
            let [value, mut body] = *parts;
            substitute(&mut body, name, &value);
            body
        }
        Term::While(parts) => Term::If([parts[0].clone(), infix(";", parts[1].clone(), redex), Unit].into()),
        _ => return None,
    })
}
