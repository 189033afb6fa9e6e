//! Where blocks lie best: a chain from left to right, and a tree from the top down.

use ratatui::layout::{Position, Size};

use super::figure::{Content, Figure};

/// Between two figures in a row.
pub const GAP: u16 = 2;
/// Of each level of a tree that is too wide to be spread out.
const INDENT: u16 = 4;

struct Node {
    size: Size,
    /// The blocks that are first reached through it.
    children: Vec<usize>,
    /// It has room for several pointers.
    is_fork: bool,
}

struct Plan {
    nodes: Vec<Node>,
    width: u16,
    row_gap: u16,
    /// Some block has two children, so a fork is a tree's and not a doubly linked list's.
    has_tree: bool,
    places: Vec<Position>,
}

/// The corner of each block, in a region of that width.
pub fn plan(blocks: &[(&Figure, Size)], width: u16, row_gap: u16) -> Vec<Position> {
    let (nodes, roots) = forest(blocks);
    let has_tree = nodes.iter().any(|node| node.children.len() > 1);
    let mut plan = Plan { places: vec![Position::ORIGIN; nodes.len()], nodes, width, row_gap, has_tree };
    let mut at = Position::ORIGIN;
    let mut bottom = 0;
    for root in roots {
        // Blocks that lead nowhere share a row.
        let is_lone = plan.nodes[root].children.is_empty();
        if !is_lone || at.x + plan.nodes[root].size.width > width {
            at = Position::new(0, bottom);
        }
        bottom = bottom.max(if plan.spread(root) <= width {
            plan.lay_spread(root, at)
        } else {
            plan.lay_folded(root, at, 0)
        });
        at.x = if is_lone { at.x + plan.nodes[root].size.width + GAP } else { width };
    }
    plan.places
}

/// Each block under the first that points at it. One that no other points at is a root.
fn forest(blocks: &[(&Figure, Size)]) -> (Vec<Node>, Vec<usize>) {
    let index_of = |cell| blocks.iter().position(|(figure, _)| figure.cell == Some(cell));
    let pointees = |figure: &Figure| figure.slots().filter_map(|slot| index_of(slot.allocation()?)).collect();
    let links: Vec<Vec<usize>> = blocks.iter().map(|(figure, _)| pointees(figure)).collect();
    let mut nodes = Vec::new();
    for &(figure, size) in blocks {
        let pointers = figure.slots().filter(|slot| matches!(slot.content, Content::Pointer(_))).count();
        nodes.push(Node { size, children: Vec::new(), is_fork: pointers > 1 });
    }
    let mut starts: Vec<_> = (0..blocks.len()).collect();
    starts.sort_by_key(|index| links.iter().any(|pointees| pointees.contains(index)));
    let mut is_reached = vec![false; blocks.len()];
    let mut roots = Vec::new();
    for start in starts {
        if std::mem::replace(&mut is_reached[start], true) {
            continue;
        }
        roots.push(start);
        let mut waiting = vec![start];
        while let Some(parent) = waiting.pop() {
            for &child in &links[parent] {
                if !std::mem::replace(&mut is_reached[child], true) {
                    nodes[parent].children.push(child);
                    waiting.push(child);
                }
            }
        }
    }
    (nodes, roots)
}

impl Plan {
    /// Its only child, if that lies to its right.
    fn next_in_chain(&self, index: usize) -> Option<usize> {
        let node = &self.nodes[index];
        if let [only] = node.children[..] {
            Some(only).filter(|_| !(node.is_fork && self.has_tree))
        } else {
            None
        }
    }

    fn children_spread(&self, index: usize) -> u16 {
        let spreads = self.nodes[index].children.iter().map(|&child| self.spread(child).saturating_add(GAP));
        spreads.fold(0, u16::saturating_add).saturating_sub(GAP)
    }

    /// The width of a block with all that it leads to, if nothing wraps.
    fn spread(&self, index: usize) -> u16 {
        let own = self.nodes[index].size.width;
        match self.next_in_chain(index) {
            Some(next) => self.spread(next).saturating_add(own + GAP),
            None => own.max(self.children_spread(index)),
        }
    }

    /// Returns the first row below all that it has placed.
    fn lay_spread(&mut self, index: usize, at: Position) -> u16 {
        let size = self.nodes[index].size;
        let below = at.y + size.height + self.row_gap;
        if let Some(next) = self.next_in_chain(index) {
            self.places[index] = at;
            return below.max(self.lay_spread(next, Position { x: at.x + size.width + GAP, ..at }));
        }
        self.places[index] = Position { x: at.x + (self.spread(index) - size.width) / 2, ..at };
        let mut x = at.x;
        let mut bottom = below;
        for child in self.nodes[index].children.clone() {
            bottom = bottom.max(self.lay_spread(child, Position::new(x, below)));
            x += self.spread(child) + GAP;
        }
        bottom
    }

    /// A chain wraps as words do, back to `margin`, and a tree is an outline.
    fn lay_folded(&mut self, index: usize, at: Position, margin: u16) -> u16 {
        self.places[index] = at;
        let size = self.nodes[index].size;
        let mut bottom = at.y + size.height + self.row_gap;
        if let Some(next) = self.next_in_chain(index) {
            let x = at.x + size.width + GAP;
            let fits = x + self.nodes[next].size.width <= self.width;
            let at = if fits { Position { x, ..at } } else { Position::new(margin, bottom) };
            return bottom.max(self.lay_folded(next, at, margin));
        }
        for child in self.nodes[index].children.clone() {
            let x = (margin + INDENT).min(self.width.saturating_sub(self.nodes[child].size.width));
            bottom = self.lay_folded(child, Position::new(x, bottom), x);
        }
        bottom
    }
}
