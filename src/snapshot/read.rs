//! Reads a snapshot file, and refuses one that cannot be trusted.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::de::{DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use xxhash_rust::xxh3::xxh3_128;

use super::digest;
use super::record::{FORMAT, FORMAT_VERSION, HASH_RECIPE, PackageRecord, Snapshot};
use crate::discover::REACT_NATIVE;
use crate::error::{Code, Error, Result};
use crate::hash::short;
use crate::json::{self, path_step};
use crate::{config, files, schema};

/// The large parts met so far. Each is checked once and kept once, however many builds have it.
#[derive(Default)]
pub struct Shared {
    config: Parts<config::Record>,
    packages: Parts<PackageRecord>,
}

/// Each with its digest, by the hash of its text.
struct Parts<T>(Mutex<FxHashMap<u128, (Arc<T>, u64)>>);

impl<T> Default for Parts<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: DeserializeOwned> Parts<T> {
    fn read(&self, text: &str, validate: impl Fn(&T) -> Result<()>) -> Result<(Arc<T>, u64)> {
        let key = xxh3_128(text.as_bytes());
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(part) = known().get(&key) {
            return Ok(part.clone());
        }
        let part = parse_part(text)?;
        validate(&part)?;
        let part = (Arc::new(part), digest::of_text(text)?);
        Ok(known().entry(key).or_insert(part).clone())
    }
}

/// A line inside a part would mislead, so the error has none.
fn parse_part<T: DeserializeOwned>(text: &str) -> Result<T> {
    files::parse_json(text, Code::InvalidSnapshot)
        .map_err(|error| Error::new(error.code, &error.cause))
}

pub fn read_file(path: &Path, shared: &Shared) -> Result<Snapshot> {
    let bytes = files::read_named(path)?;
    json::decode(&bytes).and_then(|text| parse(&text, shared)).map_err(|error| error.in_file(path))
}

fn parse(text: &str, shared: &Shared) -> Result<Snapshot> {
    // A file that does not parse may be something else, or a newer format, and that is said first.
    let sections = files::parse_json::<Sections<'_>>(text, Code::InvalidSnapshot);
    let header = sections.as_ref().map_or_else(|_| text.to_owned(), Sections::header);
    let versions: Versions = files::parse_json(&header, Code::InvalidSnapshot).map_err(damaged)?;
    versions.check()?;
    sections.and_then(|sections| sections.read(&header, shared)).map_err(damaged)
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
    small: BTreeMap<String, &'t RawValue>,
    config: Option<&'t RawValue>,
    packages: BTreeMap<String, &'t RawValue>,
}

impl Sections<'_> {
    /// The small sections, as the text of one object.
    fn header(&self) -> String {
        json::to_text(&self.small)
    }

    fn read(&self, header: &str, shared: &Shared) -> Result<Snapshot> {
        let mut snapshot: Snapshot = parse_part(header)?;
        let packages = self.packages.par_iter().map(|(name, text)| {
            let read = shared.packages.read(text.get(), |package| {
                package.specs.values().try_for_each(|spec| schema::validate(spec.schema.get()))
            });
            Ok((name, read.map_err(|error| error.at(format!("packages{}", path_step(name))))?))
        });
        let packages: Vec<_> = packages.collect::<Result<_>>()?;
        let of_packages = packages.iter().map(|(name, (_, digest))| (name, *digest));
        let mut digests = vec![("packages", digest::of_object(of_packages))];
        if let Some(text) = self.config {
            let read = shared.config.read(text.get(), |_| Ok(()));
            let (config, digest) = read.map_err(|error| error.at("config"))?;
            snapshot.config = Some(config);
            digests.push(("config", digest));
        }
        for (key, text) in &self.small {
            if !digest::LEFT_OUT.contains(&key.as_str()) {
                digests.push((key, digest::of_text(text.get())?));
            }
        }
        snapshot.packages =
            packages.into_iter().map(|(name, (record, _))| (name.clone(), record)).collect();
        match flaw(&snapshot, &short(digest::of_object(digests.into_iter()))) {
            Some(cause) => Err(Error::new(Code::InvalidSnapshot, cause)),
            None => Ok(snapshot),
        }
    }
}

fn flaw(snapshot: &Snapshot, digest: &str) -> Option<&'static str> {
    let has_runtime = snapshot.architecture.is_some() && snapshot.engine.is_some();
    let is_current = !snapshot.is_earlier_format();
    if snapshot.package(REACT_NATIVE).is_none() || snapshot.package(".").is_none() {
        Some("it lacks React Native or the app")
    } else if snapshot.format_version >= 2 && !has_runtime {
        Some("it lacks the architecture or the engine")
    } else if is_current && snapshot.hash_recipe != Some(HASH_RECIPE) {
        Some("it names no known hash recipe")
    } else if (is_current || snapshot.digest.is_some())
        && snapshot.digest.as_deref() != Some(digest)
    {
        Some("its content does not match its digest, as after a merge of two snapshots or an edit")
    } else {
        None
    }
}

impl<'t> Deserialize<'t> for Sections<'t> {
    fn deserialize<D: Deserializer<'t>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'t> Visitor<'t> for Sections<'t> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'t>>(mut self, mut map: M) -> std::result::Result<Self, M::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "config" => self.config = Some(map.next_value()?),
                "packages" => self.packages = map.next_value()?,
                _ => _ = self.small.insert(key, map.next_value()?),
            }
        }
        Ok(self)
    }
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Versions {
    format: serde_json::Value,
    format_version: serde_json::Value,
    hash_recipe: serde_json::Value,
}

impl Versions {
    fn check(&self) -> Result<()> {
        let newer = |what: &str, version: u64, known: u32| {
            let cause = format!(
                "the snapshot has {what} {version}, which is newer than this version reads \
                    ({known}). Upgrade rn-compat-check"
            );
            if version > known.into() {
                Err(Error::new(Code::NewerSnapshot, cause))
            } else {
                Ok(())
            }
        };
        let version = self.format_version.as_u64().filter(|&version| version > 0);
        let Some(version) = version.filter(|_| self.format == FORMAT) else {
            let cause = "this is not a snapshot of rn-compat-check, or it is damaged";
            return Err(Error::new(Code::InvalidSnapshot, cause));
        };
        newer("format", version, FORMAT_VERSION)?;
        newer("hash recipe", self.hash_recipe.as_u64().unwrap_or(0), HASH_RECIPE)
    }
}
