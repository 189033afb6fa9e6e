//! The rows of Output: what the program printed, and among it what it read.

use crate::debugger::{Debugger, Moment};
use crate::machine::{Pane, Row, Styled, Tone};
use crate::source::wording::counted;

const PRINTED: Tone = Tone::Plain;
const READ: Tone = Tone::Location;

/// `before` is the previous state, for marking what is fresh.
pub fn pane(debugger: &Debugger, before: Option<&Moment>) -> Pane<'static> {
    let transcript = debugger.transcript();
    let mut text = Styled::default();
    if transcript.forgotten() > 0 {
        let writes = counted(transcript.forgotten(), "earlier write");
        text.push(Tone::Comment, format_args!("… {writes}; rewind to see them\n"));
    }
    let mut shown = transcript.forgotten();
    for (writes_before, line) in debugger.latest_input() {
        text.push(PRINTED, transcript.brief(shown..writes_before)).push(READ, line);
        shown = writes_before;
    }
    text.push(PRINTED, transcript.brief(shown..transcript.count()));

    let fresh = before
        .map_or(0, |before| transcript.brief(before.transcript.count()..transcript.count()).lines().count());
    let mut lines = Vec::new();
    let mut start = 0;
    for line in text.text().split_inclusive('\n') {
        lines.push(start..start + line.trim_end_matches(['\n', '\r']).len());
        start += line.len();
    }
    let len = lines.len();
    let pane = Pane::new(len, move |index, _| {
        let text = text.slice(lines.get(index)?.clone());
        let has_input = text.runs().any(|(range, tone)| tone == READ && !range.is_empty());
        let note = Styled::new(Tone::Comment, if has_input { "input" } else { "" });
        Some(Row { note, fresh: index + fresh >= len, ..text.into() })
    });
    pane.anchored(len.checked_sub(1))
}
