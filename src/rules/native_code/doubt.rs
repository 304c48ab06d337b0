//! A sign that JS may count on a native change which no declaration shows.

use std::fmt;

use crate::json::to_text;
use crate::surface::declared::Place;

pub enum Doubt<'s> {
    Use {
        word: &'s str,
        how: How,
        native: Place,
        js: Place,
    },
    Gone(&'s str),
    AlwaysGiven {
        path: String,
        js: Place,
    },
    RenamedProp {
        before: String,
        now: String,
    },
    LooseMember {
        name: String,
        at: Place,
    },
    UnreadForm {
        form: &'s str,
        at: &'s Place,
    },
    Prebuilt(&'s str),
    Dependency {
        line: &'s str,
        at: &'s Place,
    },
    /// What makes the three before it count.
    BesideUnread {
        word: &'s str,
        js: Place,
    },
    NotRecorded,
}

/// How the use of a word has changed on both sides.
#[derive(Clone, Copy)]
pub enum How {
    New,
    Placed,
    Called,
    Numbered,
}

impl fmt::Display for Doubt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |place: &Place| format!("{}:{}", place.file, place.line);
        f.write_str(&match self {
            Self::Use { word, how, native, js } => {
                let (in_native, in_js) = match how {
                    How::New => ("is new in", "has it in"),
                    How::Placed => ("has a new use in", "has one in"),
                    How::Called => ("is raw JSI that changed in", "calls or types it otherwise in"),
                    How::Numbered => ("has other code behind it in", "gives it a new number in"),
                };
                let (word, native, js) = (to_text(word), shown(native), shown(js));
                format!("{word} {in_native} {native}, and JS {in_js} {js}")
            }
            Self::Gone(word) => {
                format!(
                    "JS no longer gives {}, which the binary's native code reads",
                    to_text(word)
                )
            }
            Self::AlwaysGiven { path, js } => {
                format!("The binary ignores {path}, which the package itself sets in {}", shown(js))
            }
            Self::RenamedProp { before, now } => {
                format!("The binary requires {before}, and JS sends {now} in its place")
            }
            Self::LooseMember { name, at } => {
                format!("{name} takes any type, and changed both in {} and in JS", shown(at))
            }
            Self::UnreadForm { form, at } => format!("{} has changed, and has {form}", shown(at)),
            Self::Prebuilt(file) => format!("{file} is a prebuilt library, and has changed"),
            Self::Dependency { line, at } => format!("{} sets another version: {line}", shown(at)),
            Self::BesideUnread { word, js } => {
                format!("JS has a new use of {} in {}", to_text(word), shown(js))
            }
            Self::NotRecorded => {
                "Its native sources changed, and the snapshot does not have what they declare"
                    .to_owned()
            }
        })
    }
}
