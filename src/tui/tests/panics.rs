//! A panic cannot be had from the real binary, so this test runs itself in a terminal and panics there.

use std::io::Read;

use portable_pty::{CommandBuilder, PtySize};

use super::*;

const IN_TERMINAL: &str = "PIDBG_TEST_IN_TERMINAL";

#[test]
fn a_panic_restores_the_terminal_and_rescues_the_text() {
    if std::env::var_os(IN_TERMINAL).is_some() {
        let mut driver = Driver::text("prog.imp", "");
        crate::tui::with_terminal(&mut driver.keys("x := 1").app, |_, _| panic!("on purpose")).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let pty = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["a_panic_restores_the_terminal", "--nocapture"]);
    command.env(IN_TERMINAL, "1");
    command.cwd(folder.path());
    let mut child = pty.slave.spawn_command(command).unwrap();
    drop(pty.slave);
    let mut output = Vec::new();
    _ = pty.master.try_clone_reader().unwrap().read_to_end(&mut output);
    assert!(!child.wait().unwrap().success());

    let mut terminal = vt100::Parser::new(200.try_into().unwrap(), 200.try_into().unwrap(), 0);
    terminal.process(&output);
    let screen = terminal.screen();
    assert!(!screen.alternate_screen() && screen.contents().contains("on purpose"), "{}", screen.contents());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert!(format!("{:?}", pty.master.get_termios().unwrap().local_flags).contains("ICANON"));
    assert_eq!(std::fs::read_to_string(folder.path().join("prog.rescued.imp")).unwrap(), "x := 1");
}
