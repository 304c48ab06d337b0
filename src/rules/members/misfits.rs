//! Which rule a value that does not fit breaks, given where it is and which way it flows.

use super::crossing::{Misfit, Place, Site};
use super::lost_values::{
    DefaultChanged, IgnoredAddition, IgnoredValue, LooseType, MissingProp, MovedArgument,
    PrecisionLoss, UndefinedForNull,
};
use super::spell;
use super::wrong_values::{
    ChangedEnumValue, MissingValue, TypeMismatch, UnexpectedNull, UnknownType, UnknownValue,
    UnrecordedType,
};
use crate::diff::{Leaf, Problem, Step};
use crate::rules::{Finding, ObjectUse, Subject, Violation};
use crate::surface::declared::System;

/// `used` is the member that carries the value.
pub fn finding<'a>(place: &Place<'_, 'a>, leaf: &Leaf<'a>, used: ObjectUse) -> Option<Finding> {
    let (js, native) =
        if place.to_native { (leaf.sender, leaf.receiver) } else { (leaf.receiver, leaf.sender) };
    let misfit = Misfit { place, problem: leaf.problem, js, native };
    let finding = if place.to_native { to_native(misfit) } else { from_native(misfit) }?;
    let fields = received_fields(place);
    let is_missing = !fields.is_empty()
        && matches!(leaf.problem, Problem::Missing { .. } | Problem::Absent { .. });
    Some(Finding {
        js_type: js.map(spell::ty),
        native_type: native.map(spell::ty),
        subject: Some(Subject::Object(ObjectUse { fields, is_missing, ..used })),
        ..finding
    })
}

fn received_fields(place: &Place<'_, '_>) -> Vec<String> {
    let fields = place
        .steps
        .iter()
        .filter(|step| !matches!(step, Step::Content))
        .map(|step| if let Step::Field(name) = step { Some((*name).to_owned()) } else { None });
    fields.collect::<Option<_>>().filter(|_| !place.site.js_sends()).unwrap_or_default()
}

fn at(place: &Place<'_, '_>, violation: &impl Violation) -> Finding {
    let path = spell::path(place.root, place.steps, place.site.js_sends());
    Finding::new(violation, place.spec, path, place.platform)
}

fn to_native(misfit: Misfit<'_, '_>) -> Option<Finding> {
    let place = misfit.place;
    let is_generated = place.system == System::Codegen;
    // iOS drops null fields, and C++ reads a null field and a missing one alike.
    let reads_null_as_absent = is_generated && place.is_in_field() && place.platform.is_apple();
    Some(match misfit.problem {
        Problem::Missing { .. } | Problem::Absent { .. } if place.is_prop() => {
            at(place, &MissingProp)
        }
        Problem::Null { receiver_optional: true } if reads_null_as_absent => return None,
        Problem::Missing { receiver_nullable: true }
        | Problem::Absent { receiver_nullable: true }
            if place.is_in_field() =>
        {
            (!reads_null_as_absent).then(|| at(place, &UndefinedForNull(misfit)))?
        }
        // The bridge turns undefined into null, and a wrapper passes its arguments on.
        Problem::Absent { receiver_nullable: true } if place.system == System::Bridge => {
            return None;
        }
        Problem::Extra { optional: true } => at(place, &IgnoredAddition::Ignores(place.noun())),
        Problem::Extra { optional: false } => at(place, &IgnoredValue::Required(place.noun())),
        Problem::Rounding if matches!(place.site, Site::Props | Site::Command) => return None,
        Problem::Default if is_generated => at(place, &DefaultChanged(misfit)),
        Problem::Unbounded => at(place, &UnknownValue(misfit)),
        _ => either_way(misfit)?,
    })
}

fn from_native(misfit: Misfit<'_, '_>) -> Option<Finding> {
    let place = misfit.place;
    Some(match misfit.problem {
        // The generated emitters that iOS uses send every field. Android's are written by hand.
        Problem::Absent { .. } if place.site == Site::Event && place.platform.is_apple() => {
            return None;
        }
        Problem::Absent { receiver_nullable: true } => at(place, &UndefinedForNull(misfit)),
        Problem::Unbounded => at(place, &LooseType(misfit)),
        Problem::Rounding => return None,
        _ => either_way(misfit)?,
    })
}

fn either_way(misfit: Misfit<'_, '_>) -> Option<Finding> {
    let place = misfit.place;
    Some(match misfit.problem {
        Problem::Kind => at(place, &TypeMismatch(misfit)),
        Problem::Values(_) => at(place, &UnknownValue(misfit)),
        Problem::Null { .. } => at(place, &UnexpectedNull(misfit)),
        Problem::Absent { .. } | Problem::Missing { .. } => at(place, &MissingValue(misfit)),
        Problem::Fraction | Problem::Rounding => at(place, &PrecisionLoss(misfit)),
        Problem::Moved => at(place, &MovedArgument),
        // The bridge writes no result's type, so each would be a finding that says nothing.
        Problem::Loose if place.system == System::Bridge && !place.to_native => return None,
        Problem::Loose => at(place, &LooseType(misfit)),
        Problem::Renumbered(..) => at(place, &ChangedEnumValue(misfit)),
        Problem::Unrecorded => at(place, &UnrecordedType),
        Problem::Unknown => at(place, &UnknownType),
        Problem::Unbounded | Problem::Extra { .. } | Problem::Default => return None,
    })
}
