//! Keys, the mouse, play and long motions.

use std::time::Duration;

use crossterm::event::{KeyEventKind, MouseButton};
use proptest::prelude::*;

use super::*;

const CLICK: MouseEventKind = MouseEventKind::Down(MouseButton::Left);

#[test]
fn keys_move_the_run() {
    for (keys, step) in [
        ("→s ", 3),
        ("50→←S⌫", 47),
        ("37g", 37),
        ("G", 106),
        ("Gg", 0),
        ("3n", 28),
        ("↓↓b2c", 43),
        ("GN", 97),
        ("↓↓↓↓", 0),
    ] {
        assert_eq!(Driver::sample("factorial.imp").keys(keys).step(), step, "{keys}");
    }
}

#[test]
fn watch_and_why_act_on_the_selected_variable() {
    assert_eq!(Driver::sample("factorial.imp").keys("20→⇥⇥⇥↓wc").shows("changes of z").step(), 28);
    assert_eq!(Driver::sample("factorial.imp").keys("105→⇥⇥⇥↑y").step(), 96);
}

#[test]
fn a_release_is_not_a_second_press_and_pasted_text_is_not_keys() {
    let mut driver = Driver::sample("factorial.imp");
    driver.keys("s").event(Event::Key(KeyEvent::new_with_kind(
        KeyCode::Char('s'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    )));
    driver.event(Event::Paste("sssq".into())).keys(":").event(Event::Paste("goto end\nquit\n".into()));
    assert_eq!(driver.shows(":goto end quit").step(), 1);
}

#[test]
fn the_prompt_completes_and_recalls() {
    let mut driver = Driver::sample("factorial.imp");
    assert_eq!(driver.keys(":got⇥e⇥\ng:↑\n").step(), 106);
}

#[test]
fn the_mouse_sets_breakpoints_and_drags_the_timeline() {
    let mut driver = Driver::sample("factorial.imp");
    assert_eq!(driver.mouse(CLICK, 1, 5).shows("● 4").keys("c").step(), 22);
    assert_eq!(driver.screen().lines().nth(22).unwrap().matches('●').count(), 3);
    assert_eq!(driver.mouse(CLICK, 78, 22).step(), 106);
    assert_eq!(driver.mouse(MouseEventKind::Drag(MouseButton::Left), 0, 3).step(), 0);
    driver.keys("e").mouse(CLICK, 9, 5).keys("z").shows("zz := z * y");
}

#[test]
fn play_stops_at_a_breakpoint_and_at_the_end() {
    let mut driver = Driver::sample("factorial.imp");
    let start = Instant::now();
    for (keys, step) in [(":break #MUL\np", 26), (":delete\np", 106)] {
        driver.keys(keys).shows("playing");
        for seconds in 1..300 {
            driver.app.tick(start + Duration::from_secs(seconds + step * 10));
        }
        assert_eq!(driver.step(), step);
        assert!(!driver.session().play.is_playing());
    }
}

#[test]
fn a_long_reverse_continue_can_be_interrupted() {
    let mut driver = Driver::text("long.imp", "let var i = 0 in while True do i := i + 1 end end");
    driver
        .keys(":goto 30000000\n")
        .session()
        .debugger
        .as_mut()
        .unwrap()
        .execute("break #SUM if i < 0")
        .unwrap();
    driver.app.handle(Event::Key(KeyCode::Char('C').into()));
    driver.shows("Searching back").app.handle(Event::Key(KeyCode::Esc.into()));
    assert_eq!(driver.shows("Interrupted").step(), 30_000_000);
}

#[test]
fn control_z_suspends_everywhere_but_in_the_editor() {
    for (keys, suspends) in [("", true), (":", true), ("?", true), ("f", true), ("e", false), ("e⎋", true)]
    {
        let mut driver = Driver::sample("factorial.imp");
        assert_eq!(driver.keys(keys).keys("^z").app.take_suspend_request(), suspends, "{keys}");
    }
}

#[test]
fn input_is_prompted_for_once() {
    let mut driver = Driver::sample("sum.l2");
    driver
        .keys("G")
        .shows("The program reads")
        .keys("four\n")
        .shows("found `four`")
        .keys("4\n")
        .shows("Finished");
    driver.keys("gG").shows("Finished").keys(":output\n").shows("10");
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn no_keys_or_clicks_break_the_screen(
        sample in prop::sample::select(samples().collect::<Vec<_>>()),
        events in prop::collection::vec((prop::sample::select("→→→←↑↓⇥⇥\n\n⎋⎋⌫inocINOgGbBwyxzHULtePTaWvud:?<>9 (é漢".chars().collect::<Vec<_>>()), 0..130u16, 0..45u16), 80),
    ) {
        let settings = Settings { max_steps: Some(crate::machine::Step(5000)), ..Settings::default() };
        let file = File::unsaved(Path::new("no such folder").join(sample.name), sample.text.to_owned());
        let mut driver = Driver { app: App::new(settings, Some(file)), size: Size::new(80, 24) };
        for (key, x, y) in events {
            match (x + y) % 12 {
                0 => driver.resize(x + 40, y + 12),
                1 => driver.mouse(CLICK, x, y),
                2 => driver.mouse([MouseEventKind::ScrollDown, MouseEventKind::Drag(MouseButton::Left)][usize::from(x % 2)], x, y),
                _ => driver.keys(&key.to_string()),
            };
        }
        driver.resize(80, 24).shows(sample.name);
    }
}

#[test]
fn a_line_that_the_run_is_stuck_on_can_be_typed_again() {
    let mut driver = Driver::sample("mean.ezl");
    driver.keys("G6\n7,5\n").shows("the decimal sign is a point").shows("Press r");
    driver.keys("r").shows("The program reads: 7,5").keys("⌫⌫.5\n0\nG").shows("Finished");
    driver.keys(":output\n").shows("6.75");

    let mut driver = Driver::sample("sum.l2");
    assert!(!driver.keys("G^d").shows("the input ran out").screen().contains("--"));
    driver.keys("r4\nG").shows("Finished");
}

#[test]
fn out_says_what_the_call_returned() {
    Driver::sample("gcd.ezl").keys(":break gcd\nc:delete\no").shows("The call returned 12.");
}
