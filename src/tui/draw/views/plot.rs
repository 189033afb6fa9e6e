//! A variable's values as bars, one for each write.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::machine::{Styled, Tone};
use crate::tui::draw::{paint, theme};
use crate::tui::layout;
use crate::tui::views::Line;

const EIGHTHS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const AXIS_WIDTH: usize = 10;
const WIDEST_BAR: usize = 4;

/// The rows that it takes of a pane's, with one for the pointer. None unless there are numbers to compare.
pub fn height(lines: &[Line], pane_rows: u16) -> u16 {
    let has_numbers = lines.iter().filter(|line| line.number.is_some()).count() > 1;
    if has_numbers && pane_rows >= 9 { (pane_rows * 2 / 5).min(13) } else { 0 }
}

pub fn draw(buffer: &mut Buffer, area: Rect, lines: &[Line], selected: usize) {
    if area.is_empty() {
        return;
    }
    let numbered: Vec<_> =
        lines.iter().enumerate().filter_map(|(index, line)| Some((index, line.number?))).collect();
    let columns = usize::from(area.width).saturating_sub(AXIS_WIDTH + 2).max(1);
    let at = numbered.partition_point(|&(index, _)| index < selected);
    let first = at.saturating_sub(columns * 2 / 3).min(numbered.len().saturating_sub(columns));
    let shown = &numbered[first..numbered.len().min(first + columns)];
    let highest = shown.iter().map(|&(_, number)| number).fold(f64::MIN, f64::max);
    let lowest = shown.iter().map(|&(_, number)| number).fold(f64::MAX, f64::min);
    // Bars stand on zero unless that would make them all look alike.
    let lowest = if lowest > 0.0 && (lowest < highest / 2.0 || lowest == highest) { 0.0 } else { lowest };

    let labels = [highest, lowest].map(label);
    let axis = labels.iter().map(Styled::width).max().unwrap_or(0) + 1;
    let rows = area.height - 1;
    for (row, y) in (area.y..area.y + rows).enumerate() {
        let area = Rect { y, height: 1, ..area };
        let label = [0, usize::from(rows) - 1].iter().position(|&it| it == row).map(|index| &labels[index]);
        if let Some(label) = label {
            paint::styled(buffer, layout::after(area, axis - label.width()), label, theme::PLAIN);
        }
        paint::text(buffer, layout::after(area, axis), if label.is_some() { "┤" } else { "│" }, theme::PLAIN);
    }
    let pitch = (columns / shown.len().max(1)).clamp(1, WIDEST_BAR);
    let width = (pitch - 1).max(1);
    for (bar, &(index, number)) in shown.iter().enumerate() {
        let share = if highest > lowest {
            (number / 2.0 - lowest / 2.0) / (highest / 2.0 - lowest / 2.0)
        } else {
            0.0
        };
        let eighths = ((share * f64::from(rows * 8)).round() as usize).max(1);
        let style = match index {
            _ if index == selected => theme::FOCUS,
            _ if lines[index].is_future => theme::FAINT,
            _ => theme::tone(Tone::Literal),
        };
        let column = |y| layout::after(Rect { y, height: 1, ..area }, axis + 1 + bar * pitch);
        for (row, y) in (area.y..area.y + rows).rev().enumerate() {
            paint::text(
                buffer,
                column(y),
                &EIGHTHS[eighths.saturating_sub(8 * row).min(8)].repeat(width),
                style,
            );
        }
        if index == selected {
            paint::text(buffer, layout::after(column(area.y + rows), width / 2), "▲", theme::ACCENT);
        }
    }
}

fn label(number: f64) -> Styled {
    let is_exact = number.abs() < 1e15;
    let text = if is_exact { number.to_string() } else { format!("≈{number:.2e}") };
    Styled::new(Tone::Plain, text).shortened(AXIS_WIDTH).into_owned()
}
