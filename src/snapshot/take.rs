//! Makes the snapshot of a survey.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::readers::Readers;
use super::record::{FORMAT, FORMAT_VERSION, PackageRecord, Snapshot};
use super::schemas::Schemas;
use crate::config::Architecture;
use crate::discover::Role;
use crate::error::Result;
use crate::files::is_installed;
use crate::hash::{HashedSet, Salt};
use crate::host::{Host, meanwhile};
use crate::native::usage::{AppUse, Usage, UsageRecord};
use crate::native::{Contents, Script};
use crate::surface::declared::Declarations;
use crate::survey::{Sources, Survey};

impl Snapshot {
    /// What `earlier` snapshots have read already is not read again.
    pub fn of(
        survey: &Survey,
        earlier: &[&Self],
        schemas: &mut Schemas,
        host: &dyn Host,
    ) -> Result<Self> {
        Self::with_salt(Some(&survey.config.reading.salt), survey, earlier, schemas, host)
    }

    /// For one that is not kept. Waivers that were made before hashes had a salt match only these.
    pub fn unsalted(
        survey: &Survey,
        earlier: &[&Self],
        schemas: &mut Schemas,
        host: &dyn Host,
    ) -> Result<Self> {
        Self::with_salt(None, survey, earlier, schemas, host)
    }

    fn with_salt(
        salt: Option<&Salt>,
        survey: &Survey,
        earlier: &[&Self],
        schemas: &mut Schemas,
        host: &dyn Host,
    ) -> Result<Self> {
        let architecture = survey.config.runtime.architecture;
        let is_alike = |other: &&&Self| {
            other.readers == Readers::CURRENT
                && other.config.as_ref().is_some_and(|config| config.salt.as_ref() == salt)
                && (other.platform, other.architecture) == (survey.platform, Some(architecture))
        };
        let alike: Vec<_> = earlier.iter().filter(is_alike).collect();
        let record = |sources: &&Sources| {
            let known = alike.iter().filter_map(|other| other.package(sources.key()));
            PackageRecord::without_specs(sources, architecture, salt, known)
        };
        let all: Vec<_> = survey.packages().collect();
        let codegen = survey.codegen.as_ref();
        for snapshot in earlier {
            schemas.learn(snapshot, codegen);
        }
        let app_use =
            || AppUse::of(&survey.own.package).record(all.iter().map(|it| it.key()), salt);
        let ((records, app_use), parsed) = meanwhile(
            || rayon::join(|| all.par_iter().map(record).collect::<Result<Vec<_>>>(), app_use),
            || schemas.parse(codegen, all.iter().flat_map(|sources| sources.specs.values()), host),
        );
        parsed?;
        let packages = all.iter().zip(records?).map(|(sources, record)| {
            let copies = survey.second_copies.iter().map(|copy| &copy.package);
            let copies = copies.filter(|copy| copy.name == sources.key());
            let copies = copies.filter_map(|copy| Some(copy.version()?.to_owned())).collect();
            let record = PackageRecord { copies, ..record.with_specs(sources, schemas) };
            (sources.key().to_owned(), Arc::new(record))
        });
        Ok(Self {
            format: FORMAT.to_owned(),
            format_version: FORMAT_VERSION,
            hash_recipe: None,
            readers: Readers::CURRENT,
            digest: None,
            label: None,
            release: None,
            reconstructed: None,
            provisional: false,
            platform: survey.platform,
            react_native: survey.react_native_version.clone(),
            codegen: codegen.map(|codegen| codegen.version.clone()),
            hermes: survey.config.hermes.clone(),
            architecture: Some(architecture),
            engine: Some(survey.config.runtime.engine),
            asked: None,
            app_use,
            config: Some(Arc::new(survey.config.reading.to_store(&survey.config.record, salt))),
            packages: packages.collect(),
        })
    }
}

impl PackageRecord {
    pub fn without_specs<'k>(
        sources: &Sources,
        architecture: Architecture,
        salt: Option<&Salt>,
        mut known: impl Iterator<Item = &'k Self>,
    ) -> Result<Self> {
        let is_library = sources.package.role == Role::Library;
        // A published package's strings are no secret.
        let salt = salt.filter(|_| !is_installed(&sources.package.root));
        let has_usage = is_library && salt.is_none();
        let script = is_library.then(|| Script::of(&sources.package)).transpose()?;
        let script = |all: Option<&Declarations>| script.as_ref().map(|script| script.record(all));
        let same = known.find(|other| {
            other.is_of_same_files(sources)
                && other.usage.as_ref().is_some_and(UsageRecord::is_current) == has_usage
                && other.script == script(other.declared.as_ref())
        });
        if let Some(same) = same {
            return Ok(same.clone());
        }
        let usage = || has_usage.then(|| Usage::of(&sources.package)).transpose();
        let (contents, usage) = rayon::join(|| sources.contents(architecture), usage);
        let contents = contents?;
        let usage = usage?.map(|usage| usage.record(&contents));
        let script = script(contents.declared.as_ref());
        Ok(Self { script, usage, ..Self::of_native_files(sources, contents, salt) })
    }

    /// The specs count, because the boundaries are what they leave out.
    fn is_of_same_files(&self, sources: &Sources) -> bool {
        self.files.is_some()
            && self.native_hash == sources.native.hash
            && self.version.as_deref() == sources.package.version()
            && self.has_specs_of(sources)
    }

    pub(super) fn has_specs_of(&self, sources: &Sources) -> bool {
        let own = self.specs.iter().map(|(path, spec)| (path, &spec.hash));
        own.eq(sources.specs.iter().map(|(path, file)| (path, &file.hash)))
    }

    fn of_native_files(sources: &Sources, contents: Contents, salt: Option<&Salt>) -> Self {
        let hashed = |texts: &BTreeMap<String, _>| {
            contents.declared.as_ref().map(|_| HashedSet::of(texts.keys(), salt))
        };
        Self {
            version: sources.package.version().map(str::to_owned),
            native_hash: sources.native.hash.clone(),
            copies: BTreeSet::new(),
            script: None,
            usage: None,
            words: hashed(&contents.words),
            dependencies: hashed(&contents.dependencies),
            boundaries: contents.boundaries,
            files: Some(contents.files),
            sources: Some(HashedSet::of(contents.identities.values(), salt)),
            declared: contents.declared,
            specs: BTreeMap::new(),
        }
    }

    #[must_use]
    pub fn with_specs(self, sources: &Sources, schemas: &Schemas) -> Self {
        let specs =
            sources.specs.iter().map(|(path, file)| (path.clone(), schemas.of(file).clone()));
        Self { specs: specs.collect(), ..self }
    }
}
