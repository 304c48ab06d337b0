//! The rules for what no spec shows: packages, their native code and their versions.

use super::catalog::{self as rules, Rule};
use super::finding::{Finding, Hashes, PackageVersions};
use crate::config::{Engine, Hermes};
use crate::discover::{App, REACT_NATIVE, Role};
use crate::hash::hash_of;
use crate::native::Boundary;
use crate::snapshot::{PackageRecord, Snapshot};
use crate::survey::{Sources, Survey};
use crate::version::{is_plain, is_same_minor};

/// Their `checkCppVersion` throws unless both versions are plain `x.y.z` with the same `x.y`, or
/// are the same text.
const VERSION_LOCKED: [&str; 2] = ["react-native-reanimated", "react-native-worklets"];

fn passes_version_lock(js: &str, native: &str) -> bool {
    js == native || (is_plain(js) && is_plain(native) && is_same_minor(js, native))
}

/// Says which package a finding is in.
pub fn in_package(finding: Finding, js: &Sources, native: Option<&PackageRecord>) -> Finding {
    let package = PackageVersions {
        name: js.package.name.clone(),
        js_version: js.package.version().map(str::to_owned),
        native_versions: native.and_then(|native| native.version.clone()).into_iter().collect(),
    };
    Finding { package: Some(package), ..finding }
}

/// The same, for a finding of the spec rules.
pub fn in_specs(mut finding: Finding, js: &Sources, native: &PackageRecord) -> Finding {
    let has_legacy_code = native.native_hash.is_some()
        && [Boundary::NoSpec, Boundary::BridgeMethods]
            .iter()
            .any(|kind| native.boundaries.contains(kind));
    if has_legacy_code
        && [rules::MISSING_MODULE.id, rules::MISSING_COMPONENT.id].contains(&finding.rule.as_str())
    {
        finding
            .message
            .push_str(" The binary has native code without specs here, which may provide it.");
    }
    in_package(finding, js, Some(native))
}

pub fn about(
    rule: &Rule,
    js: &Sources,
    native: Option<&PackageRecord>,
    message: String,
) -> Finding {
    let name = &js.package.name;
    in_package(Finding::new(rule, name, name.clone(), message, js.package.platform), js, native)
}

pub fn check_package(
    survey: &Survey,
    js: &Sources,
    build: &Snapshot,
    native: Option<&PackageRecord>,
) -> Vec<Finding> {
    let finding = |rule, message| about(rule, js, native, message);
    let Some(native) = native else {
        let message = "The binary was built without this package. JS that uses its native code throws or crashes.";
        return vec![finding(&rules::MISSING_PACKAGE, message.to_owned())];
    };
    let versions = match js.package.role {
        Role::Core => Some((survey.react_native_version.as_str(), build.react_native.as_str())),
        _ if survey.platform.fork() == Some(&js.package.name) => {
            js.package.version().zip(native.version.as_deref())
        }
        _ => None,
    };
    if let Some((js_version, native_version)) = versions.filter(|(js, native)| js != native) {
        let versions =
            format!("JS is for React Native {js_version}, and the binary has {native_version}.");
        return vec![if is_same_minor(js_version, native_version) {
            finding(
                &rules::REACT_NATIVE_PATCH,
                format!("{versions} Native fixes between the two do not come with an update."),
            )
        } else {
            finding(
                &rules::REACT_NATIVE_VERSION,
                format!("{versions} Its JS and native halves only work within one minor version."),
            )
        }];
    }

    let mut found = Vec::new();
    if let (Some(js_version), Some(native_version)) = (js.package.version(), &native.version)
        && js.package.role == Role::Library
        && VERSION_LOCKED.contains(&js.package.name.as_str())
        && !passes_version_lock(js_version, native_version)
    {
        let message = format!(
            "The library's start-up check refuses JS {js_version} on native {native_version}. It throws in \
            development builds; release builds skip it, and run halves that were not made for each other."
        );
        found.push(finding(&rules::VERSION_LOCK, message));
    }
    if let Some(hash) =
        js.native.hash.as_ref().filter(|&hash| Some(hash) != native.native_hash.as_ref())
    {
        let reasons: Vec<_> = js
            .native
            .boundaries
            .union(&native.boundaries)
            .map(|boundary| boundary.reason())
            .collect();
        let changed = if reasons.is_empty() {
            finding(
                &rules::NATIVE_CODE_CHANGED,
                "Its native sources changed, and those changes are not in the binary.".to_owned(),
            )
        } else {
            let message = format!(
                "Its native sources changed, and specs cannot show what that means for JS: it {}.",
                reasons.join(", and ")
            );
            finding(&rules::UNVERIFIED_NATIVE_CODE, message)
        };
        let hashes = Hashes {
            js: hash.clone(),
            native: native.native_hash.clone().unwrap_or_else(|| "none".to_owned()),
        };
        found.push(Finding { hashes: Some(hashes), ..changed });
    }
    found
}

/// What is wrong with the app's folder, whatever it is compared with.
pub fn check_app(app: &App, survey: &Survey) -> Vec<Finding> {
    let finding = |rule, path: &str, message| Finding {
        path: path.to_owned(),
        ..about(rule, &survey.own, None, message)
    };
    let absent = app.not_installed().map(|name| {
        finding(
            &rules::PACKAGE_NOT_INSTALLED,
            name,
            format!("{name} is in package.json but is not installed, so it was not checked."),
        )
    });
    let conflicts = survey.runtime.conflicts.iter().map(|(capability, message)| {
        finding(&rules::MANIFEST_CONFLICT, capability, message.clone())
    });
    absent.chain(conflicts).collect()
}

/// `bundle` is the bytecode version of the bundle to be shipped, where one was given and has one.
pub fn check_runtime(survey: &Survey, bundle: Option<u32>, build: &Snapshot) -> Vec<Finding> {
    let finding = |rule: &Rule, message| {
        about(rule, &survey.react_native, build.packages.get(REACT_NATIVE), message)
    };
    let js = &survey.runtime;
    let mut found = Vec::new();
    if let Some(native) = build.architecture.filter(|&native| native != js.architecture) {
        let message = format!(
            "The app is now on {}, and the binary is on {}.",
            js.architecture.name(),
            native.name()
        );
        found.push(finding(&rules::ARCHITECTURE_CHANGED, message));
    }
    match build.engine {
        Some(native) if native != js.engine => {
            let message = format!(
                "The app now uses {}, and the binary has {}.",
                js.engine.name(),
                native.name()
            );
            found.push(finding(&rules::ENGINE_CHANGED, message));
        }
        Some(Engine::Jsc) if bundle.is_some() => {
            let message = "The bundle holds Hermes bytecode, and the binary has JavaScriptCore. The app does not start.";
            found.push(finding(&rules::HERMES_BYTECODE, message.to_owned()));
        }
        Some(Engine::Jsc) => {}
        Some(Engine::Hermes) | None => {
            found.extend(check_bytecode(&survey.hermes, bundle, &build.hermes, finding));
        }
    }
    found
}

fn check_bytecode(
    js: &Hermes,
    bundle: Option<u32>,
    native: &Hermes,
    finding: impl Fn(&Rule, String) -> Finding,
) -> Vec<Finding> {
    let same_release = js.compiler == native.compiler;
    let runs = native.bytecode.or(js.bytecode.filter(|_| same_release));
    let mut found = Vec::new();
    for (subject, version) in
        [("This project's Hermes compiler writes", js.bytecode), ("The bundle holds", bundle)]
    {
        if let (Some(version), Some(runs)) = (version, runs)
            && version != runs
            && (found.is_empty() || bundle != js.bytecode)
        {
            let message = format!(
                "{subject} bytecode version {version}, and the binary runs version {runs}. The app does not start."
            );
            found.push(finding(&rules::HERMES_BYTECODE, message));
        }
    }
    let is_known = runs.is_some() && js.bytecode.or(bundle).is_some();
    if !is_known && (!same_release || bundle.is_some()) {
        let name = |hermes: &Hermes| hermes.compiler.clone().unwrap_or_else(|| "none".to_owned());
        let message = format!(
            "The Hermes compiler could not be run on one side, so the bytecode versions are unknown. JS has {}, and the binary {}.",
            name(js),
            name(native)
        );
        let hashes = Hashes {
            js: hash_of(format!("{} {bundle:?}", name(js)).as_bytes()),
            native: hash_of(name(native).as_bytes()),
        };
        found.push(Finding { hashes: Some(hashes), ..finding(&rules::UNKNOWN_BYTECODE, message) });
    }
    found
}

#[cfg(test)]
mod tests {
    use super::passes_version_lock;

    #[test]
    fn the_version_lock_allows_another_patch_only() {
        assert!(
            passes_version_lock("4.1.0", "4.1.3")
                && passes_version_lock("4.2.0-rc.1", "4.2.0-rc.1")
        );
        for other in ["4.10.0", "4.2.0", "3.1.0", "4.1.0-rc.1"] {
            assert!(!passes_version_lock("4.1.0", other), "{other}");
        }
    }
}
