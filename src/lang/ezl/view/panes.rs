//! The rows of the panes: the quadruples, the operand stack, the frames, the globals and the heap.

use super::View;
use super::listing::{Line, line_at, line_count, line_of, line_text};
use super::notation::entry;
use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Quad, Source};
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::run::Position;
use crate::machine::Arrangement::{self, Across, Down};
use crate::machine::{CellId, Item, Pane, PaneId, PaneKind, Room, Row, Styled, Tone, Variable};

const QUADRUPLES: PaneId = PaneId(0);
const OPERANDS: PaneId = PaneId(1);
const FRAMES: PaneId = PaneId(2);
const GLOBALS: PaneId = PaneId(3);
const HEAP: PaneId = PaneId(4);

/// Of a deeper recursion, the frames further out are listed without their variables.
const FRAMES_IN_FULL: usize = 100;
const MOST_ROWS_IN_FULL: usize = 2000;
/// In a larger heap, the block that a step touches is not searched for.
const MOST_BLOCKS_SEARCHED: usize = 10_000;

const KINDS: [PaneKind; 5] = [
    PaneKind { title: "Quadruples", legend: "", when_empty: "nothing to run" },
    PaneKind { title: "Operands", legend: "S₁ on top", when_empty: "the stack is empty" },
    PaneKind { title: "Frames", legend: "? is unset", when_empty: "no call in progress" },
    PaneKind { title: "Globals", legend: "", when_empty: "none" },
    PaneKind { title: "Heap", legend: "", when_empty: "no live block" },
];

const STACKED: [(u16, Arrangement); 4] = [
    (5, Arrangement::Pane(OPERANDS)),
    (7, Arrangement::Pane(FRAMES)),
    (4, Arrangement::Pane(GLOBALS)),
    (6, Arrangement::Pane(HEAP)),
];

/// Only a program that can make blocks has a Heap.
pub fn kinds(program: &EzlProgram) -> &'static [PaneKind] {
    if program.has_heap { &KINDS } else { &KINDS[..HEAP.0] }
}

pub fn arrangement(program: &EzlProgram) -> Arrangement {
    const SOURCE: (u16, Arrangement) = (43, Arrangement::Source);
    const LISTING: (u16, Arrangement) = (28, Arrangement::Pane(QUADRUPLES));
    const WITH_HEAP: Arrangement = Across(&[SOURCE, LISTING, (40, Down(&STACKED))]);
    const WITHOUT: Arrangement =
        Across(&[SOURCE, LISTING, (29, Down(&[STACKED[0], STACKED[1], STACKED[2]]))]);
    if program.has_heap { WITH_HEAP } else { WITHOUT }
}

/// The cells that the last step wrote, and that the next one uses.
#[derive(Clone, Copy)]
struct Marks {
    written: Option<CellId>,
    needed: Option<CellId>,
}

impl Marks {
    fn row(self, item: &Item, indent: &str, room: Room) -> Row {
        let name = Styled::new(Tone::Name, format_args!("{indent}{}", item.name));
        let plain_name = item.name.split('@').next().unwrap_or_default();
        Row {
            note: Styled::new(Tone::Comment, &item.kind),
            fresh: self.written == item.cell,
            needed: self.needed == item.cell,
            variable: item.cell.map(|cell| Variable { name: plain_name.to_owned(), cell }),
            ..entry(name, room, |room| item.text(room)).into()
        }
    }

    fn busiest(self, cells: impl Iterator<Item = CellId> + Clone) -> Option<usize> {
        [self.needed, self.written]
            .into_iter()
            .flatten()
            .find_map(|wanted| cells.clone().position(|it| it == wanted))
    }
}

impl<'a> View<'a> {
    pub fn pane(self, id: PaneId, before: Option<View<'a>>) -> Pane<'a> {
        let marks = Marks { written: before.and_then(|it| it.written(self)), needed: self.used() };
        let busiest = |ids: &[VariableId]| marks.busiest(ids.iter().map(|&it| self.cell_of(it)));
        match id {
            QUADRUPLES => self.quadruples_pane(before),
            OPERANDS => self.operands_pane(before),
            FRAMES => {
                let anchor =
                    busiest(&self.locals(self.here()).collect::<Vec<_>>()).map_or(0, |index| index + 1);
                self.frames_pane(before, marks).anchored(Some(anchor))
            }
            GLOBALS => {
                let ids: Vec<_> = self.globals().collect();
                let anchor = busiest(&ids);
                let row = move |id, room| self.variable_row(id, self.here(), marks, room);
                Pane::new(ids.len(), move |index, room| Some(row(*ids.get(index)?, room))).anchored(anchor)
            }
            _ => self.heap_pane(marks),
        }
    }

    fn cell_of(self, variable: VariableId) -> CellId {
        self.state.serial_of(&self.program.code, self.here(), variable).cell()
    }

    /// The whole of the object that S₁ points into.
    fn pointed(self) -> Option<CellId> {
        Some(self.state.memory().live(Address(self.operand(0)?.bits))?.serial.cell())
    }

    /// What the step to `after` writes or makes.
    fn written(self, after: View) -> Option<CellId> {
        match self.quad()? {
            Quad::Write(variable) | Quad::WriteScanned(variable, _) | Quad::Allocate { variable, .. } => {
                Some(self.cell_of(variable))
            }
            Quad::Store(_) | Quad::Copy(_) => self.pointed(),
            Quad::Library(call) if self.program.symbols.calls[call].builtin.makes_blocks() => after.pointed(),
            Quad::Library(call) if self.program.symbols.calls[call].may_write() => {
                let cell = self.pointed()?;
                let text = |view: View| Some(view.item(cell)?.text(Room::Unlimited));
                (text(self) != text(after)).then_some(cell)
            }
            _ => None,
        }
    }

    pub(super) fn used(self) -> Option<CellId> {
        match self.quad()? {
            Quad::Read(variable) | Quad::Write(variable) | Quad::WriteScanned(variable, _) => {
                Some(self.cell_of(variable))
            }
            Quad::AddressOf { variable, .. } => Some(self.cell_of(variable)),
            Quad::Load(_) | Quad::Store(_) | Quad::Copy(_) => self.pointed(),
            _ => None,
        }
    }

    fn variable_row(self, id: VariableId, at: Position, marks: Marks, room: Room) -> Row {
        let variable = &self.program.symbols.variables[id];
        let indent = if variable.owner.is_some() { " " } else { "" };
        Row { span: Some(variable.span), ..marks.row(&self.variable_item(id, at), indent, room) }
    }

    fn quadruples_pane(self, before: Option<View>) -> Pane<'a> {
        let program = self.program;
        let last = before.map(|before| before.state.pc);
        let pane = Pane::new(line_count(program), move |index, _| {
            let line = line_at(program, index);
            let mut text = line_text(program, line, 1);
            let Line::Quad(pc) = line else { return Some(text.into()) };
            if pc == self.state.pc {
                text.mark(text.text().len() - text.text().trim_start().len()..text.text().len());
            }
            Some(Row {
                fresh: last == Some(pc),
                needed: pc == self.state.pc,
                span: Some(program.code.origin(pc).span),
                rule: Some(program.rules.at(pc)),
                ..text.into()
            })
        });
        pane.anchored(self.quad().map(|_| line_of(program, self.state.pc)))
    }

    fn operands_pane(self, before: Option<View>) -> Pane<'a> {
        let count = self.operand_count();
        let kept = before.map_or(count, |before| before.operand_count() - before.consumed());
        Pane::new(count, move |depth, _| {
            Some(Row {
                note: self.operand(depth).map(|it| Styled::new(Tone::Comment, it.of)).unwrap_or_default(),
                fresh: depth + kept < count,
                needed: depth < self.consumed(),
                ..self.operand_text(depth).into()
            })
        })
    }

    /// Innermost first: a row for each frame, and under it a row for each of its variables.
    fn frames_pane(self, before: Option<View>, marks: Marks) -> Pane<'a> {
        let frames = &self.state.frames;
        let mut rows = Vec::new();
        let mut in_full = 0;
        while in_full < frames.len().min(FRAMES_IN_FULL) && rows.len() < MOST_ROWS_IN_FULL {
            rows.push((in_full, None));
            rows.extend(self.locals(self.state.position(in_full)).map(|id| (in_full, Some(id))));
            in_full += 1;
        }
        let just_called =
            before.is_some_and(|it| matches!(it.quad(), Some(Quad::Call(_) | Quad::CallPointer(_))));
        Pane::new(rows.len() + frames.len() - in_full, move |index, room| {
            let (level, variable) =
                rows.get(index).copied().unwrap_or_else(|| (in_full + index - rows.len(), None));
            if let Some(id) = variable {
                return Some(self.variable_row(id, self.state.position(level), marks, room));
            }
            let text =
                if level < in_full { self.function_name(level)?.to_owned() } else { self.call(level)?.text };
            Some(Row {
                fresh: just_called && level == 0,
                span: Some(self.program.code.origin(frames.peek(level)?.called_from).span),
                ..Styled::new(Tone::Opcode, text).into()
            })
        })
    }

    fn heap_pane(self, marks: Marks) -> Pane<'a> {
        let memory = self.state.memory();
        let cells: Vec<_> = memory
            .blocks(0)
            .take(MOST_BLOCKS_SEARCHED)
            .filter_map(|it| Some(memory.live(it)?.serial.cell()))
            .collect();
        let pane = Pane::new(memory.live_blocks, move |index, room| {
            let object = memory.live(memory.blocks(index).next()?)?;
            let Source::Block(call) = self.program.code.source(object.source) else { return None };
            let row = marks.row(&self.item(object.serial.cell())?, "", room);
            Some(Row { span: Some(self.program.symbols.calls[call].span), ..row })
        });
        pane.anchored(marks.busiest(cells.into_iter()))
    }
}
