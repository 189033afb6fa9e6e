//! Writes terms as the course does: whole, shortened by depth, or indented.

use crate::lang::common::{Name, deep};
use crate::lang::pi::syntax::{Constructor, Term, TermId, Terms, is_word};
use crate::machine::{Int, Room, Styled, Tone};

pub fn boolean(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

pub fn term(terms: &Terms, id: TermId, room: Room) -> Styled {
    let writer = |room| Writer { terms, room, out: Styled::default() };
    match room {
        Room::Unlimited => writer(room).flat(id, usize::MAX),
        Room::Line(width) => {
            Styled::most_detailed(|text| text.width() <= width, |detail| writer(room).flat(id, detail + 1))
        }
        Room::Page(width) => {
            let mut writer = writer(room);
            writer.indented(id, 0, width);
            writer.out
        }
    }
}

/// What stands between a constructor's parentheses.
enum Part<'t> {
    Integer(&'t Int),
    Boolean(bool),
    Name(Name),
    Id(Name),
    Term(TermId),
    List(Vec<Part<'t>>),
}

fn parts(term: &Term) -> Vec<Part<'_>> {
    let children = term.children().into_iter().map(Part::Term);
    match term {
        Term::Num(number) => vec![Part::Integer(number)],
        Term::Boo(value) => vec![Part::Boolean(*value)],
        Term::Id(w) => vec![Part::Name(w.name)],
        Term::DeRef(w) | Term::ValRef(w) | Term::Assign(w, _) | Term::Bind(w, _) | Term::Rbnd(w, _) => {
            std::iter::once(Part::Id(w.name)).chain(children).collect()
        }
        Term::Abs(formals, body, _) => {
            vec![Part::List(formals.iter().map(|formal| Part::Id(formal.name)).collect()), Part::Term(*body)]
        }
        Term::Call(w, _) | Term::Apply(w, _) => vec![Part::Id(w.name), Part::List(children.collect())],
        Term::List(_) => vec![Part::List(children.collect())],
        Term::AssignIndex(w, indices, x) => vec![
            Part::Id(w.name),
            Part::List(indices.iter().copied().map(Part::Term).collect()),
            Part::Term(*x),
        ],
        _ => children.collect(),
    }
}

struct Writer<'t> {
    terms: &'t Terms,
    room: Room,
    out: Styled,
}

impl Writer<'_> {
    fn flat(mut self, id: TermId, detail: usize) -> Styled {
        self.term(id, detail);
        self.out
    }

    /// True once the line cannot fit, so that shortening a huge term costs no more than a small one.
    fn overflowed(&self) -> bool {
        const WIDEST_CHARACTER_BYTES: usize = 4;
        matches!(self.room, Room::Line(width) if self.out.text().len() > width * WIDEST_CHARACTER_BYTES)
    }

    /// Each level of a term takes two of `detail`: one for its constructor, and one for its parts.
    fn term(&mut self, id: TermId, detail: usize) {
        let term = &self.terms[id];
        let is_leaf = matches!(term, Term::Nop | Term::Num(_) | Term::Boo(_) | Term::Id(_));
        if detail == 0 && !is_leaf {
            self.out.plain('…');
            return;
        }
        self.out.plain(Constructor::of(term).name());
        match term {
            Term::Nop => {}
            _ if !is_leaf && (detail == 1 || self.overflowed()) => _ = self.out.plain("(…)"),
            _ => deep(|| self.bracketed('(', &parts(term), ')', detail.saturating_sub(2))),
        }
    }

    fn bracketed(&mut self, open: char, parts: &[Part], close: char, detail: usize) {
        self.out.plain(open);
        for (index, part) in parts.iter().enumerate() {
            if index > 0 && self.overflowed() {
                break;
            }
            self.out.plain(if index > 0 { ", " } else { "" });
            self.part(part, detail);
        }
        self.out.plain(close);
    }

    fn part(&mut self, part: &Part, detail: usize) {
        match *part {
            Part::Integer(number) => _ = self.out.push(Tone::Literal, number.within(self.room)),
            Part::Boolean(value) => _ = self.out.push(Tone::Literal, boolean(value)),
            Part::Name(name) => self.name(name),
            Part::Id(name) => {
                self.out.plain("Id");
                self.bracketed('(', &[Part::Name(name)], ')', detail);
            }
            Part::Term(id) => self.term(id, detail),
            Part::List(ref items) => self.bracketed('[', items, ']', detail),
        }
    }

    /// In quotes if it could not be read back without them.
    fn name(&mut self, name: Name) {
        let name = &self.terms.names[name];
        let quote = match name {
            _ if is_word(name) => "",
            _ if name.contains('"') => "'",
            _ => "\"",
        };
        self.out.push(Tone::Name, format_args!("{quote}{name}{quote}"));
    }

    fn indented(&mut self, id: TermId, indent: usize, width: usize) {
        let term = &self.terms[id];
        let room = width.saturating_sub(indent);
        let line = Writer { terms: self.terms, room: Room::Line(room), out: Styled::default() };
        if term.children().is_empty() || line.flat(id, usize::MAX).width() < room {
            return self.term(id, usize::MAX);
        }
        self.out.plain(Constructor::of(term).name()).plain('(');
        let parts = parts(term);
        for (index, part) in parts.iter().enumerate() {
            // A chain stays at one level, or a long program would walk off the page.
            let continues_chain = index + 1 == parts.len()
                && matches!(*part, Part::Term(next) if Constructor::of(&self.terms[next]) == Constructor::of(term));
            let indent = if continues_chain { indent } else { (indent + 2).min(width / 2) };
            self.out.plain(if index > 0 { "," } else { "" });
            if index > 0 || matches!(part, Part::Term(_)) {
                self.out.plain(format_args!("\n{:indent$}", ""));
            }
            match *part {
                Part::Term(child) => deep(|| self.indented(child, indent, width)),
                _ => self.part(part, usize::MAX),
            }
        }
        self.out.plain(')');
    }
}
