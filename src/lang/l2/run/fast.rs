//! The fast path: takes at once the few steps of `x := !y + 1; …` or `if !x < n then …`.

use super::state::{State, cell_id, location};
use crate::lang::l2::check::{Axiom, Code, Ending, Fused, Source};
use crate::lang::l2::syntax::Value;
use crate::machine::Int::Small;
use crate::machine::{Traps, Write};

impl State {
    /// Takes all its steps. Returns `None`, with nothing changed, if they must be taken singly.
    #[inline(always)]
    pub fn take_fused(&mut self, code: &Code, fused: &Fused, traps: &Traps) -> Option<()> {
        let (left, right) = (self.small(fused.operands[0])?, self.small(fused.operands[1])?);
        let last = &code.instructions[*fused.steps.last()?];
        let then = match (fused.ending, &last.axiom) {
            (Ending::Branch(op), Axiom::If(_, otherwise)) if !op.accepts(left.cmp(&right)) => otherwise,
            (Ending::Branch(_), _) => &last.then,
            (Ending::Assign(op, slot), _) => {
                let (new, cell) = (op.on_words(left, right)?, location(self.bound.get(slot as usize)?).ok()?);
                let Value::Int(Small(old)) = self.store.get_mut(cell.0 as usize)? else { return None };
                (!traps.catches_write(Write::new(cell_id(cell), *old != new))).then(|| *old = new)?;
                &last.then
            }
        };
        self.continue_with(last.height, then);
        Some(())
    }

    #[inline(always)]
    fn small(&self, source: Source) -> Option<i64> {
        let value = match source {
            Source::Constant(number) => return Some(number),
            Source::Bound(slot) => self.bound.get(slot as usize)?,
            Source::Held(slot) => self.held(self.bound.get(slot as usize)?).ok()?,
        };
        if let Value::Int(Small(number)) = *value { Some(number) } else { None }
    }
}
