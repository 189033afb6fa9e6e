//! A headless Chromium, driven through chromedriver.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

pub const LEFT: char = '\u{e012}';
pub const RIGHT: char = '\u{e014}';
pub const HOME: char = '\u{e011}';
pub const END: char = '\u{e010}';

pub struct Browser {
    driver: Child,
    port: u16,
    session: String,
    folder: tempfile::TempDir,
    pages: usize,
}

impl Browser {
    pub fn start() -> Self {
        let driver = Command::new("chromedriver").arg("--port=0").stdout(Stdio::piped()).spawn();
        let mut driver = driver.unwrap_or_else(|error| panic!("chromedriver: {error}; .ci/run installs it"));
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port = lines
            .find_map(|line| line.split("successfully on port ").nth(1)?.trim_end_matches('.').parse().ok());
        let folder = tempfile::tempdir().unwrap();
        let mut browser = Self { driver, port: port.unwrap(), session: String::new(), folder, pages: 0 };

        let mut flags =
            vec!["--headless", "--disable-gpu", "--disable-dev-shm-usage", "--disable-component-update"];
        // Chromium refuses to sandbox itself as root.
        if rustix::process::geteuid().is_root() {
            flags.push("--no-sandbox");
        }
        // Only so that a broken test ends.
        let patience = json!({"script": 600_000});
        let wanted = json!({"timeouts": patience, "goog:chromeOptions": {"args": flags}, "goog:loggingPrefs": {"browser": "ALL"}});
        let session = browser.request("POST", "", &json!({"capabilities": {"alwaysMatch": wanted}})).unwrap();
        browser.session = format!("/{}", session["sessionId"].as_str().unwrap());
        browser.resize(1280, 720);
        browser
    }

    fn request(&self, method: &str, path: &str, body: &Value) -> std::io::Result<Value> {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port))?;
        let body = body.to_string();
        let head = format!("{method} /session{}{path} HTTP/1.1\r\nHost: localhost", self.session);
        stream.write_all(format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        let mut reply = BufReader::new(stream);
        let mut length = 0;
        for line in reply.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
            if let Some(number) = line.to_lowercase().strip_prefix("content-length:") {
                length = number.trim().parse().unwrap();
            }
        }
        let value = serde_json::from_reader::<_, Value>(reply.take(length))?["value"].take();
        if value.get("error").is_some() { Err(std::io::Error::other(value.to_string())) } else { Ok(value) }
    }

    fn post(&self, path: &str, body: Value) -> Value {
        self.request("POST", path, &body).unwrap()
    }

    /// Opens the page from a file of its own, with `fragment` after its address.
    pub fn open(&mut self, page: &str, fragment: &str) {
        self.pages += 1;
        let path = self.folder.path().join(format!("{}.html", self.pages));
        std::fs::write(&path, page).unwrap();
        self.post("/url", json!({"url": format!("file://{}{fragment}", path.display())}));
    }

    pub fn value(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({"script": format!("return {expression}"), "args": []}))
    }

    /// That of each element that matches, a line each.
    pub fn text(&self, selector: &str) -> String {
        let texts =
            format!("[...document.querySelectorAll({selector:?})].map(it => it.textContent).join('\\n')");
        self.value(&texts).as_str().unwrap().to_owned()
    }

    pub fn press(&self, keys: &[char]) {
        let strokes =
            keys.iter().flat_map(|key| ["keyDown", "keyUp"].map(|kind| json!({"type": kind, "value": key})));
        self.post(
            "/actions",
            json!({"actions": [{"type": "key", "id": "keys", "actions": Value::from_iter(strokes)}]}),
        );
    }

    fn element(&self, selector: &str) -> Value {
        self.post("/element", json!({"using": "css selector", "value": selector}))
    }

    /// With the mouse, in its middle.
    pub fn click(&self, selector: &str) {
        let moves = json!([
            {"type": "pointerMove", "origin": self.element(selector), "x": 0, "y": 0},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerUp", "button": 0},
        ]);
        self.post("/actions", json!({"actions": [{"type": "pointer", "id": "mouse", "actions": moves}]}));
    }

    pub fn devtools(&self, command: &str, parameters: Value) -> Value {
        self.post("/goog/cdp/execute", json!({"cmd": command, "params": parameters}))
    }

    pub fn resize(&self, width: u32, height: u32) {
        let metrics =
            json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600});
        self.devtools("Emulation.setDeviceMetricsOverride", metrics);
    }

    /// Errors of the script, and whatever the page's policy kept it from loading.
    pub fn complaints(&self) -> Value {
        self.post("/se/log", json!({"type": "browser"}))
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = self.request("DELETE", "", &json!({}));
        _ = (self.driver.kill(), self.driver.wait());
    }
}
