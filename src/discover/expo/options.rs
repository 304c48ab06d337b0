//! `expo.autolinking` in `package.json`, and what the native project adds to it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::Value;

use crate::discover::installed::Installed;
use crate::discover::manifest::strings;
use crate::discover::project::USE_COMMUNITY;
use crate::discover::search::Search;
use crate::files::normalize;

pub struct Options {
    pub native_modules_dir: PathBuf,
    pub search_paths: Vec<PathBuf>,
    pub search_paths_of_project: Vec<PathBuf>,
    pub excluded_modules: BTreeSet<String>,
    pub excluded_libraries: BTreeSet<String>,
    /// Only the app's own dependencies can be React Native libraries.
    pub is_shallow: bool,
}

impl Options {
    /// Modules are resolved for the platform `apple`, and libraries for `ios`.
    pub fn of(search: &Search<'_>) -> Self {
        let all = &search.app.manifest.0["expo"]["autolinking"];
        let of_libraries = &all[search.platform.as_str()];
        let of_modules = all.get("apple").filter(|_| search.platform.is_apple());
        let of_modules = of_modules.unwrap_or(of_libraries);
        let get = |layer, key| Value::get(layer, key).unwrap_or(&all[key]);
        let names = |layer| strings(get(layer, "exclude")).map(str::to_owned);
        let folder = |path: &str| normalize(&search.app.root.join(path));
        let mut search_paths: Vec<_> =
            strings(get(of_modules, "searchPaths")).map(folder).collect();
        for path in strings(get(of_libraries, "searchPaths")).map(folder) {
            search_paths.extend((!search_paths.contains(&path)).then_some(path));
        }
        let from_project = |path: String| normalize(&search.project.folder.join(path));
        let of_project = project_option(search, "searchPaths");
        Self {
            native_modules_dir: folder(
                get(of_modules, "nativeModulesDir").as_str().unwrap_or("modules"),
            ),
            search_paths,
            search_paths_of_project: of_project
                .into_iter()
                .flat_map(|it| [folder(&it), from_project(it)])
                .collect(),
            excluded_modules: names(of_modules).chain(project_option(search, "exclude")).collect(),
            excluded_libraries: names(of_libraries).collect(),
            is_shallow: get(of_libraries, "legacy_shallowReactNativeLinking") == true,
        }
    }

    pub fn is_local(&self, search: &Search<'_>, package: &Installed) -> bool {
        search.fs.real(&self.native_modules_dir).is_some_and(|it| package.root.starts_with(it))
    }
}

/// What every `use_expo_modules!` or `useExpoModules` is given, or `expoAutolinking` is set to. A
/// `Podfile` has a call for each target.
fn project_option(search: &Search<'_>, key: &str) -> Vec<String> {
    let calls: Vec<_> = search.project.expo_modules_calls().map(|it| it.value_of(key)).collect();
    let is_in_all = |value: &&String| calls.iter().all(|call| call.contains(value));
    let set = search.project.statements.iter().filter(|it| it.starts_with("expoAutolinking"));
    let given = calls.first().copied().into_iter().flatten().filter(is_in_all);
    given.chain(set.flat_map(|it| it.value_of(key))).cloned().collect()
}

/// Whether the `production` profile of `eas.json` sets the variable. This machine's own
/// environment says nothing about the build's.
pub fn eas_uses_community(search: &Search<'_>) -> bool {
    const MAX_EXTENDS: usize = 5;
    let eas = search.fs.read_json(&search.app.root.join("eas.json")).unwrap_or_default();
    let extended = |profile: &&Value| Some(&eas["build"][profile["extends"].as_str()?]);
    let profiles = std::iter::successors(Some(&eas["build"]["production"]), extended);
    let mut layers = profiles.take(MAX_EXTENDS).flat_map(|it| [&it[search.platform.as_str()], it]);
    layers.find_map(|layer| layer["env"].get(USE_COMMUNITY)).is_some_and(|value| value == "1")
}
