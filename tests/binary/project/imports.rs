//! Reads what each source file names, from its `use` trees and its paths.

use std::path::Path;

use syn::visit::{self, Visit};

use crate::{files_in, read, root};

/// Such as `["crate", "lang", "pi"]`.
pub type ModulePath = Vec<String>;

pub struct Module {
    pub path: ModulePath,
    /// With `self` and `super` resolved.
    pub names: Vec<ModulePath>,
}

/// Every file under `src/` but the tests.
pub fn modules() -> Vec<Module> {
    let mut modules = Vec::new();
    for file in files_in("src") {
        let path = module_path(file.strip_prefix(root().join("src")).unwrap());
        let is_test = path.iter().any(|name| name == "tests" || name == "testing");
        if !is_test && file.extension().is_some_and(|it| it == "rs") {
            modules.push(Module::parse(path, &read(&file)));
        }
    }
    modules
}

fn module_path(file: &Path) -> ModulePath {
    let mut path = vec!["crate".to_owned()];
    path.extend(file.with_extension("").iter().map(|name| name.to_string_lossy().into_owned()));
    path.pop_if(|name| name == "mod" || name == "main" || name == "lib");
    path
}

impl Module {
    pub fn parse(path: ModulePath, text: &str) -> Self {
        let mut module = Self { path, names: Vec::new() };
        module.visit_file(&syn::parse_file(text).unwrap());
        module
    }

    fn add(&mut self, written: &[String]) {
        let is_relative = written.first().is_some_and(|first| first == "self" || first == "super");
        let mut name = if is_relative { self.path.clone() } else { Vec::new() };
        for segment in written {
            match segment.as_str() {
                "self" => {}
                "super" => _ = name.pop(),
                _ => name.push(segment.clone()),
            }
        }
        self.names.push(name);
    }

    fn add_tree(&mut self, prefix: &[String], tree: &syn::UseTree) {
        let with = |ident: &syn::Ident| [prefix, &[ident.to_string()]].concat();
        match tree {
            syn::UseTree::Path(path) => self.add_tree(&with(&path.ident), &path.tree),
            syn::UseTree::Name(name) => self.add(&with(&name.ident)),
            syn::UseTree::Rename(rename) => self.add(&with(&rename.ident)),
            syn::UseTree::Glob(_) => self.add(prefix),
            syn::UseTree::Group(group) => {
                for item in &group.items {
                    self.add_tree(prefix, item);
                }
            }
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.add(&path.segments.iter().map(|it| it.ident.to_string()).collect::<Vec<_>>());
        }
        visit::visit_path(self, path);
    }

    /// `pub(in crate::lang)` uses nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.ident != "tests" {
            self.path.push(item.ident.to_string());
            visit::visit_item_mod(self, item);
            self.path.pop();
        }
    }
}
