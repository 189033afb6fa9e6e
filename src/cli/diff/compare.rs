//! Compares two states, up to a consistent renumbering of locations.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::reader::State;
use super::shape::{self, Entry, Node, Shape};

pub struct Difference {
    pub key: String,
    /// The true text and the other, each with the part that differs.
    pub versions: [(String, Range<usize>); 2],
}

/// The part that differs, in our text and in theirs. An empty range is where something is missing.
type Mismatch = [Range<usize>; 2];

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
    pub fn compare(&mut self, ours: &[(String, String)], theirs: &State) -> Option<Difference> {
        self.met.clear();
        // Names tie locations together most surely, and what is only derived from the rest comes last.
        let rank = |key: &str| {
            ["step", "env", "control", "term", "values", "store", "locs"].iter().position(|&it| it == key)
        };
        let mut fields: Vec<_> = ours.iter().collect();
        fields.sort_by_key(|field| rank(&field.0).unwrap_or(usize::MAX));
        fields.into_iter().find_map(|(key, our_text)| {
            let (_, their_text) = theirs.fields.iter().find(|field| field.0 == *key)?;
            let parse = |text: &str| {
                let mut nodes =
                    shape::parse(text, matches!(key.as_str(), "rule" | "derivation"), theirs.is_ocampiler);
                if let Some(Node { shape: Shape::Atom(opcode), .. }) =
                    nodes.first_mut().filter(|_| key == "quad")
                {
                    opcode.make_ascii_lowercase();
                }
                nodes
            };
            let ends = [our_text, their_text].map(|text| text.trim_end_matches([']', ' ']).len());
            let [our_part, their_part] = self.sequences(&parse(our_text), &parse(their_text), ends).err()?;
            Some(Difference {
                key: key.clone(),
                versions: [(our_text.clone(), our_part), (their_text.clone(), their_part)],
            })
        })
    }

    /// Another implementation may use a freed cell's number again.
    pub fn forget_all_but(&mut self, live: impl Iterator<Item = u64>) {
        self.met.extend(live);
        self.theirs_for.retain(|ours, _| self.met.contains(ours));
        self.ours_for.retain(|_, ours| self.met.contains(ours));
    }

    fn pair(&mut self, ours: u64, theirs: u64) -> bool {
        self.met.insert(ours);
        if !self.theirs_for.contains_key(&ours) && !self.ours_for.contains_key(&theirs) {
            self.theirs_for.insert(ours, theirs);
            self.ours_for.insert(theirs, ours);
        }
        self.theirs_for.get(&ours) == Some(&theirs)
    }

    /// `ends` is where each sequence ends in its text.
    fn sequences(&mut self, ours: &[Node], theirs: &[Node], ends: [usize; 2]) -> Result<(), Mismatch> {
        for index in 0..ours.len().max(theirs.len()) {
            let agree = match (ours.get(index), theirs.get(index)) {
                (Some(a), Some(b)) => match (&a.shape, &b.shape) {
                    (Shape::Atom(a), Shape::Atom(b)) => a == b,
                    (&Shape::Location(a), &Shape::Location(b)) => self.pair(a, b),
                    (Shape::Entries(ours), Shape::Entries(theirs)) => {
                        self.entries(ours, theirs, [a.range.end - 1, b.range.end - 1]).map(|()| true)?
                    }
                    _ => false,
                },
                _ => false,
            };
            if !agree {
                return Err([item_at(ours, index, ends[0]), item_at(theirs, index, ends[1])]);
            }
        }
        Ok(())
    }

    fn entries(&mut self, ours: &[Entry], theirs: &[Entry], ends: [usize; 2]) -> Result<(), Mismatch> {
        let key_of = |entry: &Entry| match &entry.key {
            Shape::Atom(name) => (name.clone(), None),
            &Shape::Location(number) => (String::new(), Some(number)),
            Shape::Entries(_) => Default::default(),
        };
        let mut unmatched: indexmap::IndexMap<_, _> =
            theirs.iter().map(|entry| (key_of(entry), entry)).collect();
        unmatched.sort_keys();
        for entry in ours {
            let (name, location) = key_of(entry);
            let their_location = location.and_then(|it| {
                self.theirs_for.get(&it).copied().or_else(|| self.guess(entry, unmatched.values()))
            });
            let found = unmatched.swap_remove(&(name, their_location));
            let other = found.ok_or([entry.range.clone(), ends[1]..ends[1]])?;
            location.zip(their_location).into_iter().for_each(|(ours, theirs)| _ = self.pair(ours, theirs));
            self.sequences(&entry.value, &other.value, [entry.range.end, other.range.end])?;
        }
        unmatched.values().next().map_or(Ok(()), |extra| Err([ends[0]..ends[0], extra.range.clone()]))
    }

    /// Their location for one of ours that nothing has tied down yet: a new one, if possible with its value.
    fn guess<'a>(&self, ours: &Entry, candidates: impl Iterator<Item = &'a &'a Entry>) -> Option<u64> {
        let new = candidates.filter_map(|entry| match entry.key {
            Shape::Location(number) if !self.ours_for.contains_key(&number) => Some((entry, number)),
            _ => None,
        });
        let differs = |theirs: &Entry| Self::default().sequences(&ours.value, &theirs.value, [0, 0]).is_err();
        new.min_by_key(|&(entry, number)| (differs(entry), number)).map(|(_, number)| number)
    }
}

/// From node `index` to the end of the item that it is in.
fn item_at(nodes: &[Node], index: usize, end: usize) -> Range<usize> {
    let Some(first) = nodes.get(index) else { return end..end };
    let mut open = 0;
    let rest = nodes[index + 1..].iter().take_while(|node| {
        open += i32::from(node.is("(")) - i32::from(node.is(")"));
        open > 0 || (open == 0 && !node.is(",") && !node.is(";"))
    });
    first.range.start..rest.last().unwrap_or(first).range.end
}
