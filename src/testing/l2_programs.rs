//! Random well-typed L2 terms, as plain trees.

use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Int(i64),
    Bool(bool),
    Unit,
    Location(usize),
    Var(&'static str),
    /// An infix operator, `:=` and `;` included.
    Infix(&'static str, Box<[Term; 2]>),
    Prefix(&'static str, Box<Term>),
    If(Box<[Term; 3]>),
    Let(&'static str, &'static str, Box<[Term; 2]>),
    While(Box<[Term; 2]>),
}

impl Term {
    /// With every parenthesis. A location is written as the name `ℓ0`.
    pub fn source(&self) -> String {
        match self {
            Term::Int(number) => format!("({number})"),
            Term::Bool(value) => value.to_string(),
            Term::Unit => "()".to_owned(),
            Term::Location(number) => format!("ℓ{number}"),
            Term::Var(name) => (*name).to_owned(),
            Term::Infix(";", parts) => format!("({};\n{})", parts[0].source(), parts[1].source()),
            Term::Infix(operator, parts) => {
                format!("({} {operator} {})", parts[0].source(), parts[1].source())
            }
            Term::Prefix(operator, operand) => format!("({operator} {})", operand.source()),
            Term::If(it) => {
                format!("(if {} then {} else {})", it[0].source(), it[1].source(), it[2].source())
            }
            Term::Let(name, of, it) => {
                format!("(let {name} : {of} = {} in\n{})", it[0].source(), it[1].source())
            }
            Term::While(it) => format!("(while {} do {})", it[0].source(), it[1].source()),
        }
    }
}

const TYPES: [&str; 6] = ["int", "int", "bool", "unit", "ref int", "ref ref int"];

pub fn generate(seed: u64) -> Term {
    let mut generator = Generator { rng: Rng::with_seed(seed), scope: Vec::new() };
    let of = generator.pick(&TYPES);
    generator.term(of, 5)
}

pub fn infix(operator: &'static str, left: Term, right: Term) -> Term {
    Term::Infix(operator, [left, right].into())
}

struct Generator {
    rng: Rng,
    scope: Vec<(&'static str, &'static str)>,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn term(&mut self, of: &'static str, depth: u32) -> Term {
        let Some(less) = depth.checked_sub(1) else { return self.leaf(of) };
        match (self.rng.u32(0..10), of) {
            (0 | 1, _) => {
                let (name, bound_type) = (self.pick(&["x", "y", "z"]), self.pick(&TYPES));
                let bound = self.term(bound_type, less);
                self.scope.push((name, bound_type));
                let body = self.term(of, less);
                self.scope.pop();
                Term::Let(name, bound_type, [bound, body].into())
            }
            (2, _) => Term::If([self.term("bool", less), self.term(of, less), self.term(of, less)].into()),
            (3, _) => infix(";", self.term("unit", less), self.term(of, less)),
            (4 | 5, "int") => Term::Prefix("!", self.term("ref int", less).into()),
            (4, "ref int") => Term::Prefix("!", self.term("ref ref int", less).into()),
            (6, "int") => infix(self.pick(&["/", "mod"]), self.term(of, less), Term::Int(self.rng.i64(1..4))),
            (_, "int") => infix(self.pick(&["+", "-"]), self.term(of, less), self.term(of, less)),
            (4, "bool") => Term::Prefix("not", self.term(of, less).into()),
            (5 | 6, "bool") => {
                infix(self.pick(&["&&", "||", "=", "<>"]), self.term(of, less), self.term(of, less))
            }
            (_, "bool") => infix(
                self.pick(&["<", "<=", ">", ">=", "=", "<>"]),
                self.term("int", less),
                self.term("int", less),
            ),
            (4, "unit") => Term::Prefix("print", self.term("int", less).into()),
            (5 | 6, "unit") => {
                let count = || Term::Prefix("!", Term::Var("i").into());
                let body = infix(
                    ";",
                    self.term(of, less),
                    infix(":=", Term::Var("i"), infix("+", count(), Term::Int(1))),
                );
                let repeat = Term::While([infix("<", count(), Term::Int(2)), body].into());
                Term::Let("i", "ref int", [Term::Prefix("new", Term::Int(0).into()), repeat].into())
            }
            (_, "unit") => infix(":=", self.term("ref int", less), self.term("int", less)),
            _ => Term::Prefix("new", self.term(&of["ref ".len()..], less).into()),
        }
    }

    fn leaf(&mut self, of: &'static str) -> Term {
        let name = self.pick(&["x", "y", "z"]);
        match of {
            _ if self.scope.iter().rfind(|it| it.0 == name).is_some_and(|it| it.1 == of) => Term::Var(name),
            "int" => Term::Int(self.rng.i64(-3..9)),
            "bool" => Term::Bool(self.rng.bool()),
            "unit" => Term::Unit,
            _ => Term::Prefix("new", self.leaf(&of["ref ".len()..]).into()),
        }
    }
}
