//! Semantic tokens, from a language's own lexer.

use serde_json::{Value, json};

use super::positions::{Position, units};
use crate::lang::Highlight;
use crate::machine::Tone;
use crate::source::{Source, Span};

#[derive(Clone, Copy)]
enum TokenType {
    Keyword,
    Number,
    String,
    Variable,
    Function,
    Operator,
    Comment,
}

/// In the order of [`TokenType`].
pub fn legend() -> Value {
    let types = ["keyword", "number", "string", "variable", "function", "operator", "comment"];
    json!({"tokenTypes": types, "tokenModifiers": []})
}

/// Five numbers for each token, with its place counted from the previous one's.
pub fn encode(highlights: &[Highlight], source: &Source) -> Vec<usize> {
    let mut data = Vec::new();
    let mut previous = Position::default();
    // Counted on from token to token, so that one very long line takes linear time.
    let mut position = Position::default();
    let mut offset = 0;
    for highlight in highlights {
        let Some(token_type) = token_type(highlight, source) else { continue };
        position = position.after(source.slice(Span::new(offset, highlight.span.start())));
        offset = highlight.span.end();
        // Not every client takes a token of several lines.
        for piece in source.slice(highlight.span).split_inclusive('\n') {
            let length = units(piece.trim_end_matches('\n'));
            if length > 0 {
                let lines = position.line - previous.line;
                let start = position.character - if lines == 0 { previous.character } else { 0 };
                data.extend([lines, start, length, token_type as usize, 0]);
                previous = position;
            }
            position = position.after(piece);
        }
    }
    data
}

fn token_type(highlight: &Highlight, source: &Source) -> Option<TokenType> {
    let following = source.text().get(highlight.span.end()..).unwrap_or_default();
    Some(match highlight.tone {
        Tone::Keyword | Tone::Opcode => TokenType::Keyword,
        Tone::Literal if source.slice(highlight.span).starts_with(['"', '\'']) => TokenType::String,
        Tone::Literal | Tone::Location => TokenType::Number,
        Tone::Name if following.starts_with('(') => TokenType::Function,
        Tone::Name => TokenType::Variable,
        Tone::Operator => TokenType::Operator,
        Tone::Comment => TokenType::Comment,
        Tone::Plain | Tone::Wrong => return None,
    })
}
