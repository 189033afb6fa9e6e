//! Loads the program that a launch names.

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use serde_json::{Value, json};

use super::arguments::Launch;
use super::client::{Category, Client};
use super::paths::{self, FileIdentity};
use crate::debugger::{Debugger, Subject, Target};
use crate::lang::{LANGUAGES, Language, Options, Setting};
use crate::machine::Input;
use crate::source::wording::{listed, quoted};
use crate::source::{Diagnostic, Source, file};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    StopOnEntry,
    Debug,
    /// No breakpoint holds, and the end of the run is the end of the session.
    NoDebug,
}

pub struct Debuggee {
    pub debugger: Debugger,
    pub file: ProgramFile,
    pub mode: Mode,
    /// The cells that the client has been offered to watch, by the ids that it was given.
    pub watchable: HashMap<String, Target>,
}

pub struct ProgramFile {
    pub identity: FileIdentity,
    pub name: String,
    /// The protocol's `Source`.
    pub json: Value,
    pub source: Rc<Source>,
}

impl ProgramFile {
    /// As compilers write one, with a line for each related place.
    pub fn describe(&self, diagnostic: &Diagnostic) -> String {
        let place = |offset| {
            let position = self.source.position(offset);
            format!("{}:{}:{}", self.name, position.line, position.column)
        };
        let mut text =
            format!("{}: {}: {}", place(diagnostic.span.start()), diagnostic.severity, diagnostic.sentence());
        for related in &diagnostic.related {
            text += &format!("\n  {}: {}", place(related.span.start()), related.note);
        }
        text
    }

    /// Shows it in the debug console, with a link to its place.
    pub fn report(&self, diagnostic: &Diagnostic, client: &mut Client) {
        let category = if diagnostic.is_error() { Category::Stderr } else { Category::Console };
        let output = self.describe(diagnostic) + "\n";
        let mut body = json!({"category": category, "output": output, "source": self.json});
        client.place(&mut body, ["line", "column"], &self.source, diagnostic.span.start());
        client.event("output", body);
    }
}

pub fn load(launch: &Launch, client: &mut Client) -> Result<Debuggee, String> {
    if launch.program.is_empty() {
        return Err("the launch has no `program`; give it the path of the file to debug".to_owned());
    }
    let path = paths::read(&launch.program);
    let path = std::path::absolute(&path).unwrap_or(path);
    let language = language(launch, &path)?;
    let options = Options { settings: settings(launch)?, ..Options::default() };
    let (text, _) = file::read(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let loaded = language.load(&text, &options);

    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let file = ProgramFile {
        identity: FileIdentity::of(&path),
        json: json!({"name": name, "path": paths::write(&path, client.habits.path_format)}),
        name,
        source: Rc::new(Source::new(text)),
    };
    let Some(program) = loaded.program else {
        return Err(loaded.diagnostics.iter().map(|it| file.describe(it)).collect::<Vec<_>>().join("\n"));
    };
    for warning in &loaded.diagnostics {
        file.report(warning, client);
    }
    let input = launch.input.as_deref().map_or_else(Input::default, Input::complete);
    let debugger = Debugger::new(Subject { source: file.source.clone(), program }, input, None);
    let mode = match launch {
        Launch { no_debug: true, .. } => Mode::NoDebug,
        Launch { stop_on_entry: true, .. } => Mode::StopOnEntry,
        _ => Mode::Debug,
    };
    Ok(Debuggee { debugger, file, mode, watchable: HashMap::new() })
}

fn language(launch: &Launch, path: &Path) -> Result<&'static Language, String> {
    let Some(name) = &launch.lang else { return Ok(Language::of_path(path)) };
    Language::named(name).ok_or_else(|| {
        let names = listed(LANGUAGES.iter().flat_map(Language::names));
        format!("there is no language {}; the languages are {names}", quoted(name))
    })
}

fn settings(launch: &Launch) -> Result<Vec<Setting>, String> {
    let mut settings = Vec::new();
    for (name, value) in &launch.set {
        // A string keeps an integer that is too large for the client's numbers.
        let value = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let setting = format!("{name}={value}").parse();
        settings.push(setting.map_err(|error| format!("cannot set {}: {error}", quoted(name)))?);
    }
    Ok(settings)
}
