//! The tree of scopes and variables. A branch is kept as the way to it, and found again when it is opened.

use std::ops::Range;

use crate::debugger::Debugger;
use crate::machine::{CellId, Extent, FrameLevel, Item, Machine, PaneId, Pointee, Room, Shape};

pub const LINE: Room = Room::Line(EXTENT.columns);
/// For the panes whose rows depend on their size.
const EXTENT: Extent = Extent { columns: 120, rows: 40 };

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Branch {
    Variables(FrameLevel),
    Item(Address),
    Pane(PaneId),
    NextStep,
    /// Some of the children of a branch that has too many to send at once.
    Slice(Box<Branch>, Range<usize>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Address {
    pub frame: FrameLevel,
    root: Root,
    /// Positions of parts.
    path: Vec<usize>,
    /// What names it in that frame, if anything is known to.
    pub expression: Option<String>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Root {
    Variable(usize),
    Expression(String),
    Allocation(CellId),
}

pub enum Child<'a> {
    Item(Box<Item<'a>>, Address),
    Text { name: String, value: String },
}

/// How many children there are, and whether a client may page them.
#[derive(Clone, Copy)]
pub enum Size {
    Named(usize),
    Indexed(usize),
}

impl Size {
    pub fn len(self) -> usize {
        let (Size::Named(len) | Size::Indexed(len)) = self;
        len
    }

    pub fn of(item: &Item) -> Size {
        match &item.shape {
            Shape::Elements(parts) => Size::Indexed(parts.len),
            Shape::Fields(parts) => Size::Named(parts.len),
            Shape::Pointer(Pointee::Live { path, .. }) => Size::Named(if path.is_empty() { 1 } else { 2 }),
            Shape::Pointer(_) | Shape::Plain | Shape::Unset => Size::Named(0),
        }
    }
}

impl Branch {
    pub fn size(&self, debugger: &Debugger) -> Size {
        let machine = debugger.machine();
        match self {
            Branch::Variables(frame) => Size::Named(machine.variables(*frame).len()),
            Branch::Item(address) => address.item(machine).map_or(Size::Named(0), |item| Size::of(&item)),
            Branch::Pane(id) => Size::Indexed(machine.pane(*id, EXTENT, None).len),
            Branch::NextStep => Size::Named(next_step(machine).len()),
            Branch::Slice(_, range) => Size::Indexed(range.len()),
        }
    }

    /// `range` must lie within its size.
    pub fn children<'a>(&self, debugger: &'a Debugger, range: Range<usize>) -> Vec<Child<'a>> {
        let machine = debugger.machine();
        let within = |all: Vec<Child<'a>>| all.into_iter().skip(range.start).take(range.len()).collect();
        match self {
            Branch::Variables(frame) => within(variables(machine, *frame)),
            Branch::Item(address) => match address.item(machine).map(|item| item.shape) {
                Some(Shape::Elements(parts) | Shape::Fields(parts)) => {
                    address.parts(machine, parts.items(range.clone()), range.start)
                }
                Some(Shape::Pointer(Pointee::Live { allocation, path })) => {
                    within(address.pointees(machine, allocation, path))
                }
                _ => Vec::new(),
            },
            Branch::Pane(id) => rows(machine, *id, range),
            Branch::NextStep => within(next_step(machine)),
            Branch::Slice(whole, slice) => {
                whole.children(debugger, slice.start + range.start..slice.start + range.end)
            }
        }
    }
}

impl Address {
    pub fn of_expression(text: &str, frame: FrameLevel) -> Self {
        let root = Root::Expression(text.to_owned());
        Self { frame, root, path: Vec::new(), expression: Some(text.to_owned()) }
    }

    pub fn item<'a>(&self, machine: &'a dyn Machine) -> Option<Item<'a>> {
        let mut item = match &self.root {
            Root::Variable(index) => machine.variables(self.frame).into_iter().nth(*index)?,
            Root::Expression(text) => evaluate(text, machine, self.frame).ok()?,
            Root::Allocation(cell) => machine.item(*cell)?,
        };
        for &position in &self.path {
            let (Shape::Elements(parts) | Shape::Fields(parts)) = item.shape else { return None };
            item = parts.items(position..position + 1).pop()?;
        }
        Some(item)
    }

    /// `items` are its parts from position `first` on.
    fn parts<'a>(&self, machine: &dyn Machine, items: Vec<Item<'a>>, first: usize) -> Vec<Child<'a>> {
        let spelling = items.first().and_then(|item| self.spelling_of(item, PART_SPELLINGS, machine));
        let children = items.into_iter().zip(first..).map(|(item, position)| {
            let expression = spelling.zip(self.expression.as_ref()).map(|(spell, it)| spell(it, &item.name));
            let path = self.path.iter().copied().chain([position]).collect();
            Child::Item(item.into(), Address { frame: self.frame, root: self.root.clone(), path, expression })
        });
        children.collect()
    }

    /// What it points at, and then the whole of which that is a part.
    fn pointees<'a>(&self, machine: &'a dyn Machine, allocation: CellId, path: Vec<usize>) -> Vec<Child<'a>> {
        let at =
            |path| Address { frame: self.frame, root: Root::Allocation(allocation), path, expression: None };
        let is_part = !path.is_empty();
        let mut address = at(path);
        let Some(pointee) = address.item(machine) else { return Vec::new() };
        let spelling = self.spelling_of(&pointee, POINTEE_SPELLINGS, machine);
        address.expression = spelling.zip(self.expression.as_ref()).map(|(spell, it)| spell(it, ""));
        if address.expression.is_none() && names(&pointee.name, &pointee, machine, self.frame) {
            address.expression = Some(pointee.name.clone());
        }
        let name = format!("→ {}", pointee.name);
        let mut children = vec![Child::Item(pointee.named(name).into(), address)];
        if is_part && let Some(whole) = machine.item(allocation) {
            // A pointer to the first element is indexed as the whole is.
            let address = Address { expression: self.expression.clone(), ..at(Vec::new()) };
            let name = format!("in {}", whole.name);
            children.push(Child::Item(whole.named(name).into(), address));
        }
        children
    }

    /// The first that the language reads as naming the cell of `child`.
    fn spelling_of(&self, child: &Item, spellings: &[Spelling], machine: &dyn Machine) -> Option<Spelling> {
        let parent = self.expression.as_ref()?;
        spellings.iter().copied().find(|spell| names(&spell(parent, &child.name), child, machine, self.frame))
    }
}

/// A way to write a child, from its parent's expression and its own name. They are only tried on the
/// language, so that this file need not know which is whose.
type Spelling = fn(&str, &str) -> String;

const PART_SPELLINGS: &[Spelling] = &[
    |parent, name| format!("{parent}{name}"),
    |parent, name| format!("{parent}.{name}"),
    |parent, name| format!("({parent}){name}"),
    |parent, name| format!("({parent}).{name}"),
];
const POINTEE_SPELLINGS: &[Spelling] = &[
    |pointer, _| format!("*{pointer}"),
    |pointer, _| format!("!{pointer}"),
    |pointer, _| pointer.to_owned(),
];

pub fn evaluate<'a>(text: &str, machine: &'a dyn Machine, frame: FrameLevel) -> Result<Item<'a>, String> {
    machine.program().query(text).map_err(|error| error.sentence())?.evaluate(machine, frame)
}

/// Whether the expression stands for the item's cell.
pub fn names(expression: &str, item: &Item, machine: &dyn Machine, frame: FrameLevel) -> bool {
    item.cell.is_some() && evaluate(expression, machine, frame).is_ok_and(|found| found.cell == item.cell)
}

fn variables(machine: &dyn Machine, frame: FrameLevel) -> Vec<Child<'_>> {
    let children = machine.variables(frame).into_iter().enumerate().map(|(index, item)| {
        let expression = Some(item.name.clone());
        Child::Item(item.into(), Address { frame, root: Root::Variable(index), path: Vec::new(), expression })
    });
    children.collect()
}

fn rows<'a>(machine: &dyn Machine, id: PaneId, range: Range<usize>) -> Vec<Child<'a>> {
    let pane = machine.pane(id, EXTENT, None);
    let children = range.map(|index| {
        let row = pane.row(index, LINE).unwrap_or_default();
        let value = format!("{}   {}", row.text, row.note.text().trim()).trim_end().to_owned();
        let mark = if row.needed { " •" } else { "" };
        Child::Text { name: format!("{index}{mark}"), value }
    });
    children.collect()
}

fn next_step<'a>(machine: &dyn Machine) -> Vec<Child<'a>> {
    let explanation = machine.explain();
    let lines = [
        ("state", machine.step().to_string()),
        ("rule", machine.rule_name().unwrap_or_default().to_owned()),
        ("formally", explanation.formal),
        ("in words", explanation.words),
    ];
    let lines = lines.into_iter().filter(|(_, value)| !value.is_empty());
    lines.map(|(name, value)| Child::Text { name: name.to_owned(), value }).collect()
}
