//! The samples, built in so that an installed pidbg has them wherever it runs.

pub struct Sample {
    pub name: &'static str,
    pub teaches: &'static str,
    pub text: &'static str,
}

macro_rules! samples {
    ($($name:literal $teaches:literal,)*) => {
        &[$(Sample { name: $name, teaches: $teaches, text: include_str!(concat!("../../../samples/", $name)) },)*]
    };
}

pub const SAMPLES: &[Sample] = samples! {
    "factorial.imp" "a loop, step by step",
    "expressions.imp" "the two stacks",
    "fibonacci.imp" "a block in a loop",
    "shadowing.imp" "scopes",
    "constants.imp" "names without cells",
    "pointers.imp" "locations as values",
    "dangling.imp" "a stuck state",
    "procedures.imp" "passing by reference",
    "recursion.imp" "calls on the stacks",
    "mutual-recursion.imp" "the caller's names",
    "braces.imp2" "the brace style",
    "average.imp" "a bug to find",
    "term.pi" "a π term",
    "factorial.l2" "L2: rules and derivations",
    "aliasing.l2" "L2: references",
    "sum.l2" "L2: read and for",
    "gcd.ezl" "EZL: frames",
    "conversions.ezl" "EZL: typed quadruples",
    "mean.ezl" "EZL: input",
};
