//! Random EZL programs that are also C++ with one defined result, given wrapping arithmetic,
//! and random C programs likewise.

use fastrand::Rng;

use super::pick::Pick;

const TYPES: [&str; 5] = ["int", "int", "char", "bool", "float"];
const INTEGERS: [&str; 5] = ["i", "j", "c", "b", "g"];

pub fn generate(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), functions: 0, loops: 0 };
    let mut text = "#include <stdio.h>\nint g = 3, calls;\nconst int K = 2 + 1;\nint note(int v) { calls++; return v; }\n".to_owned();
    for index in 0..3 {
        let (result, body, value) =
            (generator.rng.pick(&TYPES), generator.statements(2), generator.integer(2));
        text += &format!(
            "{result} f{index}(int i, char c, float x) {{\nint j = i; bool b = c;\n{body}\nreturn {value};\n}}\n"
        );
        generator.functions += 1;
    }
    let body = generator.statements(3);
    text + &format!(
        "int main() {{\nint i = 5, j = -7; char c = 'z'; bool b = true; float x = 1.5;\n{body}\nprintf(\"%d %d %d %d %f %d %d\\n\", i, j, c, b, x, g, calls);\nreturn i & 63;\n}}\n"
    )
}

struct Generator {
    rng: Rng,
    functions: u32,
    loops: u32,
}

impl Generator {
    fn integer(&mut self, depth: u32) -> String {
        let less = depth.saturating_sub(1);
        match self.rng.u32(0..if depth == 0 { 4 } else { 13 }) {
            0 => self
                .rng
                .pick(&["0", "1", "7", "100", "010", "0x7f", "2147483647", "'a'", "'\\n'", "true", "K"])
                .to_owned(),
            1..=3 => self.rng.pick(&INTEGERS).to_owned(),
            4 => format!("{}({})", self.rng.pick(&["-", "+", "!", "~"]), self.integer(less)),
            5 => format!(
                "({} {} (({} & 15) + 1))",
                self.integer(less),
                self.rng.pick(&["/", "%", "<<", ">>"]),
                self.integer(less)
            ),
            6 => format!(
                "({} {} {})",
                self.float(less),
                self.rng.pick(&["<", ">=", "==", "!=", "&&", "||"]),
                self.integer(less)
            ),
            7 => {
                format!(
                    "({} {} note({}))",
                    self.integer(less),
                    self.rng.pick(&["&&", "||"]),
                    self.integer(less)
                )
            }
            // Without parentheses, so that precedence is compared too.
            8 => format!("{} {} {}", self.integer(less), self.rng.pick(&["+", "-", "*"]), self.integer(0)),
            _ => {
                let operator =
                    self.rng.pick(&["+", "-", "*", "&", "|", "^", "<", "<=", ">", ">=", "==", "!="]);
                format!("({} {operator} {})", self.integer(less), self.integer(less))
            }
        }
    }

    fn float(&mut self, depth: u32) -> String {
        match self.rng.u32(0..if depth == 0 { 2 } else { 5 }) {
            0 => self.rng.pick(&[".5", "2.", "1e-3", "0.1", "3.25"]).to_owned(),
            1 => "x".to_owned(),
            2 => format!("(({}) % 100 / 8.0)", self.integer(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.float(depth - 1),
                self.rng.pick(&["+", "-", "*"]),
                self.rng.pick(&["c", "b", "0.3", "3"])
            ),
        }
    }

    fn statements(&mut self, depth: u32) -> String {
        (0..self.rng.u32(1..5)).map(|_| self.statement(depth)).collect::<Vec<_>>().join("\n")
    }

    fn block(&mut self, depth: u32) -> String {
        let shadow = if self.rng.bool() {
            format!("{} j = i + 1;\n", self.rng.pick(&["int", "char"]))
        } else {
            String::new()
        };
        format!("{{\n{shadow}{}\n}}", self.statements(depth - 1))
    }

    fn statement(&mut self, depth: u32) -> String {
        let (target, counted) = (self.rng.pick(&INTEGERS), self.rng.pick(&["i", "j", "c", "g"]));
        match self.rng.u32(0..if depth == 0 { 12 } else { 19 }) {
            0 | 1 => format!("{target} {} {};", self.rng.pick(&["=", "+=", "-=", "*="]), self.integer(3)),
            2 => format!("x {} {};", self.rng.pick(&["=", "+=", "-="]), self.float(2)),
            3 => format!("if (x > -100 && x < 100) {target} = x; else x /= 1000;"),
            4 => format!("{counted}{};", self.rng.pick(&["++", "--"])),
            5 => format!(
                "((++i) {} j--) {} {};",
                self.rng.pick(&["=", "+="]),
                self.rng.pick(&["=", "-="]),
                self.rng.pick(&["c", "g++", "note(i)"])
            ),
            6 => {
                format!("{counted} {} ({counted}++ & 7) + 1;", self.rng.pick(&["=", "+=", "-=", "/=", "%="]))
            }
            7 => format!(
                "printf(\"{} \", {});",
                self.rng.pick(&["%d", "%5d", "%-4i|", "%+03d", "%.3d", "% d%%"]),
                self.integer(3)
            ),
            8 => format!(
                "printf(\"{} %c\\n\", {}, 'a' + (i & 7));",
                self.rng.pick(&["%f", "%.2f", "%08.1f", "%-9.0f"]),
                self.float(2)
            ),
            9 | 10 if self.functions > 0 => {
                let call = format!(
                    "f{}({}, {}, {})",
                    self.rng.u32(..self.functions),
                    self.integer(1),
                    self.integer(0),
                    self.float(0)
                );
                format!("{}{call};", self.rng.pick(&["", "x = ", "b = ", "x -= "]))
            }
            11 if self.loops > 0 => {
                format!("if ({}) {};", self.integer(1), self.rng.pick(&["break", "continue"]))
            }
            9..=11 => format!("{target} = {counted} = {};", self.integer(2)),
            12 | 13 => format!("if ({}) {} else {}", self.integer(2), self.block(depth), self.statement(0)),
            14 | 15 => {
                let mut labels = ["default:", "case 0:", "case 1 + 1:", "case K:"];
                self.rng.shuffle(&mut labels);
                let [a, b, c, d] = labels
                    .map(|label| format!("{label} {} {}", self.statement(0), self.rng.pick(&["", "break;"])));
                format!("switch (({}) & 3) {{\n{a}\nif (b) {{ {b} }}\n{c}\n{d}\n}}", self.integer(1))
            }
            kind => {
                self.loops += 1;
                let body = self.block(depth);
                self.loops -= 1;
                match kind {
                    16 => format!("for (int n = 0; n < 3; n++) {body}"),
                    17 => format!("{{ int n = 2; while (n--) {body} }}"),
                    _ => format!("{{ int n = 0, last; do {{ last = n++; {body} }} while (last < 1); }}"),
                }
            }
        }
    }
}

const NUMBERS: [&str; 10] = [
    "char",
    "unsigned char",
    "short",
    "unsigned short",
    "int",
    "unsigned",
    "long",
    "unsigned long",
    "long long",
    "_Bool",
];

const C_PRELUDE: &str = "#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define N 4
#define AT(k) ((k) & (N - 1))
typedef struct node { char tag; long key; short w[N]; struct node *next; } Node;
union bits { unsigned n; unsigned char part[N]; };
int g = 3, table[N][N] = {{1, 2}, [2] = {3, 4, 5, 6}};
static void bump(int *cell, int by) { static int calls; *cell += by + calls++; }
static Node scaled(Node n, int by) { n.key *= by; n.w[AT(by)]++; return n; }
static int twice(int n) { return 2 * n; }
static int half(int n) { return n / 2; }
static int (*const pick[2])(int) = {twice, half};
static int order(const void *a, const void *b) { return (*(int *) a > *(int *) b) - (*(int *) a < *(int *) b); }
static long sum(Node *at) { return at ? at->key + sum(at->next) : 0; }
";

/// A C program with every kind of type, arrays, pointers, structs and the heap.
pub fn generate_c(seed: u64) -> String {
    let mut generator = CGenerator { rng: Rng::with_seed(seed), labels: 0, loops: 0 };
    let [a, b, element] = [(); 3].map(|()| generator.rng.pick(&NUMBERS));
    let body = generator.statements(3) + &generator.statements(2);
    format!(
        "{C_PRELUDE}int main(void) {{
int i = 5, j = -7, v[N] = {{9, -2, 4}}, *p = v + 1; {a} a = 100; {b} b = -3; {element} e[N] = {{1}};
double d = 1.5; float f = 0.1; char text[32] = \"abc\"; union bits u = {{258}};
Node s = {{'s', 2}}, *list = NULL;
{body}
printf(\"%d %d %d %ld %ld %ld %g %g %s %u %ld %d\\n\", i, j, g, (long) a, (long) b, s.key, d, f, text, u.n, sum(list), *p);
for (int k = 0; k < N; k++) printf(\"%d %ld %d %d \", v[k], (long) e[k], s.w[k], table[k][k]);
while (list) {{ Node *next = list->next; free(list); list = next; }}
return i & 63;
}}
"
    )
}

struct CGenerator {
    rng: Rng,
    labels: u32,
    loops: u32,
}

impl CGenerator {
    fn place(&mut self, depth: u32) -> String {
        if depth == 0 || self.rng.bool() {
            return self
                .rng
                .pick(&["i", "j", "g", "a", "b", "*p", "s.key", "s.tag", "u.n", "v[2]"])
                .to_owned();
        }
        let array = self.rng.pick(&["v", "e", "s.w", "u.part", "table[AT(i)]", "(&s)->w", "(*(table + 1))"]);
        format!("{array}[AT({})]", self.integer(depth - 1))
    }

    fn integer(&mut self, depth: u32) -> String {
        let less = depth.saturating_sub(1);
        match self.rng.u32(0..if depth == 0 { 3 } else { 12 }) {
            0 => self
                .rng
                .pick(&[
                    "0",
                    "1",
                    "7",
                    "-3",
                    "200",
                    "'a'",
                    "4000000000u",
                    "5000000000",
                    "sizeof s",
                    "(p - v)",
                ])
                .to_owned(),
            1 | 2 => self.place(depth),
            3 => format!("{}({})", self.rng.pick(&["-", "!", "~"]), self.integer(less)),
            4 => format!("({}) {}", self.rng.pick(&NUMBERS), self.integer(less)),
            5 => format!(
                "({} {} (({} & 15) + 1))",
                self.integer(less),
                self.rng.pick(&["/", "%", "<<", ">>"]),
                self.integer(less)
            ),
            6 => format!("({} ? {} : {})", self.integer(less), self.integer(less), self.integer(less)),
            7 => format!(
                "({} {} {})",
                self.rng.pick(&["d", "f"]),
                self.rng.pick(&["<", ">=", "!=", "&&"]),
                self.integer(less)
            ),
            8 => format!("pick[{} & 1]({})", self.integer(0), self.integer(less)),
            _ => {
                let operator =
                    self.rng.pick(&["+", "-", "*", "&", "|", "^", "<", "<=", ">", "==", "&&", "||", ","]);
                format!("({} {operator} {})", self.integer(less), self.integer(less))
            }
        }
    }

    fn statements(&mut self, depth: u32) -> String {
        (0..self.rng.u32(2..6)).map(|_| self.statement(depth) + "\n").collect()
    }

    fn statement(&mut self, depth: u32) -> String {
        let value = self.integer(2);
        let less = depth.saturating_sub(1);
        match self.rng.u32(0..if depth == 0 { 13 } else { 20 }) {
            0..=2 => format!(
                "{} {} {value};",
                self.place(2),
                self.rng.pick(&["=", "+=", "-=", "*=", "^=", "|=", "&="])
            ),
            3 => format!("({}){};", self.place(1), self.rng.pick(&["++", "--"])),
            4 => format!(
                "{} {} ({value}) % 100 / 8.0 + f;",
                self.rng.pick(&["d", "f"]),
                self.rng.pick(&["=", "+=", "-="])
            ),
            5 => format!("p = v + AT({value}); if (p < v + N - 1) j = *p++;"),
            6 => format!("bump({}, {value});", self.rng.pick(&["&j", "p", "&g", "&table[1][2]"])),
            7 => format!("s = scaled(s, {value});"),
            8 => format!(
                "{{ Node *n = malloc(sizeof *n); *n = (Node) {{.key = {value}, .next = list}}; list = n; }}"
            ),
            9 => {
                format!(
                    "printf(\"{} \", (long) ({value}));",
                    self.rng.pick(&["%ld", "%#lx", "%-6lu|", "%+.3ld"])
                )
            }
            10 => {
                format!("snprintf(text, 9, \"%d\", (int) ({value})); strcat(text, \"!\"); i += strlen(text);")
            }
            11 if self.loops > 0 => format!("if ({value}) {};", self.rng.pick(&["break", "continue"])),
            11 | 12 => self
                .rng
                .pick(&[
                    "qsort(v, N, sizeof *v, order);",
                    "memcpy(table[3], v, sizeof v);",
                    "if (d > -99 && d < 99) i = d;",
                ])
                .to_owned(),
            13 | 14 => {
                format!("if ({value}) {{\n{}}} else {{ {} }}", self.statements(less), self.statement(0))
            }
            15 => {
                self.labels += 1;
                let label = self.labels;
                format!(
                    "{{ int late; if ({value}) goto l{label};\n{}l{label}: late = i; j -= late; }}",
                    self.statements(less)
                )
            }
            16 => format!(
                "switch (({value}) & 3) {{ case 0: {{ {} }} case 1: {{ {} }} break; default: g++; }}",
                self.statement(0),
                self.statement(0)
            ),
            kind => {
                self.loops += 1;
                let body = self.statements(less);
                self.loops -= 1;
                match kind {
                    17 => {
                        format!("for (int n = 0; n < 3 && g != 77; n++) {{ int t; t = n;\n{body}i += t; }}")
                    }
                    18 => format!(
                        "for (int n = 1; n < 4; n++) {{ long row[n]; row[n - 1] = {value};\n{body}b += row[n - 1]; }}"
                    ),
                    _ => format!(
                        "{{ int n = 0; do {{ int cell[2] = {{n}};\n{body}j += cell[0]; }} while (++n < 2); }}"
                    ),
                }
            }
        }
    }
}
