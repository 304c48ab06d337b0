//! The lockfiles of npm, Yarn, pnpm and Bun, as one graph.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::outline::{Block, unquoted};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manager {
    Npm,
    Yarn,
    Pnpm,
    Bun,
}

pub enum Lockfile<'t> {
    /// By the folder that a package is installed in.
    Npm(FxHashMap<Cow<'t, str>, &'t RawValue>),
    /// By `name@range`.
    Yarn(FxHashMap<&'t str, Block<'t>>),
    Pnpm {
        importers: Block<'t>,
        packages: Blocks<'t>,
        snapshots: Blocks<'t>,
    },
    /// Its packages are by the names that lead to them.
    Bun(Value),
}

type Blocks<'t> = FxHashMap<&'t str, Block<'t>>;

/// A package of a lockfile.
pub struct Locked {
    /// Its entry.
    pub key: String,
    pub version: String,
    /// What tells it from other content of that version: a checksum, a commit or a URL.
    pub source: String,
    /// Each name, with what the entry says of it.
    pub dependencies: Vec<(String, String)>,
}

#[derive(Deserialize)]
struct NpmLockfile<'t> {
    /// npm 6 has none.
    #[serde(borrow, default)]
    packages: FxHashMap<Cow<'t, str>, &'t RawValue>,
}

const KINDS: [&str; 3] = ["dependencies", "optionalDependencies", "peerDependencies"];

impl<'t> Lockfile<'t> {
    /// `None` for one that is damaged, or is in the middle of a merge.
    pub fn parse(manager: Manager, text: &'t str) -> Option<Self> {
        if text.contains("\n<<<<<<< ") {
            return None;
        }
        Some(match manager {
            Manager::Npm => Self::Npm(serde_json::from_str::<NpmLockfile<'_>>(text).ok()?.packages),
            Manager::Bun => {
                // It is JSON but for trailing commas. `json5` would recurse without a limit.
                let mut json = String::with_capacity(text.len());
                for part in text.split_inclusive(',') {
                    if part.trim_start().starts_with(['}', ']']) && json.ends_with(',') {
                        json.pop();
                    }
                    json.push_str(part);
                }
                Self::Bun(serde_json::from_str(&json).ok()?)
            }
            Manager::Yarn => {
                let entries = Block::document(text).entries().into_iter();
                let each = entries.flat_map(|(keys, block)| {
                    keys.split(", ").map(move |key| (unquoted(key), block))
                });
                Self::Yarn(each.collect())
            }
            Manager::Pnpm => {
                let whole = Block::document(text);
                let parts: Blocks<'_> = whole.entries().into_iter().collect();
                let [packages, snapshots] = ["packages", "snapshots"]
                    .map(|key| parts.get(key).iter().flat_map(|it| it.entries()).collect());
                let importers = parts.get("importers").copied().unwrap_or(whole);
                Self::Pnpm { importers, packages, snapshots }
            }
        })
    }

    /// A dependency of the workspace's package in `folder`, which is empty for the top.
    pub fn of_project(&self, folder: &str, name: &str, range: &str) -> Option<Locked> {
        match self {
            Self::Npm(packages) if !packages.contains_key(folder) => None,
            Self::Npm(_) | Self::Yarn(_) => self.of_entry(folder, name, range),
            Self::Pnpm { importers, .. } => {
                let own = importers.get(if folder.is_empty() { "." } else { folder });
                // Before version 9, a project with no workspace has these at the top.
                let places = [own, *importers].into_iter().take(1 + usize::from(folder.is_empty()));
                let kinds = ["dependencies", "devDependencies", "optionalDependencies"];
                let mut said =
                    places.flat_map(|it| kinds.into_iter().map(move |kind| it.get(kind)));
                said.find_map(|it| self.of_entry("", name, it.get(name).get("version").value))
            }
            Self::Bun(all) => {
                let own = all["workspaces"].get(folder)?["name"].as_str();
                self.of_entry(own.filter(|_| !folder.is_empty()).unwrap_or(""), name, range)
            }
        }
    }

    /// A dependency of the entry `from`, which says `said` of it.
    pub fn of_entry(&self, from: &str, name: &str, said: &str) -> Option<Locked> {
        match self {
            Self::Npm(packages) => {
                let (key, entry) = upwards(from).find_map(|above| {
                    let key = format!("{above}node_modules/{name}");
                    Some((key.clone(), packages.get(&*key)?))
                })?;
                let entry: Value = serde_json::from_str(entry.get()).ok()?;
                let source = format!("{} {}", entry["resolved"], entry["integrity"]);
                Some(Locked::in_json(key, entry["version"].as_str()?, source, &entry))
            }
            Self::Bun(all) => {
                // A scope is no step of its own.
                let is_scope =
                    |it: &str| it.rsplit('/').nth(1).is_some_and(|it| it.starts_with('@'));
                let mut keys = upwards(from).filter(|it| !is_scope(it)).map(|it| it + name);
                let key = keys.find(|key| all["packages"].get(key).is_some())?;
                let entry = all["packages"][&key].as_array()?;
                let source = entry.first()?.as_str()?;
                let about = entry.iter().find(|it| it.is_object()).unwrap_or(&Value::Null);
                Some(Locked::in_json(key, source.rsplit('@').next()?, source.to_owned(), about))
            }
            Self::Yarn(entries) => {
                let keys = [format!("{name}@{said}"), format!("{name}@npm:{said}")];
                // Yarn respells a path, or adds whose it is.
                let by_path = || {
                    let protocol = ["file:", "patch:"].iter().find(|it| said.starts_with(**it))?;
                    let start = format!("{name}@{protocol}");
                    let mut found = entries.iter().filter(|(key, _)| key.starts_with(&start));
                    found.next().filter(|_| found.next().is_none())
                };
                let exact = keys.iter().find_map(|key| entries.get_key_value(&**key));
                let (key, entry) = exact.or_else(by_path)?;
                let source = [entry.get("resolved").value, entry.get("resolution").value].concat();
                let mut locked =
                    Locked::in_outline(key, entry.get("version").value, source, *entry);
                // A peer's range leads to no entry.
                let peers = entry.get("peerDependencies").pairs();
                locked.dependencies.extend(peers.map(|(name, _)| (name.to_owned(), String::new())));
                Some(locked)
            }
            Self::Pnpm { packages, snapshots, .. } => {
                let keys = [format!("{name}@{said}"), format!("/{name}@{said}"), said.to_owned()];
                let entries = if snapshots.is_empty() { packages } else { snapshots };
                let (key, entry) = keys.iter().find_map(|key| entries.get_key_value(&**key))?;
                let plain = key.split('(').next()?;
                let about = packages.get(plain).unwrap_or(entry);
                let stated = Some(about.get("version").value).filter(|it| !it.is_empty());
                let version = stated.or(plain.rsplit('@').next())?;
                Some(Locked::in_outline(key, version, about.get("resolution").value.into(), *entry))
            }
        }
    }
}

/// `a/b/`, `a/` and nothing, for `a/b`.
fn upwards(path: &str) -> impl Iterator<Item = String> {
    let above = path.rmatch_indices('/').map(|(at, _)| &path[..at]);
    let steps = [path].into_iter().chain(above).filter(|it| !it.is_empty());
    steps.map(|it| format!("{it}/")).chain([String::new()])
}

impl Locked {
    fn in_json(key: String, version: &str, source: String, about: &Value) -> Self {
        let names = KINDS.iter().filter_map(|kind| about[kind].as_object()).flatten();
        let dependencies = names.map(|(name, _)| (name.clone(), String::new())).collect();
        Self { key, version: version.to_owned(), source, dependencies }
    }

    fn in_outline(key: &str, version: &str, source: String, about: Block<'_>) -> Self {
        let pairs = KINDS[..2].iter().flat_map(|kind| about.get(kind).pairs());
        let dependencies = pairs.map(|(name, said)| (name.to_owned(), said.to_owned())).collect();
        Self { key: key.to_owned(), version: version.to_owned(), source, dependencies }
    }

    /// That of a package from git, whose version often stays the same.
    pub fn commit(&self) -> Option<&str> {
        let is_git = ["git+", "git:", "github.com", ".git", "commit"];
        let mut words = self.source.split(|c: char| !c.is_ascii_hexdigit());
        words.find(|it| it.len() == 40).filter(|_| is_git.iter().any(|it| self.source.contains(it)))
    }
}
