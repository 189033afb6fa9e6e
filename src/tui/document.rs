//! The text being debugged: its buffer, its file, and what its language makes of it.

use std::cell::OnceCell;
use std::rc::Rc;

use tui_textarea::TextArea;

use super::{File, Settings, editing};
use crate::debugger::Subject;
use crate::lang::{Highlight, Language, Loaded, Options};
use crate::source::{self, Diagnostic, LineNumber, Position, Source, Span};

pub struct Analysis {
    pub source: Rc<Source>,
    pub highlights: Vec<Highlight>,
    pub loaded: Loaded,
    /// In characters.
    pub longest_line: usize,
}

impl Analysis {
    pub fn new(text: String, language: &Language, options: &Options) -> Self {
        let (highlights, loaded) = ((language.highlights)(&text), language.load(&text, options));
        let longest_line = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
        Self { source: Rc::new(Source::new(text)), highlights, loaded, longest_line }
    }

    pub fn subject(&self) -> Option<Subject> {
        Some(Subject { source: self.source.clone(), program: self.loaded.program.clone()? })
    }

    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.loaded.diagnostics.iter().find(|diagnostic| diagnostic.is_error())
    }
}

pub struct Document {
    pub file: File,
    pub language: &'static Language,
    options: Options,
    buffer: TextArea<'static>,
    /// Made when first needed after an edit, so a burst of keys is checked once.
    analysis: OnceCell<Analysis>,
}

impl Document {
    pub fn new(file: File, settings: &Settings) -> Self {
        let language = settings.language.unwrap_or_else(|| Language::of_path(&file.path));
        let (buffer, options) = (editing::buffer(&file.text), settings.options.clone());
        Self { file, language, options, buffer, analysis: OnceCell::new() }
    }

    pub fn name(&self) -> String {
        self.file.path.file_name().unwrap_or(self.file.path.as_os_str()).to_string_lossy().into_owned()
    }

    pub fn text(&self) -> String {
        self.buffer.lines().join("\n")
    }

    pub fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| Analysis::new(self.text(), self.language, &self.options))
    }

    pub fn source(&self) -> &Source {
        &self.analysis().source
    }

    pub fn is_modified(&self) -> bool {
        !self.buffer.lines().iter().map(String::as_str).eq(self.file.text.split('\n'))
    }

    /// `action` says whether it changed the text.
    pub fn edit(&mut self, action: impl FnOnce(&mut TextArea<'static>) -> bool) {
        if action(&mut self.buffer) {
            self.analysis.take();
        }
    }

    /// Takes the file's new text, leaving the cursor about where it was.
    pub fn replace(&mut self, file: File) {
        let cursor = self.cursor();
        (self.buffer, self.file) = (editing::buffer(&file.text), file);
        self.analysis.take();
        self.place_cursor(cursor, false);
    }

    pub fn cursor(&self) -> Position {
        let cursor = self.buffer.cursor();
        position((cursor.0, cursor.1))
    }

    pub fn place_cursor(&mut self, at: Position, extend_selection: bool) {
        editing::jump(&mut self.buffer, at, extend_selection);
    }

    pub fn selection(&self) -> Option<Span> {
        let (from, to) = self.buffer.selection_range()?;
        Some(Span::new(self.source().offset(position(from)), self.source().offset(position(to))))
    }

    pub fn rescue(&self) -> Option<String> {
        self.is_modified().then(|| match source::file::rescue(&self.file.path, &self.text()) {
            Ok(path) => format!("Your unsaved text is in {}.", path.display()),
            Err(error) => {
                format!("Your unsaved text could not be written ({error}). Here it is:\n{}", self.text())
            }
        })
    }
}

fn position((row, column): (usize, usize)) -> Position {
    Position { line: LineNumber::from_index(row), column: column + 1 }
}
