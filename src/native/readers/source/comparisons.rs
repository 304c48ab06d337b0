//! What a variable is compared with.

use super::code::Code;
use crate::native::readers::lex::Language;

impl Code<'_> {
    /// The labels of each `switch` or `when` on a variable, and the other sides of its comparisons.
    pub fn compared_with(self, variable: &str, language: Language) -> Vec<Self> {
        let mut labels = Vec::new();
        for mut rest in self.suffixes() {
            if rest.eat_any(&["switch", "when"]) {
                let subject = rest.group(b'(').or_else(|| rest.tree()).unwrap_or_default();
                if subject.starts(variable) && subject.len() == 1 {
                    labels.extend(case_labels(rest.group(b'{').unwrap_or_default(), language));
                }
            } else if rest.eat_all(&[variable, ".", "equals"]) {
                labels.extend(rest.group(b'('));
            } else if rest.eat_all(&[variable, "=", "="])
                || rest.skip(1).starts_all(&[".", "equals", "(", variable])
            {
                let start = rest;
                if rest.path().is_none() {
                    rest.tree();
                }
                labels.push(start.before(rest));
            }
        }
        labels
    }
}

fn case_labels(mut block: Code<'_>, language: Language) -> Vec<Code<'_>> {
    let mut labels = Vec::new();
    if language == Language::Kotlin {
        labels.extend(
            block.statements(language).filter_map(|arm| Some(arm.split_once(&["-", ">"])?.0)),
        );
    }
    while let Some(tree) = block.tree() {
        if tree.starts("case") {
            labels.push(block.until(|rest| rest.starts_any(&[":", "-"])));
        }
    }
    labels
        .into_iter()
        .filter(|label| !label.starts("else"))
        .flat_map(|list| list.split(","))
        .collect()
}
