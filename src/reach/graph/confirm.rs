//! Holds the graph that Metro's default rules give against the app's bundler.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::bundle::installed_package;
use super::given::{Given, Inlining, Mapped};
use super::link::BabelConfig;
use super::load::{Extent, Loader};
use super::project::babel_configs;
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

/// Why the bundler's graph may be another.
struct Difference {
    file: PathBuf,
    what: String,
}

/// What `js/host/metro/settings.js` makes of Metro's config.
#[derive(Deserialize)]
struct Settings {
    changed: Vec<String>,
    inlining: Inlining,
}

#[derive(Default)]
pub struct Confirmation {
    /// The files of a bundle whose source map has no edges.
    listed: Option<Arc<Given>>,
    /// Takes the place of each answer that lowers.
    doubt: Option<Answer>,
    /// An answer is unknown for want of something that Metro may have.
    is_hindered: bool,
    /// The files by which the app gets to a member.
    reaching: FxHashSet<PathBuf>,
}

/// The app's bundler, on one platform.
struct Bundler<'l, 'p> {
    loader: &'l mut Loader<'p>,
    platform: Platform,
    request: Value,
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
                self.reaching.extend(chain.iter().map(|it| it.file.clone()))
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

    /// Says whether the graph, or the trust in it, has changed.
    pub fn settle(&mut self, loader: &mut Loader<'_>, platform: Platform, stakes: &Stakes) -> bool {
        let entries = loader.linker.entries(platform);
        self.reaching.retain(|file| !entries.contains(file));
        let is_hindered = self.is_hindered && stakes.rests_on_unknown;
        let may_be_misled = stakes.rests_on_reached && !self.reaching.is_empty();
        if loader.given().is_some() || !(stakes.has_lowered || is_hindered || may_be_misled) {
            return false;
        }
        let other = loader.project.other_bundler();
        if let Some(listed) = self.listed.take()
            && (other.is_some() || has_other_files(&listed, loader))
        {
            loader.use_graph(Some(listed));
            return true;
        }
        let (root, mut configs) = (&loader.project.root, loader.project.metro_configs());
        let what = match (other, &configs[..]) {
            (Some(other), _) => format!("the app is bundled by {other}"),
            (_, [_, _, ..]) => "the app is bundled with more than one Metro config".to_owned(),
            _ => {
                let request = json!({
                    "root": root.to_string_lossy(),
                    "isExpo": loader.project.is_expo,
                    "config": configs.last().map(|file| file.to_string_lossy()),
                    "platform": platform,
                    "entries": entries.iter().map(|it| it.to_string_lossy()).collect::<Vec<_>>(),
                    "changed": [],
                });
                let bundler = Bundler { loader, platform, request };
                let is_needed = stakes.rests_on_lowered || is_hindered;
                return self.ask_metro(bundler, configs.pop(), is_needed, may_be_misled);
            }
        };
        let reason = format!("{what}. Give --bundle a bundle that has a source map");
        self.doubt = Some(unconfirmed(&root.join("package.json"), reason));
        true
    }

    fn ask_metro(
        &mut self,
        mut bundler: Bundler<'_, '_>,
        config: Option<PathBuf>,
        is_needed: bool,
        may_be_misled: bool,
    ) -> bool {
        let usual = Inlining::usual(bundler.loader.project);
        let (mut inlining, mut difference, mut redirects) = (usual, None, false);
        if let Some(file) = config {
            match bundler.ask::<Settings>("metroSettings") {
                Ok(Settings { changed, inlining: set }) => {
                    inlining = set;
                    redirects = changed.iter().any(|it| it.starts_with("resolver."));
                    let what = format!("Metro's config sets {}", changed.join(", "));
                    difference = (!changed.is_empty()).then_some(Difference { file, what });
                    bundler.request["changed"] = changed.into();
                }
                Err(cause) => {
                    let reason = format!("Metro's config did not load: {cause}");
                    self.doubt = Some(unconfirmed(&file, reason));
                    return true;
                }
            }
        }
        let (of_babel, is_lazy) = bundler.babel();
        redirects |= of_babel.is_some();
        let difference = difference.or(of_babel);
        let inlining = if is_lazy { Inlining::ALL } else { inlining };
        bundler.loader.inlining = Some(inlining);

        let is_needed = (is_needed && (difference.is_some() || self.is_hindered))
            || (may_be_misled && redirects && bundler.lacks_any(&self.reaching));
        let failure = match is_needed.then(|| bundler.graph()) {
            Some(Ok(graph)) => {
                bundler.loader.use_graph(Some(Arc::new(graph)));
                bundler.loader.inlining = Some(inlining);
                return true;
            }
            Some(Err(cause)) => format!("Metro could not build its graph: {cause}"),
            None => "Metro's graph was not built, since the verdict does not rest on it".to_owned(),
        };
        self.doubt =
            difference.map(|it| unconfirmed(&it.file, format!("{}, and {failure}", it.what)));
        self.doubt.is_some() || inlining != usual
    }
}

fn unconfirmed(file: &Path, reason: String) -> Answer {
    Answer::Unconfirmed { at: Some(Spot { file: file.to_owned(), offset: 0 }), reason }
}

/// Whether a bundle has a file of the app that no import was found to lead to.
fn has_other_files(listed: &Given, loader: &Loader<'_>) -> bool {
    let known: FxHashSet<_> = loader.files().collect();
    let mut own = listed.files().filter(|it| installed_package(it, &loader.project.root).is_none());
    own.any(|file| is_code(file) && file.is_file() && !known.contains(file))
}

impl Bundler<'_, '_> {
    fn ask<T: DeserializeOwned>(&self, job: &str) -> Result<T, String> {
        self.loader.host.ask(job, &self.request).unwrap_or_else(|error| Err(error.to_string()))
    }

    fn has_metro(&self) -> bool {
        self.loader.host.ask("hasMetro", &self.request).unwrap_or(false)
    }

    fn graph(&self) -> Result<Given, String> {
        if !self.has_metro() {
            return Err("it is not installed".to_owned());
        }
        self.ask("metroGraph").map(Given::trial)
    }

    /// What in Babel's configs may change the graph, and whether they may put imports off.
    fn babel(&self) -> (Option<Difference>, bool) {
        let root = &self.loader.project.root;
        let folders = self.loader.own_files(self.platform).flat_map(|it| it.0.ancestors().skip(1));
        let folders: BTreeSet<_> =
            folders.filter(|it| it.starts_with(root)).chain([&**root]).collect();
        let (mut difference, mut is_lazy) = (None, false);
        for file in folders.into_iter().flat_map(babel_configs) {
            let what = match BabelConfig::read(&file, self.loader.host) {
                Err(cause) => Some(format!("Babel's config did not load ({cause})")),
                Ok(config) => {
                    is_lazy |= config.is_lazy;
                    // The plugin is imitated, which has to do where Metro cannot be asked.
                    let has_aliases = !config.resolvers.is_empty() && self.has_metro();
                    let aliases = has_aliases.then(|| "module-resolver".to_owned());
                    config.custom.or(aliases).map(|it| format!("Babel's config has {it}"))
                }
            };
            difference = difference.or(what.map(|what| Difference { file, what }));
        }
        (difference, is_lazy)
    }

    /// Whether Metro leaves out one of some files. It goes through only those that lead to them.
    fn lacks_any(&mut self, files: &FxHashSet<PathBuf>) -> bool {
        let bundle = self.loader.bundle(self.platform, Extent::Everything);
        let mut way = BTreeSet::new();
        for id in bundle.ids().filter(|&id| files.contains(&bundle[id].path)) {
            // Files are numbered outwards from the entry.
            let nearer = |&id: &_| {
                bundle[id].importers.loads.iter().map(|it| it.file).min().filter(|it| *it < id)
            };
            way.extend(std::iter::successors(Some(id), nearer).map(|id| &bundle[id].path));
        }
        self.request["only"] = way.iter().map(|it| it.to_string_lossy()).collect();
        let graph = self.graph();
        self.request["only"] = Value::Null;
        graph.is_ok_and(|graph| files.iter().any(|file| !graph.has(file)))
    }
}
