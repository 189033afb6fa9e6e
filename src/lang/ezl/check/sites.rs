//! Each quadruple has two sites. The second is for the first of a body, just after the call: a loop
//! may come back to the same quadruple without entering the function again.

use super::code::Pc;
use crate::machine::SiteId;

#[derive(Clone, Copy, Debug)]
pub struct QuadSite {
    pub pc: Pc,
    pub is_entering: bool,
}

impl QuadSite {
    pub fn count(quadruples: usize) -> usize {
        2 * quadruples
    }

    pub fn of(id: SiteId) -> Self {
        Self { pc: Pc(id.0 / 2), is_entering: id.0 % 2 == 1 }
    }

    #[inline]
    pub fn id(self) -> SiteId {
        SiteId(2 * self.pc.0 + u32::from(self.is_entering))
    }

    #[inline]
    pub fn both(pc: Pc) -> [SiteId; 2] {
        [false, true].map(|is_entering| QuadSite { pc, is_entering }.id())
    }
}
