//! The debugger, in every language.

mod motions;
mod quiz;
mod surveys;

use std::rc::Rc;

use crate::debugger::{Debugger, Motion, Progress, Reply, Subject};
use crate::machine::{Input, Step};
use crate::source::Source;
use crate::testing::load;

/// Long enough for several snapshots.
const MOST_STEPS: u64 = 1500;

fn debugger(language: &str, text: &str, max_steps: Option<Step>) -> Debugger {
    Debugger::new(
        Subject { source: Rc::new(Source::new(text)), program: load(language, text) },
        Input::default(),
        max_steps,
    )
}

fn go(debugger: &mut Debugger, motion: Motion) -> Progress {
    let mut active = debugger.begin(motion);
    std::iter::repeat_with(|| debugger.advance(&mut active))
        .find(|it| !matches!(it, Progress::Running(_)))
        .unwrap()
}

/// Runs commands separated by `;`, and returns the step that they end at.
fn run(debugger: &mut Debugger, commands: &str) -> u64 {
    for command in commands.split(';') {
        if let Reply::Move(motion) = debugger.execute(command).unwrap() {
            go(debugger, motion);
        }
    }
    debugger.step().0
}
