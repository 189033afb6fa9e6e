//! C's two small languages: the preprocessor's, and the formats of `printf` and `scanf`.

use super::languages::{load, run};
use super::parts;

pub fn directives(bytes: &[u8]) {
    if bytes.contains(&0) {
        return formats(bytes);
    }
    // Loading without running tries many more texts.
    load("c", String::from_utf8_lossy(bytes).into_owned());
}

/// Gives a format to both functions, with arguments that mostly suit it.
fn formats(bytes: &[u8]) {
    let [format, input, number] = parts(bytes);
    let bits = number.iter().fold(0, |bits: u64, &byte| bits.rotate_left(8) ^ u64::from(byte));
    let real = Some(f64::from_bits(bits)).filter(|it| it.is_finite());
    let real = real.map_or("1.0 / 0".to_owned(), |it| format!("{it:e}"));
    let literal: String = format.iter().map(|byte| format!("\\{byte:03o}")).collect();
    // A literal is checked before the run, and any other format during it.
    let written = if bytes.len().is_multiple_of(2) { format!("\"{literal}\"") } else { "format".to_owned() };
    let format = String::from_utf8_lossy(format);
    for (function, argument) in [("printf", printed as fn(&str) -> String), ("scanf", scanned)] {
        let arguments: String = conversions(&format).map(argument).collect();
        let text = format!(
            "int main() {{
               long l = {bits}ul; int n = l; short h = l; char c = l, word[12] = \"text\";
               double d = {real}; float f = d; const char *format = \"{literal}\";
               return {function}({written}{arguments});
             }}"
        );
        if let Some(subject) = load("c", text) {
            run(&subject, &String::from_utf8_lossy(input));
        }
    }
}

/// Roughly what follows each `%`, up to its letter.
fn conversions(format: &str) -> impl Iterator<Item = &str> {
    let is_letter = |c: char| c == '[' || (c.is_ascii_alphabetic() && !"hlLzjt".contains(c));
    format.split('%').skip(1).filter_map(move |rest| Some(&rest[..=rest.find(is_letter)?]))
}

fn printed(conversion: &str) -> String {
    let value = match conversion.to_ascii_lowercase().pop() {
        Some('f' | 'e' | 'g' | 'a') => "d",
        Some('s' | 'p') => "word",
        Some('n') => "&n",
        _ if conversion.contains(['l', 'z', 'j', 't']) => "l",
        _ => "n",
    };
    format!("{}, {value}", ", h".repeat(conversion.matches('*').count()))
}

fn scanned(conversion: &str) -> String {
    let is_long = conversion.contains(['l', 'z', 'j', 't']);
    let place = match conversion.to_ascii_lowercase().pop() {
        _ if conversion.contains('*') => return String::new(),
        Some('f' | 'e' | 'g' | 'a') if is_long => "&d",
        Some('f' | 'e' | 'g' | 'a') => "&f",
        Some('s' | 'c' | '[') => "word",
        _ if is_long => "&l",
        _ if conversion.contains("hh") => "&c",
        _ if conversion.contains('h') => "&h",
        _ => "&n",
    };
    format!(", {place}")
}
