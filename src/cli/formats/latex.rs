//! A whole document that pdflatex compiles with only its base packages.

use unicode_normalization::UnicodeNormalization;

use super::state::State;
use super::writer::StateWriter;
use crate::machine::{Inference, Styled};
use crate::source::wording::grouped;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{graphicx}
% To put states in another document, copy these definitions too.
\newcommand{\pistate}[2]{\par\medskip\noindent\textbf{State #1}\quad\texttt{#2}\par\nopagebreak}
\newcommand{\pifield}[2]{{\raggedright\hangindent=6em\noindent\makebox[6em][l]{\quad #1}\texttt{#2}\par}}
\newcommand{\piinfer}[3]{\frac{\displaystyle #2}{\mbox{\texttt{#3}}}\rlap{\ \scriptsize #1}}
\newsavebox{\pibox}
\newcommand{\piderivation}[1]{\sbox{\pibox}{$\displaystyle #1$\hspace{7em}}%
  \begin{center}\ifdim\wd\pibox>\linewidth\resizebox{\linewidth}{!}{\usebox{\pibox}}\else\usebox{\pibox}\fi\end{center}}
\frenchspacing
\begin{document}
";

pub struct Latex;

impl StateWriter for Latex {
    fn prologue(&self, file_name: &str) -> String {
        format!("{PREAMBLE}\\section*{{Trace of \\texttt{{{}}}}}\n\n", escape(file_name))
    }

    fn state(&self, state: &State, printed: &str) -> String {
        let mut text = format!("\\pistate{{{}}}{{{}}}\n", state.step, escape(&state.caption()));
        for (key, value) in state.rows(printed) {
            text += &format!("\\pifield{{{key}}}{{{}}}\n", escape(&value));
        }
        if !state.derivation.is_empty() {
            text += &format!("\\piderivation{{{}}}\n", derivation(&state.derivation));
        }
        text + "\n"
    }

    fn epilogue(&self) -> &'static str {
        "\\end{document}\n"
    }

    fn draws_derivations(&self) -> bool {
        true
    }
}

/// Each inference is the premise of the next.
fn derivation(inferences: &[Inference]) -> String {
    let mut tree = String::new();
    for inference in inferences {
        if inference.omitted_above > 0 {
            let omitted = grouped(inference.omitted_above);
            tree = format!(
                "{{{{\\displaystyle {tree}}} \\atop \\vdots\\rlap{{\\ \\scriptsize {omitted} more}}}}"
            );
        }
        let mut leaves = Vec::new();
        for (rule, value) in &inference.leaves {
            leaves.push(format!("\\piinfer{{{rule}}}{{}}{{{}}}", escape(value)));
        }
        let premises = tree + &leaves.join("\\hspace{6em}");
        // A rule's name is in the text font, which has other characters at the codes of these.
        let rule = escape(&inference.rule).replace('<', "$<$").replace('>', "$>$").replace('|', "$|$");
        let conclusion = underlined(&inference.conclusion);
        tree = format!("\\piinfer{{{rule}}}{{{premises}}}%\n{{{conclusion}}}");
    }
    tree
}

fn underlined(term: &Styled) -> String {
    let text = term.text();
    let marked = term.marked();
    let before = escape(&text[..marked.start]);
    let after = escape(&text[marked.end..]);
    if marked.is_empty() {
        return before + &after;
    }
    format!("{before}\\underline{{{}}}{after}", escape(&text[marked]))
}

/// For the typewriter font, which has every ASCII character at its own code.
pub(super) fn escape(text: &str) -> String {
    // TeX reads a line at a time, into a buffer of its own size.
    const LONGEST_LINE: usize = 2000;
    const LONGEST_WORD: usize = 40;
    let mut escaped = String::new();
    let mut line_start = 0;
    let mut word_length = 0;
    for (offset, character) in text.char_indices() {
        word_length = if character == ' ' { 0 } else { word_length + 1 };
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' | '~' | '^' | '\\' => {
                escaped += &format!("\\symbol{{{}}}", character as u32);
            }
            // Braces keep it from joining a `!` or `?` in a ligature.
            '`' => escaped += "{`}",
            // TeX reads a run of plain spaces as one, and at the end of a line drops all up to the next box.
            ' ' if text[..offset].ends_with(' ') || text[offset + 1..].starts_with(' ') => {
                escaped += "\\mbox{}\\ "
            }
            ' '..='~' => escaped.push(character),
            _ => escaped += &beyond_ascii(character),
        }
        if word_length > LONGEST_WORD {
            escaped += "\\allowbreak{}";
        }
        if escaped.len() - line_start > LONGEST_LINE {
            escaped += "%\n{}";
            line_start = escaped.len();
        }
    }
    escaped
}

/// A sentence, in which a word that the text font would set wrongly is in the typewriter font.
pub(super) fn prose(text: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || !c.is_ascii() || "().,:;?'=+/[]".contains(c);
    let words = text.split(' ').map(|word| match word.chars().all(is_safe) && !escape(word).contains('<') {
        true => escape(word),
        false => format!("\\texttt{{{}}}", escape(word)),
    });
    words.collect::<Vec<_>>().join(" ")
}

/// What the fonts lack is shown by its number.
fn beyond_ascii(character: char) -> String {
    if let Some(command) = math_command(character) {
        return format!("\\ensuremath{{\\{command}}}");
    }
    match character {
        '′' => "\\ensuremath{'}".to_owned(),
        '−' => "\\ensuremath{-}".to_owned(),
        '₀'..='₉' => format!("\\textsubscript{{{}}}", character as u32 - '₀' as u32),
        'ß' => "\\ss{}".to_owned(),
        _ => accented(character).unwrap_or_else(|| format!("<U+{:04X}>", character as u32)),
    }
}

fn math_command(character: char) -> Option<&'static str> {
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
                         varsigma sigma tau upsilon phi chi psi omega";
    match character {
        '↦' => Some("mapsto"),
        '→' => Some("rightarrow"),
        'ℓ' => Some("ell"),
        '…' => Some("ldots"),
        '≈' => Some("approx"),
        '×' | '✗' => Some("times"),
        '÷' => Some("div"),
        '≤' => Some("leq"),
        '≥' => Some("geq"),
        '∧' => Some("wedge"),
        '∨' => Some("vee"),
        // TeX has no command for omicron.
        '\u{3bf}' => None,
        'α'..='ω' => GREEK.split(' ').nth(character as usize - 'α' as usize),
        _ => None,
    }
}

/// The typewriter font has only these accents.
fn accented(character: char) -> Option<String> {
    let [letter, mark] = *character.nfd().collect::<Vec<_>>() else { return None };
    if !letter.is_ascii_alphabetic() {
        return None;
    }
    let accent = match mark {
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{308}' => '"',
        '\u{327}' => 'c',
        _ => return None,
    };
    Some(format!("\\{accent}{{{letter}}}"))
}
