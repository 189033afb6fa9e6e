//! A state of the reduction.

use std::rc::Rc;

use super::heap::Heap;
use super::paged::Paged;
use super::value::{Closure, Location, Value, Word};
use crate::lang::common::index_of;
use crate::lang::l2::check::{
    Action, FunctionId, Instruction, InstructionId, L2Program, Operand, Outcome, PlaceId, RuleSet, Slot,
    site_of,
};
use crate::lang::l2::syntax::BinderId;
use crate::machine::{Footprint, FrameLevel, InputOffset, RuleId, SiteId, Step};

/// Kept out of the shared pages, so that a return just after a fork does not copy one.
const SLACK: usize = 64;

/// A call that waits for another's value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub call: InstructionId,
    /// Where its slots begin.
    pub base: u32,
    /// The congruences from the whole term down to `call`.
    pub rules: RuleSet,
}

/// A call in progress, or the program itself.
#[derive(Clone, Copy, Debug)]
pub struct Activation {
    base: usize,
    /// Its redex, or the call that it waits for.
    pub place: PlaceId,
}

#[derive(Clone, Debug)]
pub struct State {
    pub step: Step,
    pub next: InstructionId,
    pub calls_begun: u64,
    /// The `raise`, `hd` or `tl` that raised last.
    pub raised_at: Option<PlaceId>,
    /// Where the slots of the innermost call begin. They are never in a shared page.
    pub(super) base: usize,
    pub(super) slots: Paged<Word>,
    pub(super) frames: Paged<Frame>,
    pub(super) store: Paged<Word>,
    /// The values of the outermost bindings so far, which outlive their scopes for the summary of the run.
    pub(super) outermost: Paged<Word>,
    pub(super) heap: Heap,
    pub(super) constants: Rc<[Word]>,
    pub(super) input: InputOffset,
    /// Steps on huge integers, since the limits were last checked.
    pub(super) huge_steps: usize,
}

impl State {
    /// Before anything has been done, even what takes no step.
    pub(super) fn empty(program: &L2Program) -> Self {
        let (heap, constants) = Heap::with_constants(&program.code);
        Self {
            step: Step::START,
            next: program.code.start,
            calls_begun: 0,
            raised_at: None,
            base: 0,
            slots: Paged::default(),
            frames: Paged::default(),
            store: Paged::default(),
            outermost: Paged::default(),
            heap,
            constants: constants.into(),
            input: InputOffset::default(),
            huge_steps: 0,
        }
    }

    #[inline]
    pub fn instruction<'a>(&self, program: &'a L2Program) -> &'a Instruction {
        &program.code.instructions[self.next]
    }

    /// `None` once the term is a value or `raise`.
    pub fn redex<'a>(&self, program: &'a L2Program) -> Option<&'a Instruction> {
        Some(self.instruction(program)).filter(|it| it.action.is_step())
    }

    pub fn result(&self, program: &L2Program) -> Option<Word> {
        let instruction = self.instruction(program);
        (instruction.action == Action::Finish).then(|| self.operand(instruction.operands[0]))
    }

    /// The value of an instruction that has just been carried out.
    pub fn result_of(&self, instruction: &Instruction) -> Option<Word> {
        Some(self.operand(Operand::Slot(instruction.result?)))
    }

    pub fn site(&self, program: &L2Program) -> Option<SiteId> {
        let redex = self.redex(program)?;
        let empty = match redex.action {
            Action::If => Word::FALSE,
            Action::MatchList => Word::NIL,
            Action::MatchMaybe => Word::NOTHING,
            _ => return Some(site_of(self.next, Outcome::Next)),
        };
        let outcome =
            if self.operand(redex.operands[0]) == empty { Outcome::Otherwise } else { Outcome::Next };
        Some(site_of(self.next, outcome))
    }

    /// Whether `rule` is in the next step's derivation.
    pub fn applies(&self, program: &L2Program, rule: RuleId) -> bool {
        let Some(site) = self.site(program) else { return false };
        program.applies_within_function(rule, site)
            || self.frames.last().is_some_and(|it| it.rules.contains(rule))
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    pub fn activation(&self, program: &L2Program, FrameLevel(level): FrameLevel) -> Option<Activation> {
        if level == 0 {
            return Some(Activation { base: self.base, place: self.instruction(program).place });
        }
        let frame = self.frames.get(self.depth().checked_sub(level)?)?;
        Some(Activation { base: frame.base as usize, place: program.code.instructions[frame.call].place })
    }

    /// In the innermost call.
    #[inline]
    pub fn operand(&self, operand: Operand) -> Word {
        self.operand_at(self.base, operand)
    }

    pub fn operand_in(&self, activation: Activation, operand: Operand) -> Word {
        self.operand_at(activation.base, operand)
    }

    #[inline]
    fn operand_at(&self, base: usize, operand: Operand) -> Word {
        match operand {
            Operand::Slot(slot) => self.slots.get(base + slot.index()).unwrap_or(Word::ABSENT),
            Operand::Constant(constant) => self.constants[index_of(constant)],
        }
    }

    /// The value of a binding that is in scope there. `None` if the function does not use it, and so lacks it.
    pub fn bound(&self, program: &L2Program, activation: Activation, binder: BinderId) -> Option<Word> {
        match program.home(binder, program.code.places[activation.place].function) {
            Some(home) => Some(self.operand_in(activation, home)),
            None => self.outermost_value(program, binder),
        }
    }

    /// What a closure has for one of its free names.
    pub fn captured(&self, program: &L2Program, closure: Closure, binder: BinderId) -> Option<Word> {
        Some(match program.home(binder, Some(closure.function))? {
            _ if program.scopes.functions[closure.function].itself() == Some(binder) => closure.word(),
            Operand::Slot(slot) => {
                self.heap.part(closure.word(), slot.index().checked_sub(Slot::CAPTURED.index())?)
            }
            constant @ Operand::Constant(_) => self.operand(constant),
        })
    }

    pub fn outermost_value(&self, program: &L2Program, binder: BinderId) -> Option<Word> {
        self.outermost.get(program.scopes.bindings[binder].outermost?).filter(|&word| word != Word::ABSENT)
    }

    /// The first of them that has this very value.
    pub fn outermost_binding_of(&self, program: &L2Program, value: Word) -> Option<BinderId> {
        program.scopes.outermost.get(self.outermost.iter().position(|word| word == value)?).copied()
    }

    pub fn function_at(&self, program: &L2Program, level: FrameLevel) -> Option<FunctionId> {
        program.code.places[self.activation(program, level)?.place].function
    }

    pub fn read(&self, word: Word) -> Value {
        self.heap.read(word)
    }

    pub fn elements(&self, list: Word) -> impl Iterator<Item = Word> {
        self.heap.elements(list)
    }

    /// How many words its lists, pairs and closures take, with any that are yet to be collected.
    pub fn heap_len(&self) -> usize {
        self.heap.len()
    }

    #[inline(always)]
    pub fn held(&self, Location(cell): Location) -> Option<Word> {
        self.store.get(cell)
    }

    pub fn store_len(&self) -> usize {
        self.store.len()
    }

    pub(super) fn push_frame(&mut self, program: &L2Program, call: InstructionId, base: usize) {
        let around_caller = self.frames.last().map_or(RuleSet::default(), |frame| frame.rules);
        let rules = around_caller.union(program.code.place_of(call).outer_rules);
        self.frames.top.push(Frame { call, base: base as u32, rules });
    }

    /// Above the next instruction's height are only the leavings of earlier steps.
    pub(super) fn drop_spare_slots(&mut self, program: &L2Program) {
        self.slots.truncate(self.base + self.instruction(program).height.index());
    }

    /// A copy that shares most of its memory with this one.
    pub fn fork(&mut self, program: &L2Program) -> State {
        self.drop_spare_slots(program);
        self.slots.freeze_below(self.base.saturating_sub(SLACK));
        self.frames.freeze_below(self.depth().saturating_sub(SLACK));
        self.store.freeze_below(self.store.len().saturating_sub(SLACK));
        self.outermost.freeze_below(usize::MAX);
        self.heap.freeze();
        self.clone()
    }

    pub fn footprint(&self) -> Footprint {
        let words = [&self.slots, &self.store, &self.outermost].into_iter().map(Paged::footprint);
        words.sum::<Footprint>() + self.frames.footprint() + self.heap.footprint()
    }
}
