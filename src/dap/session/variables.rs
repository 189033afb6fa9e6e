//! The requests about variables.

use std::ops::Range;

use serde_json::{Value, json};

use super::Session;
use super::references::References;
use super::tree::{self, Address, Branch, Child, LINE, Size};
use crate::dap::arguments::{DataBreakpointInfo, Filter, Reference, Variables};
use crate::dap::breakpoints::data_id;
use crate::dap::client::Answer;
use crate::debugger::{Debugger, Target};
use crate::machine::{FrameLevel, Item, Pointee, Room, Shape, Variable};
use crate::source::wording::quoted;

/// A client that asks for more at once gets them in slices that open.
const MOST_CHILDREN: usize = 10_000;

impl Session {
    pub fn variables(&mut self, arguments: Variables) -> Answer {
        let branch = self.references.branch(arguments.variables_reference)?;
        let debugger = &self.debuggee.debugger;
        let len = match (branch.size(debugger), arguments.filter) {
            (Size::Named(_), Some(Filter::Indexed)) | (Size::Indexed(_), Some(Filter::Named)) => 0,
            (size, _) => size.len(),
        };
        let end = if arguments.count == 0 { len } else { arguments.start.saturating_add(arguments.count) };
        let range = arguments.start.min(len)..end.min(len);
        let variables: Vec<_> = if range.len() > MOST_CHILDREN {
            slices(&branch, range, &mut self.references)
        } else {
            let children = branch.children(debugger, range).into_iter();
            children.map(|child| variable(child, &mut self.references)).collect()
        };
        Ok(Some(json!({"variables": variables})))
    }

    pub fn data_breakpoint_info(&mut self, arguments: DataBreakpointInfo) -> Answer {
        let target = match arguments.variables_reference {
            Some(parent) if parent != Reference(0) => {
                let branch = self.references.branch(parent)?;
                let found = child_named(&branch, &arguments.name, &self.debuggee.debugger);
                found.and_then(|(item, address)| self.watch_of(&item, address))
            }
            _ => self.watch_of_expression(&arguments.name, self.references.frame(arguments.frame_id)?),
        };
        Ok(Some(match target {
            Ok(Target::Cell(variable, since)) => {
                let id = data_id(&variable);
                let body = json!({"dataId": id, "description": variable.name, "accessTypes": ["write"]});
                self.debuggee.watchable.insert(id, Target::Cell(variable, since));
                body
            }
            Ok(_) => json!({"dataId": null, "description": "it has no cell"}),
            Err(why) => json!({"dataId": null, "description": why}),
        }))
    }

    fn watch_of_expression(&mut self, text: &str, frame: FrameLevel) -> Result<Target, String> {
        let debugger = &mut self.debuggee.debugger;
        if frame == FrameLevel::INNERMOST {
            return debugger.watch_target(text, debugger.step());
        }
        let item = tree::evaluate(text, self.debuggee.debugger.machine(), frame)?;
        self.watch_of(&item, Address::of_expression(text, frame))
    }

    fn watch_of(&self, item: &Item, address: Address) -> Result<Target, String> {
        let name = address.expression.unwrap_or_else(|| item.name.clone());
        let cell =
            item.cell.ok_or_else(|| format!("{} has no cell, so it is never written", quoted(&name)))?;
        Ok(Target::Cell(Variable { name, cell }, self.debuggee.debugger.step()))
    }
}

pub fn child_named<'a>(
    branch: &Branch,
    name: &str,
    debugger: &'a Debugger,
) -> Result<(Item<'a>, Address), String> {
    if let Branch::Slice(whole, _) = branch {
        return child_named(whole, name, debugger);
    }
    let size = branch.size(debugger);
    // An element's name says where it is, which spares a search through a million.
    let index = name.trim_matches(|c: char| !c.is_ascii_digit()).parse::<usize>();
    let candidates = match (size, index) {
        (Size::Indexed(len), Ok(index)) if index < len => index..index + 1,
        _ => 0..size.len().min(MOST_CHILDREN),
    };
    for child in branch.children(debugger, candidates) {
        if let Child::Item(item, address) = child
            && item.name == name
        {
            return Ok((*item, address));
        }
    }
    Err(format!("{} is not one of the program's variables", quoted(name)))
}

fn variable(child: Child, references: &mut References) -> Value {
    match child {
        Child::Text { name, value } => json!({
            "name": name,
            "value": value,
            "variablesReference": 0,
            "presentationHint": {"attributes": ["readOnly"]},
        }),
        Child::Item(item, address) => {
            let expression = address.expression.clone();
            let mut variable = describe(&item, address, "value", LINE, references);
            variable["name"] = item.name.into();
            if let Some(expression) = expression {
                variable["evaluateName"] = expression.into();
            }
            variable
        }
    }
}

/// What the protocol says of any value, with its text under `key`.
pub fn describe(item: &Item, address: Address, key: &str, room: Room, references: &mut References) -> Value {
    let mut text = item.text(room).into_text();
    if matches!(item.shape, Shape::Pointer(Pointee::Dangling)) && !text.contains("dangling") {
        text += " (dangling)";
    }
    let mut json = json!({key: text, "variablesReference": 0});
    if !item.kind.is_empty() {
        json["type"] = item.kind.as_str().into();
    }
    let size = Size::of(item);
    if size.len() > 0 {
        references.attach(&mut json, Branch::Item(address), size);
    }
    json
}

fn slices(branch: &Branch, range: Range<usize>, references: &mut References) -> Vec<Value> {
    let slices = range.clone().step_by(MOST_CHILDREN).map(|start| {
        let slice = start..range.end.min(start + MOST_CHILDREN);
        let mut json = json!({"name": format!("[{start}..{}]", slice.end - 1), "value": ""});
        let size = Size::Indexed(slice.len());
        references.attach(&mut json, Branch::Slice(Box::new(branch.clone()), slice), size);
        json
    });
    slices.collect()
}
