//! The real binary in a pseudo-terminal.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

/// Only so that a broken test ends; nothing is expected to take nearly this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// It is killed when dropped.
pub struct Process(Box<dyn Child + Send + Sync>);

pub struct Terminal {
    process: Process,
    pub master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
}

fn pty_size((cols, rows): (u16, u16)) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

impl Terminal {
    pub fn start(arguments: &[&str], folder: &Path, size: (u16, u16)) -> Self {
        Self::start_program(Path::new(env!("CARGO_BIN_EXE_pidbg")), arguments, folder, size)
    }

    pub fn start_program(program: &Path, arguments: &[&str], folder: &Path, size: (u16, u16)) -> Self {
        let pty = portable_pty::native_pty_system().openpty(pty_size(size)).unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(folder);
        command.env("TERM", "xterm-256color");
        command.env("HOME", folder);
        command.env_remove("NO_COLOR");
        let child = pty.slave.spawn_command(command).unwrap();
        let (mut reader, keyboard) =
            (pty.master.try_clone_reader().unwrap(), pty.master.take_writer().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 1 << 14];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                if sender.send(bytes[..length].to_vec()).is_err() {
                    break;
                }
            }
        });
        Self {
            process: Process(child),
            master: pty.master,
            keyboard,
            output,
            parser: vt100::Parser::new(size.1.try_into().unwrap(), size.0.try_into().unwrap(), 0),
        }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, size: (u16, u16)) -> &mut Self {
        self.parser.screen_mut().set_size(size.1.try_into().unwrap(), size.0.try_into().unwrap());
        self.master.resize(pty_size(size)).unwrap();
        self
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(&format!("{text:?}"), |screen| screen.contains(text))
    }

    pub fn wait_until(&mut self, what: &str, is_shown: impl Fn(&str) -> bool) -> &mut Self {
        while !is_shown(&self.screen().contents()) {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(_) => panic!("the screen never showed {what}:\n{}", self.screen().contents()),
            }
        }
        self
    }

    pub fn process_id(&self) -> u32 {
        self.process.0.process_id().unwrap()
    }

    /// Closes the terminal, as closing its window does.
    pub fn hang_up(self) -> Process {
        drop(self.output);
        // The thread that reads lets go of the terminal when it next gets something, which a resize brings.
        self.master.resize(pty_size((100, 30))).unwrap();
        self.process
    }

    /// Returns the exit code, once all that the program wrote has been read.
    pub fn wait_for_exit(&mut self) -> u32 {
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(mpsc::RecvTimeoutError::Disconnected) => {
                    return self.process.0.wait().unwrap().exit_code();
                }
                Err(_) => panic!("the program never ended:\n{}", self.screen().contents()),
            }
        }
    }
}

impl Process {
    pub fn wait_for_exit(&mut self) -> u32 {
        let deadline = Instant::now() + PATIENCE;
        while Instant::now() < deadline {
            if let Some(status) = self.0.try_wait().unwrap() {
                return status.exit_code();
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("the program never ended");
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
    }
}
