//! Random EZL programs that are also C++ with one defined result, given wrapping arithmetic.

use fastrand::Rng;

const TYPES: [&str; 5] = ["int", "int", "char", "bool", "float"];
const INTEGERS: [&str; 5] = ["i", "j", "c", "b", "g"];

pub fn generate(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), functions: 0, loops: 0 };
    let mut text = "#include <stdio.h>\nint g = 3, calls;\nconst int K = 2 + 1;\nint note(int v) { calls++; return v; }\n".to_owned();
    for index in 0..3 {
        let (result, body, value) = (generator.pick(&TYPES), generator.statements(2), generator.integer(2));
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
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn integer(&mut self, depth: u32) -> String {
        let less = depth.saturating_sub(1);
        match self.rng.u32(0..if depth == 0 { 4 } else { 13 }) {
            0 => self
                .pick(&["0", "1", "7", "100", "010", "0x7f", "2147483647", "'a'", "'\\n'", "true", "K"])
                .to_owned(),
            1..=3 => self.pick(&INTEGERS).to_owned(),
            4 => format!("{}({})", self.pick(&["-", "+", "!", "~"]), self.integer(less)),
            5 => format!(
                "({} {} (({} & 15) + 1))",
                self.integer(less),
                self.pick(&["/", "%", "<<", ">>"]),
                self.integer(less)
            ),
            6 => format!(
                "({} {} {})",
                self.float(less),
                self.pick(&["<", ">=", "==", "!=", "&&", "||"]),
                self.integer(less)
            ),
            7 => {
                format!("({} {} note({}))", self.integer(less), self.pick(&["&&", "||"]), self.integer(less))
            }
            // Without parentheses, so that precedence is compared too.
            8 => format!("{} {} {}", self.integer(less), self.pick(&["+", "-", "*"]), self.integer(0)),
            _ => {
                let operator = self.pick(&["+", "-", "*", "&", "|", "^", "<", "<=", ">", ">=", "==", "!="]);
                format!("({} {operator} {})", self.integer(less), self.integer(less))
            }
        }
    }

    fn float(&mut self, depth: u32) -> String {
        match self.rng.u32(0..if depth == 0 { 2 } else { 5 }) {
            0 => self.pick(&[".5", "2.", "1e-3", "0.1", "3.25"]).to_owned(),
            1 => "x".to_owned(),
            2 => format!("(({}) % 100 / 8.0)", self.integer(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.float(depth - 1),
                self.pick(&["+", "-", "*"]),
                self.pick(&["c", "b", "0.3", "3"])
            ),
        }
    }

    fn statements(&mut self, depth: u32) -> String {
        (0..self.rng.u32(1..5)).map(|_| self.statement(depth)).collect::<Vec<_>>().join("\n")
    }

    fn block(&mut self, depth: u32) -> String {
        let shadow = if self.rng.bool() {
            format!("{} j = i + 1;\n", self.pick(&["int", "char"]))
        } else {
            String::new()
        };
        format!("{{\n{shadow}{}\n}}", self.statements(depth - 1))
    }

    fn statement(&mut self, depth: u32) -> String {
        let (target, counted) = (self.pick(&INTEGERS), self.pick(&["i", "j", "c", "g"]));
        match self.rng.u32(0..if depth == 0 { 12 } else { 19 }) {
            0 | 1 => format!("{target} {} {};", self.pick(&["=", "+=", "-=", "*="]), self.integer(3)),
            2 => format!("x {} {};", self.pick(&["=", "+=", "-="]), self.float(2)),
            3 => format!("if (x > -100 && x < 100) {target} = x; else x /= 1000;"),
            4 => format!("{counted}{};", self.pick(&["++", "--"])),
            5 => format!(
                "((++i) {} j--) {} {};",
                self.pick(&["=", "+="]),
                self.pick(&["=", "-="]),
                self.pick(&["c", "g++", "note(i)"])
            ),
            6 => format!("{counted} {} ({counted}++ & 7) + 1;", self.pick(&["=", "+=", "-=", "/=", "%="])),
            7 => format!(
                "printf(\"{} \", {});",
                self.pick(&["%d", "%5d", "%-4i|", "%+03d", "%.3d", "% d%%"]),
                self.integer(3)
            ),
            8 => format!(
                "printf(\"{} %c\\n\", {}, 'a' + (i & 7));",
                self.pick(&["%f", "%.2f", "%08.1f", "%-9.0f"]),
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
                format!("{}{call};", self.pick(&["", "x = ", "b = ", "x -= "]))
            }
            11 if self.loops > 0 => {
                format!("if ({}) {};", self.integer(1), self.pick(&["break", "continue"]))
            }
            9..=11 => format!("{target} = {counted} = {};", self.integer(2)),
            12 | 13 => format!("if ({}) {} else {}", self.integer(2), self.block(depth), self.statement(0)),
            14 | 15 => {
                let mut labels = ["default:", "case 0:", "case 1 + 1:", "case K:"];
                self.rng.shuffle(&mut labels);
                let [a, b, c, d] = labels
                    .map(|label| format!("{label} {} {}", self.statement(0), self.pick(&["", "break;"])));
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
