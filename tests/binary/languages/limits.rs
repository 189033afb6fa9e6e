//! Each limit is refused by name, and below them any length works.

use crate::run;

#[test]
fn long_programs_are_not_deep() {
    let long = |piece: &str| piece.repeat(100_000);
    let programs = [
        ("imp", long("x := x + 1\n") + "print x"),
        ("imp", format!("0{}", long(" + 1"))),
        ("imp", format!("var x = 0; {} print x", long("var x = x + 1;"))),
        ("imp", format!("{} print 100000", "if False then nop else ".repeat(5000))),
        ("imp", format!("{}True {} then print 100000", "if ", long("and not False "))),
        ("l2", format!("let x : ref int = new 0 in {} !x", long("x := !x + 1; "))),
        ("l2", format!("0{}", long(" + 1"))),
        ("l2", format!("let x : int = 0 in {} x", long("let x : int = x + 1 in "))),
        ("l2", format!("{} 100000", "if false then 0 else ".repeat(5000))),
        ("ezl", format!("int main() {{ int x = 0; {} return x; }}", long("x++; "))),
        ("ezl", format!("int main() {{ return 0{}; }}", long(" + 1"))),
        ("ezl", format!("int main() {{ {} return 100000; }}", "if (0) return 0; else ".repeat(5000))),
    ];
    for (language, program) in programs {
        let ran = run(&format!("run - --lang {language}"), &program);
        assert_eq!(ran.out, "100000\n", "{language}: {}", &program[..50]);
        assert_eq!(run(&format!("trace - --lang {language} --state 1"), &program).code, 0);
    }
    let term = run("ir -", long("x := x + 1\n") + "print x").out;
    assert_eq!(run("run - --lang pi", &term[..]).out, "100000\n");
}

#[test]
fn nesting_is_limited_to_a_thousand_levels() {
    type Nest = fn(usize) -> String;
    let programs: [(&str, Nest); 5] = [
        ("imp", |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth))),
        ("imp", |depth| format!("{}nop{}", "if True { ".repeat(depth), "}".repeat(depth))),
        ("pi", |depth| format!("{}Nop{}", "Loop(Boo(False), ".repeat(depth), ")".repeat(depth))),
        ("l2", |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth))),
        ("ezl", |depth| format!("int main() {}{}", "{".repeat(depth), "}".repeat(depth))),
    ];
    for (language, nest) in programs {
        let [within, beyond, far] =
            [1000, 1001, 100_000].map(|depth| run(&format!("run - --lang {language}"), nest(depth)));
        assert_eq!((within.code, beyond.code, far.code), (0, 1, 1), "{}", nest(2));
        assert!(
            far.err.contains("limit of 1,000 levels") && far.err.matches("error").count() == 1,
            "{}",
            far.err
        );
    }
}

#[test]
fn the_other_limits_are_named() {
    let locals: String = (0..200).map(|index| format!("int v{index} = 0; ")).collect();
    for (language, program, code, name) in [
        ("imp", " ".repeat((4 << 20) + 1), 1, "4 MiB"),
        ("imp", "9".repeat(80_000), 1, "262,144 bits"),
        ("l2", "while true do (let x : ref int = new 0 in ())".to_owned(), 4, "10,000,000 live cells"),
        ("ezl", format!("void f() {{ {locals} f(); }} int main() {{ f(); }}"), 4, "10,000,000 live cells"),
    ] {
        let ran = run(&format!("run - --lang {language}"), program);
        assert!(ran.code == code && ran.err.contains(name), "{name}");
    }
}

#[test]
fn recursion_goes_to_its_limit_and_can_be_rewound() {
    let program = |depth| {
        format!(
            "let fn f(n) = if n > 1 then f(n - 1) else print late end in let const late = 7 in f({depth})"
        )
    };
    assert_eq!(run("run -", program(100_000)).out, "7\n");
    let replies = run("script - --json -e c -e ro -e rc", program(100_001)).json_lines();
    assert_eq!(
        replies.iter().map(|it| it["stop"].as_str().unwrap()).collect::<Vec<_>>(),
        ["limit", "step", "start"]
    );
}
