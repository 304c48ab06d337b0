//! Salts a record's hashes. Readers and rules work with unsalted ones, up to where a record is
//! stored, or held against a stored one.

use super::evaluation::{Evaluation, Hashes};
use super::items::{Items, concealed_hash};
use super::sections::Section;
use crate::hash::Salt;
use crate::unicode::composed;

/// Other values are public, such as a permission's last API level.
fn is_hash(value: &str) -> bool {
    value.len() == 16 && value.bytes().all(|byte| byte.is_ascii_hexdigit())
}

impl Salt {
    /// An item's name and value.
    pub fn item(&self, name: &str, value: &str) -> (String, String) {
        let value = if is_hash(value) { self.hash(&composed(name), value) } else { value.into() };
        let name = match concealed_hash(name) {
            Some(hash) => name[..name.len() - hash.len()].to_owned() + &self.hash("", hash),
            None => name.to_owned(),
        };
        (name, value)
    }

    pub fn sections(&self, sections: &[Section]) -> Vec<Section> {
        let seal = |section: &Section| {
            let mut items = Items::default();
            for (kind, name, value) in section.items.iter() {
                let (name, value) = self.item(name, value);
                items.set(kind, name, value);
            }
            Section { origin: section.origin.clone(), items }
        };
        sections.iter().map(seal).collect()
    }

    pub fn hashes(&self, hashes: &Hashes) -> Hashes {
        let seal = |name, hash: &String| self.item(name, hash).1;
        hashes
            .iter()
            .map(|(name, it)| (name.clone(), it.as_ref().map(|it| seal(name, it))))
            .collect()
    }

    pub(super) fn evaluation(&self, evaluation: &Evaluation) -> Evaluation {
        let other_runs = evaluation.other_runs.iter().map(|run| self.evaluation(run)).collect();
        let mut sealed = Evaluation { other_runs, is_sealed: false, ..evaluation.clone() };
        if evaluation.is_sealed {
            return sealed;
        }
        sealed.sections = self.sections(&sealed.sections);
        sealed.surroundings = self.hashes(&sealed.surroundings);
        if let Some(fresh) = &mut sealed.in_fresh_clone {
            fresh.sections = self.sections(&fresh.sections);
            fresh.surroundings = self.hashes(&fresh.surroundings);
        }
        if let Some(inputs) = &mut sealed.inputs {
            inputs.environment = self.hashes(&inputs.environment);
            inputs.files = self.hashes(&inputs.files);
        }
        sealed
    }
}
