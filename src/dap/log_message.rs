//! What a logpoint says: text, with expressions between braces.

use crate::machine::{FrameLevel, Machine, Program, Query, Room};

const VALUE_ROOM: Room = Room::Line(200);

enum Piece {
    Text(String),
    Expression(Box<dyn Query>),
}

pub struct LogMessage(Vec<Piece>);

impl LogMessage {
    /// A brace that encloses nothing, or is never closed, is text.
    pub fn parse(mut text: &str, program: &dyn Program) -> Result<Self, String> {
        let mut pieces = Vec::new();
        while let Some((before, rest)) = text.split_once('{')
            && let Some((inside, after)) = rest.split_once('}')
        {
            pieces.push(Piece::Text(before.to_owned()));
            pieces.push(match inside.trim() {
                "" => Piece::Text(format!("{{{inside}}}")),
                expression => Piece::Expression(program.query(expression).map_err(|error| error.sentence())?),
            });
            text = after;
        }
        pieces.push(Piece::Text(text.to_owned()));
        Ok(Self(pieces))
    }

    pub fn text(&self, machine: &dyn Machine) -> String {
        let pieces = self.0.iter().map(|piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Expression(query) => match query.evaluate(machine, FrameLevel::INNERMOST) {
                Ok(item) => item.text(VALUE_ROOM).into_text(),
                Err(error) => format!("<{error}>"),
            },
        });
        pieces.collect()
    }
}
