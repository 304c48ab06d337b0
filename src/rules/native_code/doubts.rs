//! The signs that JS may count on a native change which no declaration shows.

use std::collections::BTreeMap;
use std::fmt;

use super::inventory::{Rewritten, rewritten};
use super::sides::Sides;
use crate::json::to_text;
use crate::surface::declared::{Declarations, Place};

pub enum Doubt<'s> {
    NewWord { word: &'s str, native: &'s Place, js: Place },
    LooseMember { name: String, at: Place },
    UnreadForm { form: &'s str, at: &'s Place },
    Prebuilt(&'s str),
    Dependency { line: &'s str, at: &'s Place },
    NotRecorded,
}

impl fmt::Display for Doubt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |place: &Place| format!("{}:{}", place.file, place.line);
        f.write_str(&match self {
            Self::NewWord { word, native, js } => {
                format!(
                    "{} is new in {}, and JS has it in {}",
                    to_text(word),
                    shown(native),
                    shown(js)
                )
            }
            Self::LooseMember { name, at } => {
                format!("{name} takes any type, and changed both in {} and in JS", shown(at))
            }
            Self::UnreadForm { form, at } => format!("{} has changed, and has {form}", shown(at)),
            Self::Prebuilt(file) => format!("{file} is a prebuilt library, and has changed"),
            Self::Dependency { line, at } => format!("{} sets another version: {line}", shown(at)),
            Self::NotRecorded => {
                "Its native sources changed, and the snapshot does not have what they declare"
                    .to_owned()
            }
        })
    }
}

pub fn all<'s>(sides: &Sides<'s>, new_words: &BTreeMap<&'s str, &'s Place>) -> Vec<Doubt<'s>> {
    let recorded = sides.native.words.as_ref().and(sides.native.dependencies.as_ref());
    let (Some((js, native)), Some(dependencies)) = (sides.declarations(), recorded) else {
        return vec![Doubt::NotRecorded];
    };
    let crossing = new_words.iter().filter(|(word, _)| !sides.is_in_new_spec(word));
    let mut doubts: Vec<_> = crossing
        .filter_map(|(word, native)| {
            Some(Doubt::NewWord { word, native, js: sides.mention(word)? })
        })
        .collect();
    doubts.extend(loose_members(sides, js, native));
    let unread =
        js.unread.iter().filter(|form| native.unread.iter().all(|built| built.hash != form.hash));
    doubts.extend(unread.map(|form| Doubt::UnreadForm { form: &form.form, at: &form.at }));
    let prebuilt = sides.changed.iter().filter(|file| sides.js.prebuilt.contains(**file));
    doubts.extend(prebuilt.map(|file| Doubt::Prebuilt(file)));
    let raised = sides.js.dependencies.iter().filter(|(line, _)| !dependencies.contains(line));
    doubts.extend(raised.map(|(line, at)| Doubt::Dependency { line, at }));
    doubts
}

fn loose_members<'s>(
    sides: &Sides<'s>,
    js: &'s Declarations,
    native: &'s Declarations,
) -> Vec<Doubt<'s>> {
    let has_other_js = |name: &String| {
        let built = sides.native.script.as_ref().and_then(|script| script.around.get(name));
        let around = sides.script_record.around.get(name);
        around.is_some() && (around != built || !sides.is_published())
    };
    let both =
        rewritten(js, native).into_iter().filter(|changed| has_other_js(&changed.member.name));
    both.map(|Rewritten { name, at, .. }| Doubt::LooseMember { name, at }).collect()
}
