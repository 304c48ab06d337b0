//! What stands for a config that did not run: all that it names. A waiver lasts while that does.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::child::Outcome;
use super::inputs::is_env_file;
use super::mentions::mentioned;
use super::secrets::Secrets;
use super::values::{CONFIG_FILES, named_files, public_of_static, static_config};
use crate::config::formats::javascript::{self, Script};
use crate::config::formats::{read_json5, text_of};
use crate::config::record::{Evaluation, Items, Kind, Origin, Section};
use crate::config::tree::{Tree, entries_of, installed_package, normal};
use crate::discover::{Manifest, resolve};
use crate::error::Result;

const MODULE_ENDINGS: [&str; 8] = ["", ".js", ".ts", ".cjs", ".mjs", ".cts", ".mts", ".json"];

const MAX_CAUSE_CHARACTERS: usize = 400;

pub fn failed(
    tree: &Tree<'_>,
    file: &Path,
    outcome: &Outcome,
    cause: &str,
    secrets: &Secrets,
) -> Result<Evaluation> {
    let configs = CONFIG_FILES.iter().map(|name| tree.root.join(name)).filter(|it| it.is_file());
    let configs: Vec<_> = configs.collect();
    let mut sections: Vec<_> = configs.iter().map(|it| tree.file(it)).collect::<Result<_>>()?;
    let behind = behind(tree, &configs, outcome)?.into_iter();
    sections.extend(behind.filter(|it| !it.origin.local).map(|it| it.since(2)));

    let root = format!("{}{}", tree.root.display(), std::path::MAIN_SEPARATOR);
    let cause = secrets.redact(&cause.replace(&root, ""));
    let lines: Vec<_> = cause.lines().map(str::trim).filter(|it| !it.is_empty()).take(2).collect();
    Ok(Evaluation {
        source: tree.shown(file),
        failed: true,
        cause: Some(lines.join(" ").chars().take(MAX_CAUSE_CHARACTERS).collect()),
        public: public_of_static(&static_config(tree.root).unwrap_or_default().0),
        sections,
        ..Evaluation::default()
    })
}

/// The modules, files and packages that the configs name, and those that these name in turn.
fn behind(tree: &Tree<'_>, configs: &[PathBuf], outcome: &Outcome) -> Result<Vec<Section>> {
    let is_own = |path: &&PathBuf| installed_package(path).is_none() && !tree.is_ignored(path);
    let mut pending: Vec<_> =
        outcome.modules.iter().filter(is_own).chain(configs).cloned().collect();
    let env_files = entries_of(tree.root).into_iter().filter(|it| is_env_file(&tree.shown(it)));
    let mut named: BTreeSet<_> =
        env_files.chain(["cng-patches", "eas.json"].map(|it| tree.root.join(it))).collect();
    let (mut modules, mut packages) = (BTreeSet::new(), Items::default());
    while let Some(file) = pending.pop() {
        // A manifest is loaded for its version number.
        if file.ends_with("package.json") || !file.is_file() || !modules.insert(file.clone()) {
            continue;
        }
        let script = script_of(tree, &file)?;
        named.extend(mentioned(tree, &file, &script));
        let beside = file.parent().unwrap_or(tree.root);
        for text in script.strings.iter().filter(|text| !text.contains(['\0', '\n', ' '])) {
            if text.starts_with('.') {
                let found = [beside, tree.root].map(|from| module_at(&from.join(text)));
                pending.extend(found.iter().flatten().filter(is_own).cloned());
            } else if let Some((name, folder)) = plugin_package(beside, text) {
                if tree.is_installed(&folder) {
                    let manifest = Manifest::read_if_present(&folder)?;
                    packages.hash(Kind::File, name, manifest.text("version").unwrap_or_default());
                } else {
                    pending.extend(module_at(&folder.join("app.plugin")));
                }
            }
        }
    }
    let mut sections = vec![Section { origin: Origin::new("package.json"), items: packages }];
    for path in modules.iter().chain(&named).filter(|path| !configs.contains(path)) {
        if path.is_file() {
            sections.push(tree.file(path)?);
        } else {
            sections.extend(named_files(tree, path)?);
        }
    }
    Ok(sections)
}

fn script_of(tree: &Tree<'_>, file: &Path) -> Result<Script> {
    let shown = tree.shown(file);
    Ok(if javascript::is_javascript(&shown) {
        javascript::parse(&shown, &text_of(file)?)
    } else {
        let json = read_json5(file).unwrap_or_default().to_string();
        let strings = json.split('"').map(str::to_owned).collect();
        Script { code: String::new(), strings }
    })
}

fn module_at(path: &Path) -> Option<PathBuf> {
    let path = normal(path);
    let stems = [path.clone(), path.join("app.plugin"), path.join("index")];
    let with =
        |stem: PathBuf| MODULE_ENDINGS.map(|it| PathBuf::from(format!("{}{it}", stem.display())));
    let is_module = |file: &PathBuf| {
        let name = file.to_string_lossy();
        file.is_file() && (javascript::is_javascript(&name) || name.ends_with(MODULE_ENDINGS[7]))
    };
    stems.into_iter().flat_map(with).find(is_module)
}

/// The name and the folder of the package that a text starts with.
fn plugin_package(from: &Path, text: &str) -> Option<(String, PathBuf)> {
    let steps = if text.starts_with('@') { 2 } else { 1 };
    let name = text.split('/').take(steps).collect::<Vec<_>>().join("/");
    let folder = resolve::package(from, &name).filter(|_| !name.is_empty())?;
    Some((name, folder))
}
