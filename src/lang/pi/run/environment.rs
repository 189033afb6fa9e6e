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
    /// The base of the top frame.
    pub base: u32,
    pub calls_begun: u64,
    frames: Stack<Frame>,
    digests: Stack<Digest>,
}

impl Default for Environment {
    fn default() -> Self {
        Self {
            bindings: Stack::default(),
            scope: Scopes::outermost(),
            base: 0,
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
        let frame = self.current().frame;
        match scopes.facts(term).declaration {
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
    pub fn locate(&self, scopes: &Scopes, mut from: FrameId, declaration: DeclarationId) -> Binding {
        let declared = &scopes.declarations[declaration];
        let mut base = 0;
        while let Some(frame) = self.frame(from).filter(|_| declared.level > Level::TOP) {
            if frame.level == declared.level {
                base = frame.base;
                break;
            }
            from = frame.parent;
        }
        Binding { declaration, index: base + declared.offset }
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
    #[inline(always)]
    pub fn enter(&mut self, frame: Frame, scope: ScopeId) {
        self.frames.push(frame);
        self.calls_begun += 1;
        self.base = frame.base;
        self.scope = scope;
        if self.frames.len() >= (self.digests.len() + 2) * DIGEST_INTERVAL {
            self.add_digest();
        }
    }

    #[cold]
    fn add_digest(&mut self) {
        let depth = (self.digests.len() + 1) * DIGEST_INTERVAL;
        self.digests.push(Digest(self.digest(FrameId(depth as u32))));
    }

    /// Goes back to an environment saved on the way into a block or call.
    #[inline]
    pub fn restore(&mut self, scopes: &Scopes, saved: Env) {
        let base = self.frame(saved.frame).map_or(0, |frame| frame.base);
        // A caller may be halfway through a declaration, and so have more bindings than its scope.
        let binding_count = if saved.frame < self.current().frame {
            self.base
        } else {
            base + scopes.scopes[saved.scope].binding_count
        };
        self.unwind(saved, base, binding_count);
    }

    /// As [`Self::restore`], for one who remembers the frame's base and the number of bindings.
    #[inline(always)]
    pub fn unwind(&mut self, saved: Env, base: u32, binding_count: u32) {
        let depth = saved.frame.0 as usize;
        self.frames.truncate(depth);
        if depth < self.digests.len() * DIGEST_INTERVAL {
            self.digests.pop();
        }
        self.bindings.truncate(binding_count as usize);
        self.base = base;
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
