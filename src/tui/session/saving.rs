//! Saving, leaving, and changes that another editor makes.

use super::{Departure, Session};
use crate::tui::file::SaveError;
use crate::tui::overlay::{Overlay, Question, SaveRequest};
use crate::tui::prompt::{Prompt, Purpose};

impl Session {
    pub(super) fn leave(&mut self, departure: Departure) {
        if self.document.is_modified() {
            self.overlay = Some(Overlay::Question(Question::Unsaved(departure)));
        } else {
            self.departure = Some(departure);
        }
    }

    pub(super) fn ask_file_name(&mut self) {
        self.prompt = Some(Prompt::new(Purpose::FileName, &self.document.file.path.to_string_lossy()));
    }

    /// If it fails, the buffer and its file are as they were.
    pub(super) fn save(&mut self, request: SaveRequest) {
        self.play.pause();
        let mut file = request.to.clone().unwrap_or_else(|| self.document.file.clone());
        let path = file.path.display().to_string();
        match file.save(&self.document.text(), request.consent) {
            Ok(()) => {
                (self.document.file, self.departure) = (file, request.then);
                self.tell(format!("Saved {path}"));
            }
            Err(SaveError::WouldOverwrite) => {
                self.overlay = Some(Overlay::Question(Question::Overwrite(request)))
            }
            Err(SaveError::Unencodable(character)) => {
                self.overlay = Some(Overlay::Question(Question::UseUtf8(request, character)));
            }
            Err(SaveError::Failed(error)) => {
                self.complain(format!(
                    "Not saved: {error}. Your text is still here; Ctrl-O saves it under another name."
                ));
            }
        }
    }

    /// Returns whether the file had changed.
    pub(super) fn follow_outside_change(&mut self) -> bool {
        // A motion that waits for input belongs to the program as it is; the change is seen afterwards.
        let Some(file) = self.travel.is_none().then(|| self.document.file.changed_outside()).flatten() else {
            return false;
        };
        let name = self.document.name();
        if self.document.is_modified() {
            self.complain(format!(
                "{name} has changed on disk. Your text is kept, and saving will ask first."
            ));
            return true;
        }
        self.document.replace(file);
        self.overlay = None;
        self.play.pause();
        self.tell(format!("{name} changed on disk, and was reloaded."));
        if !self.is_editing {
            self.reload();
        }
        true
    }
}
