//! Objects of bytes. Every access is checked for bounds, for life, and for having been written.

mod objects;
mod pages;
mod space;

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use self::objects::Objects;
pub use self::objects::{Kind, Object};
use self::pages::{PAGE, Pages};
use self::space::{Space, room_for};
use super::cells::Serial;
use super::fault::{Access, Fault, Violation};
use crate::lang::ezl::check::address::{Address, MAX_LIVE_BYTES};
use crate::lang::ezl::check::code::{Fill, Pc, SourceId};
use crate::lang::ezl::syntax::{Scalar, Value};
use crate::machine::{CellId, Footprint, MAX_LIVE_CELLS, Write, WriteKind};

/// About a millisecond's.
const MOST_WORK: u64 = 1 << 19;

#[derive(Clone, Debug, Default)]
pub struct Memory {
    objects: Objects,
    pages: Pages,
    space: Space,
    live_bytes: u64,
    pub live_objects: usize,
    pub live_blocks: usize,
    blocks_made: u64,
    /// The cells that a run is to pause for, and what the last step did to them.
    pub watched: Vec<CellId>,
    pub writes: Vec<Write>,
    /// How many bytes have been handled in bulk. One step can take long, so a run pauses by this too.
    work: Cell<u64>,
}

impl Memory {
    pub fn for_sources(count: usize) -> Self {
        Self { objects: Objects::for_sources(count), ..Self::default() }
    }

    #[inline]
    pub fn charge(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    #[inline]
    pub fn is_overworked(&self) -> bool {
        self.work.get() > MOST_WORK
    }

    pub fn rest(&self) {
        self.work.set(0);
    }

    /// The object in an address's slot, of whichever generation.
    #[inline]
    pub fn slot_of(&self, address: Address) -> Option<&Object> {
        let object = self.objects.get(address.slot())?;
        (object.source != SourceId::default() && object.generation >= address.generation()).then_some(object)
    }

    #[inline]
    pub fn live(&self, address: Address) -> Option<&Object> {
        self.slot_of(address).filter(|it| it.generation == address.generation() && it.kind != Kind::Dead)
    }

    pub fn address_in(&self, slot: u32) -> Option<Address> {
        Some(Address::new(slot, self.objects.get(slot)?.generation))
    }

    pub fn blocks(&self, skipped: usize) -> impl Iterator<Item = Address> {
        self.objects.blocks(skipped)
    }

    /// Makes an object that lasts for the whole run, in its source's own slot.
    pub fn make_static(&mut self, source: SourceId, serial: Serial, size: u32, text: Option<&[u8]>) {
        let Some(start) = self.reserve(size.into(), text.is_none()) else { return };
        let object = self.objects.get_mut(source.0);
        object.source = source;
        object.kind = if text.is_some() { Kind::ReadOnly } else { Kind::Variable };
        self.settle(source.address(), start, size, serial, Fill::Zeros);
        self.pages.write(start as usize, text.unwrap_or_default());
    }

    /// `None` if there is no room. A block has no serial of a variable's.
    pub fn make(
        &mut self,
        source: SourceId,
        serial: Option<Serial>,
        size: u64,
        fill: Fill,
    ) -> Option<Address> {
        let start = self.reserve(size, true)?;
        let address =
            self.objects.insert(source, if serial.is_some() { Kind::Variable } else { Kind::Block });
        if serial.is_none() {
            self.live_blocks += 1;
            self.blocks_made += 1;
        }
        let serial = serial.unwrap_or(Serial::of_slot(address.slot(), self.blocks_made));
        self.settle(address, start, size as u32, serial, fill);
        for &cell in self.watched.iter().filter(|cell| cell.serial == serial.0) {
            let kind = if fill == Fill::Zeros { WriteKind::Unchanged } else { WriteKind::Declared };
            self.writes.push(Write { cell, kind });
        }
        Some(address)
    }

    #[inline]
    fn reserve(&mut self, size: u64, is_counted: bool) -> Option<u32> {
        let fits = size <= MAX_LIVE_BYTES - self.live_bytes || !is_counted;
        if !fits || self.live_objects >= MAX_LIVE_CELLS || self.objects.is_full() {
            return None;
        }
        let room = room_for(size as u32);
        let start = self.space.take(room)?;
        self.pages.grow_to((start + room) as usize);
        self.live_bytes += if is_counted { size } else { 0 };
        self.live_objects += 1;
        Some(start)
    }

    #[inline]
    fn settle(&mut self, address: Address, start: u32, size: u32, serial: Serial, fill: Fill) {
        let object = self.objects.get_mut(address.slot());
        object.start = start;
        object.size = size;
        object.serial = serial;
        self.charge(u64::from(size) / 64);
        self.pages.fill(
            start as usize,
            size.next_multiple_of(8) as usize,
            (fill == Fill::Zeros).then_some(0),
        );
    }

    /// Ends the live object at `address`.
    pub fn end(&mut self, address: Address, at: Pc) {
        let Some(&object) = self.live(address) else { return };
        self.objects.remove(address.slot(), at);
        self.live_bytes -= u64::from(object.size);
        self.live_objects -= 1;
        self.live_blocks -= usize::from(object.is_block());
        self.space.give_back(object.start, room_for(object.size));
        if object.size as usize >= PAGE {
            self.pages.fill(object.start as usize, (object.size as usize).next_multiple_of(PAGE), None);
        }
    }

    /// Where `N` aligned bytes of a live object are, `distance` on from `base`.
    #[inline(always)]
    fn aligned<const N: usize>(&self, base: Address, distance: i64, is_write: bool) -> Option<usize> {
        let object = self.objects.get(base.slot())?;
        let offset = base.offset().wrapping_add(distance) as u64;
        let is_allowed = object.generation == base.generation()
            && offset < u64::from(object.size) / N as u64 * N as u64
            && offset.is_multiple_of(N as u64)
            && !(is_write && object.kind == Kind::ReadOnly);
        is_allowed.then(|| object.start as usize + offset as usize)
    }

    /// The usual case of [`Self::load`].
    #[inline(always)]
    pub fn try_load<const N: usize>(&self, base: Address, distance: i64) -> Option<u64> {
        self.pages.load::<N>(self.aligned::<N>(base, distance, false)?)
    }

    /// The usual case of [`Self::store`], for what is not watched.
    #[inline(always)]
    pub fn try_store<const N: usize>(&mut self, base: Address, distance: i64, bits: u64) -> Option<()> {
        self.pages.store::<N>(self.aligned::<N>(base, distance, true)?, bits);
        Some(())
    }

    /// Where the bytes are, if the access is allowed.
    #[inline]
    pub fn check(&self, address: Address, size: u64, is_write: bool) -> Result<usize, Fault> {
        let violation = match self.live(address) {
            None if address.slot() == 0 || address.slot() == Address::SLOTS - 1 => Violation::Null,
            None if self.slot_of(address).is_some() => Violation::Ended,
            None => Violation::Wild,
            Some(object) if is_write && object.kind == Kind::ReadOnly => Violation::ReadOnly,
            Some(object) => match u64::try_from(address.offset()) {
                Ok(offset) if offset.saturating_add(size) <= object.size.into() => {
                    return Ok(object.start as usize + offset as usize);
                }
                _ => Violation::Outside,
            },
        };
        Err(Fault::Memory(violation, Access { address, size, is_write }))
    }

    /// Each byte in turn, or why it cannot be used.
    fn bytes(&self, address: Address, size: u64) -> Result<impl Iterator<Item = Result<u8, Fault>>, Fault> {
        let start = self.check(address, size, false)?;
        let unwritten = move |offset| Access { address: address.plus(offset), size: 1, is_write: false };
        Ok((0..size).map(move |offset| {
            self.pages
                .byte(start + offset as usize)
                .ok_or_else(|| Fault::Memory(Violation::Unwritten, unwritten(offset)))
        }))
    }

    pub fn read(&self, address: Address, size: u64) -> Result<Vec<u8>, Fault> {
        self.charge(size.min(MAX_LIVE_BYTES));
        if size == 0 { Ok(Vec::new()) } else { self.bytes(address, size)?.collect() }
    }

    pub fn load(&self, address: Address, of: Scalar) -> Result<Value, Fault> {
        let mut bits = 0;
        for (index, byte) in self.bytes(address, of.size().into())?.enumerate() {
            bits |= u64::from(byte?) << (8 * index);
        }
        Ok(Value::new(of, bits))
    }

    pub fn byte(&self, address: Address) -> Result<u8, Fault> {
        self.charge(1);
        let quick = self.try_load::<1>(address, 0).map(Ok);
        quick.unwrap_or_else(|| self.load(address, Scalar::UChar).map(|it| it.bits)).map(|bits| bits as u8)
    }

    /// Of a string, up to its 0 or to `most` bytes if that comes first.
    pub fn length(&self, address: Address, most: u64) -> Result<u64, Fault> {
        Ok(self.locate_text(address, most)?.len() as u64)
    }

    pub fn text(&self, address: Address, most: u64) -> Result<Vec<u8>, Fault> {
        Ok(self.pages.read(self.locate_text(address, most)?))
    }

    fn locate_text(&self, address: Address, most: u64) -> Result<Range<usize>, Fault> {
        if most == 0 {
            return Ok(0..0);
        }
        let start = self.check(address, 1, false)?;
        let room = self.live(address).map_or(0, |object| u64::from(object.size) - address.offset() as u64);
        let end = self.pages.end_of_text(start..start + room.min(most) as usize);
        let length = (end - start) as u64;
        self.charge(length);
        let (violation, address, size) = match length {
            _ if length == most => return Ok(start..end),
            _ if length == room => (Violation::Unterminated, address, room),
            _ if self.pages.byte(end).is_none() => (Violation::Unwritten, address.plus(length), 1),
            _ => return Ok(start..end),
        };
        Err(Fault::Memory(violation, Access { address, size, is_write: false }))
    }

    pub fn store(&mut self, address: Address, value: Value) -> Result<(), Fault> {
        self.write(address, &value.bits.to_le_bytes()[..value.of.size() as usize])
    }

    pub fn write(&mut self, address: Address, bytes: &[u8]) -> Result<(), Fault> {
        self.change(address, bytes.len() as u64, |pages, start| pages.write(start, bytes))
    }

    pub fn fill(&mut self, address: Address, size: u64, byte: u8) -> Result<(), Fault> {
        self.change(address, size, |pages, start| pages.fill(start, size as usize, Some(byte)))
    }

    pub fn copy(&mut self, from: Address, to: Address, size: u64) -> Result<(), Fault> {
        if size == 0 {
            return Ok(());
        }
        let source = self.check(from, size, false)?;
        self.change(to, size, |pages, start| pages.copy(source, start, size as usize))
    }

    /// The watched cells that such a write would touch, each with the bytes that they share.
    pub fn watched_in(&self, address: Address, size: u64) -> impl Iterator<Item = (CellId, Range<usize>)> {
        let object = self.objects.get(address.slot());
        self.watched.iter().filter_map(move |&cell| {
            let object = object.filter(|it| it.serial.0 == cell.serial)?;
            let (first, end) = match *cell.part.numbers() {
                [offset, size, ..] => (offset.into(), i64::from(offset) + i64::from(size)),
                _ => (0, object.size.into()),
            };
            let shared = first.max(address.offset())..end.min(address.offset() + size as i64);
            let start = object.start as usize;
            (!shared.is_empty()).then(|| (cell, start + shared.start as usize..start + shared.end as usize))
        })
    }

    fn change(
        &mut self,
        address: Address,
        size: u64,
        edit: impl FnOnce(&mut Pages, usize),
    ) -> Result<(), Fault> {
        if size == 0 {
            return Ok(());
        }
        let start = self.check(address, size, true)?;
        self.charge(size);
        if self.watched.is_empty() {
            edit(&mut self.pages, start);
            return Ok(());
        }
        let contents =
            |pages: &Pages, range: Range<usize>| range.map(|at| pages.byte(at)).collect::<Vec<_>>();
        let touched = self
            .watched_in(address, size)
            .map(|(cell, range)| (cell, range.clone(), contents(&self.pages, range)));
        let touched: Vec<_> = touched.collect();
        edit(&mut self.pages, start);
        for (cell, range, before) in touched {
            let is_changed = before != contents(&self.pages, range);
            match self.writes.iter_mut().find(|write| write.cell == cell) {
                Some(earlier) => *earlier = Write::new(cell, is_changed || earlier.is_change()),
                None => self.writes.push(Write::new(cell, is_changed)),
            }
        }
        Ok(())
    }

    pub fn live_bytes(&self) -> u64 {
        self.live_bytes
    }

    pub fn freeze(&mut self) {
        self.objects.freeze();
        self.space.freeze();
    }

    pub fn footprint(&self) -> Footprint {
        self.objects.footprint() + self.pages.footprint() + self.space.footprint()
    }
}

/// A snapshot visits every entry's count, which takes about as long as copying a line of the cache.
fn table_footprint<T>(table: &[Rc<T>]) -> Footprint {
    Footprint { fresh: 64 * table.len(), ..Footprint::shared(size_of_val(table), 1) }
}
