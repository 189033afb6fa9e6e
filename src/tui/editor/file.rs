//! A program's file: what it held when last seen, and saving that never overwrites a surprise.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use crate::source::encoding::{Format, Unencodable};
use crate::source::file::{self, ReadError};
use crate::source::{save, wording};

#[derive(Debug)]
pub enum SaveError {
    /// The file holds something that this editor has not seen.
    WouldOverwrite,
    /// There is no telling what the file holds.
    Unreadable,
    Unencodable(char),
    Failed(io::Error),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Consent {
    pub overwrite: bool,
    pub use_utf8: bool,
}

/// What the text has to do with the file at its path.
#[derive(Clone, Debug, PartialEq)]
enum Origin {
    /// It was read from there, or written there.
    Disk,
    /// The user named a file that does not exist.
    Missing,
    /// Nothing: it is a sample, a new program or piped text, and the path is only a suggestion.
    Unnamed,
    /// It is about to be saved there, and comes from this other file.
    CopyOf(PathBuf),
}

/// Changes whenever the file does.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Stamp {
    modified: SystemTime,
    length: u64,
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some(Self { modified: metadata.modified().ok()?, length: metadata.len() })
    }
}

#[derive(Clone, Debug)]
pub struct File {
    pub path: PathBuf,
    /// The text as last read or written.
    pub text: String,
    format: Format,
    origin: Origin,
    stamp: Option<Stamp>,
}

impl File {
    /// A file that does not exist opens empty.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let stamp = Stamp::of(path);
        let path = path.to_owned();
        match file::read(&path) {
            Ok((text, format)) => Ok(Self { path, text, format, origin: Origin::Disk, stamp }),
            Err(ReadError::Missing) => {
                Ok(Self { origin: Origin::Missing, ..Self::unsaved(path, String::new()) })
            }
            Err(error) => Err(error),
        }
    }

    pub fn unsaved(path: PathBuf, text: String) -> Self {
        Self { path, text, format: Format::default(), origin: Origin::Unnamed, stamp: None }
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or(self.path.as_os_str()).to_string_lossy().into_owned()
    }

    /// Whether the user chose its path.
    pub fn is_named(&self) -> bool {
        self.origin != Origin::Unnamed
    }

    pub fn is_missing(&self) -> bool {
        self.origin == Origin::Missing
    }

    /// Whether `path` leads to the file that this text belongs in.
    pub fn is_at(&self, path: &Path) -> bool {
        let is_same_file = || Some(fs::canonicalize(&self.path).ok()? == fs::canonicalize(path).ok()?);
        self.is_named() && (self.path == path || is_same_file() == Some(true))
    }

    /// The same text and format, to be saved at `path`.
    pub fn renamed(&self, path: PathBuf) -> Self {
        let origin = match self.origin {
            _ if self.is_at(&path) => return Self { path, ..self.clone() },
            Origin::Disk => Origin::CopyOf(self.path.clone()),
            _ => Origin::Missing,
        };
        Self { path, origin, stamp: None, ..self.clone() }
    }

    /// The file beside this one that its name is most likely a slip for.
    pub fn nearest_name(&self) -> Option<String> {
        let entries = fs::read_dir(save::folder_of(&self.path)).ok()?.flatten();
        let files = entries.filter(|entry| entry.path().is_file());
        let mut names: Vec<_> = files.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.sort();
        let typed = self.name();
        let is_near = |name: &&String| {
            // An extension in common is no sign of a slip, so a name is judged by its stem.
            stem(name) == stem(&typed)
                || wording::nearest(stem(&typed), [stem(name)]).is_some()
                || name.replace('.', "") == typed.replace(['.', ','], "")
        };
        names.iter().filter(is_near).min_by_key(|name| strsim::osa_distance(name, &typed)).cloned()
    }

    /// The file as it is now, once for each change that another program makes to its text.
    pub fn changed_outside(&mut self) -> Option<File> {
        if !self.is_named() {
            return None;
        }
        let stamp = Stamp::of(&self.path);
        let has_changed = stamp.is_some() && stamp != self.stamp;
        self.stamp = stamp;
        if !has_changed {
            return None;
        }
        File::open(&self.path).ok().filter(|now| !now.is_missing() && now.text != self.text)
    }

    pub fn save(&mut self, text: &str, consent: Consent) -> Result<(), SaveError> {
        save::check_writable(&self.path).map_err(SaveError::Failed)?;
        if !consent.overwrite {
            self.check_as_seen(text)?;
        }
        let format = if consent.use_utf8 { self.format.as_utf8() } else { self.format };
        let bytes =
            format.encode(text).map_err(|Unencodable(character)| SaveError::Unencodable(character))?;
        let original = if let Origin::CopyOf(original) = &self.origin { Some(&**original) } else { None };
        save::write(&self.path, &bytes, original).map_err(SaveError::Failed)?;
        self.text = text.to_owned();
        self.format = format;
        self.origin = Origin::Disk;
        self.stamp = Stamp::of(&self.path);
        Ok(())
    }

    fn check_as_seen(&self, text: &str) -> Result<(), SaveError> {
        match file::read(&self.path) {
            Ok((on_disk, _)) if on_disk == text => Ok(()),
            Ok((on_disk, _)) if self.origin == Origin::Disk && on_disk == self.text => Ok(()),
            Err(ReadError::Missing) => Ok(()),
            Ok(_) | Err(ReadError::Binary | ReadError::TooLarge) => Err(SaveError::WouldOverwrite),
            Err(ReadError::Folder | ReadError::Other(_)) => Err(SaveError::Unreadable),
        }
    }
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
