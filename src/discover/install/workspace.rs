//! The folder that an app is installed from: its manager, lockfile, catalogs and overrides.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde_json::Value;

use super::lockfile::{Lockfile, Manager};
use super::outline::Block;
use crate::discover::Manifest;
use crate::files;

/// Each manager's name, its lockfiles, and what it writes into `node_modules` as an install ends.
const MANAGERS: [(Manager, &str, &[&str], &[&str]); 4] = [
    (Manager::Bun, "bun", &["bun.lock", "bun.lockb"], &[]),
    (Manager::Pnpm, "pnpm", &["pnpm-lock.yaml"], &[".pnpm/lock.yaml", ".modules.yaml"]),
    (Manager::Yarn, "yarn", &["yarn.lock"], &[".yarn-integrity", ".yarn-state.yml"]),
    (Manager::Npm, "npm", &["npm-shrinkwrap.json", "package-lock.json"], &[".package-lock.json"]),
];

pub struct Workspace {
    pub root: PathBuf,
    manifest: Value,
    /// Its manager, name and text.
    lockfile: Option<(Manager, &'static str, String)>,
    /// The manager's own record of the last install.
    receipts: Vec<PathBuf>,
    /// The text of `pnpm-workspace.yaml` or `.yarnrc.yml`.
    settings: String,
    /// Each selector, with what it forces. One that is nested forces nothing certain.
    overrides: BTreeMap<String, Option<String>>,
}

impl Workspace {
    pub fn of(app: &Path) -> Self {
        let has_lockfile =
            |at: &&Path| MANAGERS.iter().flat_map(|it| it.2).any(|name| at.join(name).is_file());
        let root = Some(app).filter(has_lockfile).or(files::workspace_root(app)).unwrap_or(app);
        let manifest = Manifest::read(root).unwrap_or_default().0;
        let named = manifest["packageManager"].as_str().and_then(|it| it.split('@').next());
        let found = MANAGERS.iter().rev().filter_map(|&(manager, program, lockfiles, receipts)| {
            let name = *lockfiles.iter().find(|name| root.join(name).is_file())?;
            let receipts = receipts.iter().map(|it| root.join("node_modules").join(it));
            Some((manager, program, name, receipts.collect::<Vec<_>>()))
        });
        // Of several lockfiles, that of the manager that is named, or else that was run last.
        let chosen = found.max_by_key(|it| (Some(it.1) == named, last_written(&it.3)));
        let text = |name: &str| files::read_lossy(&root.join(name)).unwrap_or_default();
        let mut workspace = Self {
            root: root.to_owned(),
            manifest,
            lockfile: chosen.as_ref().map(|&(manager, _, name, _)| (manager, name, text(name))),
            receipts: chosen.map(|it| it.3).unwrap_or_default(),
            settings: text("pnpm-workspace.yaml") + "\n" + &text(".yarnrc.yml"),
            overrides: BTreeMap::new(),
        };
        workspace.overrides = workspace.read_overrides();
        workspace
    }

    fn read_overrides(&self) -> BTreeMap<String, Option<String>> {
        let (all, manager) = (&self.manifest, self.lockfile.as_ref().map(|it| it.0));
        let is_by = |managers: &[Manager]| manager.is_some_and(|it| managers.contains(&it));
        let is_old_pnpm = || is_by(&[Manager::Pnpm]) && self.pnpm_major().is_some_and(|it| it < 11);
        let tables: [(_, &dyn Fn() -> bool); 3] = [
            (&all["overrides"], &|| is_by(&[Manager::Npm, Manager::Bun])),
            (&all["resolutions"], &|| is_by(&[Manager::Yarn, Manager::Bun]) || is_old_pnpm()),
            (&all["pnpm"]["overrides"], &is_old_pnpm),
        ];
        let mut found = BTreeMap::new();
        for (table, applies) in tables {
            let applies = table.is_object() && applies();
            for (key, value) in table.as_object().into_iter().flatten() {
                let nested = value.as_object().into_iter().flat_map(|it| it.keys());
                found.extend(nested.map(|inner| (format!("{key}>{inner}"), None)));
                let forced = value.as_str().filter(|_| applies).map(str::to_owned);
                let known: &mut Option<_> = found.entry(key.clone()).or_default();
                *known = forced.or(known.take());
            }
        }
        let in_settings = Block::document(&self.settings).get("overrides").pairs();
        found.extend(in_settings.map(|(key, range)| (key.to_owned(), Some(range.to_owned()))));
        found
    }

    /// From version 11, pnpm takes no settings from `package.json`.
    fn pnpm_major(&self) -> Option<u32> {
        let text = files::read_lossy(&self.root.join("node_modules/.modules.yaml")).ok()?;
        text.split_once("packageManager")?.1.split_once("pnpm@")?.1.split('.').next()?.parse().ok()
    }

    pub(super) fn lockfile(&self) -> Option<(&'static str, Lockfile<'_>)> {
        let (manager, name, text) = self.lockfile.as_ref()?;
        Some((name, Lockfile::parse(*manager, text)?))
    }

    /// That of the lockfile, unless it is Bun's binary one.
    pub(super) fn text_lockfile_name(&self) -> Option<&'static str> {
        self.lockfile.as_ref().map(|it| it.1).filter(|&name| name != "bun.lockb")
    }

    /// What the overrides that are about a package force. `None` stands for one that holds only in
    /// places.
    pub(super) fn overrides_of(&self, name: &str) -> Vec<Option<String>> {
        let is_about = |key: &str| {
            key.match_indices(name).any(|(at, _)| {
                let (before, after) = (&key[..at], &key[at + name.len()..]);
                (before.is_empty() || before.ends_with(['/', '>']))
                    && (after.is_empty() || after.starts_with('@'))
            })
        };
        let forced = |(key, range): (&String, &Option<String>)| {
            let range = range.as_deref().filter(|_| key.trim_start_matches("**/") == name)?;
            Some(self.expand(name, range))
        };
        self.overrides.iter().filter(|(key, _)| is_about(key)).map(forced).collect()
    }

    /// The range that a `catalog:` stands for. Any other stays as it is.
    pub(super) fn expand(&self, name: &str, range: &str) -> String {
        let Some(catalog) = range.strip_prefix("catalog:") else { return range.to_owned() };
        let is_default = matches!(catalog, "" | "default");
        let paths = [vec!["catalogs", if is_default { "default" } else { catalog }, name]];
        let find = |path: Vec<&str>| {
            let in_yaml = path.iter().fold(Block::document(&self.settings), |it, key| it.get(key));
            let in_json = [&self.manifest["workspaces"], &self.manifest]
                .into_iter()
                .find_map(|top| path.iter().fold(top, |it, key| &it[key]).as_str());
            Some(in_yaml.value).filter(|it| !it.is_empty()).or(in_json)
        };
        let mut paths = paths.into_iter().chain(is_default.then(|| vec!["catalog", name]));
        paths.find_map(find).unwrap_or(range).to_owned()
    }

    pub(super) fn receipt(&self) -> String {
        self.receipts.iter().filter_map(|file| files::read_lossy(file).ok()).collect()
    }

    /// When the last install ended, before the project's own scripts ran.
    pub fn installed_at(&self) -> Option<SystemTime> {
        last_written(&self.receipts)
    }

    /// What the lockfile says of the content of each of an app's dependencies.
    pub fn sources(&self, app: &Path) -> Vec<(String, String)> {
        let Some((_, lockfile)) = self.lockfile() else { return Vec::new() };
        let manifest = Manifest::read(app).unwrap_or_default().0;
        let folder = files::relative(&self.root, app);
        let source = |(name, range): (&String, &Value)| {
            let range = self.expand(name, range.as_str()?);
            Some((name.clone(), lockfile.of_project(&folder, name, &range)?.source))
        };
        manifest["dependencies"].as_object().into_iter().flatten().filter_map(source).collect()
    }
}

fn last_written(files: &[PathBuf]) -> Option<SystemTime> {
    files.iter().filter_map(|file| fs::metadata(file).ok()?.modified().ok()).max()
}
