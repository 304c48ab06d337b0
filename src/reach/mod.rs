//! The JS module graph, and whether the app gets to a member.
//!
//! `source` reads a file, `graph` joins the files up, `values` traces an expression back to what
//! it must be, and `flow` follows what the binary lacks outwards. The assumptions are in
//! `docs/reach.md`.

mod asks;
mod flow;
mod graph;
mod query;
mod show;
mod source;
mod subject;
mod values;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::asks::Site;
use self::asks::Unparsed;
use self::flow::judge;
use self::graph::{Confirmation, Loader};
pub use self::graph::{Given, Mapped, Project, Stakes, Unread};
pub use self::query::{Answer, Doubt, Home, Spot};
pub use self::show::Shower;
pub use self::subject::Question;
use crate::host::Host;
use crate::platform::Platform;
use crate::rules::reach::Ask;

/// An app's JavaScript. A file is read once, however many questions and platforms need it.
pub struct Analysis<'p> {
    loader: Loader<'p>,
    /// The Metro plugin's.
    given: Option<Arc<Given>>,
    confirmation: Confirmation,
    by_default: FxHashMap<Platform, FxHashSet<PathBuf>>,
}

impl<'p> Analysis<'p> {
    /// Imports are resolved here unless Metro's graph is `given`.
    pub fn new(project: &'p Project, given: Option<&'p Given>, host: &'p dyn Host) -> Self {
        let (given, confirmation) = (given.cloned().map(Arc::new), Confirmation::default());
        Self {
            loader: Loader::new(project, host),
            given,
            confirmation,
            by_default: FxHashMap::default(),
        }
    }

    /// Starts on a platform, for which there may be a bundle with a source map.
    pub fn begin(&mut self, mapped: Option<&Mapped>) {
        let exact = mapped.filter(|it| it.has_edges).map(|it| Arc::clone(&it.graph));
        self.loader.use_graph(self.given.clone().or(exact));
        self.confirmation = Confirmation::new(mapped);
    }

    /// Holds the graph that the answers so far rest on against the bundler's. Says whether they
    /// have to be asked for again.
    pub fn confirm(&mut self, platform: Platform, stakes: &Stakes) -> bool {
        self.confirmation.settle(&mut self.loader, platform, stakes)
    }

    /// What the app's own code has that could not be followed.
    pub fn unread(&self, platform: Platform) -> Vec<Unread> {
        graph::unread(&self.loader, platform)
    }

    pub fn answer(&mut self, platform: Platform, questions: &[Question]) -> Vec<Answer> {
        let mut answers = self.answer_unconfirmed(platform, questions);
        for (question, answer) in questions.iter().zip(&mut answers) {
            self.confirmation.qualify(&self.loader, question, answer);
        }
        answers
    }

    /// On the graph at hand, whether or not that is the bundler's.
    pub fn answer_unconfirmed(&mut self, on: Platform, questions: &[Question]) -> Vec<Answer> {
        if questions.is_empty() {
            return Vec::new();
        }
        let mut answers = judge(&self.loader.bundle(on), questions);
        // The parser for Flow is slow to load, so it waits until a Flow file is in the way.
        let is_unparsed =
            |it: &Answer| matches!(it, Answer::Unknown { doubt: Doubt::Unparsed, .. });
        if answers.iter().any(is_unparsed) && self.loader.strip_flow() {
            answers = judge(&self.loader.bundle(on), questions);
        }
        answers
    }

    /// What the bundle asks for by name. Unless it `reads_all`, the app's files are parsed only
    /// where their text can matter.
    pub fn asks(&mut self, platform: Platform, reads_all: bool) -> BTreeMap<Ask, Site> {
        let mut wanted = (!reads_all).then(FxHashSet::default);
        loop {
            let needs = |path: &Path, text: Option<&str>| {
                wanted.as_ref().is_none_or(|it| it.contains(path))
                    || text.is_some_and(asks::may_ask)
            };
            let bundle = self.loader.skim(platform, &needs);
            if asks::has_foreign_lookup(&bundle) && self.loader.strip_flow() {
                continue;
            }
            match (asks::asks(&bundle), &mut wanted) {
                (Err(Unparsed::These(files)), Some(wanted)) => wanted.extend(files),
                (Err(_), _) => wanted = None,
                (Ok(found), _) => return found,
            }
        }
    }

    /// Whether Metro's default rules lead to a file. A snapshot has read no other.
    pub fn is_found_by_default(&mut self, platform: Platform, file: &Path) -> bool {
        let Loader { project, host, .. } = self.loader;
        let find = || {
            Loader::new(project, host)
                .bundle(platform)
                .files
                .into_iter()
                .map(|it| it.path)
                .collect()
        };
        self.loader.given().is_none()
            || self.by_default.entry(platform).or_insert_with(find).contains(file)
    }

    /// The files that have been read so far, which leaves out React and React Native.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.loader.files()
    }
}
