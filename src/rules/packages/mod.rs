//! The rules for whole packages and their versions.

mod checkout;
mod install;

pub use self::checkout::check_checkout;
pub use self::install::{not_installed, stale};
use super::finding::{Finding, PackageVersions};
use super::id::RuleId;
use super::rule::{Level, Rule, Violation};
use super::subject::Subject;
use crate::discover::{App, Package, Role};
use crate::snapshot::{PackageRecord, Snapshot};
use crate::survey::Survey;
use crate::version::{is_plain, is_same_minor};

pub const RULES: &[Rule] = &[
    MissingPackage::RULE,
    PackageNotRecorded::RULE,
    VersionLock::RULE,
    ReactNativeVersion::RULE,
    ReactNativePatch::RULE,
    install::PackageNotInstalled::RULE,
    install::StaleInstall::RULE,
    checkout::NotCheckedOut::RULE,
];

/// Their `checkCppVersion` throws unless both versions are plain `x.y.z` with the same `x.y`, or
/// are the same text.
const VERSION_LOCKED: [&str; 2] = ["react-native-reanimated", "react-native-worklets"];

#[derive(Clone, Copy)]
struct Versions<'v> {
    js: &'v str,
    native: &'v str,
}

impl Versions<'_> {
    fn pass_the_lock(self) -> bool {
        let Self { js, native } = self;
        js == native || (is_plain(js) && is_plain(native) && is_same_minor(js, native))
    }

    fn of_react_native(self) -> String {
        format!("JS is for React Native {}, and the binary has {}.", self.js, self.native)
    }
}

struct MissingPackage;

impl Violation for MissingPackage {
    const RULE: Rule = Rule {
        id: RuleId::MissingPackage,
        level: Level::Error,
        effect: "The app links a native package that the binary was built without. Its modules \
            and views do not exist there.",
        native: "expo-camera is not installed",
        js: "expo-camera is installed",
        fix: "Ship a new binary, or have JS check for the package before it imports it.",
    };

    fn message(&self) -> String {
        "The binary was built without this package. JS that uses its native code throws or crashes."
            .to_owned()
    }
}

struct PackageNotRecorded;

impl Violation for PackageNotRecorded {
    const RULE: Rule = Rule {
        id: RuleId::PackageNotRecorded,
        level: Level::Warning,
        effect: "The snapshot is of format 1 or 2, whose search for libraries did not find one \
            that is linked in this way. So it does not say whether the binary has the library.",
        native: "a snapshot of format 2",
        js: "a library that settings.gradle links by hand",
        fix: "Take the snapshot again, from the commit that the binary was built from.",
    };

    fn message(&self) -> String {
        "The snapshot's format could not record this package, so it was not compared.".to_owned()
    }
}

struct VersionLock<'v>(Versions<'v>);

impl Violation for VersionLock<'_> {
    const RULE: Rule = Rule {
        id: RuleId::VersionLock,
        level: Level::Error,
        effect: "Reanimated and Worklets compare their JS and native versions at start-up. They \
            throw unless the major and minor versions are equal, or for a prerelease the whole \
            version. Release builds skip the check, and run halves that were not made for each \
            other.",
        native: "react-native-reanimated 4.1.0",
        js: "react-native-reanimated 4.2.0",
        fix: "Ship a new binary, or keep the library at the binary's minor version.",
    };

    fn message(&self) -> String {
        let Versions { js, native } = self.0;
        format!(
            "The library's start-up check refuses JS {js} on native {native}. It throws in \
                development builds; release builds skip it, and run halves that were not made for \
                each other."
        )
    }
}

struct ReactNativeVersion<'v>(Versions<'v>);

impl Violation for ReactNativeVersion<'_> {
    const RULE: Rule = Rule {
        id: RuleId::ReactNativeVersion,
        level: Level::Error,
        effect: "React Native's JS and native halves share far more than specs describe, and only \
            work within one minor version. Release builds have no guard against a mismatch.",
        native: "react-native 0.85.3",
        js: "react-native 0.86.0",
        fix: "Ship a new binary, and keep this JS away from the old one.",
    };

    fn message(&self) -> String {
        let versions = self.0.of_react_native();
        format!("{versions} Its JS and native halves only work within one minor version.")
    }
}

struct ReactNativePatch<'v>(Versions<'v>);

impl Violation for ReactNativePatch<'_> {
    const RULE: Rule = Rule {
        id: RuleId::ReactNativePatch,
        level: Level::Warning,
        effect: "The binary has another patch release of React Native. Its specs are checked by \
            the other rules.",
        native: "react-native 0.86.2",
        js: "react-native 0.86.3",
        fix: "Check the release notes for JS changes that count on native ones.",
    };

    fn message(&self) -> String {
        let versions = self.0.of_react_native();
        format!("{versions} Native fixes between the two do not come with an update.")
    }
}

/// Says which package a finding is in.
pub fn in_package(finding: Finding, js: &Package, native: Option<&PackageRecord>) -> Finding {
    let package = PackageVersions {
        name: js.name.clone(),
        js_version: js.version().map(str::to_owned),
        native_versions: native.and_then(|native| native.version.clone()).into_iter().collect(),
    };
    Finding { package: Some(package), ..finding }
}

/// A finding about a package as a whole.
pub fn about(violation: &impl Violation, js: &Package, native: Option<&PackageRecord>) -> Finding {
    in_package(Finding::new(violation, &js.name, js.name.clone(), js.platform), js, native)
}

/// The same, where it matters only to JS that uses the library.
pub fn about_use(
    violation: &impl Violation,
    js: &Package,
    native: Option<&PackageRecord>,
) -> Finding {
    let subject = (js.role == Role::Library && !is_react_native(js))
        .then(|| Subject::Package { name: js.name.clone(), folder: js.root.clone() });
    Finding { subject, ..about(violation, js, native) }
}

pub fn missing(js: &Package, build: &Snapshot) -> Finding {
    if build.is_earlier_format() && !js.is_in_earlier_formats {
        about_use(&PackageNotRecorded, js, None)
    } else {
        about_use(&MissingPackage, js, None)
    }
}

/// React Native itself, or an out-of-tree platform's half of it.
pub fn is_react_native(package: &Package) -> bool {
    package.role == Role::Core || package.platform.fork() == Some(&package.name)
}

pub fn check_versions(js: &Package, native: &PackageRecord) -> Option<Finding> {
    let versions = Versions { js: js.version()?, native: native.version.as_deref()? };
    let native = Some(native);
    if versions.js == versions.native {
        None
    } else if !is_react_native(js) {
        let is_locked = js.role == Role::Library && VERSION_LOCKED.contains(&js.name.as_str());
        (is_locked && !versions.pass_the_lock()).then(|| about(&VersionLock(versions), js, native))
    } else if is_same_minor(versions.js, versions.native) {
        Some(about(&ReactNativePatch(versions), js, native))
    } else {
        Some(about(&ReactNativeVersion(versions), js, native))
    }
}

/// What the install and the checkout lack, so that the other rules could not look at it.
pub fn check_inputs(app: &App, survey: &Survey, build: &Snapshot) -> Vec<Finding> {
    let found = [install::check_install(app, survey), check_checkout(app, survey, Some(build))];
    let in_build = |finding: Finding| {
        let js = survey.packages().find(|it| finding.package_name() == Some(&it.package.name));
        let js = js.unwrap_or(&survey.own);
        in_package(finding, &js.package, build.package(js.key()))
    };
    found.into_iter().flatten().map(in_build).collect()
}

#[cfg(test)]
mod tests {
    use super::Versions;

    #[test]
    fn the_version_lock_allows_another_patch_only() {
        let passes = |js, native| Versions { js, native }.pass_the_lock();
        assert!(passes("4.1.0", "4.1.3") && passes("4.2.0-rc.1", "4.2.0-rc.1"));
        for other in ["4.10.0", "4.2.0", "3.1.0", "4.1.0-rc.1"] {
            assert!(!passes("4.1.0", other), "{other}");
        }
    }
}
