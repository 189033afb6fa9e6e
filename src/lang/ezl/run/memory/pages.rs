//! Bytes, each written or not, in pages that a state shares with its forks until one writes.

use std::ops::Range;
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
    #[inline]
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

    /// The first byte that is 0 or unwritten, or else the end of the range.
    pub fn end_of_text(&self, Range { start: mut at, end }: Range<usize>) -> usize {
        let has_zero =
            |word: u64| word.wrapping_sub(0x0101_0101_0101_0101) & !word & 0x8080_8080_8080_8080 != 0;
        while at < end {
            if at.is_multiple_of(8) && end - at >= 8 && self.load::<8>(at).is_some_and(|word| !has_zero(word))
            {
                at += 8;
            } else if self.byte(at).is_some_and(|byte| byte != 0) {
                at += 1;
            } else {
                break;
            }
        }
        at
    }

    /// They must have been written. There is room for one more, which is often a 0 or a newline.
    pub fn read(&self, Range { start: mut at, end }: Range<usize>) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(end - at + 1);
        while at < end {
            let count = (end - at).min(PAGE - at % PAGE);
            bytes.extend_from_slice(&self.pages[at / PAGE].bytes[at % PAGE..][..count]);
            at += count;
        }
        bytes
    }

    pub fn write(&mut self, mut at: usize, mut bytes: &[u8]) {
        while let Some(&byte) = bytes.first() {
            let count = match bytes.first_chunk().filter(|_| at.is_multiple_of(8)) {
                Some(&word) => {
                    self.store::<8>(at, u64::from_le_bytes(word));
                    8
                }
                None => {
                    self.store::<1>(at, byte.into());
                    1
                }
            };
            at += count;
            bytes = &bytes[count..];
        }
    }

    /// With `None` the bytes become unwritten.
    #[inline]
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
    #[inline]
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
        let pages: Footprint = pages.sum();
        // Plain bytes are copied in about a quarter of the time that values take.
        Footprint { fresh: pages.fresh / 4, ..pages } + super::table_footprint(&self.pages)
    }
}

#[cold]
#[inline(never)]
fn unshare(page: &mut Rc<Page>) -> &mut Page {
    Rc::make_mut(page)
}
