//! The editor loses nothing.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use super::*;

fn on_disk(bytes: &[u8]) -> (tempfile::TempDir, PathBuf, Driver) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("prog.imp");
    fs::write(&path, bytes).unwrap();
    let driver = Driver::file(&path);
    (folder, path, driver)
}

#[test]
fn a_file_with_errors_opens_in_the_editor_at_the_first() {
    let mut driver = Driver::text("slip.imp", "x := 1\ny = 2\n");
    driver.shows("expected `:=`").keys(":").shows("No errors").keys("⎋G").shows("y = 2").shows("Finished");
}

#[test]
fn leaving_the_editor_returns_to_the_same_step_with_breakpoints_on_their_lines() {
    let mut driver = Driver::sample("factorial.imp");
    driver.keys("22→be↑⇲\nnop").shows("4   nop").shows("● 5");
    assert_eq!(driver.keys("⎋").shows("line 5").step(), 22);
    assert_eq!(driver.keys("Ge^ax := 1⎋").shows("No longer stopping").step(), 3);
}

#[test]
fn undo_paste_and_alt_gr() {
    let mut driver = Driver::text("new.imp", "");
    driver
        .keys("x := 8 ")
        .event(Event::Key(KeyEvent::new(KeyCode::Char('/'), KeyModifiers::CONTROL | KeyModifiers::ALT)));
    driver.event(Event::Paste(" 2\r\nq := 1".into()));
    assert_eq!(driver.session().document.text(), "x := 8 / 2\nq := 1");
    assert_eq!(driver.keys("^z").session().document.text(), "x := 8 /");
    assert_eq!(driver.keys("^y").session().document.text(), "x := 8 / 2\nq := 1");
}

#[test]
fn quitting_asks_first_and_saving_keeps_the_format() {
    let (_folder, path, mut driver) = on_disk(b"n\xfamero := 1\r\n");
    driver.keys("e⇲2⎋q").shows("unsaved changes").keys("⎋");
    assert!(!driver.app.has_quit() && driver.keys("qy").app.has_quit());
    assert_eq!(fs::read(&path).unwrap(), b"n\xfamero := 12\r\n");
    Driver::file(&path).keys("eπ^s").shows("Save it as UTF-8?").keys("y");
    assert_eq!(fs::read_to_string(path).unwrap(), "πnúmero := 12\r\n");
}

#[cfg(unix)]
#[test]
fn saving_follows_a_symlink_and_keeps_the_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path, _) = on_disk(b"x := 1");
    let link = folder.path().join("link.imp");
    symlink("prog.imp", &link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o751)).unwrap();
    Driver::file(&link).keys("e⇲2^s");
    assert_eq!(
        (fs::read_to_string(&path).unwrap(), fs::metadata(path).unwrap().permissions().mode() & 0o777),
        ("x := 12".into(), 0o751)
    );
    assert!(link.is_symlink());
}

#[test]
fn a_failed_save_keeps_the_buffer_and_the_file() {
    let (folder, path, mut driver) = on_disk(b"x := 1");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    driver.keys("e⇲2⎋qy").shows("read-only").shows("x := 12");
    assert_eq!(fs::read_to_string(&path).unwrap(), "x := 1");
    driver.keys("^o2\n");
    assert_eq!(fs::read_to_string(folder.path().join("prog.imp2")).unwrap(), "x := 12");
    Driver::file(&folder.path().join("gone/new.imp"))
        .keys("nop^s")
        .shows("folder does not exist")
        .shows("1 nop");
}

#[test]
fn an_outside_change_is_reloaded_or_kept_but_never_overwritten_unasked() {
    let (_folder, path, mut driver) = on_disk(b"x := 1");
    let later = |seconds| Instant::now() + Duration::from_secs(seconds);
    fs::write(&path, "x := 1 + 1").unwrap();
    driver.keys("2→").app.tick(later(5));
    assert_eq!(driver.shows("was reloaded").shows("of 6").step(), 2);

    driver.keys("e⇲0");
    fs::write(&path, "theirs := 1").unwrap();
    driver.app.tick(later(10));
    driver.shows("x := 1 + 10").keys("^s").shows("Overwrite it?").keys("n");
    assert_eq!(fs::read_to_string(&path).unwrap(), "theirs := 1");
    driver.keys("^sy");
    assert_eq!(fs::read_to_string(&path).unwrap(), "x := 1 + 10");
}
