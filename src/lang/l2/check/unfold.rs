//! Gives every loop its unfolding, once, so that no step has to build a term.

use crate::lang::common::{Ident, Name, Names};
use crate::lang::l2::syntax::{
    Binder, BinderId, Expr, ExprId, Literal, Operator, Prefix, Role, Tree, TypeForm,
};
use crate::machine::{Arithmetic, Comparison, Int};

pub fn unfold_loops(tree: &mut Tree) {
    let written: Vec<_> = tree.nodes.iter().map(|(id, node)| (id, node.expr.clone())).collect();
    let users_names = tree.names.len();
    for (id, expr) in written {
        match expr {
            Expr::While(condition, body) => unfold_while(tree, id, condition, body),
            Expr::For(counter, first, last, body) => {
                unfold_for(tree, id, counter, [first, last, body], users_names)
            }
            _ => {}
        }
    }
}

/// `if a then (b; while a do b) else ()`, where the inner loop is the loop itself.
fn unfold_while(tree: &mut Tree, id: ExprId, condition: ExprId, body: ExprId) {
    let span = tree.span(id);
    let again = tree.add(Expr::Seq(body, id), span);
    let done = tree.add(Expr::Literal(Literal::Unit), span);
    tree.nodes[id].unfolded = Some(tree.add(Expr::If(condition, again, done), span));
}

/// ```text
/// let i_next : ref int = new a in let i_last : int = b in
/// while !i_next <= i_last do ((let i : int = !i_next in e); i_next := !i_next + 1)
/// ```
fn unfold_for(
    tree: &mut Tree,
    id: ExprId,
    counter: BinderId,
    [first, last, body]: [ExprId; 3],
    users_names: usize,
) {
    let Ident { name, span } = tree.binders[counter].ident;
    let int = tree.add_type(TypeForm::Int, span);
    let ref_int = tree.add_type(TypeForm::Ref(int), span);
    let [next, limit] = [("next", ref_int), ("last", int)].map(|(purpose, declared)| {
        let ident = Ident { name: fresh(&mut tree.names, name, purpose, users_names), span };
        tree.binders.alloc(Binder { ident, declared: Some(declared), role: Role::Counter })
    });
    let next_use = Expr::Var(tree.binders[next].ident);
    let limit_use = Expr::Var(tree.binders[limit].ident);
    let whole = tree.span(id);
    let head = span.to(tree.span(last));
    let mut add = |expr| tree.add(expr, head);
    let [now_tested, now_bound, now_added] = [(); 3].map(|()| {
        let cell = add(next_use.clone());
        add(Expr::Prefix(Prefix::Deref, cell))
    });
    let cell = add(next_use);
    let bound = add(limit_use);
    let one = add(Expr::Literal(Literal::Int(Int::Small(1))));
    let condition = add(Expr::Binary(Operator::Comparison(Comparison::AtMost), now_tested, bound));
    let round = add(Expr::Let(counter, now_bound, body));
    let successor = add(Expr::Binary(Operator::Arithmetic(Arithmetic::Add), now_added, one));
    let advance = add(Expr::Assign(cell, successor));
    let round = add(Expr::Seq(round, advance));
    let start = add(Expr::Prefix(Prefix::New, first));
    let repeat = tree.add(Expr::While(condition, round), whole);
    let inner = tree.add(Expr::Let(limit, last, repeat), head);
    tree.nodes[id].unfolded = Some(tree.add(Expr::Let(next, start, inner), head));
    tree.nodes[repeat].is_statement = true;
    unfold_while(tree, repeat, condition, round);
}

/// A name that the user has not written. Loops may share one, since each uses only its own.
fn fresh(names: &mut Names, counter: Name, purpose: &str, users_names: usize) -> Name {
    let mut text = format!("{}_{purpose}", &names[counter]);
    while names.find(&text).is_some_and(|name| name.index() < users_names) {
        text.push('_');
    }
    names.intern(&text)
}
