//! The rows of the four panes: the quadruples, the operand stack, the frames and the globals.

use super::fields::Cell;
use super::listing::Line;
use crate::lang::ezl::check::code::Quad;
use crate::lang::ezl::check::rules::rule_of;
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::program::machine::EzlMachine;
use crate::machine::Arrangement::{self, Across, Down, Source};
use crate::machine::{CellId, Describe, Pane, PaneId, PaneKind, Row, Styled, Tone, Variable};

const QUADRUPLES: PaneId = PaneId(0);
const OPERANDS: PaneId = PaneId(1);
const FRAMES: PaneId = PaneId(2);
const GLOBALS: PaneId = PaneId(3);

/// Of a deeper recursion, the frames further out are listed without their variables.
const FRAMES_IN_FULL: usize = 100;

pub const KINDS: [PaneKind; 4] = [
    PaneKind { title: "Quadruples", legend: "", when_empty: "nothing to run" },
    PaneKind { title: "Operands", legend: "S₁ on top", when_empty: "the stack is empty" },
    PaneKind { title: "Frames", legend: "? is unset", when_empty: "no call in progress" },
    PaneKind { title: "Globals", legend: "", when_empty: "none" },
];

pub const ARRANGEMENT: Arrangement = Across(&[
    (43, Source),
    (28, Arrangement::Pane(QUADRUPLES)),
    (
        29,
        Down(&[
            (5, Arrangement::Pane(OPERANDS)),
            (7, Arrangement::Pane(FRAMES)),
            (4, Arrangement::Pane(GLOBALS)),
        ]),
    ),
]);

impl EzlMachine {
    pub fn pane_rows<'a>(&'a self, id: PaneId, before: Option<&'a EzlMachine>) -> Pane<'a> {
        let written = before.and_then(|before| Some(before.cell_for(before.quad()?.written()?)));
        let needed = self.quad().and_then(|quad| Some(self.cell_for(quad.read().or(quad.written())?)));
        let row = move |cell: Cell, indent: &str| {
            let mut text = Styled::new(Tone::Name, format_args!("{indent}{}", cell.variable.label()));
            text.plain(" = ")
                .push(if cell.value.is_set() { Tone::Literal } else { Tone::Comment }, cell.value);
            Row {
                note: Styled::new(Tone::Comment, cell.variable.value_type()),
                fresh: written == Some(cell.id),
                needed: needed == Some(cell.id),
                span: Some(cell.variable.span),
                variable: Some(Variable { name: cell.variable.name.clone(), cell: cell.id }),
                ..text.into()
            }
        };
        let busiest = |cells: &[Cell]| {
            [needed, written].into_iter().find_map(|id| cells.iter().position(|it| Some(it.id) == id))
        };
        match id {
            QUADRUPLES => self.quadruples_pane(before),
            OPERANDS => self.operands_pane(before),
            FRAMES => {
                let anchor = busiest(&self.locals(0).collect::<Vec<_>>()).map_or(0, |index| index + 1);
                self.frames_pane(before, row).anchored(Some(anchor))
            }
            _ => {
                let cells: Vec<_> = self.globals().collect();
                let anchor = busiest(&cells);
                Pane::new(cells.len(), move |index, _| Some(row(*cells.get(index)?, ""))).anchored(anchor)
            }
        }
    }

    fn cell_for(&self, variable: VariableId) -> CellId {
        let variable = &self.program.symbols.variables[variable];
        self.state.cell_of(variable)
    }

    fn quadruples_pane(&self, before: Option<&EzlMachine>) -> Pane<'_> {
        let (program, last) = (&self.program, before.map(|before| before.state.pc));
        let pane = Pane::new(program.lines.all.len(), move |index, _| {
            let line = *program.lines.all.get(index)?;
            let mut text = program.line_text(line, 1);
            let Line::Quad(pc) = line else { return Some(text.into()) };
            if pc == self.state.pc {
                text.mark(text.text().len() - text.text().trim_start().len()..text.text().len());
            }
            Some(Row {
                fresh: last == Some(pc),
                needed: pc == self.state.pc,
                span: Some(program.code.origins[pc.index()].span),
                rule: Some(rule_of(program.code.quads[pc.index()], &program.symbols)),
                ..text.into()
            })
        });
        pane.anchored(self.quad().map(|_| program.lines.index_of(&program.code, self.state.pc)))
    }

    fn operands_pane(&self, before: Option<&EzlMachine>) -> Pane<'_> {
        let operands = &self.state.operands;
        let kept = before.map_or(operands.len(), |before| before.state.operands.len() - before.consumed());
        Pane::new(operands.len(), move |depth, _| {
            let value = operands.peek(depth)?;
            Some(Row {
                note: Styled::new(Tone::Comment, value.of),
                fresh: depth + kept < operands.len(),
                needed: depth < self.consumed(),
                ..Styled::new(Tone::Literal, value).into()
            })
        })
    }

    /// Innermost first: a row for each frame, and under it a row for each of its variables.
    fn frames_pane<'a>(
        &'a self,
        before: Option<&EzlMachine>,
        row: impl Fn(Cell, &str) -> Row + 'a,
    ) -> Pane<'a> {
        const MOST_ROWS_IN_FULL: usize = 2000;
        let frames = &self.state.frames;
        let (mut rows, mut in_full): (Vec<(usize, Option<Cell>)>, _) = (Vec::new(), 0);
        while in_full < frames.len().min(FRAMES_IN_FULL) && rows.len() < MOST_ROWS_IN_FULL {
            rows.push((in_full, None));
            rows.extend(self.locals(in_full).map(|cell| (in_full, Some(cell))));
            in_full += 1;
        }
        let just_called = before.is_some_and(|before| matches!(before.quad(), Some(Quad::Call(_))));
        Pane::new(rows.len() + frames.len() - in_full, move |index, _| {
            let (level, cell) =
                rows.get(index).copied().unwrap_or_else(|| (in_full + index - rows.len(), None));
            if let Some(cell) = cell {
                return Some(row(cell, " "));
            }
            let text =
                if level < in_full { self.function_name(level)?.to_owned() } else { self.call(level)?.text };
            Some(Row {
                fresh: just_called && level == 0,
                span: Some(self.program.code.origins[frames.peek(level)?.called_from.index()].span),
                ..Styled::new(Tone::Opcode, text).into()
            })
        })
    }
}
