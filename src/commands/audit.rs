//! Lists what an app links, before it is built.

use serde::Deserialize;

use super::Common;
use crate::config::{self, Purpose};
use crate::error::Result;
use crate::host::Host;
use crate::platform::Platform;
use crate::report::{Audit, Report};
use crate::rules::audit::Audited;
use crate::rules::{self, packages};
use crate::survey::Survey;

#[derive(Deserialize)]
pub struct AuditRequest {
    #[serde(flatten)]
    common: Common,
}

pub fn audit(request: &AuditRequest, host: &dyn Host) -> Result<Report> {
    let mut policy = request.common.policy()?;
    let app = request.common.app(&policy, host)?;
    let reader = config::Reader::new(&app, Vec::new(), Purpose::Audit);
    let mut audit = Audit::default();
    let mut found = Vec::new();
    for platform in Platform::or_default(policy.platform) {
        let survey = Survey::of(&app, platform, &reader, host)?;
        found.extend(packages::not_installed(&app, &survey.own.package));
        found.extend(rules::runtime::conflicts(&survey));
        for library in &survey.libraries {
            let architecture = survey.config.runtime.architecture;
            let (audited, findings) =
                rules::audit::audit(library, &library.contents(architecture)?, architecture);
            found.extend(findings);
            // A package that is the same on both platforms has one row.
            let is_same = |other: &&mut Audited| {
                other.name == audited.name
                    && **other == Audited { platforms: other.platforms.clone(), ..audited.clone() }
            };
            match audit.packages.iter_mut().find(is_same) {
                Some(same) => same.platforms.push(platform),
                None => audit.packages.push(audited),
            }
        }
        audit.app.push(survey.config.runtime);
    }
    audit.packages.sort_by(|a, b| a.name.cmp(&b.name));

    policy.keep_waivers_for_audit(true);
    let mut report = Report::new(found, &policy);
    // One that names no rule is most likely there for `check`.
    report.unused_waivers.retain(|unused| unused.waiver.rule.is_some());
    Ok(Report { audit: Some(audit), ..report })
}
