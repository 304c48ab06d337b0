//! The items of a configuration: public names, and hashes of values.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::hash::hash_of;
use crate::unicode::composed;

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
    /// An element that a manifest takes out of those below it, which a Maven library may have.
    Removed,
    /// The value of a key of react-native-config that is named like a version or an id.
    Identity,
    /// A rule that keeps code when the binary is shrunk.
    KeepRule,
    /// A release build is shrunk, so that keep rules count.
    Shrunk,
    /// A language that only translates the app's name and usage texts.
    Language,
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

/// The value of a usage text whose words a build setting has to fill in.
pub const UNFILLED: &str = "unfilled";

/// The value of a resource that a project lists, and that is not there.
pub const ABSENT: &str = "absent";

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
        self.0.entry(kind).or_default().insert(composed(&name.into()).into_owned(), value);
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

    /// Those that another does not have with the same value.
    #[must_use]
    pub fn without(&self, other: &Self) -> Self {
        let mut rest = Self::default();
        for (kind, name, value) in self.iter().filter(|it| other.get(it.0, it.1) != Some(it.2)) {
            rest.set(kind, name, value.to_owned());
        }
        rest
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

/// A name that many others are going to start with. A long one would multiply.
pub fn bounded(name: &str) -> Cow<'_, str> {
    const LONGEST: usize = 512;
    if name.len() <= LONGEST {
        return name.into();
    }
    format!("{}…{}", &name[..name.floor_char_boundary(LONGEST / 4)], short_hash(name)).into()
}

pub fn short_hash(value: impl AsRef<[u8]>) -> String {
    hash_of(value.as_ref())[..16].to_owned()
}

fn concealed(list: &str, item: &str) -> String {
    format!("{list} #{}", short_hash(format!("{list} {item}")))
}

pub fn concealed_hash(name: &str) -> Option<&str> {
    name.rsplit_once(" #").map(|(_, hash)| hash).filter(|hash| hash.len() == 16)
}
