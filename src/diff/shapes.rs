//! Questions about types that the subtype check asks on its way.

use crate::schema::{Gap, Kind, Type, walk};

/// A type without its name and its nullability.
pub fn underlying<'a>(ty: &'a Type<'a>) -> &'a Type<'a> {
    let mut ty = ty.without_alias();
    while let Kind::Nullable(inner) = ty.kind {
        ty = inner;
    }
    match ty.kind {
        Kind::Alias(named) | Kind::EnumName(named, _) => named.target(),
        _ => ty,
    }
}

pub fn takes_anything(ty: &Type<'_>) -> bool {
    matches!(ty.kind, Kind::Any | Kind::Mixed | Kind::Unrecorded(Gap::Element))
}

pub fn are_alike<'a>(a: Kind<'a>, b: Kind<'a>) -> bool {
    let is_object =
        |kind| matches!(kind, Kind::Object(_) | Kind::Map(_) | Kind::Unrecorded(Gap::MapValues));
    match (a, b) {
        (Kind::Reserved(a), Kind::Reserved(b)) => a == b,
        (Kind::Unknown(a), Kind::Unknown(b)) => a.canonical == b.canonical,
        _ if is_object(a) || is_object(b) => is_object(a) && is_object(b),
        _ => std::mem::discriminant(&a) == std::mem::discriminant(&b),
    }
}

pub fn defaults_differ<'a>(a: &Type<'a>, b: &Type<'a>) -> bool {
    match (a.kind, b.kind, a.default, b.default) {
        // An array of options keeps its default on the element.
        (Kind::Array(a), Kind::Array(b), ..) => {
            a.default.is_some() && b.default.is_some() && defaults_differ(a, b)
        }
        (.., Some(a), Some(b)) => !a.is_same_literal(b),
        (.., None, None) => false,
        _ => !takes_anything(a) && !takes_anything(b),
    }
}

/// Codegen writes `void` for a promise's result when it cannot read it, and it learned to read
/// boolean literals and `ArrayBuffer` late.
pub fn is_unread_result<'a>(sender: &'a Type<'a>, receiver: &'a Type<'a>) -> bool {
    let mut late = false;
    if matches!(sender.kind, Kind::Void) && sender.unrecorded.is_none() {
        walk([receiver], |ty| {
            late |= matches!(ty.kind, Kind::BooleanLiteral(_) | Kind::ArrayBuffer);
        });
    }
    late
}

/// A receiver that really takes anything, or reads nothing, has no stake in it.
pub fn has_unrecorded_change(sender: &Type<'_>, receiver: &Type<'_>) -> bool {
    let is_indifferent =
        matches!(receiver.kind, Kind::Mixed | Kind::Void) && receiver.unrecorded.is_none();
    sender.unrecorded != receiver.unrecorded && !is_indifferent
}
