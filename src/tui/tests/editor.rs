//! The editor loses nothing.

use proptest::prelude::*;

use super::*;

#[test]
fn a_file_with_errors_opens_in_the_editor_at_the_first() {
    let mut driver = Driver::text("slip.imp", "x := 1\ny = 2\n");
    driver.shows("expected `:=`").keys(":").shows("No errors").keys("⎋G").shows("y = 2").shows("Finished");
}

#[test]
fn leaving_the_editor_returns_to_the_same_step_with_breakpoints_on_their_lines() {
    let mut driver = Driver::sample("factorial.imp");
    driver.keys("22→be↑⇲\nnop").shows("4   nop").shows("● 5");
    assert_eq!(driver.keys("⎋").shows("● 5").keys("L").shows("line 5").step(), 22);
    assert_eq!(driver.keys("Ge^ax := 1⎋").shows("No longer stopping").step(), 3);
}

#[test]
fn undo_paste_and_alt_gr() {
    let mut driver = Driver::text("new.imp", "");
    driver
        .keys("x := 8 ")
        .event(Event::Key(KeyEvent::new(KeyCode::Char('/'), KeyModifiers::CONTROL | KeyModifiers::ALT)));
    driver.event(Event::Paste(" 2\r\nq := 1".into()));
    assert_eq!(driver.session().document.text(), "x := 8 / 2\nq := 1");
    assert_eq!(driver.keys("^z").session().document.text(), "x := 8 /");
    assert_eq!(driver.keys("^y").session().document.text(), "x := 8 / 2\nq := 1");
}

#[test]
fn pasting_nothing_over_everything_changes_nothing() {
    let (_folder, path, mut driver) = on_disk(b"x := 1\n");
    driver.keys("e^a^v").event(Event::Paste(String::new())).keys("^s").shows("x := 1");
    assert_eq!(std::fs::read_to_string(path).unwrap(), "x := 1\n");
}

#[test]
fn the_cursor_is_remembered_until_the_user_looks_elsewhere() {
    const TEXT: &str = "a := 1\nb := 2\nc := 3";
    let edited = |keys| Driver::text("a.imp", TEXT).keys(keys).session().document.text().to_owned();
    assert_eq!(edited("e↓↓⇲⎋e0"), "a := 1\nb := 2\nc := 30");
    assert_eq!(edited("2→e↓↓⇲0⎋e0"), "a := 1\nb := 2\nc := 300");
    assert_eq!(edited("e⇲+↓↓⇲⎋→e0"), "a := 1+\nb := 2\nc := 30");
    assert_eq!(edited("e↓↓⇲⎋↓eb"), "a := 1\nbb := 2\nc := 3");
    assert_eq!(edited("e↓↓⇲⎋→ea"), "aa := 1\nb := 2\nc := 3");
}

#[test]
fn help_opens_at_the_keys_in_use() {
    let mut driver = Driver::sample("factorial.imp");
    driver.keys("①").shows("Moving in the run").hides("cut, copy, paste");
    driver.keys("⎋e①").shows("Editing").shows("cut, copy, paste");
}

#[test]
fn a_small_window_hides_no_typing_and_q_quits() {
    let (_folder, path, mut driver) = on_disk(b"x := 1");
    driver.keys("e").resize(40, 10).keys("abc⌫\n").event(Event::Paste("abc".into())).holds("x := 1");
    assert!(driver.shows("q quits").keys("q").app.has_quit());

    let mut driver = Driver::file(&path);
    driver.keys("e⇲2").resize(40, 10).keys("q").shows("Save them?").keys("⎋").shows("q quits");
    assert!(driver.keys("qy").app.has_quit());
    assert_eq!(std::fs::read_to_string(path).unwrap(), "x := 12");
}

const KEYS: &[&str] = &[
    "x", " ", "1", "é", "\u{301}", "\n", "⇥", "⌫", "⌦", "←", "→", "↑", "↓", "⇧←", "⇧→", "⇧↓", "⇧⇲", "^a",
    "^x", "^c", "^v", "^w", "^u", "^k", "^z", "^z", "^y", "⎋e",
];

proptest! {
    #![proptest_config(crate::testing::seeded(30))]

    #[test]
    fn what_is_shown_is_what_is_run_and_saved(keys in prop::collection::vec(prop::sample::select(KEYS), 25)) {
        let (_folder, path, mut driver) = on_disk(b"x := 1\n  y := 2\nprint x\n");
        driver.keys("b↓be");
        for key in keys {
            let session = driver.keys(key).session();
            prop_assert_eq!(session.document.source().text(), session.document.text());
        }
        let session = driver.keys("^s⎋").session();
        let shown = session.document.source().text();
        prop_assert_eq!(shown, std::fs::read_to_string(path).unwrap());
        if session.document.analysis().first_error().is_none() {
            prop_assert_eq!(shown, session.debugger.as_ref().unwrap().subject().source.text());
            prop_assert!(session.is_current());
        }
    }
}
