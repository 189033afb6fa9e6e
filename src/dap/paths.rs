//! Files, as clients name them.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::arguments::PathFormat;

/// Takes a path or a `file:` URI.
pub fn read(name: &str) -> PathBuf {
    let Some(rest) = name.strip_prefix("file://") else { return name.into() };
    let path = percent_decoded(rest.strip_prefix("localhost").unwrap_or(rest));
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    if has_drive { path.trim_start_matches('/').into() } else { path.into() }
}

pub fn write(path: &Path, format: PathFormat) -> String {
    let path = path.to_string_lossy();
    if format == PathFormat::Path {
        return path.into_owned();
    }
    let path = if cfg!(windows) { format!("/{}", path.replace('\\', "/")) } else { path.into_owned() };
    let mut uri = "file://".to_owned();
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            uri.push(byte.into());
        } else {
            _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}

/// The same for every name of one file, whether through a link, with `..` or in another letter case.
#[derive(Clone, PartialEq)]
pub struct FileIdentity(PathBuf);

impl FileIdentity {
    pub fn of(path: &Path) -> Self {
        Self(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
    }
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
