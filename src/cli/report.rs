//! Draws a diagnostic under the source lines that it is about.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::source::{Diagnostic, LineNumber, Severity, Source, Span, visible};

pub fn render(diagnostic: &Diagnostic, file_name: &str, source: &Source, colour: bool) -> String {
    let primary = std::iter::once((AnnotationKind::Primary, diagnostic.span, None));
    let related =
        diagnostic.related.iter().map(|it| (AnnotationKind::Context, it.span, Some(visible::line(&it.note))));
    let places: Vec<_> = primary.chain(related).collect();
    let excerpt = Excerpt::new(source, places.iter().map(|place| source.line_of(place.1.start())));
    let annotations =
        places.into_iter().map(|(kind, span, note)| kind.span(excerpt.range(source, span)).label(note));
    let snippet = Snippet::source(&excerpt.text).line_start(excerpt.first.0).path(visible::line(file_name));

    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let hint = diagnostic.hint.iter().map(|hint| Level::HELP.message(visible::line(hint)));
    let title = level.primary_title(visible::line(&diagnostic.message));
    let report = [title.element(snippet.annotations(annotations)).elements(hint)];
    if colour { Renderer::styled() } else { Renderer::plain() }.render(&report)
}

/// The lines around some places, safe to print. The lines far from any are left empty.
struct Excerpt {
    first: LineNumber,
    text: String,
}

impl Excerpt {
    fn new(source: &Source, lines: impl Iterator<Item = LineNumber>) -> Self {
        // The renderer fills short gaps between marked lines with the lines themselves.
        const NEAR: usize = 2;
        let marked: Vec<usize> = lines.map(|line| line.0).collect();
        let (first, last) =
            marked.iter().fold((usize::MAX, 1), |(first, last), &line| (first.min(line), last.max(line)));
        let lines = (first..=last).map(|line| match marked.iter().any(|it| it.abs_diff(line) <= NEAR) {
            true => visible::lines(source.line(LineNumber(line))),
            false => "".into(),
        });
        Self { first: LineNumber(first), text: lines.collect::<Vec<_>>().join("\n") + "\n" }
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
