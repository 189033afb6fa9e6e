//! A program's file: what it held when last seen, and saving that never overwrites a surprise.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::source::encoding::{Format, Unencodable};
use crate::source::file::{self, ReadError};

#[derive(Debug)]
pub enum SaveError {
    /// The file holds something that this editor has not seen.
    WouldOverwrite,
    Unencodable(char),
    Failed(std::io::Error),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Consent {
    pub overwrite: bool,
    pub use_utf8: bool,
}

#[derive(Clone, Debug)]
pub struct File {
    pub path: PathBuf,
    /// The text as last read or written.
    pub text: String,
    format: Format,
    /// False for a sample or piped text, which has nothing to do with a file of that name until saved.
    is_on_disk: bool,
    stamp: Option<(SystemTime, u64)>,
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl File {
    /// A file that does not exist opens empty.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let stamp = stamp(path);
        let (text, format) = match file::read(path) {
            Err(ReadError::Missing) => Default::default(),
            read => read?,
        };
        Ok(Self { path: path.to_owned(), text, format, is_on_disk: true, stamp })
    }

    pub fn unsaved(path: PathBuf, text: String) -> Self {
        Self { path, text, format: Format::default(), is_on_disk: false, stamp: None }
    }

    /// The same text and format, to be saved somewhere else.
    pub fn renamed(&self, path: PathBuf) -> Self {
        Self { format: self.format, ..Self::unsaved(path, self.text.clone()) }
    }

    /// The file as it is now, once for each change that another program makes to its text.
    pub fn changed_outside(&mut self) -> Option<File> {
        let stamp = stamp(&self.path).filter(|_| self.is_on_disk);
        if std::mem::replace(&mut self.stamp, stamp) == stamp || stamp.is_none() {
            return None;
        }
        File::open(&self.path).ok().filter(|now| now.text != self.text)
    }

    pub fn save(&mut self, text: &str, consent: Consent) -> Result<(), SaveError> {
        let is_as_seen = match file::read(&self.path) {
            Ok((on_disk, _)) => on_disk == text || (self.is_on_disk && on_disk == self.text),
            Err(ReadError::Binary | ReadError::TooLarge) => false,
            Err(_) => true,
        };
        if !is_as_seen && !consent.overwrite {
            return Err(SaveError::WouldOverwrite);
        }
        let format = if consent.use_utf8 { self.format.as_utf8() } else { self.format };
        let bytes =
            format.encode(text).map_err(|Unencodable(character)| SaveError::Unencodable(character))?;
        file::write_atomically(&self.path, &bytes).map_err(SaveError::Failed)?;
        (self.text, self.format, self.is_on_disk, self.stamp) =
            (text.to_owned(), format, true, stamp(&self.path));
        Ok(())
    }
}
