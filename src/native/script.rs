//! The JavaScript and types that go with a package's native code, as text.
//!
//! Types count, because options pass through a wrapper untouched, and are named nowhere else.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use memchr::memmem;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::bytes::ends_of;
use crate::discover::{Package, Role};
use crate::error::Result;
use crate::files::{self, Ignores};
use crate::hash::{hash_of, short};
use crate::platform::Platform;
use crate::surface::declared::{Declarations, Member, Place, Shape};

/// At the top of a package, these hold nothing that a bundle takes.
const NOT_BUNDLED: &[&str] = &[
    "android",
    "ios",
    "apple",
    "macos",
    "windows",
    "cpp",
    "nitrogen",
    "plugin",
    "plugins",
    "scripts",
    "bin",
    "cli",
    "docs",
    "example",
    "examples",
    "e2e",
    "jest",
    "mocks",
    "prebuilds",
    "local-maven-repo",
    "vendor",
];
/// The folders between a library's output and the copy of its `src`.
const BUILDS: &[&str] = &["", "commonjs", "module", "typescript", "cjs", "esm", "types", "src"];
const TESTS: &[&str] = &["__tests__", "__mocks__", "__fixtures__", "__rsc_tests__", "Pods"];

/// What a snapshot keeps of it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScriptRecord {
    pub hash: String,
    /// For each member whose type says nothing, a hash of the files that name it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub around: BTreeMap<String, String>,
}

struct ScriptFile {
    name: String,
    /// Without indentation, and with empty lines in place of comments.
    code: String,
    hash: u64,
}

#[derive(Default)]
pub struct Script {
    files: Vec<ScriptFile>,
    /// The first file and offset of each word, by its hash.
    index: OnceLock<FxHashMap<u64, (usize, usize)>>,
}

impl Script {
    /// The files that a bundle could take, with all their builds.
    pub fn names(package: &Package) -> Result<Vec<String>> {
        Self::names_where(package, |name| is_bundled(name, package))
    }

    /// Of all the scripts and JSON files of a package of the workspace.
    pub fn hash_with_data(package: &Package) -> String {
        let counts = |name: &str| is_json(name) || is_bundled(name, package);
        let read = Self::names_where(package, counts).and_then(|names| Self::read(package, names));
        read.map(|script| hash_of_files(script.files.iter())).unwrap_or_default()
    }

    fn names_where(package: &Package, counts: impl Fn(&str) -> bool) -> Result<Vec<String>> {
        // In a workspace, what git ignores is there only after a build.
        let ignores = (!files::is_installed(&package.root)).then(|| Ignores::of(&package.root));
        let enter = |folder: &str, name: &str| {
            let is_aside = match package.role {
                Role::App => matches!(folder, "android" | "ios" | "dist" | "build" | "vendor"),
                _ => NOT_BUNDLED.contains(&folder) || name == "web",
            };
            let is_built =
                ignores.as_ref().is_some_and(|it| it.is_ignored(&package.root.join(folder), true));
            !is_aside
                && !is_built
                && !TESTS.contains(&name)
                && !package.is_foreign(&package.root.join(folder))
        };
        let mut names = files::list_files(&package.root, &enter)?;
        names.retain(|name| counts(name));
        Ok(names)
    }

    pub fn of(package: &Package) -> Result<Self> {
        let mut names = Self::names(package)?;
        if package.role != Role::App {
            drop_compiled(&mut names);
        }
        // A place is best shown in the source, and not in what was compiled from it.
        names.sort_by_key(|name| !name.starts_with("src/"));
        Self::read(package, names)
    }

    fn read(package: &Package, names: Vec<String>) -> Result<Self> {
        let read = names.into_par_iter().map(|name| {
            // A file too large to read is data, and is hashed like a prebuilt library.
            let path = package.root.join(&name);
            let text =
                files::read_lossy(&path).or_else(|_| ends_of(&path).map(|it| hash_of(&it)))?;
            let code = code_of(&text, package.version().filter(|_| package.role != Role::App));
            let mut hasher = Xxh3::new();
            code.lines()
                .filter(|line| !line.is_empty())
                .for_each(|line| hasher.update(line.as_bytes()));
            Ok(ScriptFile { name, code, hash: hasher.digest() })
        });
        Ok(Self { files: read.collect::<Result<_>>()?, index: OnceLock::new() })
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    pub fn record(&self, declared: Option<&Declarations>) -> ScriptRecord {
        let members =
            declared.iter().flat_map(|all| &all.objects).flat_map(|object| &object.members);
        let loose: BTreeSet<_> = members.filter(|it| says_nothing(it)).map(|it| &it.name).collect();
        let around = loose.into_par_iter().map(|name| {
            let naming = self.files.iter().filter(|file| find_word(&file.code, name).is_some());
            (name.clone(), hash_of_files(naming))
        });
        ScriptRecord { hash: hash_of_files(self.files.iter()), around: around.collect() }
    }

    /// Where it has this as a name, or as a whole string.
    pub fn mention(&self, word: &str) -> Option<Place> {
        let (file, at) = if word.bytes().all(is_word_byte) {
            *self.index.get_or_init(|| self.index_words()).get(&xxh3_64(word.as_bytes()))?
        } else {
            let mut files = self.files.iter().enumerate();
            files.find_map(|(index, file)| Some((index, find_string(&file.code, word)?)))?
        };
        Some(self.files[file].place(at))
    }

    /// Whether it has a word with this punctuation after it.
    pub fn has(&self, text: &str) -> bool {
        self.files.iter().any(|file| {
            let mut found = memmem::find_iter(file.code.as_bytes(), text);
            found.any(|at| at == 0 || !is_word_byte(file.code.as_bytes()[at - 1]))
        })
    }

    /// Where a file has this as a whole string, and one of `words` too.
    pub fn string_beside(&self, string: &str, words: &[&str]) -> Option<Place> {
        self.files.iter().find_map(|file| {
            let at = find_string(&file.code, string)?;
            words.iter().any(|word| find_word(&file.code, word).is_some()).then(|| file.place(at))
        })
    }

    fn index_words(&self) -> FxHashMap<u64, (usize, usize)> {
        let mut index = FxHashMap::default();
        for (number, file) in self.files.iter().enumerate() {
            let mut at = 0;
            for word in file.code.as_bytes().split(|&byte| !is_word_byte(byte)) {
                if !word.is_empty() {
                    index.entry(xxh3_64(word)).or_insert((number, at));
                }
                at += word.len() + 1;
            }
        }
        index
    }
}

impl ScriptFile {
    fn place(&self, at: usize) -> Place {
        let before = memchr::memchr_iter(b'\n', &self.code.as_bytes()[..at]).count();
        Place { file: self.name.clone(), line: u32::try_from(before + 1).unwrap_or(u32::MAX) }
    }
}

/// As with `Dynamic`, `id` or raw JSI.
fn says_nothing(member: &Member) -> bool {
    let is_any = |shape: &Shape| match shape {
        Shape::Nullable(inner) => **inner == Shape::Any,
        other => *other == Shape::Any,
    };
    match &member.params {
        Some(params) => params.iter().any(|param| is_any(&param.shape)),
        None => member.answer.is_some() || member.value.as_ref().is_some_and(is_any),
    }
}

fn hash_of_files<'f>(files: impl Iterator<Item = &'f ScriptFile>) -> String {
    let mut hasher = Xxh3::new();
    for file in files {
        hasher.update(file.name.as_bytes());
        hasher.update(&file.hash.to_le_bytes());
    }
    short(hasher.digest())
}

/// Most libraries publish their sources, and three or four builds of them that say nothing more.
fn drop_compiled(names: &mut Vec<String>) {
    fn stem(path: &str) -> &str {
        let stem = path.rsplit_once('.').map_or(path, |(stem, _)| stem);
        stem.strip_suffix(".d").unwrap_or(stem)
    }
    let sources = names.iter().filter_map(|name| name.strip_prefix("src/"));
    let sources: FxHashSet<_> = sources.map(|name| stem(name).to_owned()).collect();
    names.retain(|name| {
        let is_output = ["lib/", "build/", "dist/"].iter().any(|folder| name.starts_with(folder));
        // As in `lib/typescript/module/src/index.d.ts`.
        let inside = name.match_indices('/').map(|(at, _)| &name[at + 1..]);
        let is_of_builds = |rest: &&str| {
            name[..name.len() - rest.len()].split('/').skip(1).all(|step| BUILDS.contains(&step))
        };
        !is_output || !inside.take_while(is_of_builds).any(|rest| sources.contains(stem(rest)))
    });
}

pub fn is_json(path: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, ending)| ending == "json")
}

fn is_bundled(path: &str, package: &Package) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    let mut suffixes = name.split_once('.').map_or("", |(_, rest)| rest).split('.');
    let is_code = match suffixes.next_back() {
        Some("js" | "jsx" | "mjs" | "cjs" | "ts" | "tsx" | "mts" | "cts") => true,
        Some("json") => package.role != Role::App && name != path && name != "package.json",
        _ => false,
    };
    let is_aside = |suffix: &str| {
        let is_other = |other: &Platform| *other != package.platform && other.as_str() == suffix;
        matches!(suffix, "web" | "test")
            || (name == path && matches!(suffix, "config" | "plugin"))
            || Platform::ALL.iter().any(is_other)
    };
    is_code && !suffixes.any(is_aside)
}

/// Only a comment that starts its line is left out. Others cannot be told from text without a
/// parser.
fn code_of(text: &str, version: Option<&str>) -> String {
    let (mut code, mut in_comment) = (String::with_capacity(text.len()), false);
    for line in text.lines() {
        let mut line = line.trim_ascii();
        if in_comment || line.starts_with("/*") {
            let rest = line.split_once("*/").map(|(_, rest)| rest);
            in_comment = rest.is_none();
            line = rest.unwrap_or_default();
        }
        code.extend([if line.starts_with("//") { "" } else { line }, "\n"]);
    }
    match version.filter(|version| find_string(&code, version).is_some()) {
        Some(version) => code.replace(version, ""),
        None => code,
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

fn find_between(code: &str, text: &str, is_edge: impl Fn(u8) -> bool) -> Option<usize> {
    let byte =
        |at: Option<usize>| at.and_then(|at| code.as_bytes().get(at)).copied().unwrap_or(b' ');
    memmem::find_iter(code.as_bytes(), text)
        .find(|&at| is_edge(byte(at.checked_sub(1))) && is_edge(byte(Some(at + text.len()))))
}

fn find_word(code: &str, word: &str) -> Option<usize> {
    find_between(code, word, |byte| !is_word_byte(byte))
}

fn find_string(code: &str, text: &str) -> Option<usize> {
    find_between(code, text, |byte| matches!(byte, b'"' | b'\'' | b'`'))
}
