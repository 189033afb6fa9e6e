//! A random choice, for the generators of programs.

pub trait Pick {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T;
}

impl Pick for fastrand::Rng {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.usize(..choices.len())]
    }
}
