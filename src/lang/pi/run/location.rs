use crate::lang::pi::check::OriginId;
use crate::machine::CellId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The n of `Loc(n)`, which is never reused.
    pub number: u64,
    /// Its cell's place in the store, which is reused once the cell is freed.
    pub slot: u32,
    pub origin: OriginId,
}

impl Location {
    pub fn cell_id(self) -> CellId {
        CellId::whole(self.number)
    }
}
