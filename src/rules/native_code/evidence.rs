//! The lines that list what differs in a package's native code.

use std::collections::BTreeMap;

use super::inventory::rewritten;
use super::sides::Sides;
use crate::surface::declared::Place;

const SHOWN_WORDS: usize = 24;

const NEW: &str = " is new";
const CHANGED: &str = " has changed";
const GONE: &str = " is gone";
const WORDS: &str = "new strings: ";

/// What a line of evidence is. A stored report has only its text to tell by.
#[derive(PartialEq, Eq)]
pub enum Line<'l> {
    Reason,
    File(&'l str),
    Words,
}

impl<'l> Line<'l> {
    pub fn of(text: &'l str) -> Self {
        match [NEW, CHANGED, GONE].iter().find_map(|ending| text.strip_suffix(ending)) {
            // A doubt can end alike, after a clause of its own.
            Some(file) if !file.ends_with(", and") => Self::File(file),
            _ if text.starts_with(WORDS) => Self::Words,
            _ => Self::Reason,
        }
    }
}

/// The members and the files that differ, and the new words that could be names.
pub fn changes(sides: &Sides<'_>, new_words: &BTreeMap<&str, &Place>) -> Vec<String> {
    let members = sides.declarations().map(|(js, native)| rewritten(js, native));
    let members = members.into_iter().flatten().map(|changed| {
        format!("{} has changed, in {}:{}", changed.name, changed.at.file, changed.at.line)
    });
    let is_new =
        |file: &str| sides.native.files.as_ref().is_some_and(|all| !all.contains_key(file));
    let files = sides
        .changed
        .iter()
        .map(|file| format!("{file}{}", if is_new(file) { NEW } else { CHANGED }));
    let removed = sides.removed.iter().map(|file| format!("{file}{GONE}"));
    // The app's own strings may be secrets, and a report is often posted.
    let is_name =
        |word: &&str| sides.is_published() && word.chars().all(|c| c.is_alphanumeric() || c == '_');
    let names: Vec<_> = new_words.keys().copied().filter(is_name).take(SHOWN_WORDS).collect();
    let names = (!names.is_empty()).then(|| format!("{WORDS}{}", names.join(", ")));
    members.chain(files).chain(removed).chain(names).collect()
}

/// The subject of a sentence about some files: "a.m and 3 more files have".
pub fn files_have(files: &[&str]) -> String {
    match files {
        [] => "Its native sources have".to_owned(),
        [only] => format!("{only} has"),
        [first, second] => format!("{first} and {second} have"),
        [first, rest @ ..] => format!("{first} and {} more files have", rest.len()),
    }
}
