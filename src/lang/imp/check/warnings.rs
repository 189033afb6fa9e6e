//! The parser ignores indentation, so this warns where the two tell different stories.

use crate::lang::common::MOST_DIAGNOSTICS;
use crate::lang::imp::syntax::Body;
use crate::source::{Diagnostic, Source, Span, spelling};

pub fn about_indentation(text: &str, bodies: &[Body]) -> Vec<Diagnostic> {
    let source = Source::new(text);
    bodies.iter().filter_map(|body| swallowed_command(&source, body)).take(MOST_DIAGNOSTICS).collect()
}

fn swallowed_command(source: &Source, body: &Body) -> Option<Diagnostic> {
    let keyword = spelling(source.slice(body.keyword));
    let (first, others) = body.commands.split_first()?;
    // Commands level with a `let` are a common style, and being inside it does them no harm.
    if keyword == "let" || others.is_empty() {
        return None;
    }
    let outside = Indent::of_line(source, body.keyword).width.min(Indent::of_line(source, body.opener).width);
    let first = Indent::of_line(source, *first);
    let is_flat_style = first.leads && first.width <= outside;
    let has_own_end = body.end.is_some_and(|end| {
        let end = Indent::of_line(source, end);
        end.leads && end.width >= outside && !first.leads
    });
    if is_flat_style || has_own_end {
        return None;
    }
    let swallowed = others.iter().find(|&&command| {
        let indent = Indent::of_line(source, command);
        indent.leads && indent.width <= outside
    })?;
    let warning = Diagnostic::warning(
        *swallowed,
        format!("this command is inside the `{keyword}`, but is indented as if it came after it"),
    )
    .related(body.keyword, format!("this `{keyword}` is still open"))
    .hint(format!("add `end` before the command to close the `{keyword}`, or indent it"));
    Some(warning)
}

struct Indent {
    width: usize,
    /// The token is the first on its line.
    leads: bool,
}

impl Indent {
    fn of_line(source: &Source, token: Span) -> Self {
        const TAB: usize = 8;
        let line = source.line_span(source.line_of(token.start()));
        let before = source.slice(Span::new(line.start(), token.start()));
        let is_blank = |c: char| spelling(c.encode_utf8(&mut [0; 4])).trim().is_empty();
        let blanks = &before[..before.len() - before.trim_start_matches(is_blank).len()];
        let width = spelling(blanks)
            .chars()
            .fold(0, |width, c| if c == '\t' { (width / TAB + 1) * TAB } else { width + 1 });
        Self { width, leads: blanks.len() == before.len() }
    }
}
