mod fast;
mod reference;

use proptest::prelude::*;

use self::reference::Reference;
use super::syntax;
use crate::machine::{Halt, Listing};
use crate::testing::{imp_programs, load, seeded, single_steps, straight_run};

fn term_of(language: &str, text: &str, listing: Listing) -> String {
    load(language, text).listing(listing).unwrap().into_text()
}

proptest! {
    #![proptest_config(seeded(40))]

    /// The runs are long enough to recurse past several of the environment's digests.
    #[test]
    fn the_automaton_agrees_with_its_table(seed: u64) {
        let text = imp_programs::generate(seed);
        let parsed = syntax::parse(&term_of("imp", &text, Listing::Plain));
        let (mut reference, mut applied) = (Reference::new(&parsed.terms, parsed.root), true);
        let halt = single_steps(&load("imp", &text), 6000, |machine, _| {
            assert!(applied, "the table has no step to state {} of\n{text}", machine.step());
            if machine.step().0 < 200 || machine.step().0 % 23 == 0 {
                assert_eq!(machine.fields(), reference.fields(), "state {} of\n{text}", machine.step());
            }
            applied = reference.step().is_some();
        });
        prop_assert_eq!(applied, halt.is_none());
    }

    #[test]
    fn a_term_reads_back_as_itself(seed: u64) {
        let text = imp_programs::generate(seed);
        let term = term_of("imp", &text, Listing::Plain);
        prop_assert_eq!(&term_of("pi", &term, Listing::Plain), &term);
        prop_assert_eq!(&term_of("pi", &term_of("imp", &text, Listing::Indented(60)), Listing::Plain), &term);
        prop_assert_eq!(straight_run(&load("pi", &term), 60).0, straight_run(&load("imp", &text), 60).0);
    }
}

#[test]
fn generated_programs_finish_get_stuck_and_recurse_deeply() {
    let (mut finished, mut stuck, mut deep) = (0, 0, 0);
    for seed in 0..100 {
        let mut deepest = 0;
        let halt = single_steps(&load("imp", &imp_programs::generate(seed)), 6000, |it, _| {
            deepest = deepest.max(it.depth().0)
        });
        finished += usize::from(halt == Some(Halt::Finished));
        stuck += usize::from(matches!(halt, Some(Halt::Stuck(_))));
        deep += usize::from(deepest > 32);
    }
    assert!(finished >= 5 && stuck >= 5 && deep >= 3, "{finished} finished, {stuck} stuck, {deep} deep");
}
