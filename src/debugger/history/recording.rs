//! The input of a run. The machine gets it a line at a time, as it asks, which tells when each was read.

use std::ops::Range;

use crate::machine::{Input, InputOffset, Reading, Step};

/// A line of input, where a terminal would have shown it.
pub struct Echo {
    /// The state whose next step asked for it.
    pub step: Step,
    /// How many writes the program had made by then.
    pub writes_before: u64,
    bytes: Range<usize>,
}

pub struct Recording {
    pub whole: Input,
    given: Input,
    echoes: Vec<Echo>,
}

impl Recording {
    pub fn new(whole: Input) -> Self {
        Self { whole, given: Input::default(), echoes: Vec::new() }
    }

    pub fn given(&self) -> &Input {
        &self.given
    }

    fn given_end(&self) -> InputOffset {
        InputOffset(self.echoes.last().map_or(0, |echo| echo.bytes.end))
    }

    /// Gives the machine the next line, or the end of the input. False if neither has come yet.
    pub fn give_more(&mut self, step: Step, writes_before: u64) -> bool {
        let start = self.given_end();
        if self.whole.read(start) == Reading::Pending || self.given.read(start) == Reading::Exhausted {
            return false;
        }
        let line = self.whole.after(start).split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        self.given.record_bytes(line);
        if !line.is_empty() {
            self.echoes.push(Echo { step, writes_before, bytes: start.0..start.0 + line.len() });
        }
        true
    }

    /// The lines that were asked for from that state on will be asked for again.
    pub fn take_back_from(&mut self, step: Step) {
        self.echoes.truncate(self.echoes_before(step).len());
        self.given = Input::default();
        if !self.echoes.is_empty() {
            self.given.record_bytes(self.whole.before(self.given_end()));
        }
    }

    pub fn echoes_before(&self, step: Step) -> &[Echo] {
        &self.echoes[..self.echoes.partition_point(|echo| echo.step < step)]
    }

    pub fn bytes_of(&self, echo: &Echo) -> &[u8] {
        &self.whole.before(InputOffset(echo.bytes.end))[echo.bytes.start..]
    }

    /// The state that asked for the first line that `shorter` lacks.
    pub fn departure_of(&self, shorter: &Input) -> Step {
        let kept = shorter.after(InputOffset(0)).len();
        self.echoes.iter().find(|echo| echo.bytes.end > kept).map_or(Step::NEVER, |echo| echo.step)
    }
}
