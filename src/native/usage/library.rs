//! How a package's JS and types use each word.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::behind::{Behind, folded};
use super::entries::{Entries, without_builds};
use super::mentions::{Mention, Mentions, Role};
use super::tallies::{Tallies, Tally};
use crate::discover::{self, Package};
use crate::error::Result;
use crate::files;
use crate::hash::{HashedSet, short};
use crate::native::script::is_json;
use crate::native::{Contents, Script};
use crate::surface::declared::{Definition, MemberKind, NameKind, Place};

/// It goes up when the same files would get other tallies.
const REVISION: u32 = 1;
/// A larger one is a table, such as that of a font's glyphs.
const LARGEST_JSON: usize = 64 << 10;
/// Where libraries keep a Babel plugin. The names that it writes into the app are strings in it.
const BABEL_PLUGINS: &[&str] = &["plugin/index.js", "plugin.js", "babel-plugin/index.js"];

/// What a snapshot keeps.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct UsageRecord {
    revision: u32,
    /// Of each file's mentions, whatever its name.
    pub files: HashedSet,
    /// By `Aspect::key`.
    pub js: Tallies,
    /// By `Form::key`.
    pub native: Tallies,
    /// The keys that the JS gives and native code reads, with spaces between.
    pub given: String,
}

impl UsageRecord {
    /// One of another revision counts as absent.
    pub fn is_current(&self) -> bool {
        self.revision == REVISION
    }
}

/// What may change in the use of a word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    /// Which declarations give it, read it or have it in a type.
    Places,
    /// The numbers of arguments, and those that are strings.
    Calls,
    Types,
    Numbers,
}

impl Aspect {
    const ALL: [Self; 4] = [Self::Places, Self::Calls, Self::Types, Self::Numbers];

    pub fn key(self, word: &str) -> String {
        format!("{}{word}", self as u8)
    }

    /// What a mention adds to it.
    pub fn fact(self, mention: &Mention) -> Option<u64> {
        let mix = |kind: u64, seed| xxh3_64_with_seed(&kind.to_le_bytes(), seed);
        Some(match (self, mention.role) {
            (Self::Places, Role::Given | Role::Always) => mix(0, mention.scope),
            (Self::Places, Role::Read | Role::Tested | Role::Called(..)) => mix(1, mention.scope),
            (Self::Places, Role::Text) => mix(2, mention.scope),
            (Self::Places, Role::Typed(_)) => mix(3, mention.scope),
            (Self::Calls, Role::Called(count, strings)) => {
                mix(count.map_or(u64::MAX, |count| count as u64), strings)
            }
            (Self::Types, Role::Typed(hash)) => hash,
            (Self::Numbers, Role::Number(number)) => mix(number.to_bits(), 0),
            _ => return None,
        })
    }
}

pub struct File {
    pub name: String,
    /// Of its mentions.
    pub hash: String,
    /// Some app can get to it.
    is_entered: bool,
}

#[derive(Default)]
pub struct Usage {
    pub files: Vec<File>,
    read: Vec<(String, Mentions)>,
    /// The indices of the file and of the mention.
    by_word: FxHashMap<String, Vec<(usize, usize)>>,
    has_plugin: bool,
}

impl Usage {
    pub fn of(package: &Package) -> Result<Self> {
        let is_app = package.role == discover::Role::App;
        let mut names = Script::names(package)?;
        names.retain(|name| !BABEL_PLUGINS.contains(&name.as_str()));
        let mut names = if is_app { names } else { without_builds(names) };
        names.sort_by_key(|name| !name.starts_with("src/"));
        // A file too large to read is data.
        let text = |name: &str| match files::read_lossy(&package.root.join(name)) {
            Ok(text) if !is_json(name) => text,
            Ok(json) if json.len() <= LARGEST_JSON => format!("({json})"),
            _ => String::new(),
        };
        let read = names.into_par_iter().map(|name| (Mentions::of(&name, &text(&name)), name));
        let mut read: Vec<_> = read.map(|(mentions, name)| (name, mentions)).collect();
        let entered = (!is_app).then(|| Entries::new(package, &read).of_any_app());
        let own = read.len();
        for (name, text) in BABEL_PLUGINS.iter().map(|name| (name, text(name))) {
            if text.contains("visitor") {
                let mut all = Mentions::of(name, &text).all;
                all.retain(|mention| mention.role == Role::Text);
                read.push(((*name).to_owned(), Mentions { all, imports: Vec::new() }));
            }
        }
        let mut usage = Self { has_plugin: read.len() > own, ..Self::default() };
        for (index, (name, mentions)) in read.iter_mut().enumerate() {
            // Some libraries report their own version to their servers.
            mentions.all.retain(|mention| Some(mention.word.as_str()) != package.version());
            let is_entered = index >= own || entered.as_ref().is_none_or(|it| it.contains(&index));
            usage.files.push(File { name: name.clone(), hash: hash_of(mentions), is_entered });
            for (at, mention) in mentions.all.iter().enumerate().filter(|_| is_entered) {
                match usage.by_word.get_mut(&mention.word) {
                    Some(all) => all.push((index, at)),
                    None => _ = usage.by_word.insert(mention.word.clone(), vec![(index, at)]),
                }
            }
        }
        Ok(Self { read, ..usage })
    }

    /// The files that an app gets to which has only these imports. `None` if that is not known.
    pub fn files_behind(&self, package: &Package, specifiers: &[&str]) -> Option<BTreeSet<usize>> {
        // A Babel plugin can add imports.
        (!self.has_plugin).then(|| Entries::new(package, &self.read).of_specifiers(specifiers))?
    }

    /// Each with the index of its file.
    pub fn mentions(&self, word: &str) -> impl Iterator<Item = (usize, &Mention)> + Clone {
        let all = self.by_word.get(word).into_iter().flatten();
        all.map(|&(file, at)| (file, &self.read[file].1.all[at]))
    }

    /// In the order of the alphabet.
    pub fn words(&self) -> Vec<&str> {
        let mut words: Vec<_> = self.by_word.keys().map(String::as_str).collect();
        words.sort_unstable();
        words
    }

    pub fn place(&self, (file, mention): (usize, &Mention)) -> Place {
        Place { file: self.files[file].name.clone(), line: mention.line }
    }

    /// The first place that has a word as a key, member, string or type.
    pub fn mention(&self, word: &str) -> Option<Place> {
        let found = self.mentions(word).find(|(_, it)| Aspect::Places.fact(it).is_some());
        found.map(|found| self.place(found))
    }

    pub fn gives(&self, word: &str) -> bool {
        self.mentions(word).any(|(_, it)| matches!(it.role, Role::Given | Role::Always))
    }

    pub fn tally(&self, aspect: Aspect, word: &str) -> Option<Tally> {
        self.tally_in(aspect, word, |_| true)
    }

    /// In the files that count, by their indices.
    pub fn tally_in(
        &self,
        aspect: Aspect,
        word: &str,
        counts: impl Fn(usize) -> bool + Copy,
    ) -> Option<Tally> {
        let all = self.mentions(word).filter(move |(file, _)| counts(*file));
        let all = all.filter_map(|(_, it)| Some((aspect.fact(it)?, it.scope)));
        all.clone().next()?;
        Some(Tally::of(all.clone().map(|(fact, _)| fact), all.map(|(_, scope)| scope)))
    }

    /// Whether each file that an app can get to says what some file said before.
    pub fn is_within(&self, built: &UsageRecord) -> bool {
        self.files.iter().all(|file| !file.is_entered || built.files.contains(&file.hash))
    }

    pub fn behind(&self, contents: &Contents) -> Behind {
        let has_number = |word: &&String| self.tally(Aspect::Numbers, word).is_some();
        let names = contents.declared.iter().flat_map(|all| &all.names);
        let of_jsi = names.filter(|it| it.kind == NameKind::Jsi).map(|it| &it.name);
        let names = self.by_word.keys().filter(has_number).chain(of_jsi);
        Behind::of(&contents.code, &names.map(|name| folded(name)).collect())
    }

    pub fn record(&self, contents: &Contents) -> UsageRecord {
        let (offered, read) = native_words(contents);
        let tallies = self.words().into_iter().flat_map(|word| {
            Aspect::ALL
                .into_iter()
                .filter_map(move |it| Some((it.key(word), self.tally(it, word)?)))
        });
        let is_given = |word: &&str| {
            read.contains(word)
                && !offered.contains(word)
                && !word.contains(' ')
                && self.gives(word)
        };
        let entered = self.files.iter().filter(|file| file.is_entered);
        UsageRecord {
            revision: REVISION,
            files: HashedSet::of(entered.map(|file| &file.hash), None),
            js: tallies.collect(),
            native: self.behind(contents).tallies(),
            given: self.words().into_iter().filter(is_given).collect::<Vec<_>>().join(" "),
        }
    }
}

/// The words that native code offers to JS, and those that it may read from it.
pub fn native_words(contents: &Contents) -> (FxHashSet<&str>, FxHashSet<&str>) {
    let mut read: FxHashSet<_> = contents.words.keys().map(String::as_str).collect();
    let Some(declared) = &contents.declared else { return (FxHashSet::default(), read) };
    let mut offered: FxHashSet<_> = declared.names.iter().map(|it| it.name.as_str()).collect();
    for object in &declared.objects {
        offered.insert(&object.name);
        for member in &object.members {
            let all = if member.kind == MemberKind::Prop { &mut read } else { &mut offered };
            all.insert(&member.name);
        }
    }
    for definition in declared.types.values() {
        if let Definition::Record { fields, .. } = definition {
            read.extend(fields.iter().map(|field| field.name.as_str()));
        }
    }
    (offered, read)
}

fn hash_of(file: &Mentions) -> String {
    let facts = file.all.iter().flat_map(|mention| {
        let word = xxh3_64(mention.word.as_bytes());
        let facts = Aspect::ALL.into_iter().filter_map(move |aspect| aspect.fact(mention));
        facts.map(move |fact| xxh3_64_with_seed(&fact.to_le_bytes(), word))
    });
    short(facts.fold(0, u64::wrapping_add))
}
