//! Other installed copies of linked packages. A binary has one copy's native code, and a bundle may
//! have the JavaScript of both.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::REACT_NATIVE;
use super::fs::FileSystem;
use super::installed::{Installed, Origin, Packages, is_tooling};
use super::manifest::Manifest;
use super::package::Package;
use crate::files::is_installed;

pub struct SecondCopy {
    /// It has the name of the linked copy, and is not linked itself.
    pub package: Package,
    /// The packages whose dependency of that name resolves to it. The app is `.`.
    pub dependents: Vec<String>,
}

/// For each name, the real folders that it resolves to, each with the packages that ask for it.
#[derive(Default)]
pub struct Resolved(BTreeMap<String, BTreeMap<PathBuf, BTreeSet<String>>>);

struct Dependent {
    name: String,
    root: PathBuf,
    wants: Vec<String>,
}

impl Dependent {
    fn new(name: &str, root: PathBuf, manifest: &Manifest) -> Self {
        let keys = ["dependencies", "optionalDependencies", "peerDependencies"];
        let wants = keys.into_iter().flat_map(|key| manifest.names(key));
        let wants = wants.filter(|name| !is_tooling(name)).map(str::to_owned).collect();
        Self { name: name.to_owned(), root, wants }
    }

    /// Plain JavaScript, which is most of any tree, leads to no native package.
    fn may_lead_to_native(&self) -> bool {
        let is_sign = |name: &String| {
            name == "react" || name.contains(REACT_NATIVE) || name.starts_with("expo")
        };
        is_sign(&self.name) || self.wants.iter().any(is_sign) || !is_installed(&self.root)
    }
}

impl Resolved {
    /// Follows the dependencies that the app's JavaScript can import. `known` are read already.
    pub fn of(fs: &dyn FileSystem, app: &Installed, known: &Packages) -> Self {
        let read = |name: &str, root: PathBuf| match known.get(name) {
            Some(it) if it.root == root => Some(Dependent::new(name, root, &it.manifest)),
            _ => Manifest::read_in(fs, &root).ok().map(|it| Dependent::new(name, root, &it)),
        };
        let (mut resolved, mut entered) = (Self::default(), FxHashSet::default());
        let mut reals = FxHashMap::default();
        let mut level = vec![Dependent::new(".", app.root.clone(), &app.manifest)];
        while !level.is_empty() {
            let wanted = level.par_iter().flat_map_iter(|from| {
                let find = move |name| Some((from, name, fs.find_package(&from.root, name)?));
                from.wants.iter().map(String::as_str).filter_map(find)
            });
            let mut new = Vec::new();
            for (from, name, link) in wanted.collect::<Vec<_>>() {
                let root = reals.entry(link).or_insert_with_key(|link| fs.real(link));
                let Some(root) = root.clone() else { continue };
                if name != REACT_NATIVE && entered.insert(root.clone()) {
                    new.push((from.root == app.root, name, root.clone()));
                }
                let roots = resolved.0.entry(name.to_owned()).or_default();
                roots.entry(root).or_default().insert(from.name.clone());
            }
            let enter = |(is_direct, name, root)| {
                read(name, root).filter(|it| is_direct || it.may_lead_to_native())
            };
            level = new.into_par_iter().filter_map(enter).collect();
        }
        resolved
    }

    pub fn copies_of(&self, fs: &dyn FileSystem, linked: &Package) -> Vec<SecondCopy> {
        let roots = self.0.get(&linked.name).into_iter().flatten();
        let copy = |(root, dependents): (&PathBuf, &BTreeSet<String>)| {
            let installed = Installed::read(fs, root.clone(), Origin::Transitive).ok()?;
            let moved = |folder: &PathBuf| Some(root.join(folder.strip_prefix(&linked.root).ok()?));
            let package = Package {
                source_folders: linked.source_folders.iter().filter_map(moved).collect(),
                ..Package::new(&linked.name, linked.role, &installed, linked.platform)
            };
            Some(SecondCopy { package, dependents: dependents.iter().cloned().collect() })
        };
        roots.filter(|(root, _)| **root != linked.root).filter_map(copy).collect()
    }
}
