//! E, kept as a stack of bindings with a frame for each call.
//!
//! A call's environment is its caller's, overridden by its closure's and then by its parameters.
//! A name that an enclosing scope declares is at a known offset in a known frame. Any other name
//! is *inherited*: from what the closure's frame inherited, or else from the caller.

use std::rc::Rc;

use indexmap::IndexMap;

use super::fault::Fault;
use super::value::{Env, FrameId, Value};
use crate::lang::common::{Name, id_at, index_of};
use crate::lang::pi::check::{DeclarationId, Level, ScopeId, Scopes};
use crate::lang::pi::syntax::TermId;
use crate::machine::{Depth, Footprint, FrameLevel, MAX_CALL_DEPTH, Stack, Weigh};

/// Every frame at a multiple of this depth gets a [`Digest`], once it is this far below the top.
const DIGEST_INTERVAL: usize = 16;

/// Where a name's value is, and what declared it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub declaration: DeclarationId,
    pub index: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The index of its first binding.
    pub base: u32,
    /// How many unused places the fast path has left between its caller's bindings and its own.
    pub gap: u32,
    pub level: Level,
    /// The frame that declared the procedure.
    pub parent: FrameId,
    pub caller_scope: ScopeId,
    pub call: TermId,
    pub callee: Binding,
}

impl Weigh for Frame {}

/// The frames through which one frame inherits names, in order, one for each calling scope.
/// It spares a search the walk down a deep recursion.
#[derive(Clone, Debug)]
struct Digest(Rc<[FrameId]>);

impl Weigh for Digest {
    fn heap_bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

#[derive(Clone, Debug)]
pub struct Environment {
    pub bindings: Stack<Value>,
    pub scope: ScopeId,
    pub calls_begun: u64,
    frames: Stack<Frame>,
    digests: Stack<Digest>,
}

impl Default for Environment {
    fn default() -> Self {
        Self {
            bindings: Stack::default(),
            scope: Scopes::outermost(),
            calls_begun: 0,
            frames: Stack::default(),
            digests: Stack::default(),
        }
    }
}

impl Environment {
    #[inline]
    pub fn depth(&self) -> Depth {
        Depth(self.frames.len())
    }

    #[inline]
    pub fn current(&self) -> Env {
        Env { frame: FrameId(self.frames.len() as u32), scope: self.scope }
    }

    /// `None` for the main program.
    #[inline]
    pub fn frame(&self, id: FrameId) -> Option<&Frame> {
        self.frames.get((id.0 as usize).wrapping_sub(1))
    }

    /// The call that the main program is waiting for.
    pub fn outermost_call(&self) -> Option<TermId> {
        self.frames.get(0).map(|frame| frame.call)
    }

    /// Innermost first.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.frames.iter().rev()
    }

    #[inline(always)]
    pub fn value(&self, binding: Binding) -> Result<&Value, Fault> {
        self.bindings.get(binding.index as usize).ok_or(Fault::Undeclared)
    }

    /// The binding of the name that `term` uses.
    #[inline]
    pub fn binding_for(&self, scopes: &Scopes, term: TermId, name: Name) -> Result<Binding, Fault> {
        self.binding_of(scopes, name, scopes.facts(term).declaration)
    }

    /// `declaration` is what the text around the name says that it means, if anything.
    #[inline]
    pub fn binding_of(
        &self,
        scopes: &Scopes,
        name: Name,
        declaration: Option<DeclarationId>,
    ) -> Result<Binding, Fault> {
        let frame = self.current().frame;
        match declaration {
            Some(declaration) => Ok(self.locate(scopes, frame, declaration)),
            None => self.inherited(scopes, frame, name).ok_or(Fault::Undeclared),
        }
    }

    /// The environment of a call in progress, or of the main program.
    pub fn of_frame(&self, level: FrameLevel) -> Option<Env> {
        let frame = FrameId(self.frames.len().checked_sub(level.0)? as u32);
        let callee = self.frame(FrameId(frame.0 + 1));
        Some(Env { frame, scope: callee.map_or(self.scope, |callee| callee.caller_scope) })
    }

    /// The binding of any name in `env`.
    pub fn lookup(&self, scopes: &Scopes, env: Env, name: Name) -> Option<Binding> {
        self.declared_in(scopes, env, name).or_else(|| self.inherited(scopes, env.frame, name))
    }

    /// Every name of `env`, in code-point order.
    pub fn entries(&self, scopes: &Scopes, env: Env) -> Vec<Binding> {
        let mut layers = vec![env];
        layers.extend(
            self.digest(env.frame).iter().filter_map(|&id| Some(self.caller_env(id, self.frame(id)?))),
        );
        let bindings = layers.into_iter().flat_map(|layer| {
            scopes
                .enclosing(layer.scope)
                .map(move |declaration| self.locate(scopes, layer.frame, declaration))
        });
        first_of_each_name(scopes, bindings)
    }

    /// The entries of the environment that a declaration has built as far as `last`.
    pub fn declared_so_far(&self, scopes: &Scopes, last: DeclarationId, frame: FrameId) -> Vec<Binding> {
        let siblings = index_of(scopes.declarations[last].first_sibling)..=index_of(last);
        first_of_each_name(scopes, siblings.rev().map(|index| self.locate(scopes, frame, id_at(index))))
    }

    #[inline]
    pub fn locate(&self, scopes: &Scopes, from: FrameId, declaration: DeclarationId) -> Binding {
        let declared = &scopes.declarations[declaration];
        let from = if declared.level == Level::TOP { FrameId::MAIN } else { from };
        let (_, base) = self.enclosing_from(from, declared.level);
        Binding { declaration, index: base + declared.offset }
    }

    /// The frame at `level` of the procedures around the running one, and its base.
    #[inline(always)]
    pub fn enclosing(&self, level: Level) -> (FrameId, u32) {
        self.enclosing_from(self.current().frame, level)
    }

    #[inline(always)]
    fn enclosing_from(&self, mut id: FrameId, level: Level) -> (FrameId, u32) {
        while let Some(frame) = self.frame(id) {
            if frame.level == level {
                return (id, frame.base);
            }
            id = frame.parent;
        }
        (FrameId::MAIN, 0)
    }

    fn declared_in(&self, scopes: &Scopes, env: Env, name: Name) -> Option<Binding> {
        Some(self.locate(scopes, env.frame, scopes.find(env.scope, name)?))
    }

    fn caller_env(&self, id: FrameId, frame: &Frame) -> Env {
        Env { frame: id.caller(), scope: frame.caller_scope }
    }

    fn inherited(&self, scopes: &Scopes, from: FrameId, name: Name) -> Option<Binding> {
        self.search(from, FrameId::MAIN, &mut |id, frame| {
            // The caller has just looked up the name that it called, so a plain `fn` finds itself at once.
            let is_callee = scopes.declarations[frame.callee.declaration].ident.name == name;
            is_callee
                .then_some(frame.callee)
                .or_else(|| self.declared_in(scopes, self.caller_env(id, frame), name))
        })
    }

    /// Tries the frames whose callers' scopes `from` inherits, in order of priority.
    /// Those up to `tried` are known to have been tried already.
    fn search<T>(
        &self,
        mut from: FrameId,
        mut tried: FrameId,
        attempt: &mut impl FnMut(FrameId, &Frame) -> Option<T>,
    ) -> Option<T> {
        while from > tried {
            let depth = from.0 as usize;
            if depth.is_multiple_of(DIGEST_INTERVAL)
                && let Some(Digest(frames)) = self.digests.get(depth / DIGEST_INTERVAL - 1)
            {
                return frames.iter().find_map(|&id| attempt(id, self.frame(id)?));
            }
            let frame = self.frame(from)?;
            if frame.parent > tried {
                if let Some(found) = self.search(frame.parent, tried, attempt) {
                    return Some(found);
                }
                tried = frame.parent;
            }
            if let Some(found) = attempt(from, frame) {
                return Some(found);
            }
            from = from.caller();
        }
        None
    }

    fn digest(&self, of: FrameId) -> Rc<[FrameId]> {
        let mut by_scope = IndexMap::new();
        self.search(of, FrameId::MAIN, &mut |id, frame| {
            by_scope.entry(frame.caller_scope).or_insert(id);
            None::<()>
        });
        by_scope.into_values().collect()
    }

    #[inline]
    pub fn check_room_for_call(&self) -> Result<(), Fault> {
        if self.frames.len() < MAX_CALL_DEPTH { Ok(()) } else { Err(Fault::TooManyCalls) }
    }

    /// Enters a procedure whose arguments are the bindings from `frame.base` up.
    pub fn enter(&mut self, frame: Frame, scope: ScopeId) {
        self.push_frame(frame);
        self.calls_begun += 1;
        self.scope = scope;
        self.update_digests();
    }

    #[inline(always)]
    pub fn push_frame(&mut self, frame: Frame) {
        self.frames.push(frame);
    }

    #[inline(always)]
    pub fn pop_frame(&mut self) -> Option<Frame> {
        let frame = self.frames.pop();
        if self.frames.len() < self.digests.len() * DIGEST_INTERVAL {
            self.drop_digest();
        }
        frame
    }

    #[cold]
    fn drop_digest(&mut self) {
        self.digests.pop();
    }

    pub fn update_digests(&mut self) {
        while self.frames.len() >= (self.digests.len() + 2) * DIGEST_INTERVAL {
            let depth = (self.digests.len() + 1) * DIGEST_INTERVAL;
            self.digests.push(Digest(self.digest(FrameId(depth as u32))));
        }
    }

    /// Goes back to an environment saved on the way into a block or call.
    pub fn restore(&mut self, scopes: &Scopes, saved: Env) {
        let callee = (saved.frame < self.current().frame).then(|| self.pop_frame()).flatten();
        let binding_count = match callee {
            // A caller may be halfway through a declaration, and so have more bindings than its scope.
            Some(callee) => callee.base - callee.gap,
            None => {
                self.frame(saved.frame).map_or(0, |it| it.base) + scopes.scopes[saved.scope].binding_count
            }
        };
        self.bindings.truncate(binding_count as usize);
        self.scope = saved.scope;
    }

    pub fn freeze(&mut self) {
        self.bindings.freeze();
        self.frames.freeze();
        self.digests.freeze();
    }

    pub fn footprint(&self) -> Footprint {
        self.bindings.footprint() + self.frames.footprint() + self.digests.footprint()
    }
}

fn first_of_each_name(scopes: &Scopes, bindings: impl Iterator<Item = Binding>) -> Vec<Binding> {
    let rank = |binding: Binding| scopes.ranks[scopes.declarations[binding.declaration].ident.name.index()];
    let mut ranked: Vec<_> = bindings.map(|binding| (rank(binding), binding)).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.dedup_by_key(|&mut (rank, _)| rank);
    ranked.into_iter().map(|(_, binding)| binding).collect()
}
