//! The reduction rules, under both sets of names.

use crate::lang::l2::syntax::{Expr, Operator};
use crate::machine::{self, RuleId};

macro_rules! rules {
    ($($rule:ident $name:literal $handout:literal $formal:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule { $($rule,)* }

        const TABLE: &[(&str, &str, &str)] = &[$(($name, $handout, $formal),)*];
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
    Free "Free" "" "an unbound name, for which there is no rule",
}

impl Rule {
    /// The table's rules, and after them the handout's name for E-Op on each operator.
    pub fn catalogue() -> Vec<machine::Rule> {
        let rules = TABLE.iter().map(|&(name, handout, summary)| machine::Rule {
            name: name.to_owned(),
            alias: (!handout.is_empty()).then(|| handout.to_owned()),
            summary,
        });
        let operators = Operator::ALL.iter().map(|&(operator, _)| machine::Rule {
            name: operator_rule(operator),
            alias: None,
            summary: "E-Op, on this operator only",
        });
        rules.chain(operators).collect()
    }

    pub fn operator_of(id: RuleId) -> Option<Operator> {
        Some(Operator::ALL.get(id.0.checked_sub(TABLE.len())?)?.0)
    }

    pub fn id(self) -> RuleId {
        RuleId(self as usize)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].0
    }

    pub fn formal(self) -> &'static str {
        TABLE[self as usize].2
    }

    /// Such as `E-Op (OP+)`, for this rule applied to `expr`.
    pub fn both_names(self, expr: &Expr) -> String {
        match (self, expr, TABLE[self as usize].1) {
            (Rule::Op, &Expr::Binary(operator, ..), _) => format!("E-Op ({})", operator_rule(operator)),
            (_, _, "") => self.name().to_owned(),
            (_, _, handout) => format!("{} ({handout})", self.name()),
        }
    }

    /// The rule for a step of `expr` once `done` of its operands are values: a congruence, or
    /// after the last its axiom. For an `if`, that is E-IfTrue.
    pub fn of(expr: &Expr, done: usize) -> Rule {
        use Rule::*;
        let rules: &[Rule] = match expr {
            Expr::Binary(..) => &[Op1, Op2, Op],
            Expr::Not(_) => &[Not1, Not],
            Expr::If(..) => &[If1, IfTrue],
            Expr::Let(..) => &[Let1, Let],
            Expr::Assign(..) => &[Atr1, Atr2, Atr],
            Expr::Deref(_) => &[Deref1, Deref],
            Expr::New(_) => &[New1, New],
            Expr::Seq(..) => &[Seq1, Seq],
            Expr::Print(_) => &[Print1, Print],
            Expr::While(..) => &[While],
            Expr::Read => &[Read],
            Expr::Literal(_) | Expr::Var(_) | Expr::For(..) => &[],
        };
        rules.get(done).copied().unwrap_or(Free)
    }
}

fn operator_rule(operator: Operator) -> String {
    format!("OP{}", operator.symbol())
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RuleSet(u32);

impl RuleSet {
    pub fn with(self, rule: Rule) -> Self {
        Self(self.0 | 1 << rule as u32)
    }

    pub fn contains(self, id: RuleId) -> bool {
        id.0 < TABLE.len() && self.0 >> id.0 & 1 == 1
    }
}
