//! Holds the graph that Metro's default rules give against the app's bundler.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::bundle::installed_package;
use super::bundler::{Difference, Metro};
use super::given::{Given, Inlining, Mapped};
use super::load::Loader;
use crate::platform::Platform;
use crate::reach::query::{Answer, Doubt, Query, Spot};
use crate::reach::source::is_code;
use crate::reach::subject::Question;

/// What another graph could do to the verdict.
#[expect(clippy::struct_excessive_bools, reason = "each is a question of its own")]
pub struct Stakes {
    pub has_lowered: bool,
    /// The verdict would be another without the findings' lowering.
    pub rests_on_lowered: bool,
    /// It would be another if those that are unknown were lowered too.
    pub rests_on_unknown: bool,
    /// Or if all were.
    pub rests_on_reached: bool,
}

#[derive(Default)]
pub struct Confirmation {
    /// The files of a bundle whose source map has no edges.
    listed: Option<Arc<Given>>,
    metro: Option<Metro>,
    is_settled: bool,
    /// Takes the place of each answer that lowers.
    doubt: Option<Answer>,
    /// An answer is unknown for want of something that Metro may have.
    is_hindered: bool,
    /// The files by which the app gets to a member.
    reaching: FxHashSet<PathBuf>,
}

impl Confirmation {
    pub fn new(mapped: Option<&Mapped>) -> Self {
        let listed = mapped.filter(|it| !it.has_edges).map(|it| Arc::clone(&it.graph));
        Self { listed, ..Self::default() }
    }

    /// Notes what an answer rests on, and takes back a lowering that is in doubt.
    pub fn qualify(&mut self, loader: &Loader<'_>, question: &Question, answer: &mut Answer) {
        match answer {
            Answer::Reached { chain } => {
                self.reaching.extend(chain.iter().map(|it| it.file.clone()));
            }
            Answer::Unknown { doubt: Doubt::Unresolved, .. } => self.is_hindered = true,
            _ if !answer.lowers() => {}
            _ => {
                let mut adding = None;
                question.answer(&mut |query: &Query| {
                    let names = query.goal.names();
                    let found =
                        loader.given().and_then(|it| it.adding(&names, &loader.project.root));
                    adding = adding.or(found);
                    Answer::Unreached
                });
                let reason = "its name is in code that the bundler adds, and in no source";
                let added = adding.map(|file| unconfirmed(file, reason.to_owned()));
                *answer = self.doubt.clone().or(added).unwrap_or_else(|| answer.clone());
            }
        }
    }

    /// Takes the next step, if the answers call for one. Says whether they may now be others.
    pub fn settle(&mut self, loader: &mut Loader<'_>, platform: Platform, stakes: &Stakes) -> bool {
        let entries = loader.linker.entries(platform);
        let mut reaching = std::mem::take(&mut self.reaching);
        reaching.retain(|file| stakes.rests_on_reached && !entries.contains(file));
        let is_hindered = std::mem::take(&mut self.is_hindered) && stakes.rests_on_unknown;
        let is_open = stakes.has_lowered || is_hindered || !reaching.is_empty();
        if self.is_settled || loader.given().is_some() || !is_open {
            return false;
        }
        if let Some(listed) = self.listed.take()
            && (loader.project.other_bundler().is_some() || has_other_files(&listed, loader))
        {
            loader.use_graph(Some(listed));
            return true;
        }
        let metro =
            match self.metro.take().map_or_else(|| Metro::load(loader, platform, &entries), Ok) {
                Ok(metro) => metro,
                Err(Difference { file, what }) => {
                    (self.doubt, self.is_settled) = (Some(unconfirmed(&file, what)), true);
                    return true;
                }
            };
        // That bears on which findings are lowered, and so on whether the graph is needed.
        let before = loader.inlining.replace(metro.inlining);
        if before.unwrap_or(Inlining::usual(loader.project)) != metro.inlining {
            self.metro = Some(metro);
            return true;
        }

        self.is_settled = true;
        let is_needed = is_hindered
            || (stakes.rests_on_lowered && metro.difference.is_some())
            || (metro.redirects && !reaching.is_empty() && metro.lacks_any(&reaching, loader));
        let failure = match is_needed.then(|| metro.graph(loader.host)) {
            Some(Ok(graph)) => {
                loader.use_graph(Some(Arc::new(graph)));
                loader.inlining = Some(metro.inlining);
                return true;
            }
            Some(Err(cause)) => format!("Metro could not build its graph: {cause}"),
            None => "Metro's graph was not built, since the verdict does not rest on it".to_owned(),
        };
        self.doubt =
            metro.difference.map(|it| unconfirmed(&it.file, format!("{}, and {failure}", it.what)));
        self.doubt.is_some() && stakes.has_lowered
    }
}

fn unconfirmed(file: &Path, reason: String) -> Answer {
    Answer::Unconfirmed { at: Some(Spot { file: file.to_owned(), offset: 0 }), reason }
}

/// Whether a bundle has other code than was read, or a file of the app that no import led to.
fn has_other_files(listed: &Given, loader: &Loader<'_>) -> bool {
    let known: FxHashSet<_> = loader.files().collect();
    let mut own = listed.files().filter(|it| installed_package(it, &loader.project.root).is_none());
    own.any(|file| is_code(file) && file.is_file() && !known.contains(file))
        || listed.texts.keys().any(|file| known.contains(file))
}
