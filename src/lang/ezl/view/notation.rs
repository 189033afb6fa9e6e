//! Values as text: arrays and structs with their parts, strings, and pointers by what they point at.

use std::cell::Cell;

use super::View;
use super::spots::Spot;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::Source;
use crate::lang::ezl::check::types::Type;
use crate::lang::ezl::syntax::{Scalar, Value, literal};
use crate::machine::{Room, Styled, Tone};

/// Of a larger array or a longer string, the rest is `…`.
const MOST_SHOWN: usize = 1000;
const DEEPEST_SHOWN: usize = 32;

pub fn unset() -> Styled {
    Styled::new(Tone::Comment, "?")
}

/// `x = 1`, but `p → x`.
pub fn entry(name: Styled, room: Room, value: impl FnOnce(Room) -> Styled) -> Styled {
    let used = name.width() + " = ".len();
    let value =
        value(if let Room::Line(width) = room { Room::Line(width.saturating_sub(used)) } else { room });
    let mut text = name;
    text.plain(if value.text().starts_with('→') { " " } else { " = " }).append(&value);
    text
}

impl View<'_> {
    pub(super) fn show(self, value: Value, of: Option<&Type>) -> Styled {
        if value.of != Scalar::Pointer || value == Value::NULL {
            return Styled::new(Tone::Literal, value);
        }
        let address = Address(value.bits);
        let pointee = of.and_then(Type::pointee);
        let Some(object) = self.state.memory().slot_of(address) else {
            return Styled::new(Tone::Wrong, value);
        };
        let source = self.program.code.source(object.source);
        let Some(trail) = self.trail_to(address, pointee) else {
            return match source {
                Source::Block(_) => Styled::new(Tone::Wrong, "→ a freed block"),
                _ => {
                    Styled::new(Tone::Wrong, format_args!("→ {}, which has ended", self.object_name(object)))
                }
            };
        };
        let beyond = address.offset() - trail.spot.address.offset();
        let is_inside = (0..object.size.into()).contains(&address.offset());
        let element = trail.spot.of.element().map(|it| self.size(it) as i64);
        match (source, element) {
            (Source::Text(_), _) if is_inside && let Some(text) = self.string(address, u64::MAX) => {
                Styled::new(Tone::Location, format_args!("→ {text}"))
            }
            _ if beyond == 0 => Styled::new(Tone::Location, format_args!("→ {}", trail.name)),
            (_, Some(size @ 1..)) if beyond % size == 0 => {
                Styled::new(Tone::Wrong, format_args!("→ {}[{}], outside", trail.name, beyond / size))
            }
            _ => {
                let tone = if is_inside { Tone::Location } else { Tone::Wrong };
                Styled::new(tone, format_args!("→ {} {beyond:+} bytes", trail.name))
            }
        }
    }

    /// In its quotes, if it ends within `room` bytes, or is too long to tell.
    fn string(self, address: Address, room: u64) -> Option<String> {
        let bytes = self.state.memory().text(address, room.min(MOST_SHOWN as u64)).ok()?;
        let more = if bytes.len() == MOST_SHOWN { "…" } else { "" };
        ((bytes.len() as u64) < room).then(|| format!("\"{}\"{more}", literal::escaped(&bytes)))
    }

    pub(super) fn show_spot(self, spot: &Spot, room: Room) -> Styled {
        self.show_within(spot, room, 0, &Cell::new(MOST_SHOWN))
    }

    fn show_within(self, spot: &Spot, room: Room, depth: usize, left: &Cell<usize>) -> Styled {
        left.set(left.get().saturating_sub(1));
        let memory = self.state.memory();
        if let Some(scalar) = spot.of.scalar() {
            return memory
                .load(spot.address, scalar)
                .map_or_else(|_| unset(), |it| self.show(it, Some(&spot.of)));
        }
        let count = self.part_count(spot);
        if spot.of.element().is_some_and(|it| it.number() == Some(Scalar::Char))
            && let Some(text) = self.string(spot.address, count as u64)
        {
            return Styled::new(Tone::Literal, text);
        }
        let inner = match room {
            Room::Line(width) => Room::Line(width.saturating_sub("{, …}".chars().count())),
            _ => Room::Unlimited,
        };
        let mut is_cut = false;
        let parts = (0..count).map_while(|position| {
            if left.get() == 0 || depth == DEEPEST_SHOWN {
                return (!std::mem::replace(&mut is_cut, true)).then(|| Styled::new(Tone::Plain, "…"));
            }
            let (name, part) = self.part(spot, position)?;
            let value = |room| self.show_within(&part, room, depth + 1, left);
            let is_named = spot.of.record().is_some() && !name.is_empty();
            Some(if is_named { entry(Styled::new(Tone::Name, name), inner, value) } else { value(inner) })
        });
        Styled::list("{", parts, "}", room)
    }
}
