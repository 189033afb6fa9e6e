//! Lays a term out as [`Code`]. It works from the last redex back, so each knows the next.

use super::code::{
    Axiom, Binding, BindingId, Code, Continuation, Instruction, InstructionId, Operand, Place, PlaceId,
};
use super::rules::{Rule, RuleSet};
use crate::lang::common::{Ident, Name, deep};
use crate::lang::l2::syntax::{Expr, ExprId, Tree, Type, Value};
use crate::source::Span;

pub fn compile(tree: &Tree, root: ExprId, presets: &[(Name, Value)]) -> Code {
    let (instructions, places, bindings, binders) = Default::default();
    let code = Code { instructions, places, bindings, binders, start: leading_to(None) };
    let mut compiler =
        Compiler { tree, code, visible: vec![Vec::new(); tree.names.len()], open_loops: Vec::new() };
    let mut context = Context { outer: None, height: 0, scope: None, is_outermost: true };
    for (name, value) in presets {
        context.scope =
            Some(compiler.bind(Ident { name: *name, span: Span::default() }, value.literal_type(), context));
    }
    compiler.code.start = compiler.term(root, context, None);
    compiler.code
}

fn leading_to(next: Option<InstructionId>) -> Continuation {
    Continuation { value: None, next }
}

/// What is around a term.
#[derive(Clone, Copy)]
struct Context {
    outer: Option<PlaceId>,
    height: u32,
    scope: Option<BindingId>,
    is_outermost: bool,
}

struct Compiler<'a> {
    tree: &'a Tree,
    code: Code,
    /// By name, its bindings from the outermost in.
    visible: Vec<Vec<BindingId>>,
    /// A loop's unfolding contains the loop, which leads back to its first instruction.
    open_loops: Vec<(ExprId, InstructionId)>,
}

impl Compiler<'_> {
    /// How to reduce `written` to a value, and go on at `next`.
    fn term(&mut self, written: ExprId, context: Context, next: Option<InstructionId>) -> Continuation {
        let id = self.tree.running(written);
        if let Some(value) = self.value_of(id) {
            return Continuation { value: Some(value), next };
        }
        if let Some(&(_, first)) = self.open_loops.last().filter(|open| open.0 == id) {
            return leading_to(Some(first));
        }
        let (first, redex) = deep(|| self.reduction(id, context, next));
        if self.tree.nodes[written].is_statement {
            // Where a statement inside it takes the first step, this one begins at its own redex.
            let begins = if self.code.instructions[first].statement.is_none() { first } else { redex };
            self.code.instructions[begins].statement = Some(self.tree.span(written));
        }
        leading_to(Some(first))
    }

    /// A literal, or a name that substitution will have made a value.
    fn value_of(&mut self, id: ExprId) -> Option<Operand> {
        match &self.tree[id] {
            Expr::Literal(value) => Some(Operand::Literal(value.clone())),
            Expr::Var(ident) => {
                let binding = *self.visible[ident.name.index()].last()?;
                self.code.binders.insert(id, binding);
                Some(Operand::Bound(self.code.bindings[binding].slot))
            }
            _ => None,
        }
    }

    /// Returns the first instruction, and that of the term's own axiom.
    fn reduction(
        &mut self,
        id: ExprId,
        context: Context,
        next: Option<InstructionId>,
    ) -> (InstructionId, InstructionId) {
        let parts = self.tree[id].operands();
        let (mut operands, mut heights, mut height) = (Vec::new(), Vec::new(), context.height);
        for &part in &parts {
            heights.push(height);
            operands.push(self.value_of(part).unwrap_or_else(|| {
                height += 1;
                Operand::Computed(height - 1)
            }));
        }
        let place = self.place(id, parts.len(), context);
        let unfinished = Instruction {
            axiom: Axiom::Free,
            then: leading_to(next),
            height: context.height,
            place,
            statement: None,
        };
        let redex = self.code.instructions.alloc(unfinished);
        let (axiom, then) = self.axiom(id, &operands, redex, context, next);
        let instruction = &mut self.code.instructions[redex];
        (instruction.axiom, instruction.then) = (axiom, then);

        let mut first = redex;
        for (done, (&part, &height)) in parts.iter().zip(&heights).enumerate().rev() {
            let outer = Some(self.place(id, done, context));
            first = self.term(part, Context { outer, height, ..context }, Some(first)).next.unwrap_or(first);
        }
        (first, redex)
    }

    fn axiom(
        &mut self,
        id: ExprId,
        operands: &[Operand],
        redex: InstructionId,
        context: Context,
        next: Option<InstructionId>,
    ) -> (Axiom, Continuation) {
        let inner = Context { is_outermost: false, ..context };
        let operand = |index: usize| operands[index].clone();
        let axiom = match self.tree[id] {
            Expr::If(_, then, otherwise) => {
                return (
                    Axiom::If(operand(0), self.term(otherwise, inner, next)),
                    self.term(then, inner, next),
                );
            }
            Expr::Seq(_, rest) => return (Axiom::Seq(operand(0)), self.term(rest, context, next)),
            Expr::Let(ident, declared, _, body) => {
                // The `let`s of an unfolded `for` have no keyword before their names.
                let is_written = self.tree.span(id).start() < ident.span.start();
                let binding = self.bind(ident, declared, if is_written { context } else { inner });
                let then = self.term(body, Context { scope: Some(binding), ..context }, next);
                self.visible[ident.name.index()].pop();
                return (Axiom::Let(operand(0), binding), then);
            }
            Expr::While(..) => {
                self.open_loops.push((id, redex));
                let then = self.tree.nodes[id].unfolded.map(|unfolded| self.term(unfolded, inner, next));
                self.open_loops.pop();
                return (Axiom::While, then.unwrap_or(leading_to(next)));
            }
            Expr::Binary(operator, ..) => Axiom::Op(operator, operand(0), operand(1)),
            Expr::Not(_) => Axiom::Not(operand(0)),
            Expr::Assign(..) => Axiom::Assign(operand(0), operand(1)),
            Expr::Deref(_) => Axiom::Deref(operand(0)),
            Expr::New(_) => Axiom::New(operand(0)),
            Expr::Print(_) => Axiom::Print(operand(0)),
            Expr::Read => Axiom::Read,
            Expr::Literal(_) | Expr::Var(_) | Expr::For(..) => Axiom::Free,
        };
        (axiom, leading_to(next))
    }

    fn place(&mut self, expr: ExprId, done: usize, Context { outer, height, scope, .. }: Context) -> PlaceId {
        let around = outer.map(|outer| &self.code.places[outer]);
        let (depth, outer_rules) =
            around.map_or((0, RuleSet::default()), |it| (it.depth + 1, it.outer_rules.with(it.rule)));
        let rule = Rule::of(&self.tree[expr], done);
        self.code.places.alloc(Place { expr, done, rule, outer, depth, outer_rules, height, scope })
    }

    fn bind(&mut self, ident: Ident, declared: Type, context: Context) -> BindingId {
        let (slot, outer, is_outermost) =
            (self.code.slots(context.scope), context.scope, context.is_outermost);
        let binding = self.code.bindings.alloc(Binding { ident, declared, slot, outer, is_outermost });
        self.visible[ident.name.index()].push(binding);
        binding
    }
}
