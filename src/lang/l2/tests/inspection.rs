//! Variables as a tree, queries in any call, assignment and definitions.

use super::at_step;
use crate::machine::{CellId, FrameLevel, Item, Machine, Pointee, Room, Shape, Step};
use crate::testing::{load, run_to};

const PROGRAM: &str = "let total = new 0 in
let alias = total in
let history = new [(0, just total)] in
let add step = let seen = new step in fn () => total := !total + !seen in
let bump = add 2 in
let rec count k n = if n = 0 then bump () else (let half = n / 2 in count k (n - 1); print half) in
count true 2";

fn outline(item: &Item) -> String {
    let cell = item.cell.map(|cell| format!(" @{}", cell.serial)).unwrap_or_default();
    let inside = match &item.shape {
        Shape::Elements(parts) | Shape::Fields(parts) => {
            format!("{{{}}}", parts.items(0..9).iter().map(outline).collect::<Vec<_>>().join(", "))
        }
        Shape::Pointer(Pointee::Live { allocation, .. }) => format!("→{}", allocation.serial),
        _ => item.text(Room::Line(40)).into_text(),
    };
    format!("{}: {}{cell} = {inside}", item.name, item.kind)
}

fn variables(machine: &dyn Machine, level: usize) -> Vec<String> {
    machine.variables(FrameLevel(level)).iter().map(outline).collect()
}

/// In the innermost `count`, before its test.
fn deepest() -> Box<dyn Machine> {
    let program = load("l2", PROGRAM);
    let is_deepest =
        |machine: &dyn Machine| machine.call(0).is_some_and(|call| call.text == "count(k = true, n = 0)");
    (0..100).map(|step| at_step(&program, step)).find(|machine| is_deepest(&**machine)).unwrap()
}

fn evaluate(machine: &dyn Machine, text: &str, level: usize) -> Result<String, String> {
    let query = machine.program().query(text).map_err(|error| error.message)?;
    Ok(outline(&query.evaluate(machine, FrameLevel(level))?))
}

fn assign(machine: &mut dyn Machine, target: &str, value: &str) -> Result<(), String> {
    machine.program().query(target).unwrap().assign(machine, FrameLevel::INNERMOST, value)
}

#[test]
fn each_call_has_its_own_variables() {
    let machine = deepest();
    assert_eq!((machine.call_count(), machine.calls_begun()), (3, 7));
    assert_eq!(variables(&*machine, 0), ["k: 'a = true", "n: int = 0"]);
    assert_eq!(variables(&*machine, 2), ["k: 'a = true", "n: int = 2", "half: int = 1"]);
    assert_eq!(
        variables(&*machine, 3),
        [
            "total: ref int @0 = 0",
            "alias: ref int @0 = 0",
            "history: ref list (int * maybe ref int) @1 = {[0]: pair = {fst: int = 0, snd: maybe = {just: ref = →0}}}",
            "bump: unit -> unit = {total: ref = →0, seen: ref = →2}",
        ]
    );
    assert!(variables(&*machine, 4).is_empty());
    assert_eq!(outline(&machine.item(CellId::whole(2)).unwrap()), "ℓ2: int @2 = 2");
    assert!(machine.item(CellId::whole(3)).is_none());
}

#[test]
fn a_query_sees_the_names_of_its_call_and_after_the_end_those_of_the_summary() {
    let mut machine = deepest();
    assert_eq!(evaluate(&*machine, "n + half", 2).unwrap(), "n + half: int = 3");
    assert!(evaluate(&*machine, "half", 0).unwrap_err().contains("not in scope"));
    assert_eq!(evaluate(&*machine, "!ℓ2", 0).unwrap(), "!ℓ2: int @2 = 2");
    assert_eq!(
        evaluate(&*machine, "(bump (), !total)", 0).unwrap(),
        "(bump (), !total): pair = {fst: unit = (), snd: int = 2}"
    );
    assert_eq!(evaluate(&*machine, "alias", 0).unwrap(), "alias: ref int @0 = 0");
    assert_eq!(evaluate(&*machine, "hd (tl !history)", 0).unwrap_err(), "this raises an exception");
    _ = run_to(&mut *machine, Step::NEVER, &mut String::new());
    assert_eq!(evaluate(&*machine, "alias", 0).unwrap(), "alias: ref int @0 = 2");
    let names: Vec<_> = machine.variables(FrameLevel(0)).into_iter().map(|item| item.name).collect();
    assert_eq!(names, machine.summary().variables.into_iter().map(|(name, _)| name).collect::<Vec<_>>());
}

#[test]
fn only_a_cell_can_be_set_and_only_to_a_value_of_its_type() {
    let mut machine = deepest();
    let untouched = machine.fields();
    for (target, value, refusal) in [
        ("n", "1", "not a cell"),
        ("total", "true", "expected int for the value for this cell, but found bool"),
        ("history", "[(true, nothing)]", "expected list (int * maybe ref int)"),
        ("total", "1 / 0", "division by zero"),
        ("total", "nowhere", "the program has no `nowhere`"),
    ] {
        let error = assign(&mut *machine, target, value).unwrap_err();
        assert!(error.contains(refusal), "{error}");
    }
    assert_eq!(machine.fields(), untouched);
    let step = machine.step();
    assign(&mut *machine, "!alias", "40 + n").unwrap();
    assign(&mut *machine, "history", "(100000000000000000000, nothing) :: !history").unwrap();
    assert_eq!(machine.step(), step);
    _ = run_to(&mut *machine, Step::NEVER, &mut String::new());
    let values: Vec<_> = machine.summary().variables.into_iter().map(|(_, value)| value).collect();
    assert_eq!(values[..3], ["42", "42", "[(100000000000000000000, nothing), (0, just ℓ0)]"]);
}

#[test]
fn a_name_leads_to_its_binding() {
    let text = "let id x = x in for i = 1 to 2 do match [i] with nil -> () | x :: rest -> print (id x)";
    let program = load("l2", text);
    for (used, declared, description) in [
        ("id x)", "id x =", "function id : ∀'a. 'a -> 'a"),
        ("x in", "x = x", "parameter x : 'a"),
        ("x)", "x ::", "pattern x : int"),
        ("i]", "i = 1", "counter i : int"),
        ("i = 1", "i = 1", "counter i : int"),
    ] {
        let definition = program.definition(text.find(used).unwrap()).unwrap();
        assert_eq!(definition.used_at.start(), text.find(used).unwrap());
        assert_eq!(definition.declared_at.unwrap().start(), text.find(declared).unwrap());
        assert_eq!(definition.description, description);
    }
    assert_eq!(program.definition(text.find("to").unwrap()), None);
}

#[test]
fn a_closure_goes_by_the_name_of_its_outermost_let() {
    let program = load("l2", "let add a b = a + b in let inc = add 1 in let twice f = f (f 0) in twice inc");
    assert_eq!(at_step(&program, 5).call(0).unwrap().text, "twice(f = inc)");
}
