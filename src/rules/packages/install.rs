//! The rules for an install that is not what the project asks for. A release installs first, and
//! so bundles what was never checked.

use super::{about, about_use};
use crate::discover::{App, Package, Stale};
use crate::hash::hash_of;
use crate::rules::{Finding, Hashes, Level, Rule, RuleId, Subject, Violation};
use crate::survey::Survey;

pub struct PackageNotInstalled<'n>(&'n str);

impl Violation for PackageNotInstalled<'_> {
    const RULE: Rule = Rule {
        id: RuleId::PackageNotInstalled,
        level: Level::Warning,
        effect: "A dependency in package.json is not installed, so nothing is known about its \
            native code. It is unverified where the app may import it.",
        native: "any build",
        js: "a dependency was added, and the install was not run",
        fix: "Install the app's dependencies, and check again.",
    };

    fn message(&self) -> String {
        format!("{} is in package.json but is not installed, so it was not checked.", self.0)
    }
}

pub struct StaleInstall<'s>(&'s Stale);

impl Violation for StaleInstall<'_> {
    const RULE: Rule = Rule {
        id: RuleId::StaleInstall,
        level: Level::Unverified,
        effect: "The lockfile or package.json asks for another version of a package than is \
            installed. A release installs first, and bundles code that was not checked. For a \
            package with no native code it is a warning.",
        native: "a library at 5.5.3",
        js: "5.6.2 in the lockfile, and 5.5.3 in node_modules",
        fix: "Install the app's dependencies, and check again.",
    };

    fn message(&self) -> String {
        let Stale { name, wanted, source, installed, .. } = self.0;
        let installed = installed.as_ref().map_or("none", |(_, version)| version);
        format!("{source} asks for {name} {wanted}, and {installed} is installed.")
    }
}

struct UnreadLockfile(&'static str);

impl Violation for UnreadLockfile {
    const RULE: Rule = StaleInstall::RULE;

    fn message(&self) -> String {
        format!("{} is damaged or has a merge conflict, so it may ask for anything.", self.0)
    }
}

/// As warnings, for a command that follows no import.
pub fn not_installed(app: &App, own: &Package) -> Vec<Finding> {
    let finding = |name: &str| Finding {
        path: name.to_owned(),
        ..about(&PackageNotInstalled(name), own, None)
    };
    app.not_installed().map(finding).collect()
}

/// A stale package that has no part in a native build is named only if the app names it.
pub fn stale(app: &App, survey: &Survey) -> Vec<Finding> {
    let finding = |stale: &Stale| {
        let (violation, folder) = (StaleInstall(stale), stale.installed.as_ref().map(|it| &it.0));
        let linked = survey.packages().map(|it| &it.package).find(|it| Some(&it.root) == folder);
        let is_native = stale.may_be_native
            || survey.packages().any(|it| it.key() == stale.name)
            || stale.name == "hermes-compiler"
            || folder.is_some_and(|it| it.join("app.plugin.js").exists());
        let finding = match linked {
            Some(package) => about_use(&violation, package, None),
            None if folder.is_none() && stale.is_direct => return None,
            None if !is_native && !stale.is_direct => return None,
            None => Finding {
                path: stale.name.clone(),
                level: if is_native { Level::Unverified } else { Level::Warning },
                ..about(&violation, &survey.own.package, None)
            },
        };
        let installed = stale.installed.as_ref().map_or("", |it| &it.1);
        let [js, native] = [&stale.wanted, installed].map(|it| hash_of(it.as_bytes()));
        Some(Finding { hashes: Some(Hashes { js, native }), ..finding })
    };
    let unread = app.stale().unread.map(|name| Finding {
        path: name.to_owned(),
        ..about(&UnreadLockfile(name), &survey.own.package, None)
    });
    app.stale().packages.iter().filter_map(finding).chain(unread).collect()
}

/// For a check, in which reach lowers what the app does not import.
pub fn check_install(app: &App, survey: &Survey) -> Vec<Finding> {
    let followed = |finding: Finding| {
        let (name, folder) =
            (finding.path.clone(), app.root.join("node_modules").join(&finding.path));
        Finding {
            level: Level::Unverified,
            subject: Some(Subject::Package { name, folder }),
            ..finding
        }
    };
    let absent = not_installed(app, &survey.own.package).into_iter();
    absent.map(followed).chain(stale(app, survey)).collect()
}
