//! Keeps what a config got from variables and git-ignored files out of names and messages.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::child::Outcome;
use super::environment::Environment;
use super::inputs::is_env_file;
use crate::config::formats::text_of;
use crate::config::record::{Items, Kind, concealed_hash, short_hash};
use crate::config::tree::Tree;

/// A shorter value is no secret, and is part of too many names.
const SHORTEST_SECRET: usize = 6;

/// A longer file is no file of settings.
const MAX_FILE_BYTES: u64 = 1 << 20;

const HIDDEN: &str = "***";

pub struct Secrets {
    /// Those of variables, and the strings in what is JSON. In lower case.
    values: Vec<String>,
    /// Those of the variables that were read, as they are.
    variables: Vec<String>,
    /// All that an error may quote.
    texts: Vec<String>,
}

impl Secrets {
    /// What `eas.json` gives is public.
    pub fn of(tree: &Tree<'_>, outcome: &Outcome, environment: &Environment) -> Self {
        let is_public = |value: &&String| environment.0.values().any(|given| given == *value);
        let mut texts: Vec<_> = outcome.seen.iter().filter(|it| !is_public(it)).cloned().collect();
        let mut values = texts.clone();
        for text in &texts {
            add_strings(&serde_json::from_str(text).unwrap_or_default(), true, &mut values);
        }
        let is_small = |path: &Path| path.metadata().is_ok_and(|it| it.len() <= MAX_FILE_BYTES);
        let files = outcome.paths.iter().map(PathBuf::from).chain(outcome.modules.clone());
        for file in files.filter(|it| tree.is_ignored(it) && it.is_file() && is_small(it)) {
            let text = text_of(&file).unwrap_or_default();
            if is_env_file(&tree.shown(&file)) {
                let value = |line: &str| line.split_once('=').map_or(line, |it| it.1).to_owned();
                texts.extend(text.lines().filter(|it| !it.starts_with('#')).map(value));
            } else {
                add_strings(&serde_json::from_str(&text).unwrap_or_default(), false, &mut values);
                texts.push(text);
            }
        }
        values.retain(|value| value.len() >= SHORTEST_SECRET);
        let read = outcome.variables.values().flatten().filter(|it| !is_public(it));
        Self {
            values: values.iter().map(|value| value.to_ascii_lowercase()).collect(),
            variables: read.filter(|it| it.len() >= SHORTEST_SECRET).cloned().collect(),
            texts,
        }
    }

    /// Each name ends before the first secret in it, with a hash that stands for the whole name.
    pub fn conceal(&self, items: &Items) -> Items {
        let items = items.concealing(|name| self.variables.iter().any(|it| name.contains(it)));
        let mut concealed = Items::default();
        for (kind, name, value) in items.iter() {
            // These are named by files and packages.
            let is_public = matches!(
                kind,
                Kind::File | Kind::Font | Kind::Plugin | Kind::PluginPackage | Kind::Marker
            );
            let (shown, hash) = match concealed_hash(name) {
                Some(hash) => (&name[..name.len() - hash.len()], hash.to_owned()),
                None => (name, short_hash(name)),
            };
            let name = match self.first_in(shown).filter(|_| !is_public || shown != name) {
                Some(at) => format!("{} #{hash}", name[..at].trim_end_matches([' ', '.'])),
                None => name.to_owned(),
            };
            concealed.set(kind, name, value.to_owned());
        }
        concealed
    }

    /// A secret that is only a part of a word is there by chance.
    fn first_in(&self, name: &str) -> Option<usize> {
        let name = name.to_ascii_lowercase();
        let is_apart = |&(at, value): &(usize, &str)| {
            value.len() >= 2 * SHORTEST_SECRET
                || !(name[..at].ends_with(char::is_alphanumeric)
                    || name[at + value.len()..].starts_with(char::is_alphanumeric))
        };
        let found = self.values.iter().flat_map(|value| name.match_indices(value.as_str()));
        found.filter(is_apart).map(|(at, _)| at).min()
    }

    /// An error can quote any piece of a text, so each word that has such a piece goes.
    pub fn redact(&self, message: &str) -> String {
        let pieces: FxHashSet<_> =
            self.texts.iter().flat_map(|text| text.as_bytes().windows(SHORTEST_SECRET)).collect();
        let mut is_quoted = vec![false; message.len()];
        for (at, piece) in message.as_bytes().windows(SHORTEST_SECRET).enumerate() {
            if pieces.contains(piece) {
                is_quoted[at..at + SHORTEST_SECRET].fill(true);
            }
        }
        let (mut redacted, mut at) = (String::new(), 0);
        for part in message.split_inclusive(|c: char| !c.is_alphanumeric()) {
            let word = part.trim_end_matches(|c: char| !c.is_alphanumeric());
            let is_whole = word.len() > 2 && self.texts.iter().any(|text| text == word);
            for (text, at) in [(word, at), (&part[word.len()..], at + word.len())] {
                if !(is_quoted[at..at + text.len()].contains(&true) || (is_whole && text == word)) {
                    redacted.push_str(text);
                } else if !redacted.ends_with(HIDDEN) {
                    redacted.push_str(HIDDEN);
                }
            }
            at += part.len();
        }
        redacted
    }
}

fn add_strings(json: &Value, with_keys: bool, found: &mut Vec<String>) {
    match json {
        Value::String(text) => found.push(text.clone()),
        Value::Array(list) => list.iter().for_each(|item| add_strings(item, with_keys, found)),
        Value::Object(entries) => {
            found.extend(entries.keys().filter(|_| with_keys).cloned());
            entries.values().for_each(|value| add_strings(value, with_keys, found));
        }
        _ => {}
    }
}
