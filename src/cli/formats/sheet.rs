//! A quiz on paper: the questions, and then the key.

use serde_json::json;

use super::{json, latex, markdown};
use crate::cli::arguments::SheetFormat;
use crate::debugger::quiz::Exercise;
use crate::machine::{Styled, Tone};

const DIRECTIONS: &str =
    "Each question has one right answer. A stack is written top first, and … stands for what is left out.";

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
\newenvironment{piquestion}[2]{\par\bigskip\begin{minipage}{\linewidth}\raggedright
  \textbf{#1.}\quad State #2\par\smallskip}{\end{minipage}\par}
\newcommand{\pigiven}[2]{{\hangindent=8.5em\hspace*{2em}\makebox[6.5em][l]{#1}\texttt{#2}\par}}
\newcommand{\piasks}[1]{\smallskip\hspace*{2em}#1\par\smallskip}
\newcommand{\pichoice}[2]{{\hangindent=5em\hspace*{3em}\makebox[2em][l]{(#1)}\texttt{#2}\par}}
\newcommand{\pikey}[4]{\smallskip{\raggedright\hangindent=2em\makebox[2em][l]{\textbf{#1.}}(#2)~\texttt{#3}\quad #4\par}}
\frenchspacing
\begin{document}
";

pub struct Sheet<'a> {
    pub file_name: &'a str,
    pub seed: u64,
    pub exercises: &'a [Exercise],
}

impl Sheet<'_> {
    pub fn written(&self, format: SheetFormat) -> String {
        match format {
            SheetFormat::Markdown => self.markdown(),
            SheetFormat::Latex => self.latex(),
            SheetFormat::Json => self.exercises.iter().map(json_line).collect(),
        }
    }

    fn numbered(&self) -> impl Iterator<Item = (usize, &Exercise)> {
        (1..).zip(self.exercises)
    }

    fn markdown(&self) -> String {
        use markdown::escape;
        let mut text = format!("# Quiz on {}\n\n", markdown::escape_heading(self.file_name));
        text += &format!("Seed {}. {DIRECTIONS}\n\n", self.seed);
        for (number, exercise) in self.numbered() {
            text += &format!("## Question {number}\n\n| State {} | |\n|---|---|\n", exercise.step);
            for part in &exercise.given {
                text += &format!("| {} | {} |\n", part.title, escape(part.text.text()));
            }
            text += &format!("\n{}\n\n", escape(exercise.asks.text()));
            for (index, choice) in exercise.choices.iter().enumerate() {
                text += &format!("- **({})** {}\n", letter(index), escape(&choice.text));
            }
            text += "\n";
        }
        text += "## Key\n\n| question | answer | why |\n|--:|---|---|\n";
        for (number, exercise) in self.numbered() {
            let answer = exercise.answer();
            let [choice, why] = [&exercise.choices[answer].text, &exercise.explanation].map(|it| escape(it));
            text += &format!("| {number} | **({})** {choice} | {why} |\n", letter(answer));
        }
        text
    }

    fn latex(&self) -> String {
        use latex::{escape, prose};
        let mut text = format!("{PREAMBLE}\\section*{{Quiz on \\texttt{{{}}}}}\n\n", escape(self.file_name));
        text += &format!("Seed {}. {}\n\n", self.seed, prose(DIRECTIONS));
        for (number, exercise) in self.numbered() {
            text += &format!("\\begin{{piquestion}}{{{number}}}{{{}}}\n", exercise.step);
            for part in &exercise.given {
                text += &format!("\\pigiven{{{}}}{{{}}}\n", part.title, escape(part.text.text()));
            }
            text += &format!("\\piasks{{{}}}\n", with_code(&exercise.asks));
            for (index, choice) in exercise.choices.iter().enumerate() {
                text += &format!("\\pichoice{{{}}}{{{}}}\n", letter(index), escape(&choice.text));
            }
            text += "\\end{piquestion}\n\n";
        }
        text += "\\newpage\n\\section*{Key}\n\n";
        for (number, exercise) in self.numbered() {
            let answer = exercise.answer();
            let choice = escape(&exercise.choices[answer].text);
            text += &format!(
                "\\pikey{{{number}}}{{{}}}{{{choice}}}{{{}}}\n",
                letter(answer),
                prose(&exercise.explanation)
            );
        }
        text + "\\end{document}\n"
    }
}

fn letter(index: usize) -> char {
    ('a'..='z').nth(index).unwrap_or('?')
}

fn with_code(sentence: &Styled) -> String {
    let runs = sentence.runs().map(|(range, tone)| match tone {
        Tone::Plain => latex::prose(&sentence.text()[range]),
        _ => format!("\\texttt{{{}}}", latex::escape(&sentence.text()[range])),
    });
    runs.collect()
}

fn json_line(exercise: &Exercise) -> String {
    let choices: Vec<_> = exercise.choices.iter().map(|choice| &choice.text).collect();
    let answer = choices[exercise.answer()];
    json::text(
        &json!({"step": exercise.step.0, "question": exercise.asks.text(), "choices": choices, "answer": answer}),
    ) + "\n"
}
