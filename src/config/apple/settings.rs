//! The build settings of one target in one configuration.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::config::formats::text_of;
use crate::config::harmless;
use crate::config::tree::{Tree, normal};
use crate::discover::strings;

/// How deep includes and references are followed. Either can form a circle.
const MAX_DEPTH: usize = 16;

/// A longer value is taken for unresolved, since references can double its length at each level.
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
    /// The `.xcconfig` files that were read.
    pub files: Vec<PathBuf>,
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

    pub(super) fn add_xcconfig(&mut self, tree: &Tree<'_>, file: &Path) {
        let is_of_pods = file.components().any(|step| step.as_os_str() == "Pods");
        let is_output = harmless::is_file(&tree.shown(file));
        let times_read = self.files.iter().filter(|read| *read == file).count();
        if is_of_pods || is_output || times_read >= MAX_DEPTH {
            return;
        }
        self.files.push(file.to_owned());
        for line in text_of(file).unwrap_or_default().lines() {
            let line = line.split("//").next().unwrap_or_default().trim().trim_end_matches(';');
            if line.starts_with("#include") {
                let name = line.split('"').nth(1).unwrap_or_default();
                self.add_xcconfig(tree, &normal(&file.with_file_name(name)));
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
        if let Some(below) = self.stated.get(&name).filter(|it| it.value.len() < MAX_EXPANDED_BYTES)
        {
            let inherited =
                ["$(inherited)".to_owned(), "${inherited}".to_owned(), format!("$({name})")];
            setting.value =
                inherited.iter().fold(setting.value, |all, it| all.replace(it, &below.value));
            if setting.value != value && tree.is_ignored(&below.file) {
                setting.file.clone_from(&below.file);
            }
        }
        self.stated.insert(name, setting);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &Setting)> {
        self.stated.iter().map(|(name, setting)| (name.as_str(), setting))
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
    let is_outside =
        |&at: &usize| line[..at].matches('[').count() == line[..at].matches(']').count();
    let at = line.match_indices('=').map(|(at, _)| at).find(is_outside)?;
    Some((&line[..at], &line[at + 1..]))
}
