//! Shares the screen out among the panes.

use ratatui::layout::{Constraint, Layout, Position, Rect};

use crate::machine::{Arrangement, PaneId};

/// The panes that take room when there is room or something to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extra {
    History,
    Output,
    Breakpoints,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Focus {
    Source,
    Machine(PaneId),
    Extra(Extra),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// The user asked for it.
    Requested,
    HasContent,
    IfRoom,
}

pub struct Wishes {
    pub arrangement: Arrangement,
    /// A pane to have the whole body.
    pub alone: Option<Focus>,
    pub source_columns: u16,
    pub source_rows: u16,
    /// Each with the rows that it could fill.
    pub extras: Vec<(Extra, Need, u16)>,
    pub next_rows: u16,
}

#[derive(Clone, Debug, Default)]
pub struct Areas {
    pub header: Rect,
    pub body: Rect,
    pub panes: Vec<(Focus, Rect)>,
    /// What Tab goes through, which a zoom does not change.
    pub order: Vec<Focus>,
    pub next: Rect,
    pub timeline: Rect,
    pub key_bar: Rect,
}

const BORDERS: u16 = 2;
/// From this height on, the extras get a band across the screen.
const BAND_FROM_ROWS: u16 = 31;

impl Areas {
    pub fn new(screen: Rect, wishes: &Wishes) -> Self {
        let next_rows = (wishes.next_rows + BORDERS).min(screen.height / 3);
        let [line, fill] = [Constraint::Length(1), Constraint::Fill(1)];
        let [header, body, next, timeline, key_bar] =
            Layout::vertical([line, fill, Constraint::Length(next_rows), line, line]).areas(screen);
        let mut areas = Self { header, body, panes: Vec::new(), order: Vec::new(), next, timeline, key_bar };
        if screen.height >= BAND_FROM_ROWS && !wishes.extras.is_empty() {
            let [above, band] = Layout::vertical([Constraint::Fill(2), Constraint::Fill(1)]).areas(body);
            areas.arrange(wishes.arrangement, above, wishes);
            areas.lay_band(band, wishes);
        } else {
            areas.arrange(wishes.arrangement, body, wishes);
            areas.stack_under_source(wishes);
        }
        areas.order = areas.panes.iter().map(|pane| pane.0).collect();
        if let Some(focus) = wishes.alone {
            areas.panes = vec![(if areas.order.contains(&focus) { focus } else { Focus::Source }, body)];
        }
        areas
    }

    pub fn of(&self, focus: Focus) -> Option<Rect> {
        self.panes.iter().find(|pane| pane.0 == focus).map(|pane| pane.1)
    }

    pub fn pane_at(&self, position: Position) -> Option<(Focus, Rect)> {
        self.panes.iter().copied().find(|pane| pane.1.contains(position))
    }

    fn arrange(&mut self, arrangement: Arrangement, area: Rect, wishes: &Wishes) {
        let (parts, layout) = match arrangement {
            Arrangement::Source => return self.panes.push((Focus::Source, area)),
            Arrangement::Pane(id) => return self.panes.push((Focus::Machine(id), area)),
            Arrangement::Down(parts) => {
                (parts, Layout::vertical(parts.iter().map(|it| Constraint::Fill(it.0))))
            }
            Arrangement::Across(parts) => {
                let total: u16 = parts.iter().map(|part| part.0).sum();
                // The source takes what its lines need, from two thirds of its share up to all of it.
                let widths = parts.iter().map(|&(weight, part)| {
                    let share = (u32::from(area.width) * u32::from(weight) / u32::from(total)) as u16;
                    match holds_source(part) {
                        true => Constraint::Length(
                            wishes.source_columns.saturating_add(BORDERS).clamp(share / 3 * 2, share),
                        ),
                        false => Constraint::Fill(weight),
                    }
                });
                (parts, Layout::horizontal(widths))
            }
        };
        for (part, &area) in parts.iter().zip(layout.split(area).iter()) {
            self.arrange(part.1, area, wishes);
        }
    }

    fn lay_band(&mut self, band: Rect, wishes: &Wishes) {
        let weights =
            wishes.extras.iter().map(|it| Constraint::Fill(if it.0 == Extra::History { 16 } else { 5 }));
        let areas = Layout::horizontal(weights).split(band);
        self.panes
            .extend(wishes.extras.iter().zip(areas.iter()).map(|(it, &area)| (Focus::Extra(it.0), area)));
    }

    /// Takes rows from the bottom of the source, for the neediest first.
    fn stack_under_source(&mut self, wishes: &Wishes) {
        let Some(at) = self.panes.iter().position(|pane| pane.0 == Focus::Source) else { return };
        let mut extras = wishes.extras.clone();
        extras.sort_by_key(|extra| extra.1);
        let mut stacked = Vec::new();
        for (extra, need, rows) in extras {
            let source = &mut self.panes[at].1;
            let (source_keeps, least, most) = match need {
                Need::Requested => (2, 1, 4),
                Need::HasContent => (5, 1, 3),
                Need::IfRoom if extra == Extra::History => (wishes.source_rows.max(5), 3, u16::MAX),
                Need::IfRoom => continue,
            };
            let spare = source.height.saturating_sub(source_keeps.saturating_add(2 * BORDERS));
            if spare >= least {
                let height = rows.clamp(least, most).min(spare) + BORDERS;
                source.height -= height;
                stacked.push((Focus::Extra(extra), Rect { y: source.bottom(), height, ..*source }));
            }
        }
        self.panes.extend(stacked.into_iter().rev());
    }
}

fn holds_source(arrangement: Arrangement) -> bool {
    match arrangement {
        Arrangement::Source => true,
        Arrangement::Pane(_) => false,
        Arrangement::Across(parts) | Arrangement::Down(parts) => {
            parts.iter().any(|part| holds_source(part.1))
        }
    }
}
