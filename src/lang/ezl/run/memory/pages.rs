//! Bytes, each written or not, in pages that a state shares with its forks until one writes.

use std::rc::Rc;

use crate::machine::Footprint;

pub const PAGE: usize = 4096;

#[derive(Clone, Debug)]
struct Page {
    /// A bit for each byte.
    written: [u8; PAGE / 8],
    bytes: [u8; PAGE],
}

/// Up to 8 bytes, with a bit for each that has been written.
#[derive(Clone, Copy, PartialEq)]
struct Unit {
    bits: u64,
    written: u8,
}

#[inline(always)]
const fn all_of<const N: usize>() -> u8 {
    ((1u16 << N) - 1) as u8
}

impl Page {
    /// `at` is a multiple of `N`, here and below. Masking it spares the bounds checks.
    #[inline(always)]
    fn get<const N: usize>(&self, at: usize) -> Unit {
        let at = at & (PAGE - N);
        let mut word = [0; 8];
        word[..N].copy_from_slice(&self.bytes[at..at + N]);
        Unit { bits: u64::from_le_bytes(word), written: (self.written[at / 8] >> (at % 8)) & all_of::<N>() }
    }

    #[inline(always)]
    fn set<const N: usize>(&mut self, at: usize, unit: Unit) {
        let at = at & (PAGE - N);
        self.bytes[at..at + N].copy_from_slice(&unit.bits.to_le_bytes()[..N]);
        let written = &mut self.written[at / 8];
        *written = *written & !(all_of::<N>() << (at % 8)) | unit.written << (at % 8);
    }
}

#[derive(Clone, Debug)]
pub struct Pages {
    pages: Vec<Rc<Page>>,
    /// Every page that is all unwritten, or all zeros, is one of these.
    blank: Rc<Page>,
    zeros: Rc<Page>,
}

impl Default for Pages {
    fn default() -> Self {
        let page = |written| Rc::new(Page { written: [written; PAGE / 8], bytes: [0; PAGE] });
        Self { pages: Vec::new(), blank: page(0), zeros: page(u8::MAX) }
    }
}

impl Pages {
    pub fn grow_to(&mut self, end: usize) {
        if end > self.pages.len() * PAGE {
            self.pages.resize(end.div_ceil(PAGE), self.blank.clone());
        }
    }

    /// `None` unless every byte has been written.
    #[inline(always)]
    pub fn load<const N: usize>(&self, at: usize) -> Option<u64> {
        let unit = self.pages.get(at / PAGE)?.get::<N>(at);
        (unit.written == all_of::<N>()).then_some(unit.bits)
    }

    #[inline(always)]
    pub fn store<const N: usize>(&mut self, at: usize, bits: u64) {
        self.set::<N>(at, Unit { bits, written: all_of::<N>() });
    }

    #[inline(always)]
    fn set<const N: usize>(&mut self, at: usize, unit: Unit) {
        let page = &mut self.pages[at / PAGE];
        match Rc::get_mut(page) {
            Some(page) => page.set::<N>(at, unit),
            None => unshare(page).set::<N>(at, unit),
        }
    }

    #[inline]
    pub fn byte(&self, at: usize) -> Option<u8> {
        self.load::<1>(at).map(|bits| bits as u8)
    }

    /// With `None` the bytes become unwritten.
    pub fn fill(&mut self, mut at: usize, size: usize, byte: Option<u8>) {
        let end = at + size;
        let unit = |all| Unit {
            bits: u64::from_le_bytes([byte.unwrap_or(0); 8]),
            written: if byte.is_some() { all } else { 0 },
        };
        while at < end {
            if at.is_multiple_of(PAGE) && end - at >= PAGE && byte.is_none_or(|it| it == 0) {
                self.pages[at / PAGE] = if byte.is_some() { &self.zeros } else { &self.blank }.clone();
                at += PAGE;
            } else if at.is_multiple_of(8) && end - at >= 8 {
                self.set::<8>(at, unit(all_of::<8>()));
                at += 8;
            } else {
                self.set::<1>(at, unit(all_of::<1>()));
                at += 1;
            }
        }
    }

    /// The ranges may overlap. What is unwritten is copied as unwritten.
    pub fn copy(&mut self, from: usize, to: usize, size: usize) {
        match (from | to | size).trailing_zeros() {
            0 | 1 => self.copy_by::<1>(from, to, size),
            2 => self.copy_by::<4>(from, to, size),
            _ => self.copy_by::<8>(from, to, size),
        }
    }

    fn copy_by<const N: usize>(&mut self, from: usize, to: usize, size: usize) {
        for step in (0..size).step_by(N) {
            let offset = if to < from { step } else { size - N - step };
            let unit = self.pages[(from + offset) / PAGE].get::<N>(from + offset);
            self.set::<N>(to + offset, unit);
        }
    }

    pub fn footprint(&self) -> Footprint {
        let is_own = |page: &&Rc<Page>| !Rc::ptr_eq(page, &self.blank) && !Rc::ptr_eq(page, &self.zeros);
        let pages = self
            .pages
            .iter()
            .filter(is_own)
            .map(|page| Footprint::shared(size_of::<Page>(), Rc::strong_count(page)));
        pages.sum::<Footprint>() + Footprint::shared(size_of_val(&self.pages[..]), 1)
    }
}

#[cold]
#[inline(never)]
fn unshare(page: &mut Rc<Page>) -> &mut Page {
    Rc::make_mut(page)
}
