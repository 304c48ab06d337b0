//! Judges the findings by the app's JavaScript, and again if the bundler's graph is another.

use std::path::Path;

use super::reach::Step;
use crate::discover::App;
use crate::error::Result;
use crate::platform::Platform;
use crate::policy::Policy;
use crate::reach::{Shower, Stakes, Unread};
use crate::report::{Report, Verdict};
use crate::rules::unread_js::UnreadJavascript;
use crate::rules::{Finding, Level, ReachStatus, RuleId};
use crate::snapshot::Snapshot;
use crate::survey::Survey;

/// `each` and `names` go by build.
pub fn check_reach(
    step: &mut Step<'_>,
    survey: &Survey,
    builds: &[&Snapshot],
    each: &[Vec<Finding>],
    names: &[&String],
    policy: &Policy,
) -> Result<Vec<Vec<Finding>>> {
    loop {
        let mut judged = each.to_vec();
        step.check(survey, builds, &mut judged)?;
        let is_judged = judged.iter().flatten().any(|finding| finding.reach.is_some());
        if !is_judged || !step.analysis.confirm(survey.platform, &stakes(&judged, names, policy)) {
            return Ok(judged);
        }
    }
}

fn stakes(each: &[Vec<Finding>], names: &[&String], policy: &Policy) -> Stakes {
    use ReachStatus::{Guarded, Reached, Unknown, Unreached};

    // What each build comes to, with some statuses taken for another.
    let outcome = |some: &[ReachStatus], other: ReachStatus| -> Vec<(Verdict, bool)> {
        let of_build = |(findings, name): (&Vec<Finding>, &&String)| {
            let mut findings = findings.clone();
            for finding in &mut findings {
                finding.builds = vec![(*name).clone()];
                if let Some(reach) = finding.reach.as_mut().filter(|it| some.contains(&it.status)) {
                    reach.status = other;
                    // This one is raised where it is reached.
                    if finding.rule == RuleId::MissingOptionalModule && other == Reached {
                        finding.level = Level::Error;
                    }
                }
            }
            let report = Report::new(findings, policy);
            (report.verdict, report.failed)
        };
        each.iter().zip(names).map(of_build).collect()
    };
    let now = outcome(&[], Unknown);
    let mut reaches = each.iter().flatten().filter_map(|finding| finding.reach.as_ref());
    Stakes {
        has_lowered: reaches.any(|reach| matches!(reach.status, Guarded | Unreached)),
        rests_on_lowered: outcome(&[Guarded, Unreached], Reached) != now,
        rests_on_unknown: outcome(&[Unknown], Unreached) != now,
        rests_on_reached: outcome(&[Unknown, Reached], Unreached) != now,
    }
}

/// A finding for each file that does not parse, and one for all the imports that are not found.
pub fn name_unread(
    unread: &[Unread],
    app: &App,
    platform: Platform,
    shown_from: &Path,
) -> Vec<Finding> {
    let mut shower = Shower::new(shown_from);
    let (mut findings, mut imports) = (Vec::new(), Vec::new());
    // A package that is not installed has a finding of its own.
    let is_told = |specifier: &str| {
        let mut rests = app.not_installed().filter_map(|name| specifier.strip_prefix(name));
        rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    for Unread { at, specifier } in unread {
        let Some(place) = shower.step(at) else { continue };
        match specifier {
            Some(specifier) if is_told(specifier) => {}
            Some(specifier) => imports.push((specifier.as_str(), place)),
            None => findings.push(UnreadJavascript::file(place.file, platform)),
        }
    }
    findings.extend(UnreadJavascript::imports(&imports, platform));
    findings
}
