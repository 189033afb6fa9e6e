//! The Term pane: as much of the term as there is room for, with the redex and the last step's product marked.

use crate::lang::l2::view::View;
use crate::lang::l2::view::layout::{Draft, Spacing};
use crate::lang::l2::view::notation::{Style, Trail};
use crate::lang::l2::view::terms::Terms;
use crate::machine::{Extent, Pane, Room, Row, Styled};

/// With fewer rows, indentation costs more of the term than it makes clear.
const LEAST_ROWS_TO_INDENT: usize = 4;

impl<'a> View<'a> {
    pub(super) fn term_pane(self, extent: Extent, before: Option<View<'a>>) -> Pane<'a> {
        let terms = self.terms();
        let produced = before.map(|before| before.terms().trail());
        let lines = fill(&terms, produced.as_ref().map(|parts| Trail::new(parts, &terms)), extent);
        let anchor = lines.iter().position(|line| !line.marked().is_empty());
        let span = self.redex().map(|redex| self.program.span_of(redex));
        let rule = self.axiom().map(|axiom| axiom.id());
        let pane = Pane::new(lines.len(), move |index, room| {
            let line = lines.get(index)?;
            let text = match room {
                Room::Page(width) => {
                    terms.in_full(terms.whole(), &Style { has_hints: true, ..Style::default() }).page(width)
                }
                _ => line.clone(),
            };
            Some(Row {
                needed: Some(index) == anchor,
                fresh: !line.fresh().is_empty(),
                span,
                rule,
                ..text.into()
            })
        });
        pane.anchored(anchor.or(Some(0)))
    }
}

/// The roomiest layout in which the whole term fits, or else as much around the redex as does.
fn fill(terms: &Terms, trail: Option<Trail>, Extent { columns, rows }: Extent) -> Vec<Styled> {
    let draft = |detail: usize| {
        let skipped = 0..terms.levels.len().saturating_sub(2 * detail + 1);
        let style = Style { has_hints: true, trail, skipped, ..Style::within(columns * rows) };
        terms.around(0, &style, detail)
    };
    let lines = |draft: &Draft| match rows {
        ..LEAST_ROWS_TO_INDENT => draft.text.wrap(columns),
        _ => draft.lines(columns, Spacing::Compact),
    };
    let fits = |draft: &Draft| draft.text.width() <= columns * rows && lines(draft).len() <= rows;

    let mut fitting: usize = 0;
    let mut too_much = columns * rows + 2;
    let mut best = draft(0);
    while fitting + 1 < too_much && best.text.text().contains('…') {
        let detail = (2 * fitting + 1).min(fitting.midpoint(too_much));
        let candidate = draft(detail);
        if fits(&candidate) {
            best = candidate;
            fitting = detail;
        } else {
            too_much = detail;
        }
    }
    let roomy = best.lines(columns, Spacing::Roomy);
    if roomy.len() <= rows { roomy } else { lines(&best) }
}
