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
    let is_blank = |text: &str| settings.expand(text).is_some_and(|text| text.trim().is_empty());
    let local_file =
        |text: &str| settings.files_behind(text).into_iter().find(|it| tree.is_ignored(it));
    let lacks_words = |text: &str| is_blank(text) || local_file(text).is_some();
    let derived = |path: &Path| {
        let inputs = settings.files().chain([&project.file]).cloned();
        tree.note(tree.source_name(path), |source| source.files.extend(inputs));
    };
    let mut sections = Vec::new();
    // A script can write the words into a git-ignored file. The key shows the intent all the same.
    let mut add_unfilled = |path: &Path, key: &str, text: &str| {
        if key.ends_with("UsageDescription") && references(text).next().is_some() {
            derived(path);
            let with = |path, value: &str| {
                let mut items = Items::default();
                items.set(Kind::UsageText, key, value.to_owned());
                tree.section(path, items)
            };
            sections.extend(lacks_words(text).then(|| with(path, UNFILLED).since(2)));
            sections
                .extend(local_file(text).filter(|_| !is_blank(text)).map(|file| with(file, "")));
        }
    };
    let existing = |name| file_of(tree, project, settings, name).filter(|path| path.is_file());
    let (info_file, entitlements) =
        (existing("INFOPLIST_FILE"), existing("CODE_SIGN_ENTITLEMENTS"));
    let info = info_file.as_deref().and_then(plist::read).unwrap_or_default();
    for (path, list) in info_file.iter().zip(info.as_object()) {
        for (key, text) in list {
            add_unfilled(path, key, text.as_str().unwrap_or_default());
        }
    }
    let is_generated = settings.get("GENERATE_INFOPLIST_FILE").as_deref() == Some("YES");
    for (name, setting) in settings.iter().filter(|_| is_generated) {
        add_unfilled(
            &setting.file,
            name.strip_prefix(PLIST_KEY).unwrap_or_default(),
            &setting.value,
        );
    }

    let of_info = |list: &Value| plist_items(list, &lacks_words);
    let lists: [(_, &dyn Fn(&Value) -> Items); 2] =
        [(info_file, &of_info), (entitlements, &entitlement_items)];
    for (path, items) in lists.iter().filter_map(|(path, items)| Some((path.as_ref()?, items))) {
        match plists::sections(tree, path, items) {
            Some(read) => sections.extend(read),
            None => sections.push(tree.file(path)?),
        }
    }

    let cosmetic = cosmetic(settings, &info);
    let files: BTreeSet<_> = settings.iter().map(|(_, setting)| &setting.file).collect();
    files.into_iter().for_each(|file| derived(file));
    for (name, setting) in settings.iter() {
        let mut items = Items::default();
        if let Some(key) = name.strip_prefix(PLIST_KEY) {
            let value = plist_value(key, &setting.value);
            for (kind, name, value) in plist_items(&json!({key: value}), &lacks_words).iter() {
                let is_unused = kind == Kind::UsageText && !is_generated;
                items.set(kind, name, if is_unused { UNUSED } else { value }.to_owned());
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
