//! `expo-modules-autolinking`. It makes two lists: Expo modules, and React Native libraries.

mod options;
mod until_53;

use std::collections::BTreeMap;

use self::options::Options;
use super::community::{self, FORKS, Merge};
use super::installed::{Installed, Origin, Packages, scan_search_path};
use super::manifest::strings;
use super::package::Package;
use super::search::{Libraries, Search};
use super::variants::Variants;
use crate::error::Result;

type Resolutions<'a> = BTreeMap<&'a String, &'a Installed>;

pub struct Expo {
    /// An SDK whose version cannot be read is taken for the newest.
    pub sdk: u64,
    options: Options,
    pub in_search_paths: Packages,
}

impl Expo {
    /// `None` unless the app depends on Expo.
    pub fn of(search: &Search<'_>) -> Result<Option<Self>> {
        let is_used = search.app.manifest.depends_on("expo");
        let Some(expo) = search.dependencies.get("expo").filter(|_| is_used) else {
            return Ok(None);
        };
        let sdk = expo.manifest.text("version").and_then(crate::version::major);
        let options = Options::of(search);
        let mut in_search_paths = Packages::new();
        for folder in [&options.native_modules_dir].into_iter().chain(&options.search_paths) {
            scan_search_path(search.fs, folder, Origin::SearchPath, &mut in_search_paths)?;
        }
        for folder in &options.search_paths_of_project {
            scan_search_path(search.fs, folder, Origin::Elsewhere, &mut in_search_paths)?;
        }
        Ok(Some(Self { sdk: sdk.unwrap_or(u64::MAX), options, in_search_paths }))
    }

    /// A package in a search path stands in for the dependency of its name.
    fn scan_dependencies<'a>(&'a self, search: &Search<'a>) -> Resolutions<'a> {
        let dependencies = search.dependencies.iter().filter(|it| it.1.origin != Origin::Elsewhere);
        dependencies.chain(&self.in_search_paths).collect()
    }

    pub fn find_modules(&self, search: &Search<'_>, libraries: &mut Libraries) -> Result<()> {
        if search.project.lacks_expo_modules() {
            return Ok(());
        }
        let found;
        let mut resolutions = if self.sdk <= 53 {
            found = until_53::find_modules(search, &self.options, &self.in_search_paths)?;
            found.iter().collect()
        } else {
            self.scan_dependencies(search)
        };
        resolutions.retain(|name, package| {
            let is_kept = self.sdk <= 52 && self.options.is_local(search, package);
            is_kept || !self.options.excluded_modules.contains(*name)
        });
        for (name, package) in resolutions {
            if let Some(module) = resolve_expo_module(search, name, package)? {
                libraries.entry(name.clone()).or_insert(module);
            }
        }
        Ok(())
    }

    pub fn create_react_native_config(&self, search: &Search<'_>, libraries: &mut Libraries) {
        if search.project.uses_community() || options::eas_uses_community(search) {
            community::load_config(search, libraries);
        } else if self.sdk <= 53 {
            let roots = until_53::find_dependency_roots(search, self.sdk, &self.in_search_paths);
            community::link_each(search, roots, Merge::Shallow, libraries);
        } else {
            let mut resolutions = self.scan_dependencies(search);
            resolutions.retain(|name, package| {
                let is_too_deep = self.options.is_shallow && package.origin == Origin::Transitive;
                !is_too_deep && !self.options.excluded_libraries.contains(*name)
            });
            community::link_each(search, resolutions, Merge::Deep, libraries);
        }
    }
}

fn resolve_expo_module(
    search: &Search<'_>,
    name: &str,
    package: &Installed,
) -> Result<Option<Package>> {
    let Some(file) = package.expo_module_config().filter(|_| !FORKS.contains(&name)) else {
        return Ok(None);
    };
    let (config, platform) = (search.fs.read_json(&file)?, search.platform);
    let supports = |name| name == platform.as_str() || (name == "apple" && platform.is_apple());
    let apple = config.get("apple").unwrap_or(&config["ios"]);
    let is_debug_only = platform.is_apple() && apple["debugOnly"] == true;
    Ok(strings(&config["platforms"]).any(supports).then(|| Package {
        only_in: Variants::named(is_debug_only.then_some("Debug")),
        ..search.library(name, package)
    }))
}
