//! Shares the screen out among the panes. The result depends on the program, the terminal and the
//! user's choices, and not on the state, so the panes keep still as the run moves.

use ratatui::layout::{Constraint, Layout, Position, Rect, Size};

use super::focus::{Extra, Focus};
use super::geometry::after;
use super::share::{Claim, share};
use crate::machine::Arrangement;

/// What is laid out beside the source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Machine,
    View,
    /// The end of the run, with the rows that its panes have.
    Outcome {
        values: u16,
        warnings: u16,
        output: u16,
    },
}

/// The most that each pane has to show, over a sample of the run.
#[derive(Clone, Debug, Default)]
pub struct Demand {
    /// By the pane's id.
    pub panes: Vec<Size>,
    pub output_rows: u16,
    /// The sample reached the end of the run.
    pub is_whole: bool,
    /// It had every state.
    pub is_exact: bool,
}

pub struct Requirements<'a> {
    pub arrangement: Arrangement,
    pub stage: Stage,
    pub demand: &'a Demand,
    /// A pane to have the whole body.
    pub alone: Option<Focus>,
    /// With its gutter.
    pub source_columns: u16,
    /// The rows that the source takes in a pane of that width.
    pub source_rows: &'a dyn Fn(u16) -> u16,
    /// Whether the user has shown or hidden it.
    pub toggled: &'a dyn Fn(Extra) -> Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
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
/// A pane that never has a row is only its title.
const TITLE_ONLY: u16 = 1;
/// From this height on, the extras get a band across the screen.
const BAND_FROM_ROWS: u16 = 31;

impl Areas {
    pub fn new(screen: Rect, requirements: &Requirements) -> Self {
        let line = Constraint::Length(1);
        let next = Constraint::Length((3 + BORDERS).min(screen.height / 3));
        let [header, body, next, timeline, key_bar] =
            Layout::vertical([line, Constraint::Fill(1), next, line, line]).areas(screen);

        let is_tall = screen.height >= BAND_FROM_ROWS;
        let mut plan = Plan { requirements, panes: Vec::new(), is_tall, has_band: is_tall };
        plan.lay_body(body);
        let mut panes = plan.panes;
        let order: Vec<_> = panes.iter().map(|pane| pane.focus).collect();
        if let Some(focus) = requirements.alone {
            let focus = if order.contains(&focus) { focus } else { Focus::Source };
            panes = vec![PaneArea { focus, area: body }];
        }
        Self { header, body, panes, order, next, timeline, key_bar }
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
}

struct Plan<'a> {
    requirements: &'a Requirements<'a>,
    panes: Vec<PaneArea>,
    is_tall: bool,
    has_band: bool,
}

impl Plan<'_> {
    fn lay_body(&mut self, body: Rect) {
        let Requirements { arrangement, stage, .. } = *self.requirements;
        if matches!(arrangement, Arrangement::Source) {
            return self.place(Focus::Source, body);
        }
        let band = self.band_claims(body.width);
        self.has_band &= !band.is_empty() && stage != Stage::View;
        let band_rows = if self.has_band { (body.height * 3 / 10).min(12) } else { 0 };
        let above = Rect { height: body.height - band_rows, ..body };
        let source = Rect { width: self.source_width(arrangement, body.width), ..above };
        match stage {
            Stage::Machine => self.arrange(arrangement, above),
            Stage::View => {
                self.place(Focus::Source, source);
                self.place(Focus::View, after(above, source.width.into()));
            }
            Stage::Outcome { values, warnings, output } => {
                self.place(Focus::Source, source);
                let stacked =
                    [(Extra::Output, output), (Extra::LastValues, values), (Extra::Warnings, warnings)];
                let mut claims = Vec::new();
                for (extra, rows) in stacked {
                    if rows > 0 {
                        claims.push((extra, Claim { weight: 1, need: rows.saturating_add(BORDERS) }));
                    }
                }
                self.place_extras(&claims, after(above, source.width.into()), down);
            }
        }
        if self.has_band {
            self.place_extras(&band, Rect { y: above.bottom(), height: band_rows, ..body }, across);
        } else {
            self.stack_under_source();
        }
    }

    fn place(&mut self, focus: Focus, area: Rect) {
        self.panes.push(PaneArea { focus, area });
    }

    fn place_extras(
        &mut self,
        extras: &[(Extra, Claim)],
        area: Rect,
        split: fn(Rect, &[Claim]) -> Vec<Rect>,
    ) {
        let claims: Vec<_> = extras.iter().map(|&(_, claim)| claim).collect();
        for (&(extra, _), area) in extras.iter().zip(split(area, &claims)) {
            self.place(Focus::Extra(extra), area);
        }
    }

    fn arrange(&mut self, arrangement: Arrangement, area: Rect) {
        let (parts, areas) = match arrangement {
            Arrangement::Source => return self.place(Focus::Source, area),
            Arrangement::Pane(id) => return self.place(Focus::Machine(id), area),
            Arrangement::Down(parts) => {
                let claim = |&(weight, part)| Claim { weight, need: self.need(part, area.width).height };
                (parts, down(area, &parts.iter().map(claim).collect::<Vec<_>>()))
            }
            Arrangement::Across(parts) => {
                let source_width = self.source_width(arrangement, area.width);
                let claim = |&(weight, part)| {
                    if holds_source(part) {
                        return Claim { weight: u16::MAX, need: source_width };
                    }
                    // Beside the source, what nobody needs goes to the panes.
                    let need =
                        if holds_source(arrangement) { u16::MAX } else { self.need(part, area.width).width };
                    Claim { weight, need }
                };
                (parts, across(area, &parts.iter().map(claim).collect::<Vec<_>>()))
            }
        };
        for (&(_, part), area) in parts.iter().zip(areas) {
            self.arrange(part, area);
        }
    }

    /// What its lines need, up to about half of the screen. The panes that share its column keep
    /// it from being narrower than their share.
    fn source_width(&self, arrangement: Arrangement, width: u16) -> u16 {
        const LEAST: u16 = 26;
        const MOST: u16 = 106;
        let most = (width / 2).saturating_sub(1).min(MOST);
        let mut least = LEAST.max(width / 5);
        if let Arrangement::Across(parts) = arrangement {
            let total: u32 = parts.iter().map(|&(weight, _)| u32::from(weight)).sum();
            for &(weight, part) in parts {
                if holds_source(part) && !matches!(part, Arrangement::Source) {
                    least = (u32::from(width.min(100)) * u32::from(weight) / total) as u16;
                }
            }
        }
        self.requirements.source_columns.saturating_add(BORDERS).max(least).min(most)
    }

    /// With its borders. The source is taken to be `width` wide.
    fn need(&self, arrangement: Arrangement, width: u16) -> Size {
        let demand = self.requirements.demand;
        let needs =
            |parts: &'static [(u16, Arrangement)]| parts.iter().map(|&(_, part)| self.need(part, width));
        match arrangement {
            Arrangement::Source => {
                let output = if self.has_band { None } else { self.output_rows() };
                let rows = (self.requirements.source_rows)(width).saturating_add(BORDERS);
                Size::new(width, rows.saturating_add(output.map_or(0, |rows| rows + BORDERS)))
            }
            Arrangement::Pane(id) => {
                let seen = demand.panes.get(id.0).copied().unwrap_or_default();
                let rows = match seen.height {
                    0 if demand.is_exact => TITLE_ONLY,
                    0 if demand.is_whole => 1 + BORDERS,
                    rows if demand.is_whole => rows.saturating_add(BORDERS),
                    rows => rows.saturating_mul(2).saturating_add(2 + BORDERS),
                };
                Size::new(seen.width.saturating_add(if demand.is_whole { BORDERS } else { 12 }), rows)
            }
            Arrangement::Across(parts) => needs(parts).fold(Size::ZERO, |all, part| {
                Size::new(all.width.saturating_add(part.width), all.height.max(part.height))
            }),
            Arrangement::Down(parts) => needs(parts).fold(Size::ZERO, |all, part| {
                Size::new(all.width.max(part.width), all.height.saturating_add(part.height))
            }),
        }
    }

    /// The rows that Output asks for under the source. `None` if it is not shown there.
    fn output_rows(&self) -> Option<u16> {
        let most = if self.is_tall { 8 } else { 3 };
        let Requirements { demand, stage, toggled, .. } = *self.requirements;
        if matches!(stage, Stage::Outcome { output: 1.., .. }) {
            return None;
        }
        let may_print = demand.output_rows > 0 || !demand.is_whole;
        let rows = if demand.is_whole { demand.output_rows.clamp(1, most) } else { most };
        toggled(Extra::Output).unwrap_or(may_print).then_some(rows)
    }

    fn band_claims(&self, width: u16) -> Vec<(Extra, Claim)> {
        const BREAKPOINTS_FROM_COLUMNS: u16 = 140;
        let toggled = self.requirements.toggled;
        let mut claims = Vec::new();
        for (extra, weight, is_shown) in [
            (Extra::History, 16, toggled(Extra::History).unwrap_or(true)),
            (Extra::Output, 8, self.output_rows().is_some()),
            (Extra::Breakpoints, 5, toggled(Extra::Breakpoints).unwrap_or(width >= BREAKPOINTS_FROM_COLUMNS)),
        ] {
            if is_shown {
                claims.push((extra, Claim { weight, need: u16::MAX }));
            }
        }
        claims
    }

    /// Takes rows from the bottom of the source: those that it does not need, and a few that it does.
    fn stack_under_source(&mut self) {
        const SOURCE_KEEPS: u16 = 2;
        let Requirements { toggled, source_rows, .. } = *self.requirements;
        let output = self.output_rows();
        let Some(source) = self.panes.iter_mut().find(|pane| pane.focus == Focus::Source) else { return };
        let source = &mut source.area;
        let whole_source = source_rows(source.width).max(5);
        let mut stacked = Vec::new();
        for extra in [Extra::Output, Extra::Breakpoints, Extra::History] {
            let spare =
                |source_keeps: u16| source.height.saturating_sub(source_keeps.saturating_add(2 * BORDERS));
            let rows = match (extra, toggled(extra)) {
                (Extra::Output, _) => output.map_or(0, |rows| rows.min(spare(whole_source).max(2))),
                (Extra::Breakpoints, Some(true)) => 2,
                (Extra::History, Some(true)) => spare(whole_source).max(3),
                (Extra::History, None) if spare(whole_source) >= 3 => spare(whole_source),
                _ => 0,
            };
            let rows = rows.min(spare(SOURCE_KEEPS));
            if rows > 0 {
                source.height -= rows + BORDERS;
                let area = Rect { y: source.bottom(), height: rows + BORDERS, ..*source };
                stacked.push(PaneArea { focus: Focus::Extra(extra), area });
            }
        }
        self.panes.extend(stacked.into_iter().rev());
    }
}

fn down(area: Rect, claims: &[Claim]) -> Vec<Rect> {
    Layout::vertical(share(area.height, claims, TITLE_ONLY)).split(area).to_vec()
}

fn across(area: Rect, claims: &[Claim]) -> Vec<Rect> {
    Layout::horizontal(share(area.width, claims, 0)).split(area).to_vec()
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
