//! A text that is open in the editor, and what its language says about it.

use std::cell::OnceCell;
use std::path::Path;

use serde_json::{Value, json};

use super::messages::{Change, OpenedDocument};
use super::positions::{Position, Range};
use super::tokens;
use crate::lang::{Language, Loaded, Options};
use crate::machine::Definition;
use crate::source::encoding::unix_line_ends;
use crate::source::{Diagnostic, MAX_SOURCE_BYTES, Severity, Source, Span};

pub struct Document {
    uri: String,
    language: &'static Language,
    version: Option<i64>,
    source: Source,
    /// Made when first asked for, so that a burst of edits is checked once.
    loaded: OnceCell<Loaded>,
    is_published: bool,
}

impl Document {
    /// The extension says the language, as for a launch. Failing that, the editor does.
    pub fn open(OpenedDocument { uri, language_id, version, text }: OpenedDocument) -> Self {
        let path = Path::new(&uri);
        let language = Language::claiming(path).or(Language::named(&language_id));
        let language = language.unwrap_or_else(|| Language::of_path(path));
        let source = source_of(&text);
        Self { uri, language, version, source, loaded: OnceCell::new(), is_published: false }
    }

    pub fn change(&mut self, version: Option<i64>, changes: Vec<Change>) {
        for Change { range, text } in changes {
            let mut whole = self.source.text().to_owned();
            whole.replace_range(range.map_or(0..whole.len(), |it| it.span(&self.source).range()), &text);
            self.source = source_of(&whole);
        }
        self.version = version;
        self.loaded.take();
        self.is_published = false;
    }

    fn loaded(&self) -> &Loaded {
        self.loaded.get_or_init(|| self.language.load(self.source.text(), &Options::default()))
    }

    pub fn unpublished_diagnostics(&mut self) -> Option<Value> {
        if std::mem::replace(&mut self.is_published, true) {
            return None;
        }
        let diagnostics: Vec<_> = self.loaded().diagnostics.iter().map(|it| self.diagnostic(it)).collect();
        let mut params = json!({"uri": self.uri, "diagnostics": diagnostics});
        if let Some(version) = self.version {
            params["version"] = version.into();
        }
        Some(params)
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let severity = match diagnostic.severity {
            Severity::Error => 1,
            Severity::Warning => 2,
        };
        let message = match &diagnostic.hint {
            Some(hint) => format!("{}\nhelp: {hint}", diagnostic.message),
            None => diagnostic.message.clone(),
        };
        let related = diagnostic.related.iter();
        let related = related.map(|it| json!({"location": self.location(it.span), "message": it.note}));
        json!({
            "range": Range::of(diagnostic.span, &self.source),
            "severity": severity,
            "source": "pidbg",
            "message": message,
            "relatedInformation": related.collect::<Vec<_>>(),
        })
    }

    pub fn semantic_tokens(&self) -> Value {
        let text = self.source.text();
        let highlights =
            if text.len() > MAX_SOURCE_BYTES { Vec::new() } else { (self.language.highlights)(text) };
        json!({"data": tokens::encode(&highlights, &self.source)})
    }

    pub fn hover(&self, position: Position) -> Option<Value> {
        let definition = self.definition_at(position)?;
        // Plain, since a type such as `int **` would be read as Markdown.
        let contents = json!({"kind": "plaintext", "value": definition.description});
        Some(json!({"contents": contents, "range": Range::of(definition.used_at, &self.source)}))
    }

    pub fn definition(&self, position: Position) -> Option<Value> {
        Some(self.location(self.definition_at(position)?.declared_at?))
    }

    /// A cursor just after a name is on it too.
    fn definition_at(&self, position: Position) -> Option<Definition> {
        let program = self.loaded().program.as_ref()?;
        let offset = position.offset(&self.source);
        let previous = || self.source.text().floor_char_boundary(offset.saturating_sub(1));
        program.definition(offset).or_else(|| program.definition(previous()))
    }

    fn location(&self, span: Span) -> Value {
        json!({"uri": self.uri, "range": Range::of(span, &self.source)})
    }
}

/// A line's end is no part of any position, so changing it moves none.
fn source_of(text: &str) -> Source {
    Source::new(unix_line_ends(text))
}
