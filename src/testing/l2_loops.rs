//! Random L2 loops over references. The fast path can tell which cells `x` and `z` are, but not `y`.

use fastrand::Rng;

use super::pick::Pick;

pub fn generate(seed: u64) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed) };
    let aliased = generator.random.pick(&["x", "z", "new 7"]);
    let body = generator.repetition(2);
    format!(
        "let x = new 0 in let z = new 9 in let y = fst ({aliased}, 0) in
         let bump n = (x := !x + n; !z) in try {body} with print (!x + !y + !z)"
    )
}

struct Generator {
    random: Rng,
}

impl Generator {
    fn cell(&mut self) -> &'static str {
        self.random.pick(&["x", "x", "x", "z", "z", "z", "y"])
    }

    fn integer(&mut self, depth: u32) -> String {
        match self.random.u32(0..if depth == 0 { 5 } else { 10 }) {
            0 => self.random.u32(0..9).to_string(),
            1..=4 => format!("!{}", self.cell()),
            5 => format!("bump ({})", self.integer(0)),
            _ => {
                format!("({} {} {})", self.integer(depth - 1), self.random.pick(&["+", "-"]), self.integer(0))
            }
        }
    }

    fn condition(&mut self) -> String {
        let depth = self.random.u32(0..2);
        format!("{} {} {}", self.integer(depth), self.random.pick(&["<", ">", "<>"]), self.integer(0))
    }

    fn repetition(&mut self, depth: u32) -> String {
        let body: Vec<_> = (0..self.random.u32(1..4)).map(|_| self.command(depth)).collect();
        let body = body.join("; ");
        if self.random.bool() {
            format!("(while {} do ({body}))", self.condition())
        } else {
            format!("(for n = 1 to {} do ({body}))", self.random.u32(0..9))
        }
    }

    fn command(&mut self, depth: u32) -> String {
        match self.random.u32(0..if depth == 0 { 7 } else { 13 }) {
            0 | 1 => format!("print ({})", self.integer(1)),
            2..=5 => format!("{} := {}", self.cell(), self.integer(1)),
            6 => format!("(if {} = 5 then raise else ())", self.integer(0)),
            7 | 8 => {
                let (then, otherwise) = (self.command(depth - 1), self.command(0));
                format!("(if {} then {then} else {otherwise})", self.condition())
            }
            9 => format!("(try {} with {})", self.command(depth - 1), self.command(0)),
            _ => self.repetition(depth - 1),
        }
    }
}
