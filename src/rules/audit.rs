//! What a native package is made of, and whether it supports the New Architecture.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::finding::Finding;
use super::id::RuleId;
use super::packages::about;
use super::rule::{Level, Rule, Violation};
use crate::config::{Architecture, capabilities};
use crate::error::Error;
use crate::native::{Boundary, Contents};
use crate::platform::Platform;
use crate::surface::Offer;
use crate::surface::declared::{ObjectKind, Unread};
use crate::survey::Sources;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PackageKind {
    TurboModule,
    Fabric,
    ExpoModule,
    Nitro,
    Jsi,
    LegacyBridge,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Support {
    Supported,
    /// Its manifest says so.
    Unsupported,
    /// Nothing in it is written for the New Architecture.
    Legacy,
}

/// How much of a package's boundary its specs describe.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Coverage {
    Full,
    Partial,
    None,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Audited {
    pub name: String,
    pub version: Option<String>,
    pub platforms: Vec<Platform>,
    pub kinds: Vec<PackageKind>,
    pub new_architecture: Support,
    /// From its manifest. Otherwise it is inferred.
    pub declared: bool,
    pub evidence: String,
    pub coverage: Coverage,
    pub specs: usize,
    /// What its specs do not describe.
    pub boundaries: Vec<Boundary>,
    #[serde(default)]
    pub read: Reading,
}

/// How much of a package was read, from its specs and its native sources together.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub modules: usize,
    pub views: usize,
    pub classes: usize,
    pub members: usize,
    pub unread: Vec<UnreadForm>,
    /// Prebuilt libraries, of which nothing can be read.
    pub prebuilt: usize,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct UnreadForm {
    pub file: String,
    pub line: u32,
    pub form: String,
}

impl Reading {
    /// What a spec and the export macros both declare counts once.
    pub fn of(offers: &[Offer<'_>], contents: &Contents) -> Self {
        let is_second_name = |offer: &&Offer<'_>| offer.key.name.is_empty();
        let offers = offers.iter().filter(|offer| !is_second_name(offer));
        let keys: FxHashSet<_> = offers.clone().map(|offer| offer.key).collect();
        let members = offers.flat_map(|offer| offer.member_names().map(|name| (offer.key, name)));
        let count = |kind| keys.iter().filter(|key| key.kind == kind).count();
        let unread = contents.declared.iter().flat_map(|declared| &declared.unread);
        let describe = |Unread { at, form, .. }: &Unread| UnreadForm {
            file: at.file.clone(),
            line: at.line,
            form: form.clone(),
        };
        Self {
            modules: count(ObjectKind::Module),
            views: count(ObjectKind::View),
            classes: count(ObjectKind::Class),
            members: members.collect::<FxHashSet<_>>().len(),
            unread: unread.map(describe).collect(),
            prebuilt: contents.prebuilt.len(),
        }
    }
}

pub const RULES: &[Rule] = &[NoNewArchitecture::RULE, LegacyPackage::RULE, InvalidManifest::RULE];

/// With the evidence.
struct NoNewArchitecture<'e>(&'e str);

impl Violation for NoNewArchitecture<'_> {
    const RULE: Rule = Rule {
        id: RuleId::NoNewArchitecture,
        level: Level::Error,
        effect: "From `audit`. The app is on the New Architecture, and a library's \
            `reactNativeManifest` does not declare support for it.",
        native: "an app on React Native 0.82",
        js: "a library with newArchitecture.enabled false",
        fix: "Upgrade or replace the library.",
    };

    fn message(&self) -> String {
        format!(
            "The app is on the New Architecture, which the library does not support: {}.",
            self.0
        )
    }
}

struct LegacyPackage<'e> {
    support: Support,
    evidence: &'e str,
}

impl Violation for LegacyPackage<'_> {
    const RULE: Rule = Rule {
        id: RuleId::LegacyPackage,
        level: Level::Warning,
        effect: "From `audit`. Nothing in a library is written for the New Architecture, so there \
            it runs through the interop layer, which does not cover everything. Or it declares no \
            support, and the app has not moved yet.",
        native: "any app",
        js: "a library with native code and no codegen specs",
        fix: "Test the library on the New Architecture, and look for a release that supports it.",
    };

    fn message(&self) -> String {
        let consequence = match self.support {
            Support::Legacy => "On the New Architecture it can run only through the interop layer",
            _ => "It stands in the way of a move to the New Architecture",
        };
        format!("{consequence}: {}.", self.evidence)
    }
}

struct InvalidManifest<'e>(&'e Error);

impl Violation for InvalidManifest<'_> {
    const RULE: Rule = Rule {
        id: RuleId::InvalidManifest,
        level: Level::Warning,
        effect: "From `audit`. A library's `reactNativeManifest` is malformed, so its support is \
            inferred as if it had none.",
        native: "any app",
        js: "a library whose reactNativeManifest has no type",
        fix: "Tell the library's authors.",
    };

    fn message(&self) -> String {
        format!("Its manifest is ignored. {}.", self.0)
    }
}

pub fn audit(library: &Sources, contents: &Contents, app: Architecture) -> (Audited, Vec<Finding>) {
    let (package, boundaries) = (&library.package, &contents.boundaries);
    let mut findings = Vec::new();

    let declared = capabilities(&package.manifest, package.platform).unwrap_or_else(|error| {
        findings.push(about(&InvalidManifest(&error), package, None));
        None
    });
    let declared = declared.and_then(|capabilities| capabilities.new_architecture);
    let kinds = kinds(library, contents);
    let (support, evidence) = match (&declared, kinds[0]) {
        (Some(setting), _) => (
            if setting.enabled { Support::Supported } else { Support::Unsupported },
            setting.source.clone(),
        ),
        (None, PackageKind::TurboModule | PackageKind::Fabric) => {
            (Support::Supported, "it has codegen specs".to_owned())
        }
        (None, PackageKind::ExpoModule) => {
            (Support::Supported, "it has expo-module.config.json".to_owned())
        }
        (None, PackageKind::Nitro) => {
            (Support::Supported, "it has nitro.json or nitrogen's output".to_owned())
        }
        (None, _) => (
            Support::Legacy,
            "it has no codegen specs, and is neither an Expo nor a Nitro module".to_owned(),
        ),
    };
    findings.extend(match (support, app) {
        (Support::Supported, _) => None,
        (Support::Unsupported, Architecture::New) => {
            Some(about(&NoNewArchitecture(&evidence), package, None))
        }
        _ => Some(about(&LegacyPackage { support, evidence: &evidence }, package, None)),
    });

    let audited = Audited {
        name: package.name.clone(),
        version: package.version().map(str::to_owned),
        platforms: vec![package.platform],
        kinds,
        new_architecture: support,
        declared: declared.is_some(),
        evidence,
        coverage: match (library.specs.is_empty(), boundaries.is_empty()) {
            (true, _) => Coverage::None,
            (false, false) => Coverage::Partial,
            (false, true) => Coverage::Full,
        },
        specs: library.specs.len(),
        boundaries: boundaries.iter().copied().collect(),
        read: Reading::default(),
    };
    (audited, findings)
}

/// At least one, and the most modern first.
fn kinds(library: &Sources, contents: &Contents) -> Vec<PackageKind> {
    let has = |boundary| contents.boundaries.contains(&boundary);
    let has_spec = |of_module| {
        library.specs.values().any(|spec| spec.text.contains("extends TurboModule") == of_module)
    };
    let kinds = [
        (PackageKind::ExpoModule, has(Boundary::ExpoModules)),
        (PackageKind::Nitro, has(Boundary::Nitro)),
        (PackageKind::TurboModule, has_spec(true)),
        (PackageKind::Fabric, has_spec(false)),
        (PackageKind::Jsi, has(Boundary::Jsi)),
        (PackageKind::LegacyBridge, has(Boundary::NoSpec) || has(Boundary::BridgeMethods)),
    ];
    kinds.into_iter().filter_map(|(kind, found)| found.then_some(kind)).collect()
}
