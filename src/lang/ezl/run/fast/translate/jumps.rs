//! Jumps. One that leads only to another, as those of `&&` and `||` do, goes straight to the end.

use super::{MOST_UNCOUNTED, Translator};
use crate::lang::ezl::check::code::{LabelId, Pc, Quad};
use crate::lang::ezl::run::fast::ops::{Edge, Entry, Ip, Op, Operand, Register, Resume};
use crate::lang::ezl::syntax::Scalar;
use crate::machine::Comparison;

const MOST_STEPS_FOLLOWED: u32 = 10;

/// It holds if the comparison comes out as `wanted`. For floats that is not the negated comparison.
#[derive(Clone, Copy)]
pub struct Test {
    left: Register,
    comparison: Comparison,
    /// A constant only for a signed comparison, and with room to spare in an `i32`.
    right: Operand,
    of: Scalar,
    wanted: bool,
}

impl Test {
    pub fn of_longs(left: Register, comparison: Comparison, right: Operand) -> Self {
        Self { left, comparison, right, of: Scalar::Long, wanted: true }
    }

    pub fn negated(self) -> Self {
        Self { wanted: !self.wanted, ..self }
    }

    fn op(self, edge: Edge) -> Op {
        use Comparison::*;
        let a = self.left;
        let comparison = if self.wanted { self.comparison } else { self.comparison.negated() };
        match (self.right, self.of, comparison) {
            (Operand::Register(b), Scalar::Float, _) => {
                Op::IfFloats(a, b, self.comparison, self.wanted, edge)
            }
            (Operand::Register(b), Scalar::Double, _) => {
                Op::IfDoubles(a, b, self.comparison, self.wanted, edge)
            }
            (Operand::Register(b), _, Equal) => Op::IfEqual(a, b, edge),
            (Operand::Register(b), _, Unequal) => Op::IfUnequal(a, b, edge),
            (Operand::Register(b), Scalar::ULong, _) => Op::IfUnsigned(a, b, comparison, edge),
            (Operand::Register(b), _, Less) => Op::IfLess(a, b, edge),
            (Operand::Register(b), _, AtMost) => Op::IfAtMost(a, b, edge),
            (Operand::Register(b), _, Greater) => Op::IfLess(b, a, edge),
            (Operand::Register(b), _, AtLeast) => Op::IfAtMost(b, a, edge),
            (Operand::Constant(k), _, Equal) => Op::IfIs(a, k as i32, edge),
            (Operand::Constant(k), _, Unequal) => Op::IfIsNot(a, k as i32, edge),
            (Operand::Constant(k), _, Less) => Op::IfBelow(a, k as i32, edge),
            (Operand::Constant(k), _, AtMost) => Op::IfBelow(a, k as i32 + 1, edge),
            (Operand::Constant(k), _, Greater) => Op::IfAbove(a, k as i32, edge),
            (Operand::Constant(k), _, AtLeast) => Op::IfAbove(a, k as i32 - 1, edge),
        }
    }
}

/// A jumping operation, whose edge may not be known yet. With no test it always jumps.
#[derive(Clone, Copy)]
pub struct Branch {
    ip: Ip,
    test: Option<Test>,
}

/// Where a jump leads, and how many steps are uncounted when it gets there.
#[derive(Clone, Copy)]
struct Goal {
    pc: Pc,
    uncounted: u32,
}

pub struct Jump {
    goal: Goal,
    resume: Resume,
}

/// A jump forward that waits for its target.
pub struct Incoming {
    branch: Branch,
    from: Pc,
    uncounted: u32,
}

impl Translator<'_> {
    pub(super) fn comparison(&mut self, comparison: Comparison, of: Scalar) -> Test {
        let right = self.pop();
        let left = self.pop_register();
        let is_signed = !of.is_floating() && (of != Scalar::ULong || comparison.is_equality());
        let right = match right.operand {
            Operand::Constant(bits) if is_signed && (bits as i64).unsigned_abs() < i32::MAX as u64 => {
                right.operand
            }
            _ => Operand::Register(self.register(right)),
        };
        Test { left, comparison, right, of, wanted: true }
    }

    pub(super) fn truth(&mut self, of: Scalar) -> Test {
        self.push(Operand::Constant(0));
        self.comparison(Comparison::Unequal, of)
    }

    pub(super) fn at_conditional_jump(&self) -> bool {
        matches!(self.peek(), Some(Quad::JumpIfZero(..) | Quad::JumpIfNotZero(..)))
    }

    /// Takes the `JZ` or `JNZ` that pops the outcome of `test`.
    pub(super) fn conditional_jump(&mut self, test: Test) {
        let at = self.pc;
        let quad = self.take();
        self.branch(at, quad, test);
    }

    pub(super) fn branch(&mut self, at: Pc, quad: Quad, test: Test) {
        let Some(label) = quad.target() else { return };
        let test = if matches!(quad, Quad::JumpIfZero(..)) { test.negated() } else { test };
        self.settle(|_| true);
        if self.is_bare(at, label) {
            let goal = self.follow(Goal { pc: self.code.labels[label].at, uncounted: self.uncounted });
            let branch = self.emit_branch(Some(test));
            self.branches.insert(branch.ip, branch);
            return self.aim(branch, goal);
        }
        let skip = self.local_branch(test.negated());
        self.cross(at, label);
        self.emit_jump(Goal { pc: self.code.labels[label].at, uncounted: self.uncounted });
        self.land(skip);
    }

    pub(super) fn jump(&mut self, at: Pc, label: LabelId) {
        self.settle(|_| true);
        self.cross(at, label);
        self.go(self.follow(Goal { pc: self.code.labels[label].at, uncounted: self.uncounted }));
    }

    /// Takes a `PUSH` whose only use is to decide a jump.
    pub(super) fn jump_on_constant(&mut self) -> bool {
        let here = Goal { pc: self.pc, uncounted: self.uncounted };
        let Some(goal) = self.decided(here) else { return false };
        self.settle(|_| true);
        self.take();
        self.go(self.follow(goal));
        true
    }

    fn go(&mut self, goal: Goal) {
        self.is_reachable = false;
        if goal.pc < self.pc {
            return self.emit_jump(goal);
        }
        self.deferred = Some(Jump { goal, resume: self.resume.clone() });
    }

    /// Whether a jump does nothing but jump.
    fn is_bare(&self, at: Pc, label: LabelId) -> bool {
        let label = &self.code.labels[label];
        label.round.is_none_or(|it| self.code.rounds[it].stamp.is_none())
            && self.code.objects_left(at, label.at).next().is_none()
    }

    /// What else a jump does. A single step that takes the jump after all does it again, harmlessly.
    fn cross(&mut self, at: Pc, label: LabelId) {
        let label = &self.code.labels[label];
        self.end_objects(at, label.at);
        let Some(round) = label.round.map(|it| &self.code.rounds[it]) else { return };
        match round.flags.len() {
            0 => {}
            1 => self.emit(Op::Constant(round.flags.start as Register, 0)),
            _ => self
                .emit(Op::Clear { first: round.flags.start as Register, end: round.flags.end as Register }),
        }
        if let Some(stamp) = round.stamp {
            self.emit(Op::Stamp(stamp as Register, self.uncounted));
        }
    }

    /// Where a step from `from` leads, if it can be passed over: it has a label or falls through.
    fn pass(&self, from: Goal, label: Option<LabelId>) -> Option<Goal> {
        let is_bare = match label {
            Some(label) => self.is_bare(from.pc, label),
            None => self.code.objects_left(from.pc, from.pc.next()).next().is_none(),
        };
        let pc = label.map_or(from.pc.next(), |it| self.code.labels[it].at);
        let can_land = pc > self.pc || self.placed.contains_key(&pc);
        let is_free = from.pc >= self.pc && from.uncounted < self.uncounted + MOST_STEPS_FOLLOWED;
        (is_bare && can_land && is_free && !self.stops.is_guarded(self.code, from.pc))
            .then_some(Goal { pc, uncounted: from.uncounted + 1 })
    }

    fn past_jumps(&self, mut goal: Goal) -> Goal {
        while let Quad::Jump(label) = self.code.quad(goal.pc)
            && let Some(further) = self.pass(goal, Some(label))
        {
            goal = further;
        }
        goal
    }

    fn decided(&self, goal: Goal) -> Option<Goal> {
        let Quad::Push(value) = self.code.quad(goal.pc) else { return None };
        let test = self.past_jumps(self.pass(goal, None)?);
        match self.code.quad(test.pc) {
            Quad::JumpIfZero(_, label) => self.pass(test, Some(label).filter(|_| !value.is_true())),
            Quad::JumpIfNotZero(_, label) => self.pass(test, Some(label).filter(|_| value.is_true())),
            _ => None,
        }
    }

    fn follow(&self, mut goal: Goal) -> Goal {
        loop {
            goal = self.past_jumps(goal);
            let Some(further) = self.decided(goal) else { return goal };
            goal = further;
        }
    }

    fn emit_branch(&mut self, test: Option<Test>) -> Branch {
        let ip = self.here();
        self.emit(Op::Leave);
        Branch { ip, test }
    }

    fn patch(&mut self, branch: Branch, edge: Edge) {
        self.routines.ops[branch.ip.0 as usize] = branch.test.map_or(Op::Jump(edge), |test| test.op(edge));
    }

    /// A branch within one quadruple's operations.
    pub(super) fn local_branch(&mut self, test: Test) -> Branch {
        self.emit_branch(Some(test))
    }

    pub(super) fn land(&mut self, branch: Branch) {
        self.patch(branch, Edge { to: self.here(), cost: 0 });
    }

    fn aim(&mut self, branch: Branch, goal: Goal) {
        match self.placed.get(&goal.pc) {
            Some(top) => {
                self.patch(branch, Edge { to: top.ip, cost: goal.uncounted as i32 - top.uncounted as i32 })
            }
            None => {
                let incoming = Incoming { branch, from: self.resume.pc, uncounted: goal.uncounted };
                self.incoming.entry(goal.pc).or_default().push(incoming);
            }
        }
    }

    /// A jump back to a loop's test makes the test itself, and so goes on with the body.
    fn emit_jump(&mut self, goal: Goal) {
        if let Some(&top) = self.placed.get(&goal.pc)
            && let Some(test) = self.branches.get(&top.ip).and_then(|it| it.test)
        {
            let cost = goal.uncounted as i32 - top.uncounted as i32;
            self.emit(test.negated().op(Edge { to: Ip(top.ip.0 + 1), cost }));
        }
        let branch = self.emit_branch(None);
        self.aim(branch, goal);
    }

    /// Joins the ways that lead to the next quadruple.
    pub(super) fn arrive(&mut self) {
        let pc = self.pc;
        let is_top = self.loop_tops.contains(&pc);
        let incoming = self.incoming.remove(&pc).unwrap_or_default();
        let is_joined = is_top || !incoming.is_empty();
        if let Some(Jump { goal, resume }) = self.deferred.take_if(|it| is_joined || it.goal.pc == pc) {
            self.resume = resume;
            if goal.pc == pc {
                self.is_reachable = true;
                self.uncounted = goal.uncounted;
            } else {
                self.emit_jump(goal);
            }
        }
        if !is_joined {
            return;
        }
        if self.is_reachable {
            self.settle(|_| true);
        } else {
            self.is_reachable = true;
            self.uncounted = 0;
            self.postponed.clear();
            self.height = self.code.height(pc);
        }
        if is_top {
            // So that the count is not left to the loop's own operations.
            self.count_if_over(MOST_UNCOUNTED / 4);
            self.placed.insert(pc, Entry { ip: self.here(), uncounted: self.uncounted });
        }
        // What was assigned after a jump left is not assigned on its way here.
        let is_wild = self.program.symbols.functions[self.function].has_wild_jumps;
        let earliest = incoming.iter().map(|it| it.from).min().unwrap_or(Pc::NEVER);
        while self.assigned.last().is_some_and(|(_, &at)| is_wild || at >= earliest) {
            self.assigned.pop();
        }
        for Incoming { branch, uncounted, .. } in incoming {
            self.patch(branch, Edge { to: self.here(), cost: uncounted as i32 - self.uncounted as i32 });
        }
    }
}
