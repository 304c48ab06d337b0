//! Questions about what a package declares.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::surface::declared::{
    Declarations, Definition, Literal, Member, MemberKind, Object, Place, Shape,
};

/// The names of the objects and their members, and the fields and values of the types that
/// `counts`.
pub fn names_in(all: &Declarations, counts: impl Fn(&str) -> bool) -> FxHashSet<&str> {
    let types = all.types.iter().filter(|(name, _)| counts(name)).flat_map(|(_, it)| words_of(it));
    let objects = all.objects.iter().map(|object| object.name.as_str());
    // A spec has the constants of its class.
    let is_own = |(object, member): &(&Object, &Member)| {
        !object.implements_spec || member.kind != MemberKind::Constant
    };
    let members = members_of(all).filter(is_own).map(|(_, member)| member.name.as_str());
    types.chain(objects).chain(members).collect()
}

pub fn words_of(definition: &Definition) -> Vec<&str> {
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

pub fn members_of(all: &Declarations) -> impl Iterator<Item = (&Object, &Member)> {
    all.objects.iter().flat_map(|object| object.members.iter().map(move |member| (object, member)))
}

/// The types that some member leads to, which the subtype check has seen.
pub fn reached_types(all: &Declarations) -> FxHashSet<&str> {
    let of_member = members_of(all).flat_map(|(_, member)| {
        member.params.iter().flatten().map(|param| &param.shape).chain(&member.value)
    });
    let (mut pending, mut reached): (Vec<_>, _) = (of_member.collect(), FxHashSet::default());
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
    if js.objects == native.objects {
        return Vec::new();
    }
    let key = |object: &'s Object, member: &'s Member| {
        (&object.owner, &object.name, member.kind, &member.name)
    };
    let built: FxHashMap<_, _> =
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
