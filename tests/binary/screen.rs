//! The debugger in a real terminal.

use std::path::PathBuf;
use std::process::Command;

use crate::terminal::Terminal;

const ESC: &str = "\x1b";
const CTRL_S: &str = "\x13";

fn open(text: &str) -> (tempfile::TempDir, PathBuf, Terminal) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("prog.imp");
    std::fs::write(&path, text).unwrap();
    let mut terminal = Terminal::start(&["prog.imp"], folder.path(), (80, 24));
    terminal.wait_for("step 0 of");
    (folder, path, terminal)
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
    assert_eq!(std::fs::read_to_string(path).unwrap(), original.replace("z * y", "z * y * 2"));
    terminal.send(ESC).wait_for("step 27 of 118");
    terminal.resize((20, 5)).wait_for("Too small").resize((120, 36)).wait_for("History");
    assert_eq!(terminal.send("q").wait_for_exit(), 0);
    assert_restored(&terminal);
}

#[test]
fn a_signal_restores_the_terminal_and_rescues_the_text() {
    for signal in ["-TERM", "-HUP"] {
        let (folder, path, mut terminal) = open("print 1\n");
        terminal.send("eprint 2 ").wait_for("print 2 print 1");
        let kill = format!("kill {signal} {}", terminal.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert!(terminal.wait_for_exit() > 128);
        assert_restored(&terminal);
        assert_eq!(
            std::fs::read_to_string(folder.path().join("prog.rescued.imp")).unwrap(),
            "print 2 print 1\n"
        );
        assert_eq!(std::fs::read_to_string(path).unwrap(), "print 1\n");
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
