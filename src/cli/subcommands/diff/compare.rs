//! Compares two states, up to a consistent renumbering of locations.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use super::shape::{self, Entry, Key, Node, Shape};
use super::state::{Field, Notation, TheirState};
use crate::machine::Program;

/// Names tie locations together most surely, and what is only derived from the rest comes last.
const COMPARED_FIRST: [&str; 7] = ["step", "env", "control", "term", "values", "store", "locs"];

/// Something of the true trace, and the same thing of the other.
#[derive(Clone, Copy, Default)]
pub struct Sides<T> {
    pub ours: T,
    pub theirs: T,
}

/// The part of each text that differs. An empty range is where something is missing.
type Mismatch = Sides<Range<usize>>;

pub struct Difference {
    pub key: String,
    pub texts: Sides<String>,
    pub parts: Mismatch,
}

/// Which of their locations is which of ours, as far as the trace has shown.
#[derive(Clone, Default)]
pub struct Renumbering {
    theirs_for: HashMap<u64, u64>,
    ours_for: HashMap<u64, u64>,
    /// Ours that the last comparison met, which may be dangling and so in no store.
    met: HashSet<u64>,
}

impl Renumbering {
    /// Compares the fields that both have.
    pub fn compare(
        &mut self,
        our_fields: &[Field],
        their_state: &TheirState,
        program: &dyn Program,
    ) -> Option<Difference> {
        self.met.clear();
        let mut in_order: Vec<&Field> = our_fields.iter().collect();
        in_order.sort_by_key(|field| {
            COMPARED_FIRST.iter().position(|&key| key == field.key).unwrap_or(usize::MAX)
        });
        for ours in in_order {
            let Some(theirs) = their_state.field(&ours.key) else { continue };
            let difference = if program.has_terms_in(&ours.key) {
                self.compare_terms(ours, theirs, program)
            } else if their_state.notation == Notation::Pidbg && ours.holds_a_list() {
                self.compare_texts(ours, theirs, Notation::Lists)
            } else {
                self.compare_texts(ours, theirs, their_state.notation)
            };
            if difference.is_some() {
                return difference;
            }
        }
        None
    }

    /// Terms agree if they are the same word for word, or else if they are the same tree.
    fn compare_terms(&mut self, ours: &Field, theirs: &Field, program: &dyn Program) -> Option<Difference> {
        if !ours.text.contains('[') && !shape::as_in_a_term(&theirs.text).contains('[') {
            let mut attempt = self.clone();
            if attempt.compare_texts(ours, theirs, Notation::Pidbg).is_none() {
                *self = attempt;
                return None;
            }
        }
        let normal = |text: String| program.normal_form(&shape::as_in_a_term(&text)).unwrap_or(text);
        self.compare_texts(&ours.respelled(normal), &theirs.respelled(normal), Notation::Terms)
    }

    fn compare_texts(&mut self, ours: &Field, theirs: &Field, notation: Notation) -> Option<Difference> {
        let end = |field: &Field| match notation {
            Notation::Terms | Notation::Lists => field.text.len(),
            Notation::Pidbg | Notation::Ocampiler => field.text.trim_end_matches([']', ' ']).len(),
        };
        let ends = Sides { ours: end(ours), theirs: end(theirs) };
        let parts =
            self.compare_nodes(&shape::parse(ours, notation), &shape::parse(theirs, notation), ends).err()?;
        let texts = Sides { ours: ours.text.clone(), theirs: theirs.text.clone() };
        Some(Difference { key: ours.key.clone(), texts, parts })
    }

    /// Another implementation may use a freed cell's number again.
    pub fn forget_all_but(&mut self, live: Vec<u64>) {
        self.met.extend(live);
        self.theirs_for.retain(|ours, _| self.met.contains(ours));
        self.ours_for.retain(|_, ours| self.met.contains(ours));
    }

    /// Pairs two locations if both are free, and says whether they are a pair.
    fn pair(&mut self, ours: u64, theirs: u64) -> bool {
        self.met.insert(ours);
        if !self.theirs_for.contains_key(&ours) && !self.ours_for.contains_key(&theirs) {
            self.theirs_for.insert(ours, theirs);
            self.ours_for.insert(theirs, ours);
        }
        self.theirs_for.get(&ours) == Some(&theirs)
    }

    /// `ends` is where each sequence ends in its text.
    fn compare_nodes(&mut self, ours: &[Node], theirs: &[Node], ends: Sides<usize>) -> Result<(), Mismatch> {
        let mismatch_at = |index| Sides {
            ours: item_at(ours, index, ends.ours),
            theirs: item_at(theirs, index, ends.theirs),
        };
        for (index, (our_node, their_node)) in ours.iter().zip(theirs).enumerate() {
            let agree = match (&our_node.shape, &their_node.shape) {
                (Shape::Atom(ours), Shape::Atom(theirs)) => ours == theirs,
                (Shape::Location(ours), Shape::Location(theirs)) => self.pair(*ours, *theirs),
                (Shape::Entries(ours), Shape::Entries(theirs)) => {
                    let closing_braces =
                        Sides { ours: our_node.range.end - 1, theirs: their_node.range.end - 1 };
                    self.compare_entries(ours, theirs, closing_braces)?;
                    true
                }
                _ => false,
            };
            if !agree {
                return Err(mismatch_at(index));
            }
        }
        if ours.len() != theirs.len() {
            return Err(mismatch_at(ours.len().min(theirs.len())));
        }
        Ok(())
    }

    fn compare_entries(
        &mut self,
        ours: &[Entry],
        theirs: &[Entry],
        ends: Sides<usize>,
    ) -> Result<(), Mismatch> {
        let mut unmatched: BTreeMap<&Key, &Entry> = theirs.iter().map(|entry| (&entry.key, entry)).collect();
        for our_entry in ours {
            let their_key = self.their_key(our_entry, &unmatched);
            let Some(their_entry) = their_key.and_then(|key| unmatched.remove(&key)) else {
                return Err(Sides { ours: our_entry.range.clone(), theirs: ends.theirs..ends.theirs });
            };
            if let (Key::Location(ours), Key::Location(theirs)) = (&our_entry.key, &their_entry.key) {
                self.pair(*ours, *theirs);
            }
            let value_ends = Sides { ours: our_entry.range.end, theirs: their_entry.range.end };
            self.compare_nodes(&our_entry.value, &their_entry.value, value_ends)?;
        }
        match unmatched.values().next() {
            Some(extra) => Err(Sides { ours: ends.ours..ends.ours, theirs: extra.range.clone() }),
            None => Ok(()),
        }
    }

    /// For a location that nothing has tied down yet, it is a new one of theirs, if possible with the same value.
    fn their_key(&self, ours: &Entry, candidates: &BTreeMap<&Key, &Entry>) -> Option<Key> {
        let Key::Location(location) = ours.key else { return Some(ours.key.clone()) };
        if let Some(&known) = self.theirs_for.get(&location) {
            return Some(Key::Location(known));
        }
        let is_new = |key: &Key| matches!(key, Key::Location(number) if !self.ours_for.contains_key(number));
        let has_our_value = |theirs: &Entry| {
            Self::default().compare_nodes(&ours.value, &theirs.value, Sides::default()).is_ok()
        };
        let mut new = candidates.values().filter(|entry| is_new(&entry.key));
        let best = new.clone().find(|entry| has_our_value(entry)).or_else(|| new.next())?;
        Some(best.key.clone())
    }
}

/// From node `index` to the end of the item that it is in.
fn item_at(nodes: &[Node], index: usize, end: usize) -> Range<usize> {
    let Some(first) = nodes.get(index) else { return end..end };
    let mut range = first.range.clone();
    let mut depth = 0;
    for node in &nodes[index + 1..] {
        depth += node.nesting();
        if depth < 0 || (depth == 0 && (node.is(",") || node.is(";"))) {
            break;
        }
        range.end = node.range.end;
    }
    range
}
