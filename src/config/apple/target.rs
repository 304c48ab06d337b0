//! The property lists and build settings of one Xcode target.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::plists::{self, entitlement_items, plist_items};
use super::settings::{Settings, references};
use super::xcode::Xcode;
use crate::config::formats::plist;
use crate::config::harmless;
use crate::config::record::{Items, Kind, Section, UNFILLED, UNUSED};
use crate::config::tree::{Tree, normal};
use crate::error::Result;

const PLIST_KEY: &str = "INFOPLIST_KEY_";

/// Their effect is read, so they are no items themselves.
const UNDERSTOOD_SETTINGS: [&str; 2] = ["INFOPLIST_FILE", "GENERATE_INFOPLIST_FILE"];

/// The file that a setting such as `INFOPLIST_FILE` names.
pub fn file_of(
    tree: &Tree<'_>,
    project: &Xcode,
    settings: &Settings,
    name: &str,
) -> Option<PathBuf> {
    let path = settings.get(name).filter(|path| !path.is_empty())?;
    Some(tree.locate(&normal(&project.folder.join(path.trim_matches('"')))))
}

/// What differs by configuration: the property lists and the build settings.
pub fn configured(tree: &Tree<'_>, project: &Xcode, settings: &Settings) -> Result<Vec<Section>> {
    let reader = Reader { tree, project, settings };
    let existing = |name| file_of(tree, project, settings, name).filter(|path| path.is_file());
    let (mut sections, mut info) = (Vec::new(), Value::Null);
    if let Some(path) = existing("INFOPLIST_FILE") {
        info = plist::read(&path).unwrap_or_default();
        sections.extend(reader.list(&path, |list| reader.info_items(list))?);
        for (key, text) in info.as_object().into_iter().flatten() {
            sections.extend(reader.unfilled(&path, key, text.as_str().unwrap_or_default()));
        }
    }
    if let Some(path) = existing("CODE_SIGN_ENTITLEMENTS") {
        sections.extend(reader.list(&path, entitlement_items)?);
    }

    let cosmetic = cosmetic(settings, &info);
    let is_generated = settings.get("GENERATE_INFOPLIST_FILE").as_deref() == Some("YES");
    for file in settings.iter().map(|(_, setting)| &setting.file).collect::<BTreeSet<_>>() {
        reader.note_derived(file);
    }
    for (name, setting) in settings.iter() {
        let mut items = Items::default();
        if let Some(key) = name.strip_prefix(PLIST_KEY) {
            let value = plist_value(key, &setting.value);
            for (kind, name, value) in reader.info_items(&json!({key: value})).iter() {
                let is_unused = kind == Kind::UsageText && !is_generated;
                items.set(kind, name, if is_unused { UNUSED } else { value }.to_owned());
            }
            if is_generated {
                sections.extend(reader.unfilled(&setting.file, key, &setting.value));
            }
        } else if !cosmetic.contains(name) {
            add_setting(&mut items, name, &setting.value);
        }
        if !items.is_empty() {
            sections.push(tree.section(&setting.file, items));
        }
    }
    Ok(sections)
}

struct Reader<'r> {
    tree: &'r Tree<'r>,
    project: &'r Xcode,
    settings: &'r Settings,
}

impl Reader<'_> {
    /// One that does not parse is hashed.
    fn list(&self, path: &Path, items: impl Fn(&Value) -> Items) -> Result<Vec<Section>> {
        plists::sections(self.tree, path, items).map_or_else(|| Ok(vec![self.tree.file(path)?]), Ok)
    }

    fn info_items(&self, list: &Value) -> Items {
        plist_items(list, &|text| self.is_blank(text) || self.local_file(text).is_some())
    }

    fn is_blank(&self, text: &str) -> bool {
        self.settings.expand(text).is_some_and(|text| text.trim().is_empty())
    }

    /// The git-ignored file that fills a text in.
    fn local_file(&self, text: &str) -> Option<&Path> {
        self.settings.files_behind(text).into_iter().find(|file| self.tree.is_ignored(file))
    }

    /// A script can write the words of a usage text into a git-ignored file. Its key shows the
    /// intent all the same.
    fn unfilled(&self, path: &Path, key: &str, text: &str) -> Vec<Section> {
        if !key.ends_with("UsageDescription") || references(text).next().is_none() {
            return Vec::new();
        }
        self.note_derived(path);
        let with = |path, value: &str| {
            let mut items = Items::default();
            items.set(Kind::UsageText, key, value.to_owned());
            self.tree.section(path, items)
        };
        match self.local_file(text) {
            _ if self.is_blank(text) => vec![with(path, UNFILLED).since(2)],
            Some(file) => vec![with(path, UNFILLED).since(2), with(file, "")],
            None => Vec::new(),
        }
    }

    /// What a file says depends on all the files that have settings.
    fn note_derived(&self, path: &Path) {
        let inputs = self.settings.files().chain([&self.project.file]).cloned();
        self.tree.note(self.tree.source_name(path), |source| source.files.extend(inputs));
    }
}

fn plist_value(key: &str, setting: &str) -> Value {
    match setting {
        "YES" | "NO" => (setting == "YES").into(),
        _ if key.starts_with("UISupportedInterface") => setting.split(' ').collect(),
        _ => setting.into(),
    }
}

pub fn add_setting(items: &mut Items, name: &str, value: &str) {
    let plain_name = name.split('[').next().unwrap_or(name);
    let words: Vec<_> = (value.split_whitespace())
        .filter(|word| !harmless::is_xcode_flag(word.trim_matches('"')))
        .collect();
    if !words.is_empty()
        && !harmless::is_xcode_setting(plain_name)
        && !UNDERSTOOD_SETTINGS.contains(&name)
    {
        items.hash(Kind::Setting, name, words.join(" "));
    }
}

/// The settings that are used, and only for harmless things such as a version or a usage text.
fn cosmetic(settings: &Settings, info: &Value) -> BTreeSet<String> {
    let is_harmless_key =
        |key: &str| harmless::is_plist_key(key) || key.ends_with("UsageDescription");
    let in_settings = settings.iter().map(|(name, setting)| {
        let is_key = name.strip_prefix(PLIST_KEY).is_some_and(is_harmless_key);
        (setting.value.clone(), is_key || harmless::is_identity(name))
    });
    let in_plist = info.as_object().into_iter().flatten();
    let in_plist = in_plist.map(|(key, value)| (value.to_string(), is_harmless_key(key)));
    let mut is_cosmetic = BTreeMap::new();
    for (text, is_harmless) in in_settings.chain(in_plist) {
        for name in references(&text) {
            *is_cosmetic.entry(name.to_owned()).or_insert(true) &= is_harmless;
        }
    }
    is_cosmetic.into_iter().filter_map(|(name, is_cosmetic)| is_cosmetic.then_some(name)).collect()
}
