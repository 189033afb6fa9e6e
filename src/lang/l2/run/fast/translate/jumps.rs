//! Labels and branches. Until the end, an edge leads to a label's number and costs all that is uncounted.

use std::rc::Rc;

use la_arena::ArenaMap;

use super::cells::Cell;
use super::slots::register_of;
use super::{Flow, Translator};
use crate::lang::l2::check::{Action, Instruction, InstructionId};
use crate::lang::l2::run::fast::ops::{Edge, Ip, Op, Register};

/// So many instructions are translated again to spare a jump, such as the one back to a loop's test.
const MOST_COPIED: usize = 16;

#[derive(Clone, Copy)]
pub struct LabelId(pub usize);

#[derive(Clone, Copy, Default)]
pub struct Label {
    pub ip: Option<Ip>,
    pub uncounted: u32,
}

/// The code between a branch and a label that holds other cells.
pub struct Detour {
    pub label: LabelId,
    pub to: InstructionId,
    pub held: Rc<[Cell]>,
}

fn is_branch(instruction: &Instruction) -> bool {
    matches!(instruction.action, Action::If | Action::MatchList | Action::MatchMaybe)
}

impl Translator<'_> {
    /// Every loop has a label, so single steps soon come to one.
    pub(super) fn find_labels(&mut self) {
        let code = &self.program.code;
        let mut wanted: Vec<_> = code.routines.values().map(|routine| routine.entry).collect();
        let mut reached = ArenaMap::new();
        for (id, instruction) in code.instructions.iter() {
            let is_call = instruction.action == Action::Call && self.callees.partial_of(id).is_none();
            if is_call || is_branch(instruction) {
                wanted.extend([instruction.next, instruction.otherwise]);
            } else if reached.insert(instruction.next, ()).is_some() {
                wanted.push(instruction.next);
            }
        }
        for id in wanted {
            if !self.label_of.contains_idx(id) {
                let label = self.new_label();
                self.label_of.insert(id, label);
            }
        }
    }

    pub(super) fn new_label(&mut self) -> LabelId {
        self.labels.push(Label::default());
        LabelId(self.labels.len() - 1)
    }

    pub(super) fn is_placed(&self, id: InstructionId) -> bool {
        self.label_of.get(id).is_some_and(|label| self.labels[label.0].ip.is_some())
    }

    pub(super) fn place_label(&mut self, label: LabelId) {
        self.labels[label.0] = Label { ip: Some(self.next_ip()), uncounted: self.uncounted };
        self.landing = Some(self.exit());
        self.last_result = None;
    }

    /// With `steps` more than have been translated.
    pub(super) fn edge(&self, label: LabelId, steps: u32) -> Edge {
        Edge { to: Ip(label.0 as u32), cost: (self.uncounted + steps) as i32 }
    }

    pub(super) fn jump(&mut self, label: LabelId) {
        self.emit(Op::Jump(self.edge(label, 0)));
    }

    /// For an edge from here to `to`.
    pub(super) fn way_to(&mut self, to: InstructionId) -> LabelId {
        if self.cells.held_at(self.program, to) == self.held {
            return self.label_of[to];
        }
        let label = self.new_label();
        self.detours.push(Detour { label, to, held: self.held.clone() });
        label
    }

    /// Whether the code from `id` on soon comes to an `if` that it can jump from instead.
    pub(super) fn is_worth_copying(&self, mut id: InstructionId) -> bool {
        for _ in 0..MOST_COPIED {
            let instruction = &self.program.code.instructions[id];
            match instruction.action {
                Action::If => return true,
                Action::Call | Action::TailCall | Action::Return | Action::Escape => return false,
                action if action.is_final() || is_branch(instruction) => return false,
                _ => id = instruction.next,
            }
        }
        false
    }

    pub(super) fn test(&mut self) -> Flow {
        self.branch(self.at, 1, |translator, wanted, edge| {
            let condition = translator.register(translator.instruction().operands[0]);
            if wanted { Op::IfTrue(condition, edge) } else { Op::IfFalse(condition, edge) }
        })
    }

    /// Takes `steps`, of which the last is the `if` at `id`. `jump_if` is told for which outcome to jump.
    pub(super) fn branch(
        &mut self,
        id: InstructionId,
        steps: u32,
        jump_if: impl FnOnce(&mut Self, bool, Edge) -> Op,
    ) -> Flow {
        let Instruction { next, otherwise, .. } = self.program.code.instructions[id];
        let wanted = self.is_placed(next);
        let (taken, fallen) = if wanted { (next, otherwise) } else { (otherwise, next) };
        self.settle_below(self.program.code.instructions[taken].height);
        let label = self.way_to(taken);
        let op = jump_if(self, wanted, self.edge(label, steps));
        self.emit(op);
        self.uncounted += steps;
        Flow::Branched(fallen)
    }

    pub(super) fn arms(&mut self, op: fn(Register, Register, Edge) -> Op) -> Flow {
        let Instruction { operands: [subject, _], next, otherwise, .. } = *self.instruction();
        let floor = self.place().floor;
        self.settle_below(floor);
        let subject = self.register(subject);
        let label = self.way_to(otherwise);
        self.emit(op(register_of(floor), subject, self.edge(label, 1)));
        self.forget_from(floor);
        self.go_on(next)
    }
}
