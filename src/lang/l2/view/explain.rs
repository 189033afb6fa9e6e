//! The next step in words.

use super::View;
use crate::lang::l2::check::Rule;
use crate::lang::l2::run::{State, Value, Word};
use crate::lang::l2::syntax::{Arms, Expr, Pattern, Role};
use crate::machine::Explanation;

const VALUE_COLUMNS: usize = 28;

impl View<'_> {
    pub fn explain(self) -> Explanation {
        let Some(axiom) = self.axiom() else { return Explanation::default() };
        let formal =
            format!("{}:  {}", axiom.both_names(&self.program.tree[self.place().expr]), axiom.formal());
        let words = self.state.after_axiom(self.program).and_then(|after| self.in_words(axiom, &after));
        Explanation { formal, words: words.unwrap_or_default() }
    }

    /// `after` is the state just after the axiom, in which its value is still in its slot.
    fn in_words(self, axiom: Rule, after: &State) -> Option<String> {
        let tree = &self.program.tree;
        let brief = |value: Word| View { state: after, ..self }.brief(value, VALUE_COLUMNS);
        let operands = self.operands();
        let [first, second] = [0, 1].map(|index| operands.get(index).copied().map(brief).unwrap_or_default());
        let result =
            || self.redex().and_then(|redex| after.result_of(redex)).map_or_else(|| "()".to_owned(), brief);
        Some(match (axiom, &tree[self.place().expr]) {
            (Rule::Raise, _) => "A part of this term is raise, and no try is around that part, so the whole of it becomes raise.".to_owned(),
            (Rule::TryRaise, _) => "What was tried is raise, so the try becomes what follows its with.".to_owned(),
            (Rule::TryValue, _) => format!("Nothing was raised, so the try becomes {first}."),
            (Rule::Op, Expr::Binary(operator, ..)) => format!("{first} {} {second} becomes {}.", operator.symbol(), result()),
            (Rule::Not, _) => format!("not {first} becomes {}.", result()),
            (Rule::IfTrue, _) => "The condition is true, so the if becomes its then branch.".to_owned(),
            (Rule::IfFalse, _) => "The condition is false, so the if becomes its else branch.".to_owned(),
            (Rule::Let, &Expr::Let(name, ..)) => {
                let value = if first == tree.name_of(name) { "the function" } else { &first };
                format!("The let becomes its body, with {value} in the place of {}.", tree.name_of(name))
            }
            (Rule::LetRec, &Expr::LetRec(name, ..)) => {
                let name = tree.name_of(name);
                format!("The let rec becomes its body, with α in the place of {name}: a function that binds {name} again each time it is applied.")
            }
            (Rule::LetRec, _) => {
                let name = self.name_of_function(self.place().function?);
                format!("The let rec becomes its body, with α in the place of {name}, so that {name} can call itself.")
            }
            (Rule::Atr, _) => {
                let old = brief(self.contents(*operands.first()?));
                format!("{first} goes from {old} to {second}, and the assignment becomes ().")
            }
            (Rule::Deref, _) => format!("{first} holds {0}, so !{first} becomes {0}.", result()),
            (Rule::New, _) => format!("Puts {first} in a new cell, and becomes its location, {}.", result()),
            (Rule::Seq, _) => "The first part is done, so the sequence becomes the rest.".to_owned(),
            (Rule::While, _) => "The loop unfolds to an if, which holds the loop again.".to_owned(),
            (Rule::Print, _) => format!("Writes {first}, and becomes ()."),
            (Rule::Read, _) => "Becomes the next integer of the input.".to_owned(),
            (Rule::Beta, _) => self.application(*operands.first()?, &second)?,
            (Rule::Pipe, _) => format!("The pipe becomes an application of {second} to {first}."),
            (Rule::Fst, _) => format!("The first of {first} is {}.", result()),
            (Rule::Snd, _) => format!("The second of {first} is {}.", result()),
            (Rule::Hd, _) if operands == [Word::NIL] => "nil has no head, so this becomes raise.".to_owned(),
            (Rule::Tl, _) if operands == [Word::NIL] => "nil has no tail, so this becomes raise.".to_owned(),
            (Rule::Hd, _) => format!("The head of {first} is {}.", result()),
            (Rule::Tl, _) => format!("The tail of {first} is {}.", result()),
            (Rule::IsEmpty, _) if operands == [Word::NIL] => "The list is nil, so this becomes true.".to_owned(),
            (Rule::IsEmpty, _) => format!("{first} has an element, so this becomes false."),
            (Rule::MatchNil | Rule::MatchNothing, _) => format!("The value is {first}, so the match becomes that arm."),
            (_, &Expr::Match(_, Arms { pattern, .. })) => match (pattern, self.state.read(*operands.first()?)) {
                (Pattern::Cons(x, xs), Value::Cons(head, tail)) => {
                    let [x, xs] = [x, xs].map(|name| tree.name_of(name));
                    format!("The match becomes its :: arm, with {} in the place of {x} and {} in the place of {xs}.", brief(head), brief(tail))
                }
                (Pattern::Just(x), Value::Just(element)) => {
                    format!("The match becomes its just arm, with {} in the place of {}.", brief(element), tree.name_of(x))
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    fn application(self, function: Word, argument: &str) -> Option<String> {
        let Value::Closure(closure) = self.state.read(function) else { return None };
        let tree = &self.program.tree;
        let function = &self.program.scopes.functions[closure.function];
        let name = function.name.map_or("the function", |name| tree.name_of(name));
        if tree.binders[function.parameter].role == Role::UnitParameter {
            return Some(format!("The application becomes the body of {name}."));
        }
        let parameter = tree.name_of(function.parameter);
        Some(format!(
            "The application becomes the body of {name}, with {argument} in the place of {parameter}."
        ))
    }
}
