//! Builds that an update service cannot tell apart. An update goes to all of a group, or to none.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::builds::BuildVerdict;
use super::verdict::Verdict;
use super::words::some_of;
use crate::platform::Platform;
use crate::release::{Audience, By};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Group {
    pub by: By,
    pub platform: Platform,
    #[serde(flatten)]
    pub audience: Audience,
    pub version: String,
    /// The worst of its builds'.
    pub verdict: Verdict,
    pub builds: Vec<String>,
    /// The builds that fail. The group passes if there is none.
    pub blocked_by: Vec<String>,
}

/// By app version, and then by runtime version. A build with no recorded version is in no group,
/// unless it fails: then it is in each that it may belong to.
pub fn of(builds: &[BuildVerdict]) -> Vec<Group> {
    let mut groups = Vec::new();
    for by in By::ALL {
        let mut alike = BTreeMap::<_, Vec<_>>::new();
        for build in builds {
            for version in build.versions(by) {
                alike.entry((build.info.platform, version)).or_default().push(build);
            }
        }
        for ((platform, version), mut alike) in alike {
            let audiences = audiences(&alike);
            let failing = builds.iter().filter(|it| it.failed && it.info.platform == platform);
            let first = alike[0];
            alike.extend(failing.filter(|build| build.may_share_version(first, by)));
            groups.extend(audiences.into_iter().map(|audience| {
                let members = || alike.iter().filter(|it| audience.may_have(&it.info.release));
                let name = |build: &&BuildVerdict| build.info.name.clone();
                Group {
                    by,
                    platform,
                    version: version.to_string(),
                    verdict: members().map(|it| it.verdict).max().unwrap_or(Verdict::Compatible),
                    builds: members().map(name).collect(),
                    blocked_by: members().filter(|build| build.failed).map(name).collect(),
                    audience,
                }
            }));
        }
    }
    groups
}

/// A build whose app id or channel is not known makes no group of its own where it may belong to
/// another's.
fn audiences(builds: &[&BuildVerdict]) -> Vec<Audience> {
    let mut all: Vec<_> = builds.iter().map(|build| Audience::of(&build.info.release)).collect();
    all.sort();
    all.dedup();
    let is_vaguer = |own: &Audience| {
        let mut others = builds.iter().map(|build| &build.info.release);
        others.any(|other| own.has(other) && Audience::of(other) != *own)
    };
    all.retain(|audience| !is_vaguer(audience));
    all
}

pub fn columns(by: By) -> [&'static str; 5] {
    let version = match by {
        By::AppVersion => "App version",
        By::RuntimeVersion => "Runtime version",
    };
    [version, "Platform", "App and channel", "Builds", "Update"]
}

impl Group {
    pub(super) fn passes(&self) -> bool {
        self.blocked_by.is_empty()
    }

    pub(super) fn row(&self) -> Vec<String> {
        let Audience { app_id, channel } = &self.audience;
        let audience: Vec<_> = app_id.iter().chain(channel).map(String::as_str).collect();
        let outcome = match self.blocked_by.len() {
            0 => "passes".to_owned(),
            all if all == self.builds.len() => "blocked".to_owned(),
            _ => format!("blocked by {}", some_of(&self.blocked_by)),
        };
        let (version, platform) = (self.version.clone(), self.platform.to_string());
        vec![version, platform, audience.join(", "), some_of(&self.builds), outcome]
    }
}
