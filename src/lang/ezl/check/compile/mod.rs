//! Turns the checked tree into quadruples. Nothing is folded.
//!
//! It also runs on a program with errors, for the sake of [`super::flow`].

mod expressions;
mod statements;

use super::code::{Code, LabelId, Origin, Pc, Quad, Slot};
use super::scopes::{FunctionId, Role, Symbol, Symbols, VariableId};
use crate::lang::ezl::syntax::tree::{Function, Statement, StatementId, Tree};
use crate::lang::ezl::syntax::value::{Type, Value};
use crate::source::Span;

pub fn emit(tree: &Tree, symbols: &mut Symbols) -> Code {
    let (code, in_scope, exits, case_labels) = Default::default();
    let mut emitter = Emitter {
        tree,
        symbols,
        code,
        function: None,
        statement: None,
        in_scope,
        next_slot: 0,
        exits,
        case_labels,
    };
    emitter.start_up();
    for &item in &tree.items {
        if let Statement::Function(function) = &tree.statements[item].statement {
            emitter.function(function);
        }
    }
    emitter.code
}

/// Where `break` and `continue` go.
#[derive(Clone, Copy, Default)]
struct Exits {
    on_break: Option<LabelId>,
    on_continue: Option<LabelId>,
}

struct Emitter<'a> {
    tree: &'a Tree,
    symbols: &'a mut Symbols,
    code: Code,
    function: Option<FunctionId>,
    /// The statement that the next quadruple begins.
    statement: Option<Span>,
    in_scope: Vec<VariableId>,
    /// The slots of the function's variables are in order of declaration; this is the next one's.
    next_slot: u32,
    exits: Exits,
    case_labels: la_arena::ArenaMap<StatementId, LabelId>,
}

impl Emitter<'_> {
    fn start_up(&mut self) {
        let presets: Vec<_> =
            self.symbols.variables.iter().filter_map(|(id, it)| Some((id, it.preset?, it.span))).collect();
        for (variable, value, span) in presets {
            self.quad(Quad::Push(value), span);
            self.pop_into(variable, span);
        }
        for &item in &self.tree.items {
            if matches!(self.tree.statements[item].statement, Statement::Declare(_)) {
                self.statement(item);
            }
        }
        self.statement = None;
        if let Some(main) = self.symbols.main {
            self.quad(Quad::Call(main), self.symbols.functions[main].span);
        }
        self.code.halt = self.here();
        self.quad(Quad::Halt, Span::default());
    }

    fn function(&mut self, function: &Function) {
        let Some(&Symbol::Function(id)) = self.symbols.declared.get(function.header) else { return };
        let (start, name, end) = (self.here(), self.symbols.functions[id].span, function.closing_brace);
        (self.function, self.statement) = (Some(id), None);
        self.next_slot = function.parameters.len() as u32;
        self.quad(Quad::Proc(id), name);
        for index in 0..function.parameters.len() {
            let parameter = self.symbols.functions[id].variables[index];
            self.pop_into(parameter, self.symbols.variables[parameter].span);
        }
        function.body.iter().for_each(|&statement| self.statement(statement));

        let returns = function
            .body
            .last()
            .is_some_and(|&last| matches!(self.tree.statements[last].statement, Statement::Return(_)));
        self.statement = (!returns).then_some(end);
        match self.symbols.functions[id].result {
            _ if returns => {}
            Some(Type::Void) => self.quad(Quad::Return, end),
            Some(result) if self.symbols.main == Some(id) => {
                self.quad(Quad::Push(Value::int(0).convert(result)), end);
                self.quad(Quad::Return, end);
            }
            _ => {}
        }
        self.quad(Quad::EndProc(id), end);
        self.symbols.functions[id].code = start..self.here();
    }

    fn here(&self) -> Pc {
        Pc(self.code.quads.len() as u32)
    }

    fn quad(&mut self, quad: Quad, span: Span) {
        self.code.quads.push(quad);
        self.code.origins.push(Origin { span, statement: self.statement.take(), function: self.function });
    }

    fn new_label(&mut self) -> LabelId {
        self.code.labels.alloc(Default::default())
    }

    fn place(&mut self, label: LabelId) {
        self.code.labels[label].at = self.here();
    }

    fn slot(&self, variable: VariableId) -> Slot {
        Slot { variable, index: self.symbols.variables[variable].slot }
    }

    fn push_from(&mut self, variable: VariableId, span: Span) {
        let push =
            if self.symbols.variables[variable].owner.is_some() { Quad::PushLocal } else { Quad::PushGlobal };
        self.quad(push(self.slot(variable)), span);
    }

    fn pop_into(&mut self, variable: VariableId, span: Span) {
        let pop =
            if self.symbols.variables[variable].owner.is_some() { Quad::PopLocal } else { Quad::PopGlobal };
        self.quad(pop(self.slot(variable)), span);
    }

    fn convert(&mut self, from: Type, to: Type, span: Span) {
        if from != to {
            self.quad(Quad::Convert(from, to), span);
        }
    }

    /// Pops the top of the stack into a new variable of the compiler's own.
    fn pop_into_temporary(&mut self, of: Type, span: Span) -> VariableId {
        let slot =
            self.function.map_or(self.symbols.globals.len(), |id| self.symbols.functions[id].variables.len());
        let temporary =
            self.symbols.add_variable(&format!("${slot}"), span, Some(of), Role::Temporary, self.function);
        self.pop_into(temporary, span);
        temporary
    }
}
