//! The next step in plain words, with this state's values.

use super::formal::{formal, formal_call, formal_return};
use super::stuck::role_name;
use super::{View, notation};
use crate::lang::common::Ident;
use crate::lang::pi::check::{Control, Rule};
use crate::lang::pi::run::{Element, Value, address, element, operate, truth};
use crate::lang::pi::syntax::{Operator, Term, TermId};
use crate::machine::{Explanation, Room};
use crate::source::wording::{counted, listed};

const BRIEF: Room = Room::Line(28);

impl<'a> View<'a> {
    pub fn explanation(self) -> Explanation {
        let Some(&top) = self.state.control.peek(0) else {
            return Explanation { formal: String::new(), words: "The control stack is empty.".to_owned() };
        };
        let formal = self.formal_for(top).unwrap_or_default();
        let words = match top {
            Control::Term(id) | Control::Repeat(id) => self.term_in_words(id),
            Control::Opcode(id) => self.opcode_in_words(id),
            Control::BlkCmd(id) | Control::EndCall(id) => Some(self.leaving_in_words(id)),
            Control::EndApply(_) => None,
        };
        Explanation { formal, words: words.unwrap_or_default() }
    }

    fn formal_for(self, top: Control) -> Option<String> {
        let terms = &self.program.terms;
        let rule = top.rule(terms)?;
        Some(match (top, &terms[top.term()]) {
            (Control::Opcode(id), &(Term::Call(w, _) | Term::Apply(w, _))) => {
                let callee = self.state.bound(self.program, id, w).ok();
                let ending = match callee {
                    Some(&Value::Procedure(abs, _)) => self.program.ending_of(id, abs).rule(terms)?,
                    _ => Rule::BlkCmdOp,
                };
                formal_call(rule, ending, callee.is_some_and(|it| self.is_recursive(it)))
            }
            (Control::Opcode(_), Term::Return(_)) => formal_return(self.state.control.peek(1)?.rule(terms)?),
            _ => formal(rule),
        })
    }

    fn brief(self, value: &Value) -> String {
        self.show(value, BRIEF).into_text()
    }

    fn name(self, ident: Ident) -> &'a str {
        &self.program.terms.names[ident.name]
    }

    /// `None` where the rule does not apply.
    fn term_in_words(self, id: TermId) -> Option<String> {
        let (terms, store) = (&self.program.terms, &self.state.store);
        let part = |id| notation::term(terms, id, Room::Line(20));
        let bound = |w| self.state.bound(self.program, id, w).ok();
        let opcode = Rule::opcode_of(&terms[id]).map_or("", Rule::name);
        Some(match terms[id] {
            Term::Num(ref n) => format!("Pushes {} onto the value stack.", n.within(BRIEF)),
            Term::Boo(b) => format!("Pushes {} onto the value stack.", notation::boolean(b)),
            Term::Id(w) => {
                let (name, binding) = (self.name(w), bound(w)?);
                let value = self.brief(store.read(binding).ok()?);
                match binding {
                    Value::Loc(_) => {
                        format!("{name} is at {}, which holds {value}. Pushes {value}.", self.brief(binding))
                    }
                    _ => format!("{name} is the {} {value}. Pushes it.", self.role_of(id, w)?),
                }
            }
            Term::DeRef(w) => format!("Pushes the location of {}, {}.", self.name(w), self.brief(bound(w)?)),
            Term::ValRef(w) => {
                let pointer = self.brief(store.read(bound(w)?).ok()?);
                let value = self.brief(store.read_through(bound(w)?).ok()?);
                format!("{} points to {pointer}, which holds {value}. Pushes {value}.", self.name(w))
            }
            Term::Binary(_, x1, x2) => {
                format!("Schedules {}, then {}, then {opcode} to combine them.", part(x1), part(x2))
            }
            Term::Not(x) => format!("Schedules {}, then #NOT to negate it.", part(x)),
            Term::Ref(x) => format!("Schedules {}, then #REF to put it in a new cell.", part(x)),
            Term::Print(x) => format!("Schedules {}, then #PRINT to write it.", part(x)),
            Term::Nop => "Does nothing.".to_owned(),
            Term::Assign(w, x) => {
                format!("Pushes the name {}; schedules {}, then #ASSIGN to store it.", self.name(w), part(x))
            }
            Term::Bind(w, x) => {
                format!("Pushes the name {}; schedules {}, then #BIND to pair them.", self.name(w), part(x))
            }
            Term::Loop(..) => {
                "Sets the loop aside; schedules its condition, then #LOOP to decide.".to_owned()
            }
            Term::Cond(..) => {
                "Sets the branches aside; schedules the condition, then #COND to choose.".to_owned()
            }
            Term::CSeq(..) => "Unpacks the sequence, with its first command on top.".to_owned(),
            Term::DSeq(..) => "Unpacks the two declarations. Neither will see the other.".to_owned(),
            Term::Blk(..) => {
                "Opens a block: saves L, and schedules its declarations and its body.".to_owned()
            }
            Term::Abs(..) => "Pushes a closure: the procedure, with the environment as it is now.".to_owned(),
            Term::Rbnd(w, _) => format!("Binds {} to a closure that will see its own name.", self.name(w)),
            Term::Size(x) => format!("Schedules {}, then #SIZE to take its length.", part(x)),
            Term::Return(x) => format!("Schedules {}, then #RETURN to leave the function with it.", part(x)),
            Term::List(ref xs) => format!(
                "Schedules {}, left to right, then #LIST to gather them.",
                counted(xs.len(), "element")
            ),
            Term::AssignIndex(w, ref indices, x) => {
                let indices = if indices.len() == 1 { "the index" } else { "the indices" };
                format!(
                    "Pushes the name {}; schedules {indices} and {}, then #ASSIGNIDX.",
                    self.name(w),
                    part(x)
                )
            }
            Term::Call(w, ref arguments) | Term::Apply(w, ref arguments) => match arguments.len() {
                0 => format!("Schedules {opcode}; {} has no arguments to evaluate.", self.name(w)),
                1 => format!("Schedules the argument of {}, then {opcode}.", self.name(w)),
                count => format!(
                    "Schedules the {count} arguments of {}, the last one first, then {opcode}.",
                    self.name(w)
                ),
            },
        })
    }

    fn role_of(self, id: TermId, w: Ident) -> Option<&'static str> {
        let binding = self.state.env.binding_for(&self.program.scopes, id, w.name).ok()?;
        Some(role_name(self.program.scopes.declarations[binding.declaration].role))
    }

    fn opcode_in_words(self, id: TermId) -> Option<String> {
        let operand = |depth| self.state.values.peek(depth);
        let top = operand(0).map(|value| self.brief(value)).unwrap_or_default();
        let holds = || truth(operand(0)?).ok();
        Some(match self.program.terms[id] {
            Term::Binary(Operator::Index, ..) => {
                let element = self.brief(element(operand(1)?, operand(0)?).ok()?);
                format!(
                    "Pops {top} and {}, and pushes its element {top}, which is {element}.",
                    self.brief(operand(1)?)
                )
            }
            // Joining two long lists only to describe the result would stall the screen.
            Term::Binary(Operator::Append, ..) => {
                let length = counted(operand(1)?.as_list()?.len() + operand(0)?.as_list()?.len(), "element");
                format!("Pops {top} and {}, and pushes them joined: {length}.", self.brief(operand(1)?))
            }
            Term::Size(_) => format!("Pops {top}, and pushes its length, {}.", operand(0)?.as_list()?.len()),
            Term::List(ref xs) => {
                let list = Value::List(self.state.operands(xs.len()).cloned().collect());
                format!("Pops {}, and pushes the list {}.", counted(xs.len(), "value"), self.brief(&list))
            }
            Term::AssignIndex(w, ref indices, _) => {
                let mut old = self.state.store.read(self.state.bound(self.program, id, w).ok()?).ok()?;
                let mut target = self.name(w).to_owned();
                for index in self.state.operands(indices.len() + 1).take(indices.len()) {
                    old = element(old, index).ok()?;
                    target += &format!("[{}]", self.brief(index));
                }
                format!("Pops {top} and {target}. That element goes from {} to {top}.", self.brief(old))
            }
            Term::Return(_) => match *self.state.control.peek(1)? {
                Control::BlkCmd(block) => format!("{} Keeps {top}.", self.leaving_in_words(block)),
                Control::EndApply(abs) => format!("{} The result is {top}.", self.leaving_in_words(abs)),
                Control::EndCall(abs) => format!("{} Nothing uses {top}.", self.leaving_in_words(abs)),
                skipped => format!("Drops {}, which will never run.", self.show_control(skipped, BRIEF)),
            },
            Term::Binary(op, ..) => {
                let (left, result) =
                    (self.brief(operand(1)?), self.brief(&operate(op, operand(1)?, operand(0)?).ok()?));
                format!("Pops {top} and {left}, and pushes {left} {} {top}, which is {result}.", op.symbol())
            }
            Term::Not(_) => format!("Pops {top}, and pushes {}.", notation::boolean(!holds()?)),
            Term::Print(_) => format!("Pops {top}, and writes it to the output."),
            Term::Ref(_) => format!(
                "Pops {top} into a new cell, and pushes its location, Loc({}).",
                self.state.store.next_number
            ),
            Term::Assign(w, _) => {
                let location = address(self.state.bound(self.program, id, w).ok()?).ok()?;
                let (name, old) = (self.name(w), self.brief(self.state.store.get(location).ok()?));
                format!(
                    "Pops {top} and {name}. The cell of {name}, Loc({}), goes from {old} to {top}.",
                    location.number
                )
            }
            Term::Loop(..) if holds()? => {
                "The condition is True: schedules the body, then the loop again.".to_owned()
            }
            Term::Loop(..) => "The condition is False: the loop is over.".to_owned(),
            Term::Cond(..) => {
                format!(
                    "The condition is {top}: schedules the {} branch.",
                    if holds()? { "then" } else { "else" }
                )
            }
            Term::Bind(w, _) => {
                let joins = matches!(operand(2), Some(Value::Declared(..)));
                let verb = if joins { "adds it to the environment on top" } else { "pushes it" };
                format!("Pops {top} and {0}, makes {{{0} ↦ {top}}}, and {verb}.", self.name(w))
            }
            Term::Blk(..) => {
                let Value::Declared(last, frame) = *operand(0)? else { return None };
                let declared = self.state.env.declared_so_far(&self.program.scopes, last, frame);
                let names = listed(declared.iter().map(|binding| self.program.name_of(binding.declaration)));
                format!("Brings {names} into scope, and saves the old environment for #BLKCMD.")
            }
            Term::Call(w, _) | Term::Apply(w, _) => {
                let formals = self.formals(self.state.bound(self.program, id, w).ok()?).iter().enumerate();
                let pairs = formals.filter_map(|(depth, &it)| {
                    Some(format!("{} ↦ {}", self.name(it), self.brief(operand(depth)?)))
                });
                let with = Some(listed(pairs)).filter(|it| !it.is_empty()).map(|it| format!(" with {it}"));
                format!(
                    "Enters {}{}, and saves the caller's E and L.",
                    self.name(w),
                    with.unwrap_or_default()
                )
            }
            _ => return None,
        })
    }

    fn leaving_in_words(self, id: TermId) -> String {
        let leaves = match self.program.scopes.facts(id).declaration {
            Some(procedure) => format!("Returns from {}", self.program.name_of(procedure)),
            None => "Ends the block".to_owned(),
        };
        let frees = match self.owned_slots() {
            slots if slots.is_empty() => "no cells to free".to_owned(),
            slots if slots.len() > 3 => format!("frees {}", counted(slots.len(), "cell")),
            slots => {
                format!("frees {}", listed(self.locations(slots).map(|number| format!("Loc({number})"))))
            }
        };
        format!("{leaves}: {frees}; restores the saved E and L.")
    }
}
