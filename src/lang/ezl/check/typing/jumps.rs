//! `switch`, `goto`, and their labels.

use std::collections::BTreeMap;

use super::Checker;
use crate::lang::common::{Ident, MOST_DIAGNOSTICS};
use crate::lang::ezl::check::scopes::{FunctionId, Role};
use crate::lang::ezl::check::typed::{Action, Case, Switch, Target};
use crate::lang::ezl::syntax::Scalar;
use crate::lang::ezl::syntax::tree::{ExprId, Label, StatementId};
use crate::source::wording::did_you_mean;
use crate::source::{Diagnostic, Span};

pub struct OpenSwitch {
    of: Scalar,
    cases: Vec<Case>,
    /// By the first value of each label: its last, and where it is written.
    seen: BTreeMap<i128, (i128, Span)>,
    default: Option<(Target, Span)>,
    /// How many loops it is in, and how many of [`Checker::passed`] were declared before it.
    loops: usize,
    passed: usize,
}

pub struct NamedLabel {
    target: Target,
    placed_at: Option<Span>,
    /// For each `goto` to it.
    jumps: Vec<Span>,
}

impl Checker<'_> {
    fn new_target(&mut self) -> Target {
        self.targets += 1;
        Target(self.targets)
    }

    pub(super) fn switch(&mut self, subject: ExprId, body: StatementId) -> Action {
        let subject = self.full(subject, |checker, id| {
            let value = checker.integer(id, "a `switch`")?;
            Some(checker.convert(value, checker.term(value).scalar().promoted().into()))
        });
        self.context.switches.push(OpenSwitch {
            of: self.term(subject).scalar(),
            cases: Vec::new(),
            seen: BTreeMap::new(),
            default: None,
            loops: self.context.loops,
            passed: self.passed.len(),
        });
        let body = self.branch(body);
        let Some(OpenSwitch { cases, default, .. }) = self.context.switches.pop() else {
            return Action::Empty;
        };
        Action::Switch(Switch { subject, cases, default: default.map(|(target, _)| target), body })
    }

    pub(super) fn label(&mut self, label: Label, keyword: Span, labelled: StatementId) -> Action {
        if let Label::Named(ident) = label {
            let target = self.place_label(ident);
            return Action::Label(target, self.statement(labelled));
        }
        let target = self.new_target();
        let word = if matches!(label, Label::Default) { "default" } else { "case" };
        if self.context.switches.is_empty() {
            self.report(Diagnostic::error(keyword, format!("`{word}` is outside any `switch`")));
        } else if self.add_case(label, target, keyword).is_some() {
            self.jump_into_switch(word, keyword);
        }
        Action::Case(target, self.statement(labelled))
    }

    fn add_case(&mut self, label: Label, target: Target, keyword: Span) -> Option<()> {
        let repeated = |span, what: &str, first| {
            Diagnostic::error(span, format!("this `switch` already has {what}"))
                .related(first, "the first is here")
        };
        let Label::Case { first, last } = label else {
            let earlier = self.context.switches.last_mut()?.default.replace((target, keyword));
            return earlier.map_or(Some(()), |(_, first)| self.fail(repeated(keyword, "a `default`", first)));
        };
        let span = self.tree.exprs[first].span.to(self.tree.exprs[last.unwrap_or(first)].span);
        let of = self.context.switches.last()?.of;
        let first = self.integer_constant(first, "a `case` label")?.convert(of);
        let last = last.map_or(Some(first), |it| self.integer_constant(it, "a `case` label"))?.convert(of);
        let switch = self.context.switches.last_mut()?;
        if let Some((&start, &(end, earlier))) = switch.seen.range(..=last.as_wide()).next_back()
            && end >= first.as_wide()
        {
            return self.fail(repeated(
                span,
                &format!("a `case` for {}", start.max(first.as_wide())),
                earlier,
            ));
        }
        switch.seen.insert(first.as_wide(), (last.as_wide(), span));
        switch.cases.push(Case { first, last, target, span: keyword.to(span) });
        Some(())
    }

    fn jump_into_switch(&mut self, word: &str, keyword: Span) -> Option<()> {
        let switch = self.context.switches.last()?;
        let is_in_a_loop = switch.loops < self.context.loops;
        let skipped = self.passed.split_off(switch.passed.min(self.passed.len()));
        self.symbols.to_mut().functions[self.context.function?].has_wild_jumps |= is_in_a_loop;
        let crossed =
            skipped.iter().map(|&id| &self.symbols.variables[id]).find(|it| !it.may_be_unset).cloned();
        for id in skipped {
            self.note(id, |it| it.may_be_skipped = true);
        }
        let crossed = crossed?;
        let error = Diagnostic::error(
            keyword,
            format!("this `{word}` jumps past the initialisation of `{}`", crossed.name),
        );
        self.frown(
            error
                .related(crossed.span, "it is initialised here")
                .hint("put the earlier case's statements in braces"),
        );
        Some(())
    }

    fn named_label(&mut self, ident: Ident) -> &mut NamedLabel {
        let target = self.new_target();
        self.context.labels.entry(ident.name).or_insert(NamedLabel {
            target,
            placed_at: None,
            jumps: Vec::new(),
        })
    }

    fn place_label(&mut self, ident: Ident) -> Target {
        let name = &self.tree.names[ident.name];
        let label = self.named_label(ident);
        let (target, first_jump) = (label.target, label.jumps.first().copied());
        if let Some(first) = label.placed_at.replace(ident.span) {
            let error = Diagnostic::error(ident.span, format!("this function already has a label `{name}`"));
            self.report(error.related(first, "the first is here"));
        }
        let Some(jump) = first_jump else { return target };
        let in_scope = self.passed.iter().rev().map(|&id| &self.symbols.variables[id]);
        if let Some(crossed) =
            in_scope.take_while(|it| it.span.start() > jump.start()).find(|it| !it.may_be_unset)
        {
            let error = Diagnostic::error(
                jump,
                format!("this `goto` jumps past the initialisation of `{}`", crossed.name),
            );
            self.frown(
                error.related(crossed.span, "it is initialised here").hint("declare it before the `goto`"),
            );
        }
        target
    }

    pub(super) fn goto(&mut self, ident: Ident) -> Action {
        let label = self.named_label(ident);
        label.jumps.push(ident.span);
        Action::Goto(label.target)
    }

    pub(super) fn finish_labels(&mut self, function: FunctionId) {
        let labels = std::mem::take(&mut self.context.labels);
        for (&name, label) in labels.iter().filter(|(_, it)| it.placed_at.is_none()).take(MOST_DIAGNOSTICS) {
            let name = &self.tree.names[name];
            let placed =
                labels.iter().filter(|(_, it)| it.placed_at.is_some()).map(|(&it, _)| &self.tree.names[it]);
            let error = Diagnostic::error(label.jumps[0], format!("this function has no label `{name}`"));
            self.report(error.maybe_hint(did_you_mean(name, placed)));
        }
        if labels.values().any(|label| !label.jumps.is_empty()) {
            let symbols = self.symbols.to_mut();
            symbols.functions[function].has_wild_jumps = true;
            for &id in &symbols.functions[function].variables {
                let variable = &mut symbols.variables[id];
                variable.may_be_skipped |= variable.role == Role::Variable && !variable.is_static;
            }
        }
    }
}
