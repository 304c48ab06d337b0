//! Says what a difference does at run time, given which way the value flows.

pub mod audit;
pub mod catalog;
mod checker;
mod component;
mod finding;
mod module;
pub mod packages;
mod registry;
mod spell;
mod values;

use bumpalo::Bump;

pub use finding::{Finding, Hashes, Level, PackageVersions, merge};
pub use registry::{fabric_name, run_time_names};

use self::checker::{Checker, Located};
use self::registry::{Registry, Spec};
use crate::diff::Fitter;
use crate::error::{Error, Result};
use crate::limits::{Budget, Spent};
use crate::platform::Platform;
use crate::schema::Entry;
use crate::specs::{Lookup, SpecSource};

/// Steps allowed for all specs together, and for each JSON value of the spec at hand.
const SHARED_STEPS: usize = 2_000_000;
const STEPS_PER_VALUE: usize = 16;
/// Findings allowed before those in shared aliases are no longer repeated.
const SHARED_REPEATS: usize = 20_000;

/// The findings on one platform, in no particular order.
pub fn check<'a>(
    arena: &'a Bump,
    js: &[(&'a Entry<'a>, Option<&SpecSource>)],
    native: &[&'a Entry<'a>],
    platform: Platform,
) -> Result<Vec<Finding>> {
    let registry = Registry::new(native, platform);
    let mut fitter = Fitter::new(arena, Budget::new(SHARED_STEPS));
    let mut repeats = Budget::new(SHARED_REPEATS);
    let mut findings = Vec::new();
    for &(entry, source) in js {
        for spec in Spec::all_in(entry, platform) {
            let candidates = registry.candidates(entry, spec);
            if candidates.iter().any(|(other, _)| std::ptr::eq(*other, entry)) {
                continue;
            }
            fitter.steps.top_up(
                (entry.size + candidates.first().map_or(0, |(other, _)| other.size))
                    * STEPS_PER_VALUE,
            );
            let mut outcomes = Vec::new();
            for (_, native) in candidates {
                let (fitter, repeats) = (&mut fitter, &mut repeats);
                let mut checker = Checker {
                    spec: spec.name(),
                    platform,
                    fitter,
                    repeats,
                    seen: Default::default(),
                    found: Vec::new(),
                };
                match (spec, native) {
                    (Spec::Module(js), Spec::Module(native)) => {
                        module::check(&mut checker, js, native)
                    }
                    (Spec::Component(js), Spec::Component(native)) => {
                        component::check(&mut checker, js, native)
                    }
                    _ => Ok(()),
                }
                .map_err(|Spent| Error::too_complex(entry.key))?;
                outcomes.push(checker.found);
            }
            // Specs that share a name describe one implementation, so the closest speaks for it.
            let counts = |found: &Vec<Located<'_>>| {
                Level::ALL.map(|level| found.iter().filter(|(f, _)| f.level == level).count())
            };
            let closest = outcomes.into_iter().min_by_key(counts);
            for (mut finding, member) in
                closest.unwrap_or_else(|| vec![(missing(spec, source, platform), None)])
            {
                finding.file = source.map(|source| source.file.clone());
                finding.line = source.and_then(|source| source.line_of(member));
                findings.push(finding);
            }
        }
    }
    Ok(findings)
}

fn missing(spec: Spec<'_>, source: Option<&SpecSource>, platform: Platform) -> Finding {
    let (rule, message) = match (spec, source.map(|source| source.lookup() == Some(Lookup::Get))) {
        (Spec::Component(component), _) => {
            let name = component.paper_name.unwrap_or(component.name);
            let message = format!("The binary has no view named {name}. Rendering it crashes Android, and shows a placeholder on iOS.");
            (&catalog::MISSING_COMPONENT, message)
        }
        (_, Some(true)) => {
            (&catalog::MISSING_OPTIONAL_MODULE, "The binary does not have this module, so TurboModuleRegistry.get returns null.".to_owned())
        }
        (_, Some(false)) => (&catalog::MISSING_MODULE, "The binary does not have this module, so importing its spec throws.".to_owned()),
        (_, None) => (
            &catalog::MISSING_MODULE,
            "The binary does not have this module, so importing its spec throws if it uses getEnforcing.".to_owned(),
        ),
    };
    Finding::new(rule, spec.name(), spec.name().to_owned(), message, platform)
}
