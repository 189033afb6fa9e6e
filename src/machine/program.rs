//! What is known about a program before it runs.

use std::any::Any;
use std::rc::Rc;

use super::{
    Arrangement, CellId, Definition, FrameLevel, Item, Machine, PaneKind, Room, Shape, Styled, Variable,
};
use crate::source::{Diagnostic, Span};

/// An index into [`Program::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleId(pub usize);

/// Something that `break` can name: a rule, an opcode, or a family of them.
#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub alias: Option<String>,
    pub summary: &'static str,
}

/// A place in the program where a step can happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SiteId(pub u32);

impl SiteId {
    pub fn all(count: usize) -> impl Iterator<Item = SiteId> {
        (0..count as u32).map(SiteId)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Site<'a> {
    pub rule: RuleId,
    pub span: Span,
    /// The statement that a step here begins.
    pub statement: Option<Span>,
    /// The procedure whose body a step here begins.
    pub procedure: Option<&'a str>,
}

/// A view of the program that `pidbg ir` can print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// The intermediate form, for another program to read.
    Plain,
    /// The same, laid out for a terminal this wide.
    Indented(usize),
    Types,
    Symbols,
}

pub trait Program {
    /// State 0.
    fn start(self: Rc<Self>) -> Box<dyn Machine>;

    fn rules(&self) -> &[Rule];

    fn site_count(&self) -> usize;

    /// `None` for a number that no step uses.
    fn site(&self, id: SiteId) -> Option<Site<'_>>;

    /// Whether a step at `site` can be a use of `rule`. [`Machine::applies`] says if one is.
    fn may_apply(&self, rule: RuleId, site: SiteId) -> bool {
        self.site(site).is_some_and(|site| site.rule == rule)
    }

    /// Every variable, constant and parameter that the program declares.
    fn variable_names(&self) -> Vec<&str>;

    /// What the name at that byte of the source means.
    fn definition(&self, offset: usize) -> Option<Definition>;

    /// Reads an expression for `print` or for a breakpoint's condition.
    fn query(&self, text: &str) -> Result<Box<dyn Query>, Diagnostic>;

    /// `None` if the language has no such view.
    fn listing(&self, listing: Listing) -> Option<Styled>;

    /// Whether the texts in that field of a state are terms, which can be written in many ways.
    fn has_terms_in(&self, _key: &str) -> bool {
        false
    }

    /// The same text for every way of writing the same term. `None` if it is not one.
    fn normal_form(&self, _text: &str) -> Option<String> {
        None
    }

    /// The machine's panes, in the order of their ids.
    fn panes(&self) -> &'static [PaneKind];

    fn arrangement(&self) -> Arrangement;
}

/// An expression that can be evaluated in any state of its program, changing nothing.
pub trait Query: Any {
    /// With its names as that call sees them. In the final state they are those of the summary,
    /// with their last values and their cells. A variable with no value yet is an item too.
    fn evaluate<'a>(&self, machine: &'a dyn Machine, frame: FrameLevel) -> Result<Item<'a>, String>;

    /// Writes the value of the expression `value` to the cell that this one names, taking no step.
    /// A constant, or a value of the wrong type, is refused and changes nothing.
    fn assign(&self, machine: &mut dyn Machine, frame: FrameLevel, value: &str) -> Result<(), String>;

    /// What `print` answers in the innermost call.
    fn value(&self, machine: &dyn Machine) -> Result<String, String> {
        match self.evaluate(machine, FrameLevel::INNERMOST)? {
            Item { name, shape: Shape::Unset, .. } => {
                Err(format!("nothing has been assigned to `{name}` yet"))
            }
            item => Ok(item.text(Room::Unlimited).into_text()),
        }
    }

    /// False if it could never be true or false.
    fn is_condition(&self) -> bool;

    /// False too where the expression has no value. The name of `watched` means its cell, whatever
    /// that name means in this state.
    fn holds(&self, machine: &dyn Machine, watched: Option<&Variable>) -> bool;

    /// The cell that the expression names in this state, for `watch` and `why`.
    fn cell(&self, machine: &dyn Machine) -> Option<CellId> {
        self.evaluate(machine, FrameLevel::INNERMOST).ok()?.cell
    }

    /// Whether the expression is about a variable of the current call that has yet to be declared.
    fn awaits_declaration(&self, machine: &dyn Machine) -> bool;
}
