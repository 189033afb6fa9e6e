//! Gives the bytes of memory their types and their names.

use super::View;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::Source;
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::check::types::{Field, Form, Length, Type};
use crate::lang::ezl::run::{Object, Owner, Position};
use crate::lang::ezl::syntax::{Scalar, literal};
use crate::machine::{CellId, Part};

/// An object or a part of one. The lengths in its type are known.
#[derive(Clone)]
pub struct Spot {
    pub address: Address,
    pub of: Type,
}

/// A spot, and the way to it from its object.
pub struct Trail {
    pub spot: Spot,
    pub name: String,
    pub path: Vec<usize>,
}

/// Tells apart the parts of an object that have the same bytes.
fn shape_number(of: &Type) -> u32 {
    const AGGREGATES: u32 = Scalar::Pointer as u32 + 1;
    match (of.scalar(), of.record()) {
        (Some(scalar), _) => scalar as u32,
        (_, Some(id)) => AGGREGATES + 2 * id.into_raw().into_u32(),
        _ => AGGREGATES + 2 * of.depth as u32 + 1,
    }
}

impl View<'_> {
    pub(super) fn size(self, of: &Type) -> u64 {
        self.program.symbols.size_of(of).unwrap_or(0)
    }

    /// With the lengths that its arrays have in that call.
    pub(super) fn concrete(self, of: &Type, at: Position) -> Type {
        match &of.form {
            Form::Array(element, length) => {
                let length = match *length {
                    Length::Variable(it) => {
                        let length = self.state.value_of(&self.program.code, at, it.id());
                        Length::Fixed(length.map_or(0, |it| it.as_long().max(0) as u64))
                    }
                    known => known,
                };
                Type { alias: of.alias.clone(), ..self.concrete(element, at).array(length) }
            }
            Form::Pointer(pointee) if pointee.has_variable_size() => self.concrete(pointee, at).pointer(),
            _ => of.clone(),
        }
    }

    pub(super) fn type_of(self, variable: VariableId, at: Position) -> Type {
        self.concrete(&self.program.symbols.variables[variable].of, at)
    }

    /// What the panes call the object, live or not, in an address's slot.
    pub(super) fn object_name(self, object: &Object) -> String {
        let symbols = &self.program.symbols;
        match (self.program.code.source(object.source), object.serial.owner()) {
            (Source::Variable(variable), _) => symbols.variables[variable].label(),
            (Source::Function(function), _) => symbols.functions[function].name.clone(),
            (Source::Stream(stream), _) => stream.name().to_owned(),
            (Source::Text(text), _) => {
                let bytes = &symbols.texts[text].bytes;
                format!("\"{}\"", literal::escaped(&bytes[..bytes.len() - 1]))
            }
            (_, Owner::Slot { number, .. }) => format!("#{number}"),
            _ => String::new(),
        }
    }

    /// The live object that an address came from.
    pub(super) fn whole(self, address: Address) -> Option<Trail> {
        let object = self.state.memory().live(address)?;
        let size = u64::from(object.size);
        let bytes = |of: Scalar| Type::from(of).array(Length::Fixed(size));
        let of = match self.program.code.source(object.source) {
            Source::Variable(variable) => {
                let at =
                    self.state.variable_in(self.program, object.serial).map_or(self.here(), |(_, at)| at);
                self.type_of(variable, at)
            }
            Source::Block(call) => {
                let site = &self.program.symbols.calls[call];
                let is_text = site.builtin.signature().result.pointee().is_some_and(Type::is_character);
                match site.block_type.clone().map(|it| (self.size(&it), it)) {
                    Some((each, of))
                        if each == size || (each > 0 && each < size && self.is_flexible(&of)) =>
                    {
                        of
                    }
                    Some((each @ 1.., of)) => of.array(Length::Fixed(size / each)),
                    _ => bytes(if is_text { Scalar::Char } else { Scalar::UChar }),
                }
            }
            _ => bytes(Scalar::Char),
        };
        Some(Trail {
            spot: Spot { address: address.start(), of },
            name: self.object_name(object),
            path: Vec::new(),
        })
    }

    fn is_flexible(self, of: &Type) -> bool {
        let last = of.record().and_then(|id| self.program.symbols.records[id].fields.last());
        last.is_some_and(|field| matches!(field.of.form, Form::Array(_, Length::Unknown)))
    }

    pub(super) fn part_count(self, spot: &Spot) -> usize {
        match &spot.of.form {
            Form::Array(_, Length::Fixed(length)) => *length as usize,
            Form::Array(element, _) => {
                let size = self.state.memory().live(spot.address).map_or(0, |it| it.size);
                (u64::from(size).saturating_sub(spot.address.offset() as u64) / self.size(element).max(1))
                    as usize
            }
            Form::Record(id) => self.program.symbols.records[*id].fields.len(),
            _ => 0,
        }
    }

    /// An element or a field, with its name: `[2]` or `key`.
    pub(super) fn part(self, spot: &Spot, position: usize) -> Option<(String, Spot)> {
        let (name, offset, of) = match &spot.of.form {
            Form::Array(element, _) => {
                (format!("[{position}]"), position as u64 * self.size(element), Type::clone(element))
            }
            Form::Record(id) => {
                let field = self.program.symbols.records[*id].fields.get(position)?;
                (field.name.to_string(), field.offset, field.of.clone())
            }
            _ => return None,
        };
        Some((name, Spot { address: spot.address.plus(offset), of }))
    }

    /// From an address's object down toward it, as far as a spot there that `is_wanted`.
    pub(super) fn trail(self, address: Address, is_wanted: impl Fn(&Type) -> bool) -> Option<Trail> {
        let mut trail = self.whole(address)?;
        while !(trail.spot.address == address && is_wanted(&trail.spot.of)) {
            let Ok(offset) = u64::try_from(address.offset() - trail.spot.address.offset()) else { break };
            let position = match &trail.spot.of.form {
                Form::Array(element, _) => offset.checked_div(self.size(element)).map(|it| it as usize),
                Form::Record(id) => {
                    let fields = &self.program.symbols.records[*id].fields;
                    let holds = |it: &Field| {
                        offset >= it.offset
                            && self
                                .program
                                .symbols
                                .size_of(&it.of)
                                .is_none_or(|size| offset < it.offset + size)
                    };
                    let exact = fields.iter().position(|it| it.offset == offset && is_wanted(&it.of));
                    exact.or_else(|| fields.iter().position(holds))
                }
                _ => None,
            };
            let Some(position) = position.filter(|&it| it < self.part_count(&trail.spot)) else { break };
            let (name, spot) = self.part(&trail.spot, position)?;
            if trail.spot.of.record().is_some() && !name.is_empty() {
                trail.name.push('.');
            }
            trail.name += &name;
            trail.path.push(position);
            trail.spot = spot;
        }
        Some(trail)
    }

    /// What a pointer points at. With no type to go by, it is the largest thing that starts there.
    pub(super) fn trail_to(self, address: Address, pointee: Option<&Type>) -> Option<Trail> {
        self.trail(address, |of| {
            pointee.is_none_or(|it| it.is_void() || it.signature().is_some() || it.matches(of))
        })
    }

    pub(super) fn cell_at(self, spot: &Spot) -> Option<CellId> {
        let object = self.state.memory().live(spot.address)?;
        let size = self.size(&spot.of);
        self.state.memory().check(spot.address, size, false).ok()?;
        let whole = self.whole(spot.address)?.spot;
        if whole.address == spot.address && shape_number(&whole.of) == shape_number(&spot.of) {
            return Some(object.serial.cell());
        }
        let part = Part::new(&[spot.address.offset() as u32, size as u32, shape_number(&spot.of)])?;
        Some(CellId { serial: object.serial.0, part })
    }

    /// The part of the object at `start` that a cell is.
    pub(super) fn trail_of(self, start: Address, cell: CellId) -> Option<Trail> {
        let &[offset, _, shape] = cell.part.numbers() else { return self.whole(start) };
        self.trail(start.plus(offset.into()), |of| shape_number(of) == shape)
    }
}
