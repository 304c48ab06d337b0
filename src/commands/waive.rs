//! Writes waivers into the config, and takes unused ones out.

use serde::{Deserialize, Serialize};

use super::audit::{AuditRequest, audit};
use super::check::{CheckRequest, check};
use crate::error::{Code, Error, Result};
use crate::files;
use crate::host::Host;
use crate::policy::{self, Choice, Policy, Waiver};
use crate::report::Report;
use crate::rules::{Finding, Level};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct WaiveRequest {
    check: CheckRequest,
    /// For the waivers that `check` has no use for.
    audit: AuditRequest,
    choice: Choice,
    reason: Option<String>,
    remove_unused: bool,
    dry_run: bool,
}

#[derive(Serialize)]
pub struct Edited {
    file: String,
    added: Vec<Waiver>,
    removed: Vec<Waiver>,
    /// The findings that still block.
    remaining: Vec<Finding>,
}

pub fn waive(request: &WaiveRequest, host: &dyn Host) -> Result<Edited> {
    let common = &request.check.common;
    let (stored, policy) = (common.stored_policy()?, common.policy()?);
    if request.remove_unused {
        require_every_build(request, &stored, &policy)?;
    }
    let report = check(&request.check, host)?.report;
    let blocks = |it: &&Finding| it.level <= Level::Unverified || policy.fails_on(it);
    let blocking: Vec<_> = report.findings.iter().filter(blocks).collect();
    let chosen = request.choice.waivers(&blocking, &report.waived)?;
    let is_left = |finding: &&Finding| !chosen.contains(&Waiver::for_finding(finding));
    let remaining = blocking.iter().copied().filter(is_left).cloned().collect();
    let added = with_reason(chosen, request)?;
    let unused = if request.remove_unused { unused(request, report, host)? } else { Vec::new() };

    let removed: Vec<_> = stored.waivers.into_iter().filter(|it| unused.contains(it)).collect();
    let file = stored.file.unwrap_or_default();
    if !request.dry_run && (!added.is_empty() || !removed.is_empty()) {
        policy::edit_waivers(&file, || Ok(common.stored_policy()?.waivers), &removed, &added)?;
    }
    Ok(Edited { file: files::portable(&file), added, removed, remaining })
}

fn with_reason(chosen: Vec<Waiver>, request: &WaiveRequest) -> Result<Vec<Waiver>> {
    let reason = request.reason.clone().filter(|reason| !reason.trim().is_empty());
    let waivers: Vec<_> =
        chosen.into_iter().map(|waiver| Waiver { reason: reason.clone(), ..waiver }).collect();
    if !request.dry_run && waivers.iter().any(|it| it.reason.is_none() || it.has_placeholder()) {
        let cause = "a waiver needs a reason. Say with --reason why these changes are safe";
        return Err(Error::new(Code::InvalidOption, cause));
    }
    Ok(waivers)
}

/// A waiver that some of the builds do not use may be there for the others.
fn require_every_build(request: &WaiveRequest, stored: &Policy, policy: &Policy) -> Result<()> {
    let common = &request.check.common;
    let real = |policy| {
        let paths = common.against(policy).into_iter();
        paths.filter_map(|path| path.canonicalize().ok()).collect::<Vec<_>>()
    };
    let checked = real(policy);
    let is_checked = |path: &std::path::PathBuf| checked.iter().any(|it| path.starts_with(it));
    let is_as_configured = policy.platform == stored.platform
        && policy.reach == stored.reach
        && policy.profile == stored.profile
        && policy.entry == stored.entry;
    if is_as_configured && real(stored).iter().all(is_checked) {
        return Ok(());
    }
    let cause = "--remove-unused has to see every build, and all of the app. Run it without \
        --platform, --against, --against-ref, --entry, --profile and --no-reach";
    Err(Error::new(Code::InvalidOption, cause))
}

fn unused(request: &WaiveRequest, report: Report, host: &dyn Host) -> Result<Vec<Waiver>> {
    let mut unused: Vec<_> = report.unused_waivers.into_iter().map(|it| it.waiver).collect();
    if unused.iter().any(|waiver| waiver.rule.is_none()) {
        let waived = audit(&request.audit, host)?.waived;
        unused.retain(|waiver| !waived.iter().any(|waived| waiver.is_about(&waived.finding)));
    }
    Ok(unused)
}
