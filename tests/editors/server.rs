//! A server's process. Whatever it writes must be well-framed JSON.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use serde_json::Value;

/// Only so that a hang fails.
const PATIENCE: Duration = Duration::from_secs(180);

pub struct Server {
    child: Child,
    stdin: Option<ChildStdin>,
    messages: Receiver<Result<Value, String>>,
}

pub struct Ended {
    pub code: i32,
    pub err: String,
    pub unread: Vec<Value>,
}

pub fn framed(text: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{text}", text.len())
}

fn read_message(output: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut header = String::new();
    if output.read_line(&mut header).unwrap() == 0 {
        return None;
    }
    output.read_line(&mut header).unwrap();
    let length = header.strip_prefix("Content-Length: ").and_then(|it| it.strip_suffix("\r\n\r\n"));
    let Some(length) = length else { return Some(Err(format!("stray output: {header:?}"))) };
    let mut body = Vec::new();
    output.take(length.parse().unwrap()).read_to_end(&mut body).unwrap();
    Some(serde_json::from_slice(&body).map_err(|error| error.to_string()))
}

impl Server {
    pub fn start(subcommand: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pidbg"));
        command
            .args(subcommand.split(' '))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut output)
                && sender.send(message).is_ok()
            {}
        });
        Self { stdin: child.stdin.take(), child, messages }
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        // It may have left already.
        _ = self.stdin.as_mut().unwrap().write_all(bytes.as_ref());
    }

    pub fn send(&mut self, message: &Value) {
        self.write(framed(&message.to_string()));
    }

    /// `None` once its output has closed.
    pub fn receive(&mut self) -> Option<Value> {
        match self.messages.recv_timeout(PATIENCE) {
            Ok(message) => Some(message.unwrap()),
            Err(RecvTimeoutError::Disconnected) => None,
            Err(RecvTimeoutError::Timeout) => panic!("the server is silent"),
        }
    }

    pub fn close_input(&mut self) -> &mut Self {
        self.stdin = None;
        self
    }

    pub fn wait(&mut self) -> Ended {
        let unread = std::iter::from_fn(|| self.receive()).collect();
        let mut err = String::new();
        self.child.stderr.take().unwrap().read_to_string(&mut err).unwrap();
        Ended { code: self.child.wait().unwrap().code().unwrap(), err, unread }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
