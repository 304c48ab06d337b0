//! How much an import that is not found could lead to.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::bundle::{At, Bundle, installed_package};
use super::project::{listed, manifest};
use crate::files::list_files;
use crate::reach::query::Home;
use crate::reach::source::is_code;

const NEEDS: [&str; 3] = ["dependencies", "peerDependencies", "optionalDependencies"];

/// The real folder of a package, as Node finds it from another.
pub fn installed_at(package: &str, from: &Path) -> Option<PathBuf> {
    let inside =
        |folder: &Path| dunce::canonicalize(folder.join("node_modules").join(package)).ok();
    from.ancestors().find_map(inside)
}

/// A package of the workspace, whose build is not there yet.
pub struct Unbuilt {
    /// The source of its entry, without an extension, if its package.json says which that is.
    pub entry: Option<PathBuf>,
    /// All that its build can be made of.
    pub sources: Vec<PathBuf>,
}

/// Tests, stories, types and the settings of tools.
fn is_aside(step: &str) -> bool {
    let is_tool = |word| matches!(word, "test" | "spec" | "stories" | "config" | "d");
    matches!(step, "node_modules" | "__tests__" | "__mocks__" | "__fixtures__")
        || step.starts_with('.')
        || step.split('.').skip(1).any(is_tool)
}

impl Unbuilt {
    pub fn at(root: &Path, app: &Path) -> Option<Self> {
        if installed_package(&root.join("package.json"), app).is_some() {
            return None;
        }
        let source = manifest(root)["source"].as_str().map(|file| root.join(file));
        let beside = source.as_deref().and_then(Path::parent).map(Path::to_owned);
        let mut folders = beside.into_iter().chain([root.join("src"), root.to_owned()]);
        let folder = folders.find(|it| it.is_dir())?;
        let names = list_files(&folder, &|_, name| !is_aside(name)).ok()?;
        let names = names.iter().filter(|name| !name.split('/').any(is_aside));
        let files = names.filter_map(|name| dunce::canonicalize(folder.join(name)).ok());
        let sources: Vec<_> = files.filter(|it| it.extension().is_some() && is_code(it)).collect();
        let entry = source.map(|file| file.with_extension(""));
        (!sources.is_empty()).then_some(Self { entry, sources })
    }
}

/// Whether a package depends on another, however indirectly.
fn needs(root: &Path, wanted: &str) -> bool {
    let (mut pending, mut seen) = (vec![root.to_owned()], FxHashSet::default());
    while let Some(folder) = pending.pop() {
        let manifest = manifest(&folder);
        for name in listed(&manifest, &NEEDS) {
            if name == wanted {
                return true;
            }
            pending.extend(installed_at(name, &folder).filter(|it| seen.insert(it.clone())));
        }
    }
    false
}

impl Bundle {
    /// The imports that lead nowhere known, and could lead to a package. The app's could lead
    /// anywhere, and a library's to that library and to what it depends on.
    pub fn unresolved_for(&self, home: &Home) -> Vec<At> {
        let mut known = FxHashMap::default();
        let mut could_reach = |load: &At| {
            let file = &self[load.file];
            let Some(package) = &file.package else { return true };
            let name = match home {
                Home::App => return false,
                Home::Copy { .. } => return true,
                Home::Library { name, .. } => name,
            };
            let Some(root) = file.path.ancestors().find(|it| it.ends_with(package)) else {
                return true;
            };
            package == name || *known.entry(root).or_insert_with(|| needs(root, name))
        };
        self.unresolved.iter().copied().filter(|load| could_reach(load)).collect()
    }
}
