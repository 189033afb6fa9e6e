//! Sends each line, as a message, to the debug adapter and to the language server.

use serde_json::Value;

use super::enter_scratch_folder;
use crate::{cli, dap, lsp};

/// After each request. A run that takes longer is still going when the next one comes.
const MOST_SLICES: usize = 2;

pub fn adapter(bytes: &[u8]) {
    enter_scratch_folder();
    let mut stream = bytes;
    while let Ok(Some(_)) = cli::read_message(&mut stream) {}

    let (mut adapter, mut server) = (dap::Adapter::default(), lsp::Server::default());
    for message in bytes.split(|&byte| byte == b'\n') {
        server.receive(message);
        server.publish_diagnostics();
        server.take_messages();

        let may_be_sent = match serde_json::from_slice(message) {
            Ok(json) => !leaves_the_folder(&json),
            Err(_) => !message.contains(&b'/') && !message.contains(&b'\\'),
        };
        if may_be_sent && !adapter.is_disconnected() {
            _ = adapter.receive(message);
            for _ in 0..MOST_SLICES {
                adapter.work();
            }
            adapter.take_messages();
        }
    }
}

/// Whether a text in it could be the path of any file but a sample.
fn leaves_the_folder(json: &Value) -> bool {
    match json {
        Value::String(text) => {
            text.starts_with(['/', '.']) || text.starts_with("file:") || text.contains("/..")
        }
        Value::Array(items) => items.iter().any(leaves_the_folder),
        Value::Object(members) => members.values().any(leaves_the_folder),
        _ => false,
    }
}
