//! The versions that an update can be published to.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::builds::BuildVerdict;
use super::model::Report;
use super::words::some_of;
use crate::release::{Audience, By, Version};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Targets {
    by: By,
    /// Those whose builds all pass.
    versions: Vec<String>,
    /// For app versions, the range that has exactly those. `None` where there is none.
    range: Option<String>,
    left_out: Vec<LeftOut>,
    /// What to know before publishing to the versions.
    cautions: Vec<String>,
    report: Report,
}

#[derive(Serialize)]
struct LeftOut {
    /// `None` for a build that has no usable one.
    version: Option<String>,
    builds: Vec<String>,
    reason: String,
}

impl Targets {
    /// A version is listed only if it passes for every platform, app and channel that an update
    /// for `audience` may reach.
    pub fn of(report: Report, by: By, audience: &Audience) -> Self {
        let may_get_it = |build: &&BuildVerdict| audience.may_have(&build.info.release);
        let (unplaced, placed): (Vec<_>, Vec<_>) =
            report.builds.iter().filter(may_get_it).partition(|it| it.versions(by).is_empty());
        let mut alike = BTreeMap::<Version, Vec<_>>::new();
        for build in placed {
            for version in build.versions(by) {
                alike.entry(version).or_default().push(build);
            }
        }
        let (mut versions, mut left_out, mut cautions) = (Vec::new(), Vec::new(), Vec::new());
        for (version, builds) in &alike {
            let obstacle = failure(builds)
                .or_else(|| unplaced_failure(&unplaced, builds, by))
                .or_else(|| lack_of_record(builds, by, audience));
            if let Some(reason) = obstacle {
                let version = Some(version.to_string());
                left_out.push(LeftOut { version, builds: names(builds.iter().copied()), reason });
            } else {
                versions.push(version.to_string());
                cautions.extend(missing_platforms(&report, version, builds));
            }
        }
        left_out.extend(unplaced.iter().map(|build| LeftOut {
            version: None,
            builds: names([*build]),
            reason: why_unplaced(build, by),
        }));
        let range = (by == By::AppVersion && !versions.is_empty()).then(|| versions.join(" || "));
        Self { by, versions, range, left_out, cautions, report }
    }
}

fn names<'b>(builds: impl IntoIterator<Item = &'b BuildVerdict>) -> Vec<String> {
    builds.into_iter().map(|build| build.info.name.clone()).collect()
}

/// Those that fail, each with its findings.
fn failing<'b>(builds: impl Iterator<Item = &'b BuildVerdict>) -> Option<String> {
    let failing = builds.filter(|build| build.failed);
    let failing: Vec<_> = failing.map(|it| format!("{} ({})", it.info.name, it.counts)).collect();
    (!failing.is_empty()).then(|| some_of(&failing))
}

fn failure(builds: &[&BuildVerdict]) -> Option<String> {
    Some(format!("it is blocked by {}", failing(builds.iter().copied())?))
}

fn unplaced_failure(
    unplaced: &[&BuildVerdict],
    builds: &[&BuildVerdict],
    by: By,
) -> Option<String> {
    let may_share = |own: &&BuildVerdict| builds.iter().any(|it| own.may_share_version(it, by));
    let failing = failing(unplaced.iter().copied().filter(may_share))?;
    Some(format!("it may be the {} of {failing}, for which none is recorded", by.noun()))
}

/// Why builds that all pass do not speak for the binaries of their version.
fn lack_of_record(builds: &[&BuildVerdict], by: By, audience: &Audience) -> Option<String> {
    let real = || builds.iter().filter(|build| !build.info.provisional);
    let is_alone = |own: &&&BuildVerdict| real().all(|it| it.info.platform != own.info.platform);
    if let Some(stand_in) = builds.iter().find(is_alone) {
        return Some(format!(
            "for {} there is only the stand-in that init took. Record the real binary with \
            \"snapshot --ref TAG\", or with \"snapshot --label NAME\" as you build it",
            stand_in.info.platform
        ));
    }
    if real().all(|build| by.readings(&build.info.release, &build.info.update_clients).len() > 1) {
        return Some("its builds have CodePush and hot-updater, which read it differently".into());
    }
    let is_vouched_for = real().any(|build| audience.has(&build.info.release));
    (!is_vouched_for).then(|| "no snapshot of it records that app id or channel".to_owned())
}

fn why_unplaced(build: &BuildVerdict, by: By) -> String {
    let (noun, flag) = (by.noun(), by.as_str());
    match (by.recorded(&build.info.release), by) {
        (None, _) => format!("its snapshot has no {noun}. Take it again with --{flag} and --force"),
        (Some(text), By::AppVersion) => format!("no range can match its {noun}, {text:?}"),
        (Some(text), By::RuntimeVersion) => {
            format!("its {noun}, {text:?}, has characters that a shell might act on")
        }
    }
}

fn missing_platforms(
    report: &Report,
    version: &Version,
    builds: &[&BuildVerdict],
) -> Option<String> {
    let mut missing: BTreeSet<_> = report.builds.iter().map(|build| build.info.platform).collect();
    missing.retain(|&platform| builds.iter().all(|build| build.info.platform != platform));
    let missing: Vec<_> = missing.iter().map(|platform| platform.as_str()).collect();
    (!missing.is_empty()).then(|| {
        let platforms = missing.join(" or ");
        format!("{version} has no snapshot for {platforms}. Use --platform to publish to one.")
    })
}
