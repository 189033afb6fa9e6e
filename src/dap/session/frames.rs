//! The calls in progress, and the scopes of each.

use serde_json::{Value, json};

use super::Session;
use super::tree::Branch;
use crate::dap::arguments::{Scopes, StackTrace};
use crate::dap::client::{Answer, Client};
use crate::machine::{FrameLevel, PaneId};
use crate::source::Span;

impl Session {
    pub fn stack_trace(&mut self, StackTrace { start_frame, levels }: StackTrace, client: &Client) -> Answer {
        let total = self.debuggee.debugger.machine().call_count() + 1;
        let wanted = (start_frame..total).take(if levels == 0 { total } else { levels });
        let frames: Vec<_> = wanted.map(|level| self.stack_frame(FrameLevel(level), client)).collect();
        let mut body = json!({"totalFrames": total});
        body["stackFrames"] = frames.into();
        Ok(Some(body))
    }

    fn stack_frame(&mut self, level: FrameLevel, client: &Client) -> Value {
        let file = &self.debuggee.file;
        let frame = self.debuggee.debugger.frame(level);
        // The final state has no next step, and is shown at the end of the text.
        let span = frame.span.unwrap_or_else(|| Span::empty_at(file.source.text().trim_end().len()));
        let mut json =
            json!({"id": self.references.frame_id(level), "name": frame.call, "source": file.json});
        client.place(&mut json, ["line", "column"], &file.source, span.start());
        client.place(&mut json, ["endLine", "endColumn"], &file.source, span.end());
        json
    }

    pub fn scopes(&mut self, Scopes { frame_id }: Scopes) -> Answer {
        let level = self.references.frame(Some(frame_id))?;
        let machine = self.debuggee.debugger.machine();
        let program = FrameLevel(machine.call_count());
        let has_globals = level < program && !machine.variables(program).is_empty();
        let panes = machine.program().panes();

        let mut scopes = vec![self.scope("Variables", Branch::Variables(level))];
        scopes[0]["presentationHint"] = "locals".into();
        if has_globals {
            scopes.push(self.scope("Global variables", Branch::Variables(program)));
        }
        if level == FrameLevel::INNERMOST {
            for (index, kind) in panes.iter().enumerate() {
                scopes.push(self.scope(kind.title, Branch::Pane(PaneId(index))));
            }
            scopes.push(self.scope("Next step", Branch::NextStep));
        }
        Ok(Some(json!({"scopes": scopes})))
    }

    fn scope(&mut self, name: &str, branch: Branch) -> Value {
        let mut scope = json!({"name": name, "expensive": false});
        let size = branch.size(&self.debuggee.debugger);
        self.references.attach(&mut scope, branch, size);
        scope
    }
}
