//! The outcome of a run, and one file for each format that shows it.

mod audit;
mod escape;
mod explain;
mod github;
mod markdown;
mod reach;
mod summary;
mod text;

use serde::{Deserialize, Serialize};

pub use audit::Audit;
pub use explain::{explain, rules_page};

use crate::error::{Code, Error, Result};
use crate::platform::Platform;
use crate::policy::{Policy, UnusedWaiver, Waived, Waiver};
use crate::rules::{Finding, Level};
use crate::suggest;

/// Goes up when a key is removed or changes its meaning.
const REPORT_VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Compatible,
    Unverified,
    Incompatible,
}

impl Verdict {
    fn of(worst: Option<Level>) -> Self {
        match worst {
            Some(Level::Error) => Self::Incompatible,
            Some(Level::Unverified) => Self::Unverified,
            _ => Self::Compatible,
        }
    }

    fn as_str(self) -> &'static str {
        match self {
            Self::Compatible => "compatible",
            Self::Unverified => "unverified",
            Self::Incompatible => "incompatible",
        }
    }
}

/// This is also the JSON format.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    pub report_version: u32,
    pub verdict: Verdict,
    /// Whether a finding is at the `failOn` level or worse.
    pub failed: bool,
    pub counts: Counts,
    /// Only from `check`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub builds: Vec<BuildVerdict>,
    /// Only from `audit`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub audit: Option<Audit>,
    pub findings: Vec<Finding>,
    pub waived: Vec<Waived>,
    pub unused_waivers: Vec<UnusedWaiver>,
    /// The waivers in use that still have the placeholder for a reason.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unexplained_waivers: Vec<Waiver>,
    /// An entry to paste into `ignore` for each finding that has hashes.
    pub suggested_waivers: Vec<Waiver>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BuildInfo {
    /// Unique in one report.
    pub name: String,
    pub file: String,
    pub label: Option<String>,
    pub platform: Platform,
    pub react_native: String,
}

#[derive(Serialize, Deserialize)]
pub struct BuildVerdict {
    #[serde(flatten)]
    pub info: BuildInfo,
    pub verdict: Verdict,
    pub counts: Counts,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Counts {
    pub error: usize,
    pub unverified: usize,
    pub warning: usize,
    pub note: usize,
    pub waived: usize,
}

impl Counts {
    fn of(levels: &[Level], waived: usize) -> Self {
        let [error, unverified, warning, note] =
            Level::ALL.map(|level| levels.iter().filter(|&&other| other == level).count());
        Self { error, unverified, warning, note, waived }
    }
}

impl Report {
    pub fn new(findings: Vec<Finding>, policy: &Policy) -> Self {
        let applied = policy.apply(findings);
        let findings = applied.findings;
        let waived = applied.waived;
        let worst = findings.first().map(|finding| finding.level);
        Self {
            report_version: REPORT_VERSION,
            verdict: Verdict::of(worst),
            failed: worst.is_some_and(|worst| policy.fails_on(worst)),
            counts: Counts::of(
                &findings.iter().map(|finding| finding.level).collect::<Vec<_>>(),
                waived.len(),
            ),
            builds: Vec::new(),
            audit: None,
            suggested_waivers: findings.iter().filter_map(Waiver::for_reviewed).collect(),
            findings,
            waived,
            unused_waivers: applied.unused,
            unexplained_waivers: applied.unexplained,
        }
    }

    #[must_use]
    pub fn with_builds(self, builds: Vec<BuildInfo>) -> Self {
        let builds = builds.into_iter().map(|info| {
            let affects = |finding: &&Finding| finding.builds.contains(&info.name);
            let levels: Vec<_> =
                self.findings.iter().filter(affects).map(|finding| finding.level).collect();
            let waived = self.waived.iter().map(|waived| &waived.finding).filter(affects).count();
            BuildVerdict {
                verdict: Verdict::of(levels.first().copied()),
                counts: Counts::of(&levels, waived),
                info,
            }
        });
        Self { builds: builds.collect(), ..self }
    }

    pub fn render(&self, style: &Style) -> Result<String> {
        Ok(match style.format.as_deref().unwrap_or("text") {
            "text" => text::render(self, style),
            "json" => {
                escape::json(&serde_json::to_string_pretty(self).map_err(Error::internal)?) + "\n"
            }
            "github" => github::render(self, style),
            "markdown" => markdown::render(self, style),
            other => {
                let cause =
                    suggest::unknown("format", other, &["text", "json", "github", "markdown"]);
                return Err(Error::new(Code::InvalidOption, cause));
            }
        })
    }

    /// The findings that a format lists one by one.
    fn shown<'r>(&'r self, style: &Style) -> impl Iterator<Item = &'r Finding> + use<'r> {
        let verbose = style.verbose;
        self.findings.iter().filter(move |finding| verbose || finding.level != Level::Note)
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Style {
    pub format: Option<String>,
    pub color: bool,
    pub verbose: bool,
}
