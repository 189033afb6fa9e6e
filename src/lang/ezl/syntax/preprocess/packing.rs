//! `#pragma pack` and `__attribute__((packed))`, which change a struct's layout. Most other attributes change nothing.

use crate::lang::ezl::syntax::lexer::{Kind, Word};
use crate::source::Span;

#[derive(Default)]
pub struct Packing {
    /// The most that a field is aligned to.
    current: Option<u8>,
    pushed: Vec<Option<u8>>,
    /// The first attribute that cannot be dropped without changing the result.
    pub unsupported: Option<Span>,
}

impl Packing {
    pub fn pragma(&mut self, line: &[Word]) {
        let has = |text: &str| line.iter().any(|word| &*word.text == text);
        if line.first().is_none_or(|it| &*it.text != "pack") {
            return;
        }
        let given =
            line.iter().find_map(|word| word.text.parse().ok()).filter(|it: &u8| it.is_power_of_two());
        if has("pop") {
            self.current = self.pushed.pop().flatten();
        } else if has("push") {
            self.pushed.push(self.current);
            self.current = given.or(self.current);
        } else {
            self.current = given;
        }
    }

    /// Adds the words, with a [`Kind::Packing`] after the keyword or the `}` of each struct that is packed.
    pub fn extend(&mut self, program: &mut Vec<Word>, words: Vec<Word>) {
        let mark =
            |at: &Word, most: u8| Word { kind: Kind::Packing, text: most.to_string().into(), ..at.clone() };
        let mut words = words.into_iter().peekable();
        while let Some(word) = words.next() {
            if &*word.text != "__attribute__" || words.peek().is_none_or(|it| it.kind != Kind::Open) {
                let most = self.current.filter(|_| matches!(word.kind, Kind::Struct | Kind::Union));
                let packing = most.map(|most| mark(&word, most));
                program.push(word);
                program.extend(packing);
                continue;
            }
            let mut open = 0;
            let mut is_packed = false;
            for inner in words.by_ref() {
                match inner.text.trim_matches('_') {
                    "packed" => is_packed = true,
                    "constructor" | "destructor" | "cleanup" | "aligned" => {
                        _ = self.unsupported.get_or_insert(inner.span)
                    }
                    _ => {}
                }
                open += i32::from(inner.kind == Kind::Open) - i32::from(inner.kind == Kind::Close);
                if open == 0 {
                    break;
                }
            }
            let follows = program.last().map(|it| it.kind);
            if is_packed
                && matches!(follows, Some(Kind::Struct | Kind::Union | Kind::Packing | Kind::CloseBrace))
            {
                program.push(mark(&word, 1));
            }
        }
    }
}
