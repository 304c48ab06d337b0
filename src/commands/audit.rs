//! Lists what an app links, before it is built.

use bumpalo::Bump;
use serde::Deserialize;

use super::Common;
use crate::config::{self, Purpose};
use crate::error::Result;
use crate::host::Host;
use crate::platform::Platform;
use crate::report::{Audit, Report};
use crate::rules::audit::{Audited, Reading, UnreadForm};
use crate::rules::{self, Finding, Level, packages};
use crate::snapshot::{Schemas, Surfaces};
use crate::survey::{Sources, Survey};

#[derive(Deserialize)]
pub struct AuditRequest {
    #[serde(flatten)]
    common: Common,
}

pub fn audit(request: &AuditRequest, host: &dyn Host) -> Result<Report> {
    let mut policy = request.common.policy()?;
    let app = request.common.app(&policy, host)?;
    let reader = config::Reader::new(&app, Vec::new(), Purpose::Audit, policy.profile.as_deref())?;
    let mut audit = Audit::default();
    let mut schemas = Schemas::default();
    let mut found = Vec::new();
    for platform in Platform::or_default(policy.platform) {
        let survey = Survey::of(&app, platform, &reader, host)?;
        found.extend(packages::not_installed(&app, &survey.own.package));
        let stale = packages::stale(&app, &survey).into_iter();
        found.extend(stale.map(|it| Finding { level: Level::Warning, ..it }));
        found.extend(rules::runtime::conflicts(&survey));
        for library in &survey.libraries {
            let (audited, findings) = audit_package(library, &survey, &mut schemas, host)?;
            found.extend(findings);
            add_row(&mut audit.packages, audited);
        }
        if survey.own.native.hash.is_some() || !survey.own.specs.is_empty() {
            add_row(&mut audit.own, audit_package(&survey.own, &survey, &mut schemas, host)?.0);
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

fn audit_package(
    sources: &Sources,
    survey: &Survey,
    schemas: &mut Schemas,
    host: &dyn Host,
) -> Result<(Audited, Vec<Finding>)> {
    let architecture = survey.config.runtime.architecture;
    let contents = sources.contents(architecture)?;
    // An audit is for an app that may not build yet, so such a spec does not stop it.
    let (parsed, refused): (Vec<_>, Vec<_>) = sources.specs.iter().partition(|&(_, file)| {
        schemas.parse(survey.codegen.as_ref(), [file].into_iter(), host).is_ok()
    });
    let arena = Bump::new();
    let surfaces = Surfaces::new(&arena, survey.platform);
    let declared = contents.declared.iter();
    let mut offers: Vec<_> = declared.flat_map(|all| surfaces.of_source(all)).copied().collect();
    for (_, file) in parsed {
        offers.extend(surfaces.of_schema(schemas.of(file).schema.get())?);
    }
    let mut read = Reading::of(&offers, &contents);
    read.unread.extend(refused.into_iter().map(|(path, _)| UnreadForm {
        file: path.clone(),
        line: 1,
        form: "a spec that codegen did not read".to_owned(),
    }));
    let (audited, findings) = rules::audit::audit(sources, &contents, architecture);
    Ok((Audited { read, ..audited }, findings))
}

/// A package that is the same on both platforms has one row.
fn add_row(rows: &mut Vec<Audited>, row: Audited) {
    let is_same = |other: &&mut Audited| {
        **other == Audited { platforms: other.platforms.clone(), ..row.clone() }
    };
    match rows.iter_mut().find(is_same) {
        Some(same) => same.platforms.extend(row.platforms),
        None => rows.push(row),
    }
}
