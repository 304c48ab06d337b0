//! The native statements behind a word: those that have it as a string or as a name.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::xxh3_64;

use super::tallies::{Tallies, Tally};
use crate::native::readers::lex::{Kind, Language, Lexer, Token};
use crate::surface::declared::Place;

/// A larger file is a library that was pasted in whole, and knows nothing of JS.
const LARGEST_FILE: usize = 1 << 20;
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

/// How native code has a word.
#[derive(Clone, Copy)]
pub enum Form {
    Text,
    /// A variable or function, whatever its case and underscores.
    Name,
    /// The end of a constant that is defined, as `VECTOR` is of `TYPE_VECTOR`.
    Constant,
    /// A number that is returned or assigned.
    Number,
}

impl Form {
    pub fn key(self, word: &str) -> String {
        match self {
            Self::Text => format!("\"{word}"),
            Self::Name => format!(".{}", folded(word)),
            Self::Constant => format!("^{}", folded(word)),
            Self::Number => format!("#{word}"),
        }
    }
}

pub fn folded(word: &str) -> String {
    word.chars().filter(|&c| c != '_').map(|c| c.to_ascii_lowercase()).collect()
}

struct Statement {
    file: usize,
    line: u32,
    hash: u64,
}

#[derive(Default)]
pub struct Behind {
    files: Vec<String>,
    by_key: BTreeMap<String, Vec<Statement>>,
}

impl Behind {
    /// `names` are the folded names that matter.
    pub fn of(code: &[(String, String)], names: &FxHashSet<String>) -> Self {
        let read = code.par_iter().enumerate().map(|(file, (name, text))| {
            let is_generated =
                text.get(..400).is_some_and(|it| it.contains("react-native-codegen"));
            let language =
                Language::of(name).filter(|_| text.len() <= LARGEST_FILE && !is_generated);
            language.map(|language| statements(file, language, text, names)).unwrap_or_default()
        });
        let mut by_key = BTreeMap::<_, Vec<_>>::new();
        for (key, statement) in read.collect::<Vec<_>>().into_iter().flatten() {
            by_key.entry(key).or_default().push(statement);
        }
        Self { files: code.iter().map(|(name, _)| name.clone()).collect(), by_key }
    }

    pub fn tallies(&self) -> Tallies {
        self.by_key.iter().map(|(key, all)| (key.clone(), tally(all))).collect()
    }

    pub fn tally(&self, key: &str) -> Option<Tally> {
        self.by_key.get(key).map(|all| tally(all))
    }

    /// The first place in one of some files.
    pub fn place(&self, key: &str, files: &[&str]) -> Option<Place> {
        let all = self.by_key.get(key)?.iter().map(|it| (&self.files[it.file], it.line));
        let (file, line) = { all }.find(|(file, _)| files.contains(&file.as_str()))?;
        Some(Place { file: file.clone(), line })
    }
}

fn tally(all: &[Statement]) -> Tally {
    Tally::of(all.iter().map(|it| it.hash), all.iter().map(|it| it.hash))
}

fn statements(
    file: usize,
    language: Language,
    text: &str,
    names: &FxHashSet<String>,
) -> Vec<(String, Statement)> {
    let tokens: Vec<_> = Lexer::new(language, text).filter(|it| it.kind != Kind::Comment).collect();
    let (mut found, mut name) = (Vec::new(), String::new());
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map(|at| &tokens[at]);
        match token.kind {
            Kind::Text(..) if is_name(token.text) => {
                found.push((Form::Text.key(token.text), index));
            }
            Kind::Number if before.is_some_and(|it| it.is_any(&["return", "="])) => {
                found.push((Form::Number.key(token.text), index));
            }
            Kind::Word => {
                name.clear();
                name.extend(token.text.chars().filter(|&c| c != '_'));
                name.make_ascii_lowercase();
                found.extend(names.contains(&name).then(|| (Form::Name.key(&name), index)));
                if is_defined(token, before, tokens.get(index + 1)) {
                    let ends = token.text.match_indices('_').map(|(at, _)| &token.text[at..]);
                    let ends = [token.text].into_iter().chain(ends.take(2));
                    found.extend(ends.map(|end| (Form::Constant.key(end), index)));
                }
            }
            _ => {}
        }
    }
    let extents = Extents::of(if found.is_empty() { &[] } else { &tokens }, language);
    let statement =
        |index: usize| Statement { file, line: tokens[index].line, hash: extents.hash(index) };
    found.into_iter().map(|(key, index)| (key, statement(index))).collect()
}

fn is_name(text: &str) -> bool {
    (1..=64).contains(&text.len())
        && text.contains(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || "_-$".contains(c))
}

/// As a constant in capitals, or as such a case of an enum.
fn is_defined(token: &Token<'_>, before: Option<&Token<'_>>, after: Option<&Token<'_>>) -> bool {
    let starts_line = before.is_some_and(|it| it.line < token.line && it.is_any(&[",", "{"]));
    token.text.len() > 2
        && !token.text.bytes().any(|byte| byte.is_ascii_lowercase())
        && after.is_some_and(|it| it.is("=") || (starts_line && it.is_any(&[",", "}"])))
}

/// A token's statement is its line, up to where the brackets that open there are closed. In C++ it
/// starts with the call that the token is an argument of.
struct Extents {
    /// For each token, the first and the last of its statement.
    spans: Vec<(usize, usize)>,
    /// A rolling hash of the tokens before each.
    before: Vec<u64>,
}

impl Extents {
    fn of(tokens: &[Token<'_>], language: Language) -> Self {
        let (mut before, mut open) = (vec![0_u64], Vec::new());
        let (mut starts, mut firsts) = (Vec::new(), Vec::<usize>::new());
        // By the first token of a line.
        let mut ends = vec![0; tokens.len()];
        for (index, token) in tokens.iter().enumerate() {
            before.push(
                before[index].wrapping_mul(BASE).wrapping_add(xxh3_64(token.text.as_bytes())),
            );
            let first = firsts.last().copied().filter(|&first| tokens[first].line == token.line);
            firsts.push(first.unwrap_or(index));
            ends[firsts[index]] = index;
            let call =
                open.last().filter(|&&at: &&usize| language == Language::C && tokens[at].is("("));
            starts.push(firsts[call.copied().unwrap_or(index)]);
            match token.mark() {
                b'(' | b'[' | b'{' => open.push(index),
                b')' | b']' | b'}' => _ = open.pop().map(|at| ends[firsts[at]] = index),
                _ => {}
            }
        }
        Self { spans: starts.into_iter().map(|start| (start, ends[start])).collect(), before }
    }

    fn hash(&self, index: usize) -> u64 {
        let (first, last) = self.spans[index];
        let length = u32::try_from(last + 1 - first).unwrap_or(u32::MAX);
        let rolled = self.before[first].wrapping_mul(BASE.wrapping_pow(length));
        xxh3_64(&self.before[last + 1].wrapping_sub(rolled).to_le_bytes())
    }
}
