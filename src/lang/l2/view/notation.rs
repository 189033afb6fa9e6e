//! Writes a term as L2 source, with substitutions made: whole, or folded around its redex.

use crate::lang::common::deep;
use crate::lang::l2::check::L2Program;
use crate::lang::l2::check::Place;
use crate::lang::l2::run::State;
use crate::lang::l2::syntax::{Expr, ExprId, Precedence, Value};
use crate::machine::{Room, Styled, Tone};

/// What to write in the place of the redex, to show the term after the step.
pub enum Contractum {
    Value(Value),
    /// A part of the term, and how many `let` values it sees.
    Term(ExprId, u32),
    /// The number that `read ()` has yet to read.
    Unread,
}

/// Where a part of the term stands in relation to the redex.
#[derive(Clone, Copy)]
enum Position {
    /// It is `path[index]`.
    OnPath(usize),
    /// It is not being reduced, and sees this many `let` values.
    Aside(u32),
}

pub struct Writer<'a> {
    program: &'a L2Program,
    state: Option<&'a State>,
    /// From the redex outward, as far as is to be written.
    path: Vec<&'a Place>,
    pub contractum: Option<&'a Contractum>,
    /// Start a line after each outermost `in` and `;`.
    pub breaks_lines: bool,
    /// Once well past this the text is too long anyway, and the rest is `…`.
    pub most_columns: Option<usize>,
    out: Styled,
    brackets: usize,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a L2Program, state: Option<&'a State>) -> Self {
        let (path, out) = Default::default();
        Self {
            program,
            state,
            path,
            contractum: None,
            breaks_lines: false,
            most_columns: None,
            out,
            brackets: 0,
        }
    }

    /// A part of the program as the user wrote it, shortened to `columns`.
    pub fn as_written(program: &'a L2Program, id: ExprId, columns: usize) -> Styled {
        let render = |detail| {
            Writer { most_columns: Some(columns), ..Writer::new(program, None) }.aside(id, detail + 1)
        };
        Styled::most_detailed(|text| text.width() <= columns, render)
    }

    /// A term with no redex, to `detail` levels.
    pub fn aside(mut self, id: ExprId, detail: usize) -> Styled {
        self.term(id, Position::Aside(0), Precedence::Sequence, detail);
        self.out
    }

    /// The term at the far end of `path`, which runs from the redex outward. What lies beside the
    /// path is written to `detail` levels.
    pub fn around(mut self, path: impl Iterator<Item = &'a Place>, detail: usize) -> Styled {
        self.path = path.collect();
        self.follow_path(self.path.len().saturating_sub(1), Precedence::Sequence, detail);
        self.out
    }

    fn follow_path(&mut self, index: usize, least: Precedence, detail: usize) {
        let start = self.out.text().len();
        match (self.path.get(index), self.contractum.filter(|_| index == 0)) {
            (_, Some(Contractum::Value(value))) => self.value(value),
            (_, Some(&Contractum::Term(id, slots))) => self.term(id, Position::Aside(slots), least, detail),
            (_, Some(Contractum::Unread)) => _ = self.out.push(Tone::Name, 'n'),
            (Some(place), None) => self.term(place.expr, Position::OnPath(index), least, detail),
            (None, None) => {}
        }
        if index == 0 {
            self.out.mark(start..self.out.text().len());
        }
    }

    fn value(&mut self, value: &Value) {
        self.out.append(
            &value.show(self.most_columns.map_or(Room::Unlimited, |columns| Room::Line(columns / 3))),
        );
    }

    fn term(&mut self, id: ExprId, position: Position, least: Precedence, detail: usize) {
        let (tree, code) = (&self.program.tree, &self.program.code);
        let id = if self.state.is_some() { tree.running(id) } else { id };
        let is_cut =
            detail == 0 || self.most_columns.is_some_and(|columns| self.out.text().len() > 4 * columns);
        match (&tree[id], position) {
            (Expr::Literal(value), _) => self.value(value),
            (Expr::Var(ident), _) => {
                let slot = code.binders.get(id).map(|&binding| code.bindings[binding].slot);
                let substituted =
                    slot.filter(|&slot| matches!(position, Position::Aside(slots) if slot < slots));
                match substituted.and_then(|slot| self.state?.bound.get(slot as usize)) {
                    Some(value) => self.value(value),
                    None => _ = self.out.push(Tone::Name, &tree.names[ident.name]),
                }
            }
            (_, Position::Aside(_)) if is_cut => _ = self.out.plain('…'),
            (expr, _) if precedence(expr) < least => {
                self.brackets += 1;
                self.out.plain('(');
                deep(|| self.compound(expr, position, detail));
                self.out.plain(')');
                self.brackets -= 1;
            }
            (expr, _) => deep(|| self.compound(expr, position, detail)),
        }
    }

    fn compound(&mut self, expr: &Expr, position: Position, detail: usize) {
        use Precedence::{Assignment, Or, Prefix, Sequence};
        let names = &self.program.tree.names;
        let mut index = 0;
        // Writes the words before a part, and then the part.
        let mut part = |writer: &mut Self, words: &str, id, least| {
            writer.out.push(
                if words.contains(char::is_alphabetic) { Tone::Keyword } else { Tone::Operator },
                words,
            );
            writer.part(expr, index, id, position, least, detail);
            index += 1;
        };
        let separator = if self.breaks_lines && self.brackets == 0 { '\n' } else { ' ' };
        match *expr {
            Expr::Binary(operator, left, right) => {
                part(self, "", left, operator.precedence());
                part(self, &format!(" {} ", operator.symbol()), right, operator.precedence().tighter());
            }
            Expr::Not(operand) => part(self, "not ", operand, Prefix),
            Expr::Deref(operand) => part(self, "!", operand, Prefix),
            Expr::New(operand) => part(self, "new ", operand, Prefix),
            Expr::Print(operand) => part(self, "print ", operand, Prefix),
            Expr::Read => _ = self.out.push(Tone::Keyword, "read ()"),
            Expr::Assign(target, value) => {
                part(self, "", target, Or);
                part(self, " := ", value, Assignment);
            }
            Expr::Seq(first, rest) => {
                part(self, "", first, Assignment);
                part(self, &format!(";{separator}"), rest, Sequence);
            }
            Expr::If(condition, then, otherwise) => {
                part(self, "if ", condition, Or);
                part(self, " then ", then, Assignment);
                part(self, " else ", otherwise, Assignment);
            }
            Expr::While(condition, body) => {
                part(self, "while ", condition, Or);
                part(self, " do ", body, Assignment);
            }
            Expr::Let(name, declared, bound, body) => {
                self.out
                    .push(Tone::Keyword, "let ")
                    .push(Tone::Name, &names[name.name])
                    .plain(" : ")
                    .plain(declared);
                part(self, " = ", bound, Assignment);
                part(self, &format!(" in{separator}"), body, Sequence);
            }
            Expr::For(counter, first, last, body) => {
                self.out.push(Tone::Keyword, "for ").push(Tone::Name, &names[counter.name]);
                part(self, " = ", first, Or);
                part(self, " to ", last, Or);
                part(self, " do ", body, Assignment);
            }
            Expr::Literal(_) | Expr::Var(_) => {}
        }
    }

    /// Part `index` of `whole`, which may by now be a computed value, or hold the redex.
    fn part(
        &mut self,
        whole: &Expr,
        index: usize,
        id: ExprId,
        position: Position,
        least: Precedence,
        detail: usize,
    ) {
        let Position::OnPath(level) = position else { return self.term(id, position, least, detail - 1) };
        let (place, program) = (self.path[level], self.program);
        let is_computed = |id: ExprId| {
            !matches!(program.tree[id], Expr::Literal(_)) && !program.code.binders.contains_idx(id)
        };
        let computed_before = whole.operands().into_iter().take(index).filter(|&id| is_computed(id)).count();
        match self.state.and_then(|state| state.computed.get(place.height as usize + computed_before)) {
            Some(value) if index < place.done && is_computed(id) => self.value(value),
            _ if index == place.done && level > 0 => self.follow_path(level - 1, least, detail),
            _ => self.term(id, Position::Aside(program.code.slots(place.scope)), least, detail),
        }
    }
}

/// A form that runs on to the right is as loose as what it may end with.
fn precedence(expr: &Expr) -> Precedence {
    match *expr {
        Expr::Seq(..) | Expr::Let(..) => Precedence::Sequence,
        Expr::Assign(..) | Expr::If(..) | Expr::While(..) | Expr::For(..) => Precedence::Assignment,
        Expr::Binary(operator, ..) => operator.precedence(),
        _ => Precedence::Prefix,
    }
}
