//! Resolves names, finds types, and reports the catalogue of errors and warnings.
//!
//! `None`, or a broken type, stands for what has had its error, and causes no other.

mod calls;
mod conversions;
mod declarations;
mod expressions;
mod functions;
mod initialisers;
mod jumps;
mod names;
mod operators;
mod statements;
mod written;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::address::Address;
use super::constants::{Evaluator, Obstacle, Store};
use super::scopes::{FunctionId, Role, Symbol, Symbols, TextId, Variable, VariableId};
use super::typed::{Node, Term, TermId, Terms, Typed};
use super::types::Type;
use crate::lang::common::{MOST_DIAGNOSTICS, Name, Setting};
use crate::lang::ezl::syntax::tree::{ExprId, Tree};
use crate::lang::ezl::syntax::{Dialect, Scalar, Unsupported, Value};
use crate::source::{Diagnostic, Span};

pub fn check(
    text: &str,
    tree: &mut Tree,
    dialect: Dialect,
    settings: &[Setting],
    diagnostics: &mut Vec<Diagnostic>,
) -> (Symbols, Typed) {
    let settings: Vec<_> = settings.iter().map(|it| (tree.names.intern(&it.name), it.value())).collect();
    let mut checker = Checker::new(text, tree, dialect, Cow::Owned(Symbols::default()));
    checker.program(&settings);
    diagnostics.extend(checker.errors);
    diagnostics.extend(checker.warnings);
    (checker.symbols.into_owned(), checker.typed)
}

/// An expression of the debugger's, and what its names mean in some state.
pub struct Question<'a> {
    pub text: &'a str,
    pub tree: &'a Tree,
    pub root: ExprId,
    pub dialect: Dialect,
    pub meanings: Vec<(Name, Symbol)>,
    /// Text that means this value or place, whatever its names mean.
    pub watched: Option<Watched<'a>>,
}

pub struct Watched<'a> {
    pub text: &'a str,
    pub of: Type,
    /// For an object, its address.
    pub value: Value,
    pub is_object: bool,
}

#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    /// A place if it is one, and else its value.
    Place,
    Truth,
    /// Converted with no loss, as `set` needs it.
    Value(&'a Type),
}

pub struct CheckedQuestion<'a> {
    pub terms: Terms,
    pub root: TermId,
    /// Its own, if it adds calls or literals to the program's.
    symbols: Option<Symbols>,
    programs_symbols: &'a Symbols,
}

impl CheckedQuestion<'_> {
    pub fn evaluator<'a>(&'a self, store: &'a dyn Store) -> Evaluator<'a> {
        Evaluator {
            terms: &self.terms,
            symbols: self.symbols.as_ref().unwrap_or(self.programs_symbols),
            store,
        }
    }
}

pub fn check_question<'a>(
    symbols: &'a Symbols,
    question: Question,
    wanted: Wanted,
) -> Result<CheckedQuestion<'a>, Diagnostic> {
    let mut checker = Checker::new(question.text, question.tree, question.dialect, Cow::Borrowed(symbols));
    for (name, symbol) in question.meanings {
        checker.enter(name, symbol, None);
    }
    checker.watched = question.watched;
    let root = match wanted {
        Wanted::Place => checker.expression(question.root),
        Wanted::Truth => checker.truth(question.root),
        Wanted::Value(of) => checker.exact_value(question.root, of),
    };
    let span = question.tree.exprs[question.root].span;
    let doubt = checker.warnings.into_iter().find(|_| matches!(wanted, Wanted::Value(_)));
    match (checker.errors.into_iter().next().or(doubt), root) {
        (None, Some(root)) => {
            let own = if let Cow::Owned(own) = checker.symbols { Some(own) } else { None };
            Ok(CheckedQuestion { terms: checker.typed.terms, root, symbols: own, programs_symbols: symbols })
        }
        (error, _) => Err(error.unwrap_or_else(|| Diagnostic::error(span, "this has no value"))),
    }
}

/// What a name means, and where that was said.
#[derive(Clone)]
struct Entry {
    symbol: Symbol,
    declared_at: Option<Span>,
    /// Its place among the names of the open scopes.
    position: usize,
}

/// A variable that the current full expression names.
#[derive(Clone, Copy)]
struct Access {
    variable: VariableId,
    is_write: bool,
}

/// What is known only inside a function.
#[derive(Default)]
struct Context {
    function: Option<FunctionId>,
    loops: usize,
    switches: Vec<jumps::OpenSwitch>,
    labels: indexmap::IndexMap<Name, jumps::NamedLabel>,
}

struct Checker<'a> {
    text: &'a str,
    tree: &'a Tree,
    dialect: Dialect,
    /// Borrowed for a question, which changes nothing.
    symbols: Cow<'a, Symbols>,
    typed: Typed,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    unsupported: Unsupported,
    scopes: names::Scopes,
    context: Context,
    /// The globals and functions, wherever they were declared.
    linked: HashMap<Name, declarations::Linked>,
    /// The functions that the file defines, each with whether it is `void`.
    defined: HashMap<Name, bool>,
    /// Calls that were checked with no parameters to go by.
    loose_calls: Vec<TermId>,
    /// The locals in scope that no label has yet jumped past.
    passed: Vec<VariableId>,
    /// The variable whose initialiser is being checked.
    initialising: Option<VariableId>,
    accesses: Vec<Access>,
    call_graph: calls::CallGraph,
    /// See [`super::typed::Declared::lengths`].
    lengths: Vec<TermId>,
    is_in_prototype: bool,
    targets: usize,
    /// The undeclared names that have had their error.
    reported: HashSet<(Name, Option<FunctionId>)>,
    /// The habits from Windows that have had their warning.
    remarked: HashSet<String>,
    /// Equal string literals are one object, as gcc makes them.
    literals: HashMap<Vec<u8>, TextId>,
    watched: Option<Watched<'a>>,
}

impl<'a> Checker<'a> {
    fn new(text: &'a str, tree: &'a Tree, dialect: Dialect, symbols: Cow<'a, Symbols>) -> Self {
        Self {
            text,
            tree,
            dialect,
            symbols,
            typed: Typed::default(),
            errors: Vec::new(),
            warnings: Vec::new(),
            unsupported: tree.unsupported.clone(),
            scopes: names::Scopes::new(tree.names.len()),
            context: Context::default(),
            linked: HashMap::new(),
            defined: HashMap::new(),
            loose_calls: Vec::new(),
            passed: Vec::new(),
            initialising: None,
            accesses: Vec::new(),
            call_graph: calls::CallGraph::default(),
            lengths: Vec::new(),
            is_in_prototype: false,
            targets: 0,
            reported: HashSet::new(),
            remarked: HashSet::new(),
            literals: HashMap::new(),
            watched: None,
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let list = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        // A function's parameters are checked once for its type and once for its body.
        if list.len() < MOST_DIAGNOSTICS && !list.contains(&diagnostic) {
            list.push(diagnostic);
        }
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.report(error);
        None
    }

    /// Reports what EZL refuses and gcc accepts.
    fn frown(&mut self, error: Diagnostic) {
        self.report(self.dialect.soften(error));
    }

    fn is_c(&self) -> bool {
        self.dialect == Dialect::C
    }

    fn written(&self, span: Span) -> &'a str {
        self.text.get(span.range()).unwrap_or_default()
    }

    fn term(&self, id: TermId) -> &Term {
        &self.typed.terms[id]
    }

    fn type_of(&self, id: TermId) -> Type {
        self.term(id).of.clone()
    }

    fn type_name(&self, of: &Type) -> String {
        format!("`{}`", self.symbols.type_name(of))
    }

    fn add(&mut self, node: Node, of: impl Into<Type>, span: Span) -> TermId {
        let any = |parts: &[TermId]| parts.iter().any(|&it| self.term(it).has_effects);
        let has_effects = match node {
            Node::Variable(_) | Node::Text(_) | Node::Function(_) | Node::Constant(_) | Node::Broken(_) => {
                false
            }
            Node::Deref(a) | Node::Field { base: a, .. } | Node::Read(a) | Node::Address(a) => any(&[a]),
            Node::Convert(a) | Node::Unary(_, a) => any(&[a]),
            Node::Binary(_, a, b) | Node::Logic(_, a, b) | Node::Comma(a, b) => any(&[a, b]),
            Node::Offset { pointer, index, .. } => any(&[pointer, index]),
            Node::Conditional(a, b, c) => any(&[a, b, c]),
            _ => true,
        };
        self.typed.terms.alloc(Term { node, of: of.into(), span, has_effects })
    }

    fn literal(&mut self, value: Value, span: Span) -> TermId {
        self.add(Node::Constant(value), value.of, span)
    }

    fn temporary(&mut self, of: Type, span: Span) -> VariableId {
        let owner = self.context.function;
        self.symbols.to_mut().add_temporary(span, of, owner)
    }

    fn variable_term(&mut self, variable: VariableId, span: Span) -> TermId {
        self.add(Node::Variable(variable), self.symbols.variables[variable].of.clone(), span)
    }

    /// Notes something about a variable, unless this is a question.
    fn note(&mut self, id: VariableId, change: impl FnOnce(&mut Variable)) {
        if let Cow::Owned(symbols) = &mut self.symbols {
            change(&mut symbols.variables[id]);
        }
    }

    fn constant(&self, id: TermId) -> Result<Value, Obstacle> {
        Evaluator { terms: &self.typed.terms, symbols: &self.symbols, store: &*self.symbols }.value(id)
    }

    fn warn_of_the_unused(&mut self) {
        let symbols = &*self.symbols;
        let variables =
            symbols.variables.values().filter(|it| !it.is_read && it.role == Role::Variable && it.is_defined);
        let variables =
            variables.map(|it| Diagnostic::warning(it.span, format!("`{}` is never read", it.name)));
        let functions = symbols
            .functions
            .iter()
            .filter(|&(id, it)| it.is_defined && it.first_use.is_none() && symbols.main != Some(id));
        let functions =
            functions.map(|(_, it)| Diagnostic::warning(it.span, format!("`{}` is never called", it.name)));
        self.warnings.extend(variables.take(MOST_DIAGNOSTICS).chain(functions.take(MOST_DIAGNOSTICS)));
    }
}

/// Before the run, all that is known of an address is that a static object has one.
impl Store for Symbols {
    fn value_of(&self, variable: VariableId) -> Option<Value> {
        self.variables[variable].constant
    }

    fn address_of(&self, place: &Node) -> Option<Address> {
        let is_automatic = matches!(*place, Node::Variable(id) if !self.variables[id].is_static);
        (!is_automatic).then(|| Address::new(1, 0))
    }

    fn load(&self, _: Address, _: Scalar) -> Option<Value> {
        None
    }
}
