//! Lays a term out as [`Code`]. It works from the last redex back, so each knows the next.

mod redexes;
mod values;

use la_arena::{Arena, ArenaMap};

use super::Preset;
use super::code::{Action, Code, Constant, Instruction, InstructionId, Operand, Place, PlaceId, Slot};
use super::rules::{Rule, RuleSet};
use super::scopes::{FunctionId, Scopes};
use crate::lang::common::{deep, id_at, index_of};
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, Literal, Prefix, Tree};

pub fn compile(tree: &Tree, root: ExprId, scopes: &Scopes, presets: &[Preset], is_typed: bool) -> Code {
    let mut compiler = Compiler::new(tree, scopes, is_typed);
    for preset in presets {
        let value = compiler.constant(Constant::Literal(preset.value.clone()));
        compiler.code.homes.insert(preset.binder, value);
    }
    let context = Context {
        outer: None,
        height: Slot(0),
        scope: presets.last().map(|preset| preset.binder),
        function: None,
        repetition: None,
        goal: Goal::Keep(Slot(0)),
    };
    let place = compiler.place(root, 0, [Operand::Slot(Slot(0)), compiler.unit], context);
    let finish = compiler.emit(Action::Finish, place, Slot(1), UNSET);
    compiler.uncaught = compiler.emit(Action::Uncaught, place, Slot(0), UNSET);
    compiler.escape = compiler.emit(Action::Escape, place, Slot(0), UNSET);
    compiler.code.start = compiler.term(root, context, finish);
    for Loop { first, again, .. } in compiler.loops {
        compiler.code.instructions[again].statement = compiler.code.instructions[first].statement;
    }
    compiler.code.most_words_at_once = most_words_at_once(&compiler.code);
    compiler.code
}

/// An instruction that takes no step was made after the one that it goes on at.
fn most_words_at_once(code: &Code) -> usize {
    let mut words = ArenaMap::<InstructionId, usize>::new();
    for (id, instruction) in code.instructions.iter().filter(|(_, it)| it.action.is_silent()) {
        let own = match instruction.action {
            Action::MakePair | Action::MakeCons => 2,
            Action::MakeJust => 1,
            Action::MakeClosure(function) => code.routines[function].captured.len(),
            _ => 0,
        };
        words.insert(id, own + words.get(instruction.next).unwrap_or(&0));
    }
    words.values().copied().max().unwrap_or(0)
}

/// In the place of an instruction that is never gone on at, or is not known yet.
const UNSET: InstructionId = InstructionId::from_raw(la_arena::RawIdx::from_u32(0));

/// What is to become of a term's value.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Keep(Slot),
    /// It is known to be `()`.
    Discard,
    /// The term is in tail position.
    Return,
}

/// What is around a term.
#[derive(Clone, Copy)]
struct Context {
    outer: Option<PlaceId>,
    height: Slot,
    scope: Option<BinderId>,
    function: Option<FunctionId>,
    repetition: Option<PlaceId>,
    goal: Goal,
}

/// The loop within a loop's unfolding has an instruction of its own, which begins no function's body.
#[derive(Clone, Copy)]
struct Loop {
    node: ExprId,
    first: InstructionId,
    again: InstructionId,
}

struct Compiler<'a> {
    tree: &'a Tree,
    scopes: &'a Scopes,
    is_typed: bool,
    can_raise: bool,
    code: Code,
    unit: Operand,
    /// What [`Self::operand`] has found.
    operands: ArenaMap<ExprId, Option<Operand>>,
    /// For a level of a context, the step that it takes when its hole is `raise`.
    unwindings: ArenaMap<PlaceId, InstructionId>,
    escape: InstructionId,
    uncaught: InstructionId,
    open_loops: Vec<Loop>,
    loops: Vec<Loop>,
}

impl<'a> Compiler<'a> {
    fn new(tree: &'a Tree, scopes: &'a Scopes, is_typed: bool) -> Self {
        let mut constants = Arena::new();
        let unit = Operand::Constant(constants.alloc(Constant::Literal(Literal::Unit)));
        let code = Code {
            instructions: Arena::new(),
            places: Arena::new(),
            constants,
            routines: ArenaMap::new(),
            homes: ArenaMap::new(),
            rules_around_calls: RuleSet::default(),
            most_words_at_once: 0,
            start: UNSET,
        };
        let raises = |expr: &Expr| matches!(expr, Expr::Raise | Expr::Prefix(Prefix::Hd | Prefix::Tl, _));
        Self {
            tree,
            scopes,
            is_typed,
            can_raise: tree.nodes.values().any(|node| raises(&node.expr)),
            code,
            unit,
            operands: ArenaMap::new(),
            unwindings: ArenaMap::new(),
            escape: UNSET,
            uncaught: UNSET,
            open_loops: Vec::new(),
            loops: Vec::new(),
        }
    }

    /// The code that reduces `written` to a value and goes on at `next`.
    fn term(&mut self, written: ExprId, context: Context, next: InstructionId) -> InstructionId {
        let id = self.tree.running(written);
        if let Some(open) = self.open_loops.last().filter(|open| open.node == id) {
            return open.again;
        }
        if let Some(value) = self.operand(id, context.function) {
            return self.deliver(id, value, context, next);
        }
        let own_places: PlaceId = id_at(self.code.places.len());
        let (entry, last) = deep(|| self.reduction(id, context, next));
        if self.tree.nodes[written].is_statement {
            // Where a statement inside it takes the first step, this one begins at its own redex.
            for candidate in [self.first_step(entry), Some(last)].into_iter().flatten() {
                let instruction = &mut self.code.instructions[candidate];
                let is_own =
                    instruction.action.is_step() && index_of(instruction.place) >= index_of(own_places);
                if is_own && instruction.statement.is_none() {
                    instruction.statement = Some(self.tree.span(written));
                    break;
                }
            }
        }
        entry
    }

    /// `None` if the function or the program ends first.
    fn first_step(&self, mut id: InstructionId) -> Option<InstructionId> {
        loop {
            let instruction = &self.code.instructions[id];
            match instruction.action {
                Action::Return | Action::Escape | Action::Finish | Action::Uncaught => return None,
                action if action.is_step() => return Some(id),
                _ => id = instruction.next,
            }
        }
    }

    /// Takes a value that is at hand to the context's goal.
    fn deliver(
        &mut self,
        id: ExprId,
        value: Operand,
        context: Context,
        next: InstructionId,
    ) -> InstructionId {
        if context.goal == Goal::Discard {
            return next;
        }
        let place = self.place(id, 0, [value, self.unit], context);
        let Goal::Keep(slot) = context.goal else {
            return self.emit(Action::Return, place, context.height, UNSET);
        };
        let copy = self.emit(Action::Move, place, context.height, next);
        self.code.instructions[copy].result = Some(slot);
        copy
    }

    /// Where to go on when the term in `context` has become `raise`.
    fn unwinding(&mut self, context: Context) -> InstructionId {
        let mut unknown = Vec::new();
        let mut outer = context.outer;
        while let Some(place) = outer.filter(|&place| !self.unwindings.contains_idx(place)) {
            unknown.push(place);
            outer = self.code.places[place].outer;
        }
        let outside = if context.function.is_some() { self.escape } else { self.uncaught };
        let mut next = outer.map_or(outside, |place| self.unwindings[place]);
        for place in unknown.into_iter().rev() {
            next = self.raise_step(Rule::Raise, place, next);
        }
        next
    }

    fn raise_step(&mut self, rule: Rule, place: PlaceId, next: InstructionId) -> InstructionId {
        let Place { floor, done, operands, .. } = self.code.places[place];
        let step = self.emit(Action::Rewrite, place, height_above(floor, &operands[..done]), next);
        self.code.instructions[step].rule = rule;
        self.unwindings.insert(place, step);
        step
    }

    fn emit(&mut self, action: Action, place: PlaceId, height: Slot, next: InstructionId) -> InstructionId {
        let Place { rule, operands, .. } = self.code.places[place];
        self.code.instructions.alloc(Instruction {
            action,
            rule,
            operands,
            result: None,
            next,
            otherwise: UNSET,
            height,
            place,
            statement: None,
            procedure: None,
        })
    }

    fn place(&mut self, expr: ExprId, done: usize, operands: [Operand; 2], context: Context) -> PlaceId {
        let Context { outer, height: floor, scope, function, repetition, .. } = context;
        let around = outer.map(|outer| &self.code.places[outer]);
        let outer_rules = around.map_or(RuleSet::default(), |it| it.outer_rules.with(it.rule));
        let rule = Rule::of(&self.tree[expr], done);
        self.code.places.alloc(Place {
            expr,
            done,
            operands,
            rule,
            outer,
            outer_rules,
            floor,
            scope,
            function,
            repetition,
        })
    }
}

/// The height once these operands are computed: each that is not at hand takes a slot.
fn height_above(floor: Slot, operands: &[Operand]) -> Slot {
    let is_computed = |operand: &&Operand| matches!(operand, Operand::Slot(slot) if *slot >= floor);
    floor.plus(operands.iter().filter(is_computed).count())
}
