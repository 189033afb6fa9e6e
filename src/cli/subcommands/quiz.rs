//! `pidbg quiz`: practice on the screen, or a sheet.

use std::io::{self, IsTerminal};

use crate::cli::arguments;
use crate::cli::console::stdout::Output;
use crate::cli::console::{colour, stderr};
use crate::cli::formats::sheet::Sheet;
use crate::cli::input::{self, Stdin};
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::cli::program_file::{ProgramFile, is_stdin};
use crate::debugger::Debugger;
use crate::debugger::quiz::{Quiz, Score};
use crate::source::wording::counted;
use crate::tui::{self, Practice};

pub fn quiz(arguments: &arguments::Quiz, out: &mut Output) -> Outcome {
    let arguments::Quiz { questions, seed, format, .. } = *arguments;
    let has_keyboard = io::stdin().is_terminal() || is_stdin(&arguments.file);
    let file = ProgramFile::read(&arguments.file, &arguments.running.reading)?;
    let debugger =
        Debugger::new(file.accept()?, input::initial(&arguments.running), arguments.running.max_steps);
    if format.is_none() && !(has_keyboard && io::stdout().is_terminal()) {
        let message = "the quiz needs a terminal; without one, print a sheet with `--format markdown`, `latex` or `json`";
        return Err(Failure::Usage(message.to_owned()));
    }
    let seed = seed.unwrap_or_else(|| if format.is_some() { 1 } else { fastrand::u64(..) });
    let stdin = Stdin::unless(is_stdin(&arguments.file));
    let mut quiz = Quiz::new(debugger, seed, |debugger| {
        if stdin == Stdin::Free && io::stdin().is_terminal() {
            stderr::line("The program reads its input. Type a line for it, or give it with --input:");
        }
        debugger.record_input_bytes(&stdin.read_bytes());
    });
    let Some(first) = quiz.ask() else {
        return Err(Failure::Usage(format!("{} takes no step that there is a question about", file.name())));
    };

    let Some(format) = format else {
        let highlights = (file.language.highlights)(file.source.text());
        let practice = Practice::new(file.name().to_owned(), highlights, quiz, first, questions);
        if let Some(left) =
            tui::practise(practice, colour::is_wanted(&io::stdout())).map_err(Failure::Internal)?
        {
            print_score(&left.quiz, out)?;
        }
        return Ok(Exit::Finished);
    };
    let exercises: Vec<_> = std::iter::successors(Some(first), |_| quiz.ask()).take(questions).collect();
    out.text(&Sheet { file_name: file.name(), seed, exercises: &exercises }.written(format))?;
    if exercises.len() < questions {
        stderr::line(&format!("This run has only {} in it.", counted(exercises.len(), "question")));
    }
    Ok(Exit::Finished)
}

/// It stays in the terminal after the screen has gone.
fn print_score(quiz: &Quiz, out: &mut Output) -> io::Result<()> {
    let scores = quiz.scores();
    let Some(width) = scores.iter().map(|(rule, _)| rule.len()).max() else { return Ok(()) };
    for (rule, Score { right, answered }) in scores.into_iter().chain([("total", quiz.total())]) {
        out.line(&format!("{rule:<width$}  {right} of {answered}", width = width.max("total".len())))?;
    }
    Ok(())
}
