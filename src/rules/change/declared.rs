//! The findings in what a package's native sources declare.
//!
//! There is no spec to say what the JS expects. The native sources that go with that JS stand in
//! for one, and the JS's own text says whether it has taken a change up.

use super::calls::unless_unpassed;
use super::pair::Pair;
use crate::error::Result;
use crate::native::FileKind;
use crate::rules::members::{self, Expected, RefusedString};
use crate::rules::native_code::Sides;
use crate::rules::packages::about_use;
use crate::rules::{Finding, Level, RuleId, Subject};
use crate::schema::Field;
use crate::snapshot::{Readers, Surfaces};
use crate::surface::declared::{NameKind, ObjectKind, System};
use crate::surface::{Members, Offer, Origin, Registry};

pub fn check<'a>(
    pair: &Pair<'a>,
    sides: &Sides<'_>,
    in_source: &[Offer<'a>],
    in_specs: &[Offer<'a>],
    registry: &Registry<'a>,
    surfaces: &Surfaces<'a>,
) -> Result<Vec<Finding>> {
    let mut found = Vec::new();
    // Against a build that did not record its declarations, all would be missing.
    let may_differ = sides.declarations().is_some_and(|(js, native)| js != native);
    for offer in in_source.iter().filter(|_| may_differ) {
        // Otherwise its JS is somewhere else, or computes the name.
        let is_wrapped =
            sides.is_published() && pair.script().mention(offer.outer_name()).is_some();
        if (is_wrapped && sides.has_same_script()) || is_default_view(offer, in_source, pair) {
            continue;
        }
        let Some(offer) = beyond_specs(offer, in_specs, registry, surfaces) else { continue };
        let expected =
            Expected { package: pair.js.key(), offer, source: None, gap: pair.gap(&offer) };
        for finding in members::check(surfaces.arena, &[expected], registry, surfaces.platform)? {
            let is_read_anew = pair.change.readers.declarations < Readers::CURRENT.declarations;
            if is_read_anew && is_in_unchanged_file(&finding, sides) {
                continue;
            }
            let finding = Finding { hashes: Some(sides.hashes()), ..pair.with_file_shown(finding) };
            let finding = unless_unpassed(finding, sides);
            found.push(if is_wrapped { unless_unnamed(finding, pair) } else { finding });
        }
    }
    found.extend(refused_strings(sides).into_iter().map(|finding| pair.with_file_shown(finding)));
    Ok(found)
}

/// Then the binary has it too, although an earlier reader did not list it.
fn is_in_unchanged_file(finding: &Finding, sides: &Sides<'_>) -> bool {
    // What is no code can say which classes are registered.
    let is_other_code = |changed: &&str| {
        FileKind::of(changed) == Some(FileKind::Code) && finding.file.as_deref() != Some(changed)
    };
    finding.rule == RuleId::UnreadMember
        && finding.file.is_some()
        && sides.changed.iter().all(is_other_code)
}

/// The new cases of a function that the binary has too, where JS has them.
fn refused_strings(sides: &Sides<'_>) -> Vec<Finding> {
    let Some((js, native)) = sides.declarations().filter(|_| !sides.has_same_script()) else {
        return Vec::new();
    };
    let findings = js.names.iter().filter_map(|case| {
        let function = case.within.as_deref().filter(|_| case.kind == NameKind::Accepted)?;
        let listed: Vec<_> =
            native.names.iter().filter(|other| other.within == case.within).collect();
        let is_new = !listed.is_empty() && listed.iter().all(|other| other.name != case.name);
        sides.mention(&case.name).filter(|_| is_new)?;
        let violation = RefusedString { value: &case.name, function };
        Some(Finding {
            path: format!("{function}.{}", case.name),
            file: Some(case.at.file.clone()),
            line: Some(case.at.line as usize),
            ..about_use(&violation, sides.package, None)
        })
    });
    findings.collect()
}

/// An Expo module's first view is also there without a name, and that is how JS mostly asks.
fn is_default_view(offer: &Offer<'_>, all: &[Offer<'_>], pair: &Pair<'_>) -> bool {
    let place = |offer: &Offer<'_>| match offer.origin {
        Origin::Source(object, _) => Some(object.at.clone()),
        Origin::Spec(_) => None,
    };
    let is_its_twin = |other: &Offer<'_>| other.key.name.is_empty() && place(other) == place(offer);
    !offer.key.name.is_empty()
        && all.iter().any(is_its_twin)
        && pair.script().string_beside(offer.name, &[offer.outer_name()]).is_none()
}

/// What is left of an offer that a spec describes too. A view has only its spec's props.
fn beyond_specs<'a>(
    offer: &Offer<'a>,
    in_specs: &[Offer<'a>],
    registry: &Registry<'a>,
    surfaces: &Surfaces<'a>,
) -> Option<Offer<'a>> {
    let specs: Vec<_> = in_specs
        .iter()
        .filter(|spec| spec.key == offer.key || spec.fallback == Some(offer.key))
        .collect();
    if offer.system != System::Bridge || specs.is_empty() {
        return Some(*offer);
    }
    let is_beyond =
        |function: &&Field<'a>| !specs.iter().any(|spec| spec.has_member(function.name));
    let functions: Vec<_> = offer.members.functions.iter().filter(is_beyond).copied().collect();
    let functions = &*surfaces.arena.alloc_slice_copy(&functions);
    let members = Members { functions, events: offer.members.events, ..Members::default() };
    let is_built = offer.kind == ObjectKind::Module && !registry.find(offer.key).is_empty();
    is_built.then_some(Offer { members, ..*offer })
}

/// What the binary lacks is a note while the package's JS and types do not name it.
fn unless_unnamed(mut finding: Finding, pair: &Pair<'_>) -> Finding {
    let Some(Subject::Object(used)) = &finding.subject else { return finding };
    let name = used.member.as_ref().map_or(&used.names[0], |(_, name)| name);
    if finding.level < Level::Note && pair.script().mention(name).is_none() {
        finding.level = Level::Note;
        finding.message.push_str(" The package's JS and types do not name it.");
    }
    finding
}
