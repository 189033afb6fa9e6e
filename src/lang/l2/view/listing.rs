//! `pidbg ir`: the term, or its typing derivation as an outline: each conclusion, and under it its premises.

use super::notation::Writer;
use crate::lang::common::{Name, deep};
use crate::lang::l2::check::L2Program;
use crate::lang::l2::check::{Types, rule_name};
use crate::lang::l2::syntax::{Expr, ExprId, Type};
use crate::machine::{Listing, Styled, Tone};

/// Terms, contexts and indentation are all cut short, so that the outline grows only as the term does.
const TERM_COLUMNS: usize = 60;
const BINDINGS_SHOWN: usize = 4;
const DEEPEST_INDENT: usize = 60;

pub fn listing(program: &L2Program, listing: Listing) -> Option<Styled> {
    let mut writer = Writer::new(program, None);
    writer.breaks_lines = match listing {
        Listing::Plain => false,
        Listing::Indented(_) => true,
        Listing::Types => return Some(outline(program, program.types.as_ref()?)),
        Listing::Symbols => return None,
    };
    let mut text = writer.aside(program.root, usize::MAX);
    // As a comment, so that the listing is a program too.
    if let Some(result) = program.result_type() {
        text.push(Tone::Comment, format_args!("\n(* : {result} *)"));
    }
    Some(text)
}

fn outline(program: &L2Program, types: &Types) -> Styled {
    let context = program.presets.iter().map(|(name, value)| (*name, value.literal_type())).collect();
    let mut outline = Outline { program, types, context, out: Styled::default() };
    outline.conclude(program.root, 0);
    outline.out
}

struct Outline<'a> {
    program: &'a L2Program,
    types: &'a Types,
    context: Vec<(Name, Type)>,
    out: Styled,
}

impl Outline<'_> {
    fn conclude(&mut self, id: ExprId, indent: usize) {
        let tree = &self.program.tree;
        let hidden = self.context.len().saturating_sub(BINDINGS_SHOWN);
        let bindings =
            self.context[hidden..].iter().map(|(name, given)| format!("{} : {given}", &tree.names[*name]));
        let context: Vec<_> = (hidden > 0).then(|| "…".to_owned()).into_iter().chain(bindings).collect();
        let context = if context.is_empty() { "∅".to_owned() } else { context.join(", ") };
        let term = Writer::as_written(self.program, id, TERM_COLUMNS);
        self.out.plain(if indent > 0 { "\n" } else { "" }).plain(format_args!("{:indent$}", ""));
        self.out.push(Tone::Opcode, rule_name(&tree[id])).plain(format_args!("  {context} ⊢ ")).append(&term);
        self.out.plain(" : ").push(Tone::Keyword, self.types[id]);

        let (premises, binding) = match tree[id] {
            Expr::Let(name, written, bound, body) => (vec![bound], Some((name, written, body))),
            Expr::For(name, first, last, body) => (vec![first, last], Some((name, Type::INT, body))),
            Expr::If(a, b, c) => (vec![a, b, c], None),
            Expr::Seq(a, b) | Expr::While(a, b) => (vec![a, b], None),
            ref other => (other.operands(), None),
        };
        let indent = (indent + 2).min(DEEPEST_INDENT);
        deep(|| {
            premises.into_iter().for_each(|premise| self.conclude(premise, indent));
            if let Some((name, given, body)) = binding {
                self.context.push((name.name, given));
                self.conclude(body, indent);
                self.context.pop();
            }
        });
    }
}
