//! The table of objects.
//!
//! A slot is used again only by the source that first had it, and with the next generation. So an
//! address is never used twice, the table stays small, and even a long-dead object can be named.

use std::rc::Rc;

use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Pc, SourceId};
use crate::lang::ezl::run::cells::Serial;
use crate::machine::{Footprint, Stack, Weigh};

const CHUNK: usize = 64;
/// This many freed blocks of each source keep their slots, and so where they were freed.
const QUARANTINE: u32 = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Dead,
    Variable,
    Block,
    /// A string literal, a function or a stream.
    ReadOnly,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Object {
    /// Where its bytes are. Once it is dead, the next slot of its source's queue.
    pub(super) start: u32,
    /// 0 once it is dead.
    pub size: u32,
    pub generation: u16,
    pub(super) kind: Kind,
    /// The generations of this slot have not all ended at one place.
    pub(super) has_other_ends: bool,
    pub source: SourceId,
    /// Where the last of them ended.
    ended_at: Pc,
    pub serial: Serial,
}

impl Object {
    pub fn is_block(&self) -> bool {
        self.kind == Kind::Block
    }

    /// Where the dead object at `address` ended, if that is still known.
    pub fn end_of(&self, address: Address) -> Option<Pc> {
        let is_the_last = address.generation() + u16::from(self.kind != Kind::Dead) == self.generation;
        (is_the_last || !self.has_other_ends).then_some(self.ended_at)
    }
}

#[derive(Clone, Debug)]
struct Chunk {
    objects: [Object; CHUNK],
    /// How many of them are live blocks.
    blocks: usize,
}

/// The dead slots of one source, oldest first.
#[derive(Clone, Copy, Debug, Default)]
struct Queue {
    first: u32,
    last: u32,
    len: u32,
}

impl Weigh for Queue {}

#[derive(Clone, Debug, Default)]
pub struct Objects {
    chunks: Vec<Rc<Chunk>>,
    len: u32,
    /// By source.
    queues: Stack<Queue>,
}

impl Objects {
    #[inline(always)]
    pub fn get(&self, slot: u32) -> Option<&Object> {
        Some(&self.chunks.get(slot as usize / CHUNK)?.objects[slot as usize % CHUNK])
    }

    #[inline]
    fn chunk_mut(&mut self, slot: u32) -> &mut Chunk {
        Rc::make_mut(&mut self.chunks[slot as usize / CHUNK])
    }

    #[inline]
    pub fn get_mut(&mut self, slot: u32) -> &mut Object {
        &mut self.chunk_mut(slot).objects[slot as usize % CHUNK]
    }

    /// Gives each source the slot of its own number, which stays empty unless its object is static.
    pub fn for_sources(count: usize) -> Self {
        let mut objects = Self::default();
        for _ in 0..count {
            objects.new_slot();
            objects.queues.push(Queue::default());
        }
        objects
    }

    fn new_slot(&mut self) -> u32 {
        if (self.len as usize).is_multiple_of(CHUNK) {
            self.chunks.push(Rc::new(Chunk { objects: [Object::default(); CHUNK], blocks: 0 }));
        }
        self.len += 1;
        self.len - 1
    }

    pub fn is_full(&self) -> bool {
        self.len == Address::SLOTS
    }

    /// The table must not be full.
    #[inline]
    pub fn insert(&mut self, source: SourceId, kind: Kind) -> Address {
        let queue = self.queues.get(source.0 as usize).copied().unwrap_or_default();
        let is_reused = queue.len > if kind == Kind::Block { QUARANTINE } else { 0 };
        let slot = if is_reused { queue.first } else { self.new_slot() };
        let chunk = self.chunk_mut(slot);
        chunk.blocks += usize::from(kind == Kind::Block);
        let object = &mut chunk.objects[slot as usize % CHUNK];
        object.generation += u16::from(is_reused);
        object.kind = kind;
        object.source = source;
        let Object { start: next, generation, .. } = *object;
        if is_reused && let Some(queue) = self.queues.get_mut(source.0 as usize) {
            *queue = Queue { first: next, len: queue.len - 1, ..*queue };
        }
        Address::new(slot, generation)
    }

    #[inline]
    pub fn remove(&mut self, slot: u32, at: Pc) {
        let chunk = self.chunk_mut(slot);
        let object = &mut chunk.objects[slot as usize % CHUNK];
        chunk.blocks -= usize::from(object.is_block());
        object.has_other_ends |= object.generation > 0 && object.ended_at != at;
        object.ended_at = at;
        object.kind = Kind::Dead;
        object.size = 0;
        let Object { source, generation, .. } = *object;
        let Some(queue) =
            self.queues.get_mut(source.0 as usize).filter(|_| generation + 1 < Address::GENERATIONS)
        else {
            return;
        };
        let earlier = *queue;
        *queue = Queue {
            first: if earlier.len == 0 { slot } else { earlier.first },
            last: slot,
            len: earlier.len + 1,
        };
        if earlier.len > 0 {
            self.get_mut(earlier.last).start = slot;
        }
    }

    /// The live blocks, from the `skipped`th on. Whole chunks are passed over at once.
    pub fn blocks(&self, mut skipped: usize) -> impl Iterator<Item = Address> {
        let mut first = 0;
        while let Some(chunk) = self.chunks.get(first).filter(|chunk| chunk.blocks <= skipped) {
            skipped -= chunk.blocks;
            first += 1;
        }
        let chunks = self.chunks.iter().enumerate().skip(first).filter(|(_, chunk)| chunk.blocks > 0);
        let objects = chunks.flat_map(|(index, chunk)| ((index * CHUNK) as u32..).zip(&chunk.objects));
        objects
            .filter(|(_, it)| it.is_block())
            .skip(skipped)
            .map(|(slot, it)| Address::new(slot, it.generation))
    }

    pub fn freeze(&mut self) {
        self.queues.freeze();
    }

    pub fn footprint(&self) -> Footprint {
        let chunks =
            self.chunks.iter().map(|chunk| Footprint::shared(size_of::<Chunk>(), Rc::strong_count(chunk)));
        chunks.sum::<Footprint>() + super::table_footprint(&self.chunks) + self.queues.footprint()
    }
}
