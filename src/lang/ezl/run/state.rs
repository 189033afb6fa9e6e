//! A state of the stack machine.

use std::rc::Rc;

use super::cells::{Owner, Serial};
use super::library::World;
use super::memory::Memory;
use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Code, Home, Pc, Source, SourceId};
use crate::lang::ezl::check::scopes::{FunctionId, VariableId};
use crate::lang::ezl::syntax::Value;
use crate::machine::{Depth, Footprint, Stack, Step, Weigh};

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub function: FunctionId,
    /// Where its `CALL` is.
    pub called_from: Pc,
    /// The state that made the call.
    pub called_in: Step,
    /// Where its words start. Its operands follow them.
    pub base: u32,
    /// How many operands its callers have waiting.
    pub operands_below: u32,
    /// How many variables it and its callers have.
    pub cells: u32,
}

impl Weigh for Frame {}

impl Weigh for u64 {}

/// A call in progress and where it is, or with no frame the program outside every call.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub frame: Option<Frame>,
    pub pc: Pc,
}

#[derive(Clone, Debug)]
pub struct State {
    pub step: Step,
    pub pc: Pc,
    /// Each call's frame, and above it that call's operands.
    pub words: Stack<u64>,
    pub frames: Stack<Frame>,
    pub globals: Rc<Vec<u64>>,
    pub world: World,
    pub calls_begun: u64,
    /// `main` is where the program is, not a call that `next` would step over.
    pub is_in_main: bool,
    /// `exit` has left its argument as the one operand.
    pub has_exited: bool,
    /// In the final state, the one before it, which still has the variables of `main`.
    pub before_end: Option<Rc<State>>,
}

impl State {
    pub fn initial(program: &EzlProgram) -> Self {
        let EzlProgram { code, symbols, .. } = program;
        let mut memory = Memory::for_sources(code.sources.len());
        let mut globals = vec![0; code.global_words as usize];
        for (id, &source) in (0..).map(SourceId).zip(&code.sources) {
            let serial = Serial::of_slot(id.0, 0);
            match source {
                Source::Stream(_) | Source::Function(_) => memory.make_static(id, serial, 0, Some(&[])),
                Source::Text(text) => {
                    let bytes = &symbols.texts[text].bytes;
                    memory.make_static(id, serial, bytes.len() as u32, Some(bytes));
                }
                Source::Variable(variable) if let Home::Global(word) = code.layouts[variable].home => {
                    let size = symbols.size_of(&symbols.variables[variable].of).unwrap_or(0);
                    let serial = Serial::of_variable(variable, Step::START);
                    memory.make_static(id, serial, size.try_into().unwrap_or(u32::MAX), None);
                    globals[word as usize] = memory.live(id.address()).map_or(0, |_| id.address().0);
                }
                Source::Nothing | Source::Variable(_) | Source::Block(_) => {}
            }
        }
        Self {
            step: Step::START,
            pc: Pc(0),
            words: Stack::default(),
            frames: Stack::default(),
            globals: Rc::new(globals),
            world: World::new(memory),
            calls_begun: 0,
            is_in_main: false,
            has_exited: false,
            before_end: None,
        }
    }

    pub fn memory(&self) -> &Memory {
        &self.world.memory
    }

    pub fn depth(&self) -> Depth {
        Depth(self.frames.len().saturating_sub(self.is_in_main.into()))
    }

    /// S₁ for 0, and S₂ for 1. The compiler always leaves them there.
    pub fn operand(&self, depth: usize) -> u64 {
        self.words.peek(depth).copied().unwrap_or(0)
    }

    /// Of the call `level` places out from the innermost.
    pub fn position(&self, level: usize) -> Position {
        let inner = level.checked_sub(1).and_then(|inner| self.frames.peek(inner));
        Position { frame: self.frames.peek(level).copied(), pc: inner.map_or(self.pc, |it| it.called_from) }
    }

    /// The `CALL`, the `PROC` and the popping of the parameters come before a body.
    pub fn is_entering(&self, code: &Code) -> bool {
        self.frames.peek(0).is_some_and(|frame| {
            let procedure = &code.procedures[frame.function];
            self.step.since(frame.called_in) == u64::from(1 + procedure.body.0 - procedure.code.start.0)
        })
    }

    pub fn push_frame(
        &mut self,
        program: &EzlProgram,
        function: FunctionId,
        called_from: Pc,
        called_in: Step,
        base: u32,
    ) {
        let own_cells = program.symbols.functions[function].variables.len() as u32;
        let (operands_below, cells) = match self.frames.peek(0) {
            Some(caller) => {
                let waiting = base - caller.base - program.code.procedures[caller.function].size;
                (caller.operands_below + waiting, caller.cells + own_cells)
            }
            None => (base, own_cells),
        };
        self.frames.push(Frame { function, called_from, called_in, base, operands_below, cells });
    }

    pub fn word(&self, at: Position, home: Home) -> u64 {
        let word = match home {
            Home::Frame(word) => at.frame.and_then(|frame| self.words.get((frame.base + word) as usize)),
            Home::Global(word) => self.globals.get(word as usize),
        };
        word.copied().unwrap_or(0)
    }

    pub fn set_word(&mut self, at: Position, home: Home, bits: u64) {
        let word = match home {
            Home::Frame(word) => at.frame.and_then(|frame| self.words.get_mut((frame.base + word) as usize)),
            Home::Global(word) => Rc::make_mut(&mut self.globals).get_mut(word as usize),
        };
        if let Some(word) = word {
            *word = bits;
        }
    }

    /// Of a variable that is an object, while it has one.
    pub fn address_of(&self, code: &Code, at: Position, variable: VariableId) -> Option<Address> {
        let layout = &code.layouts[variable];
        Some(Address(self.word(at, layout.home))).filter(|&it| layout.object.is_some() && it != Address::NULL)
    }

    /// Of a number or a pointer, if it has one.
    pub fn value_of(&self, code: &Code, at: Position, variable: VariableId) -> Option<Value> {
        let layout = &code.layouts[variable];
        if layout.object.is_some() {
            return self.memory().load(self.address_of(code, at, variable)?, layout.of).ok();
        }
        let is_set = match layout.flag {
            Some(flag) => self.word(at, Home::Frame(flag)) != 0,
            None => at.pc >= layout.filled_at,
        };
        is_set.then(|| Value { of: layout.of, bits: self.word(at, layout.home) })
    }

    pub fn serial_of(&self, code: &Code, at: Position, variable: VariableId) -> Serial {
        let called = at.frame.filter(|_| matches!(code.layouts[variable].home, Home::Frame(_)));
        let stamps = code.stamps(variable).map(|stamp| Step(self.word(at, Home::Frame(stamp))));
        Serial::of_variable(
            variable,
            called.map_or(Step::START, |it| stamps.fold(it.called_in.plus(1), Step::max)),
        )
    }

    /// The variable that a cell is, and its call, while that call and round last.
    pub fn variable_in(&self, program: &EzlProgram, serial: Serial) -> Option<(VariableId, Position)> {
        let Owner::Variable { variable, birth } = serial.owner() else { return None };
        let layout = program.code.layouts.get(variable)?;
        let at =
            self.position(self.frames.len() - self.frames.partition_point(|frame| frame.called_in < birth));
        let is_its_call = matches!(layout.home, Home::Global(_))
            || at.frame.map(|it| it.function) == program.symbols.variables[variable].owner;
        (is_its_call && self.serial_of(&program.code, at, variable) == serial).then_some((variable, at))
    }

    /// Moves what it can into chunks, so that `clone` shares them.
    pub fn freeze(&mut self) {
        self.words.freeze();
        self.frames.freeze();
        self.world.memory.freeze();
    }

    pub fn footprint(&self) -> Footprint {
        let globals = Footprint::shared(size_of_val(&self.globals[..]), Rc::strong_count(&self.globals));
        self.words.footprint() + self.frames.footprint() + globals + self.memory().footprint()
    }
}
