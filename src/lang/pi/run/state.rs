//! A state (C, V, E, S, L).

use super::environment::Environment;
use super::fault::Fault;
use super::store::Store;
use super::value::Value;
use crate::lang::common::SettingValue;
use crate::lang::pi::check::{Control, PiProgram};
use crate::machine::{Footprint, Stack, Step};

#[derive(Clone, Debug)]
pub struct State {
    pub step: Step,
    pub control: Stack<Control>,
    pub values: Stack<Value>,
    pub env: Environment,
    pub store: Store,
}

impl State {
    pub fn initial(program: &PiProgram) -> Self {
        let mut control = Stack::default();
        control.push(Control::Term(program.root));
        let mut env = Environment::default();
        let mut store = Store::default();
        for preset in &program.scopes.presets {
            let value = match &preset.value {
                Some(SettingValue::Int(number)) => Value::Int(number.clone()),
                Some(SettingValue::Bool(value)) => Value::Bool(*value),
                None => Value::small(0),
            };
            if let Ok(location) = store.allocate(preset.origin, value) {
                env.bindings.push(Value::Loc(location));
            }
        }
        store.begin_block();
        Self { step: Step::START, control, values: Stack::default(), env, store }
    }

    /// The value `depth` places below the top of V. Well-sorted terms always leave it there.
    #[inline]
    pub fn operand(&self, depth: usize) -> Result<&Value, Fault> {
        self.values.peek(depth).ok_or(Fault::WrongOperands)
    }

    pub fn freeze(&mut self) {
        self.control.freeze();
        self.values.freeze();
        self.env.freeze();
        self.store.cells.freeze();
        self.store.retired.freeze();
    }

    pub fn footprint(&self) -> Footprint {
        let store = self.store.cells.footprint() + self.store.retired.footprint();
        self.control.footprint() + self.values.footprint() + self.env.footprint() + store
    }
}
