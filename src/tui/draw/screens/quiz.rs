//! The quiz: the source, a state, and a question or what came of it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};

use crate::debugger::quiz::{Exercise, Score};
use crate::machine::{Given, Styled, Tone, Topic};
use crate::source::wording::grouped;
use crate::source::{LineNumber, Span};
use crate::tui::draw::paint::{self, Border};
use crate::tui::draw::source::{self, MarkedSpan};
use crate::tui::draw::theme;
use crate::tui::layout::{self, Scroll, saturated, wrap};
use crate::tui::practice::{Phase, Practice};

const BORDERS: u16 = 2;
const SOURCE_BESIDE_FROM_COLUMNS: u16 = 110;
const TITLE_COLUMNS: usize = "Environment ".len();
/// `✓ a  `.
const LABEL_COLUMNS: usize = 5;
/// Kept free under a question, so that nothing moves when it is answered.
const VERDICT_ROWS: u16 = 3;

pub fn quiz(buffer: &mut Buffer, practice: &mut Practice) {
    let line = Constraint::Length(1);
    let [header, body, key_bar] = Layout::vertical([line, Constraint::Fill(1), line]).areas(buffer.area);
    draw_header(buffer, header.inner(Margin::new(1, 0)), practice);
    if practice.phase == Phase::Score {
        draw_score(buffer, body, practice);
    } else {
        draw_exercise(buffer, body, practice);
    }
    let hints: &[_] = match practice.phase {
        Phase::Asking => &[("a-d", "answer"), ("↑↓", "choose"), ("Enter", "answer with that"), ("q", "stop")],
        Phase::Answered { .. } => {
            &[("Enter", "go on"), ("→", "the next state"), ("←", "this one"), ("q", "stop")]
        }
        Phase::Score if practice.is_exhausted => &[("q", "quit")],
        Phase::Score => &[("Enter", "another round, with what you missed"), ("q", "quit")],
    };
    paint::key_hints(buffer, layout::after(key_bar, 1), hints);
}

fn draw_header(buffer: &mut Buffer, area: Rect, practice: &Practice) {
    let Score { right, answered } = practice.quiz.total();
    let mut position = format!("  ✓ {right}  ✗ {}", answered - right);
    if practice.phase != Phase::Score {
        position += &format!("   question {} of {}", practice.number, practice.last_number);
    }
    paint::text_at_right(buffer, area, &position, theme::ACCENT);
    let room = Rect { width: area.width.saturating_sub(saturated(position.chars().count())), ..area };
    paint::text(buffer, room, &format!("Quiz on {}", practice.file_name), theme::STRONG);
}

/// The question gets the rows that it needs, then the state does, and the source has what is left.
fn draw_exercise(buffer: &mut Buffer, body: Rect, practice: &mut Practice) {
    let mut area = body;
    if body.width >= SOURCE_BESIDE_FROM_COLUMNS {
        let width = (body.width / 3).min(60);
        draw_source(buffer, Rect { width, ..body }, practice);
        area = layout::after(body, width.into());
    }
    let columns = usize::from(layout::padded(area).width);
    let exercise = &practice.exercise;
    let asked = question_lines(exercise, columns);
    let question_rows = saturated(asked.iter().map(Vec::len).sum::<usize>()) + VERDICT_ROWS + BORDERS;
    let question_rows = question_rows.min(area.height - 1 - BORDERS);
    let shows_next_state = practice.phase == Phase::Answered { shows_next_state: true };
    let [this, next] = [&exercise.given, &exercise.given_after].map(|given| state_lines(given, columns));
    let state_rows = (saturated(this.len().max(next.len())) + BORDERS).min(area.height - question_rows);

    let spare = area.height - question_rows - state_rows;
    let has_source_above = area.width == body.width && spare > BORDERS;
    if has_source_above {
        draw_source(buffer, Rect { height: spare, ..area }, practice);
        area = Rect { y: area.y + spare, height: area.height - spare, ..area };
    }
    let [state, question] =
        Layout::vertical([Constraint::Length(state_rows), Constraint::Fill(1)]).areas(area);
    let title = format!("State {}", grouped(exercise.step.plus(shows_next_state.into())));
    let edge = paint::frame(buffer, state, &title, Border::Plain);
    paint::edge_note(
        buffer,
        edge,
        if this.iter().any(|line| line.text().contains(" [")) { "stacks are top first" } else { "" },
    );
    draw_scrolled(buffer, state, if shows_next_state { &next } else { &this }, &mut practice.scrolled);
    draw_question(buffer, question, practice, &asked);
}

fn draw_scrolled(buffer: &mut Buffer, area: Rect, lines: &[Styled], scrolled: &mut usize) {
    let rows = layout::padded(area);
    *scrolled = (*scrolled).min(lines.len().saturating_sub(rows.height.into()));
    let window = *scrolled..lines.len().min(*scrolled + usize::from(rows.height));
    let edge = paint::hidden_rows(buffer, area, &window, lines.len());
    if window.len() < lines.len() {
        paint::edge_note(buffer, edge, "PgUp PgDn");
    }
    paint::lines(buffer, rows, &lines[window]);
}

/// `text`, wrapped in a column of its own after `label`.
fn hanging(label: &Styled, label_columns: usize, text: &Styled, columns: usize) -> Vec<Styled> {
    let mut lines = Vec::new();
    for part in text.wrap(columns.saturating_sub(label_columns)) {
        let mut line = if lines.is_empty() { label.clone() } else { Styled::default() };
        line.plain(" ".repeat(label_columns.saturating_sub(line.width()))).append(&part);
        lines.push(line);
    }
    lines
}

fn state_lines(given: &[Given], columns: usize) -> Vec<Styled> {
    let lines =
        |part: &Given| hanging(&Styled::new(Tone::Name, part.title), TITLE_COLUMNS, &part.text, columns);
    given.iter().flat_map(lines).collect()
}

/// The lines of what is asked, and then those of each choice.
fn question_lines(exercise: &Exercise, columns: usize) -> Vec<Vec<Styled>> {
    let choices = ('a'..).zip(&exercise.choices).map(|(letter, choice)| {
        let label = Styled::new(Tone::Location, format_args!("  {letter}"));
        hanging(&label, LABEL_COLUMNS, &Styled::new(Tone::Plain, &choice.text), columns)
    });
    std::iter::once(exercise.asks.wrap(columns)).chain(choices).collect()
}

fn draw_question(buffer: &mut Buffer, area: Rect, practice: &mut Practice, asked: &[Vec<Styled>]) {
    let exercise = &practice.exercise;
    let is_answered = practice.phase != Phase::Asking;
    let objection = exercise.choices[practice.selected].objection.as_ref();
    let (title, border) = match objection {
        _ if !is_answered => ("Question".to_owned(), Border::Focused),
        None if exercise.topic == Topic::Rule => ("Right".to_owned(), Border::Focused),
        Some(_) if exercise.topic == Topic::Rule => ("Not quite".to_owned(), Border::Alarm),
        None => (format!("Right: {}", exercise.rule), Border::Focused),
        Some(_) => (format!("Not quite: {}", exercise.rule), Border::Alarm),
    };
    paint::frame(buffer, area, &title, border);
    let mut rows = layout::padded(area);
    practice.choice_areas.clear();
    for (index, lines) in asked.iter().enumerate() {
        let taken = Rect { height: saturated(lines.len()).min(rows.height), ..rows };
        rows = Rect { y: taken.bottom(), height: rows.height - taken.height, ..rows };
        paint::lines(buffer, taken, lines);
        let Some(choice) = index.checked_sub(1) else {
            buffer.set_style(taken, theme::STRONG);
            continue;
        };
        let (mark, style) = match choice == practice.selected {
            _ if is_answered && choice == exercise.answer() => ("✓", theme::FRESH),
            true if is_answered => ("✗", theme::ERROR),
            true => ("▶", theme::ACCENT),
            false => (" ", theme::PLAIN),
        };
        paint::text(buffer, taken, mark, style);
        buffer.set_style(taken, style);
        practice.choice_areas.push(taken);
    }
    if is_answered {
        let mut verdict = Styled::default();
        if let Some(objection) = objection {
            verdict.push(Tone::Wrong, objection).plain(' ');
        }
        let lines = verdict.plain(&exercise.explanation).wrap(rows.width.into());
        let gap = u16::from(lines.len() < rows.height.into());
        paint::lines(buffer, Rect { y: rows.y + gap, height: rows.height - gap, ..rows }, &lines);
    }
}

fn draw_source(buffer: &mut Buffer, area: Rect, practice: &Practice) {
    let source = &*practice.quiz.subject().source;
    let is_hidden = practice.exercise.topic == Topic::Rule && practice.phase == Phase::Asking;
    let span = Some(practice.exercise.span).filter(|_| !is_hidden);
    let line = span.map(|span| source.line_of(span.start()));
    paint::frame(buffer, area, "Source", Border::Plain);
    let inside = layout::inside(area);
    let gutter = usize::from(layout::gutter_width(source));
    let len = source.line_count() - usize::from(source.text().ends_with('\n'));
    let mut scroll = Scroll::default();
    scroll.window(len, inside.height.into(), line.map(LineNumber::index));
    let width = usize::from(inside.width).saturating_sub(gutter);
    let rows = wrap::rows_in_view(source, len, &mut scroll, span.map(Span::start), &mut 0, width);
    let marks = Vec::from_iter(span.map(|span| MarkedSpan::current(span, source)));
    for (row, area) in rows.iter().zip(inside.rows()) {
        let label = match row.is_first {
            true if line == Some(row.line) => format!(" ▶{:>digits$}", row.line, digits = gutter - 3),
            true => format!("{:>digits$}", row.line, digits = gutter - 1),
            false => format!("{:>digits$}", '↪', digits = gutter - 1),
        };
        paint::text(buffer, area, &label, if line == Some(row.line) { theme::ACCENT } else { theme::PLAIN });
        source::draw_row(
            buffer,
            layout::after(area, gutter + row.indent),
            source,
            row.span,
            &practice.highlights,
            &marks,
        );
    }
    if let (Some(first), Some(last)) = (rows.first(), rows.last()) {
        paint::hidden_rows(buffer, area, &(first.line.index()..last.line.index() + 1), len);
    }
}

fn draw_score(buffer: &mut Buffer, area: Rect, practice: &mut Practice) {
    const MOST_MARKS: usize = 10;
    let total = practice.quiz.total();
    paint::frame(buffer, area, &format!("Score: {} of {}", total.right, total.answered), Border::Focused);
    let scores = practice.quiz.scores();
    let rules = practice.quiz.subject().program.rules();
    let name_width = scores.iter().map(|(rule, _)| rule.len()).max().unwrap_or(0);
    let mark_width = scores.iter().map(|(_, score)| score.answered).max().unwrap_or(0).min(MOST_MARKS);
    let mut lines = Vec::new();
    for (name, Score { right, answered }) in scores {
        let marks = answered.min(MOST_MARKS);
        let ticks = marks * right / answered;
        let mut line = Styled::new(Tone::Opcode, format_args!("{name:name_width$}  "));
        line.plain(format_args!("{right:>2} of {answered:<2}  "))
            .push(Tone::Literal, "✓".repeat(ticks))
            .push(Tone::Wrong, "✗".repeat(marks - ticks))
            .plain(" ".repeat(mark_width - marks + 2))
            .plain(rules.iter().find(|rule| rule.name == name).map_or("", |rule| rule.summary));
        lines.push(line);
    }
    if practice.is_exhausted {
        lines
            .extend([Styled::default(), Styled::new(Tone::Comment, "This run has no more questions in it.")]);
    }
    draw_scrolled(buffer, area, &lines, &mut practice.scrolled);
}
