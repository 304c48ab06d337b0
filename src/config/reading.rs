//! What is known of a configuration beyond its record: the files behind it, the app's salt, and
//! the names in the app's JS.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::json;

use super::formats::{digest_of_bytes, read_json5};
use super::record::{RECIPE, Record, grouped, items_of};
use super::tree::{Source, Tree};
use crate::discover::{App, Manifest, Package, resolve};
use crate::files::is_installed;
use crate::hash::{HashedSet, Salt};
use crate::native::Script;
use crate::unicode::composed;

type Terms = (u32, Option<Salt>);

pub struct Reading {
    pub salt: Salt,
    sources: BTreeMap<String, Source>,
    /// Many builds have the same terms.
    comparable: Mutex<FxHashMap<Terms, Arc<Record>>>,
    /// `None` where some of it cannot be read.
    scripts: OnceLock<Option<Vec<Script>>>,
}

impl Reading {
    pub fn of(tree: &Tree<'_>, app: &App, record: &Record) -> Self {
        let app_json = read_json5(&app.root.join("app.json")).unwrap_or_default();
        let config = app_json.get("expo").unwrap_or(&app_json);
        let public = record.expo.as_ref().map_or(config, |expo| &expo.public);
        let ids = [&public["ios"]["bundleIdentifier"], &public["android"]["package"]];
        let identity = json!([app.manifest.0["name"], config["name"], config["slug"], ids]);
        Self {
            salt: Salt::of(&identity.to_string()),
            sources: tree.sources(),
            comparable: Mutex::default(),
            scripts: OnceLock::new(),
        }
    }

    /// `record` as a snapshot stores it.
    pub fn to_store(&self, record: &Record, salt: Option<&Salt>) -> Record {
        let identities = self.sources.par_iter().filter_map(|(name, _)| self.identity(name));
        let sources = HashedSet::of(identities.collect::<Vec<_>>().into_iter(), salt);
        let mut stored = record.in_terms_of(RECIPE, salt);
        stored.sections.iter_mut().for_each(|section| section.origin.command = None);
        Record { sources: Some(sources), sections: grouped(items_of(&stored.sections)), ..stored }
    }

    /// `record` as it can be held against a stored one.
    pub fn comparable(&self, record: &Record, stored: &Record) -> Arc<Record> {
        let mut known = self.comparable.lock().unwrap_or_else(PoisonError::into_inner);
        let make = || Arc::new(record.in_terms_of(stored.recipe, stored.salt.as_ref()));
        known.entry((stored.recipe, stored.salt.clone())).or_insert_with(make).clone()
    }

    /// Whether a build had a source's files with these very bytes, and for the same purpose.
    pub fn is_as_built(&self, source: &str, stored: &Record) -> bool {
        let sources = stored.sources.as_ref();
        sources.is_some_and(|all| self.identity(source).is_some_and(|it| all.contains(&it)))
    }

    /// This recipe never changes, whatever becomes of the readers.
    fn identity(&self, name: &str) -> Option<String> {
        let Source { files, roles } = self.sources.get(name)?;
        let present = files.iter().filter(|file| file.is_file());
        let hashes: BTreeSet<_> =
            present.map(|it| digest_of_bytes(it).ok()).collect::<Option<_>>()?;
        let parts = hashes.iter().chain(roles);
        Some(parts.fold(composed(name).into_owned(), |all, part| all + "\n" + part))
    }

    /// Whether something is true of the JS of the app, or of a workspace package that it uses.
    /// Also where that cannot be told.
    pub fn is_in_js(&self, app: &Package, test: impl Fn(&Script) -> bool) -> bool {
        let read = |root: PathBuf| Script::of(&Package { root, ..app.clone() }).ok();
        let scripts = self.scripts.get_or_init(|| workspace(app).into_iter().map(read).collect());
        scripts.as_ref().is_none_or(|scripts| scripts.iter().any(test))
    }
}

/// The folders of the app and of those of its dependencies that are not installed copies.
fn workspace(app: &Package) -> BTreeSet<PathBuf> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![app.root.clone()]);
    while let Some(folder) = pending.pop() {
        if found.insert(folder.clone()) {
            let manifest = Manifest::read(&folder).unwrap_or_default();
            let all = manifest.names("dependencies").filter_map(|it| resolve::package(&folder, it));
            pending.extend(all.filter(|dependency| !is_installed(dependency)));
        }
    }
    found
}
