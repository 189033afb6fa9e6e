//! Turns quadruples into register code, in one pass.
//!
//! A `PUSH` makes no operation: its operand is postponed, and whatever pops it names it directly.

mod arithmetic;
mod conditions;
mod jumps;
mod quadruples;
mod stops;

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

pub use self::conditions::{Condition, Conditions};
use self::jumps::{Branch, Incoming, Jump};
pub use self::stops::Stops;
use super::ops::{Callee, Edge, Entry, Ip, Op, Operand, Postponed, REGISTERS, Register, Resume, Routines};
use crate::lang::common::index_of;
use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::code::{Code, Pc, Procedure, Quad};
use crate::lang::ezl::check::scopes::{FunctionId, VariableId};
use crate::lang::ezl::syntax::Binary;

/// Keeps the record of each operation's state short.
const MOST_POSTPONED: usize = 8;
/// Past this a jump to the next operation counts the steps. The rest of the margin is for one
/// operation's own.
const MOST_UNCOUNTED: u32 = 56;
/// For a condition's operands, and what `scanf` pushes.
const SPARE_REGISTERS: u32 = 256;

pub fn translate(program: &EzlProgram, stops: &Stops, conditions: Conditions) -> Routines {
    let code = &program.code;
    let mut routines = Routines {
        entries: vec![None; code.quads.len()],
        callees: vec![None; program.symbols.functions.len()],
        returns: vec![None; code.quads.len()],
        ..Routines::default()
    };
    let mut is_label = vec![false; code.quads.len()];
    let mut loop_tops = HashSet::new();
    for pc in code.pcs() {
        if let Some(target) = code.quad(pc).target().map(|label| code.labels[label].at) {
            is_label[target.index()] = true;
            loop_tops.extend((target <= pc).then_some(target));
        }
    }
    for (function, procedure) in code.procedures.iter() {
        let highest =
            (procedure.code.start.0..procedure.code.end.0).map(|pc| code.height(Pc(pc))).max().unwrap_or(0);
        if (procedure.size + highest + SPARE_REGISTERS) as usize > REGISTERS {
            continue;
        }
        let translator = Translator {
            program,
            code,
            stops,
            conditions,
            is_label: &is_label,
            loop_tops: &loop_tops,
            routines: &mut routines,
            function,
            procedure,
            pc: procedure.code.start,
            uncounted: 0,
            resume: Resume::default(),
            height: 0,
            postponed: Vec::new(),
            is_reachable: true,
            deferred: None,
            incoming: HashMap::new(),
            placed: HashMap::new(),
            branches: HashMap::new(),
            assigned: IndexMap::new(),
            object_words: HashSet::new(),
        };
        translator.function();
    }
    routines
}

struct Translator<'a> {
    program: &'a EzlProgram,
    code: &'a Code,
    stops: &'a Stops,
    conditions: Conditions<'a>,
    is_label: &'a [bool],
    /// The labels that something jumps back to.
    loop_tops: &'a HashSet<Pc>,
    routines: &'a mut Routines,
    function: FunctionId,
    procedure: &'a Procedure,
    /// The next quadruple to take.
    pc: Pc,
    uncounted: u32,
    /// For the operations being made.
    resume: Resume,
    height: u32,
    postponed: Vec<Postponed>,
    is_reachable: bool,
    /// A jump that needs no operation if nothing that can be reached lies before its target.
    deferred: Option<Jump>,
    incoming: HashMap<Pc, Vec<Incoming>>,
    /// The loops' tops so far.
    placed: HashMap<Pc, Entry>,
    branches: HashMap<Ip, Branch>,
    /// The variables with flags that are sure to have values here, each with where it got its first.
    assigned: IndexMap<VariableId, Pc>,
    /// Those that have been pushed as the address of a local object.
    object_words: HashSet<Register>,
}

impl Translator<'_> {
    fn function(mut self) {
        let Procedure { size, arguments, needs_clearing, .. } = *self.procedure;
        let end_cleared = if needs_clearing { size } else { arguments } as Register;
        let callee = Callee { ip: self.here(), first_cleared: arguments as Register, end_cleared };
        self.routines.callees[index_of(self.function)] = Some(callee);
        self.mark();
        // The arguments are already where the parameters live.
        for argument in 0..arguments {
            self.push(Operand::Register(argument as Register));
        }
        while self.pc < self.procedure.code.end {
            self.arrive();
            if self.is_reachable {
                self.group();
            } else {
                self.pc = self.pc.next();
            }
        }
    }

    /// Translates a quadruple, with those after it that the same operation can take.
    fn group(&mut self) {
        self.count_if_over(MOST_UNCOUNTED);
        self.secure_addresses();
        self.mark();
        if self.postponed.is_empty() {
            self.routines.entries[self.pc.index()] =
                Some(Entry { ip: self.here(), uncounted: self.uncounted });
        }
        self.guard();
        self.quadruple();
        if self.is_reachable {
            self.end_objects(Pc(self.pc.0 - 1), self.pc);
        }
    }

    /// An object's word is cleared when it ends, so an operand cannot wait there for what may end it.
    fn secure_addresses(&mut self) {
        let may_leave = matches!(
            self.code.quad(self.pc),
            Quad::Return
                | Quad::Binary(Binary::Compare(_), _)
                | Quad::JumpIfZero(..)
                | Quad::JumpIfNotZero(..)
        );
        if may_leave {
            let object_words = std::mem::take(&mut self.object_words);
            self.settle(|it| matches!(it, Operand::Register(word) if object_words.contains(&word)));
            self.object_words = object_words;
        }
    }

    fn count_if_over(&mut self, most: u32) {
        if self.uncounted > most {
            self.mark();
            self.emit(Op::Jump(Edge { to: Ip(self.here().0 + 1), cost: self.uncounted as i32 }));
            self.uncounted = 0;
        }
    }

    /// The operations from here on end the fast path in the state before the next quadruple.
    fn mark(&mut self) {
        let first = self.routines.postponed.len() as u32;
        self.routines.postponed.extend(&self.postponed);
        let postponed = first..self.routines.postponed.len() as u32;
        self.resume = Resume { pc: self.pc, uncounted: self.uncounted, postponed, is_trap: false };
    }

    fn here(&self) -> Ip {
        Ip(self.routines.ops.len() as u32)
    }

    fn emit(&mut self, op: Op) {
        self.routines.ops.push(op);
        self.routines.resumes.push(self.resume.clone());
    }

    fn take(&mut self) -> Quad {
        let quad = self.code.quad(self.pc);
        self.pc = self.pc.next();
        self.uncounted += 1;
        quad
    }

    /// The next quadruple, if the operation being made may take it too.
    fn peek(&self) -> Option<Quad> {
        let pc = self.pc;
        let is_plain = !self.resume.is_trap
            && !self.is_label[pc.index()]
            && self.uncounted < MOST_UNCOUNTED + 8
            && !self.stops.is_guarded(self.code, pc)
            && self.code.objects_left(Pc(pc.0 - 1), pc).next().is_none();
        is_plain.then(|| self.code.quad(pc))
    }

    fn end_objects(&mut self, from: Pc, to: Pc) {
        if self.code.objects_left(from, to).next().is_some() {
            self.settle(|_| true);
            self.emit(Op::EndObjects { from, to });
        }
    }

    /// The place of the next operand to be pushed.
    fn top(&self) -> Register {
        (self.procedure.size + self.height) as Register
    }

    fn push(&mut self, operand: Operand) {
        if self.postponed.len() == MOST_POSTPONED {
            self.settle(|_| true);
        }
        let place = self.top();
        if operand != Operand::Register(place) {
            self.postponed.push(Postponed { place, operand });
        }
        self.height += 1;
    }

    fn pop(&mut self) -> Popped {
        self.height -= 1;
        let place = self.top();
        let postponed = self.postponed.pop_if(|it| it.place == place);
        Popped { place, operand: postponed.map_or(Operand::Register(place), |it| it.operand) }
    }

    fn pop_register(&mut self) -> Register {
        let popped = self.pop();
        self.register(popped)
    }

    fn register(&mut self, popped: Popped) -> Register {
        match popped.operand {
            Operand::Register(register) => register,
            Operand::Constant(bits) => {
                self.emit(Op::Constant(popped.place, bits));
                popped.place
            }
        }
    }

    fn copy(&mut self, to: Register, operand: Operand) {
        match operand {
            Operand::Register(from) if from == to => {}
            Operand::Register(from) => self.emit(Op::Move(to, from)),
            Operand::Constant(bits) => self.emit(Op::Constant(to, bits)),
        }
    }

    /// Puts the chosen operands in their places.
    fn settle(&mut self, is_chosen: impl Fn(Operand) -> bool) {
        let chosen: Vec<_> = self.postponed.extract_if(.., |it| is_chosen(it.operand)).collect();
        for Postponed { place, operand } in chosen {
            self.copy(place, operand);
        }
    }
}

/// An operand, and the place on the stack that it had.
type Popped = Postponed;
