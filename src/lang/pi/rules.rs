//! The names of the rules, and each rule as the course writes it.

use super::term::{Meaning, Operator, Term};
use crate::machine::{self, RuleId};

macro_rules! rules {
    ($($rule:ident $name:literal $summary:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule { $($rule,)* }

        const TABLE: &[(Rule, &str, &str)] = &[$((Rule::$rule, $name, $summary),)*];
    };
}

rules! {
    AssignOp "#ASSIGN" "store a value in a variable's cell",
    LoopOp "#LOOP" "go round again, or leave the loop",
    CondOp "#COND" "choose a branch",
    CallOp "#CALL" "enter a procedure",
    PrintOp "#PRINT" "write a value",
    RefOp "#REF" "allocate a cell",
    BindOp "#BIND" "pair a name with its value",
    BlkDecOp "#BLKDEC" "bring a block's names into scope",
    BlkCmdOp "#BLKCMD" "leave a block or call, freeing its cells",
    SumOp "#SUM" "add",
    SubOp "#SUB" "subtract",
    MulOp "#MUL" "multiply",
    DivOp "#DIV" "divide",
    EqOp "#EQ" "compare with =",
    LtOp "#LT" "compare with <",
    LeOp "#LE" "compare with ≤",
    GtOp "#GT" "compare with >",
    GeOp "#GE" "compare with ≥",
    AndOp "#AND" "combine with ∧",
    OrOp "#OR" "combine with ∨",
    NotOp "#NOT" "negate",
    Assign "Assign" "begin an assignment",
    Loop "Loop" "begin a round of a loop",
    Cond "Cond" "begin a conditional",
    Call "Call" "begin a call",
    Print "Print" "begin a print",
    Nop "Nop" "do nothing",
    CSeq "CSeq" "unpack two commands",
    DSeq "DSeq" "unpack two declarations",
    Blk "Blk" "begin a block",
    Bind "Bind" "begin a declaration",
    Rbnd "Rbnd" "declare a recursive procedure",
    Abs "Abs" "make a closure",
    Ref "Ref" "begin an allocation",
    Num "Num" "push an integer",
    Boo "Boo" "push a boolean",
    Id "Id" "push a name's value",
    DeRef "DeRef" "push a variable's location",
    ValRef "ValRef" "push what a pointer points to",
    Sum "Sum" "begin an addition",
    Sub "Sub" "begin a subtraction",
    Mul "Mul" "begin a multiplication",
    Div "Div" "begin a division",
    Eq "Eq" "begin a comparison with =",
    Lt "Lt" "begin a comparison with <",
    Le "Le" "begin a comparison with ≤",
    Gt "Gt" "begin a comparison with >",
    Ge "Ge" "begin a comparison with ≥",
    And "And" "begin a conjunction",
    Or "Or" "begin a disjunction",
    Not "Not" "begin a negation",
}

impl Rule {
    pub fn all() -> impl Iterator<Item = Rule> {
        TABLE.iter().map(|&(rule, ..)| rule)
    }

    pub fn catalogue() -> Vec<machine::Rule> {
        let entry =
            |&(_, name, summary): &(_, &str, _)| machine::Rule { name: name.into(), alias: None, summary };
        TABLE.iter().map(entry).collect()
    }

    pub fn id(self) -> RuleId {
        RuleId(self as usize)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn of_term(term: &Term) -> Rule {
        match term {
            Term::Num(_) => Rule::Num,
            Term::Boo(_) => Rule::Boo,
            Term::Id(_) => Rule::Id,
            Term::Binary(operator, ..) => operator.constructor(),
            Term::Not(_) => Rule::Not,
            Term::Ref(_) => Rule::Ref,
            Term::DeRef(_) => Rule::DeRef,
            Term::ValRef(_) => Rule::ValRef,
            Term::Nop => Rule::Nop,
            Term::Print(_) => Rule::Print,
            Term::Assign(..) => Rule::Assign,
            Term::Loop(..) => Rule::Loop,
            Term::Cond(..) => Rule::Cond,
            Term::CSeq(..) => Rule::CSeq,
            Term::DSeq(..) => Rule::DSeq,
            Term::Bind(..) => Rule::Bind,
            Term::Rbnd(..) => Rule::Rbnd,
            Term::Blk(..) => Rule::Blk,
            Term::Abs(..) => Rule::Abs,
            Term::Call(..) => Rule::Call,
        }
    }

    /// The opcode that a term leaves on the control stack, below its operands.
    pub fn opcode_of(term: &Term) -> Option<Rule> {
        Some(match term {
            Term::Binary(operator, ..) => operator.opcode(),
            Term::Not(_) => Rule::NotOp,
            Term::Ref(_) => Rule::RefOp,
            Term::Print(_) => Rule::PrintOp,
            Term::Assign(..) => Rule::AssignOp,
            Term::Loop(..) => Rule::LoopOp,
            Term::Cond(..) => Rule::CondOp,
            Term::Bind(..) => Rule::BindOp,
            Term::Blk(..) => Rule::BlkDecOp,
            Term::Call(..) => Rule::CallOp,
            _ => return None,
        })
    }

    pub fn operator(self) -> Option<Operator> {
        Operator::ALL.into_iter().find(|it| it.constructor() == self || it.opcode() == self)
    }

    /// The transition, as δ(before) = δ(after).
    pub fn formal(self) -> String {
        let name = self.name();
        let same = |top: &str, before: &str, control: &str, after: &str| {
            format!("δ({top} :: C, {before}V, E, S, L) = δ({control}C, {after}V, E, S, L)")
        };
        if let Some(operator) = self.operator() {
            let (opcode, symbol) = (operator.opcode().name(), operator.symbol());
            if self == operator.constructor() {
                return same(&format!("{name}(X₁, X₂)"), "", &format!("X₁ :: X₂ :: {opcode} :: "), "");
            }
            let v = match operator.meaning() {
                Meaning::And | Meaning::Or => 'b',
                _ if operator == Operator::Eq => 'v',
                _ => 'n',
            };
            return same(name, &format!("{v}₂ :: {v}₁ :: "), "", &format!("{v}₁ {symbol} {v}₂ :: "));
        }
        match self {
            Rule::Num => same("Num(n)", "", "", "n :: "),
            Rule::Boo => same("Boo(b)", "", "", "b :: "),
            Rule::Id => same("Id(w)", "", "", "v :: ") + ", v = S[E[w]] for a location, else E[w]",
            Rule::DeRef => same("DeRef(Id(w))", "", "", "E[w] :: "),
            Rule::ValRef => same("ValRef(Id(w))", "", "", "S[S[E[w]]] :: "),
            Rule::Not => same("Not(X)", "", "X :: #NOT :: ", ""),
            Rule::Ref => same("Ref(X)", "", "X :: #REF :: ", ""),
            Rule::Print => same("Print(X)", "", "X :: #PRINT :: ", ""),
            Rule::NotOp => same(name, "b :: ", "", "¬b :: "),
            Rule::PrintOp => same(name, "v :: ", "", "") + ", writing v",
            Rule::RefOp => {
                "δ(#REF :: C, v :: V, E, S, L) = δ(C, l :: V, E, S/[l ↦ v], L ∪ {l}), l new".into()
            }
            Rule::Assign => same("Assign(Id(w), X)", "", "X :: #ASSIGN :: ", "w :: "),
            Rule::AssignOp => "δ(#ASSIGN :: C, v :: w :: V, E, S, L) = δ(C, V, E, S/[E[w] ↦ v], L)".into(),
            Rule::Loop => same("Loop(X, M)", "", "X :: #LOOP :: ", "Loop(X, M) :: "),
            Rule::LoopOp => {
                same(name, "b :: Loop(X, M) :: ", "M :: Loop(X, M) :: ", "") + " if b, else δ(C, V, E, S, L)"
            }
            Rule::Cond => same("Cond(X, M₁, M₂)", "", "X :: #COND :: ", "Cond(X, M₁, M₂) :: "),
            Rule::CondOp => same(name, "b :: Cond(X, M₁, M₂) :: ", "M :: ", "") + ", M = M₁ if b, else M₂",
            Rule::CSeq => same("CSeq(M₁, M₂)", "", "M₁ :: M₂ :: ", ""),
            Rule::DSeq => same("DSeq(D₁, D₂)", "", "D₁ :: D₂ :: ", ""),
            Rule::Bind => same("Bind(Id(w), X)", "", "X :: #BIND :: ", "w :: "),
            Rule::BindOp => {
                same(name, "v :: w :: ", "", "{w ↦ v} :: ") + ", joining an environment on top of V"
            }
            Rule::Blk => {
                "δ(Blk(D, M) :: C, V, E, S, L) = δ(D :: #BLKDEC :: M :: #BLKCMD :: C, L :: V, E, S, ∅)".into()
            }
            Rule::BlkDecOp => "δ(#BLKDEC :: C, E′ :: V, E, S, L) = δ(C, E :: V, E/E′, S, L)".into(),
            Rule::BlkCmdOp => "δ(#BLKCMD :: C, E′ :: L′ :: V, E, S, L) = δ(C, V, E′, S − L, L′)".into(),
            Rule::Abs => same("Abs(F, M)", "", "", "Closure(F, M, E) :: "),
            Rule::Rbnd => same("Rbnd(Id(w), Abs(F, M))", "", "", "{w ↦ Rec(F, M, E)} :: "),
            Rule::Call => same("Call(Id(w), [X₁ … Xₙ])", "", "Xₙ :: … :: X₁ :: #CALL(w, n) :: ", ""),
            Rule::CallOp => Self::formal_call(false),
            _ => same(name, "", "", ""),
        }
    }

    pub fn formal_call(recursive: bool) -> String {
        let (itself, closure) = if recursive { ("/{w ↦ E[w]}", "Rec") } else { ("", "Closure") };
        format!(
            "δ(#CALL(w, n) :: C, v₁ :: … :: vₙ :: V, E, S, L) = \
             δ(M :: #BLKCMD :: C, E :: L :: V, E/E₁{itself}/{{Fᵢ ↦ vᵢ}}, S, ∅), E[w] = {closure}(F, M, E₁)"
        )
    }
}

impl Operator {
    pub fn constructor(self) -> Rule {
        TABLE[Rule::Sum as usize + self as usize].0
    }

    pub fn opcode(self) -> Rule {
        TABLE[Rule::SumOp as usize + self as usize].0
    }
}
