//! Follows lines from one version of a text to the next.

use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag};

use super::LineNumber;

/// Where each line of `old` is in `new`. A line that was edited is followed; one that was deleted is not.
pub struct LineMap<'a> {
    old: Vec<&'a str>,
    new: Vec<&'a str>,
    changes: Vec<similar::DiffOp>,
}

impl<'a> LineMap<'a> {
    pub fn new(old: &'a str, new: &'a str) -> Self {
        let (old, new): (Vec<_>, Vec<_>) = (old.split('\n').collect(), new.split('\n').collect());
        let deadline = Instant::now() + Duration::from_millis(200);
        let changes = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline));
        Self { old, new, changes }
    }

    pub fn follow(&self, line: LineNumber) -> Option<LineNumber> {
        let index = line.index();
        let (tag, old, new) =
            self.changes.iter().map(|it| it.as_tag_tuple()).find(|it| it.1.contains(&index))?;
        let same_place = new.start + (index - old.start);
        if tag == DiffTag::Equal {
            return Some(LineNumber::from_index(same_place));
        }
        let likeness = |to: usize| strsim::sorensen_dice(self.old[index], self.new[to]);
        let rank = |to: usize| (likeness(to), std::cmp::Reverse(to.abs_diff(same_place)));
        // Where lines have gone, this one survives only if another looks like it.
        let lines_have_gone = new.len() < old.len();
        let best = new.max_by(|&a, &b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal));
        best.filter(|&to| !lines_have_gone || likeness(to) >= 0.5).map(LineNumber::from_index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn follow(old: &str, new: &str, line: usize) -> Option<usize> {
        LineMap::new(old, new).follow(LineNumber(line)).map(|line| line.0)
    }

    #[test]
    fn lines_are_followed_through_edits() {
        assert_eq!(follow("a\nb\nc", "new\na\nb\nc", 2), Some(3));
        assert_eq!(follow("a\nb\nc", "a\nc", 3), Some(2));
        assert_eq!(follow("a\nb\nc", "a\nc", 2), None);
        assert_eq!(follow("a\nz := z * y\nc", "a\nprint y\nz := z + y\nc", 2), Some(3));
    }
}
