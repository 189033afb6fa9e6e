//! Substitution may put a word under a binding of the same name, such as the built-in `hd` under
//! `fn hd`. That binding is then written with a prime, so that it captures nothing.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::lang::common::Name;
use crate::lang::l2::syntax::{BinderId, Tree};

pub struct Names<'a> {
    tree: &'a Tree,
    /// By name, the bindings around what is being written, from the outermost in.
    open: HashMap<Name, Vec<BinderId>>,
    captors: HashSet<BinderId>,
    renamed: HashSet<BinderId>,
}

impl<'a> Names<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        Self { tree, open: HashMap::new(), captors: HashSet::new(), renamed: HashSet::new() }
    }

    pub fn enter(&mut self, binder: BinderId) {
        self.open.entry(self.tree.binders[binder].ident.name).or_default().push(binder);
    }

    pub fn leave(&mut self, binder: BinderId) {
        self.open.entry(self.tree.binders[binder].ident.name).or_default().pop();
    }

    pub fn refer_to(&mut self, binder: BinderId) {
        let open = self.open.get(&self.tree.binders[binder].ident.name).map_or(&[][..], Vec::as_slice);
        if let Some(own) = open.iter().rposition(|&it| it == binder) {
            self.captors.extend(&open[own + 1..]);
        }
    }

    /// Notes a keyword, or a name that nothing binds.
    pub fn keep_free(&mut self, word: &str) {
        if let Some(open) = self.tree.names.find(word).and_then(|name| self.open.get(&name)) {
            self.captors.extend(open);
        }
    }

    /// Whether any more must be renamed, and so the term written again.
    pub fn rename_captors(&mut self) -> bool {
        let before = self.renamed.len();
        self.renamed.extend(self.captors.drain());
        self.renamed.len() > before
    }

    pub fn spelling(&self, binder: BinderId) -> Cow<'a, str> {
        let mut text = Cow::Borrowed(self.tree.name_of(binder));
        while self.renamed.contains(&binder) && self.tree.names.find(&text).is_some() {
            text.to_mut().push('\'');
        }
        text
    }
}
