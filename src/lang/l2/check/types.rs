//! The type checker. Each error names the rule that failed.

use la_arena::ArenaMap;

use crate::lang::common::{Ident, MOST_DIAGNOSTICS, Name, deep};
use crate::lang::l2::syntax::{Expr, ExprId, Operator, Tree, Type};
use crate::source::Diagnostic;
use crate::source::wording::did_you_mean;

pub type Types = ArenaMap<ExprId, Type>;

pub fn check(
    tree: &Tree,
    root: ExprId,
    context: impl Iterator<Item = (Name, Type)>,
    errors: &mut Vec<Diagnostic>,
) -> Types {
    let mut checker =
        Checker { tree, context: vec![Vec::new(); tree.names.len()], types: Types::default(), errors };
    context.for_each(|(name, given)| checker.context[name.index()].push(Some(given)));
    checker.infer(root);
    checker.types
}

pub fn rule_name(expr: &Expr) -> &'static str {
    match expr {
        Expr::Literal(value) => ["T-Int", "T-Bool", "T-Unit"][value.literal_type().base as usize],
        Expr::Var(_) => "T-Var",
        Expr::Binary(..) => "T-Op",
        Expr::Not(_) => "T-Not",
        Expr::If(..) => "T-If",
        Expr::Let(..) => "T-Let",
        Expr::Assign(..) => "T-Atr",
        Expr::Deref(_) => "T-Deref",
        Expr::New(_) => "T-New",
        Expr::Seq(..) => "T-Seq",
        Expr::While(..) => "T-While",
        Expr::For(..) => "T-For",
        Expr::Print(_) => "T-Print",
        Expr::Read => "T-Read",
    }
}

/// A type of `None` has had its error, and fits anywhere.
struct Checker<'a> {
    tree: &'a Tree,
    /// Γ: by name, its types from the outermost binding in.
    context: Vec<Vec<Option<Type>>>,
    types: Types,
    errors: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    fn infer(&mut self, id: ExprId) -> Option<Type> {
        let inferred = deep(|| self.apply_rule(id))?;
        self.types.insert(id, inferred);
        Some(inferred)
    }

    fn apply_rule(&mut self, id: ExprId) -> Option<Type> {
        match self.tree[id] {
            Expr::Literal(ref value) => Some(value.literal_type()),
            Expr::Var(name) => self.variable(name),
            Expr::Read => Some(Type::INT),
            Expr::Binary(operator, left, right) => Some(self.operation(id, operator, left, right)),
            Expr::Not(operand) => self.require(id, operand, Type::BOOL, "the operand of `not`"),
            Expr::Print(operand) => {
                self.require(id, operand, Type::INT, "what is printed");
                Some(Type::UNIT)
            }
            Expr::New(operand) => self.infer(operand).map(Type::reference),
            Expr::Deref(operand) => self.referent(id, operand, "the operand of `!`"),
            Expr::Assign(target, value) => {
                let held = self.referent(id, target, "the left of `:=`");
                self.agree(id, value, held, "the value for this cell");
                Some(Type::UNIT)
            }
            Expr::If(condition, then, otherwise) => {
                self.require(id, condition, Type::BOOL, "the condition");
                let first = self.infer(then);
                self.agree(id, otherwise, first, "the `else` branch")
            }
            Expr::Seq(first, rest) => {
                self.require(id, first, Type::UNIT, "what comes before `;`");
                self.infer(rest)
            }
            Expr::While(condition, body) => {
                self.require(id, condition, Type::BOOL, "the condition");
                self.require(id, body, Type::UNIT, "the body");
                Some(Type::UNIT)
            }
            Expr::Let(name, written, bound, body) => {
                let fits = self.require(id, bound, written, &format!("`{}`", &self.tree.names[name.name]));
                self.with(name, fits, |checker| checker.infer(body))
            }
            Expr::For(counter, first, last, body) => {
                self.require(id, first, Type::INT, "the first bound");
                self.require(id, last, Type::INT, "the last bound");
                self.with(counter, Some(Type::INT), |checker| {
                    checker.require(id, body, Type::UNIT, "the body")
                });
                Some(Type::UNIT)
            }
        }
    }

    fn with(
        &mut self,
        name: Ident,
        given: Option<Type>,
        check: impl FnOnce(&mut Self) -> Option<Type>,
    ) -> Option<Type> {
        self.context[name.name.index()].push(given);
        let inferred = check(self);
        self.context[name.name.index()].pop();
        inferred
    }

    fn variable(&mut self, ident: Ident) -> Option<Type> {
        if self.context[ident.name.index()].is_empty() && self.errors.len() < MOST_DIAGNOSTICS {
            let (names, name) = (&self.tree.names, &self.tree.names[ident.name]);
            let bound = names.all().filter(|it| !self.context[it.index()].is_empty()).map(|it| &names[it]);
            let error = Diagnostic::error(ident.span, format!("T-Var: `{name}` is not bound here"))
                .hint(format!("bind it first: `let {name} : int = … in …`"))
                .maybe_hint(did_you_mean(name, bound.chain(["true", "false"])));
            self.errors.push(error);
            self.context[ident.name.index()].push(None);
        }
        *self.context[ident.name.index()].last()?
    }

    fn operation(&mut self, id: ExprId, operator: Operator, left: ExprId, right: ExprId) -> Type {
        let (operands, result) = match operator {
            Operator::Arithmetic(_) => (Type::INT, Type::INT),
            Operator::Comparison(_) => (Type::INT, Type::BOOL),
            Operator::And | Operator::Or => (Type::BOOL, Type::BOOL),
        };
        let (what, found) = (format!("an operand of `{}`", operator.symbol()), self.infer(left));
        let is_equality = matches!(operator, Operator::Comparison(it) if it.is_equality());
        let wanted = match found {
            Some(Type::BOOL) if is_equality => found,
            Some(found) if found != operands => self.mismatch(id, left, Some(operands), found, &what),
            _ => found,
        };
        self.agree(id, right, wanted, &what);
        result
    }

    fn require(&mut self, rule: ExprId, part: ExprId, wanted: Type, what: &str) -> Option<Type> {
        self.agree(rule, part, Some(wanted), what)
    }

    fn agree(&mut self, rule: ExprId, part: ExprId, wanted: Option<Type>, what: &str) -> Option<Type> {
        match self.infer(part) {
            Some(found) if wanted.is_some_and(|it| it != found) => {
                self.mismatch(rule, part, wanted, found, what)
            }
            _ => wanted,
        }
    }

    fn referent(&mut self, rule: ExprId, part: ExprId, what: &str) -> Option<Type> {
        let found = self.infer(part)?;
        found.referent().or_else(|| self.mismatch(rule, part, None, found, what))
    }

    /// With no `wanted`, any reference would have done.
    fn mismatch(
        &mut self,
        rule: ExprId,
        part: ExprId,
        wanted: Option<Type>,
        found: Type,
        what: &str,
    ) -> Option<Type> {
        let is_comparison = matches!(self.tree[part], Expr::Binary(Operator::Comparison(_), ..));
        let hint = match self.tree[rule] {
            Expr::Deref(_) if found == Type::BOOL => Some("`!` reads a cell; negation is `not`"),
            Expr::Deref(_) => Some("it is a value already, so leave out the `!`"),
            _ if wanted.is_none() => Some("only a cell changes: `let x : ref int = new 0 in …`"),
            _ if found.referent() == wanted => Some("read the cell with `!`"),
            _ if Some(found.reference()) == wanted => Some("put the value in a cell with `new`"),
            _ if is_comparison && wanted == Some(Type::UNIT) => Some("assignment is written `:=`"),
            _ => None,
        };
        let wanted = wanted.map_or("a ref type".to_owned(), |it| it.to_string());
        let message =
            format!("{}: expected {wanted} for {what}, but found {found}", rule_name(&self.tree[rule]));
        let error = Diagnostic::error(self.tree.span(part), message).maybe_hint(hint);
        let error = match self.tree[rule] {
            Expr::If(_, then, otherwise) if otherwise == part => {
                error.related(self.tree.span(then), format!("the `then` branch is {wanted}"))
            }
            _ => error,
        };
        if self.errors.len() < MOST_DIAGNOSTICS {
            self.errors.push(error);
        }
        None
    }
}
