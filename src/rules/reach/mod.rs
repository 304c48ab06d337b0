//! What the app's JavaScript does to findings: it lowers some, raises one and adds others.

mod guard;
mod names;

use rustc_hash::FxHashMap;

use self::names::NameNotRecorded;
pub use self::names::{Ask, PROVIDERS, RULES, Thing, UnknownNativeName, check, is_built_in};
use super::{Finding, Hashes, Level, Reach, ReachStatus, ReachStep, RuleId, Subject};
use crate::hash::hash_of;
use crate::platform::Platform;
use crate::surface::declared::{ObjectKind, System};

/// By package, for each that a finding is about.
pub type Names = FxHashMap<String, Exposed>;

/// What JS can look up in a package.
#[derive(Clone, Default)]
pub struct Exposed {
    /// Of its modules and views.
    pub names: Vec<String>,
    /// One of its modules, to test for.
    pub module: Option<(System, String)>,
    /// It gives JS nothing else, such as a global.
    pub is_all: bool,
}

/// Gives a finding its answer. The policy lowers it by that.
pub fn apply(finding: &mut Finding, reach: Reach, names: &Names) {
    let is_lowered = matches!(reach.status, ReachStatus::Guarded | ReachStatus::Unreached);
    match finding.rule {
        // Nothing imports it, and the install is still not what package.json says.
        RuleId::PackageNotInstalled if is_lowered => return finding.level = Level::Warning,
        // `get` gives null and does not throw, but this app goes on to use that null.
        RuleId::MissingOptionalModule if reach.status == ReachStatus::Reached => {
            finding.level = Level::Error;
        }
        _ => {}
    }
    if !is_lowered && let Some(code) = guard::for_finding(finding, names) {
        guard::add(finding, &code);
    }
    finding.reach = Some(reach);
}

/// What is known of a use of a name that the binary lacks.
pub struct Use {
    pub reach: Reach,
    pub place: Option<ReachStep>,
    /// The analysis gave up for a reason that has nothing to do with this name.
    pub is_beside_the_point: bool,
    /// The snapshot would list it if the binary had shipped with it.
    pub is_new: bool,
}

/// Nothing for a use that is guarded or never made.
pub fn of_use(violation: &UnknownNativeName<'_>, used: Use, on: Platform) -> Option<Finding> {
    let UnknownNativeName { ask, gap } = violation;
    let is_sure = match used.reach.status {
        ReachStatus::Guarded | ReachStatus::Unreached => return None,
        // Libraries ask for much that is optional, and test for it in more ways than are followed.
        ReachStatus::Unknown if used.is_beside_the_point || ask.library.is_some() => false,
        _ => gap.is_none(),
    };
    let (object, path) = (ask.thing.object(), ask.thing.path());
    let mut finding = if used.is_new {
        let hashes = Hashes {
            js: hash_of(ask.line().as_bytes()),
            native: hash_of(gap.as_deref().unwrap_or_default().as_bytes()),
        };
        Finding {
            level: if is_sure { Level::Error } else { Level::Unverified },
            hashes: (!is_sure).then_some(hashes),
            ..Finding::new(violation, object, path, on)
        }
    } else {
        Finding::new(&NameNotRecorded(ask), object, path, on)
    };
    if let Some(code) = guard::for_ask(ask).filter(|_| used.is_new) {
        guard::add(&mut finding, &code);
    }
    Some(Finding {
        line: used.place.as_ref().and_then(|place| place.line),
        file: used.place.map(|place| place.file),
        reach: Some(used.reach),
        ..finding
    })
}

/// Whether a finding says already that the binary lacks something.
pub fn covers(finding: &Finding, thing: &Thing, names: &Names) -> bool {
    let has = |names: &[String]| names.iter().any(|name| name == thing.object());
    match (&finding.subject, thing) {
        (Some(Subject::Package { name, .. }), _) => {
            finding.rule == RuleId::MissingPackage
                && names.get(name).is_some_and(|it| has(&it.names))
        }
        (Some(Subject::Object(used)), _) if !used.is_missing || !used.fields.is_empty() => false,
        (Some(Subject::Object(used)), Thing::Method { module, name }) => match &used.member {
            Some((_, member)) => has(&used.names) && member == name,
            None => used.owner.as_ref() == Some(module) && used.names.contains(name),
        },
        (Some(Subject::Object(used)), _) => {
            let is_view_of = used.kind == ObjectKind::View && has(used.owner.as_slice());
            used.member.is_none() && (has(&used.names) || is_view_of)
        }
        (None, _) => false,
    }
}
