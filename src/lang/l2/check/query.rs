//! Expressions typed at the debugger's prompt.

use la_arena::ArenaMap;

use super::code::Place;
use super::types::{self, Namer, Types};
use super::{L2Program, names};
use crate::lang::common::{Ident, Name, faults};
use crate::lang::l2::syntax::{
    Binder, BinderId, Expr, ExprId, Operator, Parsed, Prefix, Role, Tree, TypeForm, parse,
};
use crate::source::Diagnostic;

const IMPURE: &str =
    "only operators, `!`, `if`, lists, pairs and calls can be evaluated here, since nothing may change";

pub struct L2Query {
    pub tree: Tree,
    pub root: ExprId,
    /// False if it could never be true or false.
    pub is_condition: bool,
    text: String,
}

/// What a name in a query stands for.
pub enum Meaning<'a> {
    Variable(&'a str),
    /// Such as `ℓ0`, unless the program binds that name.
    Location(usize),
}

impl L2Query {
    pub fn new(program: &L2Program, text: &str) -> Result<Self, Diagnostic> {
        let declared = program.variable_names();
        let Parsed { tree, root, errors } = parse(text, &declared);
        if let Some(error) = errors.into_iter().next() {
            return Err(error);
        }
        if let Some(impure) = tree.nodes.values().find(|node| !is_pure(&node.expr)) {
            return Err(Diagnostic::error(impure.span, IMPURE));
        }
        let is_arithmetic = matches!(tree[root], Expr::Binary(Operator::Arithmetic(_), ..));
        let mut query = Self { tree, root, is_condition: !is_arithmetic, text: text.to_owned() };
        for name in query.tree.names.all() {
            if let Meaning::Variable(name) = query.meaning(program, name)
                && !declared.contains(&name)
            {
                return Err(faults::unknown_name(query.tree.span(root), name, &declared));
            }
        }
        if let Some(types) = query.infer(program, |name| binder_of_one_type(program, name))? {
            let result = types.form(types.of_term[root]);
            query.is_condition = result.is_none_or(|form| form == TypeForm::Bool);
        }
        Ok(query)
    }

    pub fn text(&self) -> &str {
        self.text.trim()
    }

    /// Whether it is about a cell that the function running at `place` has yet to bind to its name.
    pub fn awaits_binding(&self, program: &L2Program, place: &Place) -> bool {
        // Without calls, the next cell that a name stands for is the right one.
        if program.scopes.functions.is_empty() {
            return false;
        }
        let is_own = |binder: BinderId| program.scopes.bindings[binder].function == place.function;
        let may_be_cell = |binder| program.types.as_ref().is_none_or(|types| types.may_be_reference(binder));
        self.tree.names.all().map(|name| &self.tree.names[name]).any(|name| {
            let is_bound = program.binder_named(name, place).is_some_and(is_own);
            !is_bound
                && program
                    .binders()
                    .any(|it| is_own(it) && program.tree.name_of(it) == name && may_be_cell(it))
        })
    }

    pub fn meaning(&self, program: &L2Program, name: Name) -> Meaning<'_> {
        let text = &self.tree.names[name];
        match text.strip_prefix('ℓ').and_then(|digits| digits.parse().ok()) {
            Some(number) if program.tree.names.find(text).is_none() => Meaning::Location(number),
            _ => Meaning::Variable(text),
        }
    }

    /// Checks that the cell that this query names can hold the value of `value`.
    pub fn check_assignment(
        &self,
        program: &L2Program,
        value: &L2Query,
        binder_named: impl Fn(&str) -> Option<BinderId>,
    ) -> Result<(), Diagnostic> {
        let mut target = Self::new(program, &self.text)?;
        let Some(types) = target.infer(program, &binder_named)? else { return Ok(()) };
        let is_read = matches!(self.tree[self.root], Expr::Prefix(Prefix::Deref, _));
        let is_cell = !is_read
            && types.form(types.of_term[target.root]).is_none_or(|it| matches!(it, TypeForm::Ref(_)));
        let [target, value] = [&self.text, &value.text];
        let text = if is_cell {
            format!("({target}\n) := ({value}\n)")
        } else {
            format!("new ({target}\n) := ({value}\n)")
        };
        let Parsed { tree, root, .. } = parse(&text, &program.variable_names());
        Self { tree, root, is_condition: false, text }.infer(program, binder_named)?;
        Ok(())
    }

    /// Gives each name the type of the program's binding of it, or any type if that is not known.
    /// `None` under `--no-types`.
    fn infer(
        &mut self,
        program: &L2Program,
        binder_named: impl Fn(&str) -> Option<BinderId>,
    ) -> Result<Option<Types>, Diagnostic> {
        let Some(known) = &program.types else { return Ok(None) };
        let mut given =
            Types { table: known.table.clone(), of_term: ArenaMap::new(), of_binder: ArenaMap::new() };
        let mut outer = Vec::new();
        for name in self.tree.names.all() {
            let ident = Ident { name, span: self.tree.span(self.root) };
            let binder = self.tree.binders.alloc(Binder { ident, declared: None, role: Role::Preset });
            if let Some(&found) = binder_named(&self.tree.names[name]).and_then(|it| known.of_binder.get(it))
            {
                given.of_binder.insert(binder, found);
            }
            outer.push(binder);
        }
        let scopes = names::resolve(&self.tree, self.root, &outer);
        match types::infer(&self.text, &self.tree, self.root, &scopes, given) {
            Ok(types) => Ok(Some(types)),
            Err(errors) => errors.into_iter().next().map_or(Ok(None), Err),
        }
    }
}

fn is_pure(expr: &Expr) -> bool {
    match expr {
        Expr::Prefix(prefix, _) => !matches!(prefix, Prefix::New | Prefix::Print),
        Expr::Literal(_)
        | Expr::Var(_)
        | Expr::Nil(_)
        | Expr::Nothing(_)
        | Expr::Binary(..)
        | Expr::If(..) => true,
        Expr::Pair(..) | Expr::Cons(..) | Expr::App(..) | Expr::Pipe(..) => true,
        _ => false,
    }
}

/// A binding of `name`, if all of them have the same type.
fn binder_of_one_type(program: &L2Program, name: &str) -> Option<BinderId> {
    let types = program.types.as_ref()?;
    let text = |binder| types.of_binder.get(binder).map(|&it| Namer::new(types).brief(it));
    let mut binders = program.binders().filter(|&binder| program.tree.name_of(binder) == name);
    let first = binders.next()?;
    let wanted = text(first);
    binders.all(|other| text(other) == wanted).then_some(first)
}
