//! What must hold of every language.

use proptest::prelude::*;

use super::{LANGUAGES, Options};
use crate::machine::{Extent, Listing, PaneId, Room, SiteId, Step};
use crate::source::{Span, encoding};
use crate::testing::{any_program, load, run_to, seeded, single_steps, straight_run};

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
                machine.mistakes(),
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

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_fast_path_gives_the_state_of_single_steps_at_every_number(seed: u64) {
        let (language, text) = any_program(seed);
        let program = load(language, &text);
        let (states, halt) = straight_run(&program, 500);
        for (step, expected) in (0..).map(Step).zip(&states) {
            let (mut machine, mut output) = (program.clone().start(), String::new());
            prop_assert_eq!(run_to(&mut *machine, step, &mut output), Ok(()));
            prop_assert_eq!(&(machine.fields(), output), expected);
        }
        let mut machine = program.start();
        prop_assert_eq!(run_to(&mut *machine, Step(500), &mut String::new()).err(), halt.clone());
        if halt.is_some() {
            prop_assert_eq!(&machine.fields(), &states.last().unwrap().0);
        }
    }

    #[test]
    fn the_fast_path_ends_a_long_run_where_single_steps_do(seed: u64) {
        let (language, text) = any_program(seed);
        let program = load(language, &text);
        let (mut fast, mut slow) = (program.clone().start(), program.start());
        let halt = run_to(&mut *fast, Step(50_000), &mut String::new()).err();
        let slow_halt = (1..=50_000).find_map(|step| run_to(&mut *slow, Step(step), &mut String::new()).err());
        prop_assert_eq!((fast.step(), halt, fast.fields(), fast.summary()), (slow.step(), slow_halt, slow.fields(), slow.summary()));
    }
}
