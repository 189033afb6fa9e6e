//! A stack that is as quick as a `Vec` near its top, and cheap to copy at any height.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Footprint, Weigh};

const CHUNK: usize = 256;
/// Kept out of the chunks, so that work near the top does not thaw one after every fork.
const SLACK: usize = 32;

#[derive(Clone, Debug)]
struct Chunk<T> {
    items: Vec<T>,
    bytes: OnceCell<usize>,
}

/// Indexed from the bottom. Forks share the chunks below the top, and copy one to write to it.
#[derive(Clone, Debug)]
pub struct Stack<T> {
    top: Vec<T>,
    frozen_len: usize,
    frozen: Rc<Vec<Rc<Chunk<T>>>>,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self { top: Vec::new(), frozen_len: 0, frozen: Rc::default() }
    }
}

impl<T: Clone> Stack<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.frozen_len + self.top.len()
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.top.push(item);
    }

    /// Makes the item in its place. For a type with a destructor, `push` makes it elsewhere and copies it.
    #[inline(always)]
    pub fn push_with(&mut self, make: impl FnOnce() -> T) {
        self.top.extend(std::iter::once_with(make));
    }

    pub fn extend(&mut self, items: impl Iterator<Item = T>) {
        self.top.extend(items);
    }

    /// Pushes items that are listed topmost first.
    #[inline]
    pub fn extend_from_top(&mut self, items: impl Iterator<Item = T>) {
        let below = self.top.len();
        self.top.extend(items);
        self.top[below..].reverse();
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.top.is_empty() {
            self.thaw();
        }
        self.top.pop()
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        while len < self.frozen_len {
            self.top.clear();
            self.thaw();
        }
        while self.top.len() > len - self.frozen_len {
            self.top.pop();
        }
    }

    #[inline]
    pub fn discard(&mut self, count: usize) {
        self.truncate(self.len().saturating_sub(count));
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        match self.top.get(index.wrapping_sub(self.frozen_len)) {
            Some(item) => Some(item),
            None => self.frozen.get(index / CHUNK)?.items.get(index % CHUNK),
        }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        match index.checked_sub(self.frozen_len) {
            Some(within_top) => self.top.get_mut(within_top),
            None => self.get_frozen_mut(index),
        }
    }

    /// The item `depth` places below the top.
    #[inline(always)]
    pub fn peek(&self, depth: usize) -> Option<&T> {
        self.get(self.len().checked_sub(depth + 1)?)
    }

    /// As for a slice: the first index at which `is_before` is false.
    pub fn partition_point(&self, is_before: impl Fn(&T) -> bool) -> usize {
        let mut range = 0..self.len();
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            if self.get(middle).is_some_and(&is_before) {
                range.start = middle + 1;
            } else {
                range.end = middle;
            }
        }
        range.start
    }

    pub fn reverse_top(&mut self, count: usize) {
        let items: Vec<_> = (0..count).filter_map(|_| self.pop()).collect();
        self.top.extend(items);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.frozen.iter().flat_map(|chunk| &chunk.items).chain(&self.top)
    }

    /// Moves all but the topmost items into shared chunks, so that `clone` copies few.
    pub fn freeze(&mut self) {
        let count = self.top.len().saturating_sub(SLACK) / CHUNK;
        if count == 0 {
            return;
        }
        let mut items = self.top.drain(..count * CHUNK);
        let chunks = (0..count).map(|_| items.by_ref().take(CHUNK).collect());
        Rc::make_mut(&mut self.frozen)
            .extend(chunks.map(|items| Rc::new(Chunk { items, bytes: OnceCell::new() })));
        self.frozen_len += count * CHUNK;
    }

    #[cold]
    fn thaw(&mut self) {
        if let Some(chunk) = Rc::make_mut(&mut self.frozen).pop() {
            self.top.extend_from_slice(&chunk.items);
            self.frozen_len -= CHUNK;
        }
    }

    #[inline(never)]
    fn get_frozen_mut(&mut self, index: usize) -> Option<&mut T> {
        let chunk = Rc::make_mut(Rc::make_mut(&mut self.frozen).get_mut(index / CHUNK)?);
        chunk.bytes.take();
        chunk.items.get_mut(index % CHUNK)
    }
}

impl<T: Weigh> Stack<T> {
    pub fn footprint(&self) -> Footprint {
        let bytes = |items: &[T]| size_of_val(items) + items.iter().map(T::heap_bytes).sum::<usize>();
        let chunks = self.frozen.iter().map(|chunk| {
            let bytes = *chunk.bytes.get_or_init(|| bytes(&chunk.items));
            // Its sharers are lists of chunks, and a fork shares the list itself.
            let sharers = Rc::strong_count(chunk);
            Footprint { fresh: if sharers == 1 { bytes } else { 0 }, ..Footprint::shared(bytes, sharers) }
        });
        let frozen = chunks.sum::<Footprint>() + Footprint::shared(size_of_val(&self.frozen[..]), 1);
        frozen.among(Rc::strong_count(&self.frozen)) + Footprint::shared(bytes(&self.top), 1)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn every_fork_keeps_what_a_vec_would(edits in prop::collection::vec((0..5, 0..900usize), 0..40)) {
            let (mut stack, mut model) = (Stack::default(), Vec::new());
            let mut forks = Vec::new();
            for (edit, amount) in edits {
                match edit {
                    0 | 1 => (0..amount).for_each(|item| (stack.push(item), model.push(item)).0),
                    2 => (0..amount).for_each(|_| assert_eq!(stack.pop(), model.pop())),
                    3 => (stack.truncate(amount), model.truncate(amount)).0,
                    _ => stack.get_mut(amount).into_iter().chain(model.get_mut(amount)).for_each(|it| *it += 7),
                }
                prop_assert_eq!(stack.get(amount), model.get(amount));
                stack.freeze();
                forks.push((stack.clone(), model.clone()));
            }
            for (stack, model) in forks {
                prop_assert!(stack.iter().eq(&model));
            }
        }
    }
}
