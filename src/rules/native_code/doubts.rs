//! The signs that JS may count on a native change which no declaration shows.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::sides::Sides;
use crate::hash::HashedSet;
use crate::json::to_text;
use crate::rules::{Finding, Level};
use crate::surface::declared::{Declarations, Definition, Literal, Member, Object, Place, Shape};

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
            Self::NotRecorded => "the snapshot does not have what the sources declare".to_owned(),
        })
    }
}

/// `found` is what the other rules have said about the package.
pub fn all<'s>(sides: &Sides<'s>, found: &[Finding]) -> Vec<Doubt<'s>> {
    let recorded = sides.native.words.as_ref().zip(sides.native.dependencies.as_ref());
    let (Some((js, native)), Some((words, dependencies))) = (sides.declarations(), recorded) else {
        return vec![Doubt::NotRecorded];
    };
    let mut doubts = new_words(sides, js, native, words, found);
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

fn new_words<'s>(
    sides: &Sides<'s>,
    js: &'s Declarations,
    native: &'s Declarations,
    built: &HashedSet,
    found: &[Finding],
) -> Vec<Doubt<'s>> {
    let reached = reached_types(js);
    let known = names_in(native, |_| true);
    let is_new = |word: &str| !built.contains(word) && !known.contains(word);
    let exposed = js.names.iter().map(|name| (name.name.as_str(), &name.at));
    let mut new: BTreeMap<_, _> = (sides.js.words.iter().map(|(word, at)| (word.as_str(), at)))
        .chain(exposed)
        .filter(|(word, _)| is_new(word))
        .collect();
    // Most results have no written type, so their records are compared by name.
    for (name, definition) in js.types.iter().filter(|(name, _)| !reached.contains(name.as_str())) {
        let Definition::Record { at, .. } = definition else { continue };
        let before = native.types.get(name).map(words_of);
        let lacked =
            |word: &&str| before.as_ref().map_or_else(|| is_new(word), |it| !it.contains(word));
        new.extend(words_of(definition).into_iter().filter(lacked).map(|word| (word, at)));
    }
    let judged = names_in(js, |name| reached.contains(name));
    let is_told = |word: &str| {
        let mut serious = found.iter().filter(|finding| finding.level < Level::Note);
        serious.any(|finding| finding.path.rsplit('.').next() == Some(word))
    };
    let doubts = new
        .into_iter()
        .filter(|(word, _)| (!judged.contains(word) || !is_new(word)) && !is_told(word));
    doubts
        .filter_map(|(word, native)| {
            Some(Doubt::NewWord { word, native, js: sides.mention(word)? })
        })
        .collect()
}

/// The names of the objects and their members, and the fields and values of the types that `counts`.
fn names_in(all: &Declarations, counts: impl Fn(&str) -> bool) -> BTreeSet<&str> {
    let types = all.types.iter().filter(|(name, _)| counts(name)).flat_map(|(_, it)| words_of(it));
    let objects = all.objects.iter().map(|object| object.name.as_str());
    let members = members_of(all).map(|(_, member)| member.name.as_str());
    types.chain(objects).chain(members).collect()
}

fn words_of(definition: &Definition) -> Vec<&str> {
    match definition {
        Definition::Record { fields, .. } => {
            fields.iter().map(|field| field.name.as_str()).collect()
        }
        Definition::Enum { cases, .. } => cases
            .iter()
            .filter_map(|case| match &case.value {
                Literal::String(text) => Some(text.as_str()),
                Literal::Number(_) => None,
            })
            .collect(),
    }
}

fn members_of(all: &Declarations) -> impl Iterator<Item = (&Object, &Member)> {
    all.objects.iter().flat_map(|object| object.members.iter().map(move |member| (object, member)))
}

/// The types that some member leads to, which the subtype check has seen.
fn reached_types(all: &Declarations) -> BTreeSet<&str> {
    let of_member = members_of(all).flat_map(|(_, member)| {
        member.params.iter().flatten().map(|param| &param.shape).chain(&member.value)
    });
    let (mut pending, mut reached): (Vec<_>, _) = (of_member.collect(), BTreeSet::new());
    while let Some(shape) = pending.pop() {
        match shape {
            Shape::Nullable(inner)
            | Shape::Array(inner)
            | Shape::Promise(inner)
            | Shape::Map(inner) => {
                pending.push(inner);
            }
            Shape::Either(shapes) | Shape::Callback(Some(shapes)) => pending.extend(shapes),
            Shape::Named(name) if reached.insert(name.as_str()) => {
                if let Some(Definition::Record { fields, .. }) = all.types.get(name) {
                    pending.extend(fields.iter().map(|field| &field.shape));
                }
            }
            _ => {}
        }
    }
    reached
}

/// A member that both sides have, and whose implementation or type differs.
pub struct Rewritten<'s> {
    pub member: &'s Member,
    pub name: String,
    pub at: Place,
}

pub fn rewritten<'s>(js: &'s Declarations, native: &'s Declarations) -> Vec<Rewritten<'s>> {
    let key = |object: &'s Object, member: &'s Member| {
        (&object.owner, &object.name, member.kind, &member.name)
    };
    let built: BTreeMap<_, _> =
        members_of(native).map(|(object, member)| (key(object, member), member)).collect();
    let changed = members_of(js).filter(|&(object, member)| {
        let other = built.get(&key(object, member));
        !object.name.is_empty()
            && other
                .is_some_and(|other| (&other.body, &other.value) != (&member.body, &member.value))
    });
    let describe = |(object, member): (&'s Object, &'s Member)| Rewritten {
        member,
        name: format!("{}.{}", object.name, member.name),
        at: Place {
            file: member.file.as_ref().unwrap_or(&object.at.file).clone(),
            line: member.line,
        },
    };
    changed.map(describe).collect()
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
