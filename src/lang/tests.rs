//! What must hold of every language, on any text at all.

use proptest::prelude::*;

use super::{LANGUAGES, Options};
use crate::machine::{Extent, Listing, PaneId, Room, SiteId};
use crate::source::{Span, encoding};
use crate::testing::{any_program, seeded, single_steps};

const WORDS: &str = "let in end var const fn rec def val while do if then else print nop not and or x y f número \
    e\u{301} 0 1 42 1.5 - + * / & % = == := < <= != ! ( ) { } [ ] , ; : ? . ' \" \\ # // (* *) /* */ \n \n \t \u{a0} \
    \u{200b} ≤ − 漢 \x1b int bool float void char ref new read for to switch case default break continue return \
    main printf scanf \"%d\" 'a' ++ += struct double Blk Bind Id Num Abs Ref CSeq Call Nop True";

fn survives(text: &str) {
    let is_sound = |span: Span| text.get(span.range()).is_some();
    for language in LANGUAGES {
        assert!((language.highlights)(text).iter().all(|token| is_sound(token.span)), "{text:?}");
        let loaded =
            language.load(text, &Options { skip_types: text.len().is_multiple_of(2), ..Options::default() });
        for diagnostic in &loaded.diagnostics {
            assert!(
                is_sound(diagnostic.span) && diagnostic.related.iter().all(|it| is_sound(it.span)),
                "{text:?}"
            );
        }
        let Some(program) = loaded.program else {
            assert!(loaded.diagnostics.iter().any(|it| it.is_error()), "{text:?}");
            continue;
        };
        assert!(
            SiteId::all(program.site_count()).filter_map(|id| program.site(id)).all(|it| is_sound(it.span)),
            "{text:?}"
        );
        _ = [Listing::Indented(30), Listing::Types, Listing::Symbols].map(|listing| program.listing(listing));
        let query = program.query(text).ok();
        single_steps(&program, 40, |machine, _| {
            _ = (
                machine.explain(),
                machine.slips(),
                machine.summary(),
                query.as_ref().map(|it| it.value(machine)),
            );
            for id in (0..program.panes().len()).map(PaneId) {
                let pane = machine.pane(id, Extent::of(12, 3), None);
                assert!((0..pane.len.min(4)).all(|row| pane.row(row, Room::Line(10)).is_some()), "{text:?}");
            }
        });
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn arbitrary_bytes_are_survived(bytes: Vec<u8>, text: String) {
        survives(&encoding::decode(&bytes).unwrap_or_default().0);
        survives(&text);
    }

    #[test]
    fn token_soup_is_survived(words in prop::collection::vec(prop::sample::select(WORDS.split(' ').collect::<Vec<_>>()), 0..30)) {
        survives(&words.join(" "));
        survives(&words.concat());
    }

    #[test]
    fn a_program_with_a_slip_is_survived(seed: u64, at: prop::sample::Index, word in prop::sample::select(WORDS.split(' ').collect::<Vec<_>>())) {
        let text = any_program(seed).1;
        let mut words: Vec<_> = text.split(' ').collect();
        let at = at.index(words.len());
        words[at] = word;
        survives(&words.join(" "));
    }
}
