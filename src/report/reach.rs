//! The words for whether the app's JS gets to a finding.

use crate::rules::{Finding, Reach, ReachStatus, ReachStep};

/// A longer chain loses its middle, unless the report is verbose.
const STEPS_SHOWN: usize = 5;

/// What the analysis found, and then a line for each step of the chain.
pub fn lines(reach: &Reach, verbose: bool) -> Vec<String> {
    let cause = reach.cause.as_ref().map(|cause| format!(": {}", step(cause))).unwrap_or_default();
    let outcome = match reach.status {
        ReachStatus::Reached => "the app reaches it",
        ReachStatus::Guarded => "the app reaches it only behind a guard",
        ReachStatus::Unreached => "the app does not reach it",
        ReachStatus::Unknown => "counted as reached, because the analysis gave up",
    };
    let mut chain: Vec<_> = reach.chain.iter().map(step).collect();
    if !verbose && chain.len() > STEPS_SHOWN {
        let middle = 2..chain.len() - 2;
        let left_out = format!("({} more steps)", middle.len());
        chain.splice(middle, [left_out]);
    }
    let steps = chain.into_iter().map(|step| format!("-> {step}"));
    [format!("{outcome}{cause}")].into_iter().chain(steps).collect()
}

fn step(ReachStep { file, line, text }: &ReachStep) -> String {
    match line {
        _ if file.is_empty() => text.clone(),
        Some(line) => format!("{file}:{line} {text}"),
        None => format!("{file} {text}"),
    }
}

/// The line of the app's own code that leads to a finding.
pub fn origin(finding: &Finding) -> Option<&ReachStep> {
    let reach = finding.reach.as_ref()?;
    let is_own = |step: &&ReachStep| {
        !step.file.is_empty() && !step.file.split('/').any(|folder| folder == "node_modules")
    };
    reach.chain.iter().chain(&reach.cause).find(is_own)
}
