//! Checks an app's JavaScript against the snapshots of its binaries.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use bumpalo::Bump;
use serde::{Deserialize, Serialize};

use super::builds::{describe, set_aside_provisional};
use super::confirm::{check_reach, name_unread};
use super::{Common, bundler, reach};
use crate::config::{self, Purpose, bundle_version};
use crate::discover::{App, resolve};
use crate::error::{Code, Error, Result};
use crate::host::{Host, with_progress};
use crate::platform::Platform;
use crate::reach::Mapped;
use crate::report::Report;
use crate::rules::change::{self, Changes};
use crate::rules::{self, Finding, packages, runtime};
use crate::snapshot::{Build, Schemas, Snapshot, Surfaces, read_builds};
use crate::survey::Survey;

#[derive(Deserialize)]
pub struct CheckRequest {
    #[serde(flatten)]
    pub(super) common: Common,
    bundle: Option<PathBuf>,
    /// Metro's, for a release bundle.
    graph: Option<reach::Given>,
}

#[derive(Serialize)]
pub struct Checked {
    pub report: Report,
    /// The files that the result depends on, as far as they can be watched.
    inputs: Vec<String>,
}

pub fn check(request: &CheckRequest, host: &dyn Host) -> Result<Checked> {
    let mut policy = request.common.policy()?;
    policy.keep_waivers_for_audit(false);
    let bundle = request.bundle.as_deref().map(bundle_version).transpose()?.flatten();
    let against = request.common.against(&policy);
    let read = || read_builds_for(&against, policy.platform);
    let (builds, app) =
        with_progress(host, "Reading snapshots", read, || request.common.app(&policy, host));
    let (app, mut builds) = (app?, builds?);
    let set_aside = set_aside_provisional(&mut builds, &against);
    let mut infos = describe(&builds);

    let mut inputs = against;
    inputs.extend(builds.iter().map(|build| build.file.clone()).chain(policy.file.clone()));
    let known = builds.iter().filter_map(|build| build.snapshot.config.as_deref()).collect();
    let reader = config::Reader::new(&app, known, Purpose::Check, policy.profile.as_deref())?;
    let mut schemas = Schemas::default();
    let (project, here) = (reach::project(&app, &policy.entry)?, shown_from(&app));
    let mut reach = reach::Step::new(&project, request.graph.as_ref(), &here, host);
    let reads_js = policy.reach != Some(false);
    let mapped = request.bundle.as_deref().filter(|_| reads_js);
    let mapped = mapped.and_then(|bundle| Mapped::read(bundle, &project, host));
    let mut found = Vec::new();
    let platforms: BTreeSet<_> = builds.iter().map(|build| build.snapshot.platform).collect();
    for platform in platforms {
        let survey = Survey::of(&app, platform, &reader, host)?;
        inputs.extend(bundler::inputs(&app, &survey));
        inputs.extend(survey.config.inputs.iter().cloned());
        let all = builds.iter().zip(&infos).map(|(build, info)| (&build.snapshot, &info.name));
        let (snapshots, names): (Vec<_>, Vec<_>) =
            all.filter(|(snapshot, _)| snapshot.platform == platform).unzip();
        let mut each = check_platform(&app, &survey, &snapshots, bundle, &mut schemas, host)?;
        if reads_js {
            reach.analysis.begin(mapped.as_ref().filter(|it| it.is_for(platform)));
            each = check_reach(&mut reach, &survey, &snapshots, &each, &names, &policy)?;
            let unread = name_unread(&reach.analysis.unread(platform), &app, platform, &here);
            for findings in &mut each {
                findings.extend(unread.iter().cloned());
            }
        }
        let of_platform = infos.iter_mut().filter(|info| info.platform == platform);
        for ((findings, build), info) in each.into_iter().zip(snapshots).zip(of_platform) {
            info.pending_changes = rules::pending::changes(&survey, build, &findings);
            let in_build = |finding| Finding { builds: vec![info.name.clone()], ..finding };
            found.extend(findings.into_iter().map(in_build));
        }
    }
    inputs.extend(reach.inputs());
    let inputs = inputs.iter().map(|path| path.to_string_lossy().into_owned()).collect();
    let report = Report { set_aside, ..Report::new(found, &policy).with_builds(infos, &policy) };
    Ok(Checked { report, inputs })
}

fn read_builds_for(against: &[PathBuf], platform: Option<Platform>) -> Result<Vec<Build>> {
    let mut builds = read_builds(against)?;
    if let Some(platform) = platform {
        builds.retain(|build| build.snapshot.platform == platform);
        if builds.is_empty() {
            let error = Error::new(Code::NoSnapshot, format!("no snapshot found for {platform}"));
            return Err(error.in_file(&against[0]));
        }
    }
    Ok(builds)
}

/// The findings for each build.
fn check_platform(
    app: &App,
    survey: &Survey,
    builds: &[&Snapshot],
    bundle: Option<u32>,
    schemas: &mut Schemas,
    host: &dyn Host,
) -> Result<Vec<Vec<Finding>>> {
    let changes = Changes::read(survey, builds, schemas, host)?;
    let (arena, shown_from) = (Bump::new(), shown_from(app));
    let mut surfaces = Surfaces::new(&arena, survey.platform);
    let own = &survey.own.package;
    let of_app = runtime::conflicts(survey);
    let mut each = Vec::new();
    for &build in builds {
        let in_app =
            |finding: &Finding| packages::in_package(finding.clone(), own, build.package("."));
        let mut found: Vec<_> = of_app.iter().map(in_app).collect();
        found.extend(packages::check_inputs(app, survey, build));
        found.extend(runtime::check(survey, bundle, build));
        found.extend(rules::config::check(survey, build, &shown_from));
        found.extend(change::check_build(&changes, build, &mut surfaces, &shown_from)?);
        rules::reconstructed::account_for(&mut found, survey, build);
        each.push(found);
    }
    Ok(each)
}

/// Paths are shown from the current folder if the app is in it, or else from the app.
fn shown_from(app: &App) -> PathBuf {
    let here = resolve::real(Path::new(".")).filter(|here| app.root.starts_with(here));
    here.unwrap_or_else(|| app.root.clone())
}
