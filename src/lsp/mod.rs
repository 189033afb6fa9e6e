//! The language server: what `lang/` knows of a text, in the Language Server Protocol.

mod document;
mod messages;
mod positions;
mod tokens;

use indexmap::IndexMap;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::document::Document;
use self::messages::{AtPosition, DidChange, DidOpen, ErrorCode, Failure, InDocument, Message};
use crate::source::wording::quoted;

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Uninitialized,
    Serving,
    ShutDown,
}

/// How the client asked the server to exit.
pub enum Ending {
    AfterShutdown,
    Abrupt,
}

/// Takes messages and gives messages. It reads no file: the editor sends each text.
#[derive(Default)]
pub struct Server {
    phase: Phase,
    /// By URI.
    documents: IndexMap<String, Document>,
    outbox: Vec<Value>,
}

impl Server {
    pub fn take_messages(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.outbox)
    }

    pub fn receive(&mut self, message: &[u8]) -> Option<Ending> {
        match Message::parse(message) {
            Err(failure) => self.outbox.push(messages::response(Value::Null, Err(failure))),
            Ok(Message { method: Some(method), id: Some(id), params }) => {
                // So that an answer never comes before the diagnostics of an earlier edit.
                self.publish_diagnostics();
                let result = self.answer(&method, params);
                self.outbox.push(messages::response(id, result));
            }
            Ok(Message { method: Some(method), .. }) if method == "exit" => {
                return Some(if self.phase == Phase::ShutDown {
                    Ending::AfterShutdown
                } else {
                    Ending::Abrupt
                });
            }
            Ok(Message { method: Some(method), params, .. }) if self.phase == Phase::Serving => {
                if let Err(failure) = self.take_note(&method, params) {
                    let params = json!({"type": 1, "message": format!("{method}: {}", failure.message)});
                    self.outbox.push(messages::notification("window/logMessage", params));
                }
            }
            Ok(_) => {}
        }
        None
    }

    /// For each document that has changed since it was last done.
    pub fn publish_diagnostics(&mut self) {
        for document in self.documents.values_mut() {
            if let Some(params) = document.unpublished_diagnostics() {
                self.outbox.push(messages::notification(PUBLISH_DIAGNOSTICS, params));
            }
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Failure> {
        match (self.phase, method) {
            (Phase::Uninitialized, "initialize") => {
                self.phase = Phase::Serving;
                Ok(capabilities())
            }
            (Phase::Uninitialized, _) => {
                Err(ErrorCode::NotInitialized.because("`initialize` must come first"))
            }
            (Phase::ShutDown, _) => Err(ErrorCode::InvalidRequest.because("the server has shut down")),
            (_, "initialize") => Err(ErrorCode::InvalidRequest.because("`initialize` was already answered")),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, "textDocument/hover") => self.answer_at(params, Document::hover),
            (_, "textDocument/definition") => self.answer_at(params, Document::definition),
            (_, "textDocument/semanticTokens/full") => {
                let InDocument { text_document } = read(params)?;
                Ok(self.documents.get(&text_document.uri).map(Document::semantic_tokens).into())
            }
            _ => Err(ErrorCode::MethodNotFound.because(format!("pidbg has no method {}", quoted(method)))),
        }
    }

    fn answer_at(
        &self,
        params: Value,
        answer: fn(&Document, positions::Position) -> Option<Value>,
    ) -> Result<Value, Failure> {
        let AtPosition { text_document, position } = read(params)?;
        Ok(self.documents.get(&text_document.uri).and_then(|document| answer(document, position)).into())
    }

    fn take_note(&mut self, method: &str, params: Value) -> Result<(), Failure> {
        match method {
            "textDocument/didOpen" => {
                let DidOpen { text_document } = read(params)?;
                self.documents.insert(text_document.uri.clone(), Document::open(text_document));
            }
            "textDocument/didChange" => {
                let DidChange { text_document, content_changes } = read(params)?;
                if let Some(document) = self.documents.get_mut(&text_document.uri) {
                    document.change(text_document.version, content_changes);
                }
            }
            "textDocument/didClose" => {
                let InDocument { text_document } = read(params)?;
                self.documents.shift_remove(&text_document.uri);
                let params = json!({"uri": text_document.uri, "diagnostics": []});
                self.outbox.push(messages::notification(PUBLISH_DIAGNOSTICS, params));
            }
            _ => {}
        }
        Ok(())
    }
}

const PUBLISH_DIAGNOSTICS: &str = "textDocument/publishDiagnostics";

fn read<T: DeserializeOwned>(params: Value) -> Result<T, Failure> {
    serde_json::from_value(params).map_err(|error| ErrorCode::InvalidParams.because(error.to_string()))
}

fn capabilities() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "capabilities": {
            "textDocumentSync": {"openClose": true, "change": WHOLE_TEXT},
            "hoverProvider": true,
            "definitionProvider": true,
            "semanticTokensProvider": {"legend": tokens::legend(), "full": true},
        },
        "serverInfo": {"name": "pidbg", "version": env!("CARGO_PKG_VERSION")},
    })
}
