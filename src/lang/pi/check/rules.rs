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
    IdxOp "#IDX" "read an element of a list",
    ConcatOp "#CONCAT" "add an element at the end of a list",
    AppendOp "#APPEND" "join two lists",
    NotOp "#NOT" "negate",
    SizeOp "#SIZE" "take a list's length",
    ListOp "#LIST" "gather values into a list",
    AssignIdxOp "#ASSIGNIDX" "store a value in an element",
    ApplyOp "#APPLY" "enter a function, for its result",
    ReturnOp "#RETURN" "drop a command, or leave a block or function",
    EndCallOp "#ENDCALL" "leave a function whose result is not wanted",
    EndApplyOp "#ENDAPPLY" "reach the end of a function that owes a result",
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
    Index "Index" "begin reading an element",
    Concat "Concat" "begin adding an element",
    Append "Append" "begin joining two lists",
    Not "Not" "begin a negation",
    Size "Size" "begin taking a length",
    List "List" "begin making a list",
    AssignIndex "AssignIndex" "begin an assignment to an element",
    Apply "Apply" "begin a call in an expression",
    Return "Return" "begin a return",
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
            Term::Apply(..) => Rule::ApplyOp,
            Term::Return(_) => Rule::ReturnOp,
            Term::List(_) => Rule::ListOp,
            Term::Size(_) => Rule::SizeOp,
            Term::AssignIndex(..) => Rule::AssignIdxOp,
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
