//! The names of quadruples: each family, such as `ADD`, and each of its typed members.

use indexmap::IndexSet;

use super::code::{Code, Pc, Quad};
use crate::lang::ezl::syntax::{Binary, Scalar, Unary};
use crate::machine::{Comparison, Rule, RuleId};

macro_rules! families {
    ($($family:ident $name:literal $formal:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Family { $($family,)* }

        const FAMILIES: &[Family] = &[$(Family::$family,)*];
        const NAMES: &[&str] = &[$($name,)*];
        const FORMALS: &[&str] = &[$($formal,)*];
    };
}

// Those before `JMP` are typed in every program.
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
    Alloc "ALLOC" "makes a variable's object, which lives until its block ends",
    Addr "ADDR" "pushes the address of a variable, a string or a function",
    Index "INDEX" "S₂, S₁ become the address S₁ elements past S₂",
    Field "FIELD" "S₁ becomes the address of a field of the struct at S₁",
    Load "LOAD" "S₁ becomes the value that is stored at S₁",
    Store "STORE" "pops S₁ and S₂, and stores S₂ at the address S₁",
    Copy "COPY" "pops S₁ and S₂, and copies bytes from the address S₂ to S₁",
}

/// Every program has the rules of these types, and others only if it uses them.
const BASIC_TYPES: [Scalar; 4] = [Scalar::Bool, Scalar::Char, Scalar::Int, Scalar::Float];

impl Family {
    pub fn of(quad: Quad) -> Family {
        use Comparison::*;
        match quad {
            Quad::Push(_) | Quad::Read(_) => Family::Push,
            Quad::Write(_) | Quad::WriteScanned(..) | Quad::Discard(_) => Family::Pop,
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
            Quad::Call(_) | Quad::CallPointer(_) | Quad::Library(_) => Family::Call,
            Quad::Allocate { .. } => Family::Alloc,
            Quad::AddressOf { .. } | Quad::Static(_) => Family::Addr,
            Quad::Index(_) => Family::Index,
            Quad::Field { .. } => Family::Field,
            Quad::Load(_) => Family::Load,
            Quad::Store(_) => Family::Store,
            Quad::Copy(_) => Family::Copy,
            Quad::Return => Family::Ret,
        }
    }

    pub fn id(self) -> RuleId {
        RuleId(self as usize)
    }

    pub fn formal(self) -> &'static str {
        FORMALS[self as usize]
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Family(Family),
    Typed(Family, Scalar),
    Conversion(Scalar, Scalar),
}

impl Key {
    /// The most exact for a quadruple.
    fn of(quad: Quad, code: &Code) -> Key {
        let family = Family::of(quad);
        match quad {
            Quad::Push(value) => Key::Typed(family, value.of),
            Quad::Read(it) | Quad::Write(it) | Quad::WriteScanned(it, _) => {
                Key::Typed(family, code.layouts[it].of)
            }
            Quad::Discard(of)
            | Quad::Binary(_, of)
            | Quad::Unary(_, of)
            | Quad::Load(of)
            | Quad::Store(of) => Key::Typed(family, of),
            Quad::JumpIfZero(of, _) | Quad::JumpIfNotZero(of, _) => Key::Typed(family, of),
            Quad::Convert(from, to) => Key::Conversion(from, to),
            _ => Key::Family(family),
        }
    }

    fn rule(self) -> Rule {
        let (name, family) = match self {
            Key::Family(family) => (NAMES[family as usize].to_owned(), family),
            Key::Typed(family, of) => (format!("{}_{}", NAMES[family as usize], of.suffix()), family),
            Key::Conversion(from, to) => (format!("{}_TO_{}", from.suffix(), to.suffix()), Family::Convert),
        };
        // The original compiler's spelling.
        let alias = name.strip_prefix("EQ").map(|suffix| format!("EQU{suffix}"));
        Rule { name, alias, summary: family.formal() }
    }
}

pub struct Rules {
    /// The families, then their typed members, then the conversions.
    pub all: Vec<Rule>,
    by_quadruple: Vec<u16>,
}

impl Rules {
    pub fn new(code: &Code) -> Self {
        let mut keys: IndexSet<_> = FAMILIES.iter().map(|&family| Key::Family(family)).collect();
        for &family in &FAMILIES[..Family::Jmp as usize] {
            keys.extend(BASIC_TYPES.map(|of| Key::Typed(family, of)));
        }
        for from in BASIC_TYPES {
            keys.extend(BASIC_TYPES.into_iter().filter(|&to| to != from).map(|to| Key::Conversion(from, to)));
        }
        let mut by_quadruple = Vec::new();
        for &quad in &code.quads {
            let (index, _) = keys.insert_full(Key::of(quad, code));
            by_quadruple.push(index as u16);
        }
        Self { all: keys.into_iter().map(Key::rule).collect(), by_quadruple }
    }

    pub fn at(&self, pc: Pc) -> RuleId {
        RuleId(self.by_quadruple[pc.index()].into())
    }
}
