//! The names of quadruples: each family, such as `ADD`, and each of its typed members.

use super::code::Quad;
use super::scopes::Symbols;
use crate::lang::ezl::syntax::value::{Binary, Type, Unary};
use crate::machine::{Comparison, Rule, RuleId};

macro_rules! families {
    ($($family:ident $name:literal $formal:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
        pub enum Family { $($family,)* }

        const TABLE: &[(&str, &str)] = &[$(($name, $formal),)*];
    };
}

// Those before `JMP` are typed.
families! {
    Push "PUSH" "pushes a literal, or a variable's value",
    Pop "POP" "pops S₁ into a variable, or discards it",
    Add "ADD" "S₂, S₁ become S₂ + S₁",
    Sub "SUB" "S₂, S₁ become S₂ - S₁",
    Mul "MUL" "S₂, S₁ become S₂ * S₁",
    Div "DIV" "S₂, S₁ become S₂ / S₁",
    Mod "MOD" "S₂, S₁ become S₂ % S₁",
    And "AND" "S₂, S₁ become S₂ & S₁",
    Or "OR" "S₂, S₁ become S₂ | S₁",
    Xor "XOR" "S₂, S₁ become S₂ ^ S₁",
    Shl "SHL" "S₂, S₁ become S₂ << S₁",
    Shr "SHR" "S₂, S₁ become S₂ >> S₁",
    Gt "GT" "S₂, S₁ become the bool S₂ > S₁",
    Gte "GTE" "S₂, S₁ become the bool S₂ >= S₁",
    Lt "LT" "S₂, S₁ become the bool S₂ < S₁",
    Lte "LTE" "S₂, S₁ become the bool S₂ <= S₁",
    Eq "EQ" "S₂, S₁ become the bool S₂ == S₁",
    Neq "NEQ" "S₂, S₁ become the bool S₂ != S₁",
    Neg "NEG" "S₁ becomes -S₁",
    Not "NOT" "S₁ becomes !S₁ if a bool, and ~S₁ if an int",
    Inc "INC" "S₁ becomes S₁ + 1",
    Dec "DEC" "S₁ becomes S₁ - 1",
    Jz "JZ" "pops S₁, and jumps if it is zero",
    Jnz "JNZ" "pops S₁, and jumps unless it is zero",
    Jmp "JMP" "jumps to a label",
    Convert "CONVERT" "S₁ becomes a value of another type",
    Call "CALL" "enters a function, with its first argument as S₁",
    Proc "PROC" "begins a function",
    Ret "RET" "leaves a function; its result stays on the stack",
    EndProc "ENDP" "ends a function, which must have returned by then",
}

const TYPES: usize = Type::OF_VALUES.len();
const TYPED_FAMILIES: usize = Family::Jmp as usize;

impl Family {
    pub fn of(quad: Quad) -> Family {
        use Comparison::*;
        match quad {
            Quad::Push(_) | Quad::PushLocal(_) | Quad::PushGlobal(_) => Family::Push,
            Quad::PopLocal(_) | Quad::PopGlobal(_) | Quad::Discard(_) => Family::Pop,
            Quad::Binary(operator, _) => match operator {
                Binary::Add => Family::Add,
                Binary::Sub => Family::Sub,
                Binary::Mul => Family::Mul,
                Binary::Div => Family::Div,
                Binary::Mod => Family::Mod,
                Binary::And => Family::And,
                Binary::Or => Family::Or,
                Binary::Xor => Family::Xor,
                Binary::Shl => Family::Shl,
                Binary::Shr => Family::Shr,
                Binary::Compare(Greater) => Family::Gt,
                Binary::Compare(AtLeast) => Family::Gte,
                Binary::Compare(Less) => Family::Lt,
                Binary::Compare(AtMost) => Family::Lte,
                Binary::Compare(Equal) => Family::Eq,
                Binary::Compare(Unequal) => Family::Neq,
            },
            Quad::Unary(Unary::Neg, _) => Family::Neg,
            Quad::Unary(Unary::Not, _) => Family::Not,
            Quad::Unary(Unary::Inc, _) => Family::Inc,
            Quad::Unary(Unary::Dec, _) => Family::Dec,
            Quad::Convert(..) => Family::Convert,
            Quad::Jump(_) => Family::Jmp,
            Quad::JumpIfZero(..) => Family::Jz,
            Quad::JumpIfNotZero(..) => Family::Jnz,
            Quad::Proc(_) => Family::Proc,
            Quad::EndProc(_) | Quad::Halt => Family::EndProc,
            Quad::Call(_) | Quad::Builtin(_) => Family::Call,
            Quad::Return => Family::Ret,
        }
    }

    pub fn id(self) -> RuleId {
        RuleId(self as usize)
    }

    pub fn formal(self) -> &'static str {
        TABLE[self as usize].1
    }
}

/// The families, then their typed members, then the conversions.
pub fn catalogue() -> Vec<Rule> {
    let rule = |name: String, summary| {
        // The original compiler's spelling.
        let alias = name.strip_prefix("EQ").map(|suffix| format!("EQU{suffix}"));
        Rule { name, alias, summary }
    };
    let families = TABLE.iter().map(|&(name, formal)| rule(name.to_owned(), formal));
    let typed = TABLE[..TYPED_FAMILIES].iter().flat_map(|&(name, formal)| {
        Type::OF_VALUES.map(|of| rule(format!("{name}_{}", of.suffix()), formal))
    });
    let conversions = Type::OF_VALUES.into_iter().flat_map(|from| {
        let others = Type::OF_VALUES.into_iter().filter(move |&to| to != from);
        others.map(move |to| rule(format!("{}_TO_{}", from.suffix(), to.suffix()), Family::Convert.formal()))
    });
    families.chain(typed).chain(conversions).collect()
}

/// The most exact rule for a quadruple.
pub fn rule_of(quad: Quad, symbols: &Symbols) -> RuleId {
    let family = Family::of(quad);
    let of = match quad {
        Quad::Push(value) => value.of,
        Quad::Discard(of)
        | Quad::Binary(_, of)
        | Quad::Unary(_, of)
        | Quad::JumpIfZero(of, _)
        | Quad::JumpIfNotZero(of, _) => of,
        Quad::Convert(from, to) => {
            let (from, to) = (from as usize, to as usize);
            return RuleId(
                TABLE.len() + TYPED_FAMILIES * TYPES + from * (TYPES - 1) + to - usize::from(to > from),
            );
        }
        _ => match quad.read().or(quad.written()) {
            Some(variable) => symbols.variables[variable].value_type(),
            None => return family.id(),
        },
    };
    RuleId(TABLE.len() + family as usize * TYPES + of as usize)
}
