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
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::flow::Scope;
use self::graph::{Bundle, Confirmation, Extent, Loader};
pub use self::graph::{Given, Mapped, Project, Stakes, Unread};
use self::query::Query;
pub use self::query::{Answer, Doubt, Home, Spot};
pub use self::show::Shower;
use self::source::State;
pub use self::subject::Question;
use self::values::Facts;
use self::values::apis::LOOKUP_WORDS;
use crate::host::Host;
use crate::platform::Platform;
use crate::rules::reach::Ask;

/// An app's JavaScript. A file is read once, however many questions and platforms need it.
pub struct Analysis<'p> {
    loader: Loader<'p>,
    /// The Metro plugin's.
    given: Option<Arc<Given>>,
    confirmation: Confirmation,
}

impl<'p> Analysis<'p> {
    /// Imports are resolved here unless Metro's graph is `given`.
    pub fn new(project: &'p Project, given: Option<&'p Given>, host: &'p dyn Host) -> Self {
        let (given, confirmation) = (given.cloned().map(Arc::new), Confirmation::default());
        Self { loader: Loader::new(project, host), given, confirmation }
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

    /// Reads the libraries too.
    pub fn answer(&mut self, platform: Platform, questions: &[Question]) -> Vec<Answer> {
        let mut answers = self.answer_within(platform, questions, Extent::Everything);
        for (question, answer) in questions.iter().zip(&mut answers) {
            self.confirmation.qualify(&self.loader, question, answer);
        }
        answers
    }

    /// For what the app's own code asks for, which no library leads to.
    pub fn answer_in_app(&mut self, platform: Platform, questions: &[Question]) -> Vec<Answer> {
        self.answer_within(platform, questions, Extent::Own)
    }

    fn answer_within(
        &mut self,
        on: Platform,
        questions: &[Question],
        extent: Extent<'_>,
    ) -> Vec<Answer> {
        if questions.is_empty() {
            return Vec::new();
        }
        let mut answers = judge(&self.loader.bundle(on, extent), questions);
        // The parser for Flow is slow to load, so it waits until a Flow file is in the way.
        let is_unparsed =
            |it: &Answer| matches!(it, Answer::Unknown { doubt: Doubt::Unparsed, .. });
        if answers.iter().any(is_unparsed) && self.loader.strip_flow() {
            answers = judge(&self.loader.bundle(on, extent), questions);
        }
        answers
    }

    /// What the app's own code asks for by name. Only files whose text can matter are parsed.
    pub fn asks(&mut self, platform: Platform) -> BTreeMap<Ask, Spot> {
        let mut listed = FxHashSet::default();
        loop {
            let extent = Extent::Skim { words: &LOOKUP_WORDS, listed: &listed };
            let bundle = self.loader.bundle(platform, extent);
            let has_flow = bundle.files.iter().any(|file| file.source.state == State::Foreign);
            let known = listed.len();
            listed.extend(asks::worth_parsing(&bundle, &listed));
            if !(has_flow && self.loader.strip_flow()) && listed.len() == known {
                return asks::asks(&bundle, &listed);
            }
        }
    }

    /// The files that have been read so far, which leaves out React and React Native.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.loader.files()
    }
}

fn judge<'q>(bundle: &'q Bundle, questions: &'q [Question]) -> Vec<Answer> {
    if bundle.entries.is_empty() {
        let unknown = Answer::Unknown { chain: Vec::new(), at: None, doubt: Doubt::NoEntry };
        return vec![unknown; questions.len()];
    }
    let facts = Facts::new(bundle);
    let (mut scopes, mut known) = (FxHashMap::default(), FxHashMap::default());
    let mut answer = |query: &'q Query| {
        let Query { home, goal } = query;
        let follow = || {
            let scope = scopes.entry(home).or_insert_with(|| Scope::new(bundle, home));
            flow::follow(&facts, scope, goal)
        };
        known.entry(query).or_insert_with(follow).clone()
    };
    questions.iter().map(|question| question.answer(&mut answer)).collect()
}
