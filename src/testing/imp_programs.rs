//! Random Imp programs. They use few names, so that shadowing and callers' names are common, and
//! now and then do something that gets stuck.

use fastrand::Rng;

use super::pick::Pick;

const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];
const PROCEDURES: [&str; 3] = ["f", "g", "h"];

pub fn generate(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut generator =
        Generator { is_coursework: random.bool(), is_careful: random.bool(), open_procedures: 0, random };
    let procedures = PROCEDURES.map(|name| generator.procedure(name, 3)).join(",\n");
    // `d` is declared after the procedures, so they find it only through their callers.
    let (depth, body) = (generator.random.u32(0..50), generator.commands(3));
    let lists = if generator.is_coursework { ", var l = [5, 6, 7], var m = [[1], [2, 3]]" } else { "" };
    format!(
        "let var a = 1, var b = 2, var c = 3, const n = 2{lists} in let var p = &a in\n\
         let {procedures} in let var d = 4 in\n{body}\nf({depth}, &d)\nend end end end\n"
    )
}

struct Generator {
    random: Rng,
    /// Whether the program has lists and `return`.
    is_coursework: bool,
    /// Whether it avoids most faults, and so runs for longer.
    is_careful: bool,
    open_procedures: u32,
}

impl Generator {
    fn is_coursework_due(&mut self) -> bool {
        self.is_coursework && self.random.u32(0..4) == 0
    }

    fn index(&mut self) -> &'static str {
        if !self.is_careful && self.random.u32(0..40) == 0 {
            self.random.pick(&["a", "3", "-1", "l"])
        } else {
            self.random.pick(&["0", "0", "1"])
        }
    }

    fn list(&mut self, depth: u32) -> String {
        match self.random.u32(0..if depth == 0 { 5 } else { 10 }) {
            0..=2 => "l".to_owned(),
            3 => "m[1]".to_owned(),
            4 => format!("[{}, {}]", self.integer(0), self.integer(0)),
            5 => format!("({} ++ {})", self.list(depth - 1), self.random.pick(&["[]", "m[0]", "[n, 4]"])),
            6 => format!("concat({}, {})", self.integer(0), self.list(depth - 1)),
            _ => format!("({} {} {})", self.list(depth - 1), self.random.pick(&["<<", "+"]), self.integer(0)),
        }
    }

    fn coursework_integer(&mut self, depth: u32) -> String {
        match self.random.u32(0..if depth == 0 { 5 } else { 8 }) {
            0 => self.random.pick(&["len(l)", "#m", "m[1][0]"]).to_owned(),
            1 => format!("m[{}][{}]", self.index(), self.random.pick(&["0", "0", "n - n"])),
            2..=4 => format!("l[{}]", self.index()),
            5 => format!("{}[{}]", self.list(depth), self.index()),
            _ => self.call("n / 4"),
        }
    }

    fn coursework_command(&mut self) -> String {
        match self.random.u32(0..if self.open_procedures == 0 { 8 } else { 10 }) {
            0 | 1 => format!("l[{}] := {}", self.index(), self.integer(1)),
            2 => format!("m[1][{}] := {}", self.index(), self.integer(1)),
            3 => format!("m[{}] := {}", self.index(), self.list(1)),
            4 => format!("l := l << {}", self.integer(1)),
            5 => format!("l := {}", self.list(2)),
            6 => format!("print {}", self.random.pick(&["l", "m", "[m, &a, True]"])),
            7 => format!("if l == {} then m := m << l end", self.list(1)),
            _ => format!("return {}", self.integer(1)),
        }
    }

    fn integer(&mut self, depth: u32) -> String {
        if self.is_coursework_due() {
            return self.coursework_integer(depth);
        }
        match self.random.u32(0..if depth == 0 { 100 } else { 160 }) {
            0 | 3..=7 if self.is_careful => "1".to_owned(),
            100..=103 if self.is_careful => {
                format!("({} / {})", self.integer(depth - 1), self.random.pick(&["2", "3", "-4", "8"]))
            }
            0 => self.random.pick(&["True", "f", "nowhere", "&n", "*a"]).to_owned(),
            1 | 2 => "9223372036854775807".to_owned(),
            3..=7 => "*p".to_owned(),
            8..=35 => self.random.i32(-3..9).to_string(),
            36..=99 => self.random.pick(&["a", "b", "c", "d", "n"]).to_owned(),
            100..=103 => format!("({} / {})", self.integer(depth - 1), self.integer(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.integer(depth - 1),
                self.random.pick(&["+", "-", "-", "*"]),
                self.integer(0)
            ),
        }
    }

    fn condition(&mut self, depth: u32) -> String {
        match self.random.u32(0..if depth == 0 { 5 } else { 8 }) {
            0 => self.random.pick(&["True", "False", "p == &a"]).to_owned(),
            1..=4 => format!(
                "{} {} {}",
                self.integer(1),
                self.random.pick(&["<", "<=", ">", ">=", "==", "!="]),
                self.integer(1)
            ),
            5 => format!("not ({})", self.condition(depth - 1)),
            _ => format!(
                "({}) {} ({})",
                self.condition(depth - 1),
                self.random.pick(&["and", "or"]),
                self.condition(0)
            ),
        }
    }

    fn procedure(&mut self, name: &str, depth: u32) -> String {
        let (kind, second) = (self.random.pick(&["fn", "rec fn"]), self.random.pick(&["r", "r", "r", "d"]));
        self.open_procedures += 1;
        let (before, mut call) = (self.command(depth - 1), self.call("n - 1"));
        if self.is_coursework {
            call.insert_str(0, self.random.pick(&["", "return 1 + ", "b := c - "]));
        }
        let call = if self.random.bool() { self.block(depth - 1, call) } else { call };
        let result = if self.is_coursework && (self.is_careful || self.random.u32(0..12) > 0) {
            "return n"
        } else {
            ""
        };
        self.open_procedures -= 1;
        format!("{kind} {name}(n, {second}) = {{ if n > 0 then\n{before}\n{call}\nend {result} }}")
    }

    fn call(&mut self, count: &str) -> String {
        format!("{}({count}, &{})", self.random.pick(&PROCEDURES), self.random.pick(&VARIABLES))
    }

    fn block(&mut self, depth: u32, body: String) -> String {
        let declaration = match self.random.u32(0..10) {
            0..=2 if depth > 0 && !(self.is_careful && self.random.bool()) => {
                let name = self.random.pick(&PROCEDURES);
                self.procedure(name, depth)
            }
            3 => format!("const {} = &a, const k = {}", self.random.pick(&VARIABLES), self.integer(1)),
            _ => {
                format!(
                    "var {} = {}, {} = 0",
                    self.random.pick(&VARIABLES),
                    self.integer(1),
                    self.random.pick(&VARIABLES)
                )
            }
        };
        format!("let {declaration} in\n{body}\nend")
    }

    fn commands(&mut self, depth: u32) -> String {
        (0..self.random.u32(1..4)).map(|_| self.command(depth)).collect::<Vec<_>>().join("\n")
    }

    fn command(&mut self, depth: u32) -> String {
        if self.is_coursework_due() {
            return self.coursework_command();
        }
        match self.random.u32(0..if depth == 0 { 20 } else { 36 }) {
            0 => format!("p := &{}", self.random.pick(&VARIABLES)),
            1 => "nop".to_owned(),
            2 | 3 => format!("print {}", self.integer(1)),
            4 => self.call("n / 4"),
            5..=19 => format!("{} := {}", self.random.pick(&VARIABLES), self.integer(2)),
            20..=24 => format!(
                "if {} then\n{}\nelse\n{}\nend",
                self.condition(1),
                self.commands(depth - 1),
                self.command(0)
            ),
            25..=28 => {
                format!("let var i = 0 in while i < 2 do\n{}\ni := i + 1 end end", self.commands(depth - 1))
            }
            _ => {
                let body = self.commands(depth - 1);
                self.block(depth - 1, body)
            }
        }
    }
}
