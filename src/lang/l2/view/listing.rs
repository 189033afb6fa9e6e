//! `pidbg ir`: the term, or its typing derivation as an outline of each conclusion above its premises.

use super::notation::Style;
use super::terms::{Term, Terms};
use crate::lang::common::deep;
use crate::lang::l2::check::{L2Program, Namer, Types, typing_rule};
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, Role};
use crate::machine::{Listing, Styled, Tone};

/// Terms, contexts and indentation are all cut short, so that the outline grows only as the term does.
const TERM_COLUMNS: usize = 60;
const BINDINGS_SHOWN: usize = 4;
const DEEPEST_INDENT: usize = 60;

pub fn listing(program: &L2Program, listing: Listing) -> Option<Styled> {
    let terms = Terms::as_written(program);
    let root = Term::written(program.root);
    let mut text = match listing {
        Listing::Plain => terms.in_full(root, &Style::default()).text,
        Listing::Indented(width) => {
            terms.in_full(root, &Style { has_hints: true, ..Style::default() }).page(width)
        }
        Listing::Types => return Some(outline(terms, program.types.as_ref()?)),
        Listing::Symbols => return None,
    };
    // As a comment, so that the listing is a program too.
    if let Some(result) = program.result_type() {
        text.push(Tone::Comment, format_args!("\n(* : {result} *)"));
    }
    Some(text)
}

/// The same text for every way of writing the same term.
pub fn normal_form(program: &L2Program) -> String {
    let style = Style { is_normal: true, ..Style::default() };
    Terms::as_written(program).in_full(Term::written(program.root), &style).text.into_text()
}

fn outline(terms: Terms, types: &Types) -> Styled {
    let program = terms.program;
    let context =
        program.binders().filter(|&binder| program.tree.binders[binder].role == Role::Preset).collect();
    let mut outline = Outline {
        terms,
        types,
        namer: Namer::new(types),
        context,
        being_defined: Vec::new(),
        out: Styled::default(),
    };
    outline.conclude(program.root, 0);
    outline.out
}

struct Outline<'a> {
    terms: Terms<'a>,
    types: &'a Types,
    namer: Namer<'a>,
    /// Γ, from the outermost binding in.
    context: Vec<BinderId>,
    being_defined: Vec<BinderId>,
    out: Styled,
}

impl Outline<'_> {
    fn conclude(&mut self, id: ExprId, indent: usize) {
        let tree = &self.terms.program.tree;
        let context = self.context_text();
        self.out.plain(if indent > 0 { "\n" } else { "" }).plain(format_args!("{:indent$}", ""));
        self.out.push(Tone::Opcode, typing_rule(&tree[id])).plain(format_args!("  {context} ⊢ "));
        self.out.append(&self.terms.source(id, TERM_COLUMNS)).plain(" : ");
        self.out.push(Tone::Keyword, self.namer.brief(self.types.of_term[id]));

        for (position, premise) in tree[id].parts().into_iter().enumerate() {
            let outer = self.context.len();
            let binders = tree[id].binders_of_part(position).into_iter();
            self.context.extend(binders.filter(|&binder| tree.binders[binder].role != Role::UnitParameter));
            deep(|| self.conclude_within(id, position, premise, (indent + 2).min(DEEPEST_INDENT)));
            self.context.truncate(outer);
        }
    }

    /// A recursive function is polymorphic only after its `in`.
    fn conclude_within(&mut self, whole: ExprId, position: usize, premise: ExprId, indent: usize) {
        let outer = self.being_defined.len();
        if let (&Expr::LetRec(name, ..), 0) = (&self.terms.program.tree[whole], position) {
            self.being_defined.push(name);
        }
        self.conclude(premise, indent);
        self.being_defined.truncate(outer);
    }

    fn context_text(&mut self) -> String {
        let hidden = self.context.len().saturating_sub(BINDINGS_SHOWN);
        let mut entries = if hidden > 0 { vec!["…".to_owned()] } else { Vec::new() };
        for &binder in &self.context[hidden..] {
            let given = match self.being_defined.contains(&binder) {
                true => self.namer.brief(self.types.of_binder[binder]),
                false => self.namer.scheme(binder),
            };
            entries.push(format!("{} : {given}", self.terms.program.tree.name_of(binder)));
        }
        if entries.is_empty() { "∅".to_owned() } else { entries.join(", ") }
    }
}
