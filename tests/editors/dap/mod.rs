//! The debug adapter.

mod breakpoints;
mod client;
mod console;
mod faults;
mod runs;
mod variables;
mod what_if;

const FACTORIAL: &str = include_str!("../../../samples/factorial.imp");
const GCD: &str = include_str!("../../../samples/gcd.ezl");
const LIST: &str = include_str!("../../../samples/list.c");
const MAP: &str = include_str!("../../../samples/map.l2");
const SORT: &str = include_str!("../../../samples/sort.c");
const SUM: &str = include_str!("../../../samples/sum.l2");
const ENDLESS: &str = "let var n = 0 in\n  while true do\n    n := n + 1\n  end\nend";
