//! Variables as a tree, and what a name in the source means.

use std::collections::HashSet;

use super::View;
use super::stuck::{kind_of, role_name};
use crate::lang::pi::check::{DeclarationId, PiProgram};
use crate::lang::pi::run::{Location, Place, Value};
use crate::lang::pi::syntax::Term;
use crate::machine::{CellId, Definition, FrameLevel, Item, Part, Parts, Pointee, Shape};
use crate::source::Span;

impl<'a> View<'a> {
    pub fn variables(self, level: FrameLevel) -> Vec<Item<'a>> {
        let scopes = &self.program.scopes;
        let env = &self.state.env;
        let Some(seen_from) = env.of_frame(level) else { return Vec::new() };
        if self.state.is_final() {
            let cells = self.state.store.outermost(scopes).into_iter();
            return cells.filter_map(|cell| self.cell_item(cell.location)).collect();
        }
        let own_level = scopes.scopes[seen_from.scope].level;
        let mut names = HashSet::new();
        let mut items = Vec::new();
        for id in scopes.enclosing(seen_from.scope) {
            let declaration = &scopes.declarations[id];
            if declaration.level != own_level || !names.insert(declaration.ident.name) {
                continue;
            }
            let item = match env.value(env.locate(scopes, seen_from.frame, id)) {
                Ok(Value::Procedure(..)) | Err(_) => continue,
                Ok(&Value::Loc(location)) if let Some(item) = self.cell_item(location) => item,
                Ok(value) => self.item(value.clone(), None),
            };
            items.push(item.named(self.program.name_of(id)));
        }
        items.reverse();
        items
    }

    pub fn item_in(self, cell: CellId) -> Option<Item<'a>> {
        let location = self.state.numbered(cell.serial)?;
        let path = cell.part.numbers();
        let mut name =
            self.variable_of(location).map_or_else(|| format!("Loc({})", location.number), str::to_owned);
        name.extend(path.iter().map(|index| format!("[{index}]")));
        let value = self.state.held(location).ok()?.at(path)?;
        Some(self.item(value.clone(), Some(Place { location, path: path.to_vec() })).named(name))
    }

    fn cell_item(self, location: Location) -> Option<Item<'a>> {
        self.item_in(location.cell_id())
    }

    pub fn item(self, value: Value, place: Option<Place>) -> Item<'a> {
        let cell = place
            .as_ref()
            .and_then(|it| Some(CellId { serial: it.location.number, part: Part::new(&it.path)? }));
        let shape = match value.clone() {
            Value::Loc(location) if self.state.held(location).is_ok() => {
                Shape::Pointer(Pointee::Live { allocation: location.cell_id(), path: Vec::new() })
            }
            Value::Loc(_) => Shape::Pointer(Pointee::Dangling),
            Value::List(list) => Shape::Elements(Parts::new(list.len(), move |range| {
                let element = |index: usize| {
                    let mut place = place.clone();
                    if let Some(place) = &mut place {
                        place.path.push(index as u32);
                    }
                    Some(self.item(list.get(index)?.clone(), place).named(format!("[{index}]")))
                };
                range.filter_map(element).collect()
            })),
            _ => Shape::Plain,
        };
        Item::new(kind_of(&value), shape, move |room| self.show(&value, room)).in_cell(cell)
    }
}

pub fn definition(program: &PiProgram, offset: usize) -> Option<Definition> {
    let scopes = &program.scopes;
    let is_here = |span: Span| span.contains(offset);
    let declared_here = || {
        let (id, declaration) = scopes.declarations.iter().find(|(_, it)| is_here(it.ident.span))?;
        Some((declaration.ident.span, id))
    };
    let used_here = program.terms.iter().find_map(|(id, term)| {
        let ident = term.used_name().filter(|it| is_here(it.span))?;
        // A name that is found through the callers most likely means the one declaration that it has.
        Some((ident.span, scopes.facts(id).declaration.or(scopes.first_declaration(ident.name))?))
    });
    let (used_at, id) = used_here.or_else(declared_here)?;
    let declared_at = Some(scopes.declarations[id].ident.span).filter(|span| !span.is_empty());
    Some(Definition { used_at, declared_at, description: description(program, id) })
}

/// Such as `variable z` or `function fib(n)`.
fn description(program: &PiProgram, id: DeclarationId) -> String {
    let declaration = &program.scopes.declarations[id];
    let name = program.name_of(id);
    let Some((abs, Term::Abs(formals, ..))) = declaration.abs.map(|abs| (abs, &program.terms[abs])) else {
        return format!("{} {name}", role_name(declaration.role));
    };
    let kind = if program.scopes.facts(abs).is_function { "function" } else { "procedure" };
    let formals: Vec<_> = formals.iter().map(|formal| &program.terms.names[formal.name]).collect();
    format!("{kind} {name}({})", formals.join(", "))
}
