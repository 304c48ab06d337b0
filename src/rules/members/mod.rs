//! The rules for modules, views and classes, and for the values that their members carry.

mod checker;
mod crossing;
mod functions;
mod lost_values;
mod misfits;
mod objects;
mod properties;
mod spell;
mod views;
mod wrong_values;

use bumpalo::Bump;

pub use wrong_values::RefusedString;

use self::checker::{Checker, Session};
use crate::error::{Error, Result};
use crate::json::path_step;
use crate::limits::Spent;
use crate::platform::Platform;
use crate::rules::{Finding, Level, Rule, Subject};
use crate::specs::SpecSource;
use crate::surface::declared::Unread;
use crate::surface::{Offer, Origin, Registry};

pub const RULES: &[&[Rule]] = &[
    objects::RULES,
    functions::RULES,
    properties::RULES,
    views::RULES,
    wrong_values::RULES,
    lost_values::RULES,
    checker::RULES,
];

/// Steps allowed for each JSON value of the spec at hand.
const STEPS_PER_VALUE: usize = 16;

/// Something that the JS expects of the binary.
#[derive(Clone, Copy)]
pub struct Expected<'a, 's> {
    /// The key of its package.
    pub package: &'s str,
    pub offer: Offer<'a>,
    pub source: Option<&'s SpecSource>,
    /// A form in the binary's copy of the package that was not read, and may declare it.
    pub gap: Option<&'s Unread>,
}

/// The findings on one platform, in no particular order.
pub fn check<'a>(
    arena: &'a Bump,
    expected: &[Expected<'a, '_>],
    registry: &Registry<'a>,
    platform: Platform,
) -> Result<Vec<Finding>> {
    let mut session = Session::new(arena, platform);
    let mut findings = Vec::new();
    for js in expected {
        let candidates = registry.candidates(js.package, &js.offer);
        if candidates.iter().any(|native| is_same_entry(&js.offer, native)) {
            continue;
        }
        let size = size_of(&js.offer) + candidates.first().map_or(0, |native| size_of(native));
        session.fitter.steps.top_up(size * STEPS_PER_VALUE);
        let outcomes =
            candidates.into_iter().map(|native| compare(&mut session, &js.offer, native));
        let outcomes: Vec<_> =
            outcomes.collect::<std::result::Result<_, _>>().map_err(|Spent| {
                Error::too_complex().at(match js.offer.origin {
                    Origin::Spec(entry) => format!("modules{}", path_step(entry.key)),
                    Origin::Source(..) => js.offer.name.to_owned(),
                })
            })?;
        // Specs that share a name describe one implementation, so the closest speaks for it.
        let counts = |found: &Vec<Finding>| {
            Level::ALL.map(|level| found.iter().filter(|finding| finding.level == level).count())
        };
        let found = outcomes.into_iter().min_by_key(counts).unwrap_or_else(|| {
            objects::missing(&js.offer, js.source, js.gap, platform).into_iter().collect()
        });
        findings.extend(found.into_iter().map(|finding| locate(finding, js)));
    }
    Ok(findings)
}

fn compare<'a>(
    session: &mut Session<'a>,
    js: &Offer<'a>,
    native: &Offer<'a>,
) -> std::result::Result<Vec<Finding>, Spent> {
    let mut checker = Checker::new(session, *js, *native);
    functions::check(&mut checker)?;
    properties::check(&mut checker)?;
    views::check(&mut checker)?;
    Ok(checker.found)
}

fn is_same_entry<'a>(a: &Offer<'a>, b: &Offer<'a>) -> bool {
    matches!((a.origin, b.origin), (Origin::Spec(a), Origin::Spec(b)) if std::ptr::eq(a, b))
}

fn size_of(offer: &Offer<'_>) -> usize {
    match offer.origin {
        Origin::Spec(entry) => entry.size,
        Origin::Source(object, _) => 64 * object.members.len(),
    }
}

/// A native file's name is relative to its package.
fn locate(finding: Finding, js: &Expected<'_, '_>) -> Finding {
    let member = match &finding.subject {
        Some(Subject::Object(used)) => used.member.as_ref().map(|(_, name)| name.as_str()),
        _ => None,
    };
    let (file, line) = match (js.source, js.offer.origin) {
        (Some(source), _) => (Some(source.file.clone()), source.line_of(member)),
        (None, Origin::Source(object, _)) => {
            let member = member.and_then(|name| js.offer.declared(name));
            let file = member.and_then(|member| member.file.as_ref()).unwrap_or(&object.at.file);
            let line = member.map_or(object.at.line, |member| member.line);
            (Some(file.clone()), Some(line as usize))
        }
        (None, Origin::Spec(_)) => (None, None),
    };
    Finding { file, line, ..finding }
}
