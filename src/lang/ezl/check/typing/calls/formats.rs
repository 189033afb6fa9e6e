//! Calls of `printf`, `scanf` and their like.

use crate::lang::ezl::check::format::{Demand, Direction, Fit, Format, Piece, Wanted};
use crate::lang::ezl::check::library::{Routine, Stdio};
use crate::lang::ezl::check::scopes::FunctionId;
use crate::lang::ezl::check::typed::{Node, TermId};
use crate::lang::ezl::check::types::Type;
use crate::lang::ezl::check::typing::Checker;
use crate::lang::ezl::syntax::tree::{Expr, ExprId, ExprNode};
use crate::lang::ezl::syntax::{Feature, Scalar};
use crate::source::wording::{counted, quoted};
use crate::source::{Diagnostic, Severity, Span};

impl Checker<'_> {
    pub(super) fn formatted_call(
        &mut self,
        id: FunctionId,
        written: &[ExprId],
        node: &ExprNode,
    ) -> Option<TermId> {
        let builtin = self.symbols.functions[id].builtin?;
        let position = builtin.format_position()?;
        let signature = builtin.signature();
        let direction = if builtin.is_scan() { Direction::Scan } else { Direction::Print };
        let format = written.get(position).and_then(|&it| match &self.tree.exprs[it].expr {
            Expr::Text(text) => Some(Format::parse(direction, text)),
            _ => None,
        });
        if let Some(format) = &format
            && matches!(builtin.routine, Routine::Stdio(Stdio::Scanf))
            && written[1..].iter().all(|&it| self.named_by_address(it).is_some())
            && let Some(call) = self.scan_of_variables(id, format, written, node.span)
        {
            return Some(call);
        }
        let checked = self.operands(written, true, |checker, index, it| {
            let value = checker.value(it)?;
            if index == position && checker.term(value).of.pointee().is_none() {
                let name = checker.written(node.token);
                let error =
                    Diagnostic::error(node.token, format!("`{name}` needs a format in double quotes first"));
                return checker.fail(error.hint(format!("such as `{name}(\"%d\", …)`")));
            }
            signature.parameters.get(index).map_or(Some(value), |of| checker.assignable(value, of))
        });
        self.check_count(&signature, written.len(), Some(id), node.token)?;
        let (mut arguments, effects) = checked?;
        if let Some(format) = &format {
            let span = self.term(arguments.remove(position)).span;
            self.check_format(format, span, &arguments[position..])?;
        }
        let call = self.library_call(id, arguments, node.span)?;
        if let Some((_, last)) = self.symbols.to_mut().calls.iter_mut().next_back() {
            last.format = format;
        }
        Some(self.after(effects, call))
    }

    /// The `x` of `&x`.
    fn named_by_address(&self, id: ExprId) -> Option<ExprId> {
        let Expr::Address(operand) = self.tree.exprs[id].expr else { return None };
        matches!(self.tree.exprs[operand].expr, Expr::Name(_)).then_some(operand)
    }

    /// Such a `scanf` pushes what it reads, so that each variable is written by a step of its own
    /// and needs no address. `None` if this is not one.
    fn scan_of_variables(
        &mut self,
        id: FunctionId,
        format: &Format,
        written: &[ExprId],
        span: Span,
    ) -> Option<TermId> {
        let demands = format.demands();
        let is_plain = |piece: &Piece| match piece {
            Piece::Conversion(it) => it.is_skipped || (it.wanted != Wanted::Text && it.letter != b'n'),
            other => !matches!(other, Piece::Unknown(_)),
        };
        if demands.len() + 1 != written.len() || !format.pieces.iter().all(is_plain) {
            return None;
        }
        let mut targets = Vec::new();
        for (demand, &argument) in demands.iter().zip(&written[1..]) {
            let place = self.expression(self.named_by_address(argument)?)?;
            let of = self.type_of(place);
            let Node::Variable(variable) = self.term(place).node else { return None };
            if of.is_const || of.number().is_none() || demand.fit(&of.pointer()) != Fit::Right {
                return None;
            }
            self.note(variable, |it| it.is_scanned = true);
            targets.push(self.variable_term(variable, self.tree.exprs[argument].span));
        }
        self.library_call(id, Vec::new(), span)?;
        let scanned = targets.iter().map(|&it| self.term(it).scalar()).collect();
        let (call, last) = self.symbols.to_mut().calls.iter_mut().next_back()?;
        last.format = Some(format.clone());
        last.scanned = scanned;
        Some(self.add(Node::Library(call, targets.into()), Scalar::Int, span))
    }

    fn check_format(&mut self, format: &Format, span: Span, arguments: &[TermId]) -> Option<()> {
        for piece in &format.pieces {
            let Piece::Unknown(bytes) = piece else { continue };
            let text = String::from_utf8_lossy(bytes);
            if (text.contains('L') || text.contains("ll")) && text.ends_with(['f', 'e', 'g', 'F', 'E', 'G']) {
                return self.refuse(Feature::LongDouble, span);
            }
            let error = Diagnostic::error(span, format!("C has no conversion {}", quoted(text.trim_end())));
            if format.direction == Direction::Scan && text.contains('.') {
                return self.fail(error.hint("`scanf` takes no precision: write `%f` or `%lf`"));
            }
            if text.ends_with('$') && text.contains(|c: char| c.is_ascii_digit()) {
                return self
                    .fail(error.hint("arguments cannot be numbered: pass them in the order of the format"));
            }
            self.frown(error.hint("a percent sign itself is written `%%`"));
            if !self.is_c() {
                return None;
            }
        }
        let demands = format.demands();
        if demands.len() != arguments.len() {
            let message = format!(
                "this format needs {}, but is given {}",
                counted(demands.len(), "argument"),
                arguments.len()
            );
            let error = Diagnostic::error(span, message);
            if demands.len() > arguments.len() {
                let has_stray_percent = format.conversions().any(|it| it.flags.contains(' '));
                return self.fail(
                    error.maybe_hint(has_stray_percent.then_some("a percent sign itself is written `%%`")),
                );
            }
            self.frown(error);
        }
        for (&demand, &argument) in demands.iter().zip(arguments) {
            self.check_argument(demand, argument);
        }
        Some(())
    }

    fn check_argument(&mut self, demand: Demand, argument: TermId) {
        let (of, span) = (self.type_of(argument), self.term(argument).span);
        let severity = match demand.fit(&of) {
            Fit::Right if demand.is_stored && of.pointee().is_some_and(|it| it.is_const) => {
                return self.report(Diagnostic::error(span, "this would assign to a constant"));
            }
            Fit::Right => return,
            Fit::Doubtful => Severity::Warning,
            Fit::Wrong => Severity::Error,
        };
        if demand.is_stored && of.pointee().is_none() {
            let error = Diagnostic::error(span, "`scanf` needs the address of a variable to read into");
            return self.report(
                error.hint(format!("write `&` before it: {}", quoted(&format!("&{}", self.written(span))))),
            );
        }
        let found = of.pointee().filter(|_| demand.is_stored && demand.wanted != Wanted::Text).unwrap_or(&of);
        let message = format!(
            "`{}` is for {}, but this is {}",
            demand.conversion,
            demand.described(),
            self.type_name(found)
        );
        let mut hint = conversion_for(found, demand.is_stored)
            .map(|it| format!("use `{it}` for {}", self.type_name(found)));
        if !demand.is_stored && self.written(span).starts_with('&') {
            hint = Some("`printf` takes the value, with no `&`; `%p` prints an address".to_owned());
        }
        self.report(Diagnostic { severity, ..Diagnostic::error(span, message).maybe_hint(hint) });
    }
}

fn conversion_for(of: &Type, is_stored: bool) -> Option<&'static str> {
    Some(match of.scalar()? {
        Scalar::Pointer if of.pointee()?.is_character() => "%s",
        Scalar::Pointer => "%p",
        Scalar::Bool if is_stored => return None,
        Scalar::Char | Scalar::UChar => "%c",
        Scalar::Short => "%hd",
        Scalar::UShort => "%hu",
        Scalar::Bool | Scalar::Int => "%d",
        Scalar::UInt => "%u",
        Scalar::Long if of.is_twin => "%lld",
        Scalar::Long => "%ld",
        Scalar::ULong if of.is_twin => "%llu",
        Scalar::ULong => "%lu",
        Scalar::Double if is_stored => "%lf",
        Scalar::Float | Scalar::Double => "%f",
    })
}
