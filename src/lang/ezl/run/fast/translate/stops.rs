//! What of a set of traps is compiled into the register code.

use std::collections::BTreeSet;

use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::code::{Code, Pc, Quad};
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::check::sites::QuadSite;
use crate::lang::ezl::run::cells::{Owner, Serial};
use crate::machine::{SiteSet, Traps, WriteFilter};

#[derive(PartialEq)]
pub struct Stops {
    pub sites: SiteSet,
    /// Those of which some call's or round's is watched.
    variables: BTreeSet<VariableId>,
    pub watches_objects: bool,
    watches_declarations: bool,
}

impl Stops {
    pub fn new(program: &EzlProgram, traps: &Traps) -> Self {
        let mut variables = BTreeSet::new();
        let mut watches_objects = false;
        for cell in &traps.cells {
            match Serial(cell.serial).owner() {
                Owner::Variable { variable, .. } => {
                    let Some(layout) = program.code.layouts.get(variable) else { continue };
                    variables.insert(variable);
                    watches_objects |= layout.object.is_some();
                }
                Owner::Slot { .. } => watches_objects = true,
            }
        }
        Self {
            sites: traps.sites.clone(),
            variables,
            watches_objects,
            watches_declarations: traps.filter == WriteFilter::All,
        }
    }

    pub fn is_trapped(&self, pc: Pc) -> bool {
        let [plain, entering] = QuadSite::both(pc);
        self.sites.any_between(plain, entering)
    }

    /// The watched variables that the step at `pc` may write, make or declare.
    pub fn at_stake(&self, code: &Code, pc: Pc) -> impl Iterator<Item = VariableId> {
        let quad = code.quad(pc);
        self.variables.iter().copied().filter(move |&variable| {
            let layout = &code.layouts[variable];
            let enters = |to: Pc| {
                to == layout.scope.start || (layout.scope.contains(&to) && !layout.scope.contains(&pc))
            };
            let is_declared = self.watches_declarations
                && layout.flag.is_some()
                && (layout.scope.start == pc.next()
                    || quad.target().is_some_and(|it| enters(code.labels[it].at)));
            is_declared
                || quad.written() == Some(variable)
                || matches!(quad, Quad::Allocate { variable: it, .. } if it == variable)
        })
    }

    /// Whether something must be looked at before the step at `pc`.
    pub fn is_guarded(&self, code: &Code, pc: Pc) -> bool {
        self.is_trapped(pc) || self.at_stake(code, pc).next().is_some()
    }
}
