//! What a package's native files hold: a hash for each, declarations, strings and dependencies.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::boundary::{self, Boundary, Signs};
use super::build_script;
use super::files::{FileKind, NativeFile};
use super::hash::{Native, bytes_of};
use super::readers::{self, Context, SourceFile};
use crate::discover::{Package, Role};
use crate::error::Result;
use crate::hash::short;
use crate::specs::Specs;
use crate::surface::declared::{Declarations, Place};
use crate::unicode::composed;

/// A longer string is a message, and no name.
const LONGEST_WORD: usize = 64;
/// The revision of the readers that began to list the JSON files that build scripts name.
const NAMED_JSON_SINCE: u32 = 2;

pub struct Contents {
    /// Comments, spacing and the package's own version do not change these.
    pub files: BTreeMap<String, String>,
    /// Each file's name and a hash of its bytes, by a recipe that never changes.
    pub identities: BTreeMap<String, String>,
    /// The revision of the readers that began to list a file, where that is not the first.
    pub since: BTreeMap<String, u32>,
    /// The ways in that no spec describes.
    pub boundaries: BTreeSet<Boundary>,
    /// `None` for React Native, which is only ever compared within one minor version.
    pub declared: Option<Declarations>,
    /// The string literals, each with its first place.
    pub words: BTreeMap<String, Place>,
    /// The files that are prebuilt libraries.
    pub prebuilt: BTreeSet<String>,
    /// The lines of build scripts that set the version of a dependency.
    pub dependencies: BTreeMap<String, Place>,
    /// The name and text of each code file.
    pub code: Vec<(String, String)>,
}

#[derive(Default)]
struct Read {
    /// That of its bytes.
    identity: u64,
    hash: u64,
    /// That of a code file.
    text: Option<String>,
    signs: Signs,
    words: Vec<(String, u32)>,
    dependencies: Vec<(String, u32)>,
}

impl Contents {
    pub fn of(
        package: &Package,
        native: &Native,
        specs: &Specs,
        new_architecture: bool,
    ) -> Result<Self> {
        let read =
            native.files.par_iter().map(|file| Ok((file.name.as_str(), read(package, file)?)));
        let read: Vec<_> = read.collect::<Result<_>>()?;
        let settings = &native.settings.values;
        let of_settings =
            settings.iter().map(|(name, value)| (name.as_str(), xxh3_64(value.as_bytes())));
        let hashes = read.iter().map(|(name, read)| (*name, read.hash)).chain(of_settings);

        let code = read
            .iter()
            .filter_map(|(name, read)| Some(SourceFile { name, text: read.text.as_ref()? }));
        let expo_modules = native.settings.expo_modules.clone();
        let context = Context { platform: package.platform, new_architecture, expo_modules };
        let declared = (package.role != Role::Core)
            .then(|| readers::declarations(&code.collect::<Vec<_>>(), &context));
        let mut dependencies = first_places(&read, |read| &read.dependencies);
        // Beside a podspec, a Swift package's manifest only says the same again.
        if read.iter().any(|(name, _)| name.ends_with(".podspec")) {
            dependencies.retain(|_, at| at.file != "Package.swift");
        }
        for (name, value) in settings.iter().filter(|(_, value)| build_script::has_version(value)) {
            dependencies.insert(value.clone(), Place { file: name.clone(), line: 1 });
        }
        let prebuilt = native.files.iter().filter(|file| file.kind == FileKind::Binary);
        let identities = read.iter().map(|(name, read)| {
            let name = composed(name);
            (name.to_string(), format!("{name} {}", short(read.identity)))
        });
        let since =
            native.files.iter().filter_map(|it| Some((composed(&it.name).into(), it.since?)));
        let named = native.settings.files.iter().map(|name| (name.clone(), NAMED_JSON_SINCE));
        let contents = Self {
            files: hashes.map(|(name, hash)| (composed(name).into(), short(hash))).collect(),
            identities: identities.collect(),
            since: since.chain(named).collect(),
            boundaries: boundary::of(package, specs, read.iter().map(|(_, read)| &read.signs)),
            declared,
            prebuilt: prebuilt.map(|file| file.name.clone()).collect(),
            words: first_places(&read, |read| &read.words),
            dependencies,
            code: Vec::new(),
        };
        let code = read.into_iter().filter_map(|(name, read)| Some((name.to_owned(), read.text?)));
        Ok(Self { code: code.collect(), ..contents })
    }
}

fn first_places(
    read: &[(&str, Read)],
    list: fn(&Read) -> &Vec<(String, u32)>,
) -> BTreeMap<String, Place> {
    let mut places = BTreeMap::new();
    for (file, read) in read {
        for (text, line) in list(read) {
            places
                .entry(text.clone())
                .or_insert_with(|| Place { file: (*file).to_owned(), line: *line });
        }
    }
    places
}

fn read(package: &Package, file: &NativeFile) -> Result<Read> {
    let bytes = bytes_of(file)?;
    let identity = xxh3_64(&bytes);
    Ok(match file.kind {
        FileKind::Binary => Read { identity, hash: identity, ..Read::default() },
        _ => Read { identity, ..read_text(package, file, decode(bytes)) },
    })
}

fn read_text(package: &Package, file: &NativeFile, text: String) -> Read {
    let name = file.name.as_str();
    if file.kind == FileKind::BuildScript {
        let essence = build_script::essence(name, &text, package.version());
        let lines = build_script::dependency_lines(&essence);
        let dependencies = lines.map(|(text, line)| (text.to_owned(), line)).collect();
        return Read { hash: readers::code_hash(name, &essence), dependencies, ..Read::default() };
    }
    if package.role == Role::Core {
        return Read { hash: readers::code_hash(name, &text), ..Read::default() };
    }
    // Some libraries report their own version to their servers.
    let text = match package.version().filter(|_| package.role == Role::Library) {
        Some(version) => text.replace(&format!("\"{version}\""), "\"\""),
        None => text,
    };
    let mut words = readers::literals(name, &text);
    // Codegen's output, where it is checked in, only repeats the specs.
    let is_generated = text.get(..400).is_some_and(|head| head.contains("react-native-codegen"));
    words.retain(|(word, _)| {
        !is_generated && word.len() <= LONGEST_WORD && word.contains(char::is_alphabetic)
    });
    Read {
        hash: readers::code_hash(name, &text),
        signs: Signs::in_source(name, &text, package.platform),
        words,
        text: Some(text),
        ..Read::default()
    }
}

/// What is not Unicode is read as Latin-1, so that different bytes stay different.
fn decode(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| match crate::json::decode(error.as_bytes()) {
        Ok(text) => text.into_owned(),
        Err(_) => error.as_bytes().iter().copied().map(char::from).collect(),
    })
}
