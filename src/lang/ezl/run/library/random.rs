//! `rand`, with the sequence that glibc gives each seed: an additive generator with lags of 31 and 3.

const LONG_LAG: usize = 31;
const SHORT_LAG: usize = 3;
const DISCARDED: usize = 310;

#[derive(Clone, Debug)]
pub struct Random {
    recent: [u32; LONG_LAG],
    next: usize,
}

impl Random {
    pub fn seeded(seed: u32) -> Self {
        let mut recent = [seed.max(1); LONG_LAG];
        for index in 1..LONG_LAG {
            recent[index] = (16_807 * i64::from(recent[index - 1] as i32)).rem_euclid(i32::MAX.into()) as u32;
        }
        let mut random = Self { recent, next: 0 };
        for _ in 0..DISCARDED {
            random.draw();
        }
        random
    }

    pub fn draw(&mut self) -> u32 {
        let front = (self.next + SHORT_LAG) % LONG_LAG;
        self.recent[front] = self.recent[front].wrapping_add(self.recent[self.next]);
        self.next = (self.next + 1) % LONG_LAG;
        self.recent[front] >> 1
    }
}
