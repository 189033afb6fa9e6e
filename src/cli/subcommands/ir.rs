//! `pidbg ir`.

use crate::cli::arguments::Ir;
use crate::cli::console::stdout::Output;
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::cli::program_file::ProgramFile;
use crate::machine::{Listing, Tone};
use crate::source::Span;

pub fn ir(arguments: &Ir, out: &mut Output) -> Outcome {
    let file = ProgramFile::read(&arguments.file, &arguments.reading)?;
    if arguments.tokens {
        return tokens(&file, out);
    }
    let listing = match arguments {
        Ir { types: true, .. } => Listing::Types,
        Ir { symbols: true, .. } => Listing::Symbols,
        _ if out.is_terminal => Listing::Indented(terminal_width()),
        _ => Listing::Plain,
    };
    let Some(text) = file.accept()?.program.listing(listing) else {
        let missing = match listing {
            Listing::Types => "typing derivation; `--types` is for a checked L2 term",
            Listing::Symbols => "symbol table; `--symbols` is for EZL",
            Listing::Indented(_) | Listing::Plain => "listing",
        };
        return Err(Failure::Usage(format!("{} has no {missing}", file.name())));
    };
    out.styled_line(&text)?;
    Ok(Exit::Finished)
}

fn terminal_width() -> usize {
    match crossterm::terminal::size() {
        Ok((columns @ 1.., _)) => usize::from(columns),
        _ => 80,
    }
}

/// Works on a program with errors too, which is when tokens are most wanted.
fn tokens(file: &ProgramFile, out: &mut Output) -> Outcome {
    let source = &file.source;
    let mut offset = 0;
    let mut position = source.position(offset);
    for token in (file.language.highlights)(source.text()) {
        let start = token.span.start();
        if source.line_of(start) == position.line {
            // Counted on from the previous token, so that one very long line takes linear time.
            position.column += source.slice(Span::new(offset, start)).chars().count();
        } else {
            position = source.position(start);
        }
        offset = start;
        let place = format!("{}:{}", position.line, position.column);
        let text = source.slice(token.span).replace('\n', "\\n");
        out.line(&format!("{place:<8}{:<9}{text}", token_kind(token.tone)))?;
    }
    file.accept()?;
    Ok(Exit::Finished)
}

fn token_kind(tone: Tone) -> &'static str {
    match tone {
        Tone::Keyword => "keyword",
        Tone::Literal => "literal",
        Tone::Name => "name",
        Tone::Comment => "comment",
        Tone::Wrong => "unknown",
        _ => "symbol",
    }
}
