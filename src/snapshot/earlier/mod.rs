//! Formats 1 and 2, which have one hash for all of a package's native files.
//!
//! Such a hash can only be compared with one that is made in the same way. So this folder has its
//! own list of files and its own walk, and what they give must never change.

mod files;
mod hash;
mod recipe;
mod walk;

use std::collections::BTreeMap;

use rayon::prelude::*;

use self::recipe::Recipe;
use super::record::Snapshot;
use crate::discover::Package;
use crate::error::Result;

/// The hashes that an app's packages have today, by each recipe that some snapshots may have.
#[derive(Default)]
pub struct EarlierHashes(BTreeMap<(Recipe, String), Option<String>>);

impl EarlierHashes {
    /// `packages` come with their keys in a snapshot.
    pub fn of(packages: &[(&str, &Package)], builds: &[&Snapshot]) -> Result<Self> {
        let mut hashes = Self::default();
        let builds: Vec<_> = builds.iter().filter(|build| build.is_earlier_format()).collect();
        if !builds.is_empty() {
            hashes.add(Recipe::Format2, packages.iter().copied())?;
        }
        for build in builds {
            for recipe in other_recipes(build) {
                let differing =
                    packages.iter().filter(|(key, _)| hashes.changed(key, build).is_some());
                let differing: Vec<_> = differing.copied().collect();
                hashes.add(recipe, differing.into_iter())?;
            }
        }
        Ok(hashes)
    }

    fn add<'p>(
        &mut self,
        recipe: Recipe,
        packages: impl Iterator<Item = (&'p str, &'p Package)>,
    ) -> Result<()> {
        let new: Vec<_> = packages.filter(|(key, _)| self.get(recipe, key).is_none()).collect();
        let hashed = new.into_par_iter().map(|(key, package)| {
            Ok(((recipe, key.to_owned()), hash::of_package(package, recipe)?))
        });
        self.0.extend(hashed.collect::<Result<Vec<_>>>()?);
        Ok(())
    }

    fn get(&self, recipe: Recipe, key: &str) -> Option<&Option<String>> {
        self.0.get(&(recipe, key.to_owned()))
    }

    /// The hash that waivers have for a package's present files, if those are not the build's.
    pub fn changed(&self, key: &str, build: &Snapshot) -> Option<&str> {
        let stored = &build.package(key)?.native_hash;
        let matches = |recipe| self.get(recipe, key) == Some(stored);
        let is_same = matches(Recipe::Format2) || other_recipes(build).into_iter().any(matches);
        self.get(Recipe::Format2, key)?.as_deref().filter(|_| !is_same)
    }
}

/// These are tried only for a package that differs by the last recipe.
fn other_recipes(build: &Snapshot) -> [Recipe; 2] {
    let first = if build.format_version == 1 { Recipe::Format1 } else { Recipe::EarlyFormat2 };
    [first, Recipe::Format2BeforeBuild]
}
