//! A type error says which rule failed, gives both types, and points at the two places that disagree.

use super::notation::Namer;
use super::rules::typing_rule;
use super::table::{Clash, TypeId, Types};
use crate::lang::common::Name;
use crate::lang::l2::check::scopes::Scopes;
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, Operator, Prefix, Tree, TypeForm};
use crate::machine::{Arithmetic, Comparison};
use crate::source::wording::{did_you_mean, quoted};
use crate::source::{Diagnostic, Span};

/// What a part is to its rule, with the other part that it must agree with.
#[derive(Clone, Copy)]
pub enum Need {
    Operand,
    Printed,
    Condition,
    BeforeSemicolon,
    Body,
    FirstBound,
    LastBound,
    Target,
    ForCell(ExprId),
    Else(ExprId),
    Arm(ExprId),
    Handler(ExprId),
    Element(ExprId),
    Tail(ExprId),
    Function(ExprId),
    Argument(ExprId),
    Subject(BinderId),
    Declared(BinderId),
    Result,
}

#[derive(Clone, Copy)]
pub struct Demand {
    pub rule: ExprId,
    pub part: ExprId,
    pub need: Need,
}

#[derive(Clone, Copy)]
pub enum Mismatch {
    Types {
        wanted: TypeId,
        clash: Clash,
    },
    /// Any type of this form would have done.
    Form(TypeForm<()>),
}

pub struct Reporter<'a> {
    pub text: &'a str,
    pub tree: &'a Tree,
}

impl Reporter<'_> {
    fn source(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The operator between two operands.
    pub fn between(&self, left: ExprId, right: ExprId) -> Span {
        let gap = Span::new(self.tree.span(left).end(), self.tree.span(right).start());
        let is_padding = |c: char| c.is_whitespace() || "(){}".contains(c);
        let text = self.source(gap);
        let start = gap.end() - text.trim_start_matches(is_padding).len();
        Span::new(start, start + text.trim_matches(is_padding).len())
    }

    /// The word or the sign that makes a term what it is.
    pub fn keyword(&self, id: ExprId) -> Span {
        if let Expr::Seq(left, right) | Expr::Binary(_, left, right) | Expr::Assign(left, right) =
            self.tree[id]
        {
            return self.between(left, right);
        }
        let span = self.tree.span(id);
        let text = self.source(span);
        let word = text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len());
        Span::new(span.start(), span.start() + word.max(text.chars().next().map_or(0, char::len_utf8)))
    }

    pub fn unbound(&self, id: ExprId, name: Name, scopes: &Scopes, scope: Option<BinderId>) -> Diagnostic {
        let text = &self.tree.names[name];
        let span = self.tree.span(id);
        let error = Diagnostic::error(span, format!("T-Var: `{text}` is not bound here"));
        let mut around =
            scopes.functions.values().filter(|it| self.tree.span(it.node).contains(span.start()));
        if let Some(own) = around.find_map(|it| it.name.filter(|&own| self.tree.name_of(own) == text)) {
            let hint = format!("a function that calls itself needs `let rec {text}`");
            return error
                .related(self.tree.binders[own].ident.span, "this is in scope only after `in`")
                .hint(hint);
        }
        if scopes.functions.values().any(|it| it.is_recursive && self.is_defined_after_and(it.node, text)) {
            return error.hint(format!(
                "`and` is only `&&`; for mutual recursion, define `{text}` inside the other function"
            ));
        }
        let in_scope = scopes.outward(scope).map(|binder| self.tree.name_of(binder));
        let words = ["true", "false", "isempty", "nothing", "raise", "match"];
        error
            .hint(format!("bind it first: `let {text} = … in …`"))
            .maybe_hint(did_you_mean(text, in_scope.chain(words)))
    }

    /// Whether `function` has `and name`, as OCaml's mutual recursion does.
    fn is_defined_after_and(&self, function: ExprId, name: &str) -> bool {
        let words: Vec<_> = self.source(self.tree.span(function)).split_whitespace().collect();
        let is_parameter = |word: &str| word.starts_with(|c: char| c.is_alphabetic() || c == '(');
        words.windows(3).any(|it| it[..2] == ["and", name] && is_parameter(it[2]) && it[2] != "then")
    }

    pub fn too_large(&self, id: ExprId) -> Diagnostic {
        Diagnostic::error(self.tree.span(id), "the types here are larger than the limit of 1,000,000 parts")
            .hint("a polymorphic type can double at each `let`; write a type for the first of them, or use `--no-types`")
    }

    pub fn mismatch(&self, types: &Types, demand: Demand, mismatch: Mismatch, found: TypeId) -> Diagnostic {
        let mut namer = Namer::new(types);
        let wanted_text = match mismatch {
            Mismatch::Types { wanted, clash: Clash::NotComparable { variable } }
                if types.table.root(wanted) == variable =>
            {
                "int or bool".to_owned()
            }
            Mismatch::Types { wanted, .. } => namer.brief(wanted),
            Mismatch::Form(TypeForm::Ref(())) => "a ref type".to_owned(),
            Mismatch::Form(TypeForm::List(())) => "a list".to_owned(),
            Mismatch::Form(TypeForm::Maybe(())) => "a maybe".to_owned(),
            Mismatch::Form(TypeForm::Pair(..)) => "a pair".to_owned(),
            Mismatch::Form(_) => "a function".to_owned(),
        };
        let rule = typing_rule(&self.tree[demand.rule]);
        let message = format!(
            "{rule}: expected {wanted_text} for {}, but found {}",
            self.what(demand),
            namer.brief(found)
        );
        let mut error = Diagnostic::error(self.tree.span(demand.part), message);
        if let Some((span, note)) = self.other_place(types, &mut namer, demand, &wanted_text) {
            error = point_out(error, span, note);
        }
        error = error.maybe_hint(self.hint(types, demand, mismatch, found));
        let table = &types.table;
        let mut decided_at = |error, part| {
            point_out(error, table.origin(part), format!("{} comes from here", namer.brief(part)))
        };
        match mismatch {
            Mismatch::Form(_) => decided_at(error, found),
            Mismatch::Types { clash: Clash::Differ { wanted, found }, .. } => {
                let error = decided_at(error, wanted);
                decided_at(error, found)
            }
            Mismatch::Types { clash: Clash::NotComparable { variable }, .. } => {
                point_out(error, table.origin(variable), "this compares two ints or two bools".to_owned())
            }
            Mismatch::Types { clash: Clash::Infinite { variable, within }, .. } => {
                let [variable, within] = [variable, within].map(|it| namer.brief(it));
                error.hint(format!("{variable} would have to be {within}, and no type is a part of itself"))
            }
        }
    }

    fn what(&self, demand: Demand) -> String {
        let what = match (demand.need, &self.tree[demand.rule]) {
            (Need::Operand, Expr::Binary(operator, ..)) => {
                return format!("an operand of `{}`", operator.symbol());
            }
            (Need::Operand, Expr::Prefix(prefix, _)) => return format!("the operand of `{}`", prefix.word()),
            (Need::Declared(name), _) => return format!("`{}`", self.tree.name_of(name)),
            (Need::Argument(function), _) if let Some(name) = self.callee(function) => {
                return format!("the argument of {name}");
            }
            (Need::Operand, _) => "the operand",
            (Need::Printed, _) => "what is printed",
            (Need::Condition, _) => "the condition",
            (Need::BeforeSemicolon, _) => "what comes before `;`",
            (Need::Body, _) => "the body",
            (Need::FirstBound, _) => "the first bound",
            (Need::LastBound, _) => "the last bound",
            (Need::Target, _) => "the left of `:=`",
            (Need::ForCell(_), _) => "the value for this cell",
            (Need::Else(_), _) => "the `else` branch",
            (Need::Arm(_), _) => "the second arm",
            (Need::Handler(_), _) => "what comes after `with`",
            (Need::Element(_), _) => "this element",
            (Need::Tail(_), _) => "the right of `::`",
            (Need::Function(_), _) => "what is applied",
            (Need::Argument(_), _) => "the argument",
            (Need::Subject(_), _) => "what is matched",
            (Need::Result, _) => "the function's result",
        };
        what.to_owned()
    }

    /// The name that an application begins with.
    fn callee(&self, mut id: ExprId) -> Option<String> {
        while let Expr::App(function, _) = self.tree[id] {
            id = function;
        }
        if let Expr::Var(ident) = self.tree[id] { Some(quoted(&self.tree.names[ident.name])) } else { None }
    }

    /// What makes the demand.
    fn other_place(
        &self,
        types: &Types,
        namer: &mut Namer,
        demand: Demand,
        wanted: &str,
    ) -> Option<(Span, String)> {
        let mut typed = |other: ExprId, what: &str| {
            Some((self.tree.span(other), format!("{what} {}", namer.brief(*types.of_term.get(other)?))))
        };
        match (demand.need, &self.tree[demand.rule]) {
            (Need::Else(then), _) => typed(then, "the `then` branch is"),
            (Need::Arm(first), _) => typed(first, "the first arm is"),
            (Need::Handler(body), _) => typed(body, "what is tried is"),
            (Need::Element(first) | Need::Tail(first), _) => typed(first, "the first element is"),
            (Need::ForCell(target), _) => typed(target, "this is"),
            (Need::Argument(function), _) => typed(function, "this is"),
            (Need::Function(argument), _) => {
                Some((self.tree.span(argument), "it is applied to this".to_owned()))
            }
            (Need::Subject(name), _) => {
                Some((self.tree.binders[name].ident.span, format!("this pattern is for {wanted}")))
            }
            (Need::Declared(name), _) => {
                let declared = self.tree.binders[name].declared?;
                Some((self.tree.types[declared].span, format!("it is declared as {wanted}")))
            }
            (Need::Result, &Expr::Fn(_, result, _)) => {
                Some((self.tree.types[result?].span, format!("the result is declared as {wanted}")))
            }
            (_, &Expr::Binary(Operator::Comparison(it), left, right))
                if it.is_equality() && demand.part == right =>
            {
                typed(left, "the left one is")
            }
            (_, Expr::Binary(Operator::Comparison(it), ..)) if it.is_equality() => None,
            _ => Some((self.keyword(demand.rule), format!("this needs {wanted}"))),
        }
    }

    fn hint(&self, types: &Types, demand: Demand, mismatch: Mismatch, found: TypeId) -> Option<&'static str> {
        let found = types.form(found)?;
        let wanted = match mismatch {
            Mismatch::Types { clash: Clash::NotComparable { .. }, .. } => {
                return match found {
                    TypeForm::Ref(_) => Some("read the cell with `!`"),
                    TypeForm::List(_) => Some("test a list with `isempty` or `match`"),
                    _ => None,
                };
            }
            Mismatch::Types { wanted, .. } => types.form(wanted)?,
            Mismatch::Form(form) => return self.hint_for_form(types, demand, form, found),
        };
        let holds = |outer: TypeId, inner| types.form(outer).is_some_and(|it| it.is_like::<TypeId>(inner));
        let is_subtraction =
            matches!(self.tree[demand.rule], Expr::Binary(Operator::Arithmetic(Arithmetic::Subtract), ..));
        let is_equality =
            matches!(self.tree[demand.part], Expr::Binary(Operator::Comparison(Comparison::Equal), ..));
        Some(match (wanted, found) {
            (_, TypeForm::Ref(held)) if holds(held, wanted) => "read the cell with `!`",
            (TypeForm::Ref(held), _) if holds(held, found) => "put the value in a cell with `new`",
            (_, TypeForm::Maybe(held)) if holds(held, wanted) => {
                "take the value out of the maybe with `match`"
            }
            (TypeForm::Maybe(held), _) if holds(held, found) => "make it a maybe with `just`",
            (TypeForm::List(_), _) if matches!(demand.need, Need::Tail(_)) => {
                "`::` puts one element in front of a list"
            }
            (TypeForm::Function(..), _) => return None,
            (_, TypeForm::Function(..)) if is_subtraction => {
                "a negative argument needs parentheses: `f (-1)`"
            }
            (_, TypeForm::Function(..)) => "is an argument missing, or the parentheses around a call?",
            (_, TypeForm::Pair(..)) if matches!(demand.need, Need::Argument(_)) => {
                "arguments go one after another, as in `f a b`; `(a, b)` is one pair"
            }
            (TypeForm::Unit, _) if self.is_in_square_brackets(demand) => {
                "the elements of a list are separated by `,`"
            }
            (TypeForm::Unit, _) if is_equality => "assignment is written `:=`",
            _ => return None,
        })
    }

    /// Whether it is about a sequence that ends a list, as in OCaml's `[1; 2]`.
    fn is_in_square_brackets(&self, demand: Demand) -> bool {
        let after = self.text.get(self.tree.span(demand.rule).end()..).unwrap_or_default();
        matches!(demand.need, Need::BeforeSemicolon) && after.trim_start().starts_with(']')
    }

    fn hint_for_form(
        &self,
        types: &Types,
        demand: Demand,
        wanted: TypeForm<()>,
        found: TypeForm<TypeId>,
    ) -> Option<&'static str> {
        let holds_it =
            matches!(found, TypeForm::Ref(held) if types.form(held).is_some_and(|it| it.is_like(wanted)));
        Some(match self.tree[demand.rule] {
            _ if holds_it => "read the cell with `!`",
            Expr::Prefix(Prefix::Deref, _) if found == TypeForm::Bool => {
                "`!` reads a cell; negation is `not`"
            }
            Expr::Prefix(Prefix::Deref, _) if matches!(found, TypeForm::Function(..)) => {
                "`!` takes only the next word; write `!(f x)`"
            }
            Expr::Prefix(Prefix::Deref, _) => "it is a value already, so leave out the `!`",
            Expr::Assign(..) => "only a cell changes: `let x : ref int = new 0 in …`",
            Expr::App(function, argument) => {
                let gap = Span::new(self.tree.span(function).end(), self.tree.span(argument).start());
                match self.tree[function] {
                    _ if self.source(gap).contains('\n') => "put `;` between two expressions",
                    Expr::App(..) => "is this one argument too many?",
                    _ => "two expressions side by side are a call; is an operator or a `;` missing?",
                }
            }
            _ => return None,
        })
    }
}

/// Adds a note, unless there is no such place in the source or it is marked already.
fn point_out(error: Diagnostic, span: Span, note: String) -> Diagnostic {
    let overlaps = |other: Span| span.start() < other.end() && other.start() < span.end();
    if span.is_empty() || overlaps(error.span) || error.related.iter().any(|it| overlaps(it.span)) {
        return error;
    }
    error.related(span, note)
}
