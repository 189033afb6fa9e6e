//! A grid on which lines join, and text lies over them.

use ratatui::layout::{Position, Rect};

use crate::machine::Styled;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Heading {
    Up = 1,
    Right = 2,
    Down = 4,
    Left = 8,
}

impl Heading {
    pub const ALL: [Heading; 4] = [Heading::Right, Heading::Up, Heading::Down, Heading::Left];

    pub fn opposite(self) -> Self {
        match self {
            Heading::Up => Heading::Down,
            Heading::Right => Heading::Left,
            Heading::Down => Heading::Up,
            Heading::Left => Heading::Right,
        }
    }

    pub fn is_vertical(self) -> bool {
        matches!(self, Heading::Up | Heading::Down)
    }

    /// `None` off the top or the left.
    pub fn next(self, Position { x, y }: Position) -> Option<Position> {
        Some(match self {
            Heading::Up => Position::new(x, y.checked_sub(1)?),
            Heading::Right => Position::new(x + 1, y),
            Heading::Down => Position::new(x, y + 1),
            Heading::Left => Position::new(x.checked_sub(1)?, y),
        })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Ink {
    #[default]
    Nothing,
    /// Between two calls. An arrow goes over it.
    Rule,
    /// The edge of a cell.
    Box,
    /// The edge of what has no cell of its own.
    RoundBox,
    /// Inside a box, or under text.
    Filled,
    Arrow,
    /// An arrow that has just changed, or the mark of a value that has.
    Fresh,
}

#[derive(Clone, Copy, Default)]
pub struct Square {
    pub ink: Ink,
    /// The [`Heading`]s in which a line leaves it.
    lines: u8,
    symbol: Option<char>,
    /// The target of the one arrow that runs through it, which others may join there.
    pub leads_to: Option<Rect>,
}

impl Square {
    pub fn is_free(self) -> bool {
        matches!(self.ink, Ink::Nothing | Ink::Rule)
    }

    /// Whether it is a straight line that one going that way would cross.
    pub fn lies_across(self, heading: Heading) -> bool {
        let across = if heading.is_vertical() {
            [Heading::Left, Heading::Right]
        } else {
            [Heading::Up, Heading::Down]
        };
        self.symbol.is_none() && self.lines == across[0] as u8 | across[1] as u8
    }

    pub fn symbol(self) -> char {
        const SQUARE: [char; 16] =
            [' ', '│', '─', '└', '│', '│', '┌', '├', '─', '┘', '─', '┴', '┐', '┤', '┬', '┼'];
        const ROUND: [char; 16] =
            [' ', '│', '─', '╰', '│', '│', '╭', '├', '─', '╯', '─', '┴', '╮', '┤', '┬', '┼'];
        match self.ink {
            Ink::Rule => '┄',
            Ink::Box => self.symbol.unwrap_or(SQUARE[usize::from(self.lines)]),
            _ => self.symbol.unwrap_or(ROUND[usize::from(self.lines)]),
        }
    }
}

pub struct Canvas {
    pub area: Rect,
    squares: Vec<Square>,
    pub texts: Vec<(Position, Styled)>,
}

impl Canvas {
    pub fn new(width: u16, height: u16) -> Self {
        let squares = vec![Square::default(); usize::from(width) * usize::from(height)];
        Self { area: Rect::new(0, 0, width, height), squares, texts: Vec::new() }
    }

    fn index(&self, at: Position) -> Option<usize> {
        self.area.contains(at).then(|| usize::from(at.y) * usize::from(self.area.width) + usize::from(at.x))
    }

    pub fn get(&self, at: Position) -> Option<Square> {
        Some(self.squares[self.index(at)?])
    }

    fn change(&mut self, at: Position, change: impl FnOnce(&mut Square)) {
        if let Some(index) = self.index(at) {
            change(&mut self.squares[index]);
        }
    }

    pub fn fill(&mut self, area: Rect, ink: Ink) {
        for at in area.positions() {
            self.change(at, |square| *square = Square { ink, ..Square::default() });
        }
    }

    pub fn symbol(&mut self, at: Position, symbol: char, ink: Ink) {
        self.change(at, |square| *square = Square { ink, symbol: Some(symbol), ..Square::default() });
    }

    pub fn lead_to(&mut self, at: Position, target: Option<Rect>) {
        self.change(at, |square| square.leads_to = target);
    }

    pub fn text(&mut self, at: Position, text: Styled) {
        self.fill(Rect::new(at.x, at.y, text.width() as u16, 1), Ink::Filled);
        self.texts.push((at, text));
    }

    /// A line from `at` to its neighbour, which is returned.
    pub fn join(&mut self, at: Position, heading: Heading, ink: Ink) -> Position {
        let Some(next) = heading.next(at) else { return at };
        for (end, heading) in [(at, heading), (next, heading.opposite())] {
            self.change(end, |square| {
                square.ink = ink;
                square.lines |= heading as u8;
            });
        }
        next
    }

    /// `area` includes the edges, which neighbours share.
    pub fn frame(&mut self, area: Rect, ink: Ink) {
        self.fill(area.inner(ratatui::layout::Margin::new(1, 1)), Ink::Filled);
        let mut at = area.as_position();
        for (heading, length) in [
            (Heading::Right, area.width),
            (Heading::Down, area.height),
            (Heading::Left, area.width),
            (Heading::Up, area.height),
        ] {
            for _ in 1..length {
                at = self.join(at, heading, ink);
            }
        }
    }
}
