//! Which findings a user has chosen to waive.

use serde::Deserialize;

use super::apply::Waived;
use super::waiver::{Waiver, covers_path, stops_the_app};
use crate::error::{Code, Error, Result};
use crate::rules::{Finding, Level, RuleId};
use crate::suggest::unknown;

/// A finding has to match one name of each list that has any.
#[derive(Deserialize)]
pub struct Choice {
    /// Every finding that is up for review.
    all: bool,
    rules: Vec<String>,
    packages: Vec<String>,
    paths: Vec<String>,
}

impl Choice {
    pub fn is_empty(&self) -> bool {
        !self.all && self.rules.is_empty() && self.packages.is_empty() && self.paths.is_empty()
    }

    /// The narrowest waivers for the chosen ones of `findings`. A name that chooses nothing, and
    /// has nothing waived already, is an error.
    pub fn waivers(&self, findings: &[&Finding], waived: &[Waived]) -> Result<Vec<Waiver>> {
        let refuse = |cause: String| Err(Error::new(Code::InvalidOption, cause));
        if let Some(name) = self.rules.iter().find(|name| RuleId::named(name).is_none()) {
            return refuse(unknown("rule", name, RuleId::NAMES));
        }
        let whole_or_parts = findings.iter().flat_map(|&finding| {
            if self.takes(finding) { std::slice::from_ref(finding) } else { &finding.parts }
        });
        let chosen: Vec<_> = whole_or_parts.filter(|finding| self.takes(finding)).collect();
        for Filter { flag, names, test } in self.filters() {
            let is_idle = |name: &&String| {
                !chosen.iter().any(|it| test(name, it))
                    && !waived.iter().any(|it| test(name, &it.finding))
            };
            if let Some(idle) = names.iter().find(is_idle) {
                return refuse(format!(
                    "--{flag} {idle} chooses no finding that blocks. An error has to be chosen by \
                    --rule or --path, and one that stops the app from starting by --rule"
                ));
            }
        }
        let mut waivers = Vec::new();
        for waiver in chosen.iter().map(|finding| Waiver::for_finding(finding)) {
            if !waivers.contains(&waiver) {
                waivers.push(waiver);
            }
        }
        Ok(waivers)
    }

    fn takes(&self, finding: &Finding) -> bool {
        let is_for_review = finding.level == Level::Unverified || finding.hashes.is_some();
        let is_named_enough = if stops_the_app(finding.rule) {
            !self.rules.is_empty()
        } else {
            !self.rules.is_empty() || !self.paths.is_empty() || (is_for_review && !self.is_empty())
        };
        let passes = |Filter { names, test, .. }: &Filter<'_>| {
            names.is_empty() || names.iter().any(|name| test(name, finding))
        };
        is_named_enough && self.filters().iter().all(passes)
    }

    fn filters(&self) -> [Filter<'_>; 3] {
        [
            Filter { flag: "rule", names: &self.rules, test: |id, it| it.rule.as_str() == id },
            Filter {
                flag: "package",
                names: &self.packages,
                test: |name, it| it.package_name() == Some(name),
            },
            Filter {
                flag: "path",
                names: &self.paths,
                test: |path, it| covers_path(path, &it.path),
            },
        ]
    }
}

struct Filter<'c> {
    flag: &'static str,
    names: &'c [String],
    test: fn(&str, &Finding) -> bool,
}
