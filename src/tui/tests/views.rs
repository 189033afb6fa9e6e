//! Picture, Table, Calls and Writes, outer calls, and `set`.

use crossterm::event::MouseButton;

use super::*;

const SWAP: &str = "var a = 1, b = 2;\nvar p = &a;\nfn swap(x, y) {\n  var t = x;\n  x := y;\n  y := t\n}\nswap(&a, &b);\nprint *p\n";
const FIBONACCI: &str =
    "rec fib(n) {\n  if (n < 2) { return n };\n  return fib(n - 1) + fib(n - 2)\n}\nprint(fib(6))\n";
const ENDLESS: &str = "var i = 0, still = 7;\nfn f(n) { return n + 1 }\nwhile True {\n  i := f(i)\n}\n";

const SWAP_IN_C: &str = "void swap(int *a, int *b) {\n  int t = *a;\n  *a = *b;\n  *b = t;\n}\n\
    int main(void) {\n  int x = 1, y = 2;\n  swap(&x, &y);\n}\n";
const BUBBLE_SORT: &str = "void sort(int v[], int n) {\n  for (int i = 1; i < n; i++)\n    for (int j = 0; j < n - i; j++)\n      \
    if (v[j] > v[j + 1]) {\n        int t = v[j];\n        v[j] = v[j + 1];\n        v[j + 1] = t;\n      }\n}\n\
    int main(void) {\n  int v[] = {5, 1, 4, 2, 8, 3};\n  sort(v, 6);\n}\n";
const TREE: &str = "#include <stdlib.h>\ntypedef struct t { int key; struct t *left, *right; } Tree;\n\
    Tree *add(Tree *t, int k) {\n  if (!t) { t = calloc(1, sizeof *t); t->key = k; }\n  \
    else if (k < t->key) t->left = add(t->left, k);\n  else t->right = add(t->right, k);\n  return t;\n}\n\
    int main(void) {\n  Tree *root = add(add(add(add(NULL, 5), 2), 8), 3);\n  return 0;\n}\n";

fn program(name: &str) -> Driver {
    match name {
        "swap.imp" => Driver::text(name, SWAP),
        "swap.c" => Driver::text(name, SWAP_IN_C),
        "bubble.c" => Driver::text(name, BUBBLE_SORT),
        "tree.c" => Driver::text(name, TREE),
        "fib.imp" => Driver::text(name, FIBONACCI),
        "endless.imp" => Driver::text(name, ENDLESS),
        _ => Driver::sample(name),
    }
}

const SCENES: &[(&str, &str, &str)] = &[
    ("picture_aliases", "swap.imp", "P:break 5\nci"),
    ("picture_dangling", "dangling.imp", "PG"),
    ("picture_list", "sort.imp", "P:break 11\ncn"),
    ("picture_pointers", "swap.c", "P:break 4\nc"),
    ("picture_linked_list", "list.c", "P:break 14\nccc"),
    ("picture_array", "bubble.c", "P:break 7\ncc"),
    ("picture_tree", "tree.c", "P:break 11\nc"),
    ("picture_references", "aliasing.l2", "4gP"),
    ("picture_closures", "counter.l2", "P:break 10\nc"),
    ("table_through_a_pointer", "bubble.c", "118gT"),
    ("table", "sort.imp", "150gT"),
    ("calls", "fib.imp", "250ga"),
    ("writes", "fibonacci.imp", "150gW"),
    ("outer_call", "fib.imp", "250guu"),
    ("what_if", "factorial.imp", "22g:set y = 3\nT"),
];

#[test]
fn scenes() {
    for &(name, file, keys) in SCENES {
        let mut driver = program(file);
        let small = driver.keys(keys).screen();
        insta::assert_snapshot!(name, small + &driver.resize(120, 36).screen());
    }
}

#[test]
fn every_view_is_drawn_at_every_size() {
    for &(_, file, keys) in SCENES {
        let mut driver = program(file);
        driver.keys(keys).keys("↓");
        for columns in [50, 51, 57, 64, 97, 190, 300] {
            for rows in [15, 16, 19, 31, 90] {
                driver.resize(columns, rows).shows("step");
            }
        }
    }
}

#[test]
fn a_view_is_reached_by_its_key_its_command_and_its_tab() {
    for (keys, command, title) in [
        ("P", "picture", "┏ Picture"),
        ("T", "table", "┏ Table"),
        ("a", "calls", "┏ Calls"),
        ("W", "writes z", "┏ Writes of z"),
    ] {
        let mut driver = program("factorial.imp");
        driver.keys("30g").keys(keys).shows(title).keys(keys).shows("Control");
        driver.keys(&format!(":{command}\n")).shows(title).keys(":machine\n").shows("Control");
    }
    program("factorial.imp")
        .mouse(MouseEventKind::Down(MouseButton::Left), 41, 0)
        .shows("┏ Table")
        .keys("v")
        .shows("┏ Calls");
}

#[test]
fn enter_goes_to_a_row_a_call_or_a_write() {
    assert_eq!(program("factorial.imp").keys("30gT↓↓\n").step(), 49);
    assert_eq!(program("factorial.imp").keys("G:writes z\n↑\n").step(), 69);
    program("fib.imp").keys("a↓>↓↓\n").shows("in fib(n = 4), 2 deep");
    program("fib.imp")
        .keys("Ga↓")
        .hides("n = 5")
        .keys(">")
        .shows("fib(n = 5) → 5")
        .hides("n = 3")
        .keys(">")
        .shows("n = 3")
        .keys("<")
        .hides("n = 5");
}

#[test]
fn writes_takes_the_selected_variable_and_then_its_neighbours() {
    program("factorial.imp").keys("30g⇥⇥⇥↓W").shows("Writes of z").keys(">").shows("Writes of y");
    program("swap.imp").keys("P:break 5\nc9↑↓W").shows("Writes of b");
}

#[test]
fn the_table_takes_chosen_columns_and_expressions() {
    program("sort.imp")
        .keys("G:table i l[0]\n")
        .shows("l[0]")
        .hides("│ j")
        .keys(":table nothing\n")
        .shows("has no `nothing`");
}

#[test]
fn far_into_a_run_a_view_holds_only_what_is_near_and_reads_on_as_it_scrolls() {
    let mut driver = program("endless.imp");
    driver.keys(":goto 3000000\n");
    for key in ["T", "a", "W"] {
        let sheet = driver.keys(key).session().sheet().unwrap();
        assert!(
            sheet.lines.len() < 5000 && sheet.lines[0].text.text().starts_with("⋯ before step 2,9"),
            "{key}"
        );
    }
    let step = driver.keys(&"99↑".repeat(10)).keys("\n").step();
    let writes_back = driver.keys(":writes i\n").session().sheet().unwrap();
    let round = writes_back.lines[2].place.step.since(writes_back.lines[1].place.step);
    assert_eq!((3_000_000 - step) / round, 990);
    driver.keys(":writes still\n").shows("1  7");
}

#[test]
fn a_call_that_began_long_ago_is_listed_and_can_be_gone_to() {
    let mut driver = Driver::text("a.imp", "fn g() { nop }\nfn f(k) { while True { g() } }\nf(7)");
    driver.keys(":break f\nc:delete\n");
    let entered = driver.step();
    assert_eq!(driver.keys(":goto 200000\na9999↑↓↓").shows("f(k = 7)").keys("\n").step(), entered);
}

#[test]
fn a_box_keeps_its_place_from_step_to_step() {
    let mut driver = program("sort.imp");
    let place = |driver: &mut Driver| {
        let figures = driver.session().drawing().unwrap().figures;
        figures
            .iter()
            .filter(|it| ["l", "i"].contains(&it.figure.name.as_str()))
            .map(|it| it.area)
            .collect::<Vec<_>>()
    };
    let first = place(driver.keys("P:break 5\nc:delete\n"));
    assert_eq!(first.len(), 2);
    for _ in 0..40 {
        assert_eq!(place(driver.keys("i")), first);
    }
}

#[test]
fn a_new_block_is_put_where_it_will_belong_and_stays_there() {
    let mut driver = program("list.c");
    driver.keys("P");
    let mut places = std::collections::BTreeMap::new();
    for key in ["→".repeat(160), "←".repeat(160)].concat().chars() {
        for placed in driver.keys(&key.to_string()).session().drawing().unwrap().figures {
            if placed.figure.name.starts_with('#') {
                assert_eq!(*places.entry(placed.figure.name).or_insert(placed.area), placed.area);
            }
        }
    }
    let [first, second, third] = ["#1", "#2", "#3"].map(|name| places[name]);
    assert!(third.x < second.x && second.x < first.x && first.y == third.y);
}

#[test]
fn a_call_has_its_arguments_though_it_has_yet_to_pop_them() {
    program("gcd.ezl").keys("Ga↓>>").shows("gcd(a = 84, b = 36)").hides("= ?");
}

#[test]
fn a_huge_list_and_a_deep_recursion_are_drawn_in_part() {
    let text = "var l = [7]; var i = 0; while i < 20 { l := l ++ l; i := i + 1 }; print l";
    let mut driver = Driver::text("a.imp", text);
    driver
        .resize(120, 36)
        .keys("G")
        .shows("[7, 7, 7")
        .keys("P9↑")
        .shows("1,048,525 more")
        .keys(">")
        .shows(" 50 more");
    let mut driver = Driver::text("b.imp", "rec f(n) { if n > 0 { f(n - 1) } else { print 0 } } f(5000)");
    driver.keys(":break Print\ncP13↑").shows("4,986 more calls").keys("a").shows("f(n = 0)");
}

#[test]
fn an_outer_call_shows_its_variables_and_its_line_and_print_uses_it() {
    let mut driver = program("swap.imp");
    driver.keys(":break 6\nct↓\n").shows("Frame #1 the program, line 8").shows("a = 2   b = 2");
    assert_eq!(driver.highlighted(), "swap(&a, &b)");
    driver.keys(":print t\n").shows("not in scope").keys("d:print t\n").shows("t = 1").shows("Next: ");
}

#[test]
fn a_set_shows_in_the_header_and_on_the_timeline_until_it_is_taken_back() {
    let mut driver = program("factorial.imp");
    driver.keys("22g:set y = 3\n").shows("✱ set at 22").shows("of 85").keys("G").shows("z = 6").shows("━✱━");
    assert_eq!(driver.keys(":unset\n").hides("✱").shows("of 106").step(), 85);
    driver.keys(":set z = 0\nenop ⎋").shows("every set is taken back").hides("✱");
}

#[test]
fn input_is_echoed_where_it_was_read() {
    let mut driver = Driver::text(
        "a.ezl",
        "int main() { int n; printf(\"n? \"); scanf(\"%d\", &n); printf(\"%d!\", n); }",
    );
    driver.keys("G42\n").shows("n? 42 ").shows("42!").keys("g").hides("42");
}
