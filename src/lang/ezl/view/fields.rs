//! A state as operands, frames and globals.

use crate::lang::ezl::check::code::Quad;
use crate::lang::ezl::check::scopes::Variable;
use crate::lang::ezl::program::machine::EzlMachine;
use crate::lang::ezl::run::step::global_cell;
use crate::lang::ezl::syntax::value::{Type, Value};
use crate::machine::{
    Call, CellId, Datum, Describe, Explanation, Extent, Field, Machine, Mistake, Pane, PaneId, Summary,
    concrete, stepped,
};

/// A variable in one frame, or a global.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub variable: &'a Variable,
    pub id: CellId,
    pub value: Value,
}

impl EzlMachine {
    /// The variables in scope in the frame `level` calls out, in order of declaration.
    pub fn locals(&self, level: usize) -> impl DoubleEndedIterator<Item = Cell<'_>> {
        let (frames, symbols) = (&self.state.frames, &self.program.symbols);
        let pc = level
            .checked_sub(1)
            .and_then(|inner| frames.peek(inner))
            .map_or(self.state.pc, |it| it.called_from);
        frames.peek(level).into_iter().flat_map(move |frame| {
            symbols.written(Some(frame.function)).filter(move |it| it.scope.contains(&pc)).map(
                move |variable| {
                    let value = self
                        .state
                        .locals
                        .get((frame.base + variable.slot) as usize)
                        .copied()
                        .unwrap_or(Value::UNSET);
                    Cell { variable, id: self.state.local_cell(frame.base, variable.slot), value }
                },
            )
        })
    }

    pub fn globals(&self) -> impl DoubleEndedIterator<Item = Cell<'_>> {
        self.program.symbols.written(None).map(|variable| {
            let value = self.state.globals.get(variable.slot as usize).copied().unwrap_or(Value::UNSET);
            Cell { variable, id: global_cell(variable.slot), value }
        })
    }

    /// Innermost first.
    pub fn in_scope(&self) -> impl Iterator<Item = Cell<'_>> {
        self.locals(0).rev().chain(self.globals())
    }

    pub fn lookup(&self, name: &str) -> Option<Cell<'_>> {
        self.in_scope().find(|cell| cell.variable.name == name)
    }

    pub fn function_name(&self, level: usize) -> Option<&str> {
        Some(&self.program.symbols.functions[self.state.frames.peek(level)?.function].name)
    }
}

fn named<'a>(cells: impl Iterator<Item = Cell<'a>>) -> impl Iterator<Item = (String, String)> {
    cells.map(|cell| (cell.variable.label(), cell.value.to_string()))
}

impl Describe for EzlMachine {
    fn fields(&self) -> Vec<Field> {
        let quad = self
            .quad()
            .map_or(Datum::Nothing, |_| Datum::Text(self.program.quad_text(self.state.pc).into_text()));
        let frames = (0..).map_while(|level| {
            let function = ("function".to_owned(), Datum::Text(self.function_name(level)?.to_owned()));
            Some(Datum::Map(vec![
                function,
                ("variables".to_owned(), Datum::named(named(self.locals(level)))),
            ]))
        });
        vec![
            Field { key: "quad", value: quad },
            Field {
                key: "values",
                value: Datum::texts(self.state.operands.iter().rev().map(Value::to_string)),
            },
            Field { key: "frames", value: Datum::List(frames.collect()) },
            Field { key: "globals", value: Datum::named(named(self.globals())) },
        ]
    }

    fn pane<'a>(&'a self, id: PaneId, _: Extent, before: Option<&'a dyn Machine>) -> Pane<'a> {
        self.pane_rows(id, before.and_then(concrete))
    }

    fn explain(&self) -> Explanation {
        self.explanation().unwrap_or_default()
    }

    fn call_count(&self) -> usize {
        self.state.frames.len()
    }

    fn call(&self, level: usize) -> Option<Call> {
        let frame = self.state.frames.peek(level)?;
        let parameters =
            named(self.locals(level)).take(self.program.symbols.functions[frame.function].parameter_count);
        let arguments: Vec<_> = parameters.map(|(name, value)| format!("{name} = {value}")).collect();
        let text = format!("{}({})", self.function_name(level)?, arguments.join(", "));
        Some(Call { text, from: self.program.code.origins[frame.called_from.index()].span })
    }

    fn returning(&self) -> Option<String> {
        let function = &self.program.symbols.functions[self.state.frames.peek(0)?.function];
        let has_result = matches!(self.quad()?, Quad::Return) && function.result != Some(Type::Void);
        has_result.then(|| self.state.operand(0).to_string())
    }

    fn summary(&self) -> Summary {
        let result = self.state.operands.peek(0).filter(|_| self.quad().is_none()).map(Value::to_string);
        Summary { result, result_type: None, variables: named(self.globals()).collect() }
    }

    fn mistakes(&self) -> Vec<Mistake> {
        let mut swapped = self.clone();
        swapped.state.operands.reverse_top(2);
        let after = matches!(self.quad(), Some(Quad::Binary(..))).then(|| stepped(&swapped)).flatten();
        after
            .map(|after| Mistake { cause: Mistake::OPERANDS_SWAPPED, fields: after.fields() })
            .into_iter()
            .collect()
    }
}
