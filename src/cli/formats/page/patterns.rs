//! What keeps the page small: the rounds of a loop differ mostly in their numbers.

use indexmap::IndexSet;
use serde_json::Value;

/// JSON values with a `0` in the place of each run of digits.
#[derive(Default)]
pub struct Patterns(IndexSet<String>);

impl Patterns {
    /// The index of the value's pattern, and then its numbers, with spaces between. The value must
    /// have no control characters, since JSON writes those with digits.
    pub fn entry(&mut self, value: &Value) -> String {
        let mut pattern = String::new();
        let mut numbers = String::new();
        for character in value.to_string().chars() {
            if !character.is_ascii_digit() {
                pattern.push(character);
                continue;
            }
            if !pattern.ends_with('0') {
                pattern.push('0');
                numbers.push(' ');
            }
            numbers.push(character);
        }
        format!("{}{numbers}", self.0.insert_full(pattern).0)
    }

    pub fn json(&self) -> String {
        format!("[\n{}]", self.0.iter().map(String::as_str).collect::<Vec<_>>().join(",\n"))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn values_that_differ_in_their_numbers_share_a_pattern() {
        let mut patterns = Patterns::default();
        assert_eq!(patterns.entry(&json!(["Loc(10) ↦ -007", 3])), "0 10 007 3");
        assert_eq!(patterns.entry(&json!("nop")), "1");
        assert_eq!(patterns.entry(&json!(["Loc(0) ↦ -5", 0])), "0 0 5 0");
        assert_eq!(patterns.json(), "[\n[\"Loc(0) ↦ -0\",0],\n\"nop\"]");
    }
}
