//! Memory errors: the expression, the object by name, its size, the index, and where it was made and ended.

use super::View;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Quad, Source};
use crate::lang::ezl::check::scopes::Role;
use crate::lang::ezl::run::{Access, Violation};
use crate::source::wording::{counted, grouped, quoted};
use crate::source::{Diagnostic, Span};

const FIND_THE_WRITE: &str = "`why` on the pointer or the index goes back to the write that made it wrong";

impl View<'_> {
    fn source_at(self, address: Address) -> Source {
        self.state.memory().slot_of(address).map_or(Source::Nothing, |it| self.program.code.source(it.source))
    }

    /// An object, for a sentence.
    fn subject(self, address: Address) -> String {
        let name = self.whole(address).map(|it| it.name).unwrap_or_default();
        match self.source_at(address) {
            Source::Variable(id) if self.program.symbols.variables[id].role == Role::Temporary => {
                "a temporary object".to_owned()
            }
            Source::Variable(id) => format!("`{}`", self.program.symbols.variables[id].name),
            Source::Block(_) if name.is_empty() => "a block".to_owned(),
            Source::Block(_) => format!("block {name}"),
            Source::Text(_) => format!("the string literal {}", quoted(&name)),
            _ => format!("`{name}`"),
        }
    }

    /// An error at the next step, which also shows where the object was made and where it ended.
    fn about(self, address: Address, message: String) -> Diagnostic {
        let symbols = &self.program.symbols;
        let mut error = Diagnostic::error(self.span(), message);
        let mut add = |span: Span, note: &str| {
            if span != self.span() {
                error = error.clone().related(span, note);
            }
        };
        match self.source_at(address) {
            Source::Variable(id) => add(symbols.variables[id].span, "it is declared here"),
            Source::Block(call) => add(symbols.calls[call].span, "the block was made here"),
            Source::Text(text) => add(symbols.texts[text].span, "the literal is here"),
            _ => {}
        }
        let dead =
            self.state.memory().slot_of(address).filter(|_| self.state.memory().live(address).is_none());
        if let Some(pc) = dead.and_then(|it| it.end_of(address)) {
            let note = match self.program.code.quad(pc) {
                _ if matches!(self.source_at(address), Source::Block(_)) => "it was freed here",
                Quad::Return | Quad::EndProc(_) => "its call returned here",
                _ => "its block was left after this",
            };
            error = error.related(self.program.code.origin(pc).span, note);
        }
        error
    }

    pub(super) fn violation(self, violation: Violation, access: Access) -> Diagnostic {
        let address = access.address;
        let does = format!("{} {}", self.expression(), if access.is_write { "writes" } else { "reads" });
        let subject = self.subject(address);
        let about = |message| self.about(address, message);
        match (violation, self.source_at(address)) {
            (Violation::Null, _) => about(format!("{does} through a null pointer"))
                .hint("test for `NULL` first; `why` on the pointer goes back to where it became null"),
            (Violation::Wild, _) => about(format!("{does} at {:#x}, where there is no object", address.0)).hint(FIND_THE_WRITE),
            (Violation::Ended, Source::Block(_)) => about(format!("{does} a block that has been freed"))
                .hint("take what is needed from a block before `free`; after `realloc`, use the pointer that it gives"),
            (Violation::Ended, _) => about(format!("{does} {subject}, whose life has ended"))
                .hint("a local lives only until its block or its call ends; `malloc` makes an object that lasts"),
            (Violation::ReadOnly, _) => about(format!("{does} to {subject}, which cannot be changed"))
                .hint("declare an array, as in `char text[] = \"…\";`, to have a copy that can be"),
            (Violation::Unwritten, _) => {
                let trail = self.trail(address, |of| of.scalar().is_some());
                let name = trail.map(|it| it.name).unwrap_or_default();
                let hint = match self.library_call() {
                    Some(_) => "a string must end with `'\\0'`, which may be what is missing here",
                    None => "give it a value first; `= {0}` and `calloc` fill with zeros",
                };
                about(format!("{does} `{name}`, to which nothing has been written")).hint(hint)
            }
            (Violation::Unterminated, _) => about(format!("{does} past the end of {subject}, which has no `'\\0'` to end its string"))
                .hint("a string needs one byte more than its characters"),
            (Violation::Outside, _) => {
                let side = if address.offset() < 0 { "before the start" } else { "past the end" };
                let hint = if self.is_in_bulk(access) {
                    "make it larger, or limit how much is put in it"
                } else if self.holds_no_element(address) {
                    "give `malloc` the size of what is pointed at, as in `sizeof *p`"
                } else if self.ends_within_an_element(address) {
                    "`malloc` counts bytes: give it `n * sizeof *p` for n elements"
                } else {
                    FIND_THE_WRITE
                };
                about(format!("{does} {side} of {subject}: {}", self.extent(access))).hint(hint)
            }
        }
    }

    /// Whether the library goes through a run of bytes, as it does unless `scanf` stores one number.
    fn is_in_bulk(self, access: Access) -> bool {
        let size = self.state.memory().live(access.address).map_or(0, |it| it.size);
        let starts_outside = !(0..size.into()).contains(&access.address.offset());
        self.library_call().is_some_and(|call| !call.builtin.is_scan() || !starts_outside)
    }

    fn ends_within_an_element(self, address: Address) -> bool {
        let size = self.state.memory().live(address).map_or(0, |it| u64::from(it.size));
        let each = self.whole(address).and_then(|it| Some(self.size(it.spot.of.element()?)));
        matches!(self.source_at(address), Source::Block(_))
            && each.is_some_and(|each| !size.is_multiple_of(each))
    }

    fn holds_no_element(self, address: Address) -> bool {
        matches!(self.source_at(address), Source::Block(_))
            && self
                .whole(address)
                .is_some_and(|it| it.spot.of.element().is_some() && self.part_count(&it.spot) == 0)
    }

    /// Where an access lies, against how much there is.
    fn extent(self, access: Access) -> String {
        let Some(whole) = self.whole(access.address).map(|it| it.spot) else { return String::new() };
        let size = self.state.memory().live(access.address).map_or(0, |it| it.size);
        let bytes = counted(size, "byte");
        let offset = access.address.offset();
        let mut indices = Vec::new();
        let mut lengths = Vec::new();
        let mut rest = offset;
        for array in std::iter::successors(Some(&whole.of), |it| it.element()) {
            let Some(each @ 1..) = array.element().map(|it| self.size(it) as i64) else { break };
            indices.push(rest.div_euclid(each).to_string());
            lengths.push(grouped(self.size(array) / each as u64));
            rest = rest.rem_euclid(each);
        }
        let end = offset.saturating_add_unsigned(access.size);
        let is_an_element = !self.is_in_bulk(access)
            && !self.holds_no_element(access.address)
            && (offset < 0 || offset >= size.into());
        match &indices[..] {
            [index] if is_an_element => format!(
                "the index is {index}, and it has {} ({bytes})",
                counted(self.part_count(&whole), "element")
            ),
            [_, ..] if is_an_element => {
                format!(
                    "this would be [{}], and it has {} elements ({bytes})",
                    indices.join("]["),
                    lengths.join(" × ")
                )
            }
            _ if offset < 0 => format!("this is {} before it, and it has {bytes}", counted(-offset, "byte")),
            _ => format!("this needs {}, and it has {bytes}", counted(end, "byte")),
        }
    }

    pub(super) fn strayed(self, pointer: Address, index: i64) -> Diagnostic {
        let Some(whole) = self.whole(pointer).map(|it| it.spot) else {
            let violation = match self.source_at(pointer) {
                Source::Nothing if pointer.slot() == 0 => Violation::Null,
                Source::Nothing => Violation::Wild,
                _ => Violation::Ended,
            };
            return self.violation(violation, Access { address: pointer, size: 0, is_write: false });
        };
        let has = match whole.of.element() {
            Some(_) => counted(self.part_count(&whole), "element"),
            None => counted(self.size(&whole.of), "byte"),
        };
        let message = format!(
            "{} is far outside {}: the index is {index}, and it has {has}",
            self.expression(),
            self.subject(pointer)
        );
        self.about(pointer, message).hint(FIND_THE_WRITE)
    }

    pub(super) fn bad_free(self, address: Address) -> Diagnostic {
        let call = self.expression();
        let is_live = self.state.memory().live(address).is_some();
        let (message, hint) = match self.source_at(address) {
            Source::Block(_) if is_live => (
                format!(
                    "{call} is given a pointer {} bytes from the start of {}",
                    address.offset(),
                    self.subject(address)
                ),
                "keep the pointer that `malloc` gave, and move a copy of it",
            ),
            Source::Block(_) => (
                format!("{call} frees a block that has already been freed"),
                "two pointers may hold one block; free it once",
            ),
            Source::Nothing => {
                (format!("{call} is given {:#x}, which `malloc` did not give", address.0), FIND_THE_WRITE)
            }
            _ => (
                format!("{call} is given {}, which `malloc` did not give", self.subject(address)),
                "only a block of the heap is freed",
            ),
        };
        self.about(address, message).hint(hint)
    }
}
