//! `trace --format html`, in a real browser.

use serde_json::{Value, json};

use crate::browser::{Browser, END, HOME, LEFT, RIGHT};
use crate::{files_in, pidbg, run};

const ENDLESS: &str = "var i = 0; while True { i := i + 1 }";

fn page(arguments: &str, stdin: &str) -> String {
    run(&format!("trace {arguments} --format html"), stdin).out
}

/// Starting a browser takes longer than all of these, so they share one.
#[test]
#[ignore = "needs chromium and chromedriver"]
fn the_page_works_in_chromium() {
    let mut browser = Browser::start();
    for check in [
        keys_buttons_slider_and_address_move_it,
        its_states_are_those_of_the_trace,
        it_says_how_the_run_ends,
        a_programs_text_stays_text,
        it_fits_a_phone,
        it_is_light_or_dark_and_speaks,
    ] {
        check(&mut browser);
        assert_eq!(browser.complaints(), json!([]));
    }
}

fn keys_buttons_slider_and_address_move_it(browser: &mut Browser) {
    browser.open(&page("samples/factorial.imp", ""), "#state=26");
    assert_eq!(browser.text("#source mark").replace('\n', ""), "z * y");
    assert_eq!(browser.text("#title, #words"), "Next: #MUL\nPops 4 and 1, and pushes 1 × 4, which is 4.");
    let is_at = |state: u64| {
        assert_eq!(browser.text("#position"), format!("state {state} of 106"));
        assert_eq!(browser.value("location.hash"), format!("#state={state}"));
        assert_eq!(browser.value("document.getElementById('slider').value"), state.to_string());
    };
    for (keys, state) in [(&[RIGHT, RIGHT, LEFT][..], 27), (&[END, RIGHT], 106), (&[HOME, LEFT], 0)] {
        browser.press(keys);
        is_at(state);
    }
    for (control, state) in [("#step", 1), ("#end", 106), ("#back", 105), ("#start", 0), ("#slider", 53)] {
        browser.click(control);
        is_at(state);
    }
    // The slider now has the focus, and must not take a step of its own as well.
    browser.press(&[RIGHT]);
    is_at(54);
    for (typed, state) in [("37", 37), ("99999", 106)] {
        browser.value(&format!(
            "new Promise(done => {{ addEventListener('hashchange', () => done()); location.hash = 'state={typed}' }})"
        ));
        is_at(state);
    }
}

fn its_states_are_those_of_the_trace(browser: &mut Browser) {
    for (file, stack, pane) in
        [("pointers.imp", "values", 1), ("list.c", "values", 1), ("factorial.l2", "store", 3)]
    {
        let arguments = format!("samples/{file} --input 3");
        browser.open(&page(&arguments, ""), "");
        let shown = browser.value(&format!(
            "Array.from({{length: +document.getElementById('slider').max + 1}}, () => {{
               const rows = [...document.querySelectorAll('#pane{pane} > li > :first-child')];
               const seen = [document.getElementById('title').textContent, rows.map(it => it.textContent)];
               document.getElementById('step').click();
               return seen;
             }})"
        ));
        let states = run(&format!("trace {arguments} --format json"), "").json_lines();
        assert_eq!(shown.as_array().unwrap().len(), states.len());
        for (state, shown) in states.iter().zip(shown.as_array().unwrap()) {
            assert_eq!(
                shown[0],
                state["rule"].as_str().map_or("Finished".to_owned(), |rule| format!("Next: {rule}"))
            );
            let items: Vec<&Value> = match &state[stack] {
                Value::Object(cells) => cells.values().collect(),
                items => items.as_array().unwrap().iter().collect(),
            };
            assert_eq!(items.len(), shown[1].as_array().unwrap().len(), "{state}");
            for (item, row) in items.iter().zip(shown[1].as_array().unwrap()) {
                assert!(row.as_str().unwrap().contains(item.as_str().unwrap()), "{row} in {state}");
            }
        }
    }
}

fn it_says_how_the_run_ends(browser: &mut Browser) {
    browser.open(&page("samples/dangling.imp", ""), "#state=999");
    assert!(browser.text("#next").contains("whose block has ended"));
    browser.open(&page("samples/factorial.imp", ""), "#state=999");
    assert!(browser.text("#words").contains("z = 24"));
    browser.open(&page("-", ENDLESS), "");
    assert_eq!(browser.text("#note"), "This page stops at state 5,000. The run goes on.");
    browser.open(&page("- --from 1000000 --to 1000020", ENDLESS), "#state=3");
    assert_eq!(browser.text("#position"), "state 1,000,000 of 1,000,020");
}

fn a_programs_text_stays_text(browser: &mut Browser) {
    const MARKUP: &str =
        "</script><script>document.title = 1</script><!--<script> <img src=x> <b>&amp; $& 😀 ]]>";
    let comment = format!("// {MARKUP} \u{2028} \u{1b}[2J");
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("<i>&\".c");
    let program = format!(
        "{comment}\n#include <stdio.h>\nint main(void) {{ /* 😀 */ char *s = {MARKUP:?}; puts(s); }}"
    );
    std::fs::write(&file, program).unwrap();
    browser.open(&pidbg(&["trace", file.to_str().unwrap(), "--format", "html"], "").out, "#state=2");
    assert_eq!(browser.text("#source mark").replace('\n', ""), format!("{MARKUP:?}"));
    browser.press(&[END]);
    assert_eq!(browser.text("#source > li:first-child"), format!("// {MARKUP} � ␛[2J"));
    assert_eq!(browser.text("#output"), format!("{MARKUP}\n"));
    assert_eq!(browser.value("document.title"), format!("Trace of {}", file.display()));
    assert_eq!(
        browser.value("[document.scripts.length, document.querySelectorAll('img, i, main b').length]"),
        json!([2, 0])
    );
}

fn it_fits_a_phone(browser: &mut Browser) {
    browser.resize(360, 640);
    for file in ["sort.imp", "list.c", "sum.l2"] {
        browser.open(&page(&format!("samples/{file} --input 3"), ""), "#state=20");
        assert_eq!(
            browser.value("[innerWidth, document.documentElement.scrollWidth]"),
            json!([360, 360]),
            "{file}"
        );
        let within_reach = "[...document.querySelectorAll('button')].map(it => it.getBoundingClientRect())
            .every(it => it.height >= 44 && it.right <= innerWidth && it.bottom <= innerHeight)";
        assert_eq!(browser.value(within_reach), true, "{file}");
        browser.click("#step");
        assert_eq!(browser.value("location.hash"), "#state=21");
    }
    browser.resize(1280, 720);
}

fn it_is_light_or_dark_and_speaks(browser: &mut Browser) {
    browser.open(&page("samples/factorial.imp", ""), "#state=26");
    for (scheme, is_dark) in [("dark", true), ("light", false)] {
        let features = json!([{"name": "prefers-color-scheme", "value": scheme}]);
        browser.devtools("Emulation.setEmulatedMedia", json!({"features": features}));
        let red = browser.value("+getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]");
        assert_eq!(red.as_u64().unwrap() < 128, is_dark);
    }
    let tree = browser.devtools("Accessibility.getFullAXTree", json!({}));
    let names_of = |role: &str| {
        let nodes = tree["nodes"].as_array().unwrap().iter().filter(|node| node["role"]["value"] == role);
        nodes.map(|node| node["name"]["value"].as_str().unwrap().trim()).collect::<Vec<_>>()
    };
    assert_eq!(names_of("button"), ["First state", "Back", "Step", "Last state"]);
    assert_eq!(names_of("slider"), ["State"]);
    assert!(names_of("region").contains(&"Control"));
    assert!(browser.text("[role=status]").starts_with("State 26. Next: #MUL, line 4. Pops 4 and 1"));
}

#[test]
fn a_thousand_states_of_a_sample_take_under_500_kb() {
    let mut long_runs = 0;
    for sample in files_in("samples") {
        let file = sample.to_str().unwrap();
        let page =
            pidbg(&["trace", file, "--format", "html", "--input", "3 4 5 6", "--max-steps", "1000"], "");
        assert!((10_000..500_000).contains(&page.out.len()), "{file}: {} bytes", page.out.len());
        long_runs += usize::from(page.out.lines().filter(|line| line.starts_with(",[")).count() >= 500);
    }
    assert!(long_runs > 0);
}

#[test]
fn an_endless_run_stops_at_5000_and_says_so() {
    let ran = run("trace - --format html", ENDLESS);
    assert!(ran.code == 0 && ran.err.contains("stops at state 5,000") && ran.out.ends_with("</html>\n"));
    let ran = run("trace - --format html --to 6000", ENDLESS);
    assert!(ran.err.is_empty() && ran.out.contains("stops at state 6,000"));
}
