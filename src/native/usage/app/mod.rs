//! The part of the app's JS that may bear on what it asks of native code.
//!
//! `module` cuts a file into its top-level statements, `files` finds the files, `link` joins the
//! statements up, and `slice` takes those that are tied to a package or to the app's own code.

mod files;
mod graph;
mod link;
mod module;
mod outside;
mod references;
mod resolve;
mod slice;
mod target;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use self::graph::Graph;
use crate::discover::Package;
use crate::discover::resolve::package_of;
use crate::hash::{HashedSet, Salt, short};

/// It goes up when the same JS would get another digest.
const REVISION: u32 = 1;

/// What a snapshot keeps. One of another revision counts as absent.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct AppUseRecord {
    revision: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    salt: Option<Salt>,
    /// By the key of the package whose use it is.
    digests: BTreeMap<String, String>,
    /// Only to say which file has changed.
    files: HashedSet,
}

/// How the app's use of some native code compares with the binary's own.
#[derive(Clone, PartialEq)]
pub enum Since {
    Same,
    /// With a file that has changed, unless the change is a removal or is outside the app.
    Changed(Option<String>),
    /// A file imports something that was not found.
    Unresolved {
        file: String,
        specifier: String,
    },
    NotRecorded,
}

pub struct AppUse(Graph);

impl AppUse {
    pub fn of(app: &Package) -> Self {
        Self(Graph::of(app))
    }

    /// `None` where the JS was not all found.
    pub fn record<'k>(
        &self,
        keys: impl Iterator<Item = &'k str>,
        salt: Option<&Salt>,
    ) -> Option<AppUseRecord> {
        if self.0.files.is_empty() || self.0.unresolved.is_some() {
            return None;
        }
        let digest =
            |key: &str| (key.to_owned(), salted(salt, key, slice::of(&self.0, key).digest));
        Some(AppUseRecord {
            revision: REVISION,
            salt: salt.cloned(),
            digests: keys.map(digest).collect(),
            files: HashedSet::of(self.0.files.iter().map(graph::File::identity), salt),
        })
    }

    /// `key` is that of a package, or `.` for the app's own native code.
    pub fn since(&self, built: &AppUseRecord, key: &str) -> Since {
        let Some(digest) = built.digests.get(key).filter(|_| built.revision == REVISION) else {
            return Since::NotRecorded;
        };
        if let Some((file, specifier)) = self.0.unresolved.clone() {
            return Since::Unresolved { file, specifier };
        }
        let slice = slice::of(&self.0, key);
        if salted(built.salt.as_ref(), key, slice.digest) == *digest {
            return Since::Same;
        }
        let mut files = slice.files.iter().map(|&file| &self.0.files[file]);
        let changed = files.find(|file| !built.files.contains(&file.identity()));
        Since::Changed(changed.map(|file| file.name.clone()))
    }

    /// The specifiers by which the app imports a package. `None` where other code may do so too.
    pub fn specifiers_of(&self, package: &str) -> Option<Vec<&str>> {
        let graph = &self.0;
        let is_direct = graph.unresolved.is_none()
            && !graph.is_opaque
            && graph.packages.iter().all(|(name, it)| name == package || !it.may_use(package));
        let own = graph.specifiers.iter().map(String::as_str);
        is_direct.then(|| own.filter(|it| package_of(it) == package).collect())
    }
}

fn salted(salt: Option<&Salt>, key: &str, digest: u64) -> String {
    salt.map_or_else(|| short(digest), |salt| salt.hash(key, &short(digest)))
}
