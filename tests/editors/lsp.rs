//! The language server.

use serde_json::{Value, json};

use crate::server::{Server, framed};

struct Editor {
    server: Server,
    uri: String,
    legend: Value,
}

impl Editor {
    fn start() -> Self {
        let mut editor =
            Self { server: Server::start("lsp --stdio"), uri: String::new(), legend: Value::Null };
        let answer = editor.request("initialize", json!({"capabilities": {}}));
        editor.legend =
            answer["result"]["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
        editor.notify("initialized", json!({}));
        editor
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.server.send(&json!({"jsonrpc": "2.0", "id": "é", "method": method, "params": params}));
        let answer = self.server.receive().unwrap();
        assert_eq!(answer["id"], "é", "{answer}");
        answer
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.server.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    fn diagnostics(&mut self) -> Vec<Value> {
        let message = self.server.receive().unwrap();
        assert_eq!(message["method"], "textDocument/publishDiagnostics");
        assert_eq!(message["params"]["uri"], self.uri);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.uri = format!("file:///course/{name}");
        let document = json!({"uri": self.uri, "languageId": "l2", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.diagnostics()
    }

    fn change(&mut self, change: Value) -> Vec<Value> {
        let document = json!({"uri": self.uri, "version": 2});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": [change]}));
        self.diagnostics()
    }

    fn at(&mut self, method: &str, line: u64, character: u64) -> Value {
        let params =
            json!({"textDocument": {"uri": self.uri}, "position": {"line": line, "character": character}});
        self.request(&format!("textDocument/{method}"), params).get("result").unwrap().clone()
    }

    /// Each as `type:text`.
    fn tokens(&mut self, text: &str) -> Vec<String> {
        let data: Vec<usize> =
            serde_json::from_value(self.at("semanticTokens/full", 0, 0)["data"].take()).unwrap();
        let (mut line, mut start) = (0, 0);
        let mut tokens = Vec::new();
        for token in data.chunks(5) {
            line += token[0];
            start = token[1] + if token[0] == 0 { start } else { 0 };
            let units: Vec<_> = text.lines().nth(line).unwrap().encode_utf16().collect();
            let word = String::from_utf16(&units[start..start + token[2]]).unwrap();
            tokens.push(format!("{}:{word}", self.legend[token[3]].as_str().unwrap()));
        }
        tokens
    }
}

fn range(line: u64, start: u64, end: u64) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

#[test]
fn diagnostics_follow_the_text_with_their_hints() {
    let mut editor = Editor::start();
    let found = editor.open("a.ezl", "int main() {\r\n  int total = 1;\r\n  /*😀*/ return totl;\r\n}");
    assert_eq!((found.len(), &found[0]["severity"], &found[0]["range"]), (1, &json!(1), &range(2, 16, 20)));
    assert!(found[0]["message"].as_str().unwrap().ends_with("\nhelp: did you mean `total`?"), "{found:?}");
    assert!(editor.change(json!({"range": range(2, 19, 19), "text": "a"})).is_empty());
    assert!(!editor.change(json!({"text": "int main( {"})).is_empty());
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri}}));
    assert!(editor.diagnostics().is_empty());
    assert_eq!(editor.at("hover", 0, 0), Value::Null);
}

#[test]
fn a_diagnostic_has_its_related_places() {
    let mut editor = Editor::start();
    let found = editor.open("a.ezl", "int main() {\n  int a = 1;\n  int a = 2;\n  return a;\n}");
    assert_eq!(found[0]["range"], range(2, 6, 7));
    assert_eq!(
        found[0]["relatedInformation"][0]["location"],
        json!({"uri": editor.uri, "range": range(1, 6, 7)})
    );
}

#[test]
fn the_extension_names_the_language_and_then_the_editor_does() {
    let mut editor = Editor::start();
    let term = "let x : int = 1 in x + 1";
    assert!(editor.open("untitled", term).is_empty());
    assert!(!editor.open("a.IMP", term).is_empty());
}

#[test]
fn tokens_count_utf16_units_and_keep_to_one_line() {
    let mut editor = Editor::start();
    let text = "/* 😀\r\n\r\n é */ int x = f(\"😀\", 1.5) @";
    editor.open("a.ezl", text);
    let mut tokens = editor.tokens(text);
    tokens.retain(|token| !token.starts_with("operator"));
    let expected = [
        "comment:/* 😀",
        "comment: é */",
        "keyword:int",
        "variable:x",
        "function:f",
        "string:\"😀\"",
        "number:1.5",
    ];
    assert_eq!(tokens, expected);
}

#[test]
fn a_name_leads_to_its_declaration_and_says_what_it_is() {
    let mut editor = Editor::start();
    for (name, text, used, declared, words) in [
        (
            "a.imp",
            "let var x = 1 in\nlet fn f(x) = print x in f(2) end end",
            20,
            range(1, 9, 10),
            "parameter x",
        ),
        ("a.pi", "Blk(Bind(Id(x), Ref(Num(1))),\nPrint(Id(x)))", 9, range(0, 12, 13), "x"),
        ("a.l2", "let f x = x + 1 in\nf 2", 0, range(0, 4, 5), "f : int -> int"),
        (
            "a.ezl",
            "int f(float x) {\nreturn x; }\nint main() { return f(1); }",
            7,
            range(0, 12, 13),
            "parameter x : float",
        ),
        (
            "a.c",
            "struct p { char *x; } v;\nint main() { v.x = 0; }",
            15,
            range(0, 17, 18),
            "field x : char *",
        ),
    ] {
        editor.open(name, text);
        // On the name, and just after it.
        for character in [used, used + 1] {
            assert_eq!(
                editor.at("definition", 1, character),
                json!({"uri": editor.uri, "range": declared}),
                "{name}"
            );
            let hover = editor.at("hover", 1, character);
            assert_eq!(hover["range"], range(1, used, used + 1), "{name}");
            assert!(hover["contents"]["value"].as_str().unwrap().contains(words), "{name}: {hover}");
        }
        assert_eq!(editor.at("hover", u64::MAX, u64::MAX), Value::Null);
    }
}

#[test]
fn every_sample_is_served_at_every_place_however_much_of_it_is_typed() {
    let mut editor = Editor::start();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let found = editor.open(path.file_name().unwrap().to_str().unwrap(), &text);
        assert!(found.iter().all(|it| it["severity"] == 2), "{found:?}");
        assert!(editor.tokens(&text).iter().any(|token| token.starts_with("keyword")), "{path:?}");
        for (line, words) in (0..).zip(text.lines()) {
            for character in 0..=words.len() as u64 {
                let hover = editor.at("hover", line, character);
                assert!(hover.is_null() || hover["range"]["start"]["line"] == line, "{path:?}: {hover}");
            }
        }
        for (end, _) in text.char_indices().step_by(7) {
            editor.change(json!({"text": text[..end]}));
            assert!(editor.tokens(&text[..end]).len() <= end, "{path:?}");
        }
    }
}

#[test]
fn a_source_past_the_limit_is_one_diagnostic() {
    let found = Editor::start().open("a.imp", &"nop ".repeat(1_100_000));
    assert_eq!(found.len(), 1);
    assert!(found[0]["message"].as_str().unwrap().contains("4 MiB"));
}

#[test]
fn a_wrong_message_gets_its_error_and_the_server_goes_on() {
    let mut editor = Editor::start();
    let deep = "[".repeat(100_000);
    for (text, code) in
        [("{\"id\":", -32700), ("", -32700), (&deep, -32700), ("[1, \"exit\"]", -32600), ("{}", -32600)]
    {
        editor.server.write(framed(text));
        assert_eq!(editor.server.receive().unwrap()["error"]["code"], code);
    }
    assert_eq!(editor.request("textDocument/rename", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", Value::Null)["error"]["code"], -32602);
    editor.notify("$/cancelRequest", json!({"id": 7}));
    editor.notify("textDocument/didOpen", json!({}));
    assert_eq!(editor.server.receive().unwrap()["method"], "window/logMessage");
    assert!(editor.open("a.imp", "print 1").is_empty());
}

#[test]
fn it_serves_between_initialize_and_shutdown() {
    let mut early = Editor { server: Server::start("lsp"), uri: String::new(), legend: Value::Null };
    assert_eq!(early.request("shutdown", Value::Null)["error"]["code"], -32002);
    early.notify("exit", Value::Null);
    assert_eq!(early.server.wait().code, 1);

    let mut editor = Editor::start();
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().code, 0);
}
