//! Exit codes, and the ways in which a command ends early.

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use super::console::stderr;
use crate::debugger::Stop;
use crate::machine::Halt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Finished = 0,
    /// Also a trace that differs.
    Rejected = 1,
    Usage = 2,
    Stuck = 3,
    Limit = 4,
}

impl Exit {
    pub fn at(halt: &Halt) -> Exit {
        match Stop::at(halt) {
            Some(Stop::Finished) => Exit::Finished,
            Some(Stop::Limit) => Exit::Limit,
            _ => Exit::Stuck,
        }
    }

    /// The `status` of `run --json`.
    pub fn status(self) -> &'static str {
        match self {
            Exit::Finished => "finished",
            Exit::Rejected | Exit::Usage => "rejected",
            Exit::Stuck => "stuck",
            Exit::Limit => "limit",
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        ExitCode::from(exit as u8)
    }
}

#[derive(Debug)]
pub enum Failure {
    /// The program's errors have been shown.
    Rejected,
    Usage(String),
    Output(io::Error),
    Internal(color_eyre::Report),
}

pub type Outcome = Result<Exit, Failure>;

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

impl Failure {
    pub fn report(self) -> color_eyre::Result<Exit> {
        match self {
            Failure::Rejected => return Ok(Exit::Rejected),
            Failure::Output(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(Exit::Finished),
            Failure::Internal(report) => return Err(report),
            Failure::Output(error) => stderr::complain(&format!("cannot write the output: {error}")),
            Failure::Usage(message) => stderr::complain(&message),
        }
        Ok(Exit::Usage)
    }
}
