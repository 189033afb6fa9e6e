//! Variables as a tree, and what the names in the source mean.
//!
//! A name that is bound to a location stands for that cell, as a variable does in other languages:
//! its item has what the cell holds. A location anywhere else is a pointer.

use std::borrow::Cow;
use std::rc::Rc;

use super::View;
use super::fields::Bound;
use crate::lang::l2::check::{L2Program, L2Query, Namer};
use crate::lang::l2::run::{Closure, Evaluated, Location, State, Value, Word};
use crate::lang::l2::syntax::{BinderId, Expr, Prefix, Role};
use crate::machine::{CellId, Definition, FrameLevel, Item, Parts, Pointee, Shape};
use crate::source::Span;

/// A state that items can keep, since a query's value may be in a copy of its own.
#[derive(Clone)]
struct Inspector<'a> {
    program: &'a L2Program,
    state: Rc<Cow<'a, State>>,
}

impl<'a> View<'a> {
    fn inspector(self) -> Inspector<'a> {
        Inspector { program: self.program, state: Rc::new(Cow::Borrowed(self.state)) }
    }

    pub fn variables(self, frame: FrameLevel) -> Vec<Item<'a>> {
        let inspector = self.inspector();
        self.own_variables(frame).into_iter().map(|bound| inspector.variable(bound)).collect()
    }

    fn own_variables(self, frame: FrameLevel) -> Vec<Bound> {
        if self.redex().is_none() && frame == FrameLevel::INNERMOST {
            return self.outermost();
        }
        let View { program, state } = self;
        let function = state.function_at(program, frame);
        let parameters = function.map(|it| program.scopes.parameters(it)).unwrap_or_default();
        let mut own = self.visible(frame);
        own.retain(|&Bound { binder, .. }| {
            let is_own = program.scopes.bindings[binder].function == function || parameters.contains(&binder);
            is_own && program.tree.binders[binder].role != Role::Function
        });
        own.reverse();
        own
    }

    pub fn item(self, cell: CellId) -> Option<Item<'a>> {
        let location = Some(Location::of_cell(cell)).filter(|it| it.cell() == cell)?;
        let value = self.state.held(location)?;
        Some(self.inspector().value(value).named(format!("ℓ{}", location.0)).in_cell(Some(cell)))
    }

    /// Refuses for `cell` a value of `source` that is of another kind than it holds, as types
    /// would where they are polymorphic or unchecked.
    pub fn check_replacement(self, cell: Location, source: View, value: Word) -> Result<(), String> {
        if source.state.store_len() > self.state.store_len()
            && !matches!(source.state.read(value), Value::Int(_) | Value::Bool(_))
        {
            return Err(
                "this value may hold a cell that its own evaluation made; `set` makes no cells".to_owned()
            );
        }
        let wanted = self.inspector().value(self.contents(cell.word())).kind;
        let found = source.inspector().value(value).kind;
        if found != wanted {
            return Err(format!("expected {wanted} for the value for this cell, but found {found}"));
        }
        Ok(())
    }

    pub fn evaluated(self, query: &L2Query, frame: FrameLevel, evaluated: Evaluated<'a>) -> Item<'a> {
        let Evaluated { state, value, cell } = evaluated;
        let inspector = Inspector { program: self.program, state: Rc::new(state) };
        let activation = self.state.activation(self.program, frame);
        match query.tree[query.root] {
            Expr::Var(ident)
                if let Some(binder) = activation.and_then(|it| {
                    self.state.binder_named(self.program, it, &query.tree.names[ident.name])
                }) =>
            {
                inspector.variable(Bound { binder, value })
            }
            Expr::Prefix(Prefix::Deref, _) => {
                inspector.value(value).named(query.text()).in_cell(cell.map(Location::cell))
            }
            _ => inspector
                .value(inspector.view().contents(value))
                .named(query.text())
                .in_cell(cell.map(Location::cell)),
        }
    }
}

impl<'a> Inspector<'a> {
    fn view(&self) -> View<'_> {
        View { program: self.program, state: &self.state }
    }

    fn variable(&self, Bound { binder, value }: Bound) -> Item<'a> {
        let mut item = self.value(self.view().contents(value));
        if let Some(kind) = self.program.type_of(binder) {
            item.kind = kind;
        }
        item.named(self.program.tree.name_of(binder)).in_cell(value.location().map(Location::cell))
    }

    fn value(&self, value: Word) -> Item<'a> {
        let (kind, shape) = match self.state.read(value) {
            Value::Int(_) => ("int", Shape::Plain),
            Value::Bool(_) => ("bool", Shape::Plain),
            Value::Unit => ("unit", Shape::Plain),
            Value::Location(location) => {
                ("ref", Shape::Pointer(Pointee::Live { allocation: location.cell(), path: Vec::new() }))
            }
            Value::Nil => ("list", Shape::Plain),
            Value::Cons(..) => ("list", Shape::Elements(self.elements(value))),
            Value::Nothing => ("maybe", Shape::Plain),
            Value::Just(element) => ("maybe", self.fields(vec![("just", element)])),
            Value::Pair(first, second) => ("pair", self.fields(vec![("fst", first), ("snd", second)])),
            Value::Closure(closure) => ("function", self.fields(self.captured(closure))),
        };
        let inspector = self.clone();
        Item::new(kind, shape, move |room| inspector.view().show(value, room))
    }

    fn elements(&self, list: Word) -> Parts<'a> {
        let inspector = self.clone();
        Parts::new(self.state.elements(list).count(), move |range| {
            let elements = inspector.state.elements(list).enumerate().skip(range.start).take(range.len());
            elements.map(|(index, element)| inspector.value(element).named(format!("[{index}]"))).collect()
        })
    }

    fn fields(&self, fields: Vec<(&'a str, Word)>) -> Shape<'a> {
        if fields.is_empty() {
            return Shape::Plain;
        }
        let inspector = self.clone();
        Shape::Fields(Parts::new(fields.len(), move |range| {
            let fields = fields.get(range).unwrap_or_default();
            fields.iter().map(|&(name, value)| inspector.value(value).named(name)).collect()
        }))
    }

    /// The functions that it calls by their own names are left out.
    fn captured(&self, closure: Closure) -> Vec<(&'a str, Word)> {
        let tree = &self.program.tree;
        let free = self.program.scopes.functions[closure.function].free.iter().copied();
        let variables =
            free.filter(|&binder| !matches!(tree.binders[binder].role, Role::Function | Role::UnitParameter));
        variables
            .filter_map(|binder| {
                Some((tree.name_of(binder), self.state.captured(self.program, closure, binder)?))
            })
            .collect()
    }
}

pub fn definition(program: &L2Program, offset: usize) -> Option<Definition> {
    let (used_at, binder) = name_at(program, offset)?;
    let tree = &program.tree;
    let role = tree.binders[binder].role;
    let kind = match role {
        Role::Let | Role::Preset => "let",
        Role::Function => "function",
        Role::Parameter | Role::UnitParameter => "parameter",
        Role::Pattern => "pattern",
        Role::Counter => "counter",
    };
    let given = match &program.types {
        Some(types) if types.of_binder.contains_idx(binder) => Some(Namer::new(types).scheme(binder)),
        _ => program.type_of(binder),
    };
    let given = given.map(|text| format!(" : {text}")).unwrap_or_default();
    Some(Definition {
        used_at,
        declared_at: (role != Role::Preset).then_some(tree.binders[binder].ident.span),
        description: format!("{kind} {}{given}", tree.name_of(binder)),
    })
}

/// The names that a `for` unfolds to have its counter's span, but come after it in the tree.
fn name_at(program: &L2Program, offset: usize) -> Option<(Span, BinderId)> {
    let tree = &program.tree;
    let bindings = program.binders().map(|binder| (tree.binders[binder].ident.span, binder));
    let uses = program.scopes.uses.iter().filter_map(|(id, &binder)| match tree[id] {
        Expr::Var(ident) => Some((ident.span, binder)),
        _ => None,
    });
    bindings.chain(uses).find(|(span, _)| span.contains(offset))
}
