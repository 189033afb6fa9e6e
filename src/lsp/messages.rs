//! JSON-RPC, and the few parameters that the server reads.

use serde::Deserialize;
use serde_json::{Value, json};

use super::positions::{Position, Range};

/// A request has a method and an id, a notification only a method, and a response only an id.
#[derive(Deserialize)]
pub struct Message {
    pub id: Option<Value>,
    pub method: Option<String>,
    #[serde(default)]
    pub params: Value,
}

impl Message {
    pub fn parse(bytes: &[u8]) -> Result<Self, Failure> {
        let json: Value = serde_json::from_slice(bytes)
            .map_err(|error| ErrorCode::NotJson.because(format!("a message is not JSON: {error}")))?;
        let is_object = json.is_object();
        match serde_json::from_value::<Self>(json) {
            Ok(message) if is_object && (message.id.is_some() || message.method.is_some()) => Ok(message),
            _ => Err(ErrorCode::InvalidRequest.because("a message is neither a request nor a notification")),
        }
    }
}

#[derive(Clone, Copy)]
pub enum ErrorCode {
    NotJson = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    NotInitialized = -32002,
}

impl ErrorCode {
    pub fn because(self, message: impl Into<String>) -> Failure {
        Failure { code: self, message: message.into() }
    }
}

pub struct Failure {
    code: ErrorCode,
    pub message: String,
}

pub fn response(id: Value, result: Result<Value, Failure>) -> Value {
    let mut response = json!({"jsonrpc": "2.0", "id": id});
    match result {
        Ok(result) => response["result"] = result,
        Err(Failure { code, message }) => {
            response["error"] = json!({"code": code as i32, "message": message})
        }
    }
    response
}

pub fn notification(method: &str, params: Value) -> Value {
    json!({"jsonrpc": "2.0", "method": method, "params": params})
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidOpen {
    pub text_document: OpenedDocument,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OpenedDocument {
    pub uri: String,
    #[serde(default)]
    pub language_id: String,
    pub version: Option<i64>,
    pub text: String,
}

#[derive(Deserialize)]
pub struct DocumentId {
    pub uri: String,
    pub version: Option<i64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidChange {
    pub text_document: DocumentId,
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
pub struct Change {
    /// With none, `text` is the whole document.
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct InDocument {
    pub text_document: DocumentId,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AtPosition {
    pub text_document: DocumentId,
    pub position: Position,
}
