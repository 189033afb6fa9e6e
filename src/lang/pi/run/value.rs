//! What the value stack, the environment and the store hold.

use super::fault::Fault;
use super::list::{Element, List, Token};
use super::location::Location;
use crate::lang::pi::check::{DeclarationId, ScopeId};
use crate::lang::pi::syntax::{Meaning, Operator, TermId};
use crate::machine::{Arithmetic, Int, MAX_LIVE_CELLS, Printed, Weigh};

/// A call in progress, by its depth. The main program is frame 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FrameId(pub u32);

impl FrameId {
    pub const MAIN: FrameId = FrameId(0);

    pub fn caller(self) -> FrameId {
        FrameId(self.0.saturating_sub(1))
    }
}

/// An environment. Bindings never change and procedures never escape, so two numbers name one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Env {
    pub frame: FrameId,
    pub scope: ScopeId,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// An integer that fits in a word. It is a case of its own so that one test finds it.
    Small(i64),
    Big(Int),
    Bool(bool),
    Loc(Location),
    List(List<Value>),
    /// `Closure` or `Rec`: an `Abs`, and the frame that declared it.
    Procedure(TermId, FrameId),
    /// The name in an `Assign`, `AssignIndex` or `Bind`.
    NameIn(TermId),
    /// A `Loop` or `Cond` whose condition is being evaluated.
    Term(TermId),
    /// A saved L: the store's slots from the first number up to the second.
    Locs(u32, u32),
    /// A saved E.
    Env(Env),
    /// The environment that a declaration is building: this binding and its earlier siblings, in that frame.
    Declared(DeclarationId, FrameId),
}

impl Value {
    pub fn int(number: Int) -> Value {
        if let Int::Small(small) = number { Value::Small(small) } else { Value::Big(number) }
    }

    #[inline]
    pub fn as_int(&self) -> Option<Int> {
        match self {
            Value::Small(number) => Some(Int::Small(*number)),
            Value::Big(number) => Some(number.clone()),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn as_small(&self) -> Option<i64> {
        if let Value::Small(number) = *self { Some(number) } else { None }
    }

    /// The element that `path` leads to, through lists in lists.
    pub fn at(&self, path: &[u32]) -> Option<&Value> {
        path.iter().try_fold(self, |value, &index| value.as_list()?.get(index as usize))
    }

    /// Returns what was there.
    pub fn replace_at(&mut self, path: &[u32], new: Value) -> Option<Value> {
        let growth = List::growth(self.at(path)?, &new);
        let mut place = self;
        for &index in path {
            let Value::List(list) = place else { return None };
            place = list.get_mut(index as usize, &new, growth)?;
        }
        Some(std::mem::replace(place, new))
    }

    /// What `#PRINT` writes.
    pub fn printed(&self) -> Printed {
        if let Some(number) = self.as_int() {
            return Printed::Line(number);
        }
        let mut text = String::new();
        match self {
            Value::List(list) => {
                for token in list.tokens() {
                    if !matches!(token, Token::Close) && !text.is_empty() && !text.ends_with('[') {
                        text += ", ";
                    }
                    match token {
                        Token::Open => text.push('['),
                        Token::Scalar(value) => value.print_scalar(&mut text),
                        Token::Close => text.push(']'),
                    }
                }
            }
            _ => self.print_scalar(&mut text),
        }
        Printed::text(&(text + "\n"))
    }

    fn print_scalar(&self, text: &mut String) {
        *text += &match self {
            Value::Small(number) => number.to_string(),
            Value::Big(number) => number.to_string(),
            Value::Loc(location) => format!("Loc({})", location.number),
            Value::Bool(true) => "True".to_owned(),
            _ => "False".to_owned(),
        };
    }
}

impl Element for Value {
    #[inline(always)]
    fn as_list(&self) -> Option<&List<Value>> {
        if let Value::List(list) = self { Some(list) } else { None }
    }

    #[inline(always)]
    fn as_list_mut(&mut self) -> Option<&mut List<Value>> {
        if let Value::List(list) = self { Some(list) } else { None }
    }

    fn into_list(self) -> Option<List<Value>> {
        if let Value::List(list) = self { Some(list) } else { None }
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        !matches!(self, Value::List(_) | Value::Big(_))
    }

    fn is_same_scalar(&self, other: &Value) -> bool {
        self == other
    }
}

impl Weigh for Value {
    fn heap_bytes(&self) -> usize {
        match self {
            Value::Big(number) => number.heap_bytes(),
            Value::List(list) => list.share_of_bytes(),
            _ => 0,
        }
    }
}

#[inline]
pub fn operate(operator: Operator, left: &Value, right: &Value) -> Result<Value, Fault> {
    use Value::{Bool, List, Loc};
    if let (Some(n1), Some(n2)) = (left.as_int(), right.as_int()) {
        match operator.meaning() {
            Meaning::Arithmetic(op) => return op.apply(&n1, &n2).map(Value::int).map_err(Fault::Arithmetic),
            Meaning::Comparison(op) => return Ok(Bool(op.accepts(n1.compare(&n2)))),
            _ => {}
        }
    }
    Ok(match (operator.meaning(), left, right) {
        (Meaning::Comparison(op), Bool(b1), Bool(b2)) if op.is_equality() => Bool(b1 == b2),
        (Meaning::Comparison(op), Loc(l1), Loc(l2)) if op.is_equality() => Bool(l1 == l2),
        (Meaning::Comparison(op), List(l1), List(l2)) if op.is_equality() => Bool(l1 == l2),
        (Meaning::Index, l, n) => element(l, n)?.clone(),
        (Meaning::Append, List(l1), List(l2)) => extended(l1, l2.cells(), l2.iter())?,
        (Meaning::Arithmetic(_), List(_), List(_)) => return Err(Fault::WrongOperands),
        (Meaning::Concat | Meaning::Arithmetic(Arithmetic::Add), List(l), v)
        | (Meaning::Concat, v, List(l)) => extended(l, 1, std::iter::once(v))?,
        (Meaning::And, Bool(b1), Bool(b2)) => Bool(*b1 && *b2),
        (Meaning::Or, Bool(b1), Bool(b2)) => Bool(*b1 || *b2),
        _ => return Err(Fault::WrongOperands),
    })
}

/// `added_cells` is at least how many `elements` count as, so that a doubling is refused before it is made.
fn extended<'a>(
    list: &List<Value>,
    added_cells: usize,
    elements: impl Iterator<Item = &'a Value>,
) -> Result<Value, Fault> {
    if list.cells() + added_cells > MAX_LIVE_CELLS {
        return Err(Fault::TooManyCells);
    }
    let mut longer = list.clone();
    longer.extend(elements.cloned());
    Ok(Value::List(longer))
}

#[inline]
pub fn list(value: &Value) -> Result<&List<Value>, Fault> {
    value.as_list().ok_or(Fault::NotAList)
}

/// Where `index` is in `of`.
#[inline]
pub fn position(of: &Value, index: &Value) -> Result<usize, Fault> {
    let len = list(of)?.len();
    match *index {
        Value::Small(number) if (number as usize) < len => Ok(number as usize),
        Value::Small(_) | Value::Big(_) => Err(Fault::OutOfRange),
        _ => Err(Fault::NotAnIndex),
    }
}

#[inline]
pub fn element<'a>(of: &'a Value, index: &Value) -> Result<&'a Value, Fault> {
    list(of)?.get(position(of, index)?).ok_or(Fault::OutOfRange)
}

#[inline]
pub fn truth(value: &Value) -> Result<bool, Fault> {
    if let Value::Bool(value) = *value { Ok(value) } else { Err(Fault::NotABoolean) }
}

/// E[w], where it must be a location.
#[inline]
pub fn address(binding: &Value) -> Result<Location, Fault> {
    if let Value::Loc(location) = *binding { Ok(location) } else { Err(Fault::NotAVariable) }
}
