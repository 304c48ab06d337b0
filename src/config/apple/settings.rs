//! The build settings of one target in one configuration.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::config::formats::text_of;
use crate::config::harmless;
use crate::config::record::short_hash;
use crate::config::tree::{Tree, normal};
use crate::discover::strings;

/// How deep includes and references are followed. Either can form a circle.
const MAX_DEPTH: usize = 16;

/// References can double a value at each level. Past this length it is taken for unresolved, and
/// what it inherits stands in it as a hash.
const MAX_EXPANDED_BYTES: usize = 1 << 16;

#[derive(Clone)]
pub struct Setting {
    pub value: String,
    /// The file that set it last, or else a git-ignored one that it inherits from.
    pub file: PathBuf,
}

#[derive(Clone, Default)]
pub struct Settings {
    stated: BTreeMap<String, Setting>,
    /// What Xcode itself defines.
    built_in: BTreeMap<&'static str, String>,
    /// The `.xcconfig` files that were read, and how often.
    files: BTreeMap<PathBuf, usize>,
    configuration: String,
}

impl Settings {
    pub(super) fn new(project_folder: &Path, target: &str, configuration: &str) -> Self {
        let folder = project_folder.to_string_lossy();
        let built_in = [
            ("SRCROOT", &*folder),
            ("SOURCE_ROOT", &folder),
            ("PROJECT_DIR", &folder),
            ("TARGET_NAME", target),
            ("CONFIGURATION", configuration),
        ];
        Self {
            built_in: built_in.into_iter().map(|(name, value)| (name, value.to_owned())).collect(),
            configuration: configuration.to_owned(),
            ..Self::default()
        }
    }

    /// Lays the `buildSettings` of a configuration over what is there.
    pub(super) fn add_stated(&mut self, tree: &Tree<'_>, stated: &Value, file: &Path) {
        for (name, value) in stated.as_object().into_iter().flatten() {
            let words: Vec<_> = strings(value).collect();
            self.set(tree, name, &words.join(" "), file);
        }
    }

    pub(super) fn add_xcconfig(&mut self, tree: &Tree<'_>, file: &Path, depth: usize) {
        let is_of_pods = file.components().any(|step| step.as_os_str() == "Pods");
        let is_output = harmless::is_file(&tree.shown(file));
        if is_of_pods || is_output {
            return;
        }
        let file = &tree.locate(file);
        let times_read = self.files.entry(file.clone()).or_default();
        *times_read += 1;
        if *times_read > MAX_DEPTH || depth > MAX_DEPTH * MAX_DEPTH {
            return;
        }
        for line in text_of(file).unwrap_or_default().lines() {
            let line = line.split("//").next().unwrap_or_default().trim().trim_end_matches(';');
            if line.starts_with("#include") {
                let name = line.split('"').nth(1).unwrap_or_default();
                self.add_xcconfig(tree, &normal(&file.with_file_name(name)), depth + 1);
            } else if let Some((name, value)) = split_assignment(line) {
                self.set(tree, name.trim(), value.trim(), file);
            }
        }
    }

    fn set(&mut self, tree: &Tree<'_>, name: &str, value: &str, file: &Path) {
        let for_this = format!("[config={}]", self.configuration);
        let name =
            name.replace(&for_this, "").replace("[sdk=iphoneos*]", "").replace("[sdk=*]", "");
        if name.contains("[config=") || name.contains("simulator") {
            return;
        }
        let mut setting = Setting { value: value.to_owned(), file: file.to_owned() };
        if let Some(below) = self.stated.get(&name) {
            let inherited =
                ["$(inherited)".to_owned(), "${inherited}".to_owned(), format!("$({name})")];
            setting.value = inherited.iter().fold(setting.value, |all, reference| {
                let is_too_long =
                    all.matches(reference).count() * below.value.len() > MAX_EXPANDED_BYTES;
                if is_too_long {
                    all.replace(reference, "#") + &short_hash(&below.value)
                } else {
                    all.replace(reference, &below.value)
                }
            });
            if setting.value != value && tree.is_ignored(&below.file) {
                setting.file.clone_from(&below.file);
            }
        }
        self.stated.insert(name, setting);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &Setting)> {
        self.stated.iter().map(|(name, setting)| (name.as_str(), setting))
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.keys()
    }

    /// The files that set what a text refers to, directly or not.
    pub(super) fn files_behind(&self, text: &str) -> BTreeSet<&Path> {
        let (mut seen, mut pending) = (BTreeMap::new(), references(text).collect::<Vec<_>>());
        while let Some(name) = pending.pop() {
            if let Some((name, setting)) = self.stated.get_key_value(name)
                && seen.insert(name, &*setting.file).is_none()
            {
                pending.extend(references(&setting.value));
            }
        }
        seen.into_values().collect()
    }

    /// A setting's value, with its references filled in. `None` if one of them is unknown.
    pub fn get(&self, name: &str) -> Option<String> {
        self.expand(&self.stated.get(name)?.value)
    }

    /// Fills in each `$(NAME)` and `${NAME}`. `None` if one is unknown.
    pub fn expand(&self, text: &str) -> Option<String> {
        let mut text = text.to_owned();
        // The last reference is the innermost of `$(A_$(B))`.
        for _ in 0..MAX_DEPTH * MAX_DEPTH {
            let Some(start) = text.rfind("$(").max(text.rfind("${")) else { return Some(text) };
            let end = start + text[start..].find([')', '}'])?;
            let reference = &text[start + 2..end];
            let (name, modifier) = reference.split_once(':').unwrap_or((reference, ""));
            let value = match self.stated.get(name).map(|it| &it.value).or(self.built_in.get(name))
            {
                None if name == "inherited" => String::new(),
                Some(value) if modifier.is_empty() || value.contains('$') => value.clone(),
                Some(value) => modified(value, modifier)?,
                None => return None,
            };
            text.replace_range(start..=end, &value);
            if text.len() > MAX_EXPANDED_BYTES {
                break;
            }
        }
        None
    }
}

/// The names of the settings that a text refers to.
pub fn references(text: &str) -> impl Iterator<Item = &str> {
    let each = text.split('$').skip(1).filter_map(|it| it.strip_prefix(['(', '{']));
    each.filter_map(|reference| reference.split([')', '}', ':']).next())
}

fn modified(value: &str, modifier: &str) -> Option<String> {
    let replacing = |with| value.replace(|c: char| !c.is_ascii_alphanumeric(), with);
    match modifier {
        "rfc1034identifier" => Some(replacing("-")),
        "c99extidentifier" | "identifier" => Some(replacing("_")),
        "lower" => Some(value.to_lowercase()),
        "upper" => Some(value.to_uppercase()),
        _ => None,
    }
}

/// At the first `=` outside the brackets of a condition.
fn split_assignment(line: &str) -> Option<(&str, &str)> {
    let mut open = 0_isize;
    let at = line.bytes().position(|byte| {
        open += isize::from(byte == b'[') - isize::from(byte == b']');
        byte == b'=' && open == 0
    })?;
    Some((&line[..at], &line[at + 1..]))
}
