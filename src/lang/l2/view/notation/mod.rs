//! Writes a term as L2 source, with substitutions made: whole, or folded around its redex.
//! What is written whole reads back as the same term.

mod forms;
mod lists;
mod names;

use std::ops::Range;

use self::names::Names;
use super::View;
use super::layout::{Draft, Gap, Hint};
use super::terms::{Shape, Term, Terms};
use crate::lang::common::deep;
use crate::lang::l2::run::{Location, Value, Word};
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, Literal, Precedence, Prefix};
use crate::machine::{Int, Room, Styled, Tone};

/// A value that shares its parts may be longer in writing than any memory holds. Beyond the size
/// of the state itself, a text has this many parts of values.
const MOST_REPEATED_PARTS: usize = 2_000_000;
const PARTS_FOR_EACH_LEVEL: usize = 100;
/// Each level of a value within a value takes some kilobytes of stack to write.
const MOST_NESTED_VALUES: usize = 100_000;
/// For a text that would have more.
const COLUMNS_IF_TOO_LONG: usize = 1000;

/// A way down from the whole term to the part that a step produced.
#[derive(Clone, Copy)]
pub struct Trail<'a> {
    parts: &'a [usize],
    /// How far it is also the way to the redex.
    common: usize,
}

impl<'a> Trail<'a> {
    pub fn new(parts: &'a [usize], terms: &Terms) -> Self {
        let common = parts.iter().zip(terms.trail()).take_while(|&(&part, own)| part == own).count();
        Self { parts, common }
    }
}

/// What a text is about. The way there is written whatever the detail, and the end of it is marked.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Focus {
    #[default]
    Redex,
    Product,
    /// The product is the number that `read ()` has yet to read.
    Unread,
}

#[derive(Clone, Default)]
pub struct Style<'a> {
    /// Once well past this the text is too long anyway, and the rest is `…`.
    pub most_columns: Option<usize>,
    /// A function that has a name is written as that.
    pub folds_functions: bool,
    pub has_hints: bool,
    /// One spelling for each term, however it was written.
    pub is_normal: bool,
    pub trail: Option<Trail<'a>>,
    pub focus: Focus,
    /// These depths on the way to the focus are left out.
    pub skipped: Range<usize>,
}

impl Style<'_> {
    pub fn within(columns: usize) -> Self {
        Self { most_columns: Some(columns), folds_functions: true, ..Self::default() }
    }
}

#[derive(Clone, Copy)]
struct Node {
    term: Term,
    /// Its depth, if it is on the trail.
    on_trail: Option<usize>,
}

/// What is asked of a part by the term around it.
#[derive(Clone, Copy)]
struct Setting {
    least: Precedence,
    /// To how many levels to write it, off the way to the focus.
    detail: usize,
    /// Its lines break with those of the term around it.
    shares_group: bool,
    may_fold: bool,
}

impl Setting {
    fn new(least: Precedence, detail: usize) -> Self {
        Self { least, detail, shares_group: false, may_fold: true }
    }
}

struct Writer<'a> {
    terms: &'a Terms<'a>,
    style: &'a Style<'a>,
    names: Names<'a>,
    parts_left: usize,
    nested_values: usize,
    out: Draft,
}

impl Terms<'_> {
    /// The term at `depth` on the way to the focus, with what is off that way to `detail` levels.
    pub fn around(&self, depth: usize, style: &Style, detail: usize) -> Draft {
        let mut writer = Writer::new(self, style, usize::MAX);
        writer.write(writer.toward_focus(depth), detail)
    }

    /// The most detail that fits in `columns`.
    pub fn shortened(&self, term: Term, columns: usize) -> Styled {
        let style = Style::within(columns);
        let render = |detail| {
            Writer::new(self, &style, usize::MAX).write(Node { term, on_trail: None }, detail + 1).text
        };
        Styled::most_detailed(|text| text.width() <= columns, render)
    }

    pub fn allowance(&self) -> usize {
        let heap = self.state.map_or(0, |state| state.heap_len());
        MOST_REPEATED_PARTS + 2 * heap + PARTS_FOR_EACH_LEVEL * self.levels.len()
    }

    pub fn in_full(&self, term: Term, style: &Style) -> Draft {
        self.in_full_within(term, style, &mut self.allowance())
    }

    /// Several texts may share one `allowance`. Once it is spent, each is whole only if it is short.
    pub fn in_full_within(&self, term: Term, style: &Style, allowance: &mut usize) -> Draft {
        let mut writer = Writer::new(self, style, (*allowance).max(COLUMNS_IF_TOO_LONG));
        let draft = writer.write(Node { term, on_trail: Some(0) }, usize::MAX);
        *allowance = writer.parts_left.min(*allowance);
        if writer.parts_left > 0 {
            return draft;
        }
        Draft { text: self.shortened(term, COLUMNS_IF_TOO_LONG), hints: Vec::new() }
    }

    pub fn source(&self, id: ExprId, columns: usize) -> Styled {
        self.shortened(Term::written(id), columns)
    }
}

impl View<'_> {
    /// A function is written out, though on a line those within it go by their names.
    pub fn show(self, value: Word, room: Room) -> Styled {
        let terms = self.values();
        match (self.state.read(value), room) {
            (Value::Int(number), _) => Styled::new(Tone::Literal, number.within(room)),
            (_, Room::Line(columns)) => terms.shortened(Term::Value(value), columns),
            (_, Room::Unlimited) => terms.in_full(Term::Value(value), &Style::default()).text,
            (_, Room::Page(width)) => {
                terms.in_full(Term::Value(value), &Style { has_hints: true, ..Style::default() }).page(width)
            }
        }
    }

    /// A few words' worth. A function that has a name is that.
    pub(super) fn brief(self, value: Word, columns: usize) -> String {
        match self.values().function_name(Term::Value(value)) {
            Some(name) => self.program.tree.name_of(name).to_owned(),
            None => self.show(value, Room::Line(columns)).into_text(),
        }
    }
}

impl<'a> Writer<'a> {
    fn new(terms: &'a Terms<'a>, style: &'a Style<'a>, parts_left: usize) -> Self {
        Self {
            terms,
            style,
            names: Names::new(&terms.program.tree),
            parts_left,
            nested_values: 0,
            out: Draft::default(),
        }
    }

    fn write(&mut self, root: Node, detail: usize) -> Draft {
        let parts = self.parts_left;
        loop {
            self.term(root, Setting { may_fold: false, ..Setting::new(Precedence::Sequence, detail) });
            let draft = std::mem::take(&mut self.out);
            if !self.names.rename_captors() {
                return draft;
            }
            self.parts_left = parts;
        }
    }

    /// The term at `depth` on the way to the focus.
    fn toward_focus(&self, depth: usize) -> Node {
        let common = self.style.trail.map(|trail| trail.common);
        let start = if self.style.focus == Focus::Redex { depth } else { depth.min(common.unwrap_or(0)) };
        let term = if start == 0 { self.terms.whole() } else { Term::Level(start) };
        let mut node = Node { term, on_trail: common.filter(|&common| start <= common).map(|_| start) };
        for &position in self.style.trail.and_then(|trail| trail.parts.get(start..depth)).unwrap_or_default()
        {
            let Shape::Expr(expr) = self.open(node) else { break };
            let Some(&part) = self.parts_of(node, &expr).parts().get(position) else { break };
            node = part;
        }
        node
    }

    fn depth_toward_focus(&self, node: Node) -> Option<usize> {
        match (self.style.focus, node.term) {
            (Focus::Redex, Term::Level(depth)) => Some(depth),
            (Focus::Redex, _) => None,
            (Focus::Product | Focus::Unread, _) => node.on_trail,
        }
    }

    fn is_product(&self, node: Node) -> bool {
        self.style.trail.is_some_and(|trail| node.on_trail == Some(trail.parts.len()))
    }

    fn is_skipped(&self, node: Node) -> bool {
        self.depth_toward_focus(node).is_some_and(|depth| self.style.skipped.contains(&depth))
    }

    /// Whether it is to be written whatever the detail.
    fn leads_to_focus(&self, node: Node) -> bool {
        self.depth_toward_focus(node).is_some()
            && (self.style.focus == Focus::Redex || !self.is_product(node))
    }

    fn is_full(&self) -> bool {
        self.parts_left == 0 || self.style.most_columns.is_some_and(|columns| self.offset() > 4 * columns)
    }

    fn open(&self, node: Node) -> Shape {
        self.terms.open(node.term, self.style.folds_functions)
    }

    fn parts_of(&self, node: Node, expr: &Expr<Term>) -> Expr<Node> {
        let next = node.on_trail.and_then(|depth| Some((depth + 1, *self.style.trail?.parts.get(depth)?)));
        expr.map(|position, term| Node {
            term,
            on_trail: next.filter(|&(_, taken)| taken == position).map(|(depth, _)| depth),
        })
    }

    fn term(&mut self, node: Node, setting: Setting) {
        if self.is_skipped(node) {
            let is_inside = self.offset() > 0;
            self.out.text.plain(if is_inside { "(… " } else { "… " });
            self.term(
                self.toward_focus(self.style.skipped.end),
                Setting::new(Precedence::Sequence, setting.detail),
            );
            self.out.text.plain(if is_inside { " …)" } else { " …" });
            return;
        }
        let start = self.offset();
        let name = if self.style.folds_functions && setting.may_fold {
            self.terms.function_name(node.term)
        } else {
            None
        };
        match (name, self.open(node)) {
            _ if self.style.focus == Focus::Unread && self.is_product(node) => self.push(Tone::Name, "n"),
            (Some(name), _) => self.push(Tone::Name, self.terms.program.tree.name_of(name)),
            (_, Shape::Location(Location(number))) => self.push(Tone::Location, format_args!("ℓ{number}")),
            (_, Shape::Bound(binder)) => self.use_of(binder),
            (_, Shape::Expr(expr)) => {
                let outside = self.nested_values;
                self.nested_values += usize::from(node.term.is_shared());
                if self.nested_values > MOST_NESTED_VALUES {
                    self.parts_left = 0;
                }
                deep(|| self.bracketed_if_loose(node, &self.parts_of(node, &expr), setting));
                self.nested_values = outside;
            }
        }
        self.mark(node, start);
    }

    fn mark(&mut self, node: Node, start: usize) {
        let range = start..self.offset();
        match self.style.focus {
            Focus::Redex if self.terms.is_redex(node.term) => self.out.text.mark(range.clone()),
            Focus::Product | Focus::Unread if self.is_product(node) => return self.out.text.mark(range),
            _ => {}
        }
        if self.is_product(node) {
            self.out.text.mark_fresh(range);
        }
    }

    fn bracketed_if_loose(&mut self, node: Node, expr: &Expr<Node>, setting: Setting) {
        let is_alone = self.is_product(node) && !self.style.skipped.is_empty();
        let mut detail = setting.detail.max(is_alone.into());
        let has_parts =
            !matches!(expr, Expr::Literal(_) | Expr::Var(_) | Expr::Nil(_) | Expr::Nothing(_) | Expr::Raise);
        if has_parts && !self.leads_to_focus(node) {
            if detail == 0 || self.is_full() {
                return self.push(Tone::Plain, '…');
            }
            detail -= 1;
            self.parts_left -= usize::from(node.term.is_shared());
        }
        if let Expr::Cons(..) = expr {
            return self.list(node, setting.least, detail);
        }
        let is_loose = self.precedence(expr, setting.least) < setting.least;
        self.enclosed(is_loose, |writer| {
            if !has_parts || (setting.shares_group && !is_loose) {
                return writer.form(expr, detail);
            }
            writer.group(|writer| writer.form(expr, detail));
        });
    }

    /// A form that runs on to the right is as loose as what it may end with.
    fn precedence(&self, expr: &Expr<Node>, least: Precedence) -> Precedence {
        match *expr {
            Expr::Seq(..) | Expr::Let(..) | Expr::LetRec(..) => Precedence::Sequence,
            Expr::Fn(..) | Expr::Match(..) | Expr::Try(..) => Precedence::OpenEnded,
            Expr::Nil(Some(_)) | Expr::Nothing(Some(_)) if self.writes_element_types() => {
                Precedence::OpenEnded
            }
            Expr::Assign(..) | Expr::If(..) | Expr::While(..) | Expr::For(..) => Precedence::Assignment,
            Expr::Prefix(Prefix::Just, _) => Precedence::Assignment,
            Expr::Pipe(..) => Precedence::Pipe,
            Expr::Binary(operator, ..) => operator.precedence(),
            Expr::Prefix(Prefix::Deref, cell) if least > Precedence::Prefix => match self.open(cell) {
                Shape::Expr(inner)
                    if deep(|| self.precedence(&self.parts_of(cell, &inner), least))
                        == Precedence::Prefix =>
                {
                    Precedence::Prefix
                }
                _ => Precedence::Argument,
            },
            Expr::Prefix(..) | Expr::Read => Precedence::Prefix,
            Expr::Literal(Literal::Int(ref number)) if number.compare(&Int::Small(0)).is_lt() => {
                Precedence::Prefix
            }
            Expr::App(..) => Precedence::Application,
            _ => Precedence::Argument,
        }
    }

    /// A value has none.
    fn writes_element_types(&self) -> bool {
        self.terms.state.is_none() && !self.style.is_normal
    }

    fn offset(&self) -> usize {
        self.out.text.text().len()
    }

    fn push(&mut self, tone: Tone, text: impl std::fmt::Display) {
        self.out.text.push(tone, text);
    }

    fn use_of(&mut self, binder: BinderId) {
        self.names.refer_to(binder);
        self.out.text.push(Tone::Name, self.names.spelling(binder));
    }

    fn enclosed(&mut self, in_parentheses: bool, write: impl FnOnce(&mut Self)) {
        if !in_parentheses {
            return write(self);
        }
        self.push(Tone::Plain, '(');
        write(self);
        self.push(Tone::Plain, ')');
    }

    fn group(&mut self, write: impl FnOnce(&mut Self)) {
        self.hint(Hint::Open);
        write(self);
        self.hint(Hint::Close);
    }

    fn gap(&mut self, gap: Gap, indent: usize) {
        self.hint(Hint::Gap { gap, indent });
        self.push(Tone::Plain, ' ');
    }

    fn hint(&mut self, hint: Hint) {
        if self.style.has_hints {
            self.out.hints.push((self.offset(), hint));
        }
    }
}
