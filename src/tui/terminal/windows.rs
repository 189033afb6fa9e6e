//! Windows has no signals, and no jobs to stop.

use std::io;
use std::sync::mpsc::Sender;

use super::Message;

pub fn forward_signals(_: &Sender<Message>) -> io::Result<()> {
    Ok(())
}

pub fn has_job_control() -> bool {
    false
}

pub fn is_in_foreground() -> bool {
    true
}

pub fn stop_process() {}

pub fn stop_job() {}
