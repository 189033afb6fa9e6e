//! Finds each arrow's way around the boxes: short, with few bends and few crossings. Arrows to
//! one place may join.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use ratatui::layout::{Margin, Position, Rect};

use super::canvas::{Canvas, Heading, Ink};

const BEND: u32 = 5;
const CROSSING: u32 = 8;
const JOINING: u32 = 6;
/// An arrow that has not arrived after this many tries is given up.
const MOST_TRIES: usize = 12_000;

#[derive(Clone, Copy)]
pub struct Arrow {
    /// Where its dot is.
    pub from: Position,
    /// The box that has the dot, and the one that is pointed at, with their edges.
    pub source: Rect,
    pub target: Rect,
    pub dot: char,
    pub ink: Ink,
}

/// A square, and the way in which the arrow enters it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Visit {
    at: Position,
    heading: Heading,
}

impl Arrow {
    /// In columns. A row is about two columns tall.
    pub fn distance_from(&self, at: Position) -> u32 {
        let gap =
            |at: u16, low: u16, end: u16| u32::from(low.saturating_sub(at).max((at + 1).saturating_sub(end)));
        gap(at.x, self.target.x, self.target.right()) + 2 * gap(at.y, self.target.y, self.target.bottom())
    }

    /// False if there is no way.
    pub fn draw(&self, canvas: &mut Canvas) -> bool {
        let Some(route) = self.route(canvas) else { return false };
        for visit in &route {
            let is_own = canvas.get(visit.at).is_some_and(|square| square.is_free());
            canvas.lead_to(visit.at, is_own.then_some(self.target));
        }
        let mut at = self.from;
        for visit in &route {
            while at != visit.at {
                at = canvas.join(at, visit.heading, self.ink);
            }
        }
        let head = match route.last().map(|visit| visit.heading) {
            Some(Heading::Up) => '▲',
            Some(Heading::Down) => '▼',
            Some(Heading::Left) => '◀',
            _ => '▶',
        };
        canvas.symbol(self.from, self.dot, self.ink);
        if self.target.contains(at) {
            canvas.symbol(at, head, self.ink);
        }
        true
    }

    /// The squares of its own box's edge through which it can leave.
    fn exits(&self, canvas: &Canvas) -> Vec<Visit> {
        let exits = Heading::ALL.map(|heading| {
            let at = match heading {
                Heading::Up => Position { y: self.source.y, ..self.from },
                Heading::Down => Position { y: self.source.bottom() - 1, ..self.from },
                Heading::Left => Position { x: self.source.x, ..self.from },
                Heading::Right => Position { x: self.source.right() - 1, ..self.from },
            };
            Visit { at, heading }
        });
        exits
            .into_iter()
            .filter(|exit| canvas.get(exit.at).is_some_and(|it| it.lies_across(exit.heading)))
            .collect()
    }

    fn route(&self, canvas: &Canvas) -> Option<Vec<Visit>> {
        let can_arrive_at = |at: Position| {
            canvas.get(at).is_some_and(|square| {
                square.leads_to == Some(self.target)
                    || self.target.contains(at) && Heading::ALL.into_iter().any(|it| square.lies_across(it))
            })
        };
        if !self.target.outer(Margin::new(1, 1)).positions().any(can_arrive_at) {
            return None;
        }
        let mut came_from: HashMap<Visit, Option<Visit>> = HashMap::new();
        let mut queue = BinaryHeap::new();
        for exit in self.exits(canvas) {
            let cost = u32::from(exit.at.x.abs_diff(self.from.x)) / 2;
            queue.push(Reverse((cost + self.distance_from(exit.at), cost, exit, None)));
        }
        while let Some(Reverse((_, cost, visit, previous))) = queue.pop() {
            if came_from.contains_key(&visit) {
                continue;
            }
            came_from.insert(visit, previous);
            if previous.is_some() && (self.target.contains(visit.at) || self.joins_at(canvas, visit.at)) {
                let mut route: Vec<_> =
                    std::iter::successors(Some(visit), |visit| came_from[visit]).collect();
                route.reverse();
                return Some(route);
            }
            if came_from.len() > MOST_TRIES {
                break;
            }
            for heading in Heading::ALL {
                if let Some((next, extra)) = self.advance(canvas, visit, heading) {
                    queue.push(Reverse((
                        cost + extra + self.distance_from(next.at),
                        cost + extra,
                        next,
                        Some(visit),
                    )));
                }
            }
        }
        None
    }

    fn joins_at(&self, canvas: &Canvas, at: Position) -> bool {
        canvas.get(at).is_some_and(|square| square.leads_to == Some(self.target))
    }

    /// The next square that way, and what it costs to go there.
    fn advance(&self, canvas: &Canvas, from: Visit, heading: Heading) -> Option<(Visit, u32)> {
        let is_in_the_open = canvas.get(from.at)?.is_free();
        let is_bend = heading != from.heading;
        if heading == from.heading.opposite() || (is_bend && !is_in_the_open) {
            return None;
        }
        let at = heading.next(from.at)?;
        let square = canvas.get(at)?;
        let mut cost = if heading.is_vertical() { 2 } else { 1 };
        if is_bend {
            cost += BEND;
        }
        match square.ink {
            Ink::Nothing | Ink::Rule => {}
            _ if self.joins_at(canvas, at) => cost += JOINING,
            _ if !square.lies_across(heading) => return None,
            Ink::Box | Ink::RoundBox if self.target.contains(at) => {}
            Ink::Arrow | Ink::Fresh if !self.target.contains(at) => cost += CROSSING,
            _ => return None,
        }
        Some((Visit { at, heading }, cost))
    }
}
