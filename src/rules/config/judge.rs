//! Turns the differences in configuration into findings, and tells each only once.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::causes::cause;
use super::compare::{Difference, Sides, Standing};
use super::effects::noun;
use super::evidence::{is_only_read_anew, is_unrecorded, matters};
use super::local::Local;
use super::violations::{
    ConfigChanged, ConfigNotRecorded, ConfigOutOfReach, ConfigUnreadable, MissingConfig, versions,
};
use crate::config::formats::file_name;
use crate::config::record::{Item, Kind, Record, items_of};
use crate::files;
use crate::hash::{Salt, hash_of};
use crate::native::NativeFile;
use crate::native::usage::Since;
use crate::rules::RuleId;
use crate::rules::finding::{Finding, Hashes};
use crate::rules::native_code::{AppScript, NativeCodeChanged};
use crate::rules::packages::about;
use crate::rules::rule::Violation;
use crate::snapshot::Snapshot;
use crate::survey::Survey;

/// These read the same from a native project and from Expo's config.
const SAME_IN_BOTH_WORKFLOWS: [Kind; 6] =
    [Kind::UsageText, Kind::Permission, Kind::Entitlement, Kind::Variable, Kind::Flag, Kind::Patch];

/// `shown_from` is the folder from which files are named.
pub fn check(survey: &Survey, build: &Snapshot, shown_from: &Path) -> Vec<Finding> {
    let report = Report { survey, build, shown_from };
    let Some(native) = build.config.as_deref() else {
        return vec![report.finding(&ConfigNotRecorded::Nothing, "configuration")];
    };
    let (mut found, mut unrecorded) = (Vec::<Finding>::new(), unlisted_files(survey, build));
    for (js, native) in survey.config.pairings(native) {
        let mut more = compare(&report, &Sides { js: &js, native: &native }, &mut unrecorded);
        // What several profiles have is told once.
        let told: BTreeSet<_> = found.iter().map(identity).collect();
        more.retain(|finding| !told.contains(&identity(finding)));
        found.extend(more);
    }
    found.extend((!unrecorded.is_empty()).then(|| Finding {
        evidence: unrecorded.into_iter().collect(),
        ..report.finding(&ConfigNotRecorded::Part, "configuration")
    }));
    found
}

fn identity(finding: &Finding) -> (RuleId, &str, Option<[&str; 2]>) {
    (finding.rule, &finding.path, finding.hashes.as_ref().map(|it| [&*it.js, &it.native]))
}

/// The native sources that the readers of a snapshot did not list.
fn unlisted_files(survey: &Survey, build: &Snapshot) -> BTreeSet<String> {
    let files = survey.packages().flat_map(|package| &package.native.files);
    let unlisted = files.filter(|file| file.since > Some(build.readers.files));
    let shown = |file: &NativeFile| files::relative(&survey.own.package.root, &file.path);
    unlisted.map(|file| format!("the file {}", shown(file))).collect()
}

/// Adds to `unrecorded` what the snapshot's readers could not have recorded.
fn compare(
    report: &Report<'_>,
    sides: &Sides<'_>,
    unrecorded: &mut BTreeSet<String>,
) -> Vec<Finding> {
    let survey = report.survey;
    let local = Local::of(sides, &survey.own.package.root);
    let mut found: Vec<_> = report.about_whole(sides).into_iter().collect();
    found.extend(local.not_compared().iter().map(|(name, why)| report.finding(why, name)));
    if sides.js.sections == sides.native.sections && sides.js.expo == sides.native.expo {
        return found;
    }

    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    let mut out_of_reach = BTreeMap::<_, BTreeSet<_>>::new();
    for difference in sides.differences() {
        let item = difference.item;
        if !is_comparable(sides, item)
            || local.explains(&difference)
            || report.is_told_elsewhere(sides, item)
            || is_only_read_anew(survey, sides, &difference)
            || !matters(survey, sides, item)
        {
            continue;
        }
        if is_unrecorded(sides, item) {
            unrecorded.insert(format!("{} {}", noun(item.kind), item.name));
            continue;
        }
        let place = match (&item.origin.target, item.origin.owners.first()) {
            (Some(target), _) => Some((target, ConfigOutOfReach::OtherTarget)),
            (_, Some(library))
                if is_internal(item) && sides.standing(item) == Standing::Upgraded =>
            {
                Some((library, ConfigOutOfReach::LibraryInternals))
            }
            _ => None,
        };
        match place {
            Some(place) => _ = out_of_reach.entry(place).or_default().insert(item.name.to_owned()),
            None => by_name.entry(item.name).or_default().push(difference),
        }
    }
    // An element that the binary lacks speaks for its attributes.
    let is_part = |name: &str| {
        let whole = name.rsplit_once(" android:").and_then(|(whole, _)| by_name.get(whole));
        whole.is_some_and(|whole| whole.iter().all(|it| it.native.is_empty()))
    };
    let wholes = by_name.iter().filter(|(name, _)| !is_part(name));
    found.extend(wholes.filter_map(|(_, differences)| report.about_item(sides, differences)));
    found.extend(out_of_reach.into_iter().map(|((name, violation), items)| Finding {
        evidence: items.into_iter().collect(),
        ..report.finding(&violation, name)
    }));
    found
}

/// Whether only a library's own native code uses an item, so that the two go together.
fn is_internal(item: Item<'_>) -> bool {
    let is_of_component = match item.name.split_once(' ') {
        Some(("activity" | "activity-alias" | "provider" | "receiver", _)) => true,
        Some(("service", rest)) => rest.contains(' ') && !rest.contains("foregroundServiceType"),
        _ => false,
    };
    item.kind == Kind::Interface || (item.kind == Kind::Manifest && is_of_component)
}

fn has_failed(record: &Record) -> bool {
    record.expo.as_ref().is_some_and(|expo| expo.failed)
}

fn changes_workflow(Sides { js, native }: &Sides<'_>) -> bool {
    (js.native_project && native.expo.is_some()) || (js.expo.is_some() && native.native_project)
}

fn is_comparable(sides: &Sides<'_>, item: Item<'_>) -> bool {
    let is_of_config = |record: &Record| {
        let sections = record.expo.iter().flat_map(|expo| &expo.sections);
        sections.into_iter().any(|section| std::ptr::eq(&raw const section.origin, item.origin))
    };
    let is_unread = (has_failed(sides.js) || has_failed(sides.native))
        && (is_of_config(sides.js) || is_of_config(sides.native));
    !is_unread && (!changes_workflow(sides) || SAME_IN_BOTH_WORKFLOWS.contains(&item.kind))
}

fn hash_of_items<'r>(items: impl IntoIterator<Item = Item<'r>>, salt: Option<&Salt>) -> String {
    let line = |Item { name, value, .. }| match salt.map(|salt| salt.item(name, value)) {
        Some((name, value)) => format!("{name} {value}\n"),
        None => format!("{name} {value}\n"),
    };
    let lines: BTreeSet<_> = items.into_iter().map(line).collect();
    if lines.is_empty() {
        return "none".to_owned();
    }
    hash_of(lines.into_iter().collect::<String>().as_bytes())
}

struct Report<'s> {
    survey: &'s Survey,
    build: &'s Snapshot,
    shown_from: &'s Path,
}

impl Report<'_> {
    fn finding(&self, violation: &impl Violation, name: &str) -> Finding {
        let in_app = about(violation, &self.survey.own.package, self.build.package("."));
        Finding { path: name.to_owned(), ..in_app }
    }

    /// What keeps the two sides from being compared item by item.
    fn about_whole(&self, sides: &Sides<'_>) -> Option<Finding> {
        let Sides { js, native } = *sides;
        let source = &js.expo.as_ref().or(native.expo.as_ref())?.source;
        let finding = match js.expo.as_ref().and_then(|expo| expo.cause.as_ref()) {
            Some(cause) => self.finding(&ConfigUnreadable::Here { cause }, source),
            None if has_failed(native) => self.finding(&ConfigUnreadable::InSnapshot, source),
            None if changes_workflow(sides) => {
                let violation = ConfigChanged::Workflow { is_generated: js.expo.is_some() };
                self.finding(&violation, "native project")
            }
            None => return None,
        };
        let hashes = |salt: Option<&Salt>| {
            let [js, native] = [js, native].map(|record| {
                let is_recorded = |item: &Item<'_>| !is_unrecorded(sides, *item);
                match &record.expo {
                    Some(expo) => hash_of_items(items_of(&expo.sections).filter(is_recorded), salt),
                    None => hash_of_items(record.items().filter(is_recorded), salt),
                }
            });
            Hashes { js, native }
        };
        Some(Finding { file: self.file(source), ..self.with_hashes(finding, sides, hashes) })
    }

    /// A report has salted hashes, also against a snapshot whose own are not.
    fn with_hashes(
        &self,
        finding: Finding,
        sides: &Sides<'_>,
        hashes: impl Fn(Option<&Salt>) -> Hashes,
    ) -> Finding {
        if sides.native.salt.is_some() {
            return Finding { hashes: Some(hashes(None)), ..finding };
        }
        let salt = &self.survey.config.reading.salt;
        let path = salt.item(&finding.path, "").0;
        Finding {
            message: finding.message.replace(&finding.path, &path),
            unsalted: Some((finding.path, hashes(None))),
            hashes: Some(hashes(Some(salt))),
            path,
            ..finding
        }
    }

    /// One finding for all differences under one name, as in several flavours or libraries.
    fn about_item(&self, sides: &Sides<'_>, differences: &[Difference<'_>]) -> Option<Finding> {
        let first @ Difference { item, is_removed, native } = differences.first()?;
        let finding = match native.first() {
            _ if *is_removed => self.finding(&ConfigChanged::Removed(*item), item.name),
            Some(&native) if self.is_unused_upgrade(differences) => {
                let versions =
                    versions(*item, native).map(|it| format!(": {it}")).unwrap_or_default();
                let what = format!("{} {}{versions}", noun(item.kind), item.name);
                let finding = self.finding(&NativeCodeChanged::Dependency(what), item.name);
                Finding { once_unverified: true, ..finding }
            }
            Some(&native) => self.finding(&ConfigChanged::Value(*item, native), item.name),
            None => self.finding(&MissingConfig(*item), item.name),
        };
        let kept = || differences.iter().filter(|it| !it.is_removed);
        let held = || differences.iter().flat_map(|it| it.native.iter().copied());
        let finding = self.with_hashes(finding, sides, |salt| Hashes {
            js: hash_of_items(kept().map(|it| it.item), salt),
            native: hash_of_items(held(), salt),
        });
        let item = Item { name: &finding.path, ..*item };
        let cause = cause(&Difference { item, native: native.clone(), ..*first });
        Some(Finding { file: self.file(&item.origin.source), cause, ..finding })
    }

    /// Whether a pod or a Maven library only has another version, and the JS is as it was.
    fn is_unused_upgrade(&self, differences: &[Difference<'_>]) -> bool {
        let is_upgrade = |Difference { item, is_removed, native }: &Difference<'_>| {
            matches!(item.kind, Kind::Pod | Kind::Dependency)
                && !is_removed
                && native.first().is_some_and(|built| {
                    built.origin.version.is_some() && versions(*item, *built).is_some()
                })
        };
        let app = AppScript { survey: self.survey, build: self.build };
        differences.iter().all(is_upgrade) && app.since(".") == Since::Same
    }

    fn file(&self, source: &str) -> Option<String> {
        let path = dunce::canonicalize(self.survey.own.package.root.join(source)).ok()?;
        Some(files::relative(self.shown_from, &path))
    }

    /// Whether the rules for packages and their native code judge the same change.
    fn is_told_elsewhere(&self, sides: &Sides<'_>, item: Item<'_>) -> bool {
        let Survey { config, own, .. } = self.survey;
        match (item.kind, sides.standing(item)) {
            (Kind::Plugin, _) => false,
            (_, Standing::New)
            | (Kind::Pod | Kind::Flag | Kind::PluginPackage, Standing::Upgraded) => true,
            // With no lockfile in the snapshot, the Podfile speaks for the pods.
            (Kind::Pod, _) => !sides.native.items().any(|other| other.kind == Kind::Pod),
            (Kind::Patch, _) => config.applied_patches.get(item.name).is_some_and(|path| {
                let mut hashed = self.survey.packages().flat_map(|package| &package.native.files);
                hashed.any(|file| file.path == *path)
                    || config.inputs.contains(path)
                    || path.ends_with("expo-module.config.json")
            }),
            (Kind::Compiled, _) => {
                let built = self.build.package(".").and_then(|own| own.files.as_ref());
                let mut named =
                    own.native.files.iter().filter(|it| file_name(&it.name) == item.name);
                named.any(|file| built.is_none_or(|built| !built.contains_key(&file.name)))
            }
            (Kind::File | Kind::Resource, _) => {
                own.native.files.iter().any(|file| file.name == item.origin.source)
            }
            _ => false,
        }
    }
}
