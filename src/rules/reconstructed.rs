//! The rule for what a snapshot from a commit could not record.

use std::path::{Path, PathBuf};

use super::packages::about;
use super::{Finding, Level, Rule, RuleId, Violation};
use crate::release::{Unknown, UnknownKind};
use crate::snapshot::Snapshot;
use crate::survey::Survey;

pub const RULES: &[Rule] = &[NotReconstructed::RULE];

struct NotReconstructed(UnknownKind);

impl Violation for NotReconstructed {
    const RULE: Rule = Rule {
        id: RuleId::NotReconstructed,
        level: Level::Unverified,
        effect: "The snapshot was made from a commit, and git could not give a folder that may \
            hold native code: a submodule that is not fetched, or a dependency on a folder that \
            the repository does not track. What the binary has of it is not known.",
        native: "a snapshot from a tag, taken without the submodule modules/scanner",
        js: "modules/scanner is linked",
        fix: "Fetch the submodule and take the snapshot again, or take it where the binary was \
            built.",
    };

    fn message(&self) -> String {
        let what = self.0.noun();
        format!("Git could not give this {what}, so what the binary has of it is not known.")
    }
}

/// What git could not give is absent from the snapshot. That is no evidence that the binary lacks
/// it, so one finding for the folder takes the place of those about the packages in it.
pub fn account_for(found: &mut Vec<Finding>, survey: &Survey, build: &Snapshot) {
    let own = &survey.own.package;
    let unknown = build.reconstructed.iter().flat_map(|origin| &origin.unknown);
    // The pointer of an LFS file is hashed in its place, so a difference is reported as any other.
    for Unknown { path, kind } in unknown.filter(|it| it.kind != UnknownKind::LfsFile) {
        let Ok(folder) = dunce::canonicalize(own.root.join(path)) else { continue };
        if !may_hold_native_code(&folder, survey) {
            continue;
        }
        let libraries = survey.libraries.iter().map(|library| &library.package);
        for package in libraries.filter(|package| package.root.starts_with(&folder)) {
            found.retain(|finding| finding.package_name() != Some(&package.name));
        }
        let finding = about(&NotReconstructed(*kind), own, build.package("."));
        found.push(Finding { path: path.clone(), ..finding });
    }
}

fn may_hold_native_code(folder: &Path, survey: &Survey) -> bool {
    let own = &survey.own.package;
    let is_unfetched = folder.read_dir().is_ok_and(|mut entries| entries.next().is_none());
    let project: PathBuf = own.root.join(survey.platform.as_str());
    let roots = || survey.libraries.iter().map(|library| &library.package.root);
    (is_unfetched && folder.starts_with(&own.root))
        || [&project].into_iter().chain(&own.source_folders).any(|it| folder.starts_with(it))
        || roots().any(|root| root.starts_with(folder) || folder.starts_with(root))
        || survey.own.native.files.iter().any(|file| file.path.starts_with(folder))
}
