//! What a snapshot stores of an app's configuration: public names, and hashes of values.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::hash::hash_of;

/// The version of what is recorded and how it is hashed.
pub const RECIPE: u32 = 1;

/// The Android variant that has no source set of its own.
pub const MAIN_VARIANT: &str = "main";

/// In place of a hash, for a value that is another in every evaluation, such as the time.
pub const VARIES: &str = "varies";

/// What an item is, which decides how it is compared and what its absence does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    UsageText,
    Plist,
    Entitlement,
    /// Its value is the last API level that it is asked for on, if there is one.
    Permission,
    Manifest,
    /// An action and an address. Its value lists the categories and settings, with spaces between.
    Intent,
    Font,
    /// A file or value that JS can ask for by name.
    Resource,
    /// A library's layouts, colours and the like, which only its native code uses.
    Interface,
    /// A key of react-native-config.
    Variable,
    /// A static feature flag.
    Flag,
    /// A permission that react-native-permissions is built to ask for.
    Handler,
    /// A source file that an Xcode target compiles.
    Compiled,
    Dependency,
    /// A line of `Podfile.lock`.
    Pod,
    /// A build setting. Its removal is a change, because a default takes over.
    Setting,
    File,
    /// A config plugin that edits native files, or an item of a list in its options.
    Plugin,
    /// The code of a packaged plugin. It counts only while the package's version is the same.
    PluginPackage,
    Patch,
    /// A patched Expo module. Its value says whether the build uses its prebuilt library.
    PatchedModule,
    /// An element that a manifest takes out of those below it. It is never compared.
    Removed,
    /// Stands for its source, whose items count only where both sides have it.
    Marker,
}

impl Kind {
    pub fn of_resource(name: &str) -> Self {
        let is_font = [".ttf", ".otf", ".ttc"].iter().any(|end| name.to_lowercase().ends_with(end));
        if is_font { Self::Font } else { Self::Resource }
    }
}

/// The value of a usage text in a build setting that Xcode is not told to use.
pub const UNUSED: &str = "unused";

/// The value of a `PatchedModule` whose patch the build leaves out.
pub const PREBUILT: &str = "prebuilt";

/// Values by kind and name. A value is empty where only presence counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Items(BTreeMap<Kind, BTreeMap<String, String>>);

impl Items {
    pub fn has(&mut self, kind: Kind, name: impl Into<String>) {
        self.set(kind, name, String::new());
    }

    pub fn hash(&mut self, kind: Kind, name: impl Into<String>, value: impl AsRef<[u8]>) {
        self.set(kind, name, short_hash(value));
    }

    /// `value` is stored as it is, so it must be a hash or public.
    pub fn set(&mut self, kind: Kind, name: impl Into<String>, value: String) {
        self.0.entry(kind).or_default().insert(name.into(), value);
    }

    pub fn get(&self, kind: Kind, name: &str) -> Option<&str> {
        self.0.get(&kind)?.get(name).map(String::as_str)
    }

    /// An item of a list, which may be a secret.
    pub fn has_concealed(&mut self, kind: Kind, list: &str, item: &str) {
        self.has(kind, concealed(list, item));
    }

    /// Puts a hash in place of each list item that may be a secret.
    #[must_use]
    pub fn concealing(&self, is_secret: impl Fn(&str) -> bool) -> Self {
        let mut items = Self::default();
        for (kind, name, value) in self.iter() {
            let is_listed = kind == Kind::Intent
                || (matches!(kind, Kind::Plist | Kind::Entitlement | Kind::Manifest)
                    && value.is_empty());
            // The name keeps as many words as it can. Its first is the list's.
            let splits = name.rmatch_indices(' ').map(|(at, _)| (&name[..at], &name[at + 1..]));
            let mut splits =
                splits.filter(|(list, _)| list.split_once(' ').is_none_or(|it| !is_secret(it.1)));
            let shown = match splits.next() {
                Some((list, item))
                    if is_listed && is_secret(name) && concealed_hash(name).is_none() =>
                {
                    concealed(list, item)
                }
                _ => name.to_owned(),
            };
            items.set(kind, shown, value.to_owned());
        }
        items
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Kind, &str, &str)> {
        self.0.iter().flat_map(|(&kind, values)| {
            values.iter().map(move |(name, value)| (kind, name.as_str(), value.as_str()))
        })
    }
}

pub fn short_hash(value: impl AsRef<[u8]>) -> String {
    hash_of(value.as_ref())[..16].to_owned()
}

fn concealed(list: &str, item: &str) -> String {
    format!("{list} #{}", short_hash(format!("{list} {item}")))
}

fn concealed_hash(name: &str) -> Option<&str> {
    name.rsplit_once(" #").map(|(_, hash)| hash).filter(|hash| hash.len() == 16)
}

/// Where items come from, and where they apply.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Origin {
    /// A path from the app's folder, or a package's name and a path in it.
    pub source: String,
    /// The flavours, or Xcode targets and configurations, that have the items. Empty for all.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub variants: BTreeSet<String>,
    /// The packages or local pods that bring the items. `Record::versions` has each.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub owners: BTreeSet<String>,
    /// An extension, watch app or other target that does not run the app's JS.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// It is a git-ignored file or depends on a variable, so another machine may lack it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub local: bool,
}

impl Origin {
    pub fn new(source: impl Into<String>) -> Self {
        Self { source: source.into(), ..Self::default() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Section {
    #[serde(flatten)]
    pub origin: Origin,
    pub items: Items,
}

#[derive(Clone, Copy)]
pub struct Item<'r> {
    pub origin: &'r Origin,
    pub kind: Kind,
    pub name: &'r str,
    pub value: &'r str,
}

impl Item<'_> {
    /// What makes two items the same item, whether or not their names are concealed.
    pub fn key(&self) -> Key {
        let name = concealed_hash(self.name).map_or_else(|| short_hash(self.name), str::to_owned);
        Key { kind: self.kind, name, target: self.origin.target.clone() }
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    kind: Kind,
    name: String,
    target: Option<String>,
}

pub fn items_of<'r>(
    sections: impl IntoIterator<Item = &'r Section>,
) -> impl Iterator<Item = Item<'r>> {
    sections.into_iter().flat_map(|Section { origin, items }| {
        items.iter().map(move |(kind, name, value)| Item { origin, kind, name, value })
    })
}

/// One section for each origin, in order.
pub fn grouped<'r>(items: impl IntoIterator<Item = Item<'r>>) -> Vec<Section> {
    let mut groups = BTreeMap::<_, Items>::new();
    for Item { origin, kind, name, value } in items {
        groups.entry(origin).or_default().set(kind, name, value.to_owned());
    }
    groups.into_iter().map(|(origin, items)| Section { origin: origin.clone(), items }).collect()
}

/// Joins what each variant has. An item names its variants unless all have it.
pub fn joined(variants: &BTreeMap<String, Vec<Section>>) -> Vec<Section> {
    let mut holders = BTreeMap::<_, BTreeSet<String>>::new();
    for (variant, sections) in variants {
        for Item { origin, kind, name, value } in items_of(sections) {
            holders.entry((origin, kind, name, value)).or_default().insert(variant.clone());
        }
    }
    let mut groups = BTreeMap::<_, Items>::new();
    for ((origin, kind, name, value), mut holders) in holders {
        if holders.len() == variants.len() {
            holders.clear();
        }
        let origin = Origin { variants: holders, ..origin.clone() };
        groups.entry(origin).or_default().set(kind, name, value.to_owned());
    }
    groups.into_iter().map(|(origin, items)| Section { origin, items }).collect()
}

/// An app's configuration for one platform.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Record {
    pub recipe: u32,
    /// Taken after the build, from a commit: git-ignored files and variables are unknown.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub reconstructed: bool,
    /// Read from a native project that is kept with the sources.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub native_project: bool,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub variants: BTreeSet<String>,
    /// The version of each package and local pod that can own items.
    pub versions: BTreeMap<String, String>,
    pub sections: Vec<Section>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expo: Option<Evaluation>,
}

impl Record {
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        items_of(self.expo.iter().flat_map(|expo| &expo.sections).chain(&self.sections))
    }

    pub fn version_of(&self, owner: &str) -> Option<&String> {
        self.versions.get(owner).or_else(|| self.expo.as_ref()?.versions.get(owner))
    }
}

/// Hashes by name. `None` stands for a variable that is not set, or a file that is absent.
pub type Hashes = BTreeMap<String, Option<String>>;

/// What Expo's config gave, and all that it took to give it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Evaluation {
    /// The config's file.
    pub source: String,
    /// It gave no result. `sections` then has the hash of its files.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub failed: bool,
    /// Versions, ids and the settings for engine and architecture.
    pub public: serde_json::Value,
    /// The version of each package that has a plugin.
    pub versions: BTreeMap<String, String>,
    pub sections: Vec<Section>,
    /// The variables and git-ignored files that the config read.
    pub surroundings: Hashes,
    /// `None` where it is the same, or was not asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub in_fresh_clone: Option<FreshClone>,
    /// `None` where they cannot be listed, as when the config runs a program.
    pub inputs: Option<Inputs>,
}

/// How an evaluation differs with no variables set and no git-ignored files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FreshClone {
    pub surroundings: Hashes,
    /// What it gives in place of the sections that are `local`.
    pub sections: Vec<Section>,
}

impl Evaluation {
    /// The variables and git-ignored files that this one had, and the other lacked.
    pub fn had_more_than<'e>(&'e self, other: &Self) -> Vec<&'e str> {
        let without = self.in_fresh_clone.iter().flat_map(|fresh| &fresh.surroundings);
        let lacked = without.filter(|(name, hash)| other.surroundings.get(*name) == Some(hash));
        lacked.map(|(name, _)| name.as_str()).collect()
    }
}

/// While all of these are the same, so is the evaluation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Inputs {
    /// The variables as the process had them, before any `.env` file.
    pub environment: Hashes,
    /// Files, and the listings of folders, which end with a slash.
    pub files: Hashes,
    /// The folders of the packages that ran, other than plugins.
    pub tools: Vec<String>,
    /// The digest of those packages, the linked ones, the lockfile and the patches.
    pub installed: String,
}
