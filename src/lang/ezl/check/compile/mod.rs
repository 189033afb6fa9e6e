//! Turns the checked tree into quadruples. Nothing is folded.
//!
//! It also runs on a program with errors, for the sake of [`super::flow`].

mod expressions;
mod operands;
mod places;
mod statements;
mod variables;

use std::collections::HashMap;

use super::code::{
    Code, Convention, ConventionId, LabelId, Origin, Pc, Procedure, Quad, RoundId, Source, SourceId,
};
use super::library::Stream;
use super::scopes::{FunctionId, Symbols, Text, VariableId};
use super::typed::{Action, Body, Target, Term, TermId, Typed};
use super::types::{Length, Type};
use crate::lang::ezl::syntax::{Dialect, Scalar, Value};
use crate::source::Span;

pub fn compile(typed: &Typed, symbols: &mut Symbols, dialect: Dialect) -> Code {
    let mut compiler = Compiler {
        typed,
        symbols,
        dialect,
        code: Code::default(),
        frame: Frame::default(),
        statement: None,
        targets: HashMap::new(),
        static_bytes: 0,
    };
    compiler.source(Source::Nothing);
    for stream in Stream::ALL {
        compiler.source(Source::Stream(stream));
    }
    compiler.start_up();
    for body in &typed.bodies {
        compiler.function(body);
    }
    operands::infer(&mut compiler.code, compiler.symbols);
    compiler.code
}

/// Where `break` and `continue` go.
#[derive(Clone, Copy, Default)]
struct Exits {
    on_break: Option<LabelId>,
    on_continue: Option<LabelId>,
}

/// What is known of the function being compiled.
#[derive(Default)]
struct Frame {
    function: Option<FunctionId>,
    words: u32,
    needs_clearing: bool,
    /// The flags are in order of declaration; this is the next one's word.
    next_flag: u32,
    in_scope: Vec<VariableId>,
    object: Option<VariableId>,
    round: Option<RoundId>,
    exits: Exits,
    /// At its `ENDP`.
    end: Option<LabelId>,
    /// Temporaries for addresses, of which the current statement uses the first few.
    pointers: Vec<VariableId>,
    pointers_in_use: usize,
}

struct Compiler<'a> {
    typed: &'a Typed,
    symbols: &'a mut Symbols,
    dialect: Dialect,
    code: Code,
    frame: Frame,
    /// The statement that the next quadruple begins.
    statement: Option<Span>,
    targets: HashMap<Target, LabelId>,
    static_bytes: u64,
}

impl<'a> Compiler<'a> {
    fn start_up(&mut self) {
        let statics: Vec<_> =
            self.symbols.variables.iter().filter(|(_, it)| it.is_static).map(|(id, _)| id).collect();
        for &variable in &statics {
            self.lay_out(variable, None);
        }
        for variable in statics {
            let span = self.symbols.variables[variable].span;
            if self.code.oversized.contains(&variable) {
                self.allocate(variable, true, span);
            } else if let Some(value) = self.symbols.variables[variable].preset {
                self.quad(Quad::Push(value), span);
                self.quad(Quad::Write(variable), span);
            }
        }
        for &action in &self.typed.start_up {
            self.statement(action);
        }
        if let Some(main) = self.symbols.main {
            self.arguments_of_main(main);
            self.quad(Quad::Call(main), self.symbols.functions[main].span);
        }
        self.code.halt = self.here();
        self.quad(Quad::Halt, Span::default());
    }

    /// A program is given its own name, and nothing else.
    fn arguments_of_main(&mut self, main: FunctionId) {
        let span = self.symbols.functions[main].span;
        for (index, parameter) in
            self.symbols.functions[main].parameters.clone().into_iter().enumerate().rev()
        {
            if index == 0 {
                self.quad(
                    Quad::Push(Value::int(1).convert(self.symbols.variables[parameter].scalar())),
                    span,
                );
                continue;
            }
            let variable = self.temporary(Type::from(Scalar::Char).pointer().array(Length::Fixed(2)), span);
            if index == 1 {
                let name = self.symbols.texts.alloc(Text { bytes: b"./program\0".to_vec(), span });
                let source = self.source(Source::Text(name));
                self.quad(Quad::Static(source), span);
                self.quad(Quad::AddressOf { variable, offset: 0 }, span);
                self.quad(Quad::Store(Scalar::Pointer), span);
            }
            self.quad(Quad::AddressOf { variable, offset: 0 }, span);
        }
    }

    fn function(&mut self, body: &Body) {
        let id = body.function;
        let function = self.symbols.functions[id].clone();
        let start = self.here();
        self.frame = Frame { function: Some(id), end: Some(self.new_label()), ..Frame::default() };
        self.statement = None;
        self.lay_out_frame(&function);
        self.quad(Quad::Proc(id), function.span);
        for &parameter in &function.parameters {
            self.receive(parameter);
        }
        let entered = self.here();
        for &length in &body.lengths {
            self.effect(length);
        }
        for &action in &body.actions {
            self.statement(action);
        }
        let result = function.signature.result.held_as();
        if !body
            .actions
            .last()
            .is_some_and(|&last| matches!(self.typed.actions[last].action, Action::Return(_)))
        {
            self.statement = Some(body.closing_brace);
            self.return_nothing(body.closing_brace);
        }
        if let Some(end) = self.frame.end {
            self.place(end);
        }
        self.quad(Quad::EndProc(id), body.closing_brace);
        self.close_rounds(None);
        let parameters = function.parameters.iter().map(|&it| self.symbols.variables[it].scalar()).collect();
        let procedure = Procedure {
            code: start..self.here(),
            body: entered,
            size: self.frame.words,
            arguments: function.parameters.len() as u32,
            needs_clearing: self.frame.needs_clearing,
            convention: self.convention(Convention { parameters, result }),
        };
        self.code.procedures.insert(id, procedure);
    }

    /// `main` gives 0. Returns false for any other function that owes a result.
    fn return_nothing(&mut self, span: Span) -> bool {
        let result = self.frame.function.and_then(|id| self.symbols.functions[id].signature.result.held_as());
        if let Some(result) = result {
            if self.frame.function != self.symbols.main {
                return false;
            }
            self.quad(Quad::Push(Value::int(0).convert(result)), span);
        }
        self.quad(Quad::Return, span);
        true
    }

    fn term(&self, id: TermId) -> &'a Term {
        &self.typed.terms[id]
    }

    fn here(&self) -> Pc {
        Pc(self.code.quads.len() as u32)
    }

    fn quad(&mut self, quad: Quad, span: Span) {
        let Frame { function, object, .. } = self.frame;
        let is_hidden = function.is_some_and(|id| self.symbols.functions[id].is_hidden);
        let statement = self.statement.take().filter(|_| !is_hidden);
        self.code.quads.push(quad);
        self.code.origins.push(Origin { span, statement, function, object, top: None });
    }

    fn convert(&mut self, from: Scalar, to: Scalar, span: Span) {
        if from != to {
            self.quad(Quad::Convert(from, to), span);
        }
    }

    fn new_label(&mut self) -> LabelId {
        self.code.labels.alloc(Default::default())
    }

    fn place(&mut self, label: LabelId) {
        self.code.labels[label].at = self.here();
    }

    fn source(&mut self, source: Source) -> SourceId {
        let (index, _) = self.code.sources.insert_full(source);
        SourceId(index as u32)
    }

    fn convention(&mut self, convention: Convention) -> ConventionId {
        let (index, _) = self.code.conventions.insert_full(convention);
        ConventionId(index as u32)
    }
}
