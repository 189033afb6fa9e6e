//! The reduction rules, under both sets of names.

use crate::lang::l2::syntax::{Arms, Expr, Operator, Pattern, Prefix};
use crate::machine::{self, RuleId};

struct Row {
    name: &'static str,
    /// Empty if the handouts have no name for it.
    handout: &'static str,
    formal: &'static str,
}

macro_rules! rules {
    ($($rule:ident $name:literal $handout:literal $formal:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule { $($rule,)* }

        const TABLE: &[Row] = &[$(Row { name: $name, handout: $handout, formal: $formal },)*];
    };
}

rules! {
    Op "E-Op" "" "v₁ op v₂, σ → v, σ",
    Not "E-Not" "" "not b, σ → ¬b, σ",
    IfTrue "E-IfTrue" "IF1" "if true then e₂ else e₃, σ → e₂, σ",
    IfFalse "E-IfFalse" "IF2" "if false then e₂ else e₃, σ → e₃, σ",
    Let "E-Let" "E-LET2" "let x : T = v in e, σ → {v/x}e, σ",
    Atr "E-Atr" "ATR1" "ℓ := v, σ → (), σ[ℓ ↦ v]",
    Deref "E-Deref" "DEREF1" "!ℓ, σ → σ(ℓ), σ",
    New "E-New" "NEW1" "new v, σ → ℓ, σ[ℓ ↦ v], with ℓ new",
    Seq "E-Seq" "SEQ1" "(); e, σ → e, σ",
    While "E-While" "E-WHILE" "while a do b → if a then (b; while a do b) else ()",
    Print "E-Print" "PRINT-N" "print n, σ → (), σ, writing n",
    Read "E-Read" "READ" "read (), σ → n, σ, with n the next input",
    Beta "E-Beta" "E-β" "(fn x => e) v, σ → {v/x}e, σ",
    LetRec "E-LetRec" "E-LETREC" "let rec f = fn y => a in b → {α/f}b, with α = fn y => let rec f = fn y => a in a",
    Pipe "E-Pipe" "" "v₁ |> v₂, σ → v₂ v₁, σ",
    Fst "E-Fst" "" "fst (v₁, v₂), σ → v₁, σ",
    Snd "E-Snd" "" "snd (v₁, v₂), σ → v₂, σ",
    Hd "E-Hd" "" "hd (v₁ :: v₂) → v₁, and hd nil → raise",
    Tl "E-Tl" "" "tl (v₁ :: v₂) → v₂, and tl nil → raise",
    IsEmpty "E-IsEmpty" "" "isempty nil → true, and isempty (v₁ :: v₂) → false",
    MatchNil "E-MatchNil" "" "match nil with nil -> a | x :: xs -> b → a",
    MatchCons "E-MatchCons" "" "match v₁ :: v₂ with nil -> a | x :: xs -> b → {v₁/x, v₂/xs}b",
    MatchNothing "E-MatchNothing" "" "match nothing with nothing -> a | just x -> b → a",
    MatchJust "E-MatchJust" "" "match just v with nothing -> a | just x -> b → {v/x}b",
    Raise "E-Raise" "" "a term whose next part to reduce is raise → raise",
    TryValue "E-TryValue" "" "try v with e, σ → v, σ",
    TryRaise "E-TryRaise" "" "try raise with e, σ → e, σ",
    Op1 "E-Op 1" "OP1" "a step in the left operand",
    Op2 "E-Op 2" "OP2" "a step in the right operand",
    Not1 "E-Not 1" "" "a step under not",
    If1 "E-If 1" "IF3" "a step in a condition",
    Let1 "E-Let 1" "E-LET1" "a step in a bound term",
    Atr1 "E-Atr 1" "ATR" "a step on the left of :=",
    Atr2 "E-Atr 2" "ATR2" "a step on the right of :=",
    Deref1 "E-Deref 1" "DEREF" "a step under !",
    New1 "E-New 1" "NEW" "a step under new",
    Seq1 "E-Seq 1" "SEQ" "a step before ;",
    Print1 "E-Print 1" "PRINT" "a step under print",
    App1 "E-App 1" "E-APP1" "a step in the function",
    App2 "E-App 2" "E-APP2" "a step in the argument",
    Pipe1 "E-Pipe 1" "" "a step on the left of |>",
    Pipe2 "E-Pipe 2" "" "a step on the right of |>",
    Pair1 "E-Pair 1" "" "a step in the first of a pair",
    Pair2 "E-Pair 2" "" "a step in the second of a pair",
    Cons1 "E-Cons 1" "" "a step on the left of ::",
    Cons2 "E-Cons 2" "" "a step on the right of ::",
    Just1 "E-Just 1" "" "a step under just",
    Fst1 "E-Fst 1" "" "a step under fst",
    Snd1 "E-Snd 1" "" "a step under snd",
    Hd1 "E-Hd 1" "" "a step under hd",
    Tl1 "E-Tl 1" "" "a step under tl",
    IsEmpty1 "E-IsEmpty 1" "" "a step under isempty",
    Match1 "E-Match 1" "" "a step in what is matched",
    Try1 "E-Try 1" "" "a step in what is tried",
    Free "Free" "" "an unbound name, for which there is no rule",
}

impl Rule {
    /// The table's rules, and after them the handout's name for E-Op on each operator.
    pub fn catalogue() -> Vec<machine::Rule> {
        let rules = TABLE.iter().map(|&Row { name, handout, formal }| machine::Rule {
            name: name.to_owned(),
            alias: (!handout.is_empty()).then(|| handout.to_owned()),
            summary: formal,
        });
        let operators = Operator::ALL.iter().map(|&(operator, _)| machine::Rule {
            name: operator_rule(operator),
            alias: None,
            summary: "E-Op, on this operator only",
        });
        rules.chain(operators).collect()
    }

    pub fn operator_of(id: RuleId) -> Option<Operator> {
        let &(operator, _) = Operator::ALL.get(id.0.checked_sub(TABLE.len())?)?;
        Some(operator)
    }

    pub fn id(self) -> RuleId {
        RuleId(self as usize)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].name
    }

    pub fn is_axiom(self) -> bool {
        (self as usize) < Rule::Op1 as usize
    }

    pub fn formal(self) -> &'static str {
        TABLE[self as usize].formal
    }

    /// Such as `E-Op (OP+)`, for this rule applied to `expr`.
    pub fn both_names<T>(self, expr: &Expr<T>) -> String {
        match (self, expr, TABLE[self as usize].handout) {
            (Rule::Op, &Expr::Binary(operator, ..), _) => format!("E-Op ({})", operator_rule(operator)),
            (_, _, "") => self.name().to_owned(),
            (_, _, handout) => format!("{} ({handout})", self.name()),
        }
    }

    /// The rule for a step of `expr` once `done` of its operands are values: a congruence, or
    /// after the last its axiom. Of two axioms, that is the one that has the other as its
    /// [alternative](Self::alternative).
    pub fn of(expr: &Expr, done: usize) -> Rule {
        use Rule::*;
        let rules: &[Rule] = match expr {
            Expr::Binary(..) => &[Op1, Op2, Op],
            Expr::Prefix(Prefix::Not, _) => &[Not1, Not],
            Expr::Prefix(Prefix::Deref, _) => &[Deref1, Deref],
            Expr::Prefix(Prefix::New, _) => &[New1, New],
            Expr::Prefix(Prefix::Print, _) => &[Print1, Print],
            Expr::Prefix(Prefix::Fst, _) => &[Fst1, Fst],
            Expr::Prefix(Prefix::Snd, _) => &[Snd1, Snd],
            Expr::Prefix(Prefix::Hd, _) => &[Hd1, Hd],
            Expr::Prefix(Prefix::Tl, _) => &[Tl1, Tl],
            Expr::Prefix(Prefix::IsEmpty, _) => &[IsEmpty1, IsEmpty],
            Expr::Prefix(Prefix::Just, _) => &[Just1],
            Expr::If(..) => &[If1, IfTrue],
            Expr::Let(..) => &[Let1, Let],
            Expr::LetRec(..) => &[Let1, LetRec],
            Expr::Assign(..) => &[Atr1, Atr2, Atr],
            Expr::Seq(..) => &[Seq1, Seq],
            Expr::App(..) => &[App1, App2, Beta],
            Expr::Pipe(..) => &[Pipe1, Pipe2, Pipe],
            Expr::Pair(..) => &[Pair1, Pair2],
            Expr::Cons(..) => &[Cons1, Cons2],
            Expr::Match(_, Arms { pattern: Pattern::Cons(..), .. }) => &[Match1, MatchCons],
            Expr::Match(..) => &[Match1, MatchJust],
            Expr::Try(..) => &[Try1, TryValue],
            Expr::While(..) => &[While],
            Expr::Read => &[Read],
            // The body of an α begins with its `let rec`.
            Expr::Fn(..) => &[LetRec],
            Expr::Literal(_)
            | Expr::Var(_)
            | Expr::Nil(_)
            | Expr::Nothing(_)
            | Expr::Raise
            | Expr::For(..) => &[],
        };
        rules.get(done).copied().unwrap_or(Free)
    }

    /// The other axiom for the same form of redex.
    pub fn alternative(self) -> Option<Rule> {
        match self {
            Rule::IfTrue => Some(Rule::IfFalse),
            Rule::MatchCons => Some(Rule::MatchNil),
            Rule::MatchJust => Some(Rule::MatchNothing),
            _ => None,
        }
    }
}

fn operator_rule(operator: Operator) -> String {
    format!("OP{}", operator.symbol())
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RuleSet(u64);

impl RuleSet {
    pub fn with(self, rule: Rule) -> Self {
        Self(self.0 | 1 << rule as u32)
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, id: RuleId) -> bool {
        id.0 < TABLE.len() && self.0 >> id.0 & 1 == 1
    }
}
