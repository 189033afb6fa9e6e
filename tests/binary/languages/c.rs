//! C in the debugger, and at its limits.

use crate::pidbg;

const LIST: &str = "#define LAST 2
struct node { int key; struct node *next; };
int grid[2][2];
void fill(int *v) { v[1] = 20; v[1] = 20; v[LAST] = 30; }
int main() {
  int v[3] = {1}, *p = &v[LAST];
  char name[8] = \"ana\", *word = \"literal\";
  struct node *head = malloc(sizeof *head);
  head->next = calloc(1, sizeof *head);
  head->key = 7;
  head->next->key = 8;
  fill(v);
  strcat(name, \"!\");
  free(head->next);
  return *p;
}";

/// The last command's value, or its error.
fn answer(commands: &str) -> String {
    let mut arguments = vec!["script", "-", "--lang", "c", "--json"];
    for command in commands.split(';') {
        arguments.extend(["-e", command]);
    }
    let last = pidbg(&arguments, LIST).json_lines().pop().unwrap();
    ["value", "error", "stop"].iter().find_map(|key| last[key].as_str()).unwrap().to_owned()
}

#[test]
fn any_expression_without_effects_can_be_printed() {
    for (expression, expected) in [
        ("v", "{1, 20, 30}"),
        ("v[LAST] + *p", "60"),
        ("p", "→ v[2]"),
        ("p + 1", "→ v[3], outside"),
        ("name", "\"ana!\""),
        ("word", "→ \"literal\""),
        ("grid", "{{0, 0}, {0, 0}}"),
        ("&grid[1]", "→ grid[1]"),
        ("*head", "{key = 7, next → a freed block}"),
        ("&head->key", "→ #1.key"),
        ("strlen(name) + abs(-1) + sqrt(4)", "7.0"),
        ("!strcmp(name, \"ana!\") + (strcmp(word, name) > 0)", "2"),
        ("sizeof(struct node) + (char) 257", "17"),
        ("head->next->key", "`head->next->key` is in an object that has been freed or has ended"),
        ("v[3]", "`v[3]` is outside `v`"),
        ("head->kye", "`struct node` has no field `kye`; did you mean `key`?"),
    ] {
        assert_eq!(answer(&format!("break 15;c;print {expression}")), expected);
    }
    assert_eq!(answer("break 10;c;print head->key"), "nothing has been assigned to `head->key` yet");
}

#[test]
fn a_watch_sees_only_changes_of_its_own_part() {
    assert_eq!(answer("break 7;c;delete;watch v[1];c;print v[1]"), "20");
    assert_eq!(answer("break 7;c;delete;watch v[1];c;c"), "finished");
    assert_eq!(answer("break 7;c;delete;watch v;c;c;print v[2]"), "30");
    assert_eq!(answer("watch head->next->key;c;print head->key"), "7");
    assert_eq!(answer("break 8;c;delete;watch name;c;print name"), "\"ana!\"");
    assert_eq!(answer("break 7;c;delete;watch *p if *p == 30;c"), "watch");
}

#[test]
fn why_goes_to_the_write_of_an_element_or_a_field() {
    assert_eq!(answer("break 15;c;why v[2];print v[2]"), "0");
    assert_eq!(answer("break 15;c;why head->key;print head->next->key"), "0");
    assert_eq!(answer("break 15;c;why name[3];print name"), "\"ana\"");
}

#[test]
fn exit_gives_the_result_from_any_depth() {
    let ran = pidbg(
        &["run", "-", "--lang", "c", "--json"],
        "void quit() { int v[2]; exit(3); } void main() { quit(); }",
    );
    assert_eq!((ran.code, &ran.json_lines()[0]["result"]), (0, &"3".into()));
}

#[test]
fn malloc_gives_null_past_the_limit_and_room_comes_back() {
    let program = "int main() { int n = 0; char *last, *p; while ((p = malloc(1 << 20))) last = p, n++;
                   free(last); printf(\"%d %d\", n, malloc(1 << 20) != NULL); }";
    assert_eq!(pidbg(&["run", "-", "--lang", "c"], program).out, "256 1");
}

#[test]
fn an_address_is_never_used_twice() {
    let program = "long at(int n) { return (long) &n; }
                   int main() { long first = at(0); int same = 0; for (int i = 0; i < 5000; i++) same += at(i) == first; return same; }";
    assert_eq!(pidbg(&["run", "-", "--lang", "c"], program).out, "0\n");
}

#[test]
fn the_end_reaches_the_last_values_of_main() {
    assert_eq!(answer("goto end;print v"), "{1, 20, 30}");
    assert_eq!(answer("goto end;print head->key"), "7");
    assert_eq!(answer("goto end;why v[2];step;print v[2]"), "30");
    assert_eq!(answer("goto end;why v[2];print v[2]"), "0");
}

#[test]
fn a_condition_may_compare_strings() {
    assert_eq!(answer("break 14 if !strcmp(name, \"ana!\");c"), "breakpoint");
    assert_eq!(answer("break 13 if !strcmp(name, \"ana!\");c"), "finished");
}
