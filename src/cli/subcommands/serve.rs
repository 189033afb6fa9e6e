//! `pidbg dap` and `pidbg lsp`. Both protocols put a `Content-Length` header before each JSON message.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, TryRecvError};

use serde_json::Value;

use crate::cli::console::stdout::Output;
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::source::wording::{counted, quoted};
use crate::{dap, lsp};

/// Room for the largest source with every byte escaped.
const LONGEST_MESSAGE: u64 = 64 << 20;
const LONGEST_HEADER: u64 = 4096;
const MOST_WAITING: usize = 256;

/// A message's bytes, or why the stream cannot be read any further.
type Incoming = Result<Vec<u8>, String>;

pub fn dap(out: &mut Output) -> Outcome {
    let inbox = listen();
    let mut adapter = dap::Adapter::default();
    while !adapter.is_disconnected() {
        let incoming =
            if adapter.is_running() { inbox.try_recv() } else { inbox.recv().map_err(TryRecvError::from) };
        match incoming {
            Ok(message) => adapter.receive(&message.map_err(Failure::Usage)?).map_err(Failure::Usage)?,
            Err(TryRecvError::Empty) => {}
            Err(TryRecvError::Disconnected) => break,
        }
        send(adapter.take_messages(), out)?;
        adapter.work();
        send(adapter.take_messages(), out)?;
    }
    Ok(Exit::Finished)
}

pub fn lsp(out: &mut Output) -> Outcome {
    let inbox = listen();
    let mut server = lsp::Server::default();
    while let Ok(first) = inbox.recv() {
        // Edits that came while the last was being checked are checked as one.
        for message in std::iter::once(first).chain(inbox.try_iter().take(MOST_WAITING)) {
            let ending = server.receive(&message.map_err(Failure::Usage)?);
            send(server.take_messages(), out)?;
            match ending {
                Some(lsp::Ending::AfterShutdown) => return Ok(Exit::Finished),
                // The protocol asks for exit code 1.
                Some(lsp::Ending::Abrupt) => return Ok(Exit::Rejected),
                None => {}
            }
        }
        server.publish_diagnostics();
        send(server.take_messages(), out)?;
    }
    Ok(Exit::Finished)
}

fn send(messages: Vec<Value>, out: &mut Output) -> io::Result<()> {
    for message in messages {
        let text = message.to_string();
        write!(out, "Content-Length: {}\r\n\r\n{text}", text.len())?;
    }
    out.flush()
}

/// Reads on a thread of its own, so that a request is heard during a run.
fn listen() -> Receiver<Incoming> {
    let (sender, inbox) = mpsc::sync_channel(MOST_WAITING);
    std::thread::spawn(move || {
        let mut stdin = io::stdin().lock();
        while let Some(incoming) = read_message(&mut stdin).transpose() {
            let is_broken = incoming.is_err();
            if sender.send(incoming).is_err() || is_broken {
                break;
            }
        }
    });
    inbox
}

/// `None` if the input ends between two messages.
pub fn read_message(input: &mut impl BufRead) -> Result<Option<Vec<u8>>, String> {
    if input.fill_buf().map_err(unreadable)?.is_empty() {
        return Ok(None);
    }
    let length = read_header(input)?;
    if length > LONGEST_MESSAGE {
        return Err(format!("a message of {} is past the limit of 64 MiB", counted(length, "byte")));
    }
    let mut message = Vec::new();
    input.take(length).read_to_end(&mut message).map_err(unreadable)?;
    if (message.len() as u64) < length {
        return Err(format!("the input ends inside a message of {}", counted(length, "byte")));
    }
    Ok(Some(message))
}

/// Returns the length that it gives.
fn read_header(input: &mut impl BufRead) -> Result<u64, String> {
    let mut header = input.take(LONGEST_HEADER);
    let mut length = None;
    loop {
        let mut line = Vec::new();
        header.read_until(b'\n', &mut line).map_err(unreadable)?;
        if !line.ends_with(b"\n") {
            return Err("a message's header is cut short, or too long".to_owned());
        }
        let line = String::from_utf8_lossy(&line);
        let line = line.trim();
        let is_name = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        match line.split_once(':') {
            None if line.is_empty() => return length.ok_or("a message has no Content-Length".to_owned()),
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                let value = value.trim();
                length = Some(value.parse().map_err(|_| format!("{} is not a length", quoted(value)))?);
            }
            Some((name, _)) if is_name(name) => {}
            _ => {
                return Err(format!(
                    "{} is not a header; this command is for an editor to run",
                    quoted(line)
                ));
            }
        }
    }
}

fn unreadable(error: io::Error) -> String {
    format!("cannot read the input: {error}")
}
