//! The rules for native code that has changed in ways that no declaration shows.

mod app_use;
mod doubt;
mod doubts;
mod evidence;
mod inventory;
mod read;
mod sides;
mod uses;
mod words;

use std::collections::BTreeSet;

pub use app_use::AppScript;
pub use evidence::Line;
pub use read::Read;
pub use sides::{Circumstances, Sides};

use self::doubt::Doubt;
use self::evidence::{changes, files_have};
use super::packages::about_use;
use super::{Finding, Hashes, Level, Rule, RuleId, Violation};
use crate::discover::Package;
use crate::native::Boundary;
use crate::native::usage::Since;
use crate::snapshot::PackageRecord;
use crate::surface::declared::Definition;

pub const RULES: &[Rule] = &[NativeCodeChanged::RULE, UnverifiedNativeCode::RULE];

const SAME_USE: &str = "The JS that may bear on it is the same as the binary's own.";

pub enum NativeCodeChanged {
    BehindSpecs,
    SameScript,
    /// For a patch and the app's own code, with the subject of a sentence about the files.
    SameUse(String),
    /// With what a pod or a Maven library of the app is called, and its versions.
    Dependency(String),
    AllRead,
    OtherTarget,
}

impl Violation for NativeCodeChanged {
    const RULE: Rule = Rule {
        id: RuleId::NativeCodeChanged,
        level: Level::Warning,
        effect: "A package's native sources changed, and the binary runs the old ones. Nothing \
            suggests that JS counts on the change: the JS uses them as the binary's own JS did, \
            or declarations accept what is different. That holds for a patch, the app's own code \
            and the versions of its pods and Maven libraries too, and for its other targets, such \
            as a share extension.",
        native: "a library at 1.0.0",
        js: "1.0.1, with a fix in a Swift file",
        fix: "Check that this JS does not count on the native changes.",
    };

    fn message(&self) -> String {
        let more = match self {
            Self::SameUse(files) => {
                return format!("{files} changed, and the binary runs the old code. {SAME_USE}");
            }
            Self::Dependency(what) => {
                return format!("The binary was built before a change to {what}. {SAME_USE}");
            }
            Self::BehindSpecs => "",
            Self::SameScript => {
                " Its JS and types are the same, so the binary has already run them."
            }
            Self::AllRead => {
                " Its declarations were compared, and no other use has changed on both sides."
            }
            Self::OtherTarget => " They are of another target than the one that runs the JS.",
        };
        format!("Its native sources changed, and those changes are not in the binary.{more}")
    }
}

enum UnverifiedNativeCode<'s> {
    /// With what specs do not describe.
    OneHash(Vec<&'static str>),
    Patch(Vec<&'s str>),
    OutsideModules(Vec<&'s str>),
    /// With the first of them.
    Doubts(&'s str),
}

impl Violation for UnverifiedNativeCode<'_> {
    const RULE: Rule = Rule {
        id: RuleId::UnverifiedNativeCode,
        level: Level::Unverified,
        effect: "A package's native sources changed, and JS may count on that in a way that no \
            declaration shows. The use of a key, string, number or loosely typed member changed \
            along with the native code behind it; or a required prop is renamed; or the use \
            changed along with something unread: an unknown form, a prebuilt library, or the \
            version of a pod or Maven dependency. A patch, and the app's own code outside any \
            module, are unverified when JS that may bear on them has changed. Against a snapshot \
            of format 1 or 2, so is any change to a package that specs do not fully describe.",
        native: "options[\"title\"]",
        js: "options[\"title\"], options[\"badge\"]",
        fix: "Ship a new binary, or review the native changes and add the waiver.",
    };

    fn message(&self) -> String {
        match self {
            Self::OneHash(reasons) => format!(
                "Its native sources changed, and specs cannot show what that means for JS: it {}. \
                    The snapshot does not say which files.",
                reasons.join(", and ")
            ),
            Self::Patch(files) => format!(
                "{} changed while the version has not, as after a patch. JS may count on that.",
                files_have(files)
            ),
            Self::OutsideModules(files) => format!(
                "{} changed outside any module of the app, and the binary runs the old code.",
                files_have(files)
            ),
            Self::Doubts(first) => {
                format!("{first}. JS may count on that in a way that no declaration shows.")
            }
        }
    }
}

/// For a snapshot that has one hash for the whole package. `hash` is the js side's.
pub fn by_hash(
    js: &Package,
    hash: &str,
    boundaries: &BTreeSet<Boundary>,
    native: &PackageRecord,
) -> Finding {
    let reasons: Vec<_> = boundaries.union(&native.boundaries).map(|kind| kind.reason()).collect();
    let finding = if reasons.is_empty() {
        about_use(&NativeCodeChanged::BehindSpecs, js, Some(native))
    } else {
        about_use(&UnverifiedNativeCode::OneHash(reasons), js, Some(native))
    };
    let native = native.native_hash.clone().unwrap_or_else(|| "none".to_owned());
    Finding { hashes: Some(Hashes { js: hash.to_owned(), native }), ..finding }
}

/// `found` is what the other rules have said about the package.
pub fn by_files(sides: &Sides<'_>, found: &[Finding]) -> Finding {
    let own = sides.changed.iter().copied().filter(|file| !sides.is_of_other_target(file));
    let own: Vec<_> = own.collect();
    let new_words = words::new_words(sides, found);
    let changes = changes(sides, &new_words);
    let outside = outside_modules(sides, &own);
    let files = [&sides.changed[..], &sides.removed].concat();
    let is_of_other_target = own.is_empty() && !sides.changed.is_empty();
    let is_own = sides.is_patch() || (!sides.is_published() && !is_of_other_target);
    let since = if is_own && !is_meant_for_more(sides, found) {
        sides.whole_use()
    } else {
        Since::NotRecorded
    };
    let explained = || app_use::reason(&since).into_iter().chain(changes.clone()).collect();
    if since == Since::Same {
        let once_unverified = sides.is_patch()
            || !outside.is_empty()
            || !doubts::all(sides, &new_words, found).is_empty();
        let violation = NativeCodeChanged::SameUse(files_have(&files));
        Finding { once_unverified, ..finding(&violation, sides, changes) }
    } else if sides.is_patch() {
        finding(&UnverifiedNativeCode::Patch(files), sides, explained())
    } else if sides.has_same_script() {
        finding(&NativeCodeChanged::SameScript, sides, changes)
    } else if is_of_other_target {
        finding(&NativeCodeChanged::OtherTarget, sides, changes)
    } else if !outside.is_empty() {
        finding(&UnverifiedNativeCode::OutsideModules(outside), sides, explained())
    } else {
        let doubts: Vec<_> =
            doubts::all(sides, &new_words, found).iter().map(Doubt::to_string).collect();
        match doubts.first() {
            Some(first) => finding(
                &UnverifiedNativeCode::Doubts(first),
                sides,
                [&doubts[..], &changes].concat(),
            ),
            None => finding(&NativeCodeChanged::AllRead, sides, changes),
        }
    }
}

/// Whether the same JS is no proof. A patch may declare what that JS asked for in vain, or register
/// a module, and what a config plugin makes of a file that it copies is not known.
fn is_meant_for_more(sides: &Sides<'_>, found: &[Finding]) -> bool {
    let is_wanted = |finding: &Finding| {
        let member = finding.path.rsplit('.').next().unwrap_or_default();
        finding.rule == RuleId::MissingModule || sides.mention(member).is_some()
    };
    (sides.is_patch() && found.iter().any(is_wanted))
        || sides.changed.iter().any(|file| sides.is_input_of_plugin(file))
}

fn finding(violation: &impl Violation, sides: &Sides<'_>, evidence: Vec<String>) -> Finding {
    let finding = about_use(violation, sides.package, Some(sides.native));
    Finding { evidence, hashes: Some(sides.hashes()), ..finding }
}

/// Those of the files that are the app's, and declare nothing for JS.
fn outside_modules<'s>(sides: &Sides<'_>, files: &[&'s str]) -> Vec<&'s str> {
    if sides.circumstances != Circumstances::App {
        return Vec::new();
    }
    let mut declaring = BTreeSet::new();
    if let Some(declared) = &sides.js.declared {
        for object in &declared.objects {
            declaring.insert(&object.at.file);
            declaring.extend(object.members.iter().filter_map(|member| member.file.as_ref()));
        }
        let places = declared
            .types
            .values()
            .map(|(Definition::Record { at, .. } | Definition::Enum { at, .. })| &at.file);
        declaring.extend(places);
    }
    files.iter().copied().filter(|file| declaring.iter().all(|other| other != file)).collect()
}
