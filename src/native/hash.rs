//! A package's native files, and a quick hash of them all. While that holds, nothing more is read.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use rayon::prelude::*;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::bytes::{ends_of, is_objective_c, with_plain_line_ends};
use super::files::{FileKind, NativeFile, native_files};
use super::settings::Settings;
use super::usage::{AppUse, Usage};
use crate::discover::{Package, Role};
use crate::error::Result;
use crate::files;

pub struct Native {
    /// `None` for an app with no native sources on the platform.
    pub hash: Option<String>,
    pub files: Vec<NativeFile>,
    pub settings: Settings,
    /// For the app: its JS, once something has changed that makes a rule ask for it.
    pub app_use: OnceLock<AppUse>,
    pub app_usage: OnceLock<Option<Usage>>,
}

struct Hashed {
    file: NativeFile,
    hash: u128,
    /// A build script's text.
    script: Option<String>,
}

impl Native {
    pub fn of(package: &Package) -> Result<Self> {
        let read = native_files(package)?.into_par_iter().map(|file| hash_file(package, file));
        let read: Vec<_> = read.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        let scripts: Vec<_> = read.iter().filter_map(|read| read.script.as_deref()).collect();
        let settings = Settings::of(package, &scripts, scripts.len() < read.len())?;

        let of_settings =
            settings.values.iter().map(|(name, value)| (name, xxh3_128(value.as_bytes())));
        let all: BTreeMap<_, _> =
            read.iter().map(|read| (&read.file.name, read.hash)).chain(of_settings).collect();
        let mut hasher = Xxh3::new();
        for (name, hash) in &all {
            hasher.update(name.as_bytes());
            hasher.update(&[0]);
            hasher.update(&hash.to_le_bytes());
        }
        let has_any = !all.is_empty() || package.role == Role::Library;
        let hash = has_any.then(|| format!("{:032x}", hasher.digest128()));
        let files = read.into_iter().map(|read| read.file).collect();
        Ok(Self { hash, files, settings, app_use: OnceLock::new(), app_usage: OnceLock::new() })
    }
}

/// Gives nothing for a file that turns out to be another platform's.
fn hash_file(package: &Package, file: NativeFile) -> Result<Option<Hashed>> {
    let bytes = bytes_of(&file)?;
    let is_apples = file.shared && !package.platform.is_apple() && is_objective_c(&bytes);
    let script =
        (file.kind == FileKind::BuildScript).then(|| String::from_utf8_lossy(&bytes).into_owned());
    Ok((!is_apples).then(|| Hashed { file, hash: xxh3_128(&bytes), script }))
}

/// What stands for a file: its text with LF, or the ends of a prebuilt library.
pub fn bytes_of(file: &NativeFile) -> Result<Vec<u8>> {
    if file.kind == FileKind::Binary {
        return ends_of(&file.path);
    }
    let bytes = files::read(&file.path)?;
    let plain = with_plain_line_ends(&bytes);
    Ok(file.as_it_counts(if plain.len() == bytes.len() { bytes } else { plain.into_owned() }))
}
