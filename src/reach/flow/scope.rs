//! Which files belong to a package, and which could be given one of its values.

use rustc_hash::FxHashSet;

use crate::reach::graph::{At, Bundle, File, FileId};
use crate::reach::query::Home;

pub struct Scope {
    inside: Vec<bool>,
    /// The packages that it imports.
    dependencies: FxHashSet<String>,
    /// Those, itself, and every package that imports it, however indirectly.
    holders: FxHashSet<String>,
    /// The imports that are not found, and could lead to it.
    pub unresolved: Vec<At>,
}

fn is_inside(home: &Home, file: &File) -> bool {
    let is_under = |root| {
        let inside = file.path.strip_prefix(root);
        inside.is_ok_and(|inside| !inside.iter().any(|step| step == "node_modules"))
    };
    match home {
        Home::App => file.is_own(),
        Home::Library { name, root } => file.package.as_ref() == Some(name) || is_under(root),
        Home::Copy { root } => is_under(root),
    }
}

impl Scope {
    pub fn new(bundle: &Bundle, home: &Home) -> Self {
        let inside: Vec<_> = bundle.files.iter().map(|file| is_inside(home, file)).collect();
        let mut pending: Vec<_> = bundle.ids().filter(|file| inside[file.0]).collect();
        let package = |file: FileId| bundle[file].package.clone();
        let imported = pending.iter().flat_map(|&file| bundle[file].imports());
        // An app imports everything, and what it passes on counts as used.
        let dependencies: FxHashSet<_> =
            imported.filter(|_| *home != Home::App).filter_map(package).collect();

        let mut is_above = inside.clone();
        while let Some(file) = pending.pop() {
            for load in &bundle[file].importers.loads {
                if !std::mem::replace(&mut is_above[load.file.0], true) {
                    pending.push(load.file);
                }
            }
        }
        let above = bundle.ids().filter(|file| is_above[file.0]).filter_map(package);
        let holders = above.chain(dependencies.iter().cloned()).collect();
        Self { inside, dependencies, holders, unresolved: bundle.unresolved_for(home) }
    }

    pub fn has(&self, file: FileId) -> bool {
        self.inside[file.0]
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> {
        (0..self.inside.len()).map(FileId).filter(|&file| self.has(file))
    }

    pub fn is_dependency(&self, file: &File) -> bool {
        file.package.as_ref().is_some_and(|name| self.dependencies.contains(name))
    }

    pub fn may_hold(&self, file: &File) -> bool {
        file.package.as_ref().is_none_or(|name| self.holders.contains(name))
    }
}
