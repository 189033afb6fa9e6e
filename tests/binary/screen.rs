//! The debugger in a real terminal.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::terminal::Terminal;

const ESC: &str = "\x1b";
const CTRL_O: &str = "\x0f";
const CTRL_S: &str = "\x13";
const CTRL_U: &str = "\x15";
const CTRL_Z: &str = "\x1a";
const PIDBG: &str = env!("CARGO_BIN_EXE_pidbg");

fn open(text: &str) -> (tempfile::TempDir, PathBuf, Terminal) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("prog.imp");
    fs::write(&path, text).unwrap();
    let mut terminal = Terminal::start(&["prog.imp"], folder.path(), (80, 24));
    terminal.wait_for("step 0 of");
    (folder, path, terminal)
}

/// Runs `script` in a folder that holds `prog.imp`, with pidbg as `$0`.
fn open_in_script(script: &str) -> (tempfile::TempDir, Terminal) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("prog.imp"), "print 1\n").unwrap();
    let terminal = Terminal::start_program(Path::new("sh"), &["-c", script, PIDBG], folder.path(), (80, 24));
    (folder, terminal)
}

fn kill(signal: &str, process_id: impl std::fmt::Display) {
    assert!(
        Command::new("sh").args(["-c", &format!("kill -{signal} {process_id}")]).status().unwrap().success()
    );
}

fn assert_restored(terminal: &Terminal) {
    let screen = terminal.screen();
    assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert!(format!("{:?}", terminal.master.get_termios().unwrap().local_flags).contains("ICANON"));
}

#[test]
fn open_step_rewind_stop_edit_save_and_quit() {
    let original = crate::read("samples/factorial.imp");
    let (_folder, path, mut terminal) = open(&original);
    terminal.send("\x1b[C\x1b[C\x1b[C").wait_for("step 3 of 106");
    terminal.send("\x1b[D").wait_for("step 2 of 106");
    terminal.send(":break #ASSIGN\rc").wait_for("step 27 of 106").wait_for("Next: #ASSIGN");
    terminal.send("e").wait_for("editing").send("\x1b[F * 2").wait_for("(modified)");
    terminal.send(CTRL_S).wait_for("Saved prog.imp");
    assert_eq!(fs::read_to_string(path).unwrap(), original.replace("z * y", "z * y * 2"));
    terminal.send(ESC).wait_for("step 27 of 118");
    terminal.resize((20, 5)).wait_for("Too small").resize((120, 36)).wait_for("History");
    assert_eq!(terminal.send("q").wait_for_exit(), 0);
    assert_restored(&terminal);
}

#[test]
fn a_signal_restores_the_terminal_and_rescues_the_text() {
    let mut signals =
        vec!["TERM", "HUP", "INT", "QUIT", "ABRT", "ALRM", "BUS", "SYS", "TRAP", "USR1", "USR2", "XCPU"];
    if cfg!(target_os = "linux") {
        signals.extend(["IO", "PWR", "40"]);
    }
    for signal in signals {
        let (folder, path, mut terminal) = open("print 1\n");
        terminal.send("eprint 2 ").wait_for("print 2 print 1");
        kill(signal, terminal.process_id());
        assert!(terminal.wait_for_exit() > 128);
        assert_restored(&terminal);
        assert_eq!(fs::read_to_string(folder.path().join("prog.rescued.imp")).unwrap(), "print 2 print 1\n");
        assert_eq!(fs::read_to_string(path).unwrap(), "print 1\n");
    }
}

#[test]
fn an_endless_printing_loop_can_be_interrupted() {
    let (_folder, _, mut terminal) = open("while True do print 1 end");
    terminal.send("c").wait_for("Running…").send("\x03").wait_for("Interrupted");
    assert_eq!(terminal.send("q").wait_for_exit(), 0);
}

#[test]
fn the_start_screen_opens_a_built_in_sample_anywhere() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(&[], folder.path(), (80, 24));
    terminal.wait_for("factorial.imp").send("\r").wait_for("step 0 of 106");
    assert_eq!(terminal.send("q").wait_for_exit(), 0);
}

#[test]
fn a_long_unbracketed_paste_arrives_whole() {
    let (_folder, path, mut terminal) = open("nop\n");
    let text = "print 12345\r".repeat(300) + "print 777 ";
    terminal.send("e").wait_for("editing").send(&text).wait_for("print 777").send(CTRL_S).wait_for("Saved");
    assert_eq!(fs::read_to_string(path).unwrap(), text.replace('\r', "\n") + "nop\n");
}

#[test]
fn a_hang_up_with_no_signal_rescues_the_text() {
    // The shell leads the session, so it alone gets the signal.
    let (folder, mut terminal) = open_in_script("trap '' HUP; \"$0\" prog.imp; exit $?");
    terminal.wait_for("step 0").send("eprint 2 ").wait_for("print 2 print 1").send(ESC).wait_for("Next");
    assert_eq!(terminal.hang_up().wait_for_exit(), 129);
    assert_eq!(fs::read_to_string(folder.path().join("prog.rescued.imp")).unwrap(), "print 2 print 1\n");
}

#[test]
fn a_stopped_debugger_comes_back_as_it_was() {
    let (folder, mut terminal) = open_in_script("PIDBG=$0 PS1='ready ' exec bash --norc -i");
    terminal.send("sh -c 'echo $$ >pid; exec \"$PIDBG\" prog.imp'\r").wait_for("step 0");
    let process_id = fs::read_to_string(folder.path().join("pid")).unwrap();

    terminal.send(CTRL_Z).wait_for("Stopped");
    assert!(!terminal.screen().alternate_screen());
    terminal.send("bg; wait %1; clear; fg\r").wait_for("step 0").send("s").wait_for("step 1");
    kill("TSTP", &process_id);
    terminal.wait_for("Stopped");
    assert!(!terminal.screen().alternate_screen());
    terminal.send("clear; fg\r").wait_for("step 1").send("s").wait_for("step 2");
    kill("STOP", &process_id);
    terminal.wait_for("Stopped").send("clear; echo away$?\r").wait_for("away0");
    terminal.send("fg\r").wait_for("step 2").send("S").wait_for("step 1");

    terminal
        .send("eprint 2 ")
        .wait_for("(modified)")
        .send(ESC)
        .wait_for("Next")
        .send(CTRL_Z)
        .wait_for("Stopped");
    terminal.send("kill %1\r").wait_for("Your unsaved text is in");
}

#[test]
fn with_no_shell_to_return_to_control_z_says_so() {
    let (_folder, _, mut terminal) = open("print 1\n");
    terminal.send(CTRL_Z).wait_for("no shell").send("s").wait_for("step 1");
}

#[test]
fn saving_as_reads_a_tilde_as_the_home_folder() {
    let (folder, _, mut terminal) = open("print 1\n");
    terminal.send(CTRL_O).send(CTRL_U).send("~/copy.imp\r").wait_for("Saved");
    assert_eq!(fs::read_to_string(folder.path().join("copy.imp")).unwrap(), "print 1\n");
}

#[test]
fn a_save_that_runs_out_of_room_leaves_the_file_as_it_was() {
    for link in ["true", "ln prog.imp link.imp"] {
        let (folder, mut terminal) = open_in_script(&format!("{link}; ulimit -f 1; exec \"$0\" prog.imp"));
        terminal.wait_for("step 0").send("e").send(&"nop ".repeat(400)).send(CTRL_S).wait_for("Not saved");
        assert_eq!(fs::read_to_string(folder.path().join("prog.imp")).unwrap(), "print 1\n");
    }
}

const NOBODY: u32 = 65534;

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
}

/// A folder that anyone may write in, with a `prog.imp` that belongs to whoever runs the tests.
struct Workplace {
    folder: tempfile::TempDir,
    file: PathBuf,
}

impl Workplace {
    fn new(file_mode: u32) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("prog.imp");
        fs::write(&file, "print 1\n").unwrap();
        // The build folder may be out of an ordinary user's reach.
        assert!(Command::new("cp").arg(PIDBG).arg(folder.path()).status().unwrap().success());
        set_mode(folder.path(), 0o777);
        set_mode(&file, file_mode);
        Self { folder, file }
    }

    /// Types into the file as a user to whom permissions apply, which root is not.
    fn edit(&self) -> Terminal {
        let as_user = format!("setpriv --reuid {NOBODY} --regid {NOBODY} --clear-groups");
        let script = format!("exec {} ./pidbg prog.imp", if is_root() { &as_user } else { "" });
        let mut terminal =
            Terminal::start_program(Path::new("sh"), &["-c", &script], self.folder.path(), (80, 24));
        terminal.wait_for("step 0").send("enop ").wait_for("(modified)");
        terminal
    }

    fn text(&self) -> String {
        fs::read_to_string(&self.file).unwrap()
    }
}

#[test]
fn a_writable_file_is_saved_in_a_read_only_folder() {
    let place = Workplace::new(0o666);
    set_mode(place.folder.path(), 0o555);
    place.edit().send(CTRL_S).wait_for("Saved");
    set_mode(place.folder.path(), 0o755);
    assert_eq!(place.text(), "nop print 1\n");
}

#[test]
fn an_unreadable_file_is_not_overwritten_unasked() {
    let place = Workplace::new(0o666);
    let mut terminal = place.edit();
    set_mode(&place.file, 0o222);
    terminal.send(CTRL_S).wait_for("cannot be read").send("n").wait_for("Not saved");
    assert_eq!(fs::metadata(&place.file).unwrap().len(), 8);
    terminal.send(CTRL_S).send("y").wait_for("Saved");
    assert_eq!(fs::metadata(&place.file).unwrap().len(), 12);
}

#[test]
fn a_file_keeps_its_owner_and_is_saved_only_by_those_who_may_write_it() {
    // Only root can be two users.
    if !is_root() {
        return;
    }
    let place = Workplace::new(0o644);
    let mut terminal = place.edit();
    terminal.send(CTRL_S).wait_for("no permission to write");
    assert_eq!(place.text(), "print 1\n");
    set_mode(&place.file, 0o666);
    terminal.send(CTRL_S).wait_for("Saved");
    assert_eq!(place.text(), "nop print 1\n");
    assert_eq!(fs::metadata(&place.file).unwrap().uid(), 0);

    let (_folder, path, mut terminal) = open("print 1\n");
    chown(&path, Some(NOBODY), Some(NOBODY)).unwrap();
    terminal.send("enop ").send(CTRL_S).wait_for("Saved");
    let metadata = fs::metadata(path).unwrap();
    assert_eq!([metadata.uid(), metadata.gid()], [NOBODY; 2]);
}
