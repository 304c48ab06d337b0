//! The part of a report that only `audit` has, and its words.

use serde::{Deserialize, Serialize};

use super::words::counted;
use crate::config::Runtime;
use crate::rules::audit::{Audited, PackageKind, Reading, Support, UnreadForm};

#[derive(Default, Serialize, Deserialize)]
pub struct Audit {
    /// One for each platform.
    pub app: Vec<Runtime>,
    pub packages: Vec<Audited>,
    /// The app's own native code, where it has any.
    #[serde(default)]
    pub own: Vec<Audited>,
}

pub const COLUMNS: &[&str] = &["Package", "Kind", "New Arch", "Read"];

/// With the gaps between them, they fill a terminal of 100 columns.
pub const WIDTHS: [usize; 4] = [34, 19, 12, 29];

impl Audit {
    pub(super) fn listed(&self) -> impl Iterator<Item = &Audited> {
        self.own.iter().chain(&self.packages)
    }

    pub(super) fn app_lines(&self) -> impl Iterator<Item = String> {
        self.app.iter().map(|app| {
            let architecture =
                format!("{} ({})", app.architecture.name(), app.architecture_evidence);
            let engine = format!("{} ({})", app.engine.name(), app.engine_evidence);
            format!("On {} the app uses {architecture} and {engine}.", app.platform)
        })
    }

    pub(super) fn row(&self, package: &Audited) -> Vec<String> {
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
        let name = if self.own.contains(package) {
            format!("the app's own code{scope}")
        } else {
            format!("{}{version}{scope}", package.name)
        };
        vec![name, kinds.join(", "), support.to_owned(), how_much(&package.read)]
    }

    /// For a verbose report: why each package has its support, and each form that was not read.
    pub(super) fn details(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for Audited { name, evidence, read, .. } in self.listed() {
            let unread = read.unread.iter().map(|UnreadForm { file, line, form }| {
                format!("{name}: not read at {file}:{line}: {form}")
            });
            for line in [format!("{name}: {evidence}")].into_iter().chain(unread) {
                if !lines.contains(&line) {
                    lines.push(line);
                }
            }
        }
        lines
    }
}

fn how_much(read: &Reading) -> String {
    let list = |counts: &[(usize, &str)]| {
        let present = counts.iter().filter(|(count, _)| *count > 0);
        present.map(|&(count, noun)| counted(count, noun)).collect::<Vec<_>>().join(", ")
    };
    let gaps = list(&[(read.unread.len(), "unread form"), (read.prebuilt, "prebuilt file")]);
    if !gaps.is_empty() {
        return format!("part: {}, {gaps}", counted(read.members, "member"));
    }
    match list(&[(read.modules, "module"), (read.views, "view"), (read.members, "member")]) {
        nothing if nothing.is_empty() => "no member found".to_owned(),
        all => format!("all: {all}"),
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
