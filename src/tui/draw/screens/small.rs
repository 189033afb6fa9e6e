//! What a window shows that is too small for the panes.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::machine::{Styled, Tone};
use crate::tui::controls::overlay::Overlay;
use crate::tui::draw::paint;
use crate::tui::layout::LEAST_SIZE;
use crate::tui::session::Session;

/// Quitting may need answers about saving, so those questions are asked here too.
pub fn small_window_note(buffer: &mut Buffer, session: Option<&Session>) {
    let Rect { width, height, .. } = buffer.area;
    let mut note = match session.and_then(question_about_saving) {
        Some(question) => format!("Too small. {question}"),
        None => format!(
            "Too small: pidbg needs {}×{}, and this window is {width}×{height}. q quits.",
            LEAST_SIZE.width, LEAST_SIZE.height
        ),
    };
    if let Some(notice) = session.and_then(|session| session.notice.as_ref())
        && notice.is_error
    {
        note += &format!("\n{}", notice.text);
    }
    paint::lines(buffer, buffer.area, &Styled::new(Tone::Plain, note).wrap(width.into()));
}

fn question_about_saving(session: &Session) -> Option<String> {
    if let Some(Overlay::Question(question)) = &session.overlay {
        let answers: Vec<_> =
            question.answers().iter().map(|(key, effect)| format!("{key} {effect}")).collect();
        return Some(format!("{} {}", question.text(&session.document.name()), answers.join(", ")));
    }
    let prompt = session.prompt.as_ref().filter(|_| session.is_asking_how_to_save())?;
    Some(format!("{}{}", prompt.label(), prompt.text()))
}
