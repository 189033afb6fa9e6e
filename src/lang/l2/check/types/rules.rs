//! The names of the typing rules.

use crate::lang::l2::syntax::{Arms, Expr, Literal, Pattern, Prefix};

pub fn typing_rule(expr: &Expr) -> &'static str {
    match expr {
        Expr::Literal(Literal::Int(_)) => "T-Int",
        Expr::Literal(Literal::Bool(_)) => "T-Bool",
        Expr::Literal(Literal::Unit) => "T-Unit",
        Expr::Var(_) => "T-Var",
        Expr::Nil(_) => "T-Nil",
        Expr::Nothing(_) => "T-Nothing",
        Expr::Raise => "T-Raise",
        Expr::Read => "T-Read",
        Expr::Prefix(Prefix::Not, _) => "T-Not",
        Expr::Prefix(Prefix::Deref, _) => "T-Deref",
        Expr::Prefix(Prefix::New, _) => "T-New",
        Expr::Prefix(Prefix::Print, _) => "T-Print",
        Expr::Prefix(Prefix::Fst, _) => "T-Fst",
        Expr::Prefix(Prefix::Snd, _) => "T-Snd",
        Expr::Prefix(Prefix::Hd, _) => "T-Hd",
        Expr::Prefix(Prefix::Tl, _) => "T-Tl",
        Expr::Prefix(Prefix::IsEmpty, _) => "T-IsEmpty",
        Expr::Prefix(Prefix::Just, _) => "T-Just",
        Expr::Binary(..) => "T-Op",
        Expr::Assign(..) => "T-Atr",
        Expr::Seq(..) => "T-Seq",
        Expr::Pipe(..) => "T-Pipe",
        Expr::App(..) => "T-App",
        Expr::Pair(..) => "T-Pair",
        Expr::Cons(..) => "T-Cons",
        Expr::Try(..) => "T-Try",
        Expr::While(..) => "T-While",
        Expr::If(..) => "T-If",
        Expr::Match(_, Arms { pattern: Pattern::Cons(..), .. }) => "T-MatchLt",
        Expr::Match(..) => "T-MatchMb",
        Expr::Let(..) => "T-Let",
        Expr::LetRec(..) => "T-LetRec",
        Expr::For(..) => "T-For",
        Expr::Fn(..) => "T-Fn",
    }
}
