//! The specs that one codegen has parsed, so that none is parsed twice.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde_json::value::RawValue;

use super::record::{Snapshot, SpecRecord};
use crate::error::{Error, Result};
use crate::host::Host;
use crate::specs::{SpecFile, SpecSource};
use crate::survey::Survey;

/// By file name and content hash. The name counts because it sets the schema's key and platforms.
#[derive(Default)]
pub struct Schemas(FxHashMap<(String, String), SpecRecord>);

impl Schemas {
    /// Takes over what a snapshot has parsed, if it was parsed as it would be now.
    pub fn learn(&mut self, snapshot: &Snapshot, survey: &Survey) {
        if snapshot.is_earlier_format() || snapshot.codegen.as_deref() != survey.codegen_version() {
            return;
        }
        for (path, spec) in snapshot.packages.values().flat_map(|package| &package.specs) {
            let name = path.rsplit('/').next().unwrap_or(path);
            self.0.entry((name.to_owned(), spec.hash.clone())).or_insert_with(|| spec.clone());
        }
    }

    /// Parses the files that are not known yet.
    pub fn parse<'f>(
        &mut self,
        survey: &Survey,
        files: impl Iterator<Item = &'f SpecFile>,
        host: &dyn Host,
    ) -> Result<()> {
        let unknown: BTreeMap<_, _> = files
            .filter(|file| !self.0.contains_key(&(file.name(), file.hash.clone())))
            .map(|file| (&file.path, file))
            .collect();
        let unknown: Vec<_> = unknown.into_values().collect();
        for (file, text) in unknown.iter().zip(survey.parse(&unknown, host)?) {
            crate::schema::validate(&text).map_err(|error| error.in_file(&file.path))?;
            let record = SpecRecord {
                hash: file.hash.clone(),
                lookup: SpecSource::new(String::new(), &file.text).lookup(),
                schema: RawValue::from_string(text).map_err(Error::internal)?.into(),
            };
            self.0.insert((file.name(), file.hash.clone()), record);
        }
        Ok(())
    }

    /// # Panics
    ///
    /// If the file was not passed to `parse`.
    pub fn of(&self, file: &SpecFile) -> &SpecRecord {
        &self.0[&(file.name(), file.hash.clone())]
    }
}
