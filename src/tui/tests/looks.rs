//! What the screen shows.

use ratatui::style::Color;

use super::*;

const SCENES: [(&str, &str, &str); 14] = [
    ("start", "factorial.imp", ""),
    ("mid_expression", "factorial.imp", "22→b4→"),
    ("in_a_call", "recursion.imp", ":break fact\n3c"),
    ("stuck", "dangling.imp", "G"),
    ("finished", "fibonacci.imp", "G"),
    ("whole_item", "factorial.imp", "26→⇥3↓\n"),
    ("zoomed", "recursion.imp", "40→⇥⇥z"),
    ("opcodes", "factorial.imp", "B↓ "),
    ("help", "factorial.imp", "?"),
    ("completion", "factorial.imp", ":break #L⇥"),
    ("editing", "factorial.imp", "22→e⇲ +⎋q"),
    ("l2", "factorial.l2", "10→"),
    ("l2_input", "sum.l2", "→x\n"),
    ("ezl", "gcd.ezl", "23→"),
];

#[test]
fn scenes() {
    for (name, sample, keys) in SCENES {
        let mut driver = Driver::sample(sample);
        let small = driver.keys(keys).screen();
        insta::assert_snapshot!(name, small + &driver.resize(120, 36).screen());
    }
}

#[test]
fn every_scene_is_drawn_at_every_size_and_is_the_same_afterwards() {
    let scenes = SCENES.map(|(_, sample, keys)| (Driver::sample(sample), keys));
    for (mut driver, keys) in scenes.into_iter().chain([(Driver::of(None), "")]) {
        let before = driver.keys(keys).screen();
        for size in (0..=54)
            .chain([79, 111, 300])
            .flat_map(|columns| (0..=18).chain([31, 90]).map(move |rows| (columns, rows)))
        {
            driver.size = size.into();
            driver.buffer();
        }
        assert_eq!(driver.resize(80, 24).screen().lines().next(), before.lines().next());
        driver.resize(30, 8).shows("Too small");
    }
}

#[test]
fn only_colours_that_read_on_light_and_dark_are_used_and_none_is_needed() {
    for (name, sample, keys) in SCENES {
        let mut driver = Driver::sample(sample);
        let coloured = driver.keys(keys).buffer();
        let readable = [Color::Reset, Color::Red, Color::Green, Color::Magenta, Color::Cyan];
        assert!(
            coloured.content.iter().all(|cell| readable.contains(&cell.fg) && cell.bg == Color::Reset),
            "{name}"
        );

        let text = driver.session().document.file.clone();
        let mut plain = Driver { app: App::new(Settings::default(), Some(text)), size: Size::new(80, 24) };
        plain.buffer();
        for (with, without) in coloured.content.iter().zip(&plain.keys(keys).buffer().content) {
            assert_eq!(
                (with.symbol(), with.modifier, Color::Reset),
                (without.symbol(), without.modifier, without.fg),
                "{name}"
            );
        }
    }
}

#[test]
fn tabs_wide_characters_and_accents_do_not_shift_the_highlight() {
    let mut driver =
        Driver::text("wide.imp", "\t漢字 := 1\te\u{301} := 2 \t 漢字漢字漢字 := 3   漢字 := 40 * 50");
    assert_eq!(driver.keys("6→").highlighted(), "2");
    assert_eq!(driver.keys(":break #MUL\nc").highlighted(), "40 * 50");
    for columns in 50..110 {
        assert_eq!(driver.resize(columns, 24).highlighted(), "40 * 50", "{columns} columns");
    }
}

#[test]
fn control_characters_are_shown_as_symbols() {
    let mut driver = Driver::text("bell.ezl", "// \x1b[2J\nint main() { printf(\"\\x1b[2J\\a\"); }");
    let screen = driver.keys("G").shows("␛[2J␇").screen();
    assert!(!screen.contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn the_view_keeps_the_current_line_and_the_top_of_each_stack() {
    let text = format!(
        "let rec fn f(n) =\n{}if n > 0 then f(n - 1) else print 77777 end nop\nin f(200)",
        "nop\n".repeat(90)
    );
    let mut driver = Driver::text("long.imp", &text);
    driver.keys(":break Print\nc").shows("▶92");
    driver.keys("60↑⇥50↓⇥50↓→→").shows("▶92").shows("▸#PRINT").shows("▸77777");
    driver.resize(60, 16).shows("▶92").shows("▸#PRINT").shows("▸77777");
}

#[test]
fn a_huge_term_is_drawn_shortened() {
    for (name, shortened) in [("sum.imp", "Sum("), ("sum.l2", "… ")] {
        Driver::text(name, &format!("0{}", " + 1".repeat(100_000))).keys("3→").shows(shortened);
    }
}

#[test]
fn every_sample_is_built_in_and_has_no_warning() {
    assert_eq!(
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap().count(),
        samples().count()
    );
    for sample in samples() {
        assert_eq!(Driver::sample(sample.name).session().document.analysis().loaded.diagnostics, []);
    }
}

#[test]
fn the_guide_has_every_key_and_command() {
    let guide = include_str!("../../../docs/debugger.md");
    let keys = crate::tui::controls::keys::GROUPS
        .iter()
        .flat_map(|group| group.bindings)
        .flat_map(|binding| binding.keys);
    let commands =
        crate::debugger::command::COMMANDS.iter().map(|command| command.usage().replace('|', "\\|"));
    for name in keys.map(|&key| crate::tui::controls::keys::name(key)).chain(commands) {
        assert!(guide.contains(&format!("`{name}`")), "the guide lacks `{name}`");
    }
}

#[test]
fn no_pane_cuts_a_number() {
    // Of 20!, so that the source does not hold the number that is looked for.
    const HALF: &str = "1216451004088320000";
    let factorial = |n| format!("var z = 1, y = {n}; while y > 0 {{ z := z * y; y := y - 1 }}\nprint z");
    let programs = [
        ("a.imp", factorial(20)),
        ("b.imp", factorial(100)),
        ("c.imp", format!("fn f(a, b) {{ print a }} f({HALF} * 2, {HALF} * 2)")),
        ("d.l2", format!("let z : ref int = new 0 in z := {HALF} * 2; print !z; ()")),
    ];
    for (name, text) in programs {
        let mut driver = Driver::text(name, &text);
        for columns in [50, 63, 80, 100] {
            for keys in ["G", "←", "←", "←", "←"] {
                let screen = driver.resize(columns, 24).keys(keys).screen();
                let cut = ["24329", "93326", "≈"].iter().flat_map(|start| screen.match_indices(start)).find(
                    |(at, _)| {
                        let is_of_a_number = |c: char| c.is_ascii_digit() || "≈.e".contains(c);
                        screen[*at..].trim_start_matches(is_of_a_number).starts_with('…')
                    },
                );
                assert_eq!(cut, None, "{screen}");
            }
        }
    }
    Driver::text("a.imp", &factorial(100)).keys("G←").shows("Loc(0) ↦ ≈9");
}

#[test]
fn the_panes_keep_still_through_a_run() {
    for name in ["average.imp", "fibonacci.imp", "factorial.l2", "gcd.ezl"] {
        for (columns, rows) in [(80, 24), (120, 36)] {
            let mut driver = Driver::sample(name);
            let first = driver.resize(columns, rows).session().view.areas.panes.clone();
            for keys in ["b", "9→", ":break nothing\n", "G←"] {
                assert_eq!(driver.keys(keys).session().view.areas.panes, first, "{name} after {keys}");
            }
        }
    }
}

#[test]
fn a_long_line_is_wrapped_and_its_neighbours_stay() {
    let sum = vec!["1000"; 30].join(" + ");
    let mut driver = Driver::text("a.imp", &format!("first := 1\nx := {sum} + 77\nlast := 2"));
    driver.shows("↪").shows("77").keys(":break #SUM\n9c").shows("first := 1").shows("last := 2");
    let tall = vec!["1000"; 400].join(" + ");
    let mut driver = Driver::text("a.imp", &format!("x := {tall} + 77"));
    driver.hides("+ 77 ").keys(&">".repeat(20)).shows("77 ");
}

#[test]
fn a_cell_keeps_its_names_beside_a_long_value() {
    Driver::sample("average.imp").keys("76g").shows("count, n").shows("sum, total");
    Driver::text("a.imp", "var product = 123456789; nop; nop")
        .keys("G←←")
        .shows("123456789")
        .shows("product•");
}

#[test]
fn a_long_message_leaves_next_in_view() {
    Driver::sample("factorial.imp")
        .keys("26g:break nothing\n")
        .shows("is not an opcode")
        .shows("Pops 4 and 1");
}

#[test]
fn the_end_shows_the_last_values_and_why_reaches_them() {
    let mut driver = Driver::sample("factorial.imp");
    driver.keys("G").shows("Last values").keys(":print z + 1\n").shows("z + 1 = 25");
    assert_eq!(driver.keys("⇥y").step(), 90);
}

#[test]
fn a_location_is_written_with_a_sign_that_fonts_have() {
    Driver::sample("factorial.l2").keys("11→").shows("@1 := 4").hides("ℓ").keys("B").hides("ℓ");
}
