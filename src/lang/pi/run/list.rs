//! Lists. One is a value, so a copy shares its nodes, and a change copies only a path of them.
//!
//! A list may be nested millions of levels deep, so nothing here recurses into an element.

use std::collections::HashSet;
use std::rc::Rc;

/// A leaf holds 2⁷ elements, and a branch 2⁷ nodes.
const LEAF_BITS: u32 = 7;
const BRANCH_BITS: u32 = 7;
const LEAF_LEN: usize = 1 << LEAF_BITS;
const BRANCH_LEN: usize = 1 << BRANCH_BITS;
/// What a list costs as an element, beside its own elements, in cells.
const NESTED_LIST_CELLS: usize = 5;

/// What a list can hold: something that may itself be a list.
pub trait Element: Clone {
    fn as_list(&self) -> Option<&List<Self>>;

    fn as_list_mut(&mut self) -> Option<&mut List<Self>>;

    fn into_list(self) -> Option<List<Self>>;

    /// Whether it owns no memory, so that it need not be dropped.
    fn is_plain(&self) -> bool;

    /// Asked only where one of the two is not a list.
    fn is_same_scalar(&self, other: &Self) -> bool;
}

#[derive(Clone, Debug)]
pub struct List<T: Element>(Rc<Node<T>>);

#[derive(Clone, Debug)]
struct Node<T: Element> {
    len: usize,
    /// How many cells it counts as, with the lists in it.
    cells: usize,
    /// How far to shift an index to find a child.
    shift: u32,
    /// Whether it has only ever held plain elements.
    is_plain: bool,
    /// Of a leaf.
    elements: Vec<T>,
    /// Of a branch. All but the last are full.
    children: Vec<Rc<Node<T>>>,
}

impl<T: Element> Node<T> {
    fn empty(shift: u32) -> Self {
        Self { len: 0, cells: 0, shift, is_plain: true, elements: Vec::new(), children: Vec::new() }
    }

    fn is_leaf(&self) -> bool {
        self.shift == 0
    }

    fn is_full(&self) -> bool {
        self.len == if self.is_leaf() { LEAF_LEN } else { BRANCH_LEN << self.shift }
    }

    #[inline(always)]
    fn child_for(&self, index: usize) -> usize {
        (index >> self.shift) % BRANCH_LEN
    }

    fn has_lists(&self) -> bool {
        self.cells > self.len
    }

    /// Its children, or the roots of the lists among its elements.
    fn below(&self) -> impl Iterator<Item = &Rc<Node<T>>> {
        let elements = if self.has_lists() { &self.elements[..] } else { &[] };
        self.children.iter().chain(elements.iter().filter_map(|element| Some(&element.as_list()?.0)))
    }
}

/// As [`Rc::make_mut`], which is not inlined.
#[inline(always)]
fn unshared<T: Clone>(node: &mut Rc<T>) -> Option<&mut T> {
    if Rc::strong_count(node) > 1 {
        Rc::make_mut(node);
    }
    Rc::get_mut(node)
}

/// A recursion that passes `l << e` keeps a copy of the last leaf in each call, so a copy gets no spare room.
fn for_one_more<T: Element>(node: &mut Rc<Node<T>>) -> &mut Node<T> {
    let is_shared = Rc::strong_count(node) > 1;
    let node = Rc::make_mut(node);
    if is_shared && node.is_leaf() {
        node.elements.reserve_exact(1);
    }
    node
}

impl<T: Element> Drop for Node<T> {
    fn drop(&mut self) {
        if self.is_plain {
            self.elements.drain(..).for_each(std::mem::forget);
        }
        if !self.has_lists() {
            return;
        }
        let take_below = |node: &mut Node<T>, orphans: &mut Vec<Rc<Node<T>>>| {
            orphans.append(&mut node.children);
            orphans.extend(node.elements.drain(..).filter_map(|element| Some(element.into_list()?.0)));
        };
        let mut orphans = Vec::new();
        take_below(self, &mut orphans);
        while let Some(orphan) = orphans.pop() {
            if let Some(mut node) = Rc::into_inner(orphan).filter(Node::has_lists) {
                take_below(&mut node, &mut orphans);
            }
        }
    }
}

impl<T: Element> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let elements = elements.into_iter();
        let mut root = Node::empty(0);
        root.elements.reserve_exact(elements.size_hint().0.min(LEAF_LEN));
        let mut list = List(Rc::new(root));
        list.extend(elements);
        list
    }
}

impl<T: Element> Extend<T> for List<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, elements: I) {
        for element in elements {
            self.push(element);
        }
    }
}

impl<T: Element> List<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len
    }

    /// What it counts as toward the limit on live cells.
    #[inline(always)]
    pub fn cells(&self) -> usize {
        self.0.cells
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        let mut node = &*self.0;
        if index >= node.len {
            return None;
        }
        while !node.is_leaf() {
            node = node.children.get(node.child_for(index))?;
        }
        node.elements.get(index % LEAF_LEN)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        (0..self.len()).filter_map(|index| self.get(index))
    }

    pub fn push(&mut self, element: T) {
        if self.0.is_full() {
            let mut root = Node::empty(if self.0.is_leaf() { LEAF_BITS } else { self.0.shift + BRANCH_BITS });
            root.len = self.len();
            root.cells = self.cells();
            root.children.push(self.0.clone());
            self.0 = Rc::new(root);
        }
        let index = self.len();
        let cells = Self::cells_of(&element);
        let mut node = for_one_more(&mut self.0);
        loop {
            node.len += 1;
            node.cells += cells;
            if node.is_leaf() {
                node.is_plain &= element.is_plain();
                return node.elements.push(element);
            }
            let child = node.child_for(index);
            if child == node.children.len() {
                let shift = if node.shift == LEAF_BITS { 0 } else { node.shift - BRANCH_BITS };
                node.children.push(Rc::new(Node::empty(shift)));
            }
            node = for_one_more(&mut node.children[child]);
        }
    }

    /// The element at `index`, so that it or a part of it can become `new`, and count as `growth` more cells.
    #[inline(always)]
    pub fn get_mut(&mut self, index: usize, new: &T, growth: isize) -> Option<&mut T> {
        if index >= self.len() {
            return None;
        }
        let mut node = Rc::make_mut(&mut self.0);
        loop {
            node.cells = node.cells.wrapping_add_signed(growth);
            if node.is_leaf() {
                node.is_plain &= new.is_plain();
                return node.elements.get_mut(index % LEAF_LEN);
            }
            let child = node.child_for(index);
            node = Rc::make_mut(node.children.get_mut(child)?);
        }
    }

    /// The list at `index`, for [`Self::overwrite`].
    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> Option<&mut Self> {
        self.unshared_leaf(index)?.elements.get_mut(index % LEAF_LEN)?.as_list_mut()
    }

    /// Puts a plain element in the place of one, if its neighbours are plain too. It does not read
    /// the old one, and so does not wait for it to come from memory.
    #[inline(always)]
    pub fn overwrite(&mut self, index: usize, plain: impl FnOnce() -> T) -> Option<()> {
        let leaf = self.unshared_leaf(index).filter(|leaf| leaf.is_plain)?;
        std::mem::forget(std::mem::replace(leaf.elements.get_mut(index % LEAF_LEN)?, plain()));
        Some(())
    }

    #[inline(always)]
    fn unshared_leaf(&mut self, index: usize) -> Option<&mut Node<T>> {
        if index >= self.len() {
            return None;
        }
        let mut node = unshared(&mut self.0)?;
        while !node.is_leaf() {
            let child = node.child_for(index);
            node = unshared(node.children.get_mut(child)?)?;
        }
        Some(node)
    }

    /// Whether one is a copy of the other that neither has changed.
    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn cells_of(element: &T) -> usize {
        element.as_list().map_or(1, |list| NESTED_LIST_CELLS + list.cells())
    }

    /// How many more cells a list counts as once its element `old` has become `new`.
    pub fn growth(old: &T, new: &T) -> isize {
        Self::cells_of(new) as isize - Self::cells_of(old) as isize
    }

    /// The list from left to right, as it is written.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'_, T>> {
        let mut open = vec![self.iter()];
        let rest = std::iter::from_fn(move || {
            let Some(element) = open.last_mut()?.next() else { return open.pop().map(|_| Token::Close) };
            let Some(list) = element.as_list() else { return Some(Token::Scalar(element)) };
            open.push(list.iter());
            Some(Token::Open)
        });
        std::iter::once(Token::Open).chain(rest)
    }

    /// An estimate of its memory. What it shares with other lists is divided among them.
    pub fn share_of_bytes(&self) -> usize {
        let mut bytes = 0;
        let mut pending = vec![&self.0];
        while let Some(node) = pending.pop() {
            match Rc::strong_count(node) {
                1 => {
                    bytes += size_of::<Node<T>>()
                        + size_of_val(&node.elements[..])
                        + size_of_val(&node.children[..]);
                    pending.extend(node.below());
                }
                sharers => bytes += node.cells * size_of::<T>() / sharers,
            }
        }
        bytes
    }

    /// How many cells these lists take between them, where what they share counts once.
    pub fn distinct_cells<'a>(lists: impl Iterator<Item = &'a Self>) -> usize
    where
        T: 'a,
    {
        let mut cells = 0;
        let mut seen = HashSet::new();
        let mut pending: Vec<_> = lists.map(|list| &list.0).collect();
        while let Some(node) = pending.pop() {
            if Rc::strong_count(node) == 1 || seen.insert(Rc::as_ptr(node)) {
                cells += node.elements.len();
                pending.extend(node.below());
            }
        }
        cells
    }
}

pub enum Token<'a, T> {
    Open,
    Scalar(&'a T),
    Close,
}

/// Lists of one length have one shape, so they are compared node by node, skipping what they share.
impl<T: Element> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        let mut pending = vec![(&self.0, &other.0)];
        while let Some((ours, theirs)) = pending.pop() {
            if Rc::ptr_eq(ours, theirs) {
                continue;
            }
            if ours.len != theirs.len || ours.cells != theirs.cells {
                return false;
            }
            pending.extend(ours.children.iter().zip(&theirs.children));
            for (ours, theirs) in ours.elements.iter().zip(&theirs.elements) {
                match (ours.as_list(), theirs.as_list()) {
                    (Some(ours), Some(theirs)) => pending.push((&ours.0, &theirs.0)),
                    _ if ours.is_same_scalar(theirs) => {}
                    _ => return false,
                }
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::lang::pi::run::Value;
    use crate::testing::seeded;

    fn numbers(list: &List<Value>) -> Vec<Value> {
        list.iter().cloned().collect()
    }

    proptest! {
        #![proptest_config(seeded(4))]

        /// The lists grow past two levels of branches.
        #[test]
        fn a_change_is_seen_in_no_copy(seed: u64) {
            let mut random = fastrand::Rng::with_seed(seed);
            let (mut list, mut model) = (List::from_iter([]), Vec::new());
            let mut copies = Vec::new();
            for number in 0..30_000 {
                let element = Value::Small(number);
                if model.is_empty() || random.u32(0..3) > 0 {
                    list.push(element.clone());
                    model.push(element);
                } else {
                    let index = random.usize(..model.len());
                    list.overwrite(index, || element.clone()).unwrap();
                    model[index] = element;
                }
                if random.u32(0..2000) == 0 {
                    copies.push((list.clone(), model.clone()));
                }
            }
            for (copy, model) in copies {
                prop_assert_eq!(numbers(&copy), &model[..]);
                prop_assert!(copy.get(model.len()).is_none() && copy != list);
                prop_assert!(copy == model.into_iter().collect());
            }
        }
    }

    #[test]
    fn a_deep_nest_is_compared_printed_and_dropped() {
        let nest = |core| (0..200_000).fold(Value::Small(core), |it, _| Value::List(List::from_iter([it])));
        assert!(nest(1) == nest(1) && nest(1) != nest(2));
        assert_eq!(nest(1).as_list().unwrap().tokens().count(), 400_001);
    }

    #[test]
    fn an_element_that_owns_memory_is_not_overwritten_unread() {
        let inner = Value::List(List::from_iter([]));
        let mut changed = List::from_iter([Value::Small(1)]);
        *changed.get_mut(0, &inner, 4).unwrap() = inner.clone();
        for mut list in [changed, List::from_iter([inner])] {
            assert_eq!(list.overwrite(0, || Value::Small(2)), None);
        }
    }

    #[test]
    fn what_lists_share_is_counted_once() {
        let list: List<Value> = (0..1000).map(Value::Small).collect();
        let mut changed = list.clone();
        *changed.get_mut(0, &Value::Bool(true), 0).unwrap() = Value::Bool(true);
        assert_eq!(List::distinct_cells([&list, &list.clone(), &changed].into_iter()), 1000 + LEAF_LEN);
    }
}
