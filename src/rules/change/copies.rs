//! A second copy of a native package. Its JS is bundled, and talks to the copy that is linked.

use crate::discover::SecondCopy;
use crate::rules::packages::about;
use crate::rules::{Finding, Level, Rule, RuleId, Subject, Violation};
use crate::snapshot::{PackageRecord, Snapshot};
use crate::survey::Survey;

pub const RULES: &[Rule] = &[DuplicatePackage::RULE];

struct DuplicatePackage<'c>(&'c SecondCopy);

impl Violation for DuplicatePackage<'_> {
    const RULE: Rule = Rule {
        id: RuleId::DuplicatePackage,
        level: Level::Warning,
        effect: "A dependency brings its own copy of a native package. A binary links only one, \
            so the JS of the other talks to native code of another version. The other rules \
            compare the two. A copy that was there when the snapshot was taken is no finding, and \
            a snapshot of format 1 or 2 cannot say whether it was, so it gets only this warning.",
        native: "a library at 5.17.0",
        js: "5.17.0, and 5.5.0 inside another package",
        fix: "Make the two one version, with an override or a resolution.",
    };

    fn message(&self) -> String {
        format!("{}, which is not the one that is linked.", introduce(self.0))
    }
}

fn introduce(copy: &SecondCopy) -> String {
    let name = |dependent: &'_ String| {
        if dependent == "." { "the app".to_owned() } else { dependent.clone() }
    };
    let dependents: Vec<_> = copy.dependents.iter().map(name).collect();
    let version = copy.package.version().unwrap_or("no version");
    format!("There is a second copy ({version}) for {}", dependents.join(" and "))
}

/// Whether its JS is new to the build. One of the linked version is judged with that.
pub fn is_new(copy: &SecondCopy, survey: &Survey, build: &Snapshot) -> bool {
    let (name, version) = (&copy.package.name, copy.package.version());
    let is_known = |native: &PackageRecord| {
        native.version.as_deref() == version || version.is_some_and(|it| native.copies.contains(it))
    };
    build.package(name).is_some_and(|native| !is_known(native))
        && !survey
            .packages()
            .any(|linked| linked.key() == name && linked.package.version() == version)
}

/// `found` is what the other rules say of the copy.
pub fn findings(copy: &SecondCopy, native: &PackageRecord, found: Vec<Finding>) -> Vec<Finding> {
    let (name, folder) = (&copy.package.name, &copy.package.root);
    let in_copy = |finding: Finding| {
        let subject = match finding.subject {
            Some(Subject::Object(mut used)) => {
                used.copy = Some(folder.clone());
                Subject::Object(used)
            }
            _ => Subject::Package { name: name.clone(), folder: folder.clone() },
        };
        Finding { subject: Some(subject), ..finding }
    };
    let explained = found.into_iter().map(|finding| Finding {
        message: format!("{}. {}", introduce(copy), finding.message),
        ..finding
    });
    let warning = about(&DuplicatePackage(copy), &copy.package, Some(native));
    explained.chain([warning]).map(in_copy).collect()
}
