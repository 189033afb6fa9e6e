//! A whole document that pdflatex compiles with only its base packages.

use unicode_normalization::UnicodeNormalization;

use super::{Entry, StateWriter};
use crate::machine::{Inference, Styled};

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

/// TeX allows 255 nested groups, and a taller derivation would not fit the page.
const MOST_INFERENCES: usize = 24;

pub struct Latex;

impl StateWriter for Latex {
    fn prologue(&self, file_name: &str) -> String {
        format!("{PREAMBLE}\\section*{{Trace of \\texttt{{{}}}}}\n\n", escape(file_name))
    }

    fn state(&self, entry: &Entry, printed: &str) -> String {
        let mut text = format!("\\pistate{{{}}}{{{}}}\n", entry.step, escape(&entry.caption()));
        for (key, value) in entry.rows(printed) {
            text += &format!("\\pifield{{{key}}}{{{}}}\n", escape(&value));
        }
        if !entry.derivation.is_empty() {
            text += &format!("\\piderivation{{{}}}\n", derivation(&entry.derivation));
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
    let tree = inferences.iter().take(MOST_INFERENCES).fold(String::new(), |premise, inference| {
        let leaves = inference
            .leaves
            .iter()
            .map(|(rule, value)| format!("\\piinfer{{{rule}}}{{}}{{{}}}", escape(value)));
        let premise = premise + &leaves.collect::<Vec<_>>().join("\\hspace{6em}");
        format!(
            "\\piinfer{{{}}}{{{premise}}}%\n{{{}}}",
            escape(&inference.rule),
            underlined(&inference.conclusion)
        )
    });
    if inferences.len() > MOST_INFERENCES { format!("{{{tree} \\atop \\vdots}}") } else { tree }
}

fn underlined(text: &Styled) -> String {
    let (marked, text) = (text.marked(), text.text());
    let [before, redex, after] =
        [&text[..marked.start], &text[marked.clone()], &text[marked.end..]].map(escape);
    if marked.is_empty() { before + &after } else { format!("{before}\\underline{{{redex}}}{after}") }
}

/// For the typewriter font, which has every ASCII character at its own code.
fn escape(text: &str) -> String {
    // TeX reads a line at a time, into a buffer of its own size.
    const LONGEST_LINE: usize = 2000;
    const LONGEST_WORD: usize = 40;
    let (mut escaped, mut line_start, mut word_length) = (String::new(), 0, 0);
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

fn beyond_ascii(character: char) -> String {
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma \
                         sigma tau upsilon phi chi psi omega";
    let greek = (character as usize).checked_sub('α' as usize).and_then(|index| GREEK.split(' ').nth(index));
    let command = match character {
        '↦' => Some("mapsto"),
        '→' => Some("rightarrow"),
        'ℓ' => Some("ell"),
        '…' => Some("ldots"),
        '≈' => Some("approx"),
        '′' => return "\\ensuremath{'}".to_owned(),
        'ß' => return "\\ss{}".to_owned(),
        _ => greek.filter(|&name| name != "-"),
    };
    if let Some(command) = command {
        return format!("\\ensuremath{{\\{command}}}");
    }
    // The typewriter font has only these accents. Anything else is shown by its number.
    let accents = [
        ('\u{300}', '`'),
        ('\u{301}', '\''),
        ('\u{302}', '^'),
        ('\u{303}', '~'),
        ('\u{308}', '"'),
        ('\u{327}', 'c'),
    ];
    if let [letter, mark] = *character.nfd().collect::<Vec<_>>()
        && let Some((_, accent)) =
            accents.iter().find(|accent| accent.0 == mark && letter.is_ascii_alphabetic())
    {
        return format!("\\{accent}{{{letter}}}");
    }
    format!("<U+{:04X}>", character as u32)
}
