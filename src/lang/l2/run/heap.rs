//! Pairs, lists, closures and big integers. None of them ever changes, so each points only to
//! older ones, and snapshots share them. Nothing here recurses, so a value may be of any depth.

use std::collections::HashSet;
use std::rc::Rc;

use super::paged::Paged;
use super::value::{Closure, Location, Tag, Value, Word};
use crate::lang::common::index_of;
use crate::lang::l2::check::{Code, Constant, FunctionId};
use crate::lang::l2::syntax::Literal;
use crate::machine::{Footprint, Int, Stack, Weigh};

/// The least that is allocated between two collections, in words. Snapshots hold on to this garbage.
pub const LEAST_ROOM: usize = 2048;

#[derive(Clone, Debug, Default)]
pub struct Heap {
    pub(super) words: Paged<Word>,
    pub(super) integers: Stack<Int>,
    /// The length at which it is due to be collected.
    pub(super) limit: usize,
    /// How much of each holds the program's constants, which never move.
    pub(super) constant_words: usize,
    pub(super) constant_integers: usize,
    /// The words of the big integers, with any that are yet to be collected.
    pub(super) integer_words: usize,
    /// By function, how many values it captures.
    closure_sizes: Rc<[usize]>,
}

impl Heap {
    /// Returns the word of each constant too.
    pub fn with_constants(code: &Code) -> (Heap, Vec<Word>) {
        let closure_sizes = code.routines.values().map(|routine| routine.captured.len()).collect();
        let mut heap = Heap { closure_sizes, ..Heap::default() };
        let mut words: Vec<Word> = Vec::new();
        for constant in code.constants.values() {
            let word = |id| words[index_of(id)];
            words.push(match *constant {
                Constant::Literal(ref literal) => heap.literal(literal),
                Constant::Nil => Word::NIL,
                Constant::Nothing => Word::NOTHING,
                Constant::Pair(first, second) => heap.make(Tag::Pair, [word(first), word(second)]),
                Constant::Cons(head, tail) => heap.make(Tag::Cons, [word(head), word(tail)]),
                Constant::Just(element) => heap.make(Tag::Just, [word(element)]),
                Constant::Function(function) => Word::closure(function, 0),
            });
        }
        heap.constant_words = heap.words.len();
        heap.constant_integers = heap.integers.len();
        heap.limit = 2 * heap.words.len() + LEAST_ROOM;
        (heap, words)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.len() >= self.limit
    }

    #[inline(always)]
    pub fn make<const N: usize>(&mut self, tag: Tag, parts: [Word; N]) -> Word {
        let word = Word::tagged(tag, self.len());
        self.words.top.extend_from_slice(&parts);
        word
    }

    #[inline(always)]
    pub fn close(&mut self, function: FunctionId, captured: impl Iterator<Item = Word>) -> Word {
        let word = Word::closure(function, self.len());
        self.words.top.extend(captured);
        word
    }

    pub fn literal(&mut self, literal: &Literal) -> Word {
        match literal {
            Literal::Int(number) => self.integer(number.clone()),
            Literal::Bool(value) => Word::boolean(*value),
            Literal::Unit => Word::UNIT,
        }
    }

    pub fn integer(&mut self, number: Int) -> Word {
        if let Int::Small(small) = number
            && let Some(word) = Word::small(small)
        {
            return word;
        }
        let words = words_of(&number);
        self.limit = self.limit.saturating_sub(words);
        self.integer_words += words;
        self.integers.push(number);
        Word::tagged(Tag::BigInt, self.integers.len() - 1)
    }

    #[inline(always)]
    pub fn part(&self, whole: Word, index: usize) -> Word {
        self.words.get(whole.address() + index).unwrap_or(Word::ABSENT)
    }

    #[inline(always)]
    pub fn two_parts(&self, whole: Word) -> Option<[Word; 2]> {
        self.words.get_two(whole.address())
    }

    /// How many words `whole` points to.
    #[inline]
    pub(super) fn size(&self, whole: Word) -> usize {
        if whole.has(Tag::Cons) || whole.has(Tag::Pair) {
            return 2;
        }
        if whole.has(Tag::Closure) {
            return self.closure_sizes[index_of(whole.function())];
        }
        usize::from(whole.has(Tag::Just))
    }

    pub fn read(&self, word: Word) -> Value {
        let address = word.address();
        match word {
            _ if let Some(small) = word.as_small() => Value::Int(Int::Small(small)),
            _ if let Some(value) = word.as_bool() => Value::Bool(value),
            Word::NIL => Value::Nil,
            Word::NOTHING => Value::Nothing,
            _ if word.has(Tag::Location) => Value::Location(Location(address)),
            _ if word.has(Tag::BigInt) => self.integers.get(address).cloned().map_or(Value::Unit, Value::Int),
            _ if word.has(Tag::Pair) => Value::Pair(self.part(word, 0), self.part(word, 1)),
            _ if word.has(Tag::Cons) => Value::Cons(self.part(word, 0), self.part(word, 1)),
            _ if word.has(Tag::Just) => Value::Just(self.part(word, 0)),
            _ if word.has(Tag::Closure) => Value::Closure(Closure { function: word.function(), address }),
            _ => Value::Unit,
        }
    }

    /// The elements of a list.
    pub fn elements(&self, list: Word) -> impl Iterator<Item = Word> {
        let rests = std::iter::successors(Some(list), |&rest| Some(self.part(rest, 1)));
        rests.take_while(|rest| rest.has(Tag::Cons)).map(|rest| self.part(rest, 0))
    }

    /// Whether they are the same term.
    pub fn are_same(&self, left: Word, right: Word) -> bool {
        let mut pending = vec![(left, right)];
        let mut compared = HashSet::new();
        while let Some((left, right)) = pending.pop() {
            if left == right {
                continue;
            }
            if left.has(Tag::BigInt) && self.read(left) == self.read(right) {
                continue;
            }
            if self.size(left) == 0 || left.moved_to(0) != right.moved_to(0) {
                return false;
            }
            if compared.insert((left, right)) {
                pending.extend(
                    (0..self.size(left)).rev().map(|index| (self.part(left, index), self.part(right, index))),
                );
            }
        }
        true
    }

    pub fn freeze(&mut self) {
        self.words.freeze_below(usize::MAX);
        self.integers.freeze();
    }

    pub fn footprint(&self) -> Footprint {
        self.words.footprint() + self.integers.footprint()
    }
}

pub(super) fn words_of(number: &Int) -> usize {
    (size_of::<Int>() + number.heap_bytes()) / size_of::<Word>()
}
