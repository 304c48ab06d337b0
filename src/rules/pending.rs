//! The native changes that are not in a binary, whether or not the JS needs them.

use std::collections::BTreeSet;

use super::{Finding, RuleId, Subject, config};
use crate::snapshot::Snapshot;
use crate::survey::Survey;

/// Each by the name of its package, file or setting. `found` is what the rules say of the build,
/// before any setting or waiver.
pub fn changes(survey: &Survey, build: &Snapshot, found: &[Finding]) -> BTreeSet<String> {
    let is_of_second_copy = |finding: &Finding| match &finding.subject {
        Some(Subject::Object(used)) => used.copy.is_some(),
        Some(Subject::Package { folder, .. }) => {
            survey.second_copies.iter().any(|copy| copy.package.root == *folder)
        }
        None => false,
    };
    let changes = found.iter().filter(|it| is_change(it.rule) && !is_of_second_copy(it));
    let told = Finding::by_cause(changes.cloned().collect());
    let name = |finding: &Finding| match finding.package_name() {
        Some(package) if package != survey.own.package.name => package.to_owned(),
        _ if finding.subject.is_some() => "the app's native code".to_owned(),
        _ => finding.path.clone(),
    };
    told.iter().map(name).chain(config::harmless_changes(survey, build)).collect()
}

/// The others are about the JS, this machine, or what could not be compared.
fn is_change(rule: RuleId) -> bool {
    !matches!(
        rule,
        RuleId::PackageNotRecorded
            | RuleId::PackageNotInstalled
            | RuleId::DuplicatePackage
            | RuleId::ManifestConflict
            | RuleId::ConfigNotCompared
            | RuleId::ConfigNotRecorded
            | RuleId::UnknownNativeName
            | RuleId::NameNotRecorded
            | RuleId::UnreadJavascript
    )
}
