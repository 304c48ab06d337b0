//! Gathers the doubts about a change to native code.

use std::collections::{BTreeMap, BTreeSet};

use super::doubt::{Doubt, How};
use super::inventory::{Rewritten, members_of, rewritten};
use super::sides::Sides;
use super::uses::Uses;

use crate::native::usage::{Aspect, Since};
use crate::rules::{Finding, RuleId, Subject};
use crate::surface::declared::{Declarations, MemberKind, Place};

/// `found` is what the declarations have shown.
pub fn all<'s>(
    sides: &Sides<'s>,
    new_words: &BTreeMap<&'s str, &'s Place>,
    found: &[Finding],
) -> Vec<Doubt<'s>> {
    let Some((js, native)) = sides.declarations().filter(|_| sides.native.words.is_some()) else {
        return vec![Doubt::NotRecorded];
    };
    let uses = Uses::of(sides);
    let is_app_same = sides.app.is_none() || sides.app_use() == Since::Same;
    // Without the old use, any mention may be a new one. The app's own are never recorded by word.
    let new_use = |word: &str| match &uses {
        Some(uses) => uses.change(Aspect::Places, word).or_else(|| {
            let in_library = sides.usage.mention(word).filter(|_| !is_app_same);
            in_library.and_then(|_| sides.mention_in_app(word))
        }),
        None => sides.mention(word),
    };
    let crossing = new_words.iter().filter(|(word, _)| !sides.is_in_new_spec(word));
    let crossing = crossing.filter_map(|(word, &native)| {
        Some(Doubt::Use { word, how: How::New, native: native.clone(), js: new_use(word)? })
    });
    let mut doubts: Vec<_> = renamed_props(found).chain(crossing).collect();
    doubts.extend(renamed_in_source(sides, js, native, found));
    doubts.extend(uses.iter().flat_map(|uses| uses.doubts(native, found)));
    doubts.extend(loose_members(sides, js, native));
    let unread = unread(sides, js, native);
    if !unread.is_empty() {
        let may_declare = unread.iter().any(|it| !matches!(it, Doubt::Dependency { .. }));
        let change = uses.as_ref().and_then(|uses| uses.any_change(may_declare));
        if change.is_some() || uses.is_none() || !is_app_same {
            doubts.extend(unread);
            doubts.extend(change.map(|(word, js)| Doubt::BesideUnread { word, js }));
        }
    }
    doubts
}

/// The changes to what no reader looks into.
fn unread<'s>(sides: &Sides<'s>, js: &'s Declarations, native: &Declarations) -> Vec<Doubt<'s>> {
    let forms =
        js.unread.iter().filter(|form| native.unread.iter().all(|built| built.hash != form.hash));
    let prebuilt = sides.changed.iter().filter(|file| sides.js.prebuilt.contains(**file));
    let raised = sides.js.dependencies.iter().filter(|(line, at)| {
        sides.changed.contains(&at.file.as_str())
            && sides.native.dependencies.as_ref().is_none_or(|built| !built.contains(line))
    });
    (forms.map(|form| Doubt::UnreadForm { form: &form.form, at: &form.at }))
        .chain(prebuilt.map(|file| Doubt::Prebuilt(file)))
        .chain(raised.map(|(line, at)| Doubt::Dependency { line, at }))
        .collect()
}

/// A view that no longer gets a prop that it requires, and gets one that it does not know.
fn renamed_props<'s>(found: &[Finding]) -> impl Iterator<Item = Doubt<'s>> {
    let is_of_prop = |finding: &&Finding| {
        matches!(&finding.subject, Some(Subject::Object(used))
            if matches!(&used.member, Some((MemberKind::Prop, it)) if finding.path.ends_with(it)))
    };
    let lost = found.iter().filter(|it| it.rule == RuleId::MissingProp && it.js_type.is_none());
    lost.filter_map(move |lost| {
        let mut added = found.iter().filter(is_of_prop).filter(|it| it.spec == lost.spec);
        let added =
            added.find(|it| matches!(it.rule, RuleId::IgnoredValue | RuleId::IgnoredAddition))?;
        Some(Doubt::RenamedProp { before: lost.path.clone(), now: added.path.clone() })
    })
}

/// The same for a view with no spec. Its sources do not say that a prop is required, but JS can.
fn renamed_in_source<'s>(
    sides: &Sides<'s>,
    js: &Declarations,
    native: &Declarations,
    found: &[Finding],
) -> Vec<Doubt<'s>> {
    let props = |all| {
        let props = members_of(all).filter(|(_, member)| member.kind == MemberKind::Prop);
        props.map(|(view, prop)| (&view.owner, &view.name, &prop.name)).collect::<BTreeSet<_>>()
    };
    let (js, native) = (props(js), props(native));
    let is_ignored = |prop: &str| {
        let ignored = found.iter().filter(|it| it.rule == RuleId::IgnoredAddition);
        ignored.into_iter().find(|it| it.path.rsplit('.').next() == Some(prop))
    };
    let renamed = js.difference(&native).filter_map(|&(owner, view, now)| {
        let (.., before) = native.difference(&js).find(|it| (it.0, it.1) == (owner, view))?;
        let finding =
            is_ignored(now).filter(|_| sides.requires(now) && sides.mention(before).is_none())?;
        let before = format!("{}.{before}", finding.spec);
        Some(Doubt::RenamedProp { before, now: finding.path.clone() })
    });
    renamed.collect()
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
