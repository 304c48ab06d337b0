//! Tells without running Expo whether a stored evaluation still holds.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::child::Outcome;
use super::environment::{Environment, MODE};
use super::values::CONFIG_FILES;
use crate::config::formats::{digest_of_bytes, file_name};
use crate::config::record::{Evaluation, Hashes, Inputs, short_hash};
use crate::config::tree::{Tree, entries_of, installed_package, normal, workspace_root};
use crate::hash::Salt;

const LOCKFILES: [&str; 5] =
    ["package-lock.json", "yarn.lock", "pnpm-lock.yaml", "bun.lock", "bun.lockb"];

/// The hash of a folder that was not listed.
const FOLDER: &str = "folder";

/// A text that spells the platform, the linked packages with their versions, and the patches.
pub struct Installed(pub String);

/// `name` is a path from the app's folder.
fn hash_at(tree: &Tree<'_>, name: &str) -> Option<String> {
    let path = normal(&tree.root.join(name));
    if !path.is_dir() {
        return path.is_file().then(|| digest_of_bytes(&path).unwrap_or_default());
    }
    if !name.ends_with('/') {
        return Some(FOLDER.to_owned());
    }
    let names = entries_of(&path).into_iter().map(|entry| tree.shown(&entry) + "\n");
    Some(short_hash(names.filter(|name| !file_name(name).starts_with('.')).collect::<String>()))
}

/// In a store such as pnpm's, an old version can stay behind after an upgrade. The lockfile tells.
fn installed_digest(tree: &Tree<'_>, installed: &Installed, tools: &[String]) -> String {
    let lockfiles = LOCKFILES.map(|name| tree.shown(&workspace_root(tree.root).join(name)));
    let manifests = tools.iter().map(|folder| format!("{folder}/package.json"));
    let hashes = manifests.chain(lockfiles).map(|name| hash_at(tree, &name).unwrap_or_default());
    short_hash(hashes.fold(installed.0.clone(), |all, hash| all + " " + &hash))
}

/// Everything that a run depended on. `also_read` are the files that its values named.
pub fn inputs(
    tree: &Tree<'_>,
    outcome: &Outcome,
    also_read: &[PathBuf],
    installed: &Installed,
    environment: &Environment,
) -> Inputs {
    let is_entry = |file: &&PathBuf| file.file_stem().is_some_and(|stem| stem == "app.plugin");
    let listed = outcome.plugins.iter().map(|plugin| &plugin.entry);
    let entries = outcome.modules.iter().filter(is_entry).chain(listed);
    let with_plugins: BTreeSet<_> = entries.filter_map(|entry| installed_package(entry)).collect();

    let (mut tools, mut paths) = (BTreeSet::new(), also_read.to_vec());
    for module in &outcome.modules {
        match installed_package(module).filter(|package| !with_plugins.contains(package)) {
            Some((_, folder)) => _ = tools.insert(tree.shown(&folder)),
            None => paths.push(module.clone()),
        }
    }
    paths.extend(with_plugins.iter().map(|(_, folder)| folder.join("package.json")));
    paths.extend(CONFIG_FILES.iter().chain(&["package.json"]).map(|name| tree.root.join(name)));
    let asked = outcome.paths.iter().map(Path::new);
    let names: BTreeSet<_> =
        asked.chain(paths.iter().map(PathBuf::as_path)).map(|it| name_of(tree, it)).collect();

    let tools: Vec<_> = tools.into_iter().collect();
    let variables = outcome.variables.keys().map(String::as_str).chain(["EXPO_NO_DOTENV", MODE]);
    let hash = |name| environment.get(name).map(short_hash);
    Inputs {
        environment: variables.clone().map(|name| (name.into(), hash(name))).collect(),
        given: variables.filter(|name| environment.sets(name)).map(Into::into).collect(),
        reads_mode: outcome.reads_mode,
        files: names.into_iter().map(|name| (name.clone(), hash_at(tree, &name))).collect(),
        installed: installed_digest(tree, installed, &tools),
        tools,
    }
}

/// A path that ends with a slash stands for a listing. An absent folder stands for all in it.
fn name_of(tree: &Tree<'_>, path: &Path) -> String {
    let is_listed = path.to_string_lossy().ends_with(['/', '\\']) && path.is_dir();
    let absent = path.ancestors().take_while(|path| !path.exists()).last();
    let shown = tree.shown(absent.filter(|_| !tree.is_ignored(path)).unwrap_or(path));
    match (shown.is_empty(), is_listed) {
        (true, true) => "./".to_owned(),
        (false, true) => shown + "/",
        (_, false) => shown,
    }
}

/// The variables that a run read, and those of its files that git ignores.
pub fn surroundings(tree: &Tree<'_>, outcome: &Outcome, files: &Hashes) -> Hashes {
    let variables =
        outcome.variables.iter().map(|(name, it)| (name.clone(), it.as_ref().map(short_hash)));
    // What counts of an env file is its variables.
    let is_local =
        |name: &str| !is_env_file(name) && tree.is_ignored(&normal(&tree.root.join(name)));
    let files =
        files.iter().filter(|(name, hash)| hash.as_deref() != Some(FOLDER) && is_local(name));
    variables.chain(files.map(|(name, hash)| (name.clone(), hash.clone()))).collect()
}

pub fn is_env_file(name: &str) -> bool {
    file_name(name).starts_with(".env")
}

/// Whether git ignores one of the files that an evaluation found.
pub fn has_local_files(tree: &Tree<'_>, evaluation: &Evaluation) -> bool {
    let mut files = evaluation.inputs.iter().flat_map(|inputs| &inputs.files);
    files.any(|(name, hash)| hash.is_some() && tree.is_ignored(&normal(&tree.root.join(name))))
}

/// The files that an evaluation depends on.
pub fn inputs_of(tree: &Tree<'_>, evaluation: &Evaluation) -> Vec<PathBuf> {
    let names = evaluation.runs().flat_map(|run| &run.inputs).flat_map(|inputs| &inputs.files);
    let names = names.filter(|(_, hash)| hash.as_deref() != Some(FOLDER)).map(|(name, _)| &**name);
    names.chain(CONFIG_FILES).map(|name| normal(&tree.root.join(name))).collect()
}

pub enum Reuse {
    Same(Evaluation),
    /// This machine has none of the variables and git-ignored files that the stored one had.
    AsFreshClone(Evaluation),
}

/// What the config would give here, if a stored evaluation tells that.
pub fn reuse(
    tree: &Tree<'_>,
    installed: &Installed,
    stored: &Evaluation,
    salt: Option<&Salt>,
    environment: &Environment,
) -> Option<Reuse> {
    let sealed = |name: &str, hash: String| salt.map(|it| it.item(name, &hash).1).unwrap_or(hash);
    let inputs = stored.inputs.as_ref()?;
    let (mut is_same, mut is_fresh) = (true, true);
    for (name, hash) in &inputs.environment {
        let here = environment.get(name).map(|value| sealed(name, short_hash(value)));
        let is_given = environment.sets(name) || inputs.given.contains(name);
        is_same &= here == *hash;
        is_fresh &= if is_given { here == *hash } else { here.is_none() };
    }
    for (name, hash) in &inputs.files {
        let here = hash_at(tree, name).map(|hash| sealed(name, hash));
        let is_local = hash.is_some() && tree.is_ignored(&normal(&tree.root.join(name)));
        is_same &= here == *hash;
        is_fresh &= if is_local { here.is_none() } else { here == *hash };
        if !is_same && !is_fresh {
            return None;
        }
    }
    if installed_digest(tree, installed, &inputs.tools) != inputs.installed {
        return None;
    }
    let mut evaluation = Evaluation { is_sealed: salt.is_some(), ..stored.alone() };
    if is_same {
        return Some(Reuse::Same(evaluation));
    }
    if let Some(fresh) = evaluation.in_fresh_clone.take() {
        evaluation.sections.retain(|section| !section.origin.local);
        evaluation.sections.extend(fresh.sections);
        evaluation.surroundings.extend(fresh.surroundings);
    }
    is_fresh.then_some(Reuse::AsFreshClone(evaluation))
}
