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
        let (mut alike, mut unplaced) = (BTreeMap::<Version, Vec<_>>::new(), Vec::new());
        for build in report.builds.iter().filter(|build| audience.may_have(&build.info.release)) {
            match by.version(&build.info.release) {
                Some(version) => alike.entry(version).or_default().push(build),
                None => unplaced.push(build),
            }
        }
        let (mut versions, mut left_out, mut cautions) = (Vec::new(), Vec::new(), Vec::new());
        for (version, builds) in &alike {
            if let Some(reason) = obstacle(builds, audience) {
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
        let failing = names(unplaced.into_iter().filter(|build| build.failed));
        if !failing.is_empty() && !versions.is_empty() {
            cautions.push(format!(
                "{} cannot take this JS, and would get it if its version is one of those listed.",
                some_of(&failing)
            ));
        }
        let range = (by == By::AppVersion && !versions.is_empty()).then(|| versions.join(" || "));
        Self { by, versions, range, left_out, cautions, report }
    }
}

fn names<'b>(builds: impl IntoIterator<Item = &'b BuildVerdict>) -> Vec<String> {
    builds.into_iter().map(|build| build.info.name.clone()).collect()
}

/// Why the builds of one version cannot be given the update.
fn obstacle(builds: &[&BuildVerdict], audience: &Audience) -> Option<String> {
    let failing = builds.iter().filter(|build| build.failed);
    let failing: Vec<_> = failing.map(|it| format!("{} ({})", it.info.name, it.counts)).collect();
    if !failing.is_empty() {
        return Some(format!("it is blocked by {}", some_of(&failing)));
    }
    let is_vouched_for = builds.iter().any(|build| audience.has(&build.info.release));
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
