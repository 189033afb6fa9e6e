//! Turns instructions into register code, by following them with an account of where each value is.
//!
//! A step that only moves a value or goes on needs no operation. At a label, where ways meet, the
//! account is settled: every slot has its value.

mod actions;
mod calls;
mod cells;
mod conditions;
mod jumps;
mod operators;
mod slots;

use std::rc::Rc;

use la_arena::ArenaMap;

use self::calls::Callees;
use self::cells::{Cell, Cells};
use self::jumps::{Detour, Label, LabelId};
use super::ops::{Callee, Debt, Entry, Exit, Ip, MARGIN, Op, REGISTERS, Register, Routines};
use crate::lang::l2::check::{Instruction, InstructionId, L2Program, Outcome, Place, site_of};
use crate::lang::l2::run::value::Word;
use crate::machine::{SiteSet, Traps};

/// No instruction takes more spare registers than half of these, nor more steps than this.
const SPARE_REGISTERS: usize = 1024;
const MOST_STEPS_AT_ONCE: u32 = 2;
const MOST_DEBTS: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Watched {
    Nothing,
    /// As far as is known, no loop holds a watched cell. Each makes sure before it begins.
    UnheldCells,
    /// So no loop may hold its cells.
    AnyCells,
}

/// What of a set of traps is compiled into the register code.
#[derive(PartialEq)]
pub struct Stops {
    pub sites: SiteSet,
    pub watched: Watched,
    /// Whether every call and return is left to a single step.
    pub calls: bool,
}

impl Stops {
    fn is_trapped(&self, id: InstructionId) -> bool {
        self.sites.any_between(site_of(id, Outcome::Next), site_of(id, Outcome::Otherwise))
    }
}

pub fn translate(program: &L2Program, constants: &[Word], stops: &Stops, traps: &Traps) -> Routines {
    let code = &program.code;
    // A call fills its callee's slots, which begin among its own.
    let slots = 2 * code.instructions.values().map(|it| it.height.index() + 2).max().unwrap_or(0);
    let callees = Callees::new(program, stops);
    let cells = Cells::new(program, stops, &callees, slots);
    if cells.end + SPARE_REGISTERS > REGISTERS {
        return Routines::default();
    }
    let mut translator = Translator {
        program,
        constants,
        stops,
        traps,
        first_spare: cells.end as Register,
        next_spare: cells.end as Register,
        callees,
        cells,
        routines: Routines::default(),
        labels: Vec::new(),
        label_of: ArenaMap::new(),
        detours: Vec::new(),
        at: code.start,
        uncounted: 0,
        debts: Vec::new(),
        held: Rc::default(),
        landing: None,
        last_result: None,
    };
    translator.find_labels();
    // The functions go first, since a call expects nothing to be uncounted where one begins.
    let others: Vec<_> = translator.label_of.iter().rev().map(|(id, _)| id).collect();
    for id in code.routines.values().map(|routine| routine.entry).chain(others) {
        translator.begin_at(id);
    }
    translator.finish()
}

struct Translator<'a> {
    program: &'a L2Program,
    constants: &'a [Word],
    stops: &'a Stops,
    traps: &'a Traps,
    callees: Callees,
    cells: Cells,
    first_spare: Register,

    routines: Routines,
    labels: Vec<Label>,
    label_of: ArenaMap<InstructionId, LabelId>,
    detours: Vec<Detour>,

    // The account, as it stands before the instruction `at`.
    at: InstructionId,
    uncounted: u32,
    debts: Vec<Debt>,
    held: Rc<[Cell]>,
    next_spare: Register,
    /// The account at the last label, if no operation has come since. Running out of fuel ends there.
    landing: Option<Exit>,
    /// The register that the last operation computes a slot's value in, if no label has come since.
    last_result: Option<Register>,
}

/// How the translation goes on after an instruction.
enum Flow {
    To(InstructionId),
    Branched(InstructionId),
    Ends,
}

impl<'a> Translator<'a> {
    fn instruction(&self) -> &'a Instruction {
        &self.program.code.instructions[self.at]
    }

    fn place(&self) -> &'a Place {
        self.program.code.place_of(self.at)
    }

    fn begin_at(&mut self, id: InstructionId) {
        if self.is_placed(id) {
            return;
        }
        self.start(id, self.cells.held_at(self.program, id));
        self.follow(id);
        while let Some(Detour { label, to, held }) = self.detours.pop() {
            self.start(to, held);
            self.place_label(label);
            self.follow(to);
        }
    }

    /// Opens the account where the code does not fall through.
    fn start(&mut self, at: InstructionId, held: Rc<[Cell]>) {
        self.at = at;
        self.uncounted = 0;
        self.debts.clear();
        self.held = held;
    }

    /// Translates from `id` on, for as long as the code falls through.
    fn follow(&mut self, mut id: InstructionId) {
        // Only a new label earns a copy. One that a detour earned could end in the same detour again.
        let mut may_copy = false;
        loop {
            self.come_to(id);
            if let Some(&label) = self.label_of.get(id) {
                if !self.is_placed(id) {
                    self.settle();
                    self.place_label(label);
                    may_copy = true;
                } else if !may_copy || !self.is_worth_copying(id) {
                    self.settle();
                    return self.jump(label);
                }
            }
            self.keep_within_bounds();
            if !self.guard() {
                return self.emit(Op::Leave);
            }
            match self.action() {
                Flow::To(next) => id = next,
                Flow::Branched(next) => (id, may_copy) = (next, false),
                Flow::Ends => return,
            }
        }
    }

    fn come_to(&mut self, id: InstructionId) {
        self.at = id;
        self.forget_from(self.instruction().height);
        self.hold(self.cells.held_at(self.program, id));
    }

    fn keep_within_bounds(&mut self) {
        if self.debts.len() > MOST_DEBTS
            || usize::from(self.next_spare - self.first_spare) > SPARE_REGISTERS / 4
        {
            self.settle();
        }
        if self.debts.is_empty() {
            self.next_spare = self.first_spare;
        }
        if u64::from(self.uncounted + MOST_STEPS_AT_ONCE) > MARGIN {
            let counted = self.new_label();
            self.jump(counted);
            self.uncounted = 0;
            self.place_label(counted);
        }
    }

    /// Counts the instruction, if it is a step.
    fn go_on(&mut self, to: InstructionId) -> Flow {
        self.uncounted += u32::from(self.instruction().action.is_step());
        Flow::To(to)
    }

    /// The next instruction, if it can be translated together with this one, whose value it takes.
    fn user(&self) -> Option<&'a Instruction> {
        let next = self.instruction().next;
        let is_plain = !self.label_of.contains_idx(next) && !self.stops.is_trapped(next);
        let has_same_cells = self.cells.held_at(self.program, next) == self.held;
        (is_plain && has_same_cells).then(|| &self.program.code.instructions[next])
    }

    fn exit(&self) -> Exit {
        let held = self.held.iter().map(|cell| cell.registers).collect();
        Exit { next: self.at, uncounted: self.uncounted, debts: self.debts.clone(), held }
    }

    fn next_ip(&self) -> Ip {
        Ip(self.routines.ops.len() as u32)
    }

    fn emit(&mut self, op: Op) {
        let exit = self.landing.take().unwrap_or_else(|| self.exit());
        self.routines.exits.push(exit);
        self.routines.ops.push(op);
        self.routines.call_at.push(None);
        self.last_result = None;
    }

    fn finish(mut self) -> Routines {
        let code = &self.program.code;
        for edge in self.routines.ops.iter_mut().filter_map(Op::edge_mut) {
            let Label { ip, uncounted } = self.labels[edge.to.index()];
            edge.to = ip.unwrap_or_default();
            edge.cost -= uncounted as i32;
        }
        for (id, label) in self.label_of.iter() {
            let Label { ip, uncounted } = self.labels[label.0];
            let cells = self.cells.held_at(self.program, id);
            let held = cells.iter().map(|cell| (cell.registers, cell.home)).collect();
            self.routines.entries.insert(id, Entry { ip: ip.unwrap_or_default(), uncounted, held });
        }
        for routine in code.routines.values() {
            self.routines.callees.push(Callee {
                ip: self.routines.entries[routine.entry].ip,
                captured: routine.captured.len() as u16,
                takes_steps: routine.takes_steps,
            });
        }
        self.routines
    }
}
