//! Reads a package's native sources, for their hash and for what they expose to JavaScript.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;

use memchr::memmem;
use rayon::prelude::*;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::boundary::{self, Boundary, Signs};
use super::files::{FileKind, NativeFile, native_files};
use crate::discover::{Package, Role};
use crate::error::Result;
use crate::files;
use crate::specs::SpecFile;

/// How much of each end of a prebuilt library is hashed, with its length. Some are hundreds of MB.
const SAMPLE: u64 = 1 << 20;

pub struct Native {
    /// `None` for an app with no native sources on the platform.
    pub hash: Option<String>,
    pub files: Vec<PathBuf>,
    /// The ways in that no spec describes.
    pub boundaries: BTreeSet<Boundary>,
}

pub fn read_native(package: &Package, specs: &BTreeMap<String, SpecFile>) -> Result<Native> {
    let files = native_files(package)?;
    let read = files
        .par_iter()
        .map(|file| read_file(package, file).map_err(|error| files::failure(&file.path, &error)));
    let read: Vec<_> = files
        .iter()
        .zip(read.collect::<Result<Vec<_>>>()?)
        .filter_map(|(file, read)| Some((file, read?)))
        .collect();

    let mut hasher = Xxh3::new();
    for (file, (hash, _)) in &read {
        hasher.update(file.name.as_bytes());
        hasher.update(&[0]);
        hasher.update(&hash.to_le_bytes());
    }
    // With no code to read, a library's build scripts fetch it, and only its version tells which.
    if package.role == Role::Library
        && read.iter().all(|(file, _)| file.kind == FileKind::BuildScript)
    {
        hasher.update(package.version().unwrap_or_default().as_bytes());
    }
    Ok(Native {
        hash: (!read.is_empty() || package.role == Role::Library)
            .then(|| format!("{:032x}", hasher.digest128())),
        files: read.iter().map(|(file, _)| file.path.clone()).collect(),
        boundaries: boundary::of(package, specs, read.iter().map(|(_, (_, signs))| signs)),
    })
}

/// Gives nothing for a file that turns out to be another platform's.
fn read_file(package: &Package, file: &NativeFile) -> io::Result<Option<(u128, Signs)>> {
    if file.kind == FileKind::Binary {
        return Ok(Some((xxh3_128(&sample(file)?), Signs::default())));
    }
    let bytes = std::fs::read(&file.path)?;
    let text = replace(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes), b"\r\n", b"\n");
    if file.kind == FileKind::BuildScript {
        return Ok(Some((xxh3_128(without_version(&text, package).as_bytes()), Signs::default())));
    }
    if file.shared && !package.platform.is_apple() && is_objective_c(&text) {
        return Ok(None);
    }
    let signs = if package.role == Role::Core {
        Signs::default()
    } else {
        Signs::in_source(&text, package.platform)
    };
    Ok(Some((xxh3_128(&text), signs)))
}

/// Some libraries write their version in a build script, and a release with only that changed is
/// the same code. The version of a dependency counts, even where it is the same number.
fn without_version(script: &[u8], package: &Package) -> String {
    let version = package.version().unwrap_or_default();
    let mask = |line: &str| {
        let key = line.trim_start().split([' ', '=', '(']).next().unwrap_or_default();
        let is_own = matches!(key.rsplit('.').next(), Some("version" | "versionName"));
        let quoted = ['\'', '"']
            .into_iter()
            .filter(|_| is_own)
            .map(|quote| format!("{quote}{version}{quote}"));
        quoted.fold(line.to_owned(), |line, quoted| line.replace(&quoted, "VERSION"))
    };
    String::from_utf8_lossy(script).split_inclusive('\n').map(mask).collect()
}

/// A header that has no part for other compilers.
fn is_objective_c(text: &[u8]) -> bool {
    let has = |word: &[u8]| memmem::find(text, word).is_some();
    (has(b"#import ") || has(b"@interface "))
        && !has(b"__OBJC__")
        && !has(b"__APPLE__")
        && !has(b"ANDROID")
}

fn replace<'t>(text: &'t [u8], from: &[u8], to: &[u8]) -> Cow<'t, [u8]> {
    let (mut out, mut done) = (Vec::new(), 0);
    for at in memmem::find_iter(text, from) {
        out.extend_from_slice(&text[done..at]);
        out.extend_from_slice(to);
        done = at + from.len();
    }
    if done == 0 { Cow::Borrowed(text) } else { Cow::Owned([&out, &text[done..]].concat()) }
}

fn sample(file: &NativeFile) -> io::Result<Vec<u8>> {
    let mut reader = File::open(&file.path)?;
    let length = reader.metadata()?.len();
    let mut bytes = length.to_le_bytes().to_vec();
    (&reader).take(SAMPLE).read_to_end(&mut bytes)?;
    reader.seek(SeekFrom::Start(length.saturating_sub(SAMPLE).max(SAMPLE)))?;
    reader.read_to_end(&mut bytes)?;
    Ok(bytes)
}
