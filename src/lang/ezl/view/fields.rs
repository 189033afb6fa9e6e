//! A state as operands, frames and globals.

use std::collections::BTreeMap;

use super::View;
use super::listing::quad_text;
use super::notation::unset;
use super::spots::Spot;
use crate::lang::common::MOST_DIAGNOSTICS;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Quad, Source};
use crate::lang::ezl::check::scopes::{Role, VariableId};
use crate::lang::ezl::run::Position;
use crate::lang::ezl::syntax::{Scalar, Value};
use crate::machine::{Call, Datum, Field, Room, Styled, Summary};
use crate::source::Diagnostic;
use crate::source::wording::counted;

const MOST_BLOCKS_LISTED: usize = 1000;

impl<'a> View<'a> {
    pub(super) fn operand_count(self) -> usize {
        if self.state.has_exited {
            return 1;
        }
        (self.state.frames.peek(0).map_or(0, |it| it.operands_below)
            + self.program.code.height(self.state.pc)) as usize
    }

    /// S₁ for 0, in whichever call it waits. `None` for what a `scanf` did not read.
    pub(super) fn operand(self, depth: usize) -> Option<Value> {
        let code = &self.program.code;
        if self.state.has_exited {
            return Some(Value::new(Scalar::Int, self.state.operand(0)));
        }
        let index = self.operand_count().checked_sub(depth + 1)? as u32;
        let frames = &self.state.frames;
        let at = self.state.position(frames.len() - frames.partition_point(|it| it.operands_below <= index));
        let (below, start) =
            at.frame.map_or((0, 0), |it| (it.operands_below, it.base + code.procedures[it.function].size));
        let mut operands = std::iter::successors(code.origin(at.pc).top, |&it| code.operands[it].below)
            .map(|it| code.operands[it]);
        let operand = operands.find(|it| it.height == index - below + 1)?;
        let word = |depth: u32| self.state.words.get((start + index - below - depth) as usize).copied();
        if operand
            .scanned
            .is_some_and(|it| word(it.count_depth).is_some_and(|count| count as i64 <= it.position.into()))
        {
            return None;
        }
        Some(Value { of: operand.of, bits: word(0)? })
    }

    pub(super) fn operand_text(self, depth: usize) -> Styled {
        self.operand(depth).map_or_else(unset, |value| self.show(value, None))
    }

    fn named(
        self,
        ids: impl Iterator<Item = VariableId>,
        at: Position,
        room: Room,
    ) -> impl Iterator<Item = (String, String)> {
        ids.map(move |id| {
            let item = self.variable_item(id, at);
            let text = item.text(room).into_text();
            (item.name, text)
        })
    }

    pub fn fields(self) -> Vec<Field> {
        let quad = self
            .quad()
            .map_or(Datum::Nothing, |_| Datum::Text(quad_text(self.program, self.state.pc).into_text()));
        let frames = (0..).map_while(|level| {
            let at = self.state.position(level);
            let function = ("function".to_owned(), Datum::Text(self.function_name(level)?.to_owned()));
            let variables =
                ("variables".to_owned(), Datum::named(self.named(self.locals(at), at, Room::Unlimited)));
            Some(Datum::Map(vec![function, variables]))
        });
        let values = (0..self.operand_count()).map(|depth| self.operand_text(depth).into_text());
        let mut fields = vec![
            Field { key: "quad", value: quad },
            Field { key: "values", value: Datum::texts(values) },
            Field { key: "frames", value: Datum::List(frames.collect()) },
            Field {
                key: "globals",
                value: Datum::named(self.named(self.globals(), self.here(), Room::Unlimited)),
            },
        ];
        if self.program.has_heap {
            let blocks =
                self.state.memory().blocks(0).take(MOST_BLOCKS_LISTED).filter_map(|it| self.whole(it));
            let blocks = blocks.map(|it| (it.name, self.show_spot(&it.spot, Room::Unlimited).into_text()));
            fields.push(Field { key: "heap", value: Datum::named(blocks) });
        }
        fields
    }

    pub fn call(self, level: usize) -> Option<Call> {
        const ROOM_OF_AN_ARGUMENT: Room = Room::Line(40);
        let at = self.state.position(level);
        let frame = at.frame?;
        let symbols = &self.program.symbols;
        let parameters = symbols.functions[frame.function].parameters.iter().copied();
        let parameters = parameters.filter(|&id| symbols.variables[id].role == Role::Parameter);
        let arguments = self.named(parameters, at, ROOM_OF_AN_ARGUMENT).map(|(name, value)| {
            let separator = if value.starts_with('→') { " " } else { " = " };
            format!("{name}{separator}{value}")
        });
        let text = format!("{}({})", self.function_name(level)?, arguments.collect::<Vec<_>>().join(", "));
        Some(Call { text, from: self.program.code.origin(frame.called_from).span })
    }

    pub fn returning(self) -> Option<String> {
        let result = &self.program.symbols.functions[self.state.frames.peek(0)?.function].signature.result;
        if !matches!(self.quad()?, Quad::Return) || result.is_void() {
            return None;
        }
        let value = self.operand(0)?;
        let text = match result.record() {
            Some(_) => {
                self.show_spot(&Spot { address: Address(value.bits), of: result.clone() }, Room::Unlimited)
            }
            None => self.show(value, Some(result)),
        };
        Some(text.into_text())
    }

    pub fn summary(self) -> Summary {
        let result = self.operand(0).filter(|_| self.quad().is_none()).map(|value| value.to_string());
        Summary {
            result,
            result_type: None,
            variables: self.named(self.globals(), self.here(), Room::Unlimited).collect(),
        }
    }

    /// One for each place that made blocks which were never freed.
    pub fn warnings(self) -> Vec<Diagnostic> {
        #[derive(Default)]
        struct Leak {
            blocks: usize,
            bytes: u64,
        }
        let memory = self.state.memory();
        let mut leaks: BTreeMap<_, Leak> = BTreeMap::new();
        for object in memory.blocks(0).filter(|_| self.quad().is_none()).filter_map(|it| memory.live(it)) {
            if let Source::Block(call) = self.program.code.source(object.source) {
                let leak = leaks.entry(call).or_default();
                leak.blocks += 1;
                leak.bytes += u64::from(object.size);
            }
        }
        let warnings = leaks.into_iter().take(MOST_DIAGNOSTICS).map(|(call, Leak { blocks, bytes })| {
            let verb = if blocks == 1 { "was" } else { "were" };
            let message = format!(
                "{} made here {verb} never freed ({})",
                counted(blocks, "block"),
                counted(bytes, "byte")
            );
            Diagnostic::warning(self.program.symbols.calls[call].span, message)
                .hint("give each back with `free` once it is no longer needed")
        });
        warnings.collect()
    }
}
