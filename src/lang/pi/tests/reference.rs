//! The π automaton as its table has it, with real maps for E and S. It is slow, and plainly right.

use std::collections::BTreeMap;

use crate::lang::common::Ident;
use crate::lang::pi::check::Rule;
use crate::lang::pi::syntax::{Meaning, Operator, Term, TermId, Terms};
use crate::lang::pi::view::notation;
use crate::machine::{Datum, Field, Int, Room};

type Env = BTreeMap<String, Value>;

#[derive(Clone, PartialEq)]
enum Value {
    Int(Int),
    Bool(bool),
    Loc(u64),
    List(Vec<Value>),
    Name(String),
    Term(TermId),
    Locs(Vec<u64>),
    Env(Env),
    Procedure { abs: TermId, env: std::rc::Rc<Env>, is_recursive: bool },
}

#[derive(Clone, Copy)]
enum Item {
    Term(TermId),
    Opcode(TermId),
    BlkCmd,
    EndCall,
    EndApply,
}

fn index(value: &Value) -> Option<usize> {
    if let Value::Int(Int::Small(n)) = *value { n.try_into().ok() } else { None }
}

fn with(list: &[Value], last: &Value) -> Value {
    Value::List(list.iter().chain([last]).cloned().collect())
}

pub struct Reference<'a> {
    terms: &'a Terms,
    control: Vec<Item>,
    values: Vec<Value>,
    env: Env,
    store: BTreeMap<u64, Value>,
    locs: Vec<u64>,
    allocated: u64,
}

impl<'a> Reference<'a> {
    pub fn new(terms: &'a Terms, root: TermId) -> Self {
        let (values, env, store, locs) = Default::default();
        Self { terms, control: vec![Item::Term(root)], values, env, store, locs, allocated: 0 }
    }

    fn name(&self, w: Ident) -> String {
        self.terms.names[w.name].to_owned()
    }

    fn location(&self, w: Ident) -> Option<u64> {
        if let Value::Loc(l) = self.env.get(&self.name(w))? { Some(*l) } else { None }
    }

    fn pop_bool(&mut self) -> Option<bool> {
        if let Value::Bool(b) = self.values.pop()? { Some(b) } else { None }
    }

    fn bind(&mut self, w: String, v: Value) {
        match self.values.last_mut() {
            Some(Value::Env(env)) => _ = env.insert(w, v),
            _ => self.values.push(Value::Env([(w, v)].into())),
        }
    }

    /// `None` if no rule applies, after which the state means nothing.
    pub fn step(&mut self) -> Option<()> {
        match self.control.pop()? {
            Item::Term(id) => self.unfold(id),
            Item::Opcode(id) => self.execute(id),
            Item::BlkCmd | Item::EndCall => self.leave_block(),
            Item::EndApply => None,
        }
    }

    fn leave_block(&mut self) -> Option<()> {
        let (Value::Env(env), Value::Locs(locs)) = (self.values.pop()?, self.values.pop()?) else {
            return None;
        };
        self.store.retain(|l, _| !self.locs.contains(l));
        (self.env, self.locs) = (env, locs);
        Some(())
    }

    /// The top `count` values, in the order that they were pushed.
    fn pop_many(&mut self, count: usize) -> Vec<Value> {
        self.values.split_off(self.values.len() - count)
    }

    fn has_own_return(&self, id: TermId) -> bool {
        match &self.terms[id] {
            Term::Return(_) => true,
            Term::Abs(..) => false,
            term => term.children().into_iter().any(|child| self.has_own_return(child)),
        }
    }

    fn unfold(&mut self, id: TermId) -> Option<()> {
        let (term, opcode) = (Item::Term, Item::Opcode(id));
        let procedure =
            |abs, is_recursive| Value::Procedure { abs, env: self.env.clone().into(), is_recursive };
        let (pushed, value) = match self.terms[id] {
            Term::Num(ref n) => (vec![], Some(Value::Int(n.clone()))),
            Term::Boo(b) => (vec![], Some(Value::Bool(b))),
            Term::Id(w) => match self.env.get(&self.name(w))? {
                Value::Loc(l) => (vec![], Some(self.store.get(l)?.clone())),
                Value::Procedure { .. } => return None,
                constant => (vec![], Some(constant.clone())),
            },
            Term::DeRef(w) => (vec![], Some(Value::Loc(self.location(w)?))),
            Term::ValRef(w) => {
                let Value::Loc(l) = self.store.get(&self.location(w)?)? else { return None };
                (vec![], Some(self.store.get(l)?.clone()))
            }
            Term::Nop => (vec![], None),
            Term::Binary(_, a, b) => (vec![term(a), term(b), opcode], None),
            Term::Not(x) | Term::Ref(x) | Term::Print(x) | Term::Size(x) | Term::Return(x) => {
                (vec![term(x), opcode], None)
            }
            Term::List(ref xs) => (xs.iter().copied().map(term).chain([opcode]).collect(), None),
            Term::AssignIndex(w, ref indices, x) => (
                indices.iter().copied().map(term).chain([term(x), opcode]).collect(),
                Some(Value::Name(self.name(w))),
            ),
            Term::Assign(w, x) | Term::Bind(w, x) => (vec![term(x), opcode], Some(Value::Name(self.name(w)))),
            Term::Loop(x, _) | Term::Cond(x, ..) => (vec![term(x), opcode], Some(Value::Term(id))),
            Term::CSeq(a, b) | Term::DSeq(a, b) => (vec![term(a), term(b)], None),
            Term::Abs(..) => (vec![], Some(procedure(id, false))),
            Term::Blk(d, m, _) => (
                vec![term(d), opcode, term(m), Item::BlkCmd],
                Some(Value::Locs(std::mem::take(&mut self.locs))),
            ),
            Term::Rbnd(w, abs) => {
                self.bind(self.name(w), procedure(abs, true));
                (vec![], None)
            }
            Term::Call(_, ref xs) | Term::Apply(_, ref xs) => {
                (xs.iter().rev().copied().map(term).chain([opcode]).collect(), None)
            }
        };
        self.control.extend(pushed.into_iter().rev());
        self.values.extend(value);
        Some(())
    }

    fn execute(&mut self, id: TermId) -> Option<()> {
        match self.terms[id] {
            Term::Binary(op, ..) => {
                let (right, left) = (self.values.pop()?, self.values.pop()?);
                self.values.push(match (op.meaning(), &left, &right) {
                    _ if op == Operator::Eq
                        && std::mem::discriminant(&left) == std::mem::discriminant(&right) =>
                    {
                        Value::Bool(left == right)
                    }
                    (Meaning::Arithmetic(it), Value::Int(a), Value::Int(b)) => {
                        Value::Int(it.apply(a, b).ok()?)
                    }
                    (Meaning::Comparison(it), Value::Int(a), Value::Int(b)) => {
                        Value::Bool(it.accepts(a.compare(b)))
                    }
                    (Meaning::And, Value::Bool(a), Value::Bool(b)) => Value::Bool(*a && *b),
                    (Meaning::Or, Value::Bool(a), Value::Bool(b)) => Value::Bool(*a || *b),
                    (Meaning::Index, Value::List(l), n) => l.get(index(n)?)?.clone(),
                    (Meaning::Append, Value::List(a), Value::List(b)) => Value::List([&a[..], b].concat()),
                    (_, Value::List(_), Value::List(_)) if op == Operator::Sum => return None,
                    (_, Value::List(l), v) if matches!(op, Operator::Sum | Operator::Concat) => with(l, v),
                    (Meaning::Concat, v, Value::List(l)) => with(l, v),
                    _ => return None,
                });
            }
            Term::Not(_) => self.pop_bool().map(|b| self.values.push(Value::Bool(!b)))?,
            Term::Print(_) => _ = self.values.pop(),
            Term::List(ref xs) => {
                let l = self.pop_many(xs.len());
                self.values.push(Value::List(l));
            }
            Term::Size(_) => {
                let Value::List(l) = self.values.pop()? else { return None };
                self.values.push(Value::Int(Int::Small(l.len() as i64)));
            }
            Term::AssignIndex(w, ref indices, _) => {
                let (l, v) = (self.location(w)?, self.values.pop()?);
                let (path, _) = (self.pop_many(indices.len()), self.values.pop());
                let mut place = self.store.get_mut(&l)?;
                for n in &path {
                    let Value::List(elements) = place else { return None };
                    place = elements.get_mut(index(n)?)?;
                }
                *place = v;
            }
            Term::Return(_) => {
                let (below, v) = (self.control.pop()?, self.values.pop()?);
                match below {
                    Item::Term(_) => self.control.push(Item::Opcode(id)),
                    Item::BlkCmd => self.leave_block().map(|()| self.control.push(Item::Opcode(id)))?,
                    Item::EndApply => self.leave_block()?,
                    Item::EndCall => return self.leave_block(),
                    Item::Opcode(_) => return None,
                }
                self.values.push(v);
            }
            Term::Ref(_) => {
                self.store.insert(self.allocated, self.values.pop()?);
                self.values.push(Value::Loc(self.allocated));
                self.locs.push(self.allocated);
                self.allocated += 1;
            }
            Term::Assign(w, _) => {
                let (l, v, _) = (self.location(w)?, self.values.pop()?, self.values.pop());
                *self.store.get_mut(&l)? = v;
            }
            Term::Loop(_, m) => {
                let (b, _) = (self.pop_bool()?, self.values.pop());
                self.control.extend([Item::Term(id), Item::Term(m)].into_iter().filter(|_| b));
            }
            Term::Cond(_, m1, m2) => {
                let (b, _) = (self.pop_bool()?, self.values.pop());
                self.control.push(Item::Term(if b { m1 } else { m2 }));
            }
            Term::Bind(w, _) => {
                let (v, _) = (self.values.pop()?, self.values.pop());
                self.bind(self.name(w), v);
            }
            Term::Blk(..) => {
                let Value::Env(declared) = self.values.pop()? else { return None };
                self.values.push(Value::Env(self.env.clone()));
                self.env.extend(declared);
            }
            Term::Call(w, ref arguments) | Term::Apply(w, ref arguments) => {
                let callee = self.env.get(&self.name(w))?.clone();
                let Value::Procedure { abs, env, is_recursive } = callee.clone() else { return None };
                let Term::Abs(ref formals, m, _) = self.terms[abs] else { return None };
                let saved = (formals.len() == arguments.len()).then(|| self.env.clone())?;
                self.env.extend(Env::clone(&env));
                self.env.extend(is_recursive.then_some((self.name(w), callee)));
                for &formal in formals {
                    self.env.insert(self.name(formal), self.values.pop()?);
                }
                self.values.extend([Value::Locs(std::mem::take(&mut self.locs)), Value::Env(saved)]);
                let ending = match self.terms[id] {
                    Term::Apply(..) => Item::EndApply,
                    _ if self.has_own_return(m) => Item::EndCall,
                    _ => Item::BlkCmd,
                };
                self.control.extend([ending, Item::Term(m)]);
            }
            _ => return None,
        }
        Some(())
    }

    fn show(&self, value: &Value) -> String {
        let joined = |items: Vec<String>| items.join(", ");
        match value {
            Value::Int(n) => n.to_string(),
            Value::Bool(b) => notation::boolean(*b).to_owned(),
            Value::Loc(l) => format!("Loc({l})"),
            Value::List(l) => format!("[{}]", joined(l.iter().map(|v| self.show(v)).collect())),
            Value::Name(w) => w.clone(),
            Value::Term(id) => notation::term(self.terms, *id, Room::Unlimited).into_text(),
            Value::Locs(locs) => format!("Locs{{{}}}", joined(locs.iter().map(u64::to_string).collect())),
            Value::Env(env) => format!(
                "Env{{{}}}",
                joined(env.iter().map(|(w, v)| format!("{w}: {}", self.show(v))).collect())
            ),
            Value::Procedure { abs, is_recursive, .. } => {
                let Term::Abs(formals, ..) = &self.terms[*abs] else { panic!("a procedure is an `Abs`") };
                format!(
                    "{}({})",
                    if *is_recursive { "Rec" } else { "Closure" },
                    joined(formals.iter().map(|&w| self.name(w)).collect())
                )
            }
        }
    }

    pub fn fields(&self) -> Vec<Field> {
        let control = self.control.iter().rev().map(|&item| match item {
            Item::Term(id) => self.show(&Value::Term(id)),
            Item::BlkCmd => "#BLKCMD".to_owned(),
            Item::EndCall => "#ENDCALL".to_owned(),
            Item::EndApply => "#ENDAPPLY".to_owned(),
            Item::Opcode(id) => match &self.terms[id] {
                Term::Apply(w, arguments) => format!("#APPLY({}, {})", self.name(*w), arguments.len()),
                Term::List(xs) => format!("#LIST({})", xs.len()),
                Term::AssignIndex(_, indices, _) => format!("#ASSIGNIDX({})", indices.len()),
                Term::Call(w, arguments) => format!("#CALL({}, {})", self.name(*w), arguments.len()),
                term => Rule::opcode_of(term).unwrap().name().to_owned(),
            },
        });
        vec![
            Field { key: "control", value: Datum::texts(control) },
            Field { key: "values", value: Datum::texts(self.values.iter().rev().map(|v| self.show(v))) },
            Field {
                key: "env",
                value: Datum::named(self.env.iter().map(|(w, v)| (w.clone(), self.show(v)))),
            },
            Field {
                key: "store",
                value: Datum::Store(self.store.iter().map(|(&l, v)| (l, self.show(v))).collect()),
            },
            Field { key: "locs", value: Datum::Locations(self.locs.clone()) },
        ]
    }
}
