//! The requests that are `set`.

use super::Session;
use super::tree::{self, Address, LINE};
use super::variables::{child_named, describe};
use crate::dap::arguments::{SetExpression, SetVariable};
use crate::dap::client::{Answer, Client};
use crate::machine::FrameLevel;
use crate::source::wording::quoted;

impl Session {
    pub fn set_variable(&mut self, arguments: SetVariable, client: &mut Client) -> Answer {
        let debugger = &self.debuggee.debugger;
        let branch = self.references.branch(arguments.variables_reference)?;
        let (item, Address { frame, expression, .. }) = child_named(&branch, &arguments.name, debugger)?;
        // What has no cell is left for `set` to refuse, in the language's words.
        let names_it = |it: &String| item.cell.is_none() || tree::names(it, &item, debugger.machine(), frame);
        let expression = expression.filter(names_it).ok_or_else(|| {
            format!("{} cannot be set here, since no expression of this call names it", quoted(&item.name))
        })?;
        drop(item);
        self.set(&expression, &arguments.value, frame, client)
    }

    pub fn set_expression(&mut self, arguments: SetExpression, client: &mut Client) -> Answer {
        let frame = self.references.frame(arguments.frame_id)?;
        self.set(arguments.expression.trim(), &arguments.value, frame, client)
    }

    fn set(&mut self, expression: &str, value: &str, frame: FrameLevel, client: &mut Client) -> Answer {
        self.check_may_change()?;
        let debugger = &mut self.debuggee.debugger;
        // `v[v[0]]` may name another cell afterwards.
        let cell = tree::evaluate(expression, debugger.machine(), frame)?.cell;
        debugger.set(expression, value, frame)?;
        client.variables_changed();
        let item = cell.and_then(|cell| debugger.machine().item(cell)).ok_or("it was set, and is gone")?;
        let address = Address::of_expression(expression, frame);
        Ok(Some(describe(&item, address, "value", LINE, &mut self.references)))
    }

    /// A motion under way has searched the run as it was.
    pub(super) fn check_may_change(&self) -> Result<(), &'static str> {
        self.check_not_exited()?;
        if self.is_running() { Err("pause the run before changing it") } else { Ok(()) }
    }
}
