//! Reads a snapshot file, and refuses one that cannot be trusted.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use serde::Deserialize;

use super::digest;
use super::parts::{Cut, Parts, parse_part};
use super::readers::{Readers, add_gaps};
use super::record::{FORMAT, FORMAT_VERSION, HASH_RECIPE_OF_FORMAT_3, PackageRecord, Snapshot};
use crate::discover::REACT_NATIVE;
use crate::error::{Code, Error, Result};
use crate::hash::short;
use crate::json::{self, Parser, path_step};
use crate::{config, files, schema};

#[derive(Default)]
pub struct Shared {
    config: Parts<config::Record>,
    packages: Parts<PackageRecord>,
}

pub fn read_file(path: &Path, shared: &Shared) -> Result<Snapshot> {
    let bytes = files::read_named(path)?;
    json::decode(&bytes).and_then(|text| parse(&text, shared)).map_err(|error| error.in_file(path))
}

fn parse(text: &str, shared: &Shared) -> Result<Snapshot> {
    // A file that does not parse may be something else, or a newer format, and that is said first.
    let sections = Sections::of(text, shared);
    let header = sections.as_ref().map_or_else(|_| text.to_owned(), Sections::header);
    let versions: Versions = files::parse_json(&header, Code::InvalidSnapshot).map_err(damaged)?;
    versions.check()?;
    let sections = sections.map_err(damaged)?;
    if let Some(Cut::New { text, .. }) = sections.config {
        let revision = parse_part::<Revision>(text).map_or(0, |config| config.recipe);
        refuse_newer("a configuration of revision", revision, config::record::RECIPE)?;
    }
    sections.read(&header, shared).map_err(damaged)
}

#[expect(clippy::needless_pass_by_value, reason = "it is for map_err")]
fn damaged(error: Error) -> Error {
    let cause = format!(
        "the snapshot is damaged ({}). Restore it, or take it again from the binary's sources",
        error.cause
    );
    error.location.iter().fold(Error::new(Code::InvalidSnapshot, cause), Error::at)
}

/// A file, cut up but not yet read.
#[derive(Default)]
struct Sections<'t> {
    small: BTreeMap<String, &'t str>,
    config: Option<Cut<'t, config::Record>>,
    packages: BTreeMap<String, Cut<'t, PackageRecord>>,
}

impl<'t> Sections<'t> {
    fn of(text: &'t str, shared: &Shared) -> Result<Self> {
        let (mut sections, mut parser) = (Self::default(), Parser::new(text)?);
        if !parser.enter_object() {
            return Err(parser.value()?.expected("an object"));
        }
        while let Some(key) = parser.next_key()? {
            if key == "config" {
                sections.config = Some(shared.config.cut(&key, &mut parser)?);
            } else if key == "packages" && parser.enter_object() {
                while let Some(name) = parser.next_key()? {
                    let package = shared.packages.cut(&name, &mut parser)?;
                    sections.packages.insert(name.into_owned(), package);
                }
            } else {
                sections.small.insert(key.into_owned(), parser.value()?.source());
            }
        }
        parser.finish().map(|()| sections)
    }

    /// The small sections, as the text of one object.
    fn header(&self) -> String {
        let members = self.small.iter().map(|(key, text)| format!("{}:{text}", json::to_text(key)));
        format!("{{{}}}", members.collect::<Vec<_>>().join(","))
    }

    fn read(&self, header: &str, shared: &Shared) -> Result<Snapshot> {
        let mut snapshot: Snapshot = parse_part(header)?;
        // A digest that fits vouches for the schemas.
        let validate = |package: &PackageRecord| {
            let mut specs = package.specs.values().filter(|_| snapshot.digest.is_none());
            specs.try_for_each(|spec| schema::validate(spec.schema.get()))
        };
        let packages = self.packages.par_iter().map(|(name, cut)| {
            let read = shared.packages.read(name, cut, validate);
            Ok((name, read.map_err(|error| error.at(format!("packages{}", path_step(name))))?))
        });
        let packages: Vec<_> = packages.collect::<Result<_>>()?;
        let of_packages = packages.iter().map(|(name, part)| (name, part.digest));
        let mut digests = vec![("packages", digest::of_object(of_packages))];
        if let Some(cut) = &self.config {
            let part = shared
                .config
                .read("config", cut, |_| Ok(()))
                .map_err(|error| error.at("config"))?;
            snapshot.config = Some(part.value.clone());
            digests.push(("config", part.digest));
        }
        for (key, text) in &self.small {
            if !digest::LEFT_OUT.contains(&key.as_str()) {
                digests.push((key, digest::of_text(text)?));
            }
        }
        snapshot.packages =
            packages.into_iter().map(|(name, part)| (name.clone(), part.value.clone())).collect();
        match flaw(&snapshot, &short(digest::of_object(digests.into_iter()))) {
            Some(cause) => Err(Error::new(Code::InvalidSnapshot, cause)),
            None => Ok(with_gaps(snapshot)),
        }
    }
}

fn with_gaps(mut snapshot: Snapshot) -> Snapshot {
    if snapshot.readers.declarations < Readers::CURRENT.declarations {
        let packages = snapshot.packages.values_mut().map(Arc::make_mut);
        packages.filter_map(|package| package.declared.as_mut()).for_each(add_gaps);
    }
    snapshot
}

fn flaw(snapshot: &Snapshot, digest: &str) -> Option<&'static str> {
    let has_runtime = snapshot.architecture.is_some() && snapshot.engine.is_some();
    let is_current = !snapshot.is_earlier_format();
    if snapshot.package(REACT_NATIVE).is_none() || snapshot.package(".").is_none() {
        Some("it lacks React Native or the app")
    } else if snapshot.format_version >= 2 && !has_runtime {
        Some("it lacks the architecture or the engine")
    } else if snapshot.format_version == 3 && snapshot.hash_recipe != Some(HASH_RECIPE_OF_FORMAT_3)
    {
        Some("it names no known hash recipe")
    } else if (is_current || snapshot.digest.is_some())
        && snapshot.digest.as_deref() != Some(digest)
    {
        Some("its content does not match its digest, as after a merge of two snapshots or an edit")
    } else {
        None
    }
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Versions {
    format: serde_json::Value,
    format_version: serde_json::Value,
    hash_recipe: serde_json::Value,
    readers: serde_json::Value,
}

#[derive(Deserialize)]
struct Revision {
    recipe: u64,
}

fn refuse_newer(what: &str, version: u64, known: u32) -> Result<()> {
    if version <= known.into() {
        return Ok(());
    }
    let cause = format!(
        "the snapshot has {what} {version}, which is newer than this version reads ({known}). \
            Upgrade rn-compat-check"
    );
    Err(Error::new(Code::NewerSnapshot, cause))
}

impl Versions {
    fn check(&self) -> Result<()> {
        let version = self.format_version.as_u64().filter(|&version| version > 0);
        let Some(version) = version.filter(|_| self.format == FORMAT) else {
            let cause = "this is not a snapshot of rn-compat-check, or it is damaged";
            return Err(Error::new(Code::InvalidSnapshot, cause));
        };
        refuse_newer("format", version, FORMAT_VERSION)?;
        let number = |value: &serde_json::Value| value.as_u64().unwrap_or(0);
        let Readers { files, declarations } = Readers::CURRENT;
        for (reader, known) in [("files", files), ("declarations", declarations)] {
            refuse_newer(&format!("{reader} of revision"), number(&self.readers[reader]), known)?;
        }
        refuse_newer("hash recipe", number(&self.hash_recipe), HASH_RECIPE_OF_FORMAT_3)
    }
}
