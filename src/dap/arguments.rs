//! What clients send. Whatever pidbg has no use for is ignored.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

#[derive(Deserialize)]
pub struct Request {
    pub seq: u64,
    pub command: String,
    #[serde(default)]
    arguments: Value,
}

impl Request {
    pub fn parse(message: &[u8]) -> Result<Self, String> {
        let mut request: Self = serde_json::from_slice(message)
            .map_err(|error| format!("a message is not a request: {error}"))?;
        drop_nulls(&mut request.arguments);
        // Lua has one empty table, which its clients may write as a list.
        if request.arguments.is_null() || request.arguments.as_array().is_some_and(Vec::is_empty) {
            request.arguments = Map::new().into();
        }
        Ok(request)
    }

    pub fn arguments<T: DeserializeOwned>(&self) -> Result<T, String> {
        T::deserialize(&self.arguments)
            .map_err(|error| format!("the arguments of `{}` are wrong: {error}", self.command))
    }
}

/// Some clients write `null` for what they leave out.
fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(members) => {
            members.retain(|_, member| !member.is_null());
            members.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}

/// What `initialize` says of the client.
#[derive(Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Habits {
    pub lines_start_at1: bool,
    pub columns_start_at1: bool,
    pub path_format: PathFormat,
    pub supports_invalidated_event: bool,
}

impl Default for Habits {
    fn default() -> Self {
        Self {
            lines_start_at1: true,
            columns_start_at1: true,
            path_format: PathFormat::Path,
            supports_invalidated_event: false,
        }
    }
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub enum PathFormat {
    Uri,
    #[serde(other)]
    Path,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Launch {
    pub program: String,
    pub stop_on_entry: bool,
    pub no_debug: bool,
    pub input: Option<String>,
    pub lang: Option<String>,
    pub set: Map<String, Value>,
}

#[derive(Deserialize)]
pub struct Restart {
    pub arguments: Option<Launch>,
}

#[derive(Deserialize)]
pub struct Stepping {
    granularity: Option<Granularity>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
enum Granularity {
    Statement,
    Line,
    Instruction,
}

impl Stepping {
    pub fn is_by_rule(&self) -> bool {
        self.granularity == Some(Granularity::Instruction)
    }
}

#[derive(Deserialize)]
pub struct SetLineBreakpoints {
    pub source: Source,
    pub breakpoints: Option<Vec<LineBreakpoint>>,
    /// The protocol's older form.
    #[serde(default)]
    pub lines: Vec<usize>,
}

#[derive(Deserialize)]
pub struct Source {
    #[serde(default)]
    pub path: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct LineBreakpoint {
    pub line: usize,
    pub condition: Option<String>,
    pub log_message: Option<String>,
}

#[derive(Deserialize)]
pub struct SetBreakpoints<T> {
    #[serde(default = "Vec::new")]
    pub breakpoints: Vec<T>,
}

#[derive(Deserialize)]
pub struct FunctionBreakpoint {
    pub name: String,
    pub condition: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DataBreakpoint {
    pub data_id: String,
    pub condition: Option<String>,
}

/// The number by which the client knows a frame, a scope or a variable that opens.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
pub struct Reference(pub usize);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DataBreakpointInfo {
    pub name: String,
    pub variables_reference: Option<Reference>,
    pub frame_id: Option<Reference>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct StackTrace {
    pub start_frame: usize,
    /// 0 is all.
    pub levels: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Scopes {
    pub frame_id: Reference,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Variables {
    pub variables_reference: Reference,
    pub filter: Option<Filter>,
    #[serde(default)]
    pub start: usize,
    /// 0 is all.
    #[serde(default)]
    pub count: usize,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub enum Filter {
    Indexed,
    Named,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SetVariable {
    pub variables_reference: Reference,
    pub name: String,
    pub value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SetExpression {
    pub expression: String,
    pub value: String,
    pub frame_id: Option<Reference>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Evaluate {
    pub expression: String,
    pub frame_id: Option<Reference>,
    #[serde(default)]
    pub context: Context,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub enum Context {
    Repl,
    Clipboard,
    #[default]
    #[serde(other)]
    Other,
}

#[derive(Deserialize)]
pub struct Completions {
    pub text: String,
    pub line: Option<usize>,
    pub column: usize,
}
