//! The rules for the architecture, the engine and its bytecode.

use super::finding::{Finding, Hashes};
use super::id::RuleId;
use super::packages::about;
use super::rule::{Level, Rule, Violation};
use crate::config::{Architecture, Engine, Hermes};
use crate::discover::REACT_NATIVE;
use crate::hash::hash_of;
use crate::snapshot::Snapshot;
use crate::survey::Survey;

pub const RULES: &[Rule] = &[
    HermesBytecode::RULE,
    UnknownBytecode::RULE,
    ArchitectureChanged::RULE,
    EngineChanged::RULE,
    ManifestConflict::RULE,
];

enum HermesBytecode {
    OfCompiler { written: u32, runs: u32 },
    OfBundle { held: u32, runs: u32 },
    NoHermes,
}

impl Violation for HermesBytecode {
    const RULE: Rule = Rule {
        id: RuleId::HermesBytecode,
        level: Level::Error,
        effect: "Hermes refuses bytecode of another version, so the app does not start. Both the \
            project's compiler and the file given with `--bundle` are compared with the binary.",
        native: "bytecode version 96",
        js: "bytecode version 98",
        fix: "Compile the bundle with the Hermes of the binary's React Native, or ship a new \
            binary.",
    };

    fn message(&self) -> String {
        let clash = |subject, version, runs| {
            format!("{subject} bytecode version {version}, and the binary runs version {runs}.")
        };
        let cause = match self {
            Self::OfCompiler { written, runs } => {
                clash("This project's Hermes compiler writes", written, runs)
            }
            Self::OfBundle { held, runs } => clash("The bundle holds", held, runs),
            Self::NoHermes => {
                "The bundle holds Hermes bytecode, and the binary has JavaScriptCore.".to_owned()
            }
        };
        format!("{cause} The app does not start.")
    }
}

struct UnknownBytecode<'h> {
    js: &'h str,
    native: &'h str,
}

impl Violation for UnknownBytecode<'_> {
    const RULE: Rule = Rule {
        id: RuleId::UnknownBytecode,
        level: Level::Unverified,
        effect: "The two sides have different releases of Hermes, or a bundle was given, and a \
            bytecode version is not known. `hermesc` is missing, or did not run on the machine: \
            React Native ships none for Linux on arm64.",
        native: "hermes-compiler 0.14.0, bytecode version unknown",
        js: "hermes-compiler 0.15.0",
        fix: "Take the snapshot and run the check where hermesc runs, or compare the versions \
            yourself and add the waiver.",
    };

    fn message(&self) -> String {
        format!(
            "The Hermes compiler could not be run on one side, so the bytecode versions are \
                unknown. JS has {}, and the binary {}.",
            self.js, self.native
        )
    }
}

struct ArchitectureChanged {
    js: Architecture,
    native: Architecture,
}

impl Violation for ArchitectureChanged {
    const RULE: Rule = Rule {
        id: RuleId::ArchitectureChanged,
        level: Level::Error,
        effect: "The app has moved between the legacy and the New Architecture since the binary \
            was built. Modules and views are reached in different ways on the two, and this JS \
            was tested on the other one.",
        native: "newArchEnabled=false",
        js: "newArchEnabled=true",
        fix: "Ship a new binary, and keep this JS away from the old one.",
    };

    fn message(&self) -> String {
        format!(
            "The app is now on {}, and the binary is on {}.",
            self.js.name(),
            self.native.name()
        )
    }
}

struct EngineChanged {
    js: Engine,
    native: Engine,
}

impl Violation for EngineChanged {
    const RULE: Rule = Rule {
        id: RuleId::EngineChanged,
        level: Level::Error,
        effect: "The app has moved between Hermes and JavaScriptCore since the binary was built. \
            JavaScriptCore cannot run Hermes bytecode, and the two have different built-ins.",
        native: "hermesEnabled=false",
        js: "hermesEnabled=true",
        fix: "Ship a new binary, and keep this JS away from the old one.",
    };

    fn message(&self) -> String {
        format!("The app now uses {}, and the binary has {}.", self.js.name(), self.native.name())
    }
}

struct ManifestConflict<'m>(&'m str);

impl Violation for ManifestConflict<'_> {
    const RULE: Rule = Rule {
        id: RuleId::ManifestConflict,
        level: Level::Warning,
        effect: "The app's `reactNativeManifest` and a build file disagree on the architecture or \
            the engine. The manifest prevails here, but a build that does not read it follows the \
            file.",
        native: "gradle.properties has newArchEnabled=false",
        js: "reactNativeManifest has newArchitecture.enabled true",
        fix: "Make the two agree.",
    };

    fn message(&self) -> String {
        self.0.to_owned()
    }
}

pub fn conflicts(survey: &Survey) -> Vec<Finding> {
    let findings = survey.config.runtime.conflicts.iter().map(|(capability, sentence)| Finding {
        path: (*capability).to_owned(),
        ..about(&ManifestConflict(sentence), &survey.own.package, None)
    });
    findings.collect()
}

/// The two sides' React Native, which these findings are about.
struct Sides<'s> {
    survey: &'s Survey,
    build: &'s Snapshot,
    /// The binary's.
    hermes: &'s Hermes,
}

/// `bundle` is the bytecode version of the bundle to be shipped, where one was given and has one.
pub fn check(survey: &Survey, bundle: Option<u32>, build: &Snapshot) -> Vec<Finding> {
    let (js, earlier) = (&survey.config.runtime, &survey.config.earlier);
    // Formats 1 and 2 hold what an earlier logic made of the build files. Where that still gives
    // the same, the files have not changed, and what they really mean is what the binary has.
    let is_earlier = build.is_earlier_format();
    let architecture = build.architecture.filter(|&it| !is_earlier || it != earlier.architecture);
    let is_same_engine = is_earlier && build.engine == Some(earlier.engine);
    let engine = if is_same_engine { Some(js.engine) } else { build.engine };
    let is_same_hermes = is_earlier && build.hermes == earlier.hermes;
    let hermes = if is_same_hermes { &survey.config.hermes } else { &build.hermes };
    let sides = Sides { survey, build, hermes };
    let mut found = Vec::new();
    if let Some(native) = architecture.filter(|&native| native != js.architecture) {
        found.push(sides.finding(&ArchitectureChanged { js: js.architecture, native }));
    }
    match engine {
        Some(native) if native != js.engine => {
            found.push(sides.finding(&EngineChanged { js: js.engine, native }));
        }
        Some(Engine::Jsc) => found.extend(bundle.map(|_| sides.finding(&HermesBytecode::NoHermes))),
        Some(Engine::Hermes) | None => found.extend(sides.check_bytecode(bundle)),
    }
    found
}

impl Sides<'_> {
    fn finding(&self, violation: &impl Violation) -> Finding {
        about(violation, &self.survey.react_native.package, self.build.package(REACT_NATIVE))
    }

    fn check_bytecode(&self, bundle: Option<u32>) -> Vec<Finding> {
        let (js, native) = (&self.survey.config.hermes, self.hermes);
        let same_release = js.compiler == native.compiler;
        let runs = native.bytecode.or(js.bytecode.filter(|_| same_release));
        let Some(runs) = runs.filter(|_| js.bytecode.or(bundle).is_some()) else {
            let matters = !same_release || bundle.is_some();
            return matters
                .then(|| self.unknown_bytecode(js, native, bundle))
                .into_iter()
                .collect();
        };
        // Bundlers run the compiler that is installed, whichever Hermes the settings choose.
        let installed = &self.survey.config.earlier.hermes;
        let is_installed =
            js.compiler.as_deref().is_some_and(|it| it.starts_with("hermes-compiler@"));
        let instead = installed.bytecode.filter(|_| !same_release && !is_installed);
        let of_compiler = js.bytecode.into_iter().chain(instead).find(|&written| written != runs);
        let of_bundle = bundle.filter(|&held| held != runs && Some(held) != of_compiler);
        let violations = [
            of_compiler.map(|written| HermesBytecode::OfCompiler { written, runs }),
            of_bundle.map(|held| HermesBytecode::OfBundle { held, runs }),
        ];
        violations.iter().flatten().map(|violation| self.finding(violation)).collect()
    }

    fn unknown_bytecode(&self, js: &Hermes, native: &Hermes, bundle: Option<u32>) -> Finding {
        let [js, native] = [js, native].map(|hermes| hermes.compiler.as_deref().unwrap_or("none"));
        let hashes = Hashes {
            js: hash_of(format!("{js} {bundle:?}").as_bytes()),
            native: hash_of(native.as_bytes()),
        };
        Finding { hashes: Some(hashes), ..self.finding(&UnknownBytecode { js, native }) }
    }
}
