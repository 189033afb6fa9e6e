//! Expressions typed at the debugger's prompt. Their names are looked up in each state anew.

use super::View;
use super::spots::Spot;
use crate::lang::common::{Name, faults};
use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::Pc;
use crate::lang::ezl::check::constants::{self, Obstacle, Reason};
use crate::lang::ezl::check::library::{Builtin, Stream};
use crate::lang::ezl::check::scopes::{FunctionId, Role, Symbol, VariableId};
use crate::lang::ezl::check::typed::{Node, Terms};
use crate::lang::ezl::check::types::Type;
use crate::lang::ezl::check::typing::{CheckedQuestion, Question, Wanted, Watched, check_question};
use crate::lang::ezl::run::{Condition, Fault, Position, Serial, Sight, Violation};
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Tree};
use crate::lang::ezl::syntax::{self, Value, headers};
use crate::machine::{self, CellId, Item};
use crate::source::Diagnostic;
use crate::source::wording::quoted;

const IMPURE: &str = "this could change the state; here only operators, `strlen`, `strcmp`, `abs` and the functions \
    of math.h and ctype.h can be evaluated";

pub struct EzlQuery {
    text: String,
    tree: Tree,
    root: ExprId,
}

/// Where `set` writes, and what.
pub enum Assignment {
    Variable(VariableId, Value),
    Store(Address, Value),
    Copy { from: Address, to: Address, size: u64 },
}

pub fn variable_names(program: &EzlProgram) -> Vec<&str> {
    let symbols = &program.symbols;
    let functions = symbols.functions.iter().filter(|(_, it)| !it.is_hidden).map(|(id, _)| Some(id));
    let mut ids: Vec<_> = functions.chain([None]).flat_map(|owner| symbols.written(owner)).collect();
    ids.sort_unstable();
    ids.into_iter().map(|id| symbols.variables[id].name.as_str()).collect()
}

fn is_built_in(name: &str) -> bool {
    headers::constant(name).is_some() || Stream::ALL.iter().any(|it| it.name() == name)
}

fn is_pure_function(name: &str) -> bool {
    Builtin::named(name).is_some_and(|it| constants::can_call(it.routine))
}

/// Innermost first.
fn in_scope(program: &EzlProgram, pc: Pc) -> impl Iterator<Item = (&str, Symbol)> {
    let EzlProgram { symbols, code, .. } = program;
    let origin = code.origin(pc);
    let variable = |id: VariableId| (symbols.variables[id].name.as_str(), Symbol::Variable(id));
    let locals = origin.function.into_iter().flat_map(|it| symbols.written(Some(it)).rev());
    let locals = locals.filter(move |&id| code.layouts[id].scope.contains(&pc));
    let named = symbols.named.iter().rev().filter(|it| it.scope.contains(&origin.span.start()));
    let named = named.map(|it| (it.name.as_str(), it.symbol.clone()));
    locals.map(variable).chain(named).chain(symbols.written(None).map(variable))
}

impl EzlQuery {
    pub fn parse(program: &EzlProgram, text: &str) -> Result<Self, Diagnostic> {
        let declared = variable_names(program);
        let named = |name: &str| {
            program.symbols.named.iter().find(|it| it.name == name && !matches!(it.symbol, Symbol::Tag(..)))
        };
        let is_type = |name: &str| match declared.contains(&name) {
            true => Some(false),
            false => named(name).map(|it| matches!(it.symbol, Symbol::Type(_))),
        };
        let (tree, root) = syntax::parse_expression(text, program.dialect, &program.macros, &is_type)?;
        let span = tree.exprs[root].span;
        let is_pure = |callee: ExprId| match tree.exprs[callee].expr {
            Expr::Name(name) => {
                let name = &tree.names[name];
                let is_the_programs =
                    program.symbols.functions.values().any(|it| it.name == name && it.builtin.is_none());
                is_pure_function(name) && !is_the_programs && !declared.contains(&name)
            }
            _ => false,
        };
        let has_effects = |expr: &Expr| match *expr {
            Expr::Call(callee, ..) => !is_pure(callee),
            _ => matches!(expr, Expr::Assign(..) | Expr::Increment(..) | Expr::Compound(..)),
        };
        if tree.exprs.values().any(|it| has_effects(&it.expr)) {
            return Err(Diagnostic::error(span, IMPURE));
        }
        let has_call = tree.exprs.values().any(|it| matches!(it.expr, Expr::Call(..)));
        if !has_call && tree.exprs.values().any(|it| matches!(it.expr, Expr::Text(_))) {
            return Err(Diagnostic::error(span, "a string cannot be made here")
                .hint("compare with `strcmp(s, \"a\") == 0`, or use its characters, as in `s[0] == 'a'`"));
        }
        let query = Self { text: text.to_owned(), tree, root };
        let unknown = query
            .names()
            .map(|it| &query.tree.names[it])
            .find(|it| is_type(it).is_none() && !is_built_in(it));
        match unknown {
            Some(name) => Err(faults::unknown_name(span, name, &declared)),
            None => Ok(query),
        }
    }

    /// Those that it uses as values.
    fn names(&self) -> impl Iterator<Item = Name> {
        let exprs = &self.tree.exprs;
        let is_called =
            |id| exprs.values().any(|it| matches!(it.expr, Expr::Call(callee, ..) if callee == id));
        exprs.iter().filter_map(move |(id, it)| match it.expr {
            Expr::Name(name) if !is_pure_function(&self.tree.names[name]) || !is_called(id) => Some(name),
            _ => None,
        })
    }

    /// If the query is only a name.
    fn name(&self) -> Option<&str> {
        if let Expr::Name(name) = self.tree.exprs[self.root].expr {
            Some(&self.tree.names[name])
        } else {
            None
        }
    }

    fn check<'p>(
        &self,
        program: &'p EzlProgram,
        pc: Pc,
        wanted: Wanted,
        watched: Option<Watched>,
    ) -> Result<CheckedQuestion<'p>, String> {
        let mut meanings: Vec<_> = in_scope(program, pc)
            .filter_map(|(name, symbol)| Some((self.tree.names.find(name)?, symbol)))
            .collect();
        meanings.reverse();
        let is_missing =
            |name: &Name| !meanings.iter().any(|(it, _)| it == name) && !is_built_in(&self.tree.names[*name]);
        if let Some(missing) = self.names().find(is_missing).filter(|_| watched.is_none()) {
            let variables = in_scope(program, pc).filter(|(_, it)| matches!(it, Symbol::Variable(_)));
            return Err(faults::not_in_scope(
                &self.tree.names[missing],
                &variables.map(|(name, _)| name).collect::<Vec<_>>(),
            ));
        }
        let question = Question {
            text: &self.text,
            tree: &self.tree,
            root: self.root,
            dialect: program.dialect,
            meanings,
            watched,
        };
        check_question(&program.symbols, question, wanted).map_err(|error| error.sentence())
    }

    /// `None` if it has no value at that quadruple, and so never holds there.
    pub fn condition_at(&self, program: &EzlProgram, pc: Pc) -> Option<Condition> {
        self.check(program, pc, Wanted::Truth, None)
            .ok()
            .map(|it| Condition { terms: it.terms, root: it.root })
    }
}

impl<'a> View<'a> {
    fn sight(self, at: Position) -> Sight<'a> {
        Sight { code: &self.program.code, state: self.state, at }
    }

    pub fn evaluate(self, query: &EzlQuery, at: Position) -> Result<Item<'a>, String> {
        let checked = query.check(self.program, at.pc, Wanted::Place, None)?;
        let CheckedQuestion { ref terms, root, .. } = checked;
        let sight = self.sight(at);
        let evaluator = checked.evaluator(&sight);
        let explain = |obstacle| self.obstacle(query, terms, obstacle);
        let of = self.concrete(&terms[root].of, at);
        let item = match terms[root].node {
            Node::Variable(variable) => self.variable_item(variable, at),
            Node::Function(_) => return Err(format!("{} is a function, not a value", quoted(&query.text))),
            _ if of.is_void() => {
                return Err(format!("{} is `void`, so it has no value", quoted(&query.text)));
            }
            _ if matches!(terms[root].node, Node::Deref(_) | Node::Field { .. }) || of.scalar().is_none() => {
                let address = evaluator.address(root).map_err(explain)?;
                let fault = self.state.memory().check(address, self.size(&of), false).err();
                fault.map_or(Ok(()), |fault| Err(self.unreadable(&quoted(&query.text), fault)))?;
                self.spot_item(Spot { address, of })
            }
            _ => self.value_item(Some(evaluator.value(root).map_err(explain)?), of),
        };
        Ok(item.named(query.text.trim()))
    }

    fn obstacle(self, query: &EzlQuery, terms: &Terms, obstacle: Obstacle) -> String {
        let written = quoted(query.text.get(terms[obstacle.at].span.range()).unwrap_or_default());
        match (obstacle.reason, &terms[obstacle.at].node) {
            (Reason::NoValue, _) => format!("nothing has been assigned to {written} yet"),
            (Reason::NoAddress, Node::Offset { .. }) => format!("{written} is far outside its object"),
            (Reason::NoAddress, _) => {
                format!("{written} has no address here: only what the program points to has one")
            }
            (Reason::Unreadable(address, of), _) => self
                .state
                .memory()
                .load(address, of)
                .err()
                .map(|fault| self.unreadable(&written, fault))
                .unwrap_or_default(),
            (Reason::Undefined(why), _) => why.to_string(),
            (Reason::Impure, _) => IMPURE.to_owned(),
        }
    }

    pub fn unreadable(self, written: &str, fault: Fault) -> String {
        let Fault::Memory(violation, access) = fault else { return format!("{written} has no object yet") };
        let name = self.whole(access.address).map(|it| it.name).unwrap_or_default();
        match violation {
            Violation::Null => format!("{written} goes through a null pointer"),
            Violation::Wild => format!("{written} is in no object"),
            Violation::Ended => format!("{written} is in an object that has been freed or has ended"),
            Violation::Outside | Violation::Unterminated => format!("{written} is outside {}", quoted(&name)),
            Violation::Unwritten => format!("nothing has been assigned to {written} yet"),
            Violation::ReadOnly => format!("{written} is in a string literal, which cannot be changed"),
        }
    }

    pub fn holds(self, query: &EzlQuery, watched: Option<&machine::Variable>) -> bool {
        let at = self.here();
        let watched = watched.and_then(|it| self.watched(it));
        let Ok(checked) = query.check(self.program, at.pc, Wanted::Truth, watched) else { return false };
        checked.evaluator(&self.sight(at)).value(checked.root).is_ok_and(Value::is_true)
    }

    fn watched(self, watched: &machine::Variable) -> Option<Watched<'_>> {
        let text = &watched.name;
        if let Some(start) = self.object_of(watched.cell) {
            let Spot { address, of } = self.trail_of(start, watched.cell)?.spot;
            return Some(Watched { text, of, value: address.value(), is_object: true });
        }
        let (variable, at) = self.state.variable_in(self.program, Serial(watched.cell.serial))?;
        let value = self.state.value_of(&self.program.code, at, variable)?;
        Some(Watched { text, of: self.type_of(variable, at), value, is_object: false })
    }

    /// Those called `name` of the current function, which before the first call is `main`.
    fn own_variables(self, name: &str) -> impl Iterator<Item = VariableId> {
        let symbols = &self.program.symbols;
        let function: Option<FunctionId> = self.here().frame.map(|it| it.function).or(symbols.main);
        symbols.written(function).filter(move |&id| symbols.variables[id].name == name)
    }

    /// A variable is in scope from its declarator on, so its initialising write can be watched.
    pub fn cell(self, query: &EzlQuery) -> Option<CellId> {
        let code = &self.program.code;
        let is_being_declared = |&id: &VariableId| {
            (code.layouts[id].declared_from..code.layouts[id].scope.start).contains(&self.state.pc)
        };
        match query.name().and_then(|name| self.own_variables(name).find(is_being_declared)) {
            Some(variable) => Some(self.state.serial_of(code, self.here(), variable).cell()),
            None => self.evaluate(query, self.here()).ok()?.cell,
        }
    }

    pub fn awaits_declaration(self, query: &EzlQuery) -> bool {
        let is_in_scope = |name: &str| in_scope(self.program, self.state.pc).any(|(it, _)| it == name);
        let mut names = query.names().map(|it| &query.tree.names[it]);
        self.cell(query).is_none()
            && names.any(|name| !is_in_scope(name) && self.own_variables(name).next().is_some())
    }

    pub fn assignment(self, target: &EzlQuery, value: &str, at: Position) -> Result<Assignment, String> {
        let name = quoted(target.text.trim());
        let checked = target.check(self.program, at.pc, Wanted::Place, None)?;
        let CheckedQuestion { ref terms, root: place, .. } = checked;
        let of: &Type = &terms[place].of;
        if !matches!(terms[place].node, Node::Variable(_) | Node::Deref(_) | Node::Field { .. }) {
            return Err(format!("{name} has no cell; name a variable, an element or a field"));
        }
        if of.is_const {
            return Err(format!("{name} is a constant"));
        }
        if of.element().is_some() {
            return Err(format!("{name} is an array; set its elements one at a time"));
        }
        let source = EzlQuery::parse(self.program, value).map_err(|error| error.sentence())?;
        let new = source.check(self.program, at.pc, Wanted::Value(of), None)?;
        let sight = self.sight(at);
        let value =
            new.evaluator(&sight).value(new.root).map_err(|it| self.obstacle(&source, &new.terms, it))?;
        if let (&Node::Variable(variable), Some(_)) = (&terms[place].node, of.scalar()) {
            let variable_is_unpopped = self.program.symbols.variables[variable].role == Role::Parameter
                && at.pc < self.program.code.layouts[variable].filled_at;
            if variable_is_unpopped {
                return Err(format!("{name} is about to be given its argument; step past its `POP` first"));
            }
            return Ok(Assignment::Variable(variable, value));
        }
        let to = checked.evaluator(&sight).address(place).map_err(|it| self.obstacle(target, terms, it))?;
        Ok(match of.scalar() {
            Some(_) => Assignment::Store(to, value),
            None => Assignment::Copy { from: Address(value.bits), to, size: self.size(of) },
        })
    }
}
