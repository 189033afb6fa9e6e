//! The names of the rules.

use crate::lang::pi::syntax::{Constructor, Operator, Term};
use crate::machine::{self, RuleId};

struct Row {
    rule: Rule,
    name: &'static str,
    summary: &'static str,
}

macro_rules! rules {
    ($($rule:ident $name:literal $summary:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule { $($rule,)* }

        const TABLE: &[Row] = &[$(Row { rule: Rule::$rule, name: $name, summary: $summary },)*];
    };
}

// The operators' opcodes are in the order of `Operator`, and the terms in that of `Constructor`.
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
    pub fn catalogue() -> Vec<machine::Rule> {
        let entry = |row: &Row| machine::Rule { name: row.name.into(), alias: None, summary: row.summary };
        TABLE.iter().map(entry).collect()
    }

    pub fn id(self) -> RuleId {
        RuleId(self as usize)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].name
    }

    pub fn of_term(term: &Term) -> Rule {
        Self::of_constructor(Constructor::of(term))
    }

    fn of_constructor(constructor: Constructor) -> Rule {
        TABLE[Rule::Assign as usize + constructor as usize].rule
    }

    pub fn of_operator(operator: Operator) -> Rule {
        TABLE[Rule::SumOp as usize + operator as usize].rule
    }

    /// The opcode that a term leaves on the control stack, below its operands.
    pub fn opcode_of(term: &Term) -> Option<Rule> {
        Some(match term {
            Term::Binary(operator, ..) => Rule::of_operator(*operator),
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
        let is_its = |&it: &Operator| {
            self == Rule::of_operator(it) || self == Rule::of_constructor(Constructor::of_operator(it))
        };
        Operator::ALL.into_iter().find(is_its)
    }
}
