//! Draws a diagnostic under the source lines that it is about.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::source::{Diagnostic, LineNumber, Severity, Source, Span, visible};

pub fn render(diagnostic: &Diagnostic, file_name: &str, source: &Source, colour: bool) -> String {
    let mut marked_lines = vec![source.line_of(diagnostic.span.start())];
    marked_lines.extend(diagnostic.related.iter().map(|related| source.line_of(related.span.start())));
    let excerpt = Excerpt::new(source, &marked_lines);
    let mut annotations = vec![AnnotationKind::Primary.span(excerpt.range(source, diagnostic.span))];
    for related in &diagnostic.related {
        let range = excerpt.range(source, related.span);
        annotations.push(AnnotationKind::Context.span(range).label(visible::line(&related.note)));
    }
    let snippet = Snippet::source(&excerpt.text).line_start(excerpt.first.0).path(visible::line(file_name));

    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let hint = diagnostic.hint.iter().map(|hint| Level::HELP.message(visible::line(hint)));
    let title = level.primary_title(visible::line(&diagnostic.message));
    let report = [title.element(snippet.annotations(annotations)).elements(hint)];
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&report)
}

/// The lines around some places, safe to print. The lines far from any are left empty.
struct Excerpt {
    first: LineNumber,
    text: String,
}

impl Excerpt {
    fn new(source: &Source, marked_lines: &[LineNumber]) -> Self {
        // The renderer fills short gaps between marked lines with the lines themselves.
        const NEAR: usize = 2;
        let marked = marked_lines.iter().map(|line| line.0);
        let first = marked.clone().min().unwrap_or(1);
        let last = marked.clone().max().unwrap_or(1);
        let mut text = String::new();
        for line in first..=last {
            if marked.clone().any(|marked| marked.abs_diff(line) <= NEAR) {
                text += &visible::lines(source.line(LineNumber(line)));
            }
            text.push('\n');
        }
        Self { first: LineNumber(first), text }
    }

    /// The part of `span` that is on its first line.
    fn range(&self, source: &Source, span: Span) -> std::ops::Range<usize> {
        let line = source.line_of(span.start());
        let line_span = source.line_span(line);
        let earlier_lines = self.text.split_inclusive('\n').take(line.0 - self.first.0);
        let line_start: usize = earlier_lines.map(str::len).sum();
        let offset = |end| line_start + visible::lines(source.slice(Span::new(line_span.start(), end))).len();
        offset(span.start())..offset(span.end().min(line_span.end()))
    }
}
