//! Writes snapshot files whole or not at all, and never over the record of another binary.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::earlier::EarlierHashes;
use super::layout::{self, Written};
use super::read::{Shared, read_file};
use super::record::Snapshot;
use crate::config::{Project, Record};
use crate::error::{Code, Error, Result};
use crate::files;
use crate::survey::{Sources, Survey};

pub struct Target {
    pub file: PathBuf,
    pub snapshot: Snapshot,
    /// What the snapshot was made from.
    pub survey: Survey,
    /// It has a label, or a file name that the user chose.
    pub named: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Keep,
    Create,
    Replace,
}

/// Checks every target before it writes any. Says which files changed.
pub fn write_all(targets: &[Target], force: bool) -> Result<Vec<bool>> {
    let plans = targets.iter().map(|target| {
        let written = layout::write(&target.snapshot)?;
        Ok((target, target.action(&written, force)?, written))
    });
    let plans: Vec<_> = plans.collect::<Result<_>>()?;
    plans
        .iter()
        .map(|(target, action, written)| target.carry_out(*action, written, force))
        .collect()
}

impl Target {
    fn action(&self, written: &Written, force: bool) -> Result<Action> {
        if self.file.symlink_metadata().is_err() {
            return Ok(Action::Create);
        }
        let stored = self.file.is_file().then(|| read_file(&self.file, &Shared::default()));
        match stored {
            Some(Ok(stored)) if self.is_same_build(&stored, written, force)? => Ok(Action::Keep),
            Some(Ok(stored)) if !self.named && stored.label.is_none() => Ok(Action::Replace),
            _ if force => Ok(Action::Replace),
            _ => {
                let cause = "the file exists and is different. A binary that has shipped needs its \
                    own snapshot, so choose another --label or --out. To overwrite it, pass \
                    --force";
                Err(Error::new(Code::SnapshotExists, cause).in_file(&self.file))
            }
        }
    }

    fn is_same_build(&self, stored: &Snapshot, written: &Written, force: bool) -> Result<bool> {
        if stored.label != self.snapshot.label {
            return Ok(false);
        }
        if stored.digest.as_ref() == Some(&written.digest) {
            return Ok(true);
        }
        Ok(self.named && !force && self.has_all_of(stored)?)
    }

    /// A record is of the same build if all that it has is the same. It may be from earlier
    /// readers, or from before `pod install` respelled some files.
    fn has_all_of(&self, stored: &Snapshot) -> Result<bool> {
        let hashes = EarlierHashes::of(&self.survey.keyed_packages(), &[stored])?;
        let own = &self.snapshot;
        let is_same = |sources: &Sources| {
            let key = sources.key();
            stored.package(key).zip(own.package(key)).is_some_and(|(package, own)| {
                package.version == own.version
                    && package.has_specs_of(sources)
                    && if stored.is_earlier_format() {
                        hashes.changed(key, stored).is_none()
                    } else {
                        (&package.native_hash, &package.script, &package.copies)
                            == (&own.native_hash, &own.script, &own.copies)
                    }
            })
        };
        let has_same_config = |built: &Record| {
            let Project { reading, record, .. } = &self.survey.config;
            let items = |record: &Record| Record { sources: None, ..record.clone() };
            let is_same = if built.recipe == record.recipe {
                own.config.as_deref().map(items) == Some(items(built)) && stored.asked == own.asked
            } else {
                reading.comparable(record, built).has_items_of(built)
            };
            let origin = |it: &Snapshot| it.reconstructed.as_ref().map(|it| it.commit.clone());
            is_same && stored.release == own.release && origin(stored) == origin(own)
        };
        Ok((stored.platform, &stored.hermes) == (own.platform, &own.hermes)
            && stored.architecture.is_none_or(|stored| Some(stored) == own.architecture)
            && stored.engine.is_none_or(|stored| Some(stored) == own.engine)
            && stored.config.as_deref().is_none_or(has_same_config)
            && stored.packages.len() == own.packages.len()
            && self.survey.packages().all(is_same))
    }

    fn carry_out(&self, action: Action, written: &Written, force: bool) -> Result<bool> {
        if action == Action::Keep {
            return Ok(false);
        }
        match put(&self.file, &written.text, action) {
            // Another run has made the file since it was looked for.
            Err(error) if error.kind() == ErrorKind::AlreadyExists && self.file.is_file() => {
                self.carry_out(self.action(written, force)?, written, force)
            }
            outcome => outcome.map(|()| true).map_err(|error| files::failure(&self.file, &error)),
        }
    }
}

fn put(file: &Path, text: &str, action: Action) -> io::Result<()> {
    /// Worker threads share a process id.
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    // Through a link, so that the link stays.
    let file = &fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
    if file.exists() && !file.is_file() {
        return Err(ErrorKind::IsADirectory.into());
    }
    let folder = file.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)?;
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let (process, count) = (std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let temporary = folder.join(format!(".{name}.{process}.{count}.tmp"));
    let outcome = File::create(&temporary)
        .and_then(|mut out| out.write_all(text.as_bytes()).and_then(|()| out.sync_all()))
        .and_then(|()| match action {
            Action::Create => move_to_new(&temporary, file),
            _ => fs::rename(&temporary, file),
        });
    _ = fs::remove_file(&temporary);
    outcome
}

/// Unlike a rename, this fails where the file exists.
fn move_to_new(from: &Path, to: &Path) -> io::Result<()> {
    fs::hard_link(from, to).or_else(|error| match error.kind() {
        ErrorKind::AlreadyExists => Err(error),
        // The file system has no hard links.
        _ => File::create_new(to).map(drop).and_then(|()| fs::rename(from, to)),
    })
}
