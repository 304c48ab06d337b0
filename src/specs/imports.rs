//! The files that hold types which a spec names and its schema does not record.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::discover::resolve::{self, package_of};
use crate::files;
use crate::hash::hash_of;

/// Their hashes, by names that are the same in every layout: `./types.ts` from the spec's folder,
/// or `package/types.d.ts`.
pub type Imports = BTreeMap<String, String>;

/// Hashes each file once, however many builds ask about it.
#[derive(Default)]
pub struct ImportedFiles(Mutex<Imports>);

impl ImportedFiles {
    pub fn hash(&self, spec: &Path, name: &str) -> String {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let read = || {
            let text = files::read_lossy(&path_of(spec.parent()?, name)?).ok()?;
            Some(hash_of(text.replace("\r\n", "\n").as_bytes()))
        };
        known.entry(name.to_owned()).or_insert_with(|| read().unwrap_or_default()).clone()
    }
}

pub fn name_of(spec: &Path, imported: &Path) -> String {
    let folder = std::path::absolute(spec.parent().unwrap_or(spec)).unwrap_or_default();
    let own = in_package(spec);
    let is_other = |name: &String| Some(package_of(name)) != own.as_deref().map(package_of);
    let beside = || format!("./{}", files::relative(&folder, imported));
    in_package(imported).filter(is_other).unwrap_or_else(beside)
}

/// The part of a path after its last `node_modules`.
fn in_package(path: &Path) -> Option<String> {
    Some(files::portable(path).rsplit_once("node_modules/")?.1.to_owned())
}

fn path_of(folder: &Path, name: &str) -> Option<PathBuf> {
    if name.starts_with("./") {
        return Some(folder.join(name));
    }
    let package = package_of(name);
    Some(resolve::package(folder, package)?.join(name[package.len()..].trim_start_matches('/')))
}
