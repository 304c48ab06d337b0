//! Puts an answer in terms of files, lines and their text.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::query::{Answer, Spot};
use crate::files::{read_lossy, relative};
use crate::rules::{Reach, ReachStatus, ReachStep};
use crate::script::Lines;

/// In bytes.
const WIDEST_TEXT: usize = 100;
/// A longer chain loses its middle.
const LONGEST_CHAIN: usize = 12;

/// A line, or of a long one the part round a column.
fn excerpt(line: &str, column: usize) -> String {
    let indent = line.len() - line.trim_start().len();
    let is_far = line.len() > indent + WIDEST_TEXT && column > indent + WIDEST_TEXT * 3 / 4;
    let from = if is_far { line.floor_char_boundary(column - WIDEST_TEXT / 4) } else { indent };
    let rest = line[from..].trim_end();
    let shown = &rest[..rest.floor_char_boundary(WIDEST_TEXT)];
    let mark = |is_cut| if is_cut { "..." } else { "" };
    format!("{}{shown}{}", mark(is_far), mark(shown.len() < rest.len()))
}

pub struct Shower<'f> {
    from: &'f Path,
    files: FxHashMap<PathBuf, Option<(String, Lines)>>,
}

impl<'f> Shower<'f> {
    /// Paths are shown from the folder `from`.
    pub fn new(from: &'f Path) -> Self {
        Self { from, files: FxHashMap::default() }
    }

    /// Nothing for a file that only Metro has.
    pub fn step(&mut self, spot: &Spot) -> Option<ReachStep> {
        let read = || read_lossy(&spot.file).ok().map(|text| (Lines::of(&text), text));
        let file = self.files.entry(spot.file.clone());
        let (text, lines) = file.or_insert_with(|| read().map(|it| (it.1, it.0))).as_ref()?;
        let number = lines.number(spot.offset);
        let start = lines.start(number);
        let line = text[start..].lines().next().unwrap_or_default();
        let text = excerpt(line, spot.offset - start);
        Some(ReachStep { file: relative(self.from, &spot.file), line: Some(number), text })
    }

    fn chain(&mut self, spots: &[Spot]) -> Vec<ReachStep> {
        let (first, rest) = spots.split_at(spots.len().min(LONGEST_CHAIN / 2));
        let last = &rest[rest.len().saturating_sub(LONGEST_CHAIN / 2)..];
        let mut steps: Vec<_> = first.iter().chain(last).filter_map(|it| self.step(it)).collect();
        steps.dedup_by(|a, b| (&a.file, a.line) == (&b.file, b.line));
        steps
    }

    fn cause(&mut self, at: Option<&Spot>, reason: &str) -> ReachStep {
        let nowhere = || ReachStep { file: String::new(), line: None, text: String::new() };
        let place = at.and_then(|at| self.step(at)).unwrap_or_else(nowhere);
        ReachStep { text: reason.to_owned(), ..place }
    }

    pub fn reach(&mut self, answer: &Answer) -> Reach {
        let (status, chain, cause) = match answer {
            Answer::Reached { chain } => (ReachStatus::Reached, &chain[..], None),
            Answer::Guarded { chain, guard } => {
                (ReachStatus::Guarded, &chain[..], self.step(guard))
            }
            Answer::Unreached => (ReachStatus::Unreached, &[][..], None),
            Answer::Unknown { chain, at, doubt } => {
                (ReachStatus::Unknown, &chain[..], Some(self.cause(at.as_ref(), doubt.reason())))
            }
            Answer::Unconfirmed { at, reason } => {
                (ReachStatus::Unknown, &[][..], Some(self.cause(at.as_ref(), reason)))
            }
        };
        Reach { status, chain: self.chain(chain), cause }
    }
}
