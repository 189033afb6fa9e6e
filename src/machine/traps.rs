//! The states in which a running machine must pause. The debugger decides what to make of them.

use std::rc::Rc;

use super::{Depth, Query, SiteId};

/// A memory cell or a part of one, told apart from every other that the run ever has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CellId {
    /// Which allocation made it.
    pub serial: u64,
    pub part: Part,
}

impl CellId {
    #[inline]
    pub fn whole(serial: u64) -> Self {
        Self { serial, part: Part::default() }
    }
}

/// A place inside an allocation, as a few numbers whose meaning is the language's: the indices of
/// an element, say. With no numbers it is all of the allocation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Part {
    len: u8,
    numbers: [u32; Part::MOST_NUMBERS],
}

impl Part {
    pub const MOST_NUMBERS: usize = 7;

    /// `None` if there are too many.
    pub fn new(numbers: &[u32]) -> Option<Self> {
        let mut part = Self { len: numbers.len() as u8, ..Self::default() };
        part.numbers.get_mut(..numbers.len())?.copy_from_slice(numbers);
        Some(part)
    }

    pub fn numbers(&self) -> &[u32] {
        &self.numbers[..self.len.into()]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Write {
    pub cell: CellId,
    pub kind: WriteKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteKind {
    Changed,
    /// The cell already held the value, or the write made the cell.
    Unchanged,
    /// The cell came into being with no value.
    Declared,
}

impl Write {
    #[inline]
    pub fn new(cell: CellId, changed: bool) -> Self {
        Self { cell, kind: if changed { WriteKind::Changed } else { WriteKind::Unchanged } }
    }

    #[inline]
    pub fn is_change(self) -> bool {
        self.kind == WriteKind::Changed
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WriteFilter {
    #[default]
    Changes,
    All,
}

/// A set of sites that can also tell at once whether it has any in a range.
#[derive(Clone, Debug, Default)]
pub struct SiteSet {
    /// How many members lie before each site; empty when there are no members.
    members_before: Rc<[u32]>,
}

/// Equal only if one is a clone of the other, or both are empty. The debugger makes a new set whenever
/// a site or a guard changes, so a machine can keep what it has translated for this one.
impl PartialEq for SiteSet {
    fn eq(&self, other: &SiteSet) -> bool {
        Rc::ptr_eq(&self.members_before, &other.members_before) || (self.is_empty() && other.is_empty())
    }
}

impl SiteSet {
    pub fn new(site_count: usize, is_member: impl Fn(SiteId) -> bool) -> Self {
        let mut members = 0;
        let counts = SiteId::all(site_count).map(|site| {
            members += u32::from(is_member(site));
            members
        });
        let members_before = std::iter::once(0).chain(counts).collect();
        if members == 0 { Self::default() } else { Self { members_before } }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.members_before.is_empty()
    }

    #[inline]
    pub fn contains(&self, site: SiteId) -> bool {
        self.any_between(site, site)
    }

    /// Both ends are included.
    #[inline]
    pub fn any_between(&self, first: SiteId, last: SiteId) -> bool {
        match (self.members_before.get(first.index()), self.members_before.get(last.index() + 1)) {
            (Some(before), Some(through)) => before != through,
            _ => false,
        }
    }
}

/// A breakpoint that has a condition.
pub struct Guard {
    pub sites: SiteSet,
    pub condition: Rc<dyn Query>,
}

#[derive(Clone, Default)]
pub struct Traps {
    /// Catches a state whose next step is at one of these.
    pub sites: SiteSet,
    /// Those of `sites` that are trapped whatever the conditions.
    pub unguarded: SiteSet,
    pub guards: Rc<[Guard]>,
    /// Catches the state after a step that begins or ends a call.
    pub calls: bool,
    /// Catches the state after a write to one of these that passes `filter`.
    pub cells: Vec<CellId>,
    pub filter: WriteFilter,
    /// Catches the state after a return to this depth or less.
    pub return_to: Option<Depth>,
}

impl Traps {
    /// The conditions for whose sake `site` is trapped, if it is for nothing else. A machine may
    /// pass the site where it finds that none of them holds.
    pub fn conditions_at(&self, site: SiteId) -> Option<Vec<&dyn Query>> {
        let guards = self.guards.iter().filter(|guard| guard.sites.contains(site));
        let conditions: Vec<_> = guards.map(|guard| &*guard.condition).collect();
        (!self.unguarded.contains(site) && !conditions.is_empty()).then_some(conditions)
    }

    #[inline]
    pub fn catches_write(&self, write: Write) -> bool {
        self.cells.contains(&write.cell) && (write.is_change() || self.filter == WriteFilter::All)
    }

    #[inline]
    pub fn catches_return(&self, to: Depth) -> bool {
        self.calls || self.return_to.is_some_and(|depth| to <= depth)
    }
}
