//! The parts of a state in the course's notation.

use unicode_width::UnicodeWidthStr;

use super::{View, notation};
use crate::lang::common::Ident;
use crate::lang::pi::check::{Control, Role};
use crate::lang::pi::run::{Binding, List, Location, Token, Value};
use crate::lang::pi::syntax::Term;
use crate::machine::{Int, Room, Styled, Tone};

impl<'a> View<'a> {
    pub fn formals(self, procedure: &Value) -> &'a [Ident] {
        let Value::Procedure(abs, _) = *procedure else { return &[] };
        if let Term::Abs(formals, ..) = &self.program.terms[abs] { formals } else { &[] }
    }

    pub fn is_recursive(self, procedure: &Value) -> bool {
        let scopes = &self.program.scopes;
        let Value::Procedure(abs, _) = *procedure else { return false };
        scopes
            .facts(abs)
            .declaration
            .is_some_and(|it| scopes.declarations[it].role == Role::RecursiveProcedure)
    }

    /// The names of E, in code-point order.
    pub fn entries(self) -> Vec<Binding> {
        self.state.env.entries(&self.program.scopes, self.state.env.current())
    }

    /// The numbers of the locations in some of the store's slots.
    pub fn locations(self, slots: std::ops::Range<u32>) -> impl Iterator<Item = u64> + 'a {
        slots.filter_map(move |slot| Some(self.state.store.cells.get(slot as usize)?.location.number))
    }

    /// The name that a cell was made for.
    pub fn variable_of(self, location: Location) -> Option<&'a str> {
        Some(&self.program.terms.names[self.program.scopes.origins[location.origin].variable?.name])
    }

    pub fn owned_slots(self) -> std::ops::Range<u32> {
        self.state.store.owned_from..self.state.store.cells.len() as u32
    }

    pub fn show_control(self, item: Control, room: Room) -> Styled {
        let terms = &self.program.terms;
        let opcode =
            || Styled::new(Tone::Opcode, item.rule(&self.program.terms).map_or("", |rule| rule.name()));
        match (item, &terms[item.term()]) {
            (Control::Term(id) | Control::Repeat(id), _) => notation::term(terms, id, room),
            (Control::Opcode(_), Term::List(counted) | Term::AssignIndex(_, counted, _)) => {
                let mut text = opcode();
                text.plain(format_args!("({})", counted.len()));
                text
            }
            (Control::Opcode(_), Term::Call(w, arguments) | Term::Apply(w, arguments)) => {
                let mut text = opcode();
                text.plain('(')
                    .push(Tone::Name, &terms.names[w.name])
                    .plain(format_args!(", {})", arguments.len()));
                text
            }
            _ => opcode(),
        }
    }

    pub fn show(self, value: &Value, room: Room) -> Styled {
        let (terms, scopes, env) = (&self.program.terms, &self.program.scopes, &self.state.env);
        let name = |ident: &Ident| Styled::new(Tone::Name, &terms.names[ident.name]);
        match *value {
            Value::Small(number) => Styled::new(Tone::Literal, Int::Small(number).within(room)),
            Value::Big(ref number) => Styled::new(Tone::Literal, number.within(room)),
            Value::Bool(value) => Styled::new(Tone::Literal, notation::boolean(value)),
            Value::Loc(location) => {
                let tone = if self.state.store.get(location).is_ok() { Tone::Location } else { Tone::Wrong };
                Styled::new(tone, format_args!("Loc({})", location.number))
            }
            Value::Procedure(..) => {
                let open = if self.is_recursive(value) { "Rec(" } else { "Closure(" };
                Styled::list(open, self.formals(value).iter().map(name), ")", room)
            }
            Value::NameIn(id) => match &terms[id] {
                Term::Assign(w, _) | Term::AssignIndex(w, ..) | Term::Bind(w, _) => name(w),
                _ => Styled::default(),
            },
            Value::Term(id) => notation::term(terms, id, room),
            Value::Locs(from, to) => {
                let numbers = self.locations(from..to).map(|number| Styled::new(Tone::Location, number));
                Styled::list("Locs{", numbers, "}", room)
            }
            Value::Env(saved) => self.show_env(&env.entries(scopes, saved), room),
            Value::Declared(last, frame) => self.show_env(&env.declared_so_far(scopes, last, frame), room),
            Value::List(ref list) => self.show_list(list, room),
        }
    }

    /// A short one loses its spaces sooner than its elements.
    fn show_list(self, list: &List<Value>, room: Room) -> Styled {
        let spaced = self.separated_list(list, ", ", room);
        let is_cut = |text: &Styled| text.text().contains('…');
        if !matches!(room, Room::Line(_)) || !is_cut(&spaced) {
            return spaced;
        }
        let tight = self.separated_list(list, ",", room);
        let is_cramped = spaced.text().matches(',').count() < 4;
        if is_cramped || !is_cut(&tight) { tight } else { spaced }
    }

    /// On a line, as many elements as fit with room left to close every bracket.
    fn separated_list(self, list: &List<Value>, comma: &str, room: Room) -> Styled {
        let mut text = Styled::default();
        let mut open = 0;
        let mut tokens = list.tokens().peekable();
        while let Some(token) = tokens.next() {
            let separator = if open == 0 || text.text().ends_with('[') { "" } else { comma };
            let (piece, open_after) = match token {
                Token::Open => (Styled::new(Tone::Plain, '['), open + 1),
                Token::Scalar(value) => (self.show(value, room), open),
                Token::Close => {
                    text.plain(']');
                    open -= 1;
                    continue;
                }
            };
            if let Room::Line(width) = room
                && open > 0
            {
                let is_last = matches!(tokens.peek(), Some(Token::Close)) && open_after == 1;
                let reserve = open_after + if is_last { 0 } else { comma.len() + "…".width() };
                if text.width() + separator.len() + piece.width() + reserve > width {
                    text.plain(separator).plain('…').plain("]".repeat(open));
                    break;
                }
            }
            text.plain(separator).append(&piece);
            open = open_after;
        }
        text
    }

    fn show_env(self, entries: &[Binding], room: Room) -> Styled {
        let names =
            entries.iter().map(|binding| Styled::new(Tone::Name, self.program.name_of(binding.declaration)));
        let entries = entries.iter().map(|&binding| {
            let mut entry = Styled::new(Tone::Name, self.program.name_of(binding.declaration));
            entry.plain(": ").append(&self.show_bound(binding, room));
            entry
        });
        // Where not even one entry fits, the names alone tell one environment from another.
        Some(Styled::list("Env{", entries, "}", room))
            .filter(|text| text.text() != "Env{…}")
            .unwrap_or_else(|| Styled::list("Env{", names, "}", room))
    }

    pub fn show_bound(self, binding: Binding, room: Room) -> Styled {
        self.state.env.value(binding).map(|value| self.show(value, room)).unwrap_or_default()
    }

    pub fn text(self, value: &Value) -> String {
        self.show(value, Room::Unlimited).into_text()
    }
}
