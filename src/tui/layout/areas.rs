//! Shares the screen out among the panes.

use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::geometry::after;
use crate::machine::{Arrangement, PaneId};

/// The panes that take room when there is room or something to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extra {
    History,
    Output,
    Breakpoints,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Focus {
    #[default]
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

#[derive(Clone, Copy)]
pub struct ExtraRequirement {
    pub extra: Extra,
    pub need: Need,
    /// How many it could fill.
    pub rows: u16,
}

pub struct Requirements {
    pub arrangement: Arrangement,
    /// A pane to have the whole body.
    pub alone: Option<Focus>,
    pub source_columns: u16,
    pub source_rows: u16,
    pub extras: Vec<ExtraRequirement>,
    pub next_rows: u16,
}

#[derive(Clone, Copy, Debug)]
pub struct PaneArea {
    pub focus: Focus,
    pub area: Rect,
}

#[derive(Clone, Debug, Default)]
pub struct Areas {
    pub header: Rect,
    pub body: Rect,
    pub panes: Vec<PaneArea>,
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
    pub fn new(screen: Rect, requirements: &Requirements) -> Self {
        let next_rows = (requirements.next_rows + BORDERS).min(screen.height / 3);
        let line = Constraint::Length(1);
        let [header, body, next, timeline, key_bar] =
            Layout::vertical([line, Constraint::Fill(1), Constraint::Length(next_rows), line, line])
                .areas(screen);
        let mut areas = Self { header, body, panes: Vec::new(), order: Vec::new(), next, timeline, key_bar };
        if screen.height >= BAND_FROM_ROWS && !requirements.extras.is_empty() {
            let [above, band] = Layout::vertical([Constraint::Fill(2), Constraint::Fill(1)]).areas(body);
            areas.arrange(requirements.arrangement, above, requirements);
            areas.lay_band(band, requirements);
        } else {
            areas.arrange(requirements.arrangement, body, requirements);
            areas.stack_under_source(requirements);
        }
        areas.order = areas.panes.iter().map(|pane| pane.focus).collect();
        if let Some(focus) = requirements.alone {
            let focus = if areas.order.contains(&focus) { focus } else { Focus::Source };
            areas.panes = vec![PaneArea { focus, area: body }];
        }
        areas
    }

    pub fn of(&self, focus: Focus) -> Option<Rect> {
        self.panes.iter().find(|pane| pane.focus == focus).map(|pane| pane.area)
    }

    pub fn pane_at(&self, position: Position) -> Option<PaneArea> {
        self.panes.iter().copied().find(|pane| pane.area.contains(position))
    }

    /// The most room that an overlay takes.
    pub fn overlay(&self) -> Rect {
        const WIDEST: u16 = 84;
        self.body.union(self.next).union(self.timeline).centered_horizontally(Constraint::Max(WIDEST))
    }

    /// The room for a page that shows an item whole, which leaves the source in view if it can.
    pub fn item_page(&self) -> Rect {
        match self.of(Focus::Source) {
            Some(source) if source.width < self.body.width => after(self.body, source.width.into()),
            _ => self.overlay(),
        }
    }

    fn arrange(&mut self, arrangement: Arrangement, area: Rect, requirements: &Requirements) {
        let (parts, layout) = match arrangement {
            Arrangement::Source => return self.panes.push(PaneArea { focus: Focus::Source, area }),
            Arrangement::Pane(id) => return self.panes.push(PaneArea { focus: Focus::Machine(id), area }),
            Arrangement::Down(parts) => {
                (parts, Layout::vertical(parts.iter().map(|&(weight, _)| Constraint::Fill(weight))))
            }
            Arrangement::Across(parts) => {
                (parts, Layout::horizontal(widths(parts, area.width, requirements.source_columns)))
            }
        };
        for (&(_, part), &area) in parts.iter().zip(layout.split(area).iter()) {
            self.arrange(part, area, requirements);
        }
    }

    fn lay_band(&mut self, band: Rect, requirements: &Requirements) {
        let extras = requirements.extras.iter().map(|requirement| requirement.extra);
        let weights =
            extras.clone().map(|extra| Constraint::Fill(if extra == Extra::History { 16 } else { 5 }));
        for (extra, &area) in extras.zip(Layout::horizontal(weights).split(band).iter()) {
            self.panes.push(PaneArea { focus: Focus::Extra(extra), area });
        }
    }

    /// Takes rows from the bottom of the source, for the neediest first.
    fn stack_under_source(&mut self, requirements: &Requirements) {
        let Some(source) = self.panes.iter_mut().find(|pane| pane.focus == Focus::Source) else { return };
        let source = &mut source.area;
        let mut extras = requirements.extras.clone();
        extras.sort_by_key(|requirement| requirement.need);
        let mut stacked = Vec::new();
        for ExtraRequirement { extra, need, rows } in extras {
            let Share { source_keeps, least, most } = match need {
                Need::Requested => Share { source_keeps: 2, least: 1, most: 4 },
                Need::HasContent => Share { source_keeps: 5, least: 1, most: 3 },
                Need::IfRoom if extra == Extra::History => {
                    Share { source_keeps: requirements.source_rows.max(5), least: 3, most: u16::MAX }
                }
                Need::IfRoom => continue,
            };
            let spare = source.height.saturating_sub(source_keeps.saturating_add(2 * BORDERS));
            if spare >= least {
                let height = rows.clamp(least, most).min(spare) + BORDERS;
                source.height -= height;
                let area = Rect { y: source.bottom(), height, ..*source };
                stacked.push(PaneArea { focus: Focus::Extra(extra), area });
            }
        }
        self.panes.extend(stacked.into_iter().rev());
    }
}

/// The rows that an extra may take from the source.
struct Share {
    source_keeps: u16,
    least: u16,
    most: u16,
}

/// The source takes what its lines need, from two thirds of its share up to all of it.
fn widths(parts: &[(u16, Arrangement)], width: u16, source_columns: u16) -> Vec<Constraint> {
    let total: u16 = parts.iter().map(|&(weight, _)| weight).sum();
    let constraint = |&(weight, part): &(u16, Arrangement)| {
        if !holds_source(part) {
            return Constraint::Fill(weight);
        }
        let share = (u32::from(width) * u32::from(weight) / u32::from(total)) as u16;
        Constraint::Length(source_columns.saturating_add(BORDERS).clamp(share / 3 * 2, share))
    };
    parts.iter().map(constraint).collect()
}

fn holds_source(arrangement: Arrangement) -> bool {
    match arrangement {
        Arrangement::Source => true,
        Arrangement::Pane(_) => false,
        Arrangement::Across(parts) | Arrangement::Down(parts) => {
            parts.iter().any(|&(_, part)| holds_source(part))
        }
    }
}
