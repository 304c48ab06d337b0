//! Writes snapshot files whole or not at all, and never over the record of another binary.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::value::RawValue;

use super::Snapshot;
use super::read::{Shared, read_file};
use crate::error::{Code, Error, Result};
use crate::files;

pub struct Target {
    pub file: PathBuf,
    pub snapshot: Snapshot,
    /// It has a label, or a file name that the user chose.
    pub named: bool,
}

/// Checks every target before it writes any. Says which files changed.
pub fn write_all(targets: Vec<Target>, force: bool) -> Result<Vec<bool>> {
    let mut texts = Vec::new();
    for Target { file, snapshot, named } in targets {
        let existing = file.exists().then(|| read_file(&file, &Shared::default()));
        // A build that was recorded in an earlier format is the same build if all that it has is.
        let existing = existing.map(|other| {
            other.map(|other| Snapshot {
                format_version: snapshot.format_version,
                architecture: other.architecture.or(snapshot.architecture.filter(|_| named)),
                engine: other.engine.or(snapshot.engine.filter(|_| named)),
                ..other
            })
        });
        let text = to_text(snapshot)?;
        let (same, replaceable) = match existing {
            None => (false, true),
            Some(Ok(other)) => {
                let replaceable = !named && other.label.is_none();
                (is_same_json(&to_text(other)?, &text), replaceable)
            }
            Some(Err(_)) => (false, false),
        };
        if !same && !replaceable && !force {
            let cause = "the file exists and is different. A binary that has shipped needs its own snapshot, \
                so choose another --label or --out. To overwrite it, pass --force";
            return Err(Error::new(Code::SnapshotExists, cause).in_file(&file));
        }
        texts.push((file, (!same).then_some(text)));
    }
    let write = |(file, text): (PathBuf, Option<String>)| match text {
        Some(text) => {
            replace(&file, &text).map(|()| true).map_err(|error| files::failure(&file, &error))
        }
        None => Ok(false),
    };
    texts.into_iter().map(write).collect()
}

/// Indented, with each schema on one line.
fn to_text(snapshot: Snapshot) -> Result<String> {
    let snapshot = snapshot
        .map_schemas(|schema| RawValue::from_string(schema.to_string()).map_err(Error::internal))?;
    Ok(serde_json::to_string_pretty(&snapshot).map_err(Error::internal)? + "\n")
}

/// A formatter may have been over the stored file.
fn is_same_json(a: &str, b: &str) -> bool {
    let value = |text| serde_json::from_str::<serde_json::Value>(text).ok();
    a == b || value(a).is_some_and(|a| Some(a) == value(b))
}

fn replace(file: &Path, text: &str) -> io::Result<()> {
    // Through a link, so that the link stays.
    let file = &fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
    if file.exists() && !file.is_file() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = file.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)?;
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let temporary = folder.join(format!(".{name}.{}.tmp", std::process::id()));
    let written = File::create(&temporary)
        .and_then(|mut out| out.write_all(text.as_bytes()).and_then(|()| out.sync_all()))
        .and_then(|()| fs::rename(&temporary, file));
    written.inspect_err(|_| _ = fs::remove_file(&temporary))
}
