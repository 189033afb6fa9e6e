//! Reads and writes a program's file. The only I/O below the two faces.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::MAX_SOURCE_BYTES;
use super::encoding::{self, Format};

#[derive(Debug)]
pub enum ReadError {
    Missing,
    Folder,
    Binary,
    TooLarge,
    Other(io::Error),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::Missing => f.write_str("there is no such file"),
            ReadError::Folder => f.write_str("it is a folder, not a file"),
            ReadError::Binary => f.write_str("it is a binary file, not text"),
            ReadError::TooLarge => f.write_str("the source is larger than the limit of 4 MiB"),
            ReadError::Other(error) => error.fmt(f),
        }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        if error.kind() == ErrorKind::NotFound { ReadError::Missing } else { ReadError::Other(error) }
    }
}

pub fn open(path: &Path) -> Result<File, ReadError> {
    if path.is_dir() { Err(ReadError::Folder) } else { Ok(File::open(path)?) }
}

pub fn read(path: &Path) -> Result<(String, Format), ReadError> {
    read_from(open(path)?)
}

pub fn read_from(reader: impl Read) -> Result<(String, Format), ReadError> {
    // UTF-16 with CRLF takes up to four bytes for each byte of the decoded text.
    const MOST_BYTES: usize = 4 * MAX_SOURCE_BYTES + 4;
    let mut bytes = Vec::new();
    reader.take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
    let (text, format) = encoding::decode(&bytes).ok_or(ReadError::Binary)?;
    if text.len() > MAX_SOURCE_BYTES { Err(ReadError::TooLarge) } else { Ok((text, format)) }
}

/// Replaces the file whole or not at all, through any symlinks, keeping its permissions.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = follow_links(path);
    let permissions = fs::metadata(&target).ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let folder = folder_of(&target);
    if !folder.is_dir() {
        return Err(io::Error::new(ErrorKind::NotFound, "its folder does not exist"));
    }
    // Made with `create_new` so that a new file gets the usual permissions, not a private file's.
    let mut temporary =
        tempfile::Builder::new().prefix(".pidbg").make_in(folder, |path| File::create_new(path))?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions)?;
    }
    temporary.write_all(bytes)?;
    temporary.as_file().sync_all()?;
    temporary.persist(&target)?;
    Ok(())
}

/// Writes `text` to a new file beside `path`, or in the temporary folder if that fails.
pub fn rescue(path: &Path, text: &str) -> io::Result<PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = path.extension().map(|it| format!(".{}", it.display())).unwrap_or_default();
    let write_in = |folder: &Path| {
        for attempt in 1.. {
            let count = if attempt == 1 { String::new() } else { format!("-{attempt}") };
            let candidate = folder.join(format!("{stem}.rescued{count}{extension}"));
            match File::create_new(&candidate) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                file => return file?.write_all(text.as_bytes()).map(|()| candidate),
            }
        }
        Err(ErrorKind::AlreadyExists.into())
    };
    write_in(folder_of(path)).or_else(|_| write_in(&std::env::temp_dir()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |path: &PathBuf| fs::read_link(path).ok().map(|link| folder_of(path).join(link));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}
