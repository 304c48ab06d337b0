//! The step of `check` and of `snapshot` that reads the app's JavaScript.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use crate::discover::{App, Role};
use crate::error::{Code, Error, Result};
use crate::hash::hash_of;
use crate::host::Host;
pub use crate::reach::Given;
use crate::reach::{Analysis, Answer, Doubt, Home, Project, Question, Shower, Spot};
use crate::rules::reach::{self as rule, Ask, Thing, UnknownNativeName};
use crate::rules::{Finding, Hashes, Level, RuleId, Subject, packages};
use crate::snapshot::{Asked, Snapshot, Surfaces};
use crate::surface::declared::{Declarations, ObjectKind};
use crate::survey::{Sources, Survey};
use crate::version::is_since;

/// `entries` are the files that the user named.
pub fn project(app: &App, entries: &[PathBuf]) -> Result<Project> {
    let real = |entry: &PathBuf| {
        let found = crate::discover::resolve::real(entry).filter(|file| file.is_file());
        found.ok_or_else(|| Error::new(Code::File, "no such entry file").in_file(entry))
    };
    let version = app.react_native.manifest.text("version").unwrap_or_default();
    Ok(Project {
        root: app.root.clone(),
        is_expo: app.manifest.names("dependencies").any(|name| name == "expo"),
        main: app.manifest.text("main").map(str::to_owned),
        entries: entries.iter().map(real).collect::<Result<_>>()?,
        has_modern_metro: is_since(version, 0, 79),
    })
}

pub struct Step<'p> {
    pub analysis: Analysis<'p>,
    shower: Shower<'p>,
}

impl<'p> Step<'p> {
    /// Files are shown from the folder `shown_from`.
    pub fn new(
        project: &'p Project,
        graph: Option<&'p Given>,
        shown_from: &'p Path,
        host: &'p dyn Host,
    ) -> Self {
        Self { analysis: Analysis::new(project, graph, host), shower: Shower::new(shown_from) }
    }

    /// The JavaScript files that the findings depend on.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        self.analysis.files().cloned()
    }

    /// What the app uses with no guard, and the binary of its own snapshot does not have.
    pub fn asked(&mut self, snapshot: &Snapshot) -> Result<Asked> {
        let asks = self.analysis.asks(snapshot.platform);
        if asks.is_empty() {
            return Ok(Asked::default());
        }
        let arena = Bump::new();
        let registry = Surfaces::new(&arena, snapshot.platform).registry(snapshot)?;
        let in_vain = asks.keys().filter_map(|ask| rule::check(ask, snapshot, &registry));
        let things: Vec<_> = in_vain.map(|violation| violation.thing).collect();
        let questions: Vec<_> = things.iter().map(|thing| Question::of_ask(thing)).collect();
        let answers = self.analysis.answer_in_app(snapshot.platform, &questions);
        let used = things.iter().zip(answers).filter(|(_, answer)| !answer.lowers());
        Ok(used.map(|(thing, _)| thing.line()).collect())
    }

    /// Says whether the app reaches each build's findings, and adds what it asks for in vain.
    pub fn check(
        &mut self,
        survey: &Survey,
        builds: &[&Snapshot],
        each: &mut [Vec<Finding>],
    ) -> Result<()> {
        let names = self.follow(survey, builds, each)?;
        let asks = self.analysis.asks(survey.platform);
        let arena = Bump::new();
        let mut surfaces = Surfaces::new(&arena, survey.platform);
        let mut in_vain = Vec::new();
        for (index, (&build, found)) in builds.iter().zip(&*each).enumerate() {
            let Some(asked) = &build.asked else { continue };
            let is_news = |ask: &&Ask| {
                !asked.contains(&ask.thing.line())
                    && !found.iter().any(|finding| covers(finding, &ask.thing, &names))
            };
            let mut news = asks.keys().filter(is_news).peekable();
            if news.peek().is_some() {
                let registry = surfaces.registry(build)?;
                let check = |ask| Some((index, &asks[ask], rule::check(ask, build, &registry)?));
                in_vain.extend(news.filter_map(check));
            }
        }

        let questions: Vec<_> = in_vain.iter().map(|(.., it)| Question::of_ask(it.thing)).collect();
        let answers = self.analysis.answer_in_app(survey.platform, &questions);
        for ((index, spot, violation), answer) in in_vain.into_iter().zip(answers) {
            let finding = self.unknown_name(&violation, spot, &answer, survey);
            let (own, built) = (&survey.own.package, builds[index].package("."));
            each[index].extend(finding.map(|it| packages::in_package(it, own, built)));
        }
        Ok(())
    }

    fn unknown_name(
        &mut self,
        violation: &UnknownNativeName<'_>,
        spot: &Spot,
        answer: &Answer,
        survey: &Survey,
    ) -> Option<Finding> {
        let is_sure = match answer {
            Answer::Guarded { .. } | Answer::Unreached => return None,
            // Such a doubt has nothing to do with this name, which may well be guarded.
            Answer::Unknown { doubt: Doubt::Unresolved | Doubt::TooMuchWork, .. } => false,
            _ => violation.gap.is_none(),
        };
        let (thing, place) = (violation.thing, self.shower.step(spot));
        let hashes = Hashes {
            js: hash_of(thing.line().as_bytes()),
            native: hash_of(violation.gap.as_deref().unwrap_or_default().as_bytes()),
        };
        Some(Finding {
            level: if is_sure { Level::Error } else { Level::Unverified },
            hashes: (!is_sure).then_some(hashes),
            line: place.as_ref().and_then(|place| place.line),
            file: place.map(|place| place.file),
            reach: Some(self.shower.reach(answer)),
            ..Finding::new(violation, thing.object(), thing.path(), survey.platform)
        })
    }

    /// Sets `reach`. Gives the modules and views of each package that a finding is about.
    fn follow(
        &mut self,
        survey: &Survey,
        builds: &[&Snapshot],
        each: &mut [Vec<Finding>],
    ) -> Result<Names> {
        let mut names = Names::default();
        let mut places = FxHashMap::default();
        let mut questions = Vec::new();
        let mut open = Vec::new();
        for finding in each.iter_mut().flatten().filter(|it| it.level != Level::Note) {
            let (Some(subject), Some(js)) = (&finding.subject, package_of(finding, survey)) else {
                continue;
            };
            let is_missing = finding.rule == RuleId::MissingPackage;
            let key = (subject.clone(), js.key(), is_missing);
            if !places.contains_key(&key) {
                places.insert(key.clone(), questions.len());
                questions.push(match subject {
                    Subject::Object(used) => Question::of_object(&home_of(js), used),
                    Subject::Package { folder, .. } if *folder != js.package.root => {
                        Question::of_package(
                            &Home::Copy { root: folder.clone() },
                            Vec::new(),
                            false,
                        )
                    }
                    Subject::Package { .. } => {
                        let own = names_in(js, survey, builds)?;
                        names.insert(js.package.name.clone(), own.clone());
                        Question::of_package(&home_of(js), own, is_missing)
                    }
                });
            }
            open.push((places[&key], finding));
        }
        let answers = self.analysis.answer(survey.platform, &questions);
        let reaches: Vec<_> = answers.iter().map(|answer| self.shower.reach(answer)).collect();
        for (place, finding) in open {
            finding.reach = Some(reaches[place].clone());
            // `get` gives null and does not throw, but this app goes on to use that null.
            if finding.rule == RuleId::MissingOptionalModule
                && matches!(answers[place], Answer::Reached { .. })
            {
                finding.level = Level::Error;
            }
        }
        Ok(names)
    }
}

/// By package.
type Names = FxHashMap<String, Vec<String>>;

/// Nothing for React Native itself, whose own JS is not read.
fn package_of<'s>(finding: &Finding, survey: &'s Survey) -> Option<&'s Sources> {
    let name = finding.package_name()?;
    let library = survey.libraries.iter().find(|it| it.package.name == name);
    let own = (survey.own.package.name == name).then_some(&survey.own);
    library.or(own).filter(|js| !packages::is_react_native(&js.package))
}

fn home_of(js: &Sources) -> Home {
    match js.package.role {
        Role::App => Home::App,
        _ => Home::Library { name: js.package.name.clone(), root: js.package.root.clone() },
    }
}

/// The names that JS can look a package's modules and views up by.
fn names_in(js: &Sources, survey: &Survey, builds: &[&Snapshot]) -> Result<Vec<String>> {
    // A name that is new in a package that every build has is an ask of its own.
    let is_new = builds.iter().any(|build| build.package(js.key()).is_none());
    let now = is_new.then(|| js.contents(survey.config.runtime.architecture)).transpose()?;
    let now = now.and_then(|contents| contents.declared);
    let before = builds.iter().filter_map(|build| build.package(js.key())?.declared.as_ref());
    let objects = now.iter().chain(before).flat_map(|it: &Declarations| &it.objects);
    let declared = objects.filter(|it| it.kind != ObjectKind::Class && it.owner.is_none());
    // A spec calls nothing with a string but its lookup.
    let calls = js.specs.values().flat_map(|spec| spec.text.split('(').skip(1));
    let in_specs = calls.filter_map(|call| {
        call.trim_start().strip_prefix(['\'', '"', '`'])?.split(['\'', '"', '`']).next()
    });
    let names = declared.map(|object| object.name.as_str()).chain(in_specs);
    Ok(names.collect::<BTreeSet<_>>().into_iter().map(str::to_owned).collect())
}

/// Whether a finding says already that the binary lacks something.
fn covers(finding: &Finding, thing: &Thing, names: &Names) -> bool {
    let has = |names: &[String]| names.iter().any(|name| name == thing.object());
    match (&finding.subject, thing) {
        (Some(Subject::Package { name, .. }), _) => {
            finding.rule == RuleId::MissingPackage && names.get(name).is_some_and(|it| has(it))
        }
        (Some(Subject::Object(used)), _) if !used.is_missing || !used.fields.is_empty() => false,
        (Some(Subject::Object(used)), Thing::Method { module, name }) => match &used.member {
            Some((_, member)) => has(&used.names) && member == name,
            None => used.owner.as_ref() == Some(module) && used.names.contains(name),
        },
        (Some(Subject::Object(used)), _) => {
            let is_view_of = used.kind == ObjectKind::View && has(used.owner.as_slice());
            used.member.is_none() && (has(&used.names) || is_view_of)
        }
        (None, _) => false,
    }
}
