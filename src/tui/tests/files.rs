//! Naming, saving and leaving a program.

use std::fs;
use std::time::Duration;

use super::*;
use crate::lang::LANGUAGES;

impl Driver {
    /// Answers the prompt for a file's name.
    fn name(&mut self, path: &Path) -> &mut Self {
        self.shows("Save as:").keys("^a").event(Event::Paste(path.display().to_string())).keys("\n")
    }
}

#[test]
fn quitting_asks_first_and_saving_keeps_the_format() {
    let (_folder, path, mut driver) = on_disk(b"n\xfamero := 1\r\n");
    driver.keys("e⇲2⎋q").shows("unsaved changes").keys("⎋");
    assert!(!driver.app.has_quit() && driver.keys("qy").app.has_quit());
    assert_eq!(fs::read(&path).unwrap(), b"n\xfamero := 12\r\n");
    Driver::file(&path).keys("eπ^s").shows("cannot hold `π`").keys("y");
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

#[test]
fn a_new_extension_brings_its_language() {
    let (folder, _, mut driver) = on_disk(b"1 + 2");
    driver.keys(":break #SUM\n→^o").name(&folder.path().join("prog.l2"));
    driver.shows("result is 3").shows("#SUM:").keys("g").shows("Derivation");
    assert!(driver.session().debugger.as_ref().unwrap().breakpoints().is_empty());
    driver.keys("^o").name(&folder.path().join("prog.txt")).shows("--lang").shows("Derivation");
    driver.keys("^o").name(&folder.path().join("prog.c")).shows("Error").keys("→").shows("cannot run");
}

#[test]
fn saving_as_asks_only_before_overwriting_another_file() {
    let (folder, path, mut driver) = on_disk(b"x := 1");
    driver.keys("e⇲2^o\n").shows("Saved").hides("Overwrite");
    let other = folder.path().join("other.imp");
    fs::write(&other, "x := 12 ").unwrap();
    driver.keys("^o").name(&other).shows("Overwrite").keys("n^o").name(folder.path()).shows("it is a folder");
    assert_eq!(fs::read_to_string(other).unwrap(), "x := 12 ");
    assert_eq!(fs::read_to_string(path).unwrap(), "x := 12");
}

#[test]
fn a_new_program_may_be_in_any_language_and_is_asked_its_name() {
    let folder = tempfile::tempdir().unwrap();
    for (index, language) in LANGUAGES.iter().enumerate() {
        let mut driver = Driver::of(None);
        driver.keys("n").keys(&"↓".repeat(index)).keys("\n1^qy");
        assert_eq!(driver.session().document.language().name, language.name);
        assert!(!driver.app.has_quit() && driver.name(&folder.path().join("mine")).app.has_quit());
        assert_eq!(
            fs::read_to_string(folder.path().join("mine").with_extension(language.name)).unwrap(),
            "1"
        );
    }
    Driver::sample("factorial.imp")
        .keys("^s")
        .shows("Save as: factorial.imp")
        .keys("a")
        .shows("Save as: a\n");
}

#[test]
fn a_mistyped_name_is_said_to_be_new() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["factorial.imp", "a.imp"] {
        fs::write(folder.path().join(name), "nop").unwrap();
    }
    let open = |name| Driver::file(&folder.path().join(name));
    for name in ["factorail.imp", "factorial", "Factorial.imp", "factorial.ipm", "factorial,imp"] {
        open(name).shows("is a new file. Did you mean factorial.imp?");
    }
    open("gone/a.imp").shows("there is no folder");
    open("b.imp").hides("Did you mean").keys("nop").shows("(new file)").keys("^s").hides("(new file)");
}

#[test]
fn the_list_of_programs_can_be_left_with_nothing_lost() {
    let mut driver = Driver::sample("factorial.imp");
    driver.keys("22→be⇲ + 1⎋f").shows("back to factorial.imp").keys("n⎋⎋").shows("●▶4").shows("(modified)");
    assert_eq!(driver.step(), 22);
    driver.keys("fq").shows("unsaved changes").keys("⎋f⇲\n").shows("unsaved changes").keys("⎋").shows("●▶4");
    assert!(!driver.keys("f⇲\nn").shows("overrun.c").hides("factorial").app.has_quit());
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    use super::*;

    #[test]
    fn saving_keeps_a_hard_link() {
        let (folder, path, mut driver) = on_disk(b"x := 100");
        let link = folder.path().join("link.imp");
        fs::hard_link(&path, &link).unwrap();
        driver.keys("e⇲⌫⌫^s");
        assert_eq!(fs::read_to_string(link).unwrap(), "x := 1");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn a_plain_file_is_replaced_whole() {
        let (_folder, path, mut driver) = on_disk(b"x := 1");
        let reader = fs::File::open(&path).unwrap();
        driver.keys("e⇲2^s").shows("Saved");
        assert_eq!(std::io::read_to_string(reader).unwrap(), "x := 1");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn saving_keeps_extended_attributes() {
        let (_folder, path, mut driver) = on_disk(b"x := 1");
        if rustix::fs::setxattr(&path, "user.course", b"compilers", rustix::fs::XattrFlags::empty()).is_err()
        {
            // This file system has none.
            return;
        }
        driver.keys("e⇲2^s").shows("Saved");
        assert_eq!(rustix::fs::getxattr(&path, "user.course", &mut [0; 16]), Ok(9));
    }

    #[test]
    fn a_private_text_stays_private_when_rescued_or_copied() {
        let (folder, path, mut driver) = on_disk(b"x := 1");
        fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
        driver.keys("e⇲2").app.rescue().unwrap();
        driver.keys("^o").name(&folder.path().join("copy.imp"));
        for name in ["prog.rescued.imp", "copy.imp"] {
            assert_eq!(fs::metadata(folder.path().join(name)).unwrap().mode() & 0o777, 0o600, "{name}");
        }
    }

    #[test]
    fn only_a_file_is_written() {
        let (folder, _, mut driver) = on_disk(b"x := 1");
        let pipe = folder.path().join("pipe.imp");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        driver.keys("^o").name(&pipe).shows("a device or a pipe");
    }
}
