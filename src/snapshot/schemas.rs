//! The specs that one codegen has parsed, so that none is parsed twice.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde_json::value::RawValue;

use super::record::{Snapshot, SpecRecord};
use crate::error::{Code, Error, Result};
use crate::host::Host;
use crate::specs::{Codegen, Parsed, SpecFile, SpecSource};

/// By file name and content hash. The name counts because it sets the schema's key and platforms.
#[derive(Default)]
pub struct Schemas(FxHashMap<(String, String), Vec<SpecRecord>>);

impl Schemas {
    /// Takes over what a snapshot has parsed, if it was parsed as it would be now.
    pub fn learn(&mut self, snapshot: &Snapshot, codegen: Option<&Codegen>) {
        if snapshot.is_earlier_format()
            || snapshot.codegen.as_ref() != codegen.map(|it| &it.version)
        {
            return;
        }
        for (path, spec) in snapshot.packages.values().flat_map(|package| &package.specs) {
            let name = path.rsplit('/').next().unwrap_or(path);
            let known = self.0.entry((name.to_owned(), spec.hash.clone())).or_default();
            if known.iter().all(|other| other.imports != spec.imports) {
                known.push(spec.clone());
            }
        }
    }

    /// Parses the files that are not known yet. Codegen is not loaded for nothing.
    pub fn parse<'f>(
        &mut self,
        codegen: Option<&Codegen>,
        files: impl Iterator<Item = &'f SpecFile>,
        host: &dyn Host,
    ) -> Result<()> {
        let unknown: BTreeMap<_, _> =
            files.filter(|file| self.find(file).is_none()).map(|file| (&file.path, file)).collect();
        let unknown: Vec<_> = unknown.into_values().collect();
        if unknown.is_empty() {
            return Ok(());
        }
        let cause = "@react-native/codegen is not installed, for react-native or for the app";
        let codegen = codegen.ok_or_else(|| Error::new(Code::NoCodegen, cause))?;
        for (file, Parsed { schema, imports }) in unknown.iter().zip(codegen.parse(&unknown, host)?)
        {
            crate::schema::validate(&schema).map_err(|error| error.in_file(&file.path))?;
            let record = SpecRecord {
                hash: file.hash.clone(),
                lookup: SpecSource::new(String::new(), &file.text).lookup(),
                imports: file.imports(&imports),
                schema: RawValue::from_string(schema).map_err(Error::internal)?.into(),
            };
            self.0.entry((file.name(), file.hash.clone())).or_default().push(record);
        }
        Ok(())
    }

    /// # Panics
    ///
    /// If the file was not passed to `parse`.
    pub fn of(&self, file: &SpecFile) -> &SpecRecord {
        self.find(file).expect("the file was parsed")
    }

    fn find(&self, file: &SpecFile) -> Option<&SpecRecord> {
        self.0.get(&(file.name(), file.hash.clone()))?.iter().find(|record| record.is_of(file))
    }
}
