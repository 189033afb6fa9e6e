//! The breakpoints that the client wants, and what has become of each in the debugger.

use serde_json::{Value, json};

use super::arguments::{
    DataBreakpoint, FunctionBreakpoint, LineBreakpoint, SetBreakpoints, SetLineBreakpoints,
};
use super::client::{Answer, Client};
use super::launch::{Debuggee, Mode};
use super::log_message::LogMessage;
use super::paths::{self, FileIdentity};
use crate::debugger::{BreakpointId, Condition, Effect, Target, split_condition};
use crate::machine::Variable;
use crate::source::LineNumber;

/// The client's number for a breakpoint. Unlike the debugger's, it outlasts a restart.
#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct ClientId(u64);

#[derive(PartialEq)]
enum Place {
    Line(FileIdentity, LineNumber),
    /// What `break` takes.
    Function(String),
    /// See [`data_id`].
    Data(String),
}

#[derive(PartialEq)]
struct Wish {
    place: Place,
    condition: Option<String>,
    log_message: Option<String>,
}

struct Placed {
    id: BreakpointId,
    line: Option<LineNumber>,
    log_message: Option<LogMessage>,
}

enum Standing {
    AwaitingLaunch,
    Placed(Placed),
    Refused(String),
}

struct Breakpoint {
    id: ClientId,
    wish: Wish,
    standing: Standing,
}

#[derive(Default)]
pub struct Breakpoints {
    all: Vec<Breakpoint>,
    last_id: ClientId,
}

/// It begins with the name, by which the cell is found again after a restart.
pub fn data_id(Variable { name, cell }: &Variable) -> String {
    format!("{name}@{}{:?}", cell.serial, cell.part.numbers())
}

impl Breakpoints {
    pub fn set_lines(
        &mut self,
        SetLineBreakpoints { source, breakpoints, lines }: SetLineBreakpoints,
        debuggee: Option<&mut Debuggee>,
        client: &Client,
    ) -> Answer {
        let file = FileIdentity::of(&paths::read(&source.path));
        let plain = |line| LineBreakpoint { line, condition: None, log_message: None };
        let breakpoints = breakpoints.unwrap_or_else(|| lines.into_iter().map(plain).collect());
        let wishes = breakpoints.into_iter().map(|it| Wish {
            place: Place::Line(file.clone(), client.read_line(it.line)),
            condition: it.condition,
            log_message: it.log_message,
        });
        self.replace(
            |place| matches!(place, Place::Line(other, _) if *other == file),
            wishes,
            debuggee,
            client,
        )
    }

    pub fn set_functions(
        &mut self,
        arguments: SetBreakpoints<FunctionBreakpoint>,
        debuggee: Option<&mut Debuggee>,
        client: &Client,
    ) -> Answer {
        let wishes = arguments.breakpoints.into_iter().map(|it| {
            let (target, condition) = split_condition(it.name.trim());
            let condition = filled(&it.condition).or(condition).map(str::to_owned);
            Wish { place: Place::Function(target.to_owned()), condition, log_message: None }
        });
        self.replace(|place| matches!(place, Place::Function(_)), wishes, debuggee, client)
    }

    pub fn set_data(
        &mut self,
        arguments: SetBreakpoints<DataBreakpoint>,
        debuggee: Option<&mut Debuggee>,
        client: &Client,
    ) -> Answer {
        let wish = |it: DataBreakpoint| Wish {
            place: Place::Data(it.data_id),
            condition: it.condition,
            log_message: None,
        };
        self.replace(
            |place| matches!(place, Place::Data(_)),
            arguments.breakpoints.into_iter().map(wish),
            debuggee,
            client,
        )
    }

    /// Each request gives all the breakpoints of its group. One that it gives again is left as it is.
    fn replace(
        &mut self,
        is_in_group: impl Fn(&Place) -> bool,
        wishes: impl Iterator<Item = Wish>,
        mut debuggee: Option<&mut Debuggee>,
        client: &Client,
    ) -> Answer {
        let mut earlier: Vec<_> = self.all.extract_if(.., |it| is_in_group(&it.wish.place)).collect();
        let mut answers = Vec::new();
        for wish in wishes {
            let breakpoint = match earlier.iter().position(|it| it.wish == wish) {
                Some(index) => earlier.swap_remove(index),
                None => {
                    self.last_id.0 += 1;
                    let standing = debuggee.as_mut().map_or(Standing::AwaitingLaunch, |it| wish.standing(it));
                    Breakpoint { id: self.last_id, wish, standing }
                }
            };
            answers.push(breakpoint.json(client));
            self.all.push(breakpoint);
        }
        if let Some(debuggee) = debuggee {
            for unwanted in earlier.iter().filter_map(Breakpoint::placed) {
                _ = debuggee.debugger.delete(unwanted.id);
            }
        }
        Ok(Some(json!({"breakpoints": answers})))
    }

    /// Sets them in a program that has just been loaded.
    pub fn place_all(&mut self, debuggee: &mut Debuggee, client: &mut Client) {
        for breakpoint in &mut self.all {
            breakpoint.standing = breakpoint.wish.standing(debuggee);
            client.event("breakpoint", json!({"reason": "changed", "breakpoint": breakpoint.json(client)}));
        }
    }

    /// Tells the client of those that a command in the console has deleted.
    pub fn forget_deleted(&mut self, debuggee: &Debuggee, client: &mut Client) {
        let is_deleted =
            |it: &mut Breakpoint| it.placed().is_some_and(|it| debuggee.debugger.breakpoint(it.id).is_none());
        for deleted in self.all.extract_if(.., is_deleted) {
            client.event("breakpoint", json!({"reason": "removed", "breakpoint": deleted.json(client)}));
        }
    }

    /// `None` for one that was set in the console.
    pub fn client_id(&self, id: BreakpointId) -> Option<ClientId> {
        Some(self.find(id)?.id)
    }

    pub fn log_message(&self, id: BreakpointId) -> Option<&LogMessage> {
        self.find(id)?.placed()?.log_message.as_ref()
    }

    fn find(&self, id: BreakpointId) -> Option<&Breakpoint> {
        self.all.iter().find(|it| it.placed().is_some_and(|placed| placed.id == id))
    }
}

impl Breakpoint {
    fn placed(&self) -> Option<&Placed> {
        if let Standing::Placed(placed) = &self.standing { Some(placed) } else { None }
    }

    fn json(&self, client: &Client) -> Value {
        let mut json = json!({"id": self.id, "verified": self.placed().is_some()});
        if let Place::Line(_, wanted) = self.wish.place {
            json["line"] = client.line(self.placed().and_then(|it| it.line).unwrap_or(wanted)).into();
        }
        match &self.standing {
            Standing::Placed(_) => {}
            Standing::AwaitingLaunch => json["reason"] = "pending".into(),
            Standing::Refused(why) => {
                json["reason"] = "failed".into();
                json["message"] = why.as_str().into();
            }
        }
        json
    }
}

impl Wish {
    fn standing(&self, debuggee: &mut Debuggee) -> Standing {
        self.place_in(debuggee).map_or_else(Standing::Refused, Standing::Placed)
    }

    fn place_in(&self, debuggee: &mut Debuggee) -> Result<Placed, String> {
        if debuggee.mode == Mode::NoDebug {
            return Err("the program is running without debugging".to_owned());
        }
        let target = self.place.target(debuggee)?;
        let program = &*debuggee.debugger.subject().program;
        let condition = filled(&self.condition).map(|text| Condition::parse(text, program)).transpose()?;
        let log_message =
            filled(&self.log_message).map(|text| LogMessage::parse(text, program)).transpose()?;
        let effect = if log_message.is_some() { Effect::Report } else { Effect::Stop };
        let line = if let Target::Line(line) = target { Some(line) } else { None };
        Ok(Placed { id: debuggee.debugger.add_breakpoint(target, condition, effect), line, log_message })
    }
}

impl Place {
    fn target(&self, Debuggee { debugger, file, watchable, .. }: &mut Debuggee) -> Result<Target, String> {
        let subject = debugger.subject();
        match self {
            Place::Line(other, _) if *other != file.identity => {
                Err(format!("the program being debugged is {}", file.name))
            }
            Place::Line(_, line) => Target::line(subject.nearest_statement(*line).unwrap_or(*line), subject),
            Place::Function(text) if text.is_empty() => Err("name a procedure, a rule or a line".to_owned()),
            Place::Function(text) => Target::parse(text, subject),
            Place::Data(id) => match watchable.get(id) {
                Some(target) => Ok(target.clone()),
                None => {
                    debugger.watch_target(id.rsplit_once('@').map_or(id, |(name, _)| name), debugger.step())
                }
            },
        }
    }
}

/// A client may send an empty text for one that the user has cleared.
fn filled(text: &Option<String>) -> Option<&str> {
    text.as_deref().filter(|text| !text.trim().is_empty())
}
