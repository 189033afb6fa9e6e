//! Random well-typed L2 terms that end, as plain trees.

use fastrand::Rng;

use super::pick::Pick;

type Name = &'static str;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Int(i128),
    Bool(bool),
    /// `()`, `nil`, `nothing` or `raise`.
    Word(&'static str),
    Location(usize),
    Var(Name),
    /// An infix operator. Among them are `:=`, `;`, `::`, `|>`, a pair's `,` and application's ``.
    Infix(&'static str, Box<[Term; 2]>),
    Prefix(&'static str, Box<Term>),
    If(Box<[Term; 3]>),
    /// With its annotation, which may be empty.
    Let(Name, String, Box<[Term; 2]>),
    LetRec(Name, Box<[Term; 2]>),
    Fn(Name, String, Box<Term>),
    While(Box<[Term; 2]>),
    Try(Box<[Term; 2]>),
    /// With two names for a list, or one for a maybe.
    Match(Vec<Name>, Box<[Term; 3]>),
}

impl Term {
    /// With every parenthesis. A location is written as the name `ℓ0`.
    pub fn source(&self) -> String {
        let texts = |parts: &[Term]| parts.iter().map(Term::source).collect::<Vec<_>>();
        let inner = match self {
            Term::Int(number) => number.to_string(),
            Term::Bool(value) => return value.to_string(),
            Term::Location(number) => return format!("ℓ{number}"),
            Term::Word(word) | Term::Var(word) => return (*word).to_owned(),
            Term::Infix(";", parts) => texts(&parts[..]).join(";\n"),
            Term::Infix(operator, parts) => texts(&parts[..]).join(&format!(" {operator} ")),
            Term::Prefix(operator, operand) => format!("{operator} {}", operand.source()),
            Term::If(parts) => format!("if {} then {}", parts[0].source(), texts(&parts[1..]).join(" else ")),
            Term::Let(name, written, parts) => {
                format!("let {name}{written} = {}", texts(&parts[..]).join(" in\n"))
            }
            Term::LetRec(name, parts) => format!("let rec {name} = {}", texts(&parts[..]).join(" in\n")),
            Term::Fn(name, written, body) => format!("fn {name}{written} =>\n{}", body.source()),
            Term::While(parts) => format!("while {}", texts(&parts[..]).join(" do ")),
            Term::Try(parts) => format!("try {}", texts(&parts[..]).join(" with ")),
            Term::Match(names, parts) => {
                let [subject, empty, full] = parts.each_ref().map(Term::source);
                match names[..] {
                    [element] => {
                        format!("match {subject} with just {element} -> {full} | nothing -> {empty}")
                    }
                    _ => format!("match {subject} with nil -> {empty} | {} -> {full}", names.join(" :: ")),
                }
            }
        };
        format!("({inner})")
    }
}

pub fn infix(operator: &'static str, left: Term, right: Term) -> Term {
    Term::Infix(operator, [left, right].into())
}

fn prefix(operator: &'static str, operand: Term) -> Term {
    Term::Prefix(operator, operand.into())
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Bool,
    Unit,
    Ref(&'static Type),
    List(&'static Type),
    Maybe(&'static Type),
    Pair(&'static Type, &'static Type),
    Function(&'static Type, &'static Type),
}

use Type::{Bool, Function, Int, List, Maybe, Pair, Ref, Unit};

/// No cell holds a function, through which a term could run for ever.
const TYPES: [Type; 16] = [
    Int,
    Int,
    Int,
    Bool,
    Unit,
    Unit,
    Ref(&Int),
    Ref(&Int),
    Ref(&Ref(&Int)),
    Ref(&List(&Int)),
    List(&Int),
    List(&Function(&Int, &Int)),
    Maybe(&Int),
    Pair(&Int, &Bool),
    Function(&Int, &Int),
    Function(&Int, &Function(&Int, &List(&Int))),
];

impl Type {
    fn text(self) -> String {
        match self {
            Int => "int".to_owned(),
            Bool => "bool".to_owned(),
            Unit => "unit".to_owned(),
            Ref(held) => format!("ref ({})", held.text()),
            List(element) => format!("({}) list", element.text()),
            Maybe(element) => format!("maybe ({})", element.text()),
            Pair(first, second) => format!("({}) * ({})", first.text(), second.text()),
            Function(from, to) => format!("({}) -> {}", from.text(), to.text()),
        }
    }
}

pub fn generate(seed: u64) -> Term {
    let mut generator = Generator { rng: Rng::with_seed(seed), scope: Vec::new() };
    let of = generator.rng.pick(&TYPES);
    generator.term(of, 5)
}

const NAMES: [Name; 3] = ["x", "y", "z"];
/// The largest that the machine keeps in a word.
const LARGEST_SMALL: i128 = (1 << 62) - 1;

struct Generator {
    rng: Rng,
    scope: Vec<(Name, Type)>,
}

impl Generator {
    fn under(&mut self, names: &[(Name, Type)], of: Type, depth: u32) -> Term {
        self.scope.extend(names);
        let term = self.term(of, depth);
        self.scope.truncate(self.scope.len() - names.len());
        term
    }

    fn annotation(&mut self, of: Type) -> String {
        if self.rng.bool() { format!(" : {}", of.text()) } else { String::new() }
    }

    fn function(&mut self, from: Type, to: Type, depth: u32) -> Term {
        let name = self.rng.pick(&NAMES);
        Term::Fn(name, self.annotation(from), self.under(&[(name, from)], to, depth).into())
    }

    fn term(&mut self, of: Type, depth: u32) -> Term {
        let Some(less) = depth.checked_sub(1) else { return self.leaf(of) };
        let other = self.rng.pick(&TYPES);
        let name = self.rng.pick(&NAMES);
        match self.rng.u32(0..30) {
            0..=4 => {
                let parts = [self.term(other, less), self.under(&[(name, other)], of, less)];
                Term::Let(name, self.annotation(other), parts.into())
            }
            5 | 6 => Term::If([self.term(Bool, less), self.term(of, less), self.term(of, less)].into()),
            7 | 8 => infix(";", self.term(Unit, less), self.term(of, less)),
            9 => infix("", self.function(other, of, less), self.term(other, less)),
            10 => infix("|>", self.term(other, less), self.function(other, of, less)),
            11 => self.recursion(of, less),
            12 => Term::Try([self.term(of, less), self.term(of, less)].into()),
            13 => {
                let full = self.under(&[(name, Int), ("t", List(&Int))], of, less);
                Term::Match(vec![name, "t"], [self.term(List(&Int), less), self.term(of, less), full].into())
            }
            14 => {
                let full = self.under(&[(name, Int)], of, less);
                Term::Match(vec![name], [self.term(Maybe(&Int), less), self.term(of, less), full].into())
            }
            15 if self.rng.u32(0..4) == 0 => Term::Word("raise"),
            _ => self.own_form(of, less),
        }
    }

    /// `let rec f = fn n => if n < 1 || n > 3 then … else … f (n - 1) … in f …`
    fn recursion(&mut self, of: Type, depth: u32) -> Term {
        let n = || Term::Var("n");
        let ends = infix("||", infix("<", n(), Term::Int(1)), infix(">", n(), Term::Int(3)));
        let mut call = infix("", Term::Var("f"), infix("-", n(), Term::Int(1)));
        if self.rng.bool() {
            call =
                Term::Let("x", String::new(), [call, self.under(&[("n", Int), ("x", of)], of, depth)].into());
        }
        let body = Term::If([ends, self.under(&[("n", Int)], of, depth), call].into());
        let start = infix("", Term::Var("f"), Term::Int(self.rng.i128(1..4)));
        Term::LetRec("f", [Term::Fn("n", String::new(), body.into()), start].into())
    }

    fn own_form(&mut self, of: Type, depth: u32) -> Term {
        match (self.rng.u32(0..12), of) {
            (0..=2, Int) => prefix("!", self.term(Ref(&Int), depth)),
            (3, Int) => infix(
                self.rng.pick(&["/", "mod", "*"]),
                self.term(Int, depth),
                Term::Int(self.rng.pick(&[-2, 1, 2, 3, 4])),
            ),
            (4, Int) => prefix("hd", self.term(List(&Int), depth)),
            (5, Int) => prefix("fst", self.term(Pair(&Int, &Bool), depth)),
            (6 | 7, Int) => infix("", self.term(Function(&Int, &Int), depth), self.term(Int, depth)),
            (_, Int) => infix(self.rng.pick(&["+", "-"]), self.term(Int, depth), self.term(Int, depth)),
            (0, Bool) => prefix("not", self.term(Bool, depth)),
            (1, Bool) => prefix("snd", self.term(Pair(&Int, &Bool), depth)),
            (2, Bool) => prefix("isempty", self.term(List(&Int), depth)),
            (3..=5, Bool) => {
                infix(self.rng.pick(&["&&", "||", "=", "<>"]), self.term(Bool, depth), self.term(Bool, depth))
            }
            (_, Bool) => infix(
                self.rng.pick(&["<", "<=", ">", ">=", "=", "<>"]),
                self.term(Int, depth),
                self.term(Int, depth),
            ),
            (0 | 1, Unit) => prefix("print", self.term(Int, depth)),
            (2..=5, Unit) => self.repetition(depth),
            (6, Unit) => infix(":=", self.term(Ref(&List(&Int)), depth), self.term(List(&Int), depth)),
            (_, Unit) => infix(":=", self.term(Ref(&Int), depth), self.term(Int, depth)),
            (0 | 1, Ref(Int)) => prefix("!", self.term(Ref(&Ref(&Int)), depth)),
            (2..=6, Ref(_)) => self.leaf(of),
            (_, Ref(&held)) => prefix("new", self.term(held, depth)),
            (0, List(_)) => prefix("tl", self.term(of, depth)),
            (1, List(Int)) => prefix("!", self.term(Ref(&List(&Int)), depth)),
            (2 | 3, List(Int)) => {
                let partial =
                    infix("", self.term(Function(&Int, &Function(&Int, &List(&Int))), depth), self.leaf(Int));
                infix("", partial, self.term(Int, depth))
            }
            (_, List(&element)) => infix("::", self.term(element, depth), self.term(of, depth)),
            (_, Maybe(&element)) => prefix("just", self.term(element, depth)),
            (_, Pair(&first, &second)) => infix(",", self.term(first, depth), self.term(second, depth)),
            (0, Function(Int, Int)) => prefix("hd", self.term(List(&Function(&Int, &Int)), depth)),
            (_, Function(&from, &to)) => self.function(from, to, depth),
        }
    }

    /// `let i = new 0 in while !i < 2 do (…; i := !i + 1)`
    fn repetition(&mut self, depth: u32) -> Term {
        let count = || prefix("!", Term::Var("i"));
        let advance = infix(":=", Term::Var("i"), infix("+", count(), Term::Int(1)));
        let repeat = Term::While(
            [infix("<", count(), Term::Int(2)), infix(";", self.term(Unit, depth), advance)].into(),
        );
        Term::Let("i", self.annotation(Ref(&Int)), [prefix("new", Term::Int(0)), repeat].into())
    }

    fn leaf(&mut self, of: Type) -> Term {
        let is_visible = |name: &Name| {
            self.scope.iter().rfind(|(other, _)| other == name).is_some_and(|&(_, given)| given == of)
        };
        let visible: Vec<Name> = ["x", "y", "z", "n", "t"].into_iter().filter(is_visible).collect();
        match of {
            _ if !visible.is_empty() && self.rng.u32(0..4) > 0 => Term::Var(self.rng.pick(&visible)),
            Int if self.rng.u32(0..30) == 0 => {
                Term::Int(self.rng.pick(&[LARGEST_SMALL, -LARGEST_SMALL - 1, 1 << 64]))
            }
            Int => Term::Int(self.rng.i128(-3..9)),
            Bool => Term::Bool(self.rng.bool()),
            Unit => Term::Word("()"),
            Ref(&held) => prefix("new", self.leaf(held)),
            List(_) if self.rng.u32(0..4) == 0 => Term::Word("nil"),
            List(&element) => infix("::", self.leaf(element), self.leaf(of)),
            Maybe(_) if self.rng.bool() => Term::Word("nothing"),
            Maybe(&element) => prefix("just", self.leaf(element)),
            Pair(&first, &second) => infix(",", self.leaf(first), self.leaf(second)),
            Function(&from, &to) => self.function(from, to, 0),
        }
    }
}
