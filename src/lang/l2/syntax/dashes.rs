//! `--` is two minus signs, since `x --1` has a value. Some editions of L2 begin a comment with it.

use super::lexer::Kind;
use crate::lang::common::Cursor;
use crate::source::{Diagnostic, Span};

const MESSAGE: &str = "`--` is two minus signs, and does not begin a comment";
const HINT: &str = "write a comment as `(* … *)`, or after `//`";

/// Puts one error in the place of all that a `--` comment causes. Where it causes none, it warns.
pub fn explain_dashes(text: &str, diagnostics: &mut Vec<Diagnostic>) {
    if !text.contains("--") {
        return;
    }
    let comments = seeming_comments(text);
    let has_error = |comment: &&Comment| {
        diagnostics
            .iter()
            .any(|error| (comment.reach.start()..=comment.reach.end()).contains(&error.span.start()))
    };
    let Some(first) = comments.iter().find(has_error) else {
        let wordy = comments.iter().filter(|comment| comment.begins_with_word);
        diagnostics.extend(wordy.map(|comment| Diagnostic::warning(comment.dashes, MESSAGE).hint(HINT)));
        return;
    };
    diagnostics.retain(|error| error.span.end() < first.reach.start());
    let from_there = comments.iter().filter(|comment| comment.dashes.start() >= first.dashes.start());
    diagnostics.extend(from_there.map(|comment| Diagnostic::error(comment.dashes, MESSAGE).hint(HINT)));
}

struct Comment {
    dashes: Span,
    /// Where an error may be its doing: from the start of its line to the first token after the line.
    reach: Span,
    begins_with_word: bool,
}

fn seeming_comments(text: &str) -> Vec<Comment> {
    let mut cursor = Cursor::<Kind>::new(text);
    let mut comments = Vec::new();
    let mut line_start = 0;
    while !cursor.at_end() {
        let starts_line = cursor.starts_line();
        let start = cursor.bump().start();
        if starts_line {
            line_start = start;
        }
        let Some(after) = text[start..].strip_prefix("--") else { continue };
        let is_spaced = after.starts_with(' ');
        let has_word = after.trim_start_matches([' ', '-']).starts_with(char::is_alphabetic);
        if !(starts_line || is_spaced || has_word) || after.starts_with('>') {
            continue;
        }
        cursor.skip_while(|it| !it.starts_line());
        comments.push(Comment {
            dashes: Span::new(start, start + 2),
            reach: Span::new(line_start, cursor.span().start()),
            begins_with_word: is_spaced && has_word,
        });
    }
    comments
}
