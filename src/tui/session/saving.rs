//! Saving, leaving, and changes that another editor makes.

use std::path::{Path, PathBuf};

use super::{Request, Session};
use crate::debugger::Debugger;
use crate::lang::Language;
use crate::source::save::folder_of;
use crate::tui::controls::overlay::Overlay;
use crate::tui::controls::prompt::{Prompt, Purpose};
use crate::tui::controls::question::{Departure, Question, SaveRequest};
use crate::tui::editor::{File, SaveError};

impl Session {
    pub fn leave(&mut self, departure: Departure) {
        self.prompt = None;
        self.play.pause();
        if self.motion.is_some() {
            self.interrupt();
        }
        if self.document.is_modified() {
            self.ask(Question::Unsaved(departure));
        } else {
            self.request = Some(Request::Leave(departure));
        }
    }

    fn ask(&mut self, question: Question) {
        self.overlay = Some(Overlay::Question(question));
    }

    pub fn is_asking_how_to_save(&self) -> bool {
        matches!(self.overlay, Some(Overlay::Question(_)))
            || self.prompt.as_ref().is_some_and(|prompt| matches!(prompt.purpose, Purpose::FileName { .. }))
    }

    pub(super) fn ask_file_name(&mut self, then: Option<Departure>) {
        let file = &self.document.file;
        let mut prompt = Prompt::new(Purpose::FileName { then }, &file.path.to_string_lossy());
        if !file.is_named() {
            prompt.select_all();
        }
        self.prompt = Some(prompt);
    }

    pub(super) fn save_as(&mut self, typed: &str, then: Option<Departure>) {
        let file = &self.document.file;
        let mut path =
            if typed == file.path.to_string_lossy() { file.path.clone() } else { expand_home(typed) };
        // A program's first name says its language, so that it opens in that language again.
        if !file.is_named() && path.extension().is_none() && !path.is_dir() {
            path.set_extension(self.document.language().name);
        }
        self.save(SaveRequest { to: Some(file.renamed(path)), then, ..SaveRequest::default() });
    }

    /// If it fails, the buffer and its file are as they were.
    pub(super) fn save(&mut self, request: SaveRequest) {
        self.play.pause();
        let mut file = request.to.clone().unwrap_or_else(|| self.document.file.clone());
        if !file.is_named() {
            return self.ask_file_name(request.then);
        }
        match file.save(self.document.text(), request.consent) {
            Ok(()) => {
                self.adopt(file);
                self.request = request.then.map(Request::Leave);
            }
            Err(SaveError::WouldOverwrite) => self.ask(Question::Overwrite(request)),
            Err(SaveError::Unreadable) => self.ask(Question::OverwriteUnreadable(request)),
            Err(SaveError::Unencodable(character)) => self.ask(Question::UseUtf8(request, character)),
            Err(SaveError::Failed(error)) => self.complain(format!(
                "Not saved: {error}. Your text is still here; Ctrl-O saves it under another name."
            )),
        }
    }

    /// Makes the file that was just saved the document's own. A new extension brings its language.
    fn adopt(&mut self, file: File) {
        let mut message = format!("Saved {}", file.path.display());
        let has_new_extension = file.path.extension() != self.document.file.path.extension();
        let language = self.document.language();
        match Language::claiming(&file.path) {
            Some(claimed) if has_new_extension && claimed.name != language.name => {
                message += &format!(", which is read as {}", claimed.name);
                self.document.set_language(claimed);
                if !self.is_editing {
                    self.reload();
                }
            }
            None if has_new_extension && Language::of_path(&file.path).name != language.name => {
                message += &format!("; open it with --lang {}", language.name);
            }
            _ => {}
        }
        self.document.file = file;
        // What the reload had to say, such as a breakpoint dropped, is kept.
        match self.notice.take() {
            Some(notice) => self.tell(format!("{message}. {}", notice.text)),
            None => self.tell(message),
        }
    }

    /// A mistyped name must not pass for an empty program.
    pub(super) fn mention_missing_file(&mut self) {
        let file = &self.document.file;
        if !file.is_missing() {
            return;
        }
        let name = file.name();
        let folder = folder_of(&file.path);
        if !folder.is_dir() {
            return self
                .complain(format!("{name} is a new file, and there is no folder {}.", folder.display()));
        }
        match file.nearest_name() {
            Some(nearest) => self.complain(format!("{name} is a new file. Did you mean {nearest}?")),
            None => self.tell(format!("{name} is a new file. Ctrl-S creates it.")),
        }
    }

    /// Returns whether the file had changed.
    pub(super) fn follow_outside_change(&mut self) -> bool {
        // A motion that waits for input belongs to the program as it is; the change is seen afterwards.
        if self.motion.is_some() {
            return false;
        }
        let Some(file) = self.document.file.changed_outside() else { return false };
        let name = self.document.name();
        if self.document.is_modified() {
            self.complain(format!(
                "{name} has changed on disk. Your text is kept, and saving will ask first."
            ));
            return true;
        }
        self.document.reload(file, self.debugger.as_ref().map_or(&[], Debugger::breakpoints));
        self.overlay = None;
        self.remembers_cursor = false;
        self.play.pause();
        self.tell(format!("{name} changed on disk, and was reloaded."));
        if !self.is_editing {
            self.reload();
        }
        true
    }
}

/// Reads a leading `~` as a shell does.
fn expand_home(typed: &str) -> PathBuf {
    match (Path::new(typed).strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => typed.into(),
    }
}
