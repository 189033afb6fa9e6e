//! What the views of a whole run and the editors ask of a state.

use crate::machine::{FrameLevel, Item, Machine, Pointee, Room, Shape, Step};
use crate::testing::{load, run_to};

const PROGRAM: &str = "#define N 2
const int K = 4; int total = 1;
typedef struct { int key, *at; } Pair;
int stop(int n, Pair *pair) { int late; return n / 0; }
int main() {
  int v[N] = {5, 6}, n = 9;
  Pair *pair = malloc(sizeof *pair);
  pair->at = &v[1];
  return stop(3, pair);
}";

fn stuck() -> Box<dyn Machine> {
    let mut machine = load("c", PROGRAM).start();
    run_to(&mut *machine, Step::NEVER, &mut String::new()).unwrap_err();
    machine
}

fn line(item: &Item) -> String {
    format!("{} : {} = {}", item.name, item.kind, item.text(Room::Unlimited))
}

fn value(machine: &dyn Machine, level: usize, text: &str) -> String {
    let item = machine.program().query(text).unwrap().evaluate(machine, FrameLevel(level));
    item.map_or_else(|error| error, |it| it.text(Room::Unlimited).into_text())
}

#[test]
fn each_frame_has_its_own_variables() {
    let machine = stuck();
    let lines = |level| machine.variables(FrameLevel(level)).iter().map(line).collect::<Vec<_>>();
    assert_eq!(lines(0), ["n : int = 3", "pair : Pair * = → #1", "late : int = ?"]);
    assert_eq!(lines(1), ["v : int[2] = {5, 6}", "n : int = 9", "pair : Pair * = → #1"]);
    assert_eq!(lines(2), ["K : int = 4", "total : int = 1"]);
    assert_eq!([0, 1].map(|level| value(&*machine, level, "n + total")), ["4", "10"]);
    assert_eq!(machine.calls_begun(), 2);
}

#[test]
fn a_pointer_leads_to_an_allocation_and_a_path() {
    let machine = stuck();
    let Shape::Pointer(Pointee::Live { allocation, .. }) = machine.variables(FrameLevel(0))[1].shape else {
        panic!()
    };
    let block = machine.item(allocation).unwrap();
    assert_eq!(line(&block), "#1 : Pair = {key = ?, at → v[1]}");
    let Shape::Fields(fields) = &block.shape else { panic!() };
    let [key, at] = &fields.items(0..9)[..] else { panic!() };
    assert!(matches!(key.shape, Shape::Unset));
    let array = machine.variables(FrameLevel(1))[0].cell.unwrap();
    assert!(
        matches!(&at.shape, Shape::Pointer(it) if *it == Pointee::Live { allocation: array, path: vec![1] })
    );
    assert_eq!(machine.program().query("pair->at").unwrap().cell(&*machine), at.cell);
    assert_eq!(machine.item(at.cell.unwrap()).unwrap().name, "#1.at");
}

#[test]
fn a_cell_is_set_only_to_what_it_can_hold() {
    let mut machine = stuck();
    let mut set = |level, target: &str, value| {
        let query = machine.program().query(target).unwrap();
        query.assign(&mut *machine, FrameLevel(level), value)
    };
    for (level, target, value) in
        [(0, "late", "n + 1"), (1, "n", "'a'"), (0, "*pair->at", "7"), (1, "pair->at", "v")]
    {
        assert_eq!(set(level, target, value), Ok(()));
    }
    assert_eq!(set(0, "K", "1").unwrap_err(), "`K` is a constant");
    assert_eq!(set(0, "n", "1.5").unwrap_err(), "this is `double`, but `int` is needed");
    assert!(set(0, "pair", "3").is_err() && set(1, "v[2]", "0").is_err() && set(0, "n + 1", "0").is_err());
    let values = [(0, "late"), (0, "n"), (1, "n"), (1, "v"), (0, "pair->at")]
        .map(|(level, it)| value(&*machine, level, it));
    assert_eq!(values, ["4", "3", "97", "{5, 7}", "→ v[0]"]);
}

#[test]
fn a_name_leads_to_its_declaration() {
    let program = load("c", PROGRAM);
    for (used, declared, description) in [
        ("n / 0", Some("n, Pair"), "parameter n : int"),
        ("stop(3", Some("stop(int"), "function stop : int(int, Pair *)"),
        ("at = &", Some("at; }"), "field at : int *"),
        ("Pair *pair =", Some("Pair;"), "type Pair : struct {…}"),
        ("N]", Some("N 2"), "macro N = 2"),
        ("malloc", None, "built-in function malloc : void *(unsigned long)"),
    ] {
        let found = program.definition(PROGRAM.find(used).unwrap()).unwrap();
        assert_eq!(found.description, description);
        assert_eq!(found.declared_at.map(|it| it.start()), declared.and_then(|it| PROGRAM.find(it)));
    }
}
