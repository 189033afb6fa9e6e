//! A growing array that is cheap to copy at any length. Unlike a `Stack`, it lends its top as a
//! plain vector, which is what the fast path works on.

use std::rc::Rc;

use crate::machine::Footprint;

const PAGE: usize = 1024;

/// Copies share the pages below the top, and copy one to write to it.
#[derive(Clone, Debug)]
pub struct Paged<T> {
    pub top: Vec<T>,
    frozen_len: usize,
    pages: Rc<Vec<Rc<[T; PAGE]>>>,
}

impl<T> Default for Paged<T> {
    fn default() -> Self {
        Self { top: Vec::new(), frozen_len: 0, pages: Rc::default() }
    }
}

impl<T: Copy> Paged<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.frozen_len + self.top.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<T> {
        match self.top.get(index.wrapping_sub(self.frozen_len)) {
            Some(&item) => Some(item),
            None => Some(self.pages.get(index / PAGE)?[index % PAGE]),
        }
    }

    #[inline(always)]
    pub fn get_two(&self, index: usize) -> Option<[T; 2]> {
        match self.top.get(index.wrapping_sub(self.frozen_len)..).and_then(<[T]>::first_chunk) {
            Some(&items) => Some(items),
            None => Some([self.get(index)?, self.get(index + 1)?]),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, item: T) -> Option<()> {
        match self.top.get_mut(index.wrapping_sub(self.frozen_len)) {
            Some(old) => *old = item,
            None => *self.get_frozen_mut(index)? = item,
        }
        Some(())
    }

    #[inline(never)]
    fn get_frozen_mut(&mut self, index: usize) -> Option<&mut T> {
        let page = Rc::make_mut(&mut self.pages).get_mut(index / PAGE)?;
        Some(&mut Rc::make_mut(page)[index % PAGE])
    }

    /// As `set`, at any index. `filler` goes in the gap.
    pub fn put(&mut self, index: usize, item: T, filler: T) {
        self.grow(index + 1, filler);
        self.set(index, item);
    }

    #[inline]
    pub fn grow(&mut self, len: usize, filler: T) {
        if len > self.len() {
            self.top.resize(len - self.frozen_len, filler);
        }
    }

    #[inline(always)]
    pub fn last(&self) -> Option<T> {
        self.top.last().or_else(|| self.pages.last()?.last()).copied()
    }

    pub fn pop(&mut self) -> Option<T> {
        self.thaw_from(self.len().checked_sub(1)?);
        self.top.pop()
    }

    pub fn truncate(&mut self, len: usize) {
        if len < self.frozen_len {
            self.top.clear();
            Rc::make_mut(&mut self.pages).truncate(len.div_ceil(PAGE));
            self.frozen_len = self.pages.len() * PAGE;
            self.thaw_from(len);
        }
        self.top.truncate(len - self.frozen_len);
    }

    pub fn drain_from(&mut self, index: usize) -> impl Iterator<Item = T> {
        self.thaw_from(index);
        self.top.drain(index - self.frozen_len..)
    }

    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.pages.iter().flat_map(|page| page.iter()).chain(&self.top).copied()
    }

    /// Moves the whole pages below `index` out of the top, so that `clone` shares them.
    pub fn freeze_below(&mut self, index: usize) {
        let count = index.min(self.len()).saturating_sub(self.frozen_len) / PAGE * PAGE;
        if count == 0 {
            return;
        }
        let (pages, _) = self.top[..count].as_chunks::<PAGE>();
        Rc::make_mut(&mut self.pages).extend(pages.iter().map(|page| Rc::new(*page)));
        self.top.drain(..count);
        self.frozen_len += count;
    }

    /// Brings everything from `index` up into the top.
    #[inline]
    pub fn thaw_from(&mut self, index: usize) {
        if index < self.frozen_len {
            let thawed = Rc::make_mut(&mut self.pages).split_off(index / PAGE);
            let items: Vec<&[T]> = thawed.iter().map(|page| &page[..]).chain([&self.top[..]]).collect();
            self.top = items.concat();
            self.frozen_len = self.pages.len() * PAGE;
        }
    }

    pub fn footprint(&self) -> Footprint {
        let pages =
            self.pages.iter().map(|page| Footprint::shared(size_of_val(&**page), Rc::strong_count(page)));
        let frozen = pages.sum::<Footprint>() + Footprint::shared(size_of_val(&self.pages[..]), 1);
        frozen.among(Rc::strong_count(&self.pages)) + Footprint::shared(size_of_val(&self.top[..]), 1)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(32))]

        #[test]
        fn every_copy_keeps_what_a_vec_would(edits in prop::collection::vec((0..6, 0..3000usize), 0..30)) {
            let mut paged = Paged::default();
            let mut model = Vec::new();
            let mut copies = Vec::new();
            for (edit, amount) in edits {
                match edit {
                    0 | 1 => {
                        paged.top.extend(0..amount);
                        model.extend(0..amount);
                    }
                    2 => {
                        for _ in 0..amount {
                            prop_assert_eq!(paged.pop(), model.pop());
                        }
                    }
                    3 => {
                        paged.truncate(amount);
                        model.truncate(amount);
                    }
                    4 => paged.thaw_from(amount),
                    _ => {
                        paged.put(amount, 7, 0);
                        model.resize(model.len().max(amount + 1), 0);
                        model[amount] = 7;
                    }
                }
                prop_assert_eq!(paged.get(amount), model.get(amount).copied());
                paged.freeze_below(usize::MAX);
                prop_assert_eq!(paged.last(), model.last().copied());
                copies.push((paged.clone(), model.clone()));
            }
            for (paged, model) in copies {
                prop_assert!(paged.iter().eq(model));
            }
        }
    }
}
