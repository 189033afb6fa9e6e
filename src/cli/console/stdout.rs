//! Standard output. Colour is dropped where it is not wanted.

use std::io::{self, BufWriter, IsTerminal, Write};

use anstyle::{AnsiColor, Style};

use super::colour;
use crate::machine::{Styled, Tone};
use crate::source::visible;

pub struct Output {
    writer: BufWriter<io::Stdout>,
    pub is_terminal: bool,
    has_colour: bool,
}

impl Output {
    pub fn new() -> Self {
        let stdout = io::stdout();
        let is_terminal = stdout.is_terminal();
        let has_colour = colour::is_wanted(&stdout);
        // A console there shows escape sequences as text until it is asked not to, which this does.
        #[cfg(windows)]
        let has_colour = has_colour && (!is_terminal || crossterm::ansi_support::supports_ansi());
        Self { writer: BufWriter::with_capacity(1 << 16, stdout), is_terminal, has_colour }
    }

    /// Text with the user's own words in it: exact in a pipe, and harmless on a terminal.
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        let text = if self.is_terminal { visible::lines(text) } else { text.into() };
        self.writer.write_all(text.as_bytes())
    }

    pub fn line(&mut self, text: &str) -> io::Result<()> {
        self.text(text)?;
        self.text("\n")
    }

    pub fn styled_line(&mut self, text: &Styled) -> io::Result<()> {
        if !self.has_colour {
            return self.line(text.text());
        }
        for (range, tone) in text.runs() {
            let style = tone_colour(tone).map_or(Style::new(), AnsiColor::on_default);
            write!(self.writer, "{style}{}{style:#}", visible::lines(&text.text()[range]))?;
        }
        self.text("\n")
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn tone_colour(tone: Tone) -> Option<AnsiColor> {
    match tone {
        Tone::Keyword | Tone::Opcode => Some(AnsiColor::Magenta),
        Tone::Literal => Some(AnsiColor::Green),
        Tone::Location => Some(AnsiColor::Cyan),
        Tone::Wrong => Some(AnsiColor::Red),
        Tone::Plain | Tone::Name | Tone::Operator | Tone::Comment => None,
    }
}
