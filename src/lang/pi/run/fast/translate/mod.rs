//! Translates by following the rules with stacks of stand-ins, so that each point knows its C and V.

mod assembler;
mod commands;
mod expressions;
mod homes;
mod names;

use la_arena::Idx;

use self::assembler::{Assembler, Label};
use self::homes::Homes;
use super::Stops;
use super::ops::{Call, Code, Context, Op, Pending, Procedure, Register};
use crate::lang::common::{deep, id_at, index_of};
use crate::lang::pi::check::{Control, PiProgram, PiQuery, Scopes};
use crate::lang::pi::syntax::{Operator, Sort, Term, TermId, Terms};
use crate::machine::{Traps, concrete_query};

/// A straight run is cut after this many steps, since one is entered only with steps for all of it.
const LONGEST_RUN: i64 = 100;

pub fn translate(program: &PiProgram, traps: &Traps, stops: &Stops) -> Code {
    // A `.pi` term that allocates inside an expression has no fixed layout of cells.
    if program.terms[program.root].sort() != Sort::Command || !allocates_only_variables(&program.terms) {
        return Code::default();
    }
    let mut homes = Homes::new(program, stops);
    loop {
        let mut translator = Translator::new(program, traps, &mut homes);
        translator.program();
        let code = translator.finish();
        if homes.is_settled() {
            return code;
        }
    }
}

fn allocates_only_variables(terms: &Terms) -> bool {
    let is_ref = |term: &Term| matches!(term, Term::Ref(_));
    let variables = terms.iter().filter(|(_, term)| matches!(**term, Term::Bind(_, x) if is_ref(&terms[x])));
    variables.count() == terms.iter().filter(|(_, term)| is_ref(term)).count()
}

struct Translator<'a> {
    program: &'a PiProgram,
    traps: &'a Traps,
    homes: &'a mut Homes,
    out: Assembler,
    context: Context,
    /// The first register that is not in use.
    free: Register,
    /// The temporaries below this belong to the last point, and may not be overwritten.
    kept: Register,
    /// The condition that is being translated.
    guard: Option<&'a PiQuery>,
    /// The conditions that have been tested since the last point.
    tested: Vec<&'a PiQuery>,
    /// By term.
    has_call: Vec<bool>,
    has_lists: bool,
    /// Each with its `Abs`.
    waiting_procedures: Vec<(Idx<Procedure>, TermId)>,
    procedure_labels: Vec<(Idx<Procedure>, Label)>,
    /// Each with where it resumes, and its `Abs` if that is known.
    call_labels: Vec<(Idx<Call>, Label, Option<TermId>)>,
}

impl<'a> Translator<'a> {
    fn new(program: &'a PiProgram, traps: &'a Traps, homes: &'a mut Homes) -> Self {
        let mut has_call = Vec::with_capacity(program.terms.len());
        for (_, term) in program.terms.iter() {
            let is_in_part = term.children().into_iter().any(|part| has_call[index_of(part)]);
            has_call.push(is_in_part || matches!(term, Term::Apply(..)));
        }
        let mut out = Assembler::new(program.terms.len() * Control::SITES_PER_TERM);
        let presets = program.scopes.presets.len() as u32;
        let context = Context {
            procedure: out.code.procedures.alloc(Procedure { registers: presets, ..Procedure::default() }),
            control: None,
            values: None,
            scope: Scopes::outermost(),
            bindings: presets,
            cells: presets,
            owned_from: presets,
        };
        Self {
            program,
            traps,
            homes,
            out,
            context,
            free: Register(presets),
            kept: Register(presets),
            guard: None,
            tested: Vec::new(),
            has_call,
            has_lists: program.terms.iter().any(|(_, term)| matches!(term, Term::List(_))),
            waiting_procedures: Vec::new(),
            procedure_labels: Vec::new(),
            call_labels: Vec::new(),
        }
    }

    fn program(&mut self) {
        for (index, preset) in self.program.scopes.presets.iter().enumerate() {
            if self.homes.is_private(id_at(index), preset.origin) {
                self.out.code.private.insert(preset.origin, Register(index as u32));
            }
        }
        self.schedule([Control::Term(self.program.root)]);
        self.command(self.program.root);
        self.point();
        self.out.emit(Op::Stop);
        self.out.end_run();
        while let Some((procedure, abs)) = self.waiting_procedures.pop() {
            self.procedure(procedure, abs);
        }
    }

    fn finish(mut self) -> Code {
        for (procedure, label) in self.procedure_labels {
            self.out.code.procedures[procedure].entry = self.out.entry(label);
        }
        for (call, resume, abs) in self.call_labels {
            let resume = self.out.entry(resume);
            let Code { calls, procedures, procedure_of, .. } = &mut self.out.code;
            calls[call].resume = resume;
            if let Some(&callee) = abs.and_then(|abs| procedure_of.get(abs)) {
                calls[call].callee = procedures[callee];
            }
        }
        self.out.finish()
    }

    fn terms(&self) -> &'a Terms {
        self.guard.map_or(&self.program.terms, |query| &query.terms)
    }

    fn has_call(&self, id: TermId) -> bool {
        self.guard.is_none() && self.has_call[index_of(id)]
    }

    /// Puts `items` on C with the first on top.
    fn schedule(&mut self, items: impl IntoIterator<Item = Control, IntoIter: DoubleEndedIterator>) {
        for item in items.into_iter().rev() {
            self.out.code.controls.push(&mut self.context.control, item);
        }
    }

    fn push(&mut self, value: Pending) {
        self.out.code.values.push(&mut self.context.values, value);
    }

    fn pop(&mut self) {
        self.out.code.values.pop(&mut self.context.values);
    }

    /// Takes the step of the item on top of C. This must come before any instruction with its effect.
    fn step(&mut self) {
        if let Some(top) = self.out.code.controls.pop(&mut self.context.control)
            && self.guard.is_none()
        {
            self.step_at(top);
        }
    }

    fn step_at(&mut self, top: Control) {
        if self.traps.sites.contains(top.site()) {
            let conditions = self.traps.conditions_at(top.site());
            match conditions.and_then(|all| all.into_iter().map(concrete_query).collect::<Option<Vec<_>>>()) {
                Some(conditions) => conditions.into_iter().for_each(|condition| self.stop_if(condition)),
                None => self.out.emit(Op::Stop),
            }
        }
        self.out.count_steps(1);
    }

    /// Nothing that a condition reads changes between two points, so it is tested once.
    fn stop_if(&mut self, condition: &'a PiQuery) {
        if self.tested.iter().any(|&it| std::ptr::eq(it, condition)) || !self.may_hold(condition) {
            return;
        }
        self.tested.push(condition);
        let (free, passed) = (self.free, self.out.label());
        self.guard = Some(condition);
        self.out.is_in_guard = true;
        self.pass_unless(condition.root, passed);
        self.out.emit(Op::Stop);
        self.out.place(passed);
        self.out.is_in_guard = false;
        self.guard = None;
        self.free = free;
    }

    /// Imp evaluates both sides, but a fault in one that is skipped could only make the condition fail.
    fn pass_unless(&mut self, id: TermId, passed: Label) {
        deep(|| match self.terms()[id] {
            Term::Binary(Operator::And, left, right) => {
                self.pass_unless(left, passed);
                self.pass_unless(right, passed);
            }
            Term::Binary(Operator::Or, left, right) => {
                let holds = self.out.label();
                self.schedule([Control::Term(left)]);
                let test = self.test(left);
                self.branch(test, holds);
                self.pass_unless(right, passed);
                self.out.place(holds);
            }
            _ => {
                self.schedule([Control::Term(id)]);
                let test = self.test(id);
                self.branch(test.negated(), passed);
            }
        });
    }

    /// A point with no operands on V.
    fn point(&mut self) {
        self.free = Register(self.context.bindings);
        self.point_with_operands();
        if self.out.steps_in_run() > LONGEST_RUN {
            let next = self.out.label();
            self.out.jump(next);
            self.out.place(next);
            self.point_with_operands();
        }
    }

    fn point_with_operands(&mut self) {
        self.kept = self.free;
        self.tested.clear();
        let top = self.out.code.controls.items(self.context.control).next();
        // A `#RETURN` stays on top while it unwinds, so its site does not tell the state.
        let is_return =
            |top| matches!(top, Control::Opcode(id) if matches!(self.program.terms[id], Term::Return(_)));
        self.out.point(self.context, top.filter(|&top| !is_return(top)).map(Control::site));
    }

    /// The first of `count` new registers.
    fn reserve(&mut self, count: usize) -> Register {
        let first = self.free;
        self.free = Register(first.0 + count as u32);
        let procedure = &mut self.out.code.procedures[self.context.procedure];
        procedure.registers = procedure.registers.max(self.free.0);
        first
    }

    /// Frees the temporaries from `first` up.
    fn release(&mut self, first: Register) {
        self.free = first.max(self.kept);
    }
}
