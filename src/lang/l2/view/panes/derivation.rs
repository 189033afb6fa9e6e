//! The Derivation pane: the values at the leaves, and then for each inference a bar and a conclusion.

use std::ops::Range;

use crate::lang::l2::view::View;
use crate::lang::l2::view::derivation::Derivation;
use crate::machine::{Extent, Pane, Room, Row, Styled, Tone};
use crate::source::wording::grouped;

/// How many of the omitted inferences are listed when their row is opened.
const MOST_LISTED: usize = 40;
/// An opened conclusion may take this many lines.
const PAGE_LINES: usize = 20;

#[derive(Clone, Copy)]
enum Line {
    Leaves,
    Bar(usize),
    Conclusion(usize),
}

impl<'a> View<'a> {
    /// Where it is too tall its middle is left out, so that its axiom and its conclusion stay in view.
    pub(super) fn derivation_pane(self, Extent { columns, rows }: Extent) -> Pane<'a> {
        let Some(derivation) = self.derive() else {
            let Some(result) = self.state.result(self.program) else { return Pane::of(Vec::new()) };
            let value = centred(&self.show(result, Room::Line(columns)), columns);
            return Pane::of(vec![bar("", self.label(result), columns).into(), value.into()]);
        };
        let height = derivation.height();
        let has_leaves = !derivation.leaves().is_empty() && rows > 2 * height.min(2);
        let shown = ((rows - usize::from(has_leaves)) / 2).max(2);
        let omitted = shown - 1..height - 1;
        let mut lines = if has_leaves { vec![Line::Leaves] } else { Vec::new() };
        for level in (0..omitted.start.min(omitted.end)).chain([height - 1]) {
            lines.extend([Line::Bar(level), Line::Conclusion(level)]);
        }
        Pane::new(lines.len(), move |index, room| {
            let line = *lines.get(index)?;
            let level = if let Line::Bar(level) | Line::Conclusion(level) = line { level } else { 0 };
            let omitted = if level == omitted.end { omitted.clone() } else { 0..0 };
            let text = match (line, room) {
                (Line::Bar(_), Room::Page(width)) if !omitted.is_empty() => {
                    listed(&derivation, omitted, width)
                }
                (_, Room::Page(width)) => opened(&derivation, level, PAGE_LINES * width),
                (Line::Leaves, _) => centred(&leaves(&derivation), columns),
                (Line::Bar(_), _) if omitted.is_empty() => bar("", &derivation.rule_names(level), columns),
                (Line::Bar(_), _) => bar(
                    &format!("… {} more ", grouped(omitted.len())),
                    &derivation.rule_names(level),
                    columns,
                ),
                (Line::Conclusion(_), _) => centred(&derivation.conclusion(level, columns), columns),
            };
            let span = self.program.tree.span(derivation.place(level).expr);
            Some(Row { span: Some(span), rule: Some(derivation.rule(level).id()), ..text.into() })
        })
    }
}

fn leaves(derivation: &Derivation) -> Styled {
    let mut text = Styled::default();
    for (rule, value) in derivation.leaves() {
        text.plain(' ').push(Tone::Literal, value).push(Tone::Comment, format_args!(" ({rule}) "));
    }
    text
}

fn opened(derivation: &Derivation, level: usize, columns: usize) -> Styled {
    let mut text = Styled::new(Tone::Opcode, derivation.rule_names(level));
    text.plain('\n').append(&derivation.conclusion(level, columns));
    text
}

fn listed(derivation: &Derivation, omitted: Range<usize>, width: usize) -> Styled {
    let mut text = Styled::default();
    let listed = omitted.len().min(MOST_LISTED);
    for level in omitted.clone().take(listed) {
        text.append(&opened(derivation, level, width)).plain('\n');
    }
    if omitted.len() > listed {
        text.push(Tone::Comment, format_args!("… {} more\n", grouped(omitted.len() - listed)));
    }
    text.append(&opened(derivation, omitted.end, width));
    text
}

fn bar(lead: &str, rule: &str, columns: usize) -> Styled {
    let length = columns.saturating_sub(lead.chars().count() + rule.chars().count() + 1).max(2);
    let mut bar = Styled::new(Tone::Plain, lead);
    bar.push(Tone::Comment, "─".repeat(length)).plain(' ').push(Tone::Opcode, rule);
    bar
}

fn centred(text: &Styled, columns: usize) -> Styled {
    let mut line = Styled::new(Tone::Plain, " ".repeat(columns.saturating_sub(text.width()) / 2));
    line.append(text);
    line
}
