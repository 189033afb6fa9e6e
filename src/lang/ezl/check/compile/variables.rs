//! Gives variables their words, their scopes and their objects.

use super::Compiler;
use crate::lang::ezl::check::address::MAX_LIVE_BYTES;
use crate::lang::ezl::check::code::{Fill, Home, LabelId, Layout, Pc, Quad, Round, RoundId, Source};
use crate::lang::ezl::check::scopes::{Function, Variable, VariableId};
use crate::lang::ezl::check::typed::Declared;
use crate::lang::ezl::check::types::Type;
use crate::source::Span;

fn needs_flag(variable: &Variable) -> bool {
    !variable.is_static && !variable.is_object() && (variable.may_be_unset || variable.may_be_skipped)
}

impl Compiler<'_> {
    fn new_word(&mut self) -> u32 {
        self.frame.words += 1;
        self.frame.words - 1
    }

    pub(super) fn lay_out(&mut self, id: VariableId, word: Option<u32>) {
        let variable = self.symbols.variables[id].clone();
        let home = if variable.is_static {
            self.code.global_words += 1;
            Home::Global(self.code.global_words - 1)
        } else {
            Home::Frame(word.unwrap_or_else(|| self.new_word()))
        };
        let mut object = None;
        if variable.is_object() && variable.is_defined {
            object = Some(self.source(Source::Variable(id)));
            self.frame.needs_clearing |= !variable.is_static;
        }
        if object.is_some() && variable.is_static {
            self.static_bytes =
                self.static_bytes.saturating_add(self.symbols.size_of(&variable.of).unwrap_or(0));
            if self.static_bytes > MAX_LIVE_BYTES && self.code.oversized.is_empty() {
                self.code.oversized.push(id);
            }
        }
        let layout = Layout {
            home,
            of: variable.scalar(),
            object,
            flag: None,
            scope: Pc(0)..Pc::NEVER,
            declared_from: Pc(0),
            filled_at: Pc(0),
            made_at: Pc(0),
            outer_object: None,
            round: None,
        };
        self.code.layouts.insert(id, layout);
    }

    pub(super) fn lay_out_frame(&mut self, function: &Function) {
        self.frame.words = function.parameters.len() as u32;
        for (word, &parameter) in (0..).zip(function.parameters.iter().rev()) {
            self.lay_out(parameter, Some(word).filter(|_| !self.symbols.variables[parameter].is_object()));
        }
        for &variable in &function.variables {
            if !self.code.layouts.contains_idx(variable) {
                self.lay_out(variable, None);
            }
        }
        self.frame.next_flag = self.frame.words;
        for &variable in &function.variables {
            if needs_flag(&self.symbols.variables[variable]) {
                self.code.layouts[variable].flag = Some(self.new_word());
                self.frame.needs_clearing = true;
            }
        }
    }

    /// A new variable of the compiler's own.
    pub(super) fn temporary(&mut self, of: Type, span: Span) -> VariableId {
        let id = self.symbols.add_temporary(span, of, self.frame.function);
        self.lay_out(id, None);
        id
    }

    pub(super) fn receive(&mut self, parameter: VariableId) {
        let Variable { span, of, .. } = self.symbols.variables[parameter].clone();
        if self.code.layouts[parameter].object.is_some() {
            self.allocate(parameter, false, span);
        }
        self.put(parameter, 0, &of, span);
        self.code.layouts[parameter].filled_at = self.here();
    }

    pub(super) fn allocate(&mut self, variable: VariableId, is_zeroed: bool, span: Span) {
        let made_at = self.here();
        let layout = &mut self.code.layouts[variable];
        if !self.symbols.variables[variable].is_static {
            layout.made_at = made_at;
            layout.outer_object = self.frame.object.replace(variable);
        }
        let size = self.symbols.size_of(&self.symbols.variables[variable].of);
        let size = size.map(|size| size.try_into().unwrap_or(u32::MAX));
        let fill = if is_zeroed { Fill::Zeros } else { Fill::Unwritten };
        self.quad(Quad::Allocate { variable, size, fill }, span);
    }

    /// Pops a value of type `of` into a variable, or into a part of one.
    fn put(&mut self, variable: VariableId, offset: u64, of: &Type, span: Span) {
        if self.symbols.variables[variable].of.scalar().is_some() {
            return self.quad(Quad::Write(variable), span);
        }
        self.quad(Quad::AddressOf { variable, offset: offset as u32 }, span);
        self.store(of, span);
    }

    pub(super) fn declare(&mut self, declared: &Declared, statement_start: Pc) {
        for &length in &declared.lengths {
            self.effect(length);
        }
        let Some(id) = declared.variable else { return };
        let variable = self.symbols.variables[id].clone();
        if variable.is_object() && !variable.is_static {
            if let Some(size) = declared.size {
                self.value(size);
            }
            self.allocate(id, declared.initial.is_zeroed, variable.span);
        }
        for piece in declared.initial.pieces.iter().filter(|_| variable.preset.is_none()) {
            let value = self.term(piece.value);
            self.value(piece.value);
            let span = if variable.of.scalar().is_some() { declared.span } else { value.span };
            self.put(id, piece.offset, &value.of, span);
        }
        if variable.owner.is_some() && self.frame.function.is_some() {
            self.bring_into_scope(id, statement_start);
        }
    }

    pub(super) fn bring_into_scope(&mut self, id: VariableId, statement_start: Pc) {
        let here = self.here();
        let layout = &mut self.code.layouts[id];
        layout.declared_from = statement_start;
        layout.scope.start = here;
        self.frame.in_scope.push(id);
        if self.symbols.variables[id].is_static {
            return;
        }
        layout.filled_at = here;
        layout.round = self.frame.round;
        if let Some(flag) = layout.flag {
            self.frame.next_flag = flag + 1;
        }
        let mut round = self.frame.round;
        while let Some(unstamped) = round.filter(|&it| self.code.rounds[it].stamp.is_none()) {
            self.code.rounds[unstamped].stamp = Some(self.new_word());
            self.frame.needs_clearing = true;
            round = self.code.rounds[unstamped].outer;
        }
    }

    pub(super) fn scoped(&mut self, compile: impl FnOnce(&mut Self)) {
        let outer = self.frame.in_scope.len();
        let (object, round) = (self.frame.object, self.frame.round);
        compile(self);
        let end = self.here();
        for variable in self.frame.in_scope.drain(outer..) {
            self.code.layouts[variable].scope.end = end;
        }
        self.frame.object = object;
        self.close_rounds(round);
    }

    /// Places a label, a jump to which renews the variables that are declared from here on.
    pub(super) fn open_round(&mut self, label: LabelId) {
        let flags = self.frame.next_flag..self.frame.next_flag;
        self.frame.round =
            Some(self.code.rounds.alloc(Round { outer: self.frame.round, stamp: None, flags }));
        self.code.labels[label].round = self.frame.round;
        self.place(label);
    }

    pub(super) fn close_rounds(&mut self, outer: Option<RoundId>) {
        while let Some(round) = self.frame.round.filter(|&it| Some(it) != outer) {
            self.code.rounds[round].flags.end = self.frame.next_flag;
            self.frame.round = self.code.rounds[round].outer;
        }
    }
}
