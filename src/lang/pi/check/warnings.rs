//! Warnings, which apply to Imp and to `.pi` files alike.

use std::collections::HashSet;

use super::scopes::{Level, Scopes};
use crate::lang::common::{Ident, MOST_DIAGNOSTICS, Name};
use crate::lang::pi::syntax::{Term, TermId, Terms};
use crate::source::wording::did_you_mean;
use crate::source::{Diagnostic, Severity};

pub fn about_names(terms: &Terms, scopes: &Scopes) -> Vec<Diagnostic> {
    let mut uses: Vec<_> = terms.iter().filter_map(|(id, term)| Some((id, term.used_name()?))).collect();
    uses.sort_by_key(|(_, ident)| ident.span.start());
    let assigned =
        uses.iter().filter(|&&(id, _)| matches!(terms[id], Term::Assign(..) | Term::AssignIndex(..)));
    let set = scopes.presets.iter().filter(|preset| preset.value.is_some());
    let given: HashSet<Name> = (assigned.map(|(_, ident)| ident.name))
        .chain(set.filter_map(|preset| Some(scopes.origins[preset.origin].variable?.name)))
        .collect();

    let mut warned = HashSet::new();
    let mut warnings = Vec::new();
    for (id, ident) in uses {
        if warnings.len() == MOST_DIAGNOSTICS || warned.contains(&ident.name) {
            continue;
        }
        let warning = if scopes.is_imp0 {
            never_given(terms, id, ident, &given)
        } else {
            undeclared(terms, scopes, id, ident)
        };
        if let Some(warning) = warning {
            warned.insert(ident.name);
            warnings.push(warning);
        }
    }
    warnings
}

fn never_given(terms: &Terms, id: TermId, ident: Ident, given: &HashSet<Name>) -> Option<Diagnostic> {
    let name = &terms.names[ident.name];
    match terms[id] {
        Term::Call(..) | Term::Apply(..) => Some(
            Diagnostic::warning(ident.span, format!("the procedure `{name}` is declared nowhere"))
                .hint(format!("declare it first: `let fn {name}(…) = … in …`"))
                .maybe_hint(unused_result(name)),
        ),
        Term::Id(_) | Term::ValRef(_) if !given.contains(&ident.name) => {
            let assigned = terms.names.all().filter(|name| given.contains(name));
            let warning =
                Diagnostic::warning(ident.span, format!("`{name}` is read but never assigned, so it is 0"))
                    .hint(format!("assign it first, or start it elsewhere with `--set {name}=5`"))
                    .maybe_hint(did_you_mean(name, assigned.map(|name| &terms.names[name])));
            Some(warning)
        }
        _ => None,
    }
}

fn undeclared(terms: &Terms, scopes: &Scopes, id: TermId, ident: Ident) -> Option<Diagnostic> {
    let facts = scopes.facts(id);
    let a_caller_may_declare_it = facts.level > Level::TOP && scopes.find_anywhere(ident.name).is_some();
    if facts.declaration.is_some() || (a_caller_may_declare_it && facts.hidden_sibling.is_none()) {
        return None;
    }
    let error = not_in_scope(terms, scopes, id, ident);
    Some(Diagnostic { severity: Severity::Warning, ..error })
}

/// Why the name that term `id` uses has no binding.
pub fn not_in_scope(terms: &Terms, scopes: &Scopes, id: TermId, ident: Ident) -> Diagnostic {
    let name = &terms.names[ident.name];
    let error = |message: String| Diagnostic::error(ident.span, message);
    if let Some(sibling) = scopes.facts(id).hidden_sibling {
        return error(format!(
            "`{name}` is not in scope yet: declarations made together do not see one another"
        ))
        .related(scopes.declarations[sibling].ident.span, format!("`{name}` is declared here"))
        .hint(format!("declare `{name}` in a `let` of its own, around this one"));
    }
    if let Some(elsewhere) = scopes.find_anywhere(ident.name) {
        return error(format!("`{name}` is not in scope here"))
            .related(elsewhere.ident.span, format!("this `{name}` lives only in its own block"))
            .hint("declare it in a block that encloses this place");
    }
    let declared = terms.names.all().filter(|&name| scopes.find_anywhere(name).is_some());
    let example = if matches!(terms[id], Term::Call(..) | Term::Apply(..)) {
        format!("fn {name}(…) = …")
    } else {
        format!("var {name} = 0")
    };
    error(format!("`{name}` is declared nowhere"))
        .hint(format!("declare it first: `let {example} in …`"))
        .maybe_hint(did_you_mean(name, declared.map(|name| &terms.names[name])))
        .maybe_hint(unused_result(name).filter(|_| matches!(terms[id], Term::Call(..))))
}

/// For a list operation that is written as a command.
fn unused_result(name: &str) -> Option<String> {
    matches!(name, "append" | "concat")
        .then(|| format!("`{name}` gives a new list, so assign it: `l := {name}(l, …)`"))
}

/// The calls in expressions of procedures that never return a value.
pub fn about_results(terms: &Terms, scopes: &Scopes) -> Vec<Diagnostic> {
    let warning = |(id, term): (TermId, &Term)| {
        let Term::Apply(callee, _) = term else { return None };
        let declaration = &scopes.declarations[scopes.facts(id).declaration?];
        if scopes.facts(declaration.abs?).is_function {
            return None;
        }
        let name = &terms.names[callee.name];
        let warning = Diagnostic::warning(
            terms.span(id),
            format!("`{name}` has no `return`, so this call has no value"),
        )
        .related(declaration.ident.span, format!("`{name}` is declared here"))
        .hint("end it with `return …`, or call it as a command");
        Some(warning)
    };
    terms.iter().filter_map(warning).take(MOST_DIAGNOSTICS).collect()
}
