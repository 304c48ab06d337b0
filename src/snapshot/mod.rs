//! The stored record of one binary. `docs/snapshots.md` describes the file.

mod read;
mod write;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use read::{Build, read_builds};
pub use write::{Target, write_all};

use crate::config::{Architecture, Engine, Hermes};
use crate::error::Result;
use crate::host::Host;
use crate::native::Boundary;
use crate::platform::Platform;
use crate::specs::{Lookup, SpecFile, SpecSource};
use crate::survey::Survey;

const FORMAT: &str = "rn-compat-check snapshot";
const FORMAT_VERSION: u32 = 2;

/// Where snapshots go unless told otherwise, in the app's folder.
pub const DEFAULT_FOLDER: &str = "native-builds";

/// A schema's JSON text. Builds that have the same one share it.
pub type SchemaText = Arc<str>;

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Snapshot<S = SchemaText> {
    format: String,
    format_version: u32,
    pub label: Option<String>,
    pub platform: Platform,
    pub react_native: String,
    pub codegen: Option<String>,
    pub hermes: Hermes,
    /// Format 1 has neither of these two.
    pub architecture: Option<Architecture>,
    pub engine: Option<Engine>,
    /// By name. The app's own is under `.`, because its name may be anything.
    pub packages: BTreeMap<String, PackageRecord<S>>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct PackageRecord<S = SchemaText> {
    pub version: Option<String>,
    #[serde(deserialize_with = "Option::deserialize")]
    pub native_hash: Option<String>,
    pub boundaries: BTreeSet<Boundary>,
    pub specs: BTreeMap<String, SpecRecord<S>>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpecRecord<S = SchemaText> {
    pub hash: String,
    pub lookup: Option<Lookup>,
    pub schema: S,
}

impl<S> Snapshot<S> {
    fn map_schemas<T>(self, mut convert: impl FnMut(S) -> Result<T>) -> Result<Snapshot<T>> {
        let mut packages = BTreeMap::new();
        for (name, PackageRecord { version, native_hash, boundaries, specs }) in self.packages {
            let specs = specs.into_iter().map(|(path, SpecRecord { hash, lookup, schema })| {
                Ok((path, SpecRecord { hash, lookup, schema: convert(schema)? }))
            });
            packages.insert(
                name,
                PackageRecord {
                    version,
                    native_hash,
                    boundaries,
                    specs: specs.collect::<Result<_>>()?,
                },
            );
        }
        let Self {
            format,
            format_version,
            label,
            platform,
            react_native,
            codegen,
            hermes,
            architecture,
            engine,
            ..
        } = self;
        Ok(Snapshot {
            format,
            format_version,
            label,
            platform,
            react_native,
            codegen,
            hermes,
            architecture,
            engine,
            packages,
        })
    }
}

impl Snapshot {
    pub fn package(&self, key: &str) -> Option<&PackageRecord> {
        self.packages.get(key)
    }

    pub fn of(
        survey: &Survey,
        label: Option<&str>,
        schemas: &mut Schemas,
        host: &dyn Host,
    ) -> Result<Self> {
        schemas.parse(
            survey,
            survey.packages().flat_map(|package| package.specs.values()),
            host,
        )?;
        let spec = |file: &SpecFile| SpecRecord {
            hash: file.hash.clone(),
            lookup: SpecSource::new(String::new(), &file.text).lookup(),
            schema: schemas.of(file).clone(),
        };
        let packages = survey.packages().map(|package| {
            let record = PackageRecord {
                version: package.package.version().map(str::to_owned),
                native_hash: package.native.hash.clone(),
                boundaries: package.native.boundaries.clone(),
                specs: package
                    .specs
                    .iter()
                    .map(|(path, file)| (path.clone(), spec(file)))
                    .collect(),
            };
            (package.key().to_owned(), record)
        });
        Ok(Self {
            format: FORMAT.to_owned(),
            format_version: FORMAT_VERSION,
            label: label.map(str::to_owned),
            platform: survey.platform,
            react_native: survey.react_native_version.clone(),
            codegen: survey.codegen_version().map(str::to_owned),
            hermes: survey.hermes.clone(),
            architecture: Some(survey.runtime.architecture),
            engine: Some(survey.runtime.engine),
            packages: packages.collect(),
        })
    }
}

/// The schemas that one codegen gives, by file name and content hash. The name counts because it
/// sets the schema's key and platforms.
#[derive(Default)]
pub struct Schemas(rustc_hash::FxHashMap<(String, String), SchemaText>);

impl Schemas {
    /// Takes over what a snapshot has parsed.
    pub fn learn(&mut self, snapshot: &Snapshot) {
        for (path, spec) in snapshot.packages.values().flat_map(|package| &package.specs) {
            let name = path.rsplit('/').next().unwrap_or(path);
            self.0
                .entry((name.to_owned(), spec.hash.clone()))
                .or_insert_with(|| spec.schema.clone());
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
            self.0.insert((file.name(), file.hash.clone()), text.into());
        }
        Ok(())
    }

    /// # Panics
    ///
    /// If the file was not passed to `parse`.
    pub fn of(&self, file: &SpecFile) -> &SchemaText {
        &self.0[&(file.name(), file.hash.clone())]
    }
}
