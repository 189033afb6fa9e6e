//! The words of each form, and where its lines may break.

use super::{Node, Setting, Writer};
use crate::lang::l2::syntax::{
    Arms, BinderId, Expr, Literal, Pattern, Precedence, Prefix, Role, WrittenTypeId,
};
use crate::lang::l2::view::layout::Gap;
use crate::lang::l2::view::terms::{Shape, Term};
use crate::machine::{Room, Tone};

const INDENT: usize = 2;

impl Writer<'_> {
    pub(super) fn form(&mut self, expr: &Expr<Node>, detail: usize) {
        use Precedence::{Application, Argument, Assignment, OpenEnded, Pipe, Sequence};
        let at = |least| Setting::new(least, detail);
        match *expr {
            Expr::Literal(ref literal) => self.literal(literal),
            Expr::Var(ident) => self.free_word(Tone::Name, &self.terms.program.tree.names[ident.name]),
            Expr::Nil(element) => self.empty("nil", element),
            Expr::Nothing(element) => self.empty("nothing", element),
            Expr::Raise => self.free_word(Tone::Keyword, "raise"),
            Expr::Read => self.keyword("read ()"),
            Expr::Prefix(prefix, operand) => self.prefixed(prefix, operand, detail),
            Expr::Binary(operator, left, right) => {
                self.term(left, at(operator.precedence()));
                self.operator(operator.symbol());
                self.term(right, at(operator.precedence().tighter()));
            }
            Expr::Assign(target, value) => {
                self.term(target, at(Pipe));
                self.operator(":=");
                self.term(value, at(Assignment));
            }
            Expr::Seq(first, rest) => {
                self.term(first, at(Assignment));
                self.push(Tone::Operator, ';');
                self.next_statement(rest, detail);
            }
            Expr::Pipe(argument, function) => {
                self.term(argument, at(Pipe));
                self.gap(Gap::Soft, 0);
                self.push(Tone::Operator, "|> ");
                self.term(function, at(Pipe.tighter()));
            }
            Expr::App(function, argument) => {
                self.term(function, at(Application));
                self.gap(Gap::Soft, INDENT);
                self.term(argument, at(Argument));
            }
            Expr::Pair(first, second) => {
                self.push(Tone::Plain, '(');
                self.term(first, at(OpenEnded));
                self.push(Tone::Plain, ',');
                self.gap(Gap::Firm, 1);
                self.term(second, at(OpenEnded));
                self.push(Tone::Plain, ')');
            }
            Expr::Try(body, handler) => {
                self.free_word(Tone::Keyword, "try");
                self.indented(body, at(Assignment));
                self.gap(Gap::Firm, 0);
                self.free_word(Tone::Keyword, "with");
                self.indented(handler, at(Sequence));
            }
            Expr::While(condition, body) => {
                self.keyword("while ");
                self.term(condition, at(Pipe));
                self.keyword(" do");
                self.indented(body, at(Assignment));
            }
            Expr::For(counter, first, last, body) => {
                self.keyword("for ");
                self.name(counter);
                self.push(Tone::Operator, " = ");
                self.term(first, at(Pipe));
                self.keyword(" to ");
                self.term(last, at(Pipe));
                self.keyword(" do");
                self.under(&[counter], |writer| writer.indented(body, at(Assignment)));
            }
            Expr::If(condition, then, otherwise) => self.conditional(condition, [then, otherwise], detail),
            Expr::Match(subject, arms) => self.arms(subject, arms, detail),
            Expr::Let(name, bound, body) => {
                self.group(|writer| writer.definition("let ", name, bound, detail));
                self.under(&[name], |writer| writer.next_statement(body, detail));
            }
            Expr::LetRec(name, bound, body) => self.under(&[name], |writer| {
                writer.group(|writer| writer.definition("let rec ", name, bound, detail));
                writer.next_statement(body, detail);
            }),
            Expr::Fn(parameter, _, body) => self.function(parameter, body, detail),
            // A whole chain is written at once, by `list`.
            Expr::Cons(..) => {}
        }
    }

    fn literal(&mut self, literal: &Literal) {
        let room =
            self.style.most_columns.map_or(Room::Unlimited, |columns| Room::Line((columns / 3).max(10)));
        match literal {
            Literal::Int(number) => self.push(Tone::Literal, number.within(room)),
            Literal::Bool(value) => self.push(Tone::Literal, value),
            Literal::Unit => self.push(Tone::Literal, "()"),
        }
    }

    fn empty(&mut self, word: &str, element: Option<WrittenTypeId>) {
        self.free_word(Tone::Literal, word);
        let tree = &self.terms.program.tree;
        if let Some(element) = element.filter(|_| self.writes_element_types()) {
            let text = tree.type_text(element);
            let is_loose = tree.types[element].form.parts().count() > 1;
            self.push(Tone::Plain, " : ");
            self.enclosed(is_loose, |writer| writer.push(Tone::Plain, text));
        }
    }

    fn prefixed(&mut self, prefix: Prefix, operand: Node, detail: usize) {
        if prefix == Prefix::Deref {
            self.push(Tone::Operator, '!');
        } else {
            self.free_word(Tone::Keyword, prefix.word());
            self.push(Tone::Plain, ' ');
        }
        let is_on_structures = !matches!(prefix, Prefix::Not | Prefix::Deref | Prefix::New | Prefix::Print);
        let least = match self.open(operand) {
            Shape::Expr(Expr::App(..)) => Precedence::Argument,
            Shape::Expr(Expr::Prefix(..)) if is_on_structures => Precedence::Argument,
            _ => Precedence::Prefix,
        };
        self.term(operand, Setting::new(least, detail));
    }

    fn conditional(&mut self, condition: Node, [then, otherwise]: [Node; 2], detail: usize) {
        let branch = Setting::new(Precedence::Assignment, detail);
        self.keyword("if ");
        self.term(condition, Setting::new(Precedence::Pipe, detail));
        self.keyword(" then");
        self.branch(then, branch);
        self.gap(Gap::Firm, 0);
        if matches!(self.open(otherwise), Shape::Expr(Expr::If(..))) {
            self.keyword("else ");
            return self.term(otherwise, Setting { shares_group: true, ..branch });
        }
        self.group(|writer| {
            writer.keyword("else");
            writer.indented(otherwise, branch);
        });
    }

    /// What has no parts stays on the line of the word before it.
    fn branch(&mut self, part: Node, setting: Setting) {
        match self.open(part) {
            Shape::Expr(expr) if !expr.parts().is_empty() => self.gap(Gap::Firm, INDENT),
            _ => self.gap(Gap::Soft, INDENT),
        }
        self.term(part, setting);
    }

    fn arms(&mut self, subject: Node, arms: Arms<Node>, detail: usize) {
        self.free_word(Tone::Keyword, "match");
        self.push(Tone::Plain, ' ');
        self.term(subject, Setting::new(Precedence::Assignment, detail));
        self.push(Tone::Plain, ' ');
        self.free_word(Tone::Keyword, "with");
        self.gap(Gap::Firm, INDENT);
        self.group(|writer| {
            writer.push(
                Tone::Literal,
                if matches!(arms.pattern, Pattern::Cons(..)) { "nil" } else { "nothing" },
            );
            writer.push(Tone::Operator, " ->");
            writer.indented(arms.empty, Setting::new(Precedence::Assignment, detail));
        });
        self.gap(Gap::Firm, 0);
        self.push(Tone::Operator, "| ");
        self.group(|writer| {
            match arms.pattern {
                Pattern::Cons(head, tail) => {
                    writer.name(head);
                    writer.push(Tone::Operator, " :: ");
                    writer.name(tail);
                }
                Pattern::Just(element) => {
                    writer.keyword("just ");
                    writer.name(element);
                }
            }
            writer.push(Tone::Operator, " ->");
            let setting = Setting::new(Precedence::Sequence, detail);
            writer.under(&arms.pattern.binders(), |writer| writer.indented(arms.full, setting));
        });
    }

    /// From `let` to `in`.
    fn definition(&mut self, words: &str, name: BinderId, bound: Node, detail: usize) {
        self.keyword(words);
        self.declaration(name);
        self.push(Tone::Operator, " =");
        let may_fold = self.terms.function_name(bound.term) != Some(name);
        let setting = Setting { may_fold, ..Setting::new(Precedence::OpenEnded, detail) };
        if matches!(self.open(bound), Shape::Expr(Expr::Fn(..))) {
            self.gap(Gap::Soft, INDENT);
            self.term(bound, Setting { shares_group: true, ..setting });
        } else {
            self.indented(bound, setting);
        }
        self.keyword(" in");
    }

    fn function(&mut self, parameter: BinderId, body: Node, detail: usize) {
        self.free_word(Tone::Keyword, "fn");
        self.push(Tone::Plain, ' ');
        self.declaration(parameter);
        self.push(Tone::Operator, " =>");
        let setting = Setting::new(Precedence::Sequence, detail);
        let is_curried =
            matches!(body.term, Term::Code(id, _) if matches!(self.terms.program.tree[id], Expr::Fn(..)));
        self.under(&[parameter], |writer| {
            if !is_curried {
                return writer.indented(body, setting);
            }
            writer.gap(Gap::Soft, 2 * INDENT);
            writer.term(body, Setting { shares_group: true, ..setting });
        });
    }

    fn next_statement(&mut self, rest: Node, detail: usize) {
        self.gap(Gap::Statement, 0);
        let shares_group =
            matches!(self.open(rest), Shape::Expr(Expr::Seq(..) | Expr::Let(..) | Expr::LetRec(..)));
        self.term(rest, Setting { shares_group, ..Setting::new(Precedence::Sequence, detail) });
    }

    fn indented(&mut self, part: Node, setting: Setting) {
        self.gap(Gap::Firm, INDENT);
        self.term(part, setting);
    }

    fn under(&mut self, binders: &[BinderId], write: impl FnOnce(&mut Self)) {
        for &binder in binders {
            self.names.enter(binder);
        }
        write(self);
        for &binder in binders.iter().rev() {
            self.names.leave(binder);
        }
    }

    fn declaration(&mut self, binder: BinderId) {
        let tree = &self.terms.program.tree;
        self.name(binder);
        if let Some(declared) = tree.binders[binder].declared
            && tree.binders[binder].role != Role::UnitParameter
        {
            self.push(Tone::Plain, format_args!(" : {}", tree.type_text(declared)));
        }
    }

    fn name(&mut self, binder: BinderId) {
        self.push(Tone::Name, self.names.spelling(binder));
    }

    fn operator(&mut self, symbol: &str) {
        self.push(if symbol == "mod" { Tone::Keyword } else { Tone::Operator }, format_args!(" {symbol}"));
        self.gap(Gap::Soft, INDENT);
    }

    fn keyword(&mut self, words: &str) {
        self.push(Tone::Keyword, words);
    }

    /// A word that a binding of the same name would capture.
    fn free_word(&mut self, tone: Tone, word: &str) {
        self.names.keep_free(word);
        self.push(tone, word);
    }
}
