//! Each rule as the course writes it.

use crate::lang::pi::check::Rule;
use crate::lang::pi::syntax::{Meaning, Operator};

/// The transition, as δ(before) = δ(after), of a rule that has one form.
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
            Meaning::Index => return same(name, "n :: l :: ", "", "l[n] :: ") + ", 0 ≤ n < length of l",
            Meaning::Concat => return same(name, "v :: [v₁ … vₙ] :: ", "", "[v₁ … vₙ, v] :: "),
            Meaning::Append => 'l',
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
        Rule::BlkCmdOp | Rule::EndCallOp => format!("δ({name} :: C, E′ :: L′ :: V, E, S, L) = δ(C, V, E′, S − L, L′)"),
        Rule::EndApplyOp => "no rule has #ENDAPPLY on top of C".into(),
        Rule::Abs => same("Abs(F, M)", "", "", "Closure(F, M, E) :: "),
        Rule::Rbnd => same("Rbnd(Id(w), Abs(F, M))", "", "", "{w ↦ Rec(F, M, E)} :: "),
        Rule::Call => same("Call(Id(w), [X₁ … Xₙ])", "", "Xₙ :: … :: X₁ :: #CALL(w, n) :: ", ""),
        Rule::Apply => same("Apply(Id(w), [X₁ … Xₙ])", "", "Xₙ :: … :: X₁ :: #APPLY(w, n) :: ", ""),
        Rule::Return => same("Return(X)", "", "X :: #RETURN :: ", ""),
        Rule::Size => same("Size(X)", "", "X :: #SIZE :: ", ""),
        Rule::SizeOp => same(name, "[v₁ … vₙ] :: ", "", "n :: "),
        Rule::List => same("List([X₁ … Xₙ])", "", "X₁ :: … :: Xₙ :: #LIST(n) :: ", ""),
        Rule::ListOp => same("#LIST(n)", "vₙ :: … :: v₁ :: ", "", "[v₁ … vₙ] :: "),
        Rule::AssignIndex => same("AssignIndex(Id(w), [I₁ … Iₖ], X)", "", "I₁ :: … :: Iₖ :: X :: #ASSIGNIDX(k) :: ", "w :: "),
        Rule::AssignIdxOp => "δ(#ASSIGNIDX(k) :: C, v :: nₖ :: … :: n₁ :: w :: V, E, S, L) = δ(C, V, E, S/[E[w][n₁]…[nₖ] ↦ v], L)".into(),
        _ => same(name, "", "", ""),
    }
}

/// `#RETURN`, with the item that is below it.
pub fn formal_return(below: Rule) -> String {
    let (control, values) = match below {
        Rule::BlkCmdOp => ("#RETURN :: ", "v :: "),
        Rule::EndApplyOp => ("", "v :: "),
        Rule::EndCallOp => ("", ""),
        _ => return "δ(#RETURN :: M :: C, v :: V, E, S, L) = δ(#RETURN :: C, v :: V, E, S, L)".into(),
    };
    format!(
        "δ(#RETURN :: {} :: C, v :: E′ :: L′ :: V, E, S, L) = δ({control}C, {values}V, E′, S − L, L′)",
        below.name()
    )
}

/// `#CALL` or `#APPLY`, with the item that will end the call.
pub fn formal_call(opcode: Rule, ending: Rule, recursive: bool) -> String {
    let [opcode, ending] = [opcode, ending].map(Rule::name);
    let (itself, closure) = if recursive { ("/{w ↦ E[w]}", "Rec") } else { ("", "Closure") };
    format!(
        "δ({opcode}(w, n) :: C, v₁ :: … :: vₙ :: V, E, S, L) = \
             δ(M :: {ending} :: C, E :: L :: V, E/E₁{itself}/{{Fᵢ ↦ vᵢ}}, S, ∅), E[w] = {closure}(F, M, E₁)"
    )
}
