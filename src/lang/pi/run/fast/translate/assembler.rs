//! Collects instructions, and works out what each jump costs in steps.

use la_arena::{Arena, Idx};

use crate::lang::pi::run::fast::ops::{Code, Context, Jump, Op, Origin, Point, Register};
use crate::machine::SiteId;

pub type Label = Idx<Position>;

#[derive(Clone, Copy, Default)]
pub struct Position {
    op: usize,
    /// The straight run that it is in. One ends where the code cannot fall through.
    run: usize,
    /// From the start of that run.
    steps: i64,
}

#[derive(Default)]
pub struct Assembler {
    pub code: Code,
    pub is_in_guard: bool,
    /// The steps of each run that has ended, and then of this one so far.
    run_steps: Vec<i64>,
    steps: i64,
    labels: Arena<Position>,
    jumps: Vec<(Position, Label)>,
    points: Vec<(Idx<Point>, Position, Option<SiteId>)>,
    /// Whether nothing can be between the last instruction and the next.
    can_redirect: bool,
}

impl Assembler {
    pub fn new(site_count: usize) -> Self {
        Self { code: Code { entries: vec![None; site_count], ..Code::default() }, ..Self::default() }
    }

    fn here(&self) -> Position {
        Position { op: self.code.ops.len(), run: self.run_steps.len(), steps: self.steps }
    }

    pub fn count_steps(&mut self, count: usize) {
        self.steps += count as i64;
    }

    pub fn steps_in_run(&self) -> i64 {
        self.steps
    }

    pub fn end_run(&mut self) {
        self.run_steps.push(std::mem::take(&mut self.steps));
    }

    pub fn emit(&mut self, op: Op) {
        if let Some(&(point, ..)) = self.points.last() {
            self.code.ops.push(op);
            self.code.origins.push(Origin { point, is_guard: self.is_in_guard });
            self.can_redirect = true;
        }
    }

    /// Has the last instruction put its result in `to`, if it has just put it in `from`.
    pub fn redirect(&mut self, from: Register, to: Register) -> bool {
        let result = self.code.ops.last_mut().and_then(Op::result_mut);
        result.filter(|result| self.can_redirect && **result == from).map(|result| *result = to).is_some()
    }

    /// `site` is where the rules may hand over to it.
    pub fn point(&mut self, context: Context, site: Option<SiteId>) {
        let point = self.code.points.alloc(Point { context, entry: Jump::default() });
        self.points.push((point, self.here(), site));
        self.can_redirect = false;
    }

    pub fn label(&mut self) -> Label {
        self.labels.alloc(Position::default())
    }

    pub fn place(&mut self, label: Label) {
        self.place_after_steps(label, 0);
    }

    /// A jump to `label` takes `steps` more to get here than the code before does.
    pub fn place_after_steps(&mut self, label: Label, steps: i64) {
        self.labels[label] = Position { steps: self.steps - steps, ..self.here() };
        self.can_redirect = false;
    }

    pub fn branch(&mut self, op: Op, to: Label) {
        self.jumps.push((self.here(), to));
        self.emit(op);
    }

    pub fn jump(&mut self, to: Label) {
        self.branch(Op::Jump(Jump::default()), to);
        self.end_run();
    }

    /// A way to `label` from outside every run.
    pub fn entry(&self, label: Label) -> Jump {
        self.entry_at(self.labels[label])
    }

    fn entry_at(&self, position: Position) -> Jump {
        Jump { to: position.op as u32, cost: (self.run_steps[position.run] - position.steps) as i32 }
    }

    pub fn finish(mut self) -> Code {
        for &(from, to) in &self.jumps {
            let (skipped, entered) = (self.entry_at(from), self.entry(to));
            if let Some(jump) = self.code.ops[from.op].jump_mut() {
                *jump = Jump { to: entered.to, cost: entered.cost - skipped.cost };
            }
        }
        for &(point, position, site) in &self.points {
            self.code.points[point].entry = self.entry_at(position);
            if let Some(site) = site.filter(|_| !matches!(self.code.ops[position.op], Op::Stop)) {
                self.code.entries[site.index()] = Some(point);
            }
        }
        self.code
    }
}
