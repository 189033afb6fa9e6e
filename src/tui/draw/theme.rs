//! Colours that read on light and dark terminals alike: the default, red, green, magenta and cyan.
//! No mark is a colour alone, so dropping the colours loses nothing.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use crate::machine::Tone;

pub const PLAIN: Style = Style::new();
/// For lines, and for what is not so now. A projector loses it, so no text that must be read has it.
pub const FAINT: Style = Style::new().dim();
pub const ASIDE: Style = Style::new().italic();
pub const STRONG: Style = Style::new().bold();
pub const ACCENT: Style = Style::new().fg(Color::Cyan).bold();
pub const FOCUS: Style = Style::new().fg(Color::Cyan);
pub const FRESH: Style = Style::new().fg(Color::Green).bold();
pub const ERROR: Style = Style::new().fg(Color::Red).bold();
pub const WARNING: Style = Style::new().fg(Color::Magenta).bold();
/// The current span, a redex, a selection.
pub const MARKED: Style = Style::new().fg(Color::Reset).not_dim().reversed();
/// A current span of several lines, which reversed would be a wall.
pub const UNDERLINED: Style = Style::new().underlined();

pub fn tone(tone: Tone) -> Style {
    match tone {
        Tone::Plain | Tone::Operator => PLAIN,
        Tone::Name => STRONG,
        Tone::Keyword => Style::new().fg(Color::Magenta),
        Tone::Opcode => Style::new().fg(Color::Magenta).bold(),
        Tone::Literal => Style::new().fg(Color::Green),
        Tone::Location => Style::new().fg(Color::Cyan),
        Tone::Comment => ASIDE,
        Tone::Wrong => ERROR,
    }
}

pub fn drop_colours(buffer: &mut Buffer) {
    buffer.set_style(buffer.area, Style::new().fg(Color::Reset).bg(Color::Reset));
}
