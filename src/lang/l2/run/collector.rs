//! Frees what the term and the store no longer hold, by sliding the rest down.
//!
//! The order is kept, so the oldest part usually stays where it is, still shared with the snapshots.

use super::heap::{Heap, LEAST_ROOM, words_of};
use super::limits::MOST_LIVE_WORDS;
use super::state::State;
use super::value::{Tag, Word};
use crate::lang::l2::check::L2Program;

/// Which items of an array are live, and where each goes when the others are dropped.
struct Marks {
    bits: Vec<u64>,
    /// For each 64 items, how many live ones come before.
    live_before: Vec<usize>,
}

impl Marks {
    /// The first `permanent` are live.
    fn new(len: usize, permanent: usize) -> Self {
        let mut bits = vec![0; len / 64 + 1];
        bits[..permanent / 64].fill(u64::MAX);
        bits[permanent / 64] = (1 << (permanent % 64)) - 1;
        Self { bits, live_before: Vec::new() }
    }

    #[inline]
    fn mark(&mut self, index: usize) {
        self.bits[index / 64] |= 1 << (index % 64);
    }

    #[inline]
    fn is_marked(&self, index: usize) -> bool {
        self.bits[index / 64] >> (index % 64) & 1 == 1
    }

    fn count(&mut self) {
        let mut live = 0;
        for bits in &self.bits {
            self.live_before.push(live);
            live += bits.count_ones() as usize;
        }
    }

    fn first_dead(&self) -> usize {
        let group = self.bits.iter().position(|&bits| bits != u64::MAX).unwrap_or(0);
        64 * group + self.bits[group].trailing_ones() as usize
    }

    /// Calls `visit` on each live item from `start` up.
    fn for_each_from(&self, start: usize, mut visit: impl FnMut(usize)) {
        for (group, mut bits) in self.bits.iter().copied().enumerate().skip(start / 64) {
            while bits != 0 {
                let index = 64 * group + bits.trailing_zeros() as usize;
                if index >= start {
                    visit(index);
                }
                bits &= bits - 1;
            }
        }
    }

    #[inline]
    fn destination(&self, index: usize) -> usize {
        let earlier = self.bits[index / 64] & ((1 << (index % 64)) - 1);
        self.live_before[index / 64] + earlier.count_ones() as usize
    }
}

struct Collection {
    words: Marks,
    integers: Marks,
}

impl Collection {
    #[inline(always)]
    fn mark(&mut self, heap: &Heap, word: Word) {
        if word.as_small().is_some() {
            return;
        }
        if word.has(Tag::BigInt) {
            self.integers.mark(word.address());
        }
        if word.has(Tag::Cons) {
            self.words.mark(word.address());
            return self.words.mark(word.address() + 1);
        }
        for offset in 0..heap.size(word) {
            self.words.mark(word.address() + offset);
        }
    }

    /// Since a word points only downward, one pass from the top finds all that is reachable.
    fn trace(&mut self, heap: &Heap) {
        for group in (heap.constant_words / 64..self.words.bits.len()).rev() {
            if self.words.bits[group] == 0 {
                continue;
            }
            for index in (64 * group..64 * (group + 1)).rev() {
                if self.words.is_marked(index) {
                    self.mark(heap, heap.words.get(index).unwrap_or(Word::ABSENT));
                }
            }
        }
        self.words.count();
        self.integers.count();
    }

    #[inline]
    fn moved(&self, heap: &Heap, word: Word) -> Word {
        match word {
            _ if word.as_small().is_some() => word,
            _ if word.has(Tag::BigInt) => word.moved_to(self.integers.destination(word.address())),
            _ if heap.size(word) > 0 => word.moved_to(self.words.destination(word.address())),
            _ => word,
        }
    }

    fn slide(&self, heap: &mut Heap) {
        let first_dead = self.integers.first_dead();
        let mut survivors = Vec::new();
        self.integers.for_each_from(first_dead, |index| survivors.extend(heap.integers.get(index).cloned()));
        heap.integers.truncate(first_dead);
        let has_moved_integers = !survivors.is_empty();
        for number in survivors {
            heap.integers.push(number);
        }

        let first_dead = self.words.first_dead();
        let word_at = |heap: &Heap, index| heap.words.get(index).unwrap_or(Word::ABSENT);
        for index in (heap.constant_words..first_dead).take_while(|_| has_moved_integers) {
            let moved = self.moved(heap, word_at(heap, index));
            if moved != word_at(heap, index) {
                heap.words.set(index, moved);
            }
        }
        let mut survivors = Vec::new();
        self.words.for_each_from(first_dead, |index| survivors.push(self.moved(heap, word_at(heap, index))));
        heap.words.truncate(first_dead);
        heap.words.top.append(&mut survivors);
    }
}

impl State {
    /// Changes nothing that can be seen.
    pub(super) fn collect(&mut self, program: &L2Program) {
        self.drop_spare_slots(program);
        let heap = &mut self.heap;
        let mut collection = Collection {
            words: Marks::new(heap.len(), heap.constant_words),
            integers: Marks::new(heap.integers.len(), heap.constant_integers),
        };
        let roots = [&mut self.slots, &mut self.store, &mut self.outermost];
        let mut work = 0;
        for roots in &roots {
            roots.iter().for_each(|root| collection.mark(heap, root));
            work += roots.len();
        }
        collection.trace(heap);
        for roots in roots {
            for index in 0..roots.len() {
                let root = roots.get(index).unwrap_or(Word::ABSENT);
                let moved = collection.moved(heap, root);
                if moved != root {
                    roots.set(index, moved);
                }
            }
        }
        collection.slide(heap);

        heap.integer_words = heap.integers.iter().map(words_of).sum();
        work += heap.len() + heap.integer_words;
        heap.limit = heap.len() + (2 * work).clamp(LEAST_ROOM, MOST_LIVE_WORDS);
    }
}
