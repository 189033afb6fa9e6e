//! Reads and loads the program that a command names.

use std::io;
use std::path::Path;
use std::rc::Rc;

use super::arguments::Reading;
use super::console::{colour, diagnostic, stderr};
use super::outcome::Failure;
use crate::debugger::Subject;
use crate::lang::{self, Language, Loaded};
use crate::source::file::{self, ReadError};
use crate::source::{Diagnostic, Source};

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn unreadable(path: &Path, error: &ReadError) -> Failure {
    Failure::Usage(format!("cannot read {}: {error}", path.display()))
}

pub struct ProgramFile {
    name: String,
    pub source: Rc<Source>,
    pub language: &'static Language,
    pub loaded: Loaded,
}

impl ProgramFile {
    pub fn read(path: &Path, reading: &Reading) -> Result<Self, Failure> {
        let language = reading.language.unwrap_or_else(|| Language::of_path(path));
        let name = if is_stdin(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        let read = if is_stdin(path) { file::read_from(io::stdin()) } else { file::read(path) };
        match read {
            Ok((text, _)) => {
                let loaded = language.load(&text, &reading.options());
                Ok(Self { name, source: Rc::new(Source::new(text)), language, loaded })
            }
            Err(ReadError::TooLarge) => Ok(Self {
                name,
                source: Rc::new(Source::new(String::new())),
                language,
                loaded: lang::too_large(),
            }),
            Err(error) => Err(unreadable(path, &error)),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        let colour = colour::is_wanted(&io::stderr());
        stderr::line(&(diagnostic::render(diagnostic, &self.name, &self.source, colour) + "\n"));
    }

    /// Reports the errors or the warnings, and gives the program if it may run.
    pub fn accept(&self) -> Result<Subject, Failure> {
        for diagnostic in &self.loaded.diagnostics {
            self.report(diagnostic);
        }
        let program = self.loaded.program.clone().ok_or(Failure::Rejected)?;
        Ok(Subject { source: self.source.clone(), program })
    }
}
