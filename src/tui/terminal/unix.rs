//! Signals, hang-ups and job control.

use std::io::{self, IsTerminal};
use std::os::fd::AsFd;
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::process::{self, Resource};
use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;

use super::{Message, Signal};

/// Those that end a program, but for SIGKILL, and SIGSEGV, SIGILL and SIGFPE, which safe code cannot catch.
const FATAL_SIGNALS: [i32; 15] = [
    SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGABRT, SIGALRM, SIGBUS, SIGPROF, SIGSYS, SIGTRAP, SIGUSR1, SIGUSR2,
    SIGVTALRM, SIGXCPU, SIGXFSZ,
];

pub fn forward_signals(sender: &Sender<Message>) -> io::Result<()> {
    forward_hang_up(io::stdin(), sender.clone());
    forward_hang_up(io::stdout(), sender.clone());
    let mut signals = Signals::new(FATAL_SIGNALS.into_iter().chain([SIGTSTP, SIGCONT]))?;
    #[cfg(target_os = "linux")]
    {
        const REAL_TIME_SIGNALS: std::ops::RangeInclusive<i32> = 34..=64;
        let named = [SIGIO, process::Signal::POWER.as_raw(), process::Signal::STKFLT.as_raw()];
        for signal in named.into_iter().chain(REAL_TIME_SIGNALS) {
            // The C library may keep some for itself.
            _ = signals.add_signal(signal);
        }
    }
    let sender = sender.clone();
    thread::spawn(move || {
        for signal in signals.forever() {
            let message = match signal {
                SIGTSTP => Message::Stop,
                SIGCONT => Message::Continued,
                // A save has met `ulimit -f`, and fails with a message of its own.
                SIGXFSZ if process::getrlimit(Resource::Fsize).current.is_some() => continue,
                _ => Message::End(Signal(signal)),
            };
            _ = sender.send(message);
        }
    });
    Ok(())
}

/// Only a session's leader is sure to get SIGHUP. crossterm reports nothing either: it takes the end of
/// the input for a pause, and asks again without end.
fn forward_hang_up(stream: impl AsFd + IsTerminal + Send + 'static, sender: Sender<Message>) {
    /// For macOS, where `poll` does not wait on a terminal.
    const RETRY_PERIOD: Duration = Duration::from_millis(500);
    if !stream.is_terminal() {
        return;
    }
    thread::spawn(move || {
        loop {
            // A hang-up is reported even when no event is asked for.
            _ = poll(&mut [PollFd::new(&stream, PollFlags::empty())], None);
            if !stream.is_terminal() {
                break;
            }
            thread::sleep(RETRY_PERIOD);
        }
        _ = sender.send(Message::End(Signal::HANG_UP));
    });
}

/// Whether a shell started this program as a job. If none did, nothing would ever continue it.
pub fn has_job_control() -> bool {
    process::getsid(None).is_ok_and(|session| session != process::getpgrp())
}

pub fn is_in_foreground() -> bool {
    rustix::termios::tcgetpgrp(io::stdout()).map_or(true, |group| group == process::getpgrp())
}

pub fn stop_process() {
    _ = signal_hook::low_level::raise(SIGSTOP);
}

pub fn stop_job() {
    _ = process::kill_current_process_group(process::Signal::STOP);
}
