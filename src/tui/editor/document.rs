//! The text being debugged: its buffer, its file, and what its language makes of it.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Buffer, File, Selecting};
use crate::debugger::{Breakpoint, Subject, Target};
use crate::lang::{Highlight, Language, Loaded, Options};
use crate::source::{self, Diagnostic, LineNumber, Source, Span};

pub struct Analysis {
    pub source: Rc<Source>,
    pub highlights: Vec<Highlight>,
    pub loaded: Loaded,
    /// In characters.
    pub longest_line: usize,
}

impl Analysis {
    fn new(text: &str, language: &Language, options: &Options) -> Self {
        Self {
            source: Rc::new(Source::new(text)),
            highlights: (language.highlights)(text),
            loaded: language.load(text, options),
            longest_line: text.lines().map(|line| line.chars().count()).max().unwrap_or(0),
        }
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
    language: &'static Language,
    options: Options,
    buffer: Buffer,
    /// Made when first needed after an edit, so a burst of keys is checked once.
    analysis: OnceCell<Analysis>,
}

impl Document {
    pub fn new(file: File, language: &'static Language, options: Options) -> Self {
        let buffer = Buffer::new(&file.text);
        Self { file, language, options, buffer, analysis: OnceCell::new() }
    }

    pub fn name(&self) -> String {
        self.file.name()
    }

    pub fn text(&self) -> &str {
        self.buffer.text()
    }

    pub fn language(&self) -> &'static Language {
        self.language
    }

    pub fn set_language(&mut self, language: &'static Language) {
        self.language = language;
        self.analysis.take();
    }

    pub fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| Analysis::new(self.text(), self.language, &self.options))
    }

    pub fn source(&self) -> &Source {
        &self.analysis().source
    }

    pub fn is_modified(&self) -> bool {
        self.text() != self.file.text
    }

    /// The only way to change the text. The `breakpoints` move with their lines.
    pub fn edit(&mut self, breakpoints: &[Breakpoint], action: impl FnOnce(&mut Buffer)) {
        for breakpoint in breakpoints {
            if let Target::Line(line) = breakpoint.target
                && !self.buffer.is_pinned(breakpoint.id)
            {
                self.buffer.pin(breakpoint.id, self.source().line_span(line).start());
            }
        }
        let revision = self.buffer.revision();
        action(&mut self.buffer);
        if self.buffer.revision() != revision {
            self.analysis.take();
        }
    }

    /// Where a breakpoint on a line is, after the edits made since it was set.
    pub fn line_of(&self, breakpoint: &Breakpoint) -> Option<LineNumber> {
        let Target::Line(line) = breakpoint.target else { return None };
        if !self.buffer.is_pinned(breakpoint.id) {
            return Some(line);
        }
        Some(self.source().line_of(self.buffer.pinned_offset(breakpoint.id)?))
    }

    /// Takes the file's new text as one edit, leaving the cursor about where it was.
    pub fn reload(&mut self, file: File, breakpoints: &[Breakpoint]) {
        let position = self.source().position(self.cursor());
        self.edit(breakpoints, |buffer| buffer.replace_all(&file.text));
        self.file = file;
        self.place_cursor(self.source().offset(position), Selecting::No);
    }

    pub fn cursor(&self) -> usize {
        self.buffer.cursor()
    }

    pub fn place_cursor(&mut self, offset: usize, selecting: Selecting) {
        self.buffer.move_to(offset, selecting);
    }

    pub fn selection(&self) -> Option<Span> {
        let range = self.buffer.selection();
        if range.is_empty() { None } else { Some(Span::new(range.start, range.end)) }
    }

    /// Writes any unsaved text beside its file, and says what became of it.
    pub fn rescue(&self) -> Option<String> {
        if !self.is_modified() {
            return None;
        }
        Some(match source::save::rescue(&self.file.path, self.text()) {
            Ok(path) => format!("Your unsaved text is in {}.", path.display()),
            Err(error) => {
                format!("Your unsaved text could not be written ({error}). Here it is:\n{}", self.text())
            }
        })
    }
}
