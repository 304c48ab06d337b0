//! The part of a report that only `audit` has, and its words.

use serde::{Deserialize, Serialize};

use super::{Report, Verdict};
use crate::config::Runtime;
use crate::native::Boundary;
use crate::rules::audit::{Audited, Coverage, PackageKind, Support};

#[derive(Serialize, Deserialize)]
pub struct Audit {
    /// One for each platform.
    pub app: Vec<Runtime>,
    pub packages: Vec<Audited>,
}

pub const COLUMNS: [&str; 5] =
    ["Package", "Kind", "New Architecture", "Evidence", "check verifies"];

impl Audit {
    pub(super) fn app_lines(&self) -> impl Iterator<Item = String> {
        self.app.iter().map(|Runtime { platform, architecture, architecture_evidence, engine, engine_evidence, .. }| {
            format!("On {platform} the app uses {} ({architecture_evidence}) and {} ({engine_evidence}).", architecture.name(), engine.name())
        })
    }

    pub(super) fn row(&self, package: &Audited) -> [String; 5] {
        let scope = match package.platforms[..] {
            [platform] if self.app.len() > 1 => format!(" ({platform})"),
            _ => String::new(),
        };
        let version =
            package.version.as_ref().map(|version| format!(" {version}")).unwrap_or_default();
        let kinds: Vec<_> = package.kinds.iter().map(|&kind| kind_name(kind)).collect();
        let support = match package.new_architecture {
            Support::Supported => "yes",
            Support::Unsupported => "no",
            Support::Legacy => "interop only",
        };
        let gaps: Vec<_> = package.boundaries.iter().map(|&boundary| gap_name(boundary)).collect();
        let specs = format!("{} spec{}", package.specs, if package.specs == 1 { "" } else { "s" });
        let coverage = match package.coverage {
            Coverage::Full => format!("all: {specs}"),
            Coverage::Partial => format!("part: {specs}, not {}", gaps.join(" or ")),
            Coverage::None => "nothing".to_owned(),
        };
        [
            format!("{}{version}{scope}", package.name),
            kinds.join(", "),
            support.to_owned(),
            package.evidence.clone(),
            coverage,
        ]
    }
}

pub fn next_step(report: &Report) -> &'static str {
    match report.verdict {
        Verdict::Compatible if report.counts.warning == 0 => {
            "Nothing here stands in the way of a build."
        }
        Verdict::Compatible => "Read the warnings before you build or migrate.",
        _ => "Upgrade or replace these libraries before you build.",
    }
}

fn kind_name(kind: PackageKind) -> &'static str {
    match kind {
        PackageKind::TurboModule => "TurboModule",
        PackageKind::Fabric => "Fabric",
        PackageKind::ExpoModule => "Expo Module",
        PackageKind::Nitro => "Nitro",
        PackageKind::Jsi => "JSI",
        PackageKind::LegacyBridge => "legacy bridge",
    }
}

fn gap_name(boundary: Boundary) -> &'static str {
    match boundary {
        Boundary::ExpoModules => "Expo Modules",
        Boundary::Nitro => "Nitro",
        Boundary::Jsi => "JSI",
        Boundary::NoSpec | Boundary::BridgeMethods => "bridge methods",
        Boundary::StringEvents => "events",
    }
}
