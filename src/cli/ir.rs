//! `pidbg ir`.

use super::arguments::Ir;
use super::failure::{Exit, Failure, Outcome};
use super::program::ProgramFile;
use super::streams::Output;
use crate::machine::{Listing, Tone};
use crate::source::{Position, Span};

pub fn ir(arguments: &Ir, out: &mut Output) -> Outcome {
    let file = ProgramFile::read(&arguments.file, &arguments.reading)?;
    if arguments.tokens {
        return tokens(&file, out);
    }
    let (listing, view) = match arguments {
        Ir { types: true, .. } => (Listing::Types, "typing derivation; `--types` is for a checked L2 term"),
        Ir { symbols: true, .. } => (Listing::Symbols, "symbol table; `--symbols` is for EZL"),
        _ if out.is_terminal => (Listing::Indented(terminal_width()), "listing"),
        _ => (Listing::Plain, "listing"),
    };
    let listing = file.accept()?.program.listing(listing);
    out.styled_line(&listing.ok_or_else(|| Failure::Usage(format!("{} has no {view}", file.name())))?)?;
    Ok(Exit::Finished)
}

fn terminal_width() -> usize {
    crossterm::terminal::size().ok().map(|size| usize::from(size.0)).filter(|&width| width > 0).unwrap_or(80)
}

/// Works on a program with errors too, which is when tokens are most wanted.
fn tokens(file: &ProgramFile, out: &mut Output) -> Outcome {
    let source = &file.source;
    let mut previous = (0, source.position(0));
    for token in (file.language.highlights)(source.text()) {
        // Counted on from the previous token, so that one very long line takes linear time.
        let position = match source.line_of(token.span.start()) {
            line if line == previous.1.line => {
                let between = source.slice(Span::new(previous.0, token.span.start()));
                Position { line, column: previous.1.column + between.chars().count() }
            }
            _ => source.position(token.span.start()),
        };
        previous = (token.span.start(), position);
        let kind = match token.tone {
            Tone::Keyword => "keyword",
            Tone::Literal => "literal",
            Tone::Name => "name",
            Tone::Comment => "comment",
            Tone::Wrong => "unknown",
            _ => "symbol",
        };
        let place = format!("{}:{}", position.line, position.column);
        out.line(&format!("{place:<8}{kind:<9}{}", source.slice(token.span).replace('\n', "\\n")))?;
    }
    file.accept().map(|_| Exit::Finished)
}
