//! Opening a view, reading the history for it, and what its keys do.

use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::Session;
use crate::debugger::survey::Columns;
use crate::debugger::{Debugger, Direction};
use crate::machine::{Extent, Room, Step, Variable};
use crate::tui::controls::overlay::{Overlay, Page};
use crate::tui::layout::{self, Focus, Scroll, ViewKind};
use crate::tui::views::picture::{Drawing, Picture, PlacedFigure};
use crate::tui::views::{CallsView, Line, Place, Sheet, SheetView, TableView, WritesView};

/// How long the history is read before a frame. What remains is read between frames.
const READING_SLICE: Duration = Duration::from_millis(6);

#[derive(Default)]
pub struct Views {
    pub kind: ViewKind,
    /// Made when it is first drawn.
    sheet: Option<Box<dyn SheetView>>,
    /// What the user chose for Table and for Writes.
    columns: Vec<String>,
    variable: Option<Variable>,
    /// The selected line as it was last drawn, with its index then.
    selected: Option<(usize, Place)>,
    pub is_reading: bool,
    picture: Picture,
    pub picture_top: u16,
    /// As last drawn, for the mouse.
    pub figure_areas: Vec<Rect>,
    pub tabs: Vec<(ViewKind, Rect)>,
}

impl Views {
    /// For when the program, and so its cells, have changed.
    pub fn forget_run(&mut self) {
        *self = Self { kind: self.kind, columns: std::mem::take(&mut self.columns), ..Self::default() };
    }

    fn open_sheet(&mut self, debugger: &mut Debugger) -> Option<Box<dyn SheetView>> {
        Some(match self.kind {
            ViewKind::Machine | ViewKind::Picture => return None,
            ViewKind::Calls => Box::new(CallsView::new(debugger)),
            ViewKind::Table => {
                let names = self.columns.iter().map(String::as_str);
                let columns = Columns::named(&*debugger.subject().program, names).unwrap_or(Columns::Every);
                Box::new(TableView::new(debugger, columns))
            }
            ViewKind::Writes => {
                let variable = self.variable.take().or_else(|| first_variable(debugger))?;
                Box::new(WritesView::new(debugger, variable))
            }
        })
    }
}

/// One that is in scope, or else the first to come.
fn first_variable(debugger: &mut Debugger) -> Option<Variable> {
    const MOST_STEPS_AHEAD: u64 = 64;
    if let Some(variable) =
        WritesView::candidates(debugger.machine(), debugger.chosen_frame()).into_iter().next()
    {
        return Some(variable);
    }
    let now = debugger.step();
    let ahead = (1..MOST_STEPS_AHEAD).map(|steps| now.plus(steps).min(debugger.explored()));
    ahead.collect::<Vec<Step>>().into_iter().find_map(|step| {
        WritesView::candidates(&*debugger.look_at(step).machine, Default::default()).into_iter().next()
    })
}

impl Session {
    pub(super) fn show_view(&mut self, kind: ViewKind) {
        if self.current_debugger().is_none() {
            return;
        }
        self.views.forget_run();
        self.views.kind = kind;
        self.view.focus = if kind == ViewKind::Machine { Focus::Source } else { Focus::View };
        self.view.zoomed &= kind != ViewKind::Machine;
        *self.view.scroll(Focus::View) = Scroll::default();
    }

    /// A view's own key leads back from it. Writes takes the selected variable.
    pub(super) fn toggle_view(&mut self, kind: ViewKind) {
        if kind == self.views.kind {
            return self.show_view(ViewKind::Machine);
        }
        let variable = self.selected_variable();
        self.show_view(kind);
        self.views.variable = variable;
    }

    pub(super) fn next_view(&mut self) {
        let index = ViewKind::ALL.iter().position(|&kind| kind == self.views.kind).unwrap_or(0);
        self.toggle_view(ViewKind::ALL[(index + 1) % ViewKind::ALL.len()]);
    }

    pub(super) fn show_table(&mut self, columns: Vec<String>) {
        self.views.columns = columns;
        self.show_view(ViewKind::Table);
    }

    pub(super) fn show_writes(&mut self, variable: Variable) {
        self.show_view(ViewKind::Writes);
        self.views.variable = Some(variable);
    }

    fn view_area(&self) -> Rect {
        self.view.areas.of(Focus::View).unwrap_or(self.view.areas.body)
    }

    /// Reads for a while, and returns the lines. The selection stays on its line as others come and go.
    pub fn sheet(&mut self) -> Option<Sheet> {
        let area = layout::inside(self.view_area());
        let debugger = self.debugger.as_mut()?;
        let views = &mut self.views;
        if views.sheet.is_none() {
            views.sheet = views.open_sheet(debugger);
        }
        let view = views.sheet.as_mut()?;
        let scroll = self.view.scroll(Focus::View);
        let selected = views.selected.filter(|_| !scroll.is_following());
        let around = selected.map_or(debugger.step(), |(_, place)| place.step);
        let deadline = Instant::now() + READING_SLICE;
        views.is_reading = true;
        while views.is_reading && Instant::now() < deadline {
            views.is_reading = view.work(debugger, around);
        }
        let sheet = view.sheet(debugger, Extent::of(area.width, area.height).columns);
        if let Some((index, place)) = &mut views.selected
            && let Some(moved) = sheet.nearest(*place)
        {
            scroll.move_along(moved.cast_signed() - index.cast_signed());
            *index = moved;
        }
        Some(sheet)
    }

    pub fn note_selected_line(&mut self, sheet: &Sheet) {
        let index = self.view.scroll(Focus::View).selected;
        let was_around = self.views.selected.map(|(_, place)| place);
        self.views.selected = sheet.lines.get(index).map(|line| (index, line.place));
        // The reading was for the line that was selected before.
        self.views.is_reading |= self.views.selected.map(|(_, place)| place) != was_around
            && !self.view.scroll(Focus::View).is_following();
    }

    fn selected_line(&mut self) -> Option<Line> {
        let mut sheet = self.sheet()?;
        let scroll = self.view.scroll(Focus::View);
        scroll.window(sheet.lines.len(), scroll.height(), sheet.current.or(Some(0)));
        let index = scroll.selected;
        (index < sheet.lines.len()).then(|| sheet.lines.swap_remove(index))
    }

    /// The picture, with the selection fitted to its figures.
    pub fn drawing(&mut self) -> Option<Drawing> {
        let room = layout::padded(self.view_area()).as_size();
        let drawing = self.views.picture.draw(self.debugger.as_mut()?, room);
        self.view.scroll(Focus::View).window(drawing.figures.len(), 4, drawing.anchor);
        Some(drawing)
    }

    fn selected_figure(&mut self) -> Option<PlacedFigure> {
        let figures = self.drawing()?.figures;
        figures.into_iter().nth(self.view.scroll(Focus::View).selected)
    }

    pub(super) fn variable_in_view(&mut self) -> Option<Variable> {
        if self.views.kind != ViewKind::Picture {
            return self.views.sheet.as_ref()?.variable();
        }
        let figure = self.selected_figure()?.figure;
        Some(Variable { cell: figure.cell?, name: figure.name })
    }

    pub(super) fn open_in_view(&mut self) {
        if self.views.kind != ViewKind::Picture {
            if let Some(line) = self.selected_line() {
                self.run_motion(line.motion);
            }
            return;
        }
        let Some(PlacedFigure { key, .. }) = self.selected_figure() else { return };
        let width = layout::padded(self.view.areas.item_page()).width.into();
        let Some(item) = self.debugger.as_ref().and_then(|debugger| key.item(debugger.machine())) else {
            return;
        };
        let mut page = Page::new(format!("{} : {}", item.name, item.kind), item.text(Room::Page(width)));
        page.item_span = Some(Default::default());
        drop(item);
        self.overlay = Some(Overlay::Page(page));
    }

    pub(super) fn break_in_view(&mut self) {
        let is_selected = !self.view.scroll(Focus::View).is_following();
        let line = self.selected_line().filter(|_| is_selected).and_then(|line| line.source_line);
        let line = line.unwrap_or_else(|| self.cursor_line());
        self.toggle_line(line);
    }

    pub(super) fn shift_view(&mut self, direction: Direction) {
        if self.views.kind == ViewKind::Picture {
            if let Some(figure) = self.selected_figure() {
                self.views.picture.shift(figure, direction);
            }
            return;
        }
        let place = self.selected_line().map(|line| line.place);
        if let (Some(view), Some(debugger)) = (&mut self.views.sheet, &self.debugger) {
            view.shift(debugger, place, direction);
        }
        if self.views.kind == ViewKind::Writes {
            self.view.scroll(Focus::View).follow();
        }
    }
}
