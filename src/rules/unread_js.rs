//! The rule for the app's own JavaScript that could not be followed.

use super::finding::Finding;
use super::id::RuleId;
use super::rule::{Level, Rule, Violation};
use super::subject::ReachStep;
use crate::platform::Platform;

pub const RULES: &[Rule] = &[UnreadJavascript::RULE];

pub enum UnreadJavascript<'s> {
    File,
    Imports { first: &'s str, others: usize },
}

impl Violation for UnreadJavascript<'_> {
    const RULE: Rule = Rule {
        id: RuleId::UnreadJavascript,
        level: Level::Warning,
        effect: "A file of the app could not be parsed, so a native module that it asks for by \
            name is not looked for in the binary. No other finding that the file could get to is \
            lowered. An import that Metro's default rules do not find is a note, since a Babel \
            plugin or Metro's config often provides it.",
        native: "any binary",
        js: "a file that uses NativeModules has a syntax error",
        fix: "Correct or generate the file, or give --bundle a bundle that has a source map.",
    };

    fn message(&self) -> String {
        let what = match self {
            Self::File => "This file could not be parsed, so it was".to_owned(),
            Self::Imports { first, others: 0 } => {
                format!("The import of {first} was not found, so what it leads to was")
            }
            Self::Imports { first, others } => format!(
                "The imports of {first} and {others} more were not found, so what they lead to was"
            ),
        };
        format!("{what} not searched for names that the binary lacks.")
    }
}

impl UnreadJavascript<'_> {
    pub fn file(file: String, platform: Platform) -> Finding {
        Finding { file: Some(file.clone()), ..Finding::new(&Self::File, "", file, platform) }
    }

    /// Each is a specifier, and the first place that has it.
    pub fn imports(all: &[(&str, ReachStep)], platform: Platform) -> Option<Finding> {
        let ((first, place), others) = all.split_first()?;
        let violation = UnreadJavascript::Imports { first, others: others.len() };
        let line = |(specifier, at): &(&str, ReachStep)| {
            format!("{specifier}, in {}:{}", at.file, at.line.unwrap_or(1))
        };
        Some(Finding {
            level: Level::Note,
            file: Some(place.file.clone()),
            line: place.line,
            evidence: others.iter().map(line).collect(),
            ..Finding::new(&violation, "", (*first).to_owned(), platform)
        })
    }
}
