//! Variables as a tree, and what a name in the source means.

use super::View;
use super::listing::role_name;
use super::notation::unset;
use super::spots::Spot;
use crate::lang::common::tokenize;
use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::Source;
use crate::lang::ezl::check::scopes::{Symbol, VariableId};
use crate::lang::ezl::check::types::{Form, Type};
use crate::lang::ezl::run::{Owner, Position, Serial};
use crate::lang::ezl::syntax::{Kind, Scalar, Value};
use crate::machine::{CellId, Definition, FrameLevel, Item, Parts, Pointee, Shape};

impl<'a> View<'a> {
    pub fn variables(self, FrameLevel(level): FrameLevel) -> Vec<Item<'a>> {
        let at = self.state.position(level);
        match level.cmp(&self.state.frames.len()) {
            std::cmp::Ordering::Less => self.locals(at).map(|id| self.variable_item(id, at)).collect(),
            std::cmp::Ordering::Equal => self.globals().map(|id| self.variable_item(id, at)).collect(),
            std::cmp::Ordering::Greater => Vec::new(),
        }
    }

    pub(super) fn variable_item(self, id: VariableId, at: Position) -> Item<'a> {
        let code = &self.program.code;
        let of = self.type_of(id, at);
        let item = match self.state.address_of(code, at, id) {
            Some(address) => self.spot_item(Spot { address, of }),
            None => self.value_item(self.state.value_of(code, at, id), of),
        };
        item.named(self.program.symbols.variables[id].label())
            .in_cell(Some(self.state.serial_of(code, at, id).cell()))
    }

    pub(super) fn value_item(self, value: Option<Value>, of: Type) -> Item<'a> {
        let shape = match value {
            None => Shape::Unset,
            Some(value) if value.of == Scalar::Pointer => self.pointer_shape(Address(value.bits), &of),
            Some(_) => Shape::Plain,
        };
        Item::new(self.program.symbols.type_name(&of), shape, move |_| {
            value.map_or_else(unset, |it| self.show(it, Some(&of)))
        })
    }

    fn pointer_shape(self, address: Address, of: &Type) -> Shape<'a> {
        let live = self.state.memory().live(address).zip(self.trail_to(address, of.pointee()));
        Shape::Pointer(match live {
            _ if address == Address::NULL => Pointee::Null,
            Some((object, _))
                if matches!(
                    self.program.code.source(object.source),
                    Source::Function(_) | Source::Stream(_)
                ) =>
            {
                return Shape::Plain;
            }
            Some((object, trail)) => Pointee::Live { allocation: object.serial.cell(), path: trail.path },
            None => Pointee::Dangling,
        })
    }

    pub(super) fn spot_item(self, spot: Spot) -> Item<'a> {
        let cell = self.cell_at(&spot);
        if let Some(scalar) = spot.of.scalar() {
            return self
                .value_item(self.state.memory().load(spot.address, scalar).ok(), spot.of)
                .in_cell(cell);
        }
        let whole = spot.clone();
        let parts = Parts::new(self.part_count(&spot), move |range| {
            range
                .filter_map(|position| self.part(&whole, position))
                .map(|(name, part)| self.spot_item(part).named(name))
                .collect()
        });
        let shape = if spot.of.record().is_some() { Shape::Fields(parts) } else { Shape::Elements(parts) };
        Item::new(self.program.symbols.type_name(&spot.of), shape, move |room| self.show_spot(&spot, room))
            .in_cell(cell)
    }

    /// Where the object that a cell is part of starts, if it is a live object.
    pub(super) fn object_of(self, cell: CellId) -> Option<Address> {
        let serial = Serial(cell.serial);
        let address = match serial.owner() {
            Owner::Slot { slot, .. } => self.state.memory().address_in(slot)?,
            Owner::Variable { .. } => {
                let (variable, at) = self.state.variable_in(self.program, serial)?;
                self.state.address_of(&self.program.code, at, variable)?
            }
        };
        self.state.memory().live(address).filter(|it| it.serial == serial).map(|_| address)
    }

    pub fn item(self, cell: CellId) -> Option<Item<'a>> {
        if let Some(start) = self.object_of(cell) {
            let trail = self.trail_of(start, cell)?;
            return Some(self.spot_item(trail.spot).named(trail.name));
        }
        let (variable, at) = self.state.variable_in(self.program, Serial(cell.serial))?;
        let layout = &self.program.code.layouts[variable];
        // The last step of a block may be the one that writes it.
        let is_live = layout.object.is_none() && (layout.declared_from..=layout.scope.end).contains(&at.pc);
        (is_live || self.program.symbols.variables[variable].is_static)
            .then(|| self.variable_item(variable, at))
    }
}

pub fn definition(program: &EzlProgram, offset: usize) -> Option<Definition> {
    let symbols = &program.symbols;
    let token = tokenize::<Kind>(&program.text).into_iter().find(|it| it.span.contains(offset))?;
    let name = program.written(token.span);
    if let Some((declared_at, body)) = program.macros.definition(name) {
        return Some(Definition {
            used_at: token.span,
            declared_at: Some(declared_at),
            description: format!("macro {name} = {body}"),
        });
    }
    // A name in a macro's argument has the span of the whole use.
    let is_called = |symbol: &Symbol| match *symbol {
        Symbol::Variable(id) => symbols.variables[id].name == name,
        Symbol::Function(id) => symbols.functions[id].name == name,
        _ => false,
    };
    let mention = symbols
        .mentions
        .iter()
        .rfind(|it| it.at == token.span || (it.at.contains(offset) && is_called(&it.symbol)))?;
    let mut declared_at = mention.declared_at.filter(|span| !span.is_empty());
    let (kind, of) = match &mention.symbol {
        &Symbol::Variable(id) => (role_name(&symbols.variables[id]), symbols.variables[id].of.clone()),
        &Symbol::Function(id) => {
            let function = &symbols.functions[id];
            let is_written = function.is_defined && !function.is_hidden;
            declared_at = Some(function.span).filter(|_| is_written).or(declared_at);
            (
                if is_written { "function" } else { "built-in function" },
                Form::Function(function.signature.clone()).into(),
            )
        }
        Symbol::Constant(value) => ("constant", value.of.into()),
        Symbol::Type(of) | Symbol::Tag(_, of) => ("type", of.clone()),
        Symbol::Field(of) => ("field", of.clone()),
    };
    Some(Definition {
        used_at: token.span,
        declared_at,
        description: format!("{kind} {name} : {}", symbols.type_name(&of)),
    })
}
