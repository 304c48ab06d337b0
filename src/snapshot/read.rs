//! Reads snapshot files, and refuses any that cannot be trusted.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{FORMAT, FORMAT_VERSION, SchemaText, Snapshot};
use crate::discover::{REACT_NATIVE, resolve};
use crate::error::{Code, Error, Result};
use crate::files::list_files;
use crate::{files, schema};

pub struct Build {
    pub file: PathBuf,
    pub snapshot: Snapshot,
}

/// The schemas met so far. Each is checked once and kept once, however many builds have it.
#[derive(Default)]
pub(super) struct Shared(Mutex<FxHashSet<SchemaText>>);

impl Shared {
    fn text(&self, text: &str) -> Result<SchemaText> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = known().get(text) {
            return Ok(known.clone());
        }
        schema::validate(text)?;
        let text = SchemaText::from(text);
        known().insert(text.clone());
        Ok(text)
    }
}

/// Reads files, and the `.json` files under folders.
pub fn read_builds(paths: &[PathBuf]) -> Result<Vec<Build>> {
    let mut found = Vec::new();
    for path in paths {
        let none = |cause: &str| {
            let advice = "Take one with \"rn-compat-check snapshot\" when a binary is built";
            Error::new(Code::NoSnapshot, format!("no snapshot found: {cause}. {advice}"))
                .in_file(path)
        };
        if path.is_dir() {
            let is_json = |name: &String| {
                Path::new(name)
                    .extension()
                    .is_some_and(|ending| ending.eq_ignore_ascii_case("json"))
            };
            let names: Vec<_> =
                list_files(path, &|_, _| true)?.into_iter().filter(is_json).collect();
            if names.is_empty() {
                return Err(none("the folder has no .json file"));
            }
            found.extend(names.iter().map(|name| path.join(name)));
        } else if path.exists() {
            found.push(path.clone());
        } else {
            return Err(none("there is no such file or folder"));
        }
    }
    let mut seen = FxHashSet::default();
    found.retain(|file| seen.insert(resolve::real(file).unwrap_or_else(|| file.clone())));

    let shared = Shared::default();
    let builds: Vec<_> = found
        .into_par_iter()
        .map(|file| Ok(Build { snapshot: read_file(&file, &shared)?, file }))
        .collect();
    builds.into_iter().collect()
}

pub(super) fn read_file(path: &Path, shared: &Shared) -> Result<Snapshot> {
    let bytes = files::read(path)?;
    crate::json::decode(&bytes)
        .and_then(|text| parse(&text, shared))
        .map_err(|error| error.in_file(path))
}

fn parse(text: &str, shared: &Shared) -> Result<Snapshot> {
    let damaged = |error: Error| {
        let cause = format!(
            "the snapshot is damaged ({}). Restore it, or take it again from the binary's sources",
            error.cause
        );
        error.location.iter().fold(Error::new(Code::InvalidSnapshot, cause), Error::at)
    };
    let snapshot = files::parse_json::<Snapshot<&RawValue>>(text, Code::InvalidSnapshot);
    // A file that does not parse may be something else, or a newer format, and that is said first.
    let header = match &snapshot {
        Ok(snapshot) => Header {
            format: snapshot.format.as_str().into(),
            format_version: snapshot.format_version.into(),
        },
        Err(_) => files::parse_json(text, Code::InvalidSnapshot).map_err(damaged)?,
    };
    header.check()?;
    let snapshot = snapshot.map_err(damaged)?;
    if !snapshot.packages.contains_key(REACT_NATIVE) || !snapshot.packages.contains_key(".") {
        return Err(damaged(Error::new(Code::InvalidSnapshot, "it lacks React Native or the app")));
    }
    if snapshot.format_version >= 2
        && (snapshot.architecture.is_none() || snapshot.engine.is_none())
    {
        return Err(damaged(Error::new(
            Code::InvalidSnapshot,
            "it lacks the architecture or the engine",
        )));
    }
    snapshot.map_schemas(|schema| shared.text(schema.get())).map_err(damaged)
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Header {
    format: serde_json::Value,
    format_version: serde_json::Value,
}

impl Header {
    fn check(&self) -> Result<()> {
        match self.format_version.as_u64() {
            Some(version) if self.format == FORMAT && version > FORMAT_VERSION.into() => {
                Err(Error::new(
                    Code::NewerSnapshot,
                    format!(
                        "the snapshot has format {version}, which is newer than this version reads ({FORMAT_VERSION}). Upgrade rn-compat-check"
                    ),
                ))
            }
            Some(1..) if self.format == FORMAT => Ok(()),
            _ => Err(Error::new(
                Code::InvalidSnapshot,
                "this is not a snapshot of rn-compat-check, or it is damaged",
            )),
        }
    }
}
