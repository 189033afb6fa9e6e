//! Writes a program's file so that nothing about it changes but its text.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Permission bits, from which the user's umask is then taken.
#[derive(Clone, Copy)]
struct Mode(#[cfg_attr(not(unix), expect(dead_code))] u32);

impl Mode {
    const PRIVATE: Mode = Mode(0o600);
    const USUAL: Mode = Mode(0o666);
}

/// Fails if the user may not change the file. Renaming another over it would ask only its folder.
pub fn check_writable(path: &Path) -> io::Result<()> {
    open_existing(&follow_links(path)).map(drop)
}

/// Writes through any symlinks. A file that is made as a copy of `original` is as private as that is.
pub fn write(path: &Path, bytes: &[u8], original: Option<&Path>) -> io::Result<()> {
    let target = follow_links(path);
    let Some(mut file) = open_existing(&target)? else {
        let mode = original.and_then(mode_for_copy).unwrap_or(Mode::USUAL);
        let mut temporary = temporary_beside(&target, mode)?;
        write_durably(temporary.as_file_mut(), bytes)?;
        return temporary.persist(&target).map(drop).map_err(|failure| failure.error);
    };
    if let Some(mut twin) = twin_of(&file, &target) {
        write_durably(twin.as_file_mut(), bytes)?;
        // A file that is mounted by itself, as in a container, cannot be renamed over.
        if twin.persist(&target).is_ok() {
            return Ok(());
        }
    }
    overwrite(&mut file, &target, bytes)
}

/// Writes `text` to a new private file beside `path`, or in the temporary folder if that fails.
pub fn rescue(path: &Path, text: &str) -> io::Result<PathBuf> {
    rescue_in(folder_of(path), path, text).or_else(|_| rescue_in(&std::env::temp_dir(), path, text))
}

fn rescue_in(folder: &Path, path: &Path, text: &str) -> io::Result<PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = path.extension().map(|it| format!(".{}", it.display())).unwrap_or_default();
    for attempt in 1.. {
        let count = if attempt == 1 { String::new() } else { format!("-{attempt}") };
        let candidate = folder.join(format!("{stem}.rescued{count}{extension}"));
        let mut file = match create(&candidate, Mode::PRIVATE) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => continue,
            created => created?,
        };
        if let Err(error) = write_durably(&mut file, text.as_bytes()) {
            _ = fs::remove_file(&candidate);
            return Err(error);
        }
        return Ok(candidate);
    }
    Err(ErrorKind::AlreadyExists.into())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(link) = fs::read_link(&target) else { break };
        target = folder_of(&target).join(link);
    }
    target
}

/// The file, open for writing and as yet unchanged. `None` if it is still to be made.
fn open_existing(target: &Path) -> io::Result<Option<File>> {
    let metadata = match fs::metadata(target) {
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        Err(_) if folder_of(target).is_dir() => return Ok(None),
        Err(_) => return Err(io::Error::other("its folder does not exist")),
        Ok(metadata) => metadata,
    };
    if metadata.is_dir() {
        return Err(io::Error::other("it is a folder, not a file"));
    }
    if !metadata.is_file() {
        return Err(io::Error::other("it is a device or a pipe, not a file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    match OpenOptions::new().write(true).open(target) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            Err(io::Error::other("you have no permission to write the file"))
        }
        opened => opened.map(Some),
    }
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn create(path: &Path, mode: Mode) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode.0);
    options.write(true).create_new(true).open(path)
}

fn temporary_beside(target: &Path, mode: Mode) -> io::Result<NamedTempFile> {
    match tempfile::Builder::new().prefix(".pidbg").make_in(folder_of(target), |path| create(path, mode)) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            Err(io::Error::other("you have no permission to make a file in its folder"))
        }
        made => made,
    }
}

/// An empty file that can take the place of `file` with no one the wiser, if there can be one.
fn twin_of(file: &File, target: &Path) -> Option<NamedTempFile> {
    let twin = temporary_beside(target, Mode::PRIVATE).ok()?;
    let metadata = file.metadata().ok()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if metadata.nlink() > 1 {
            return None;
        }
        fchown(twin.as_file(), Some(metadata.uid()), Some(metadata.gid())).ok()?;
    }
    twin.as_file().set_permissions(metadata.permissions()).ok()?;
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    if extended_attributes(twin.as_file()) != extended_attributes(file) {
        return None;
    }
    Some(twin)
}

/// Not atomic, so if the writing fails the old bytes are put back.
fn overwrite(file: &mut File, target: &Path, bytes: &[u8]) -> io::Result<()> {
    let old_bytes = fs::read(target);
    let written = write_durably(file, bytes);
    if written.is_err()
        && let Ok(old_bytes) = old_bytes
    {
        _ = write_durably(file, &old_bytes);
    }
    written
}

/// The file is cut to length last, so it keeps its room on a full disk.
fn write_durably(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(unix)]
fn mode_for_copy(original: &Path) -> Option<Mode> {
    use std::os::unix::fs::MetadataExt;
    Some(Mode(fs::metadata(original).ok()?.mode() & Mode::USUAL.0 | Mode::PRIVATE.0))
}

#[cfg(not(unix))]
fn mode_for_copy(_: &Path) -> Option<Mode> {
    None
}

/// Access control lists are among them. A value that cannot be read is `None`.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn extended_attributes(file: &File) -> std::collections::BTreeMap<Vec<u8>, Option<Vec<u8>>> {
    const LONGEST: usize = 1 << 16;
    let mut names = vec![0; LONGEST];
    let length = rustix::fs::flistxattr(file, &mut names[..]).unwrap_or(0);
    let value_of = |name: &[u8]| {
        let mut value = vec![0; LONGEST];
        let length = rustix::fs::fgetxattr(file, name, &mut value[..]).ok()?;
        Some(value[..length].to_vec())
    };
    let names = names[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty());
    names.map(|name| (name.to_vec(), value_of(name))).collect()
}
