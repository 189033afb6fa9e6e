//! Each rule as the course writes it.

use crate::lang::pi::check::Rule;
use crate::lang::pi::syntax::{Meaning, Operator};

/// The transition, as δ(before) = δ(after).
pub fn formal(rule: Rule) -> String {
    let name = rule.name();
    let same = |top: &str, before: &str, control: &str, after: &str| {
        format!("δ({top} :: C, {before}V, E, S, L) = δ({control}C, {after}V, E, S, L)")
    };
    if let Some(operator) = rule.operator() {
        let (opcode, symbol) = (Rule::of_operator(operator).name(), operator.symbol());
        if rule != Rule::of_operator(operator) {
            return same(&format!("{name}(X₁, X₂)"), "", &format!("X₁ :: X₂ :: {opcode} :: "), "");
        }
        let v = match operator.meaning() {
            Meaning::And | Meaning::Or => 'b',
            _ if operator == Operator::Eq => 'v',
            _ => 'n',
        };
        return same(name, &format!("{v}₂ :: {v}₁ :: "), "", &format!("{v}₁ {symbol} {v}₂ :: "));
    }
    match rule {
        Rule::Num => same("Num(n)", "", "", "n :: "),
        Rule::Boo => same("Boo(b)", "", "", "b :: "),
        Rule::Id => same("Id(w)", "", "", "v :: ") + ", v = S[E[w]] for a location, else E[w]",
        Rule::DeRef => same("DeRef(Id(w))", "", "", "E[w] :: "),
        Rule::ValRef => same("ValRef(Id(w))", "", "", "S[S[E[w]]] :: "),
        Rule::Not => same("Not(X)", "", "X :: #NOT :: ", ""),
        Rule::Ref => same("Ref(X)", "", "X :: #REF :: ", ""),
        Rule::Print => same("Print(X)", "", "X :: #PRINT :: ", ""),
        Rule::NotOp => same(name, "b :: ", "", "¬b :: "),
        Rule::PrintOp => same(name, "v :: ", "", "") + ", writing v",
        Rule::RefOp => "δ(#REF :: C, v :: V, E, S, L) = δ(C, l :: V, E, S/[l ↦ v], L ∪ {l}), l new".into(),
        Rule::Assign => same("Assign(Id(w), X)", "", "X :: #ASSIGN :: ", "w :: "),
        Rule::AssignOp => "δ(#ASSIGN :: C, v :: w :: V, E, S, L) = δ(C, V, E, S/[E[w] ↦ v], L)".into(),
        Rule::Loop => same("Loop(X, M)", "", "X :: #LOOP :: ", "Loop(X, M) :: "),
        Rule::LoopOp => {
            same(name, "b :: Loop(X, M) :: ", "M :: Loop(X, M) :: ", "") + " if b, else δ(C, V, E, S, L)"
        }
        Rule::Cond => same("Cond(X, M₁, M₂)", "", "X :: #COND :: ", "Cond(X, M₁, M₂) :: "),
        Rule::CondOp => same(name, "b :: Cond(X, M₁, M₂) :: ", "M :: ", "") + ", M = M₁ if b, else M₂",
        Rule::CSeq => same("CSeq(M₁, M₂)", "", "M₁ :: M₂ :: ", ""),
        Rule::DSeq => same("DSeq(D₁, D₂)", "", "D₁ :: D₂ :: ", ""),
        Rule::Bind => same("Bind(Id(w), X)", "", "X :: #BIND :: ", "w :: "),
        Rule::BindOp => same(name, "v :: w :: ", "", "{w ↦ v} :: ") + ", joining an environment on top of V",
        Rule::Blk => {
            "δ(Blk(D, M) :: C, V, E, S, L) = δ(D :: #BLKDEC :: M :: #BLKCMD :: C, L :: V, E, S, ∅)".into()
        }
        Rule::BlkDecOp => "δ(#BLKDEC :: C, E′ :: V, E, S, L) = δ(C, E :: V, E/E′, S, L)".into(),
        Rule::BlkCmdOp => "δ(#BLKCMD :: C, E′ :: L′ :: V, E, S, L) = δ(C, V, E′, S − L, L′)".into(),
        Rule::Abs => same("Abs(F, M)", "", "", "Closure(F, M, E) :: "),
        Rule::Rbnd => same("Rbnd(Id(w), Abs(F, M))", "", "", "{w ↦ Rec(F, M, E)} :: "),
        Rule::Call => same("Call(Id(w), [X₁ … Xₙ])", "", "Xₙ :: … :: X₁ :: #CALL(w, n) :: ", ""),
        Rule::CallOp => formal_call(false),
        _ => same(name, "", "", ""),
    }
}

pub fn formal_call(recursive: bool) -> String {
    let (itself, closure) = if recursive { ("/{w ↦ E[w]}", "Rec") } else { ("", "Closure") };
    format!(
        "δ(#CALL(w, n) :: C, v₁ :: … :: vₙ :: V, E, S, L) = \
             δ(M :: #BLKCMD :: C, E :: L :: V, E/E₁{itself}/{{Fᵢ ↦ vᵢ}}, S, ∅), E[w] = {closure}(F, M, E₁)"
    )
}
