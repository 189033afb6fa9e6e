//! Reads a program's file. This and `save.rs` are the only I/O below the faces.

use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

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
