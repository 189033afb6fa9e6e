//! A client that holds the adapter to the protocol's order in every test.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::server::Server;

pub struct Client {
    pub server: Server,
    pub folder: TempDir,
    pub program: PathBuf,
    /// Those not yet asked for.
    pub events: VecDeque<Value>,
    sent: u64,
    received: u64,
    /// For the extension's tests, which check each message against the protocol's schema.
    record: File,
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

pub fn list(value: Value) -> Vec<Value> {
    serde_json::from_value(value).unwrap()
}

/// Each variable as `name = value`.
pub fn shown(variables: &[Value]) -> Vec<String> {
    variables.iter().map(|it| format!("{} = {}", text(&it["name"]), text(&it["value"]))).collect()
}

impl Client {
    /// Writes the program and starts the adapter, but sends nothing.
    pub fn silent(name: &str, source: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let program = folder.path().join(name);
        fs::write(&program, source).unwrap();
        let records = Path::new(env!("CARGO_TARGET_TMPDIR")).join("dap-messages");
        fs::create_dir_all(&records).unwrap();
        let test = std::thread::current().name().unwrap().replace("::", "-");
        let record = File::options().create(true).append(true).open(records.join(test + ".jsonl")).unwrap();
        Self {
            server: Server::start("dap"),
            folder,
            program,
            events: VecDeque::new(),
            sent: 0,
            received: 0,
            record,
        }
    }

    pub fn initialized(name: &str, source: &str) -> Self {
        let mut client = Self::silent(name, source);
        client.ask("initialize", json!({"adapterID": "pidbg", "supportsInvalidatedEvent": true}));
        client.event("initialized");
        client
    }

    /// Stopped in state 0.
    pub fn at_entry(name: &str, source: &str) -> Self {
        let mut client = Self::initialized(name, source);
        client.launch(json!({"stopOnEntry": true}));
        assert_eq!(client.event("stopped")["reason"], "entry");
        client
    }

    /// Stopped at the first breakpoint on that line, which is then taken away.
    pub fn at_line(name: &str, source: &str, line: u64) -> Self {
        let mut client = Self::at_entry(name, source);
        client.break_on(json!([{"line": line}]));
        assert_eq!(client.go("continue")["reason"], "breakpoint");
        client.break_on(json!([]));
        client
    }

    pub fn launch(&mut self, mut arguments: Value) {
        arguments["program"] = json!(self.program);
        self.ask("launch", arguments);
        self.ask("configurationDone", json!({}));
    }

    fn receive(&mut self) -> Value {
        let message = self.server.receive().unwrap_or_else(|| panic!("the adapter has left"));
        self.record.write_all(format!("{message}\n").as_bytes()).unwrap();
        self.received += 1;
        assert_eq!(message["seq"], self.received);
        assert!(message.get("body").is_none_or(|body| body.as_object().is_some_and(|it| !it.is_empty())));
        message
    }

    /// Sends a request as it is, and returns the response.
    pub fn exchange(&mut self, mut request: Value) -> Value {
        self.sent += 1;
        request["seq"] = self.sent.into();
        request["type"] = "request".into();
        self.server.send(&request);
        loop {
            let message = self.receive();
            if message["type"] == "response" {
                assert_eq!(
                    (&message["request_seq"], &message["command"]),
                    (&request["seq"], &request["command"])
                );
                return message;
            }
            self.events.push_back(message);
        }
    }

    /// The body of a response that must be a success.
    #[track_caller]
    pub fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let mut response = self.exchange(json!({"command": command, "arguments": arguments}));
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    /// The message of a response that must be a failure.
    #[track_caller]
    pub fn refusal(&mut self, command: &str, arguments: Value) -> String {
        let response = self.exchange(json!({"command": command, "arguments": arguments}));
        assert_eq!(response["success"], false, "{response}");
        text(&response["message"]).to_owned()
    }

    /// The body of the first such event not yet asked for.
    pub fn event(&mut self, name: &str) -> Value {
        if let Some(index) = self.events.iter().position(|event| event["event"] == name) {
            return self.events.remove(index).unwrap()["body"].take();
        }
        loop {
            let mut event = self.receive();
            if event["event"] == name {
                return event["body"].take();
            }
            self.events.push_back(event);
        }
    }

    pub fn has_event(&mut self, name: &str) -> bool {
        self.ask("threads", Value::Null);
        self.events.iter().any(|event| event["event"] == name)
    }

    /// What has come in that category since this was last asked.
    pub fn output(&mut self, category: &str) -> String {
        let is_wanted = |event: &Value| event["body"]["category"] == category;
        let output =
            self.events.iter().filter(|it| is_wanted(it)).map(|it| text(&it["body"]["output"])).collect();
        self.events.retain(|it| !is_wanted(it));
        output
    }

    /// Makes a motion, and returns its `stopped` event.
    pub fn go(&mut self, command: &str) -> Value {
        self.go_by(command, "statement")
    }

    pub fn go_by(&mut self, command: &str, granularity: &str) -> Value {
        self.ask(command, json!({"threadId": 1, "granularity": granularity}));
        assert!(
            !self.events.iter().any(|event| event["event"] == "stopped"),
            "it stopped before it answered"
        );
        self.event("stopped")
    }

    pub fn break_on(&mut self, breakpoints: Value) -> Vec<Value> {
        let arguments = json!({"source": {"path": self.program}, "breakpoints": breakpoints});
        list(self.ask("setBreakpoints", arguments)["breakpoints"].take())
    }

    pub fn frame(&mut self, level: usize) -> Value {
        self.ask("stackTrace", json!({"threadId": 1, "startFrame": level, "levels": 1}))["stackFrames"][0]
            .take()
    }

    pub fn scopes(&mut self, level: usize) -> Vec<Value> {
        let frame = self.frame(level);
        list(self.ask("scopes", json!({"frameId": frame["id"]}))["scopes"].take())
    }

    pub fn open(&mut self, parent: &Value) -> Vec<Value> {
        list(
            self.ask("variables", json!({"variablesReference": parent["variablesReference"]}))["variables"]
                .take(),
        )
    }

    pub fn variables(&mut self, level: usize) -> Vec<Value> {
        let scopes = self.scopes(level);
        self.open(&scopes[0])
    }

    /// The number of the state.
    pub fn step(&mut self) -> u64 {
        let scopes = self.scopes(0);
        text(&self.open(scopes.last().unwrap())[0]["value"]).parse().unwrap()
    }

    #[track_caller]
    pub fn console(&mut self, line: &str) -> String {
        text(&self.ask("evaluate", json!({"expression": line, "context": "repl"}))["result"]).to_owned()
    }
}
