//! Up to SDK 53, Expo searched folders for modules, and linked only the app's own libraries.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::options::Options;
use crate::discover::installed::{EXPO_MODULE_CONFIGS, Installed, Origin, Packages, names_in};
use crate::discover::search::Search;
use crate::discover::statements::{Syntax, statements};
use crate::error::Result;
use crate::platform::Platform;

/// Every module in the search paths, whether or not anything depends on it. Where there are several
/// paths, as in a monorepo, only the local ones and those that `dependencies` lead to.
pub fn find_modules(search: &Search<'_>, options: &Options, found: &Packages) -> Result<Packages> {
    let mut modules = found.clone();
    let mut path_count = options.search_paths.len();
    if path_count == 0 {
        let paths = find_default_paths(search);
        path_count = paths.len();
        find_packages_config_paths(search, paths, &mut modules)?;
    }
    if path_count > 1 {
        let wanted = project_dependencies(search);
        modules.retain(|name, it| wanted.contains(name.as_str()) || options.is_local(search, it));
    }
    Ok(modules)
}

fn find_default_paths(search: &Search<'_>) -> Vec<PathBuf> {
    let is_package = |folder: &&Path| search.fs.is_file(&folder.join("package.json"));
    search.app.root.ancestors().filter(is_package).map(|it| it.join("node_modules")).collect()
}

fn find_packages_config_paths(
    search: &Search<'_>,
    mut paths: Vec<PathBuf>,
    modules: &mut Packages,
) -> Result<()> {
    let mut next = 0;
    while let Some(path) = paths.get(next).cloned() {
        next += 1;
        for name in names_in(search.fs, &path) {
            let folder = path.join(&name);
            if !modules.contains_key(&name)
                && search.fs.first_file(&folder, &EXPO_MODULE_CONFIGS).is_some()
                && let Some(root) = search.fs.real(&folder)
            {
                let isolated = isolated_modules_path(&root, &name);
                paths.extend(isolated.filter(|path| !paths.contains(path)));
                modules.insert(name, Installed::read(search.fs, root, Origin::Elsewhere)?);
            }
        }
    }
    Ok(())
}

/// pnpm puts a package's dependencies beside its real folder.
fn isolated_modules_path(root: &Path, name: &str) -> Option<PathBuf> {
    let path = root.ancestors().nth(name.split('/').count())?;
    path.ends_with("node_modules").then(|| path.to_owned())
}

fn project_dependencies<'a>(search: &Search<'a>) -> BTreeSet<&'a str> {
    let (mut names, mut pending) = (BTreeSet::new(), vec![search.app]);
    while let Some(package) = pending.pop() {
        let new = package.manifest.names("dependencies").filter(|name| names.insert(*name));
        pending.extend(new.filter_map(|name| search.dependencies.get(name)));
    }
    names
}

/// The packages that may be React Native libraries. `exclude` does not apply to them.
pub fn find_dependency_roots<'a>(
    search: &Search<'a>,
    sdk: u64,
    in_search_paths: &'a Packages,
) -> impl Iterator<Item = (&'a String, &'a Installed)> {
    const EDGE_TO_EDGE: &str = "react-native-edge-to-edge";
    let searched = in_search_paths.iter().filter(|(name, _)| search.app.manifest.depends_on(name));
    let direct = search.dependencies.iter().filter(|(_, it)| it.origin == Origin::Direct);
    let edge_to_edge = search.dependencies.get_key_value(EDGE_TO_EDGE).filter(|_| {
        sdk == 53 && search.platform == Platform::Android && is_edge_to_edge_enabled(search)
    });
    direct.chain(searched).chain(edge_to_edge)
}

/// By `gradle.properties`, or by the app config from which that is generated.
fn is_edge_to_edge_enabled(search: &Search<'_>) -> bool {
    let files = if search.project.statements.is_empty() {
        crate::discover::APP_CONFIGS.map(|name| search.app.root.join(name)).to_vec()
    } else {
        vec![search.project.folder.join("gradle.properties")]
    };
    files.iter().filter_map(|file| search.fs.read(file).ok()).any(|text| {
        let settings = statements(&text.replace(['"', ' '], ""), Syntax::Hash);
        let forms = ["edgeToEdgeEnabled=true", "edgeToEdgeEnabled:true"];
        settings.iter().any(|setting| forms.iter().any(|form| setting.code.contains(form)))
    })
}
