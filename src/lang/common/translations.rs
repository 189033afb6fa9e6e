//! A fast path's register code depends on where it must stop, so a program has several.

use std::cell::RefCell;
use std::rc::Rc;

/// A motion uses two sets of traps, and the history and the timeline one each. L2 needs two of each.
const MOST_KEPT: usize = 8;

/// The latest used first. All the states of a run share it.
pub struct Translations<Stops, Code>(RefCell<Vec<(Stops, Rc<Code>)>>);

impl<Stops, Code> Default for Translations<Stops, Code> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<Stops: PartialEq, Code> Translations<Stops, Code> {
    pub fn find(&self, stops: &Stops) -> Option<Rc<Code>> {
        let mut kept = self.0.borrow_mut();
        let index = kept.iter().position(|(other, _)| other == stops)?;
        kept[..=index].rotate_right(1);
        kept.first().map(|(_, code)| code.clone())
    }

    pub fn find_or(&self, stops: Stops, translate: impl FnOnce(&Stops) -> Code) -> Rc<Code> {
        if let Some(code) = self.find(&stops) {
            return code;
        }
        let code = Rc::new(translate(&stops));
        let mut kept = self.0.borrow_mut();
        kept.insert(0, (stops, code.clone()));
        kept.truncate(MOST_KEPT);
        code
    }
}
