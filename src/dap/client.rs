//! The editor at the other end: what is to be sent to it, and how it counts.

use serde::Serialize;
use serde_json::{Value, json};

use super::arguments::{Habits, Request};
use crate::source::{LineNumber, Source, Span};

/// A run is the only thread.
pub const THREAD: u32 = 1;

/// A response's body if it has one, or why the request failed.
pub type Answer = Result<Option<Value>, String>;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Category {
    /// What the program prints, and nothing else.
    Stdout,
    Stderr,
    Console,
}

#[derive(Default)]
pub struct Client {
    pub habits: Habits,
    last_seq: u64,
    response: Option<Value>,
    events: Vec<Value>,
}

impl Client {
    /// A response goes before the events that its request caused.
    pub fn take_messages(&mut self) -> Vec<Value> {
        let mut messages: Vec<_> = self.response.take().into_iter().chain(self.events.drain(..)).collect();
        for message in &mut messages {
            self.last_seq += 1;
            message["seq"] = self.last_seq.into();
        }
        messages
    }

    pub fn respond(&mut self, request: &Request, answer: Answer) {
        let mut response = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": answer.is_ok(),
        });
        match answer {
            Ok(None) => {}
            Ok(Some(body)) => response["body"] = body,
            Err(message) => {
                // Any other failure is shown where it was asked for.
                let show_user = matches!(request.command.as_str(), "launch" | "restart");
                response["body"] = json!({"error": {"id": 1, "format": message, "showUser": show_user}});
                response["message"] = message.into();
            }
        }
        self.response = Some(response);
    }

    pub fn event(&mut self, name: &str, body: Value) {
        self.events.push(json!({"type": "event", "event": name, "body": body}));
    }

    /// An event that has no body.
    pub fn signal(&mut self, name: &str) {
        self.events.push(json!({"type": "event", "event": name}));
    }

    /// For a run that moves on without a request to step or continue.
    pub fn continued(&mut self) {
        self.event("continued", json!({"threadId": THREAD, "allThreadsContinued": true}));
    }

    /// For a change to the state that is no step.
    pub fn variables_changed(&mut self) {
        if self.habits.supports_invalidated_event {
            self.event("invalidated", json!({"areas": ["variables"]}));
        }
    }

    /// Joins the previous event if that is of the same kind, and has yet to be sent.
    pub fn output(&mut self, category: Category, text: &str) {
        if text.is_empty() {
            return;
        }
        let category = json!(category);
        if let Some(body) = self.events.last_mut().and_then(|event| event.get_mut("body"))
            && body["category"] == category
            && body.get("source").is_none()
            && let Some(Value::String(earlier)) = body.get_mut("output")
        {
            return earlier.push_str(text);
        }
        self.event("output", json!({"category": category, "output": text}));
    }

    /// A line of pidbg's own in the debug console.
    pub fn tell(&mut self, line: &str) {
        self.output(Category::Console, &format!("{line}\n"));
    }

    pub fn line(&self, line: LineNumber) -> usize {
        line.index() + usize::from(self.habits.lines_start_at1)
    }

    pub fn read_line(&self, line: usize) -> LineNumber {
        LineNumber(line.saturating_add(usize::from(!self.habits.lines_start_at1)).max(1))
    }

    /// The column that follows `before` on a line. Columns count UTF-16 units.
    pub fn column_after(&self, before: &str) -> usize {
        before.encode_utf16().count() + usize::from(self.habits.columns_start_at1)
    }

    /// The part of `line` before a column.
    pub fn before_column<'a>(&self, line: &'a str, column: usize) -> &'a str {
        let mut units = usize::from(self.habits.columns_start_at1);
        for (offset, character) in line.char_indices() {
            if units >= column {
                return &line[..offset];
            }
            units += character.len_utf16();
        }
        line
    }

    /// Gives `object` the line and the column of `offset`, under those keys.
    pub fn place(
        &self,
        object: &mut Value,
        [line_key, column_key]: [&str; 2],
        source: &Source,
        offset: usize,
    ) {
        let line = source.line_of(offset);
        let before = source.slice(Span::new(source.line_span(line).start(), offset));
        object[line_key] = self.line(line).into();
        object[column_key] = self.column_after(before).into();
    }
}
