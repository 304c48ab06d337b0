//! The step of `check` and of `snapshot` that reads the app's JavaScript.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use bumpalo::Bump;

use crate::discover::{App, Role};
use crate::error::{Code, Error, Result};
use crate::host::Host;
use crate::native::Boundary;
pub use crate::reach::Given;
use crate::reach::{Analysis, Answer, Doubt, Home, Project, Question, Shower};
use crate::rules::reach::{self as rule, Ask, Exposed, Names, Use};
use crate::rules::{Finding, Level, RuleId, Subject, packages};
use crate::snapshot::{Asked, Revision, Snapshot, Surfaces};
use crate::surface::declared::{Declarations, ObjectKind, System};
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

    /// What the bundle uses with no guard, and the binary of its own snapshot does not have.
    pub fn asked(&mut self, snapshot: &Snapshot) -> Result<Asked> {
        let mut asked = Asked { revision: Revision::CURRENT, names: BTreeSet::new() };
        let asks = self.analysis.asks(snapshot.platform, true);
        if asks.is_empty() {
            return Ok(asked);
        }
        let arena = Bump::new();
        let registry = Surfaces::new(&arena, snapshot.platform).registry(snapshot)?;
        let is_in_vain = |ask: &&Ask| rule::check(ask, snapshot, &registry).is_some();
        let in_vain: Vec<_> = asks.keys().filter(is_in_vain).collect();
        let question = |ask: &&Ask| Question::of_ask(ask, Revision::CURRENT).on(snapshot);
        let questions: Vec<_> = in_vain.iter().map(question).collect();
        let answers = self.analysis.answer_unconfirmed(snapshot.platform, &questions);
        let used = in_vain.iter().zip(answers).filter(|(_, answer)| !answer.lowers());
        asked.names.extend(used.map(|(ask, _)| ask.line()));
        Ok(asked)
    }

    /// Says whether the app reaches each build's findings, and adds what it asks for in vain.
    pub fn check(
        &mut self,
        survey: &Survey,
        builds: &[&Snapshot],
        each: &mut [Vec<Finding>],
    ) -> Result<()> {
        let names = self.follow(survey, builds, each)?;
        let asks = self.analysis.asks(survey.platform, false);
        let arena = Bump::new();
        let mut surfaces = Surfaces::new(&arena, survey.platform);
        let (mut in_vain, mut questions) = (Vec::new(), Vec::new());
        for (index, (&build, found)) in builds.iter().zip(&*each).enumerate() {
            let Some(asked) = &build.asked else { continue };
            let is_news = |ask: &&Ask| {
                !asked.names.contains(&ask.line())
                    && !found.iter().any(|finding| rule::covers(finding, &ask.thing, &names))
            };
            let mut news = asks.keys().filter(is_news).peekable();
            if news.peek().is_none() {
                continue;
            }
            let registry = surfaces.registry(build)?;
            for violation in news.filter_map(|ask| rule::check(ask, build, &registry)) {
                // By today's rules, and by those of the snapshot's reader if that saw the name.
                let site = &asks[violation.ask];
                let is_seen = site.since <= asked.revision
                    && (violation.ask.library.is_none()
                        || self.analysis.is_found_by_default(survey.platform, &site.spot.file));
                let then =
                    if is_seen { asked.revision.min(Revision::CURRENT) } else { Revision::CURRENT };
                let question = |revision| Question::of_ask(violation.ask, revision).on(build);
                questions.extend([Revision::CURRENT, then].map(question));
                in_vain.push((index, site, is_seen, violation));
            }
        }

        let answers = self.analysis.answer_unconfirmed(survey.platform, &questions);
        for ((index, site, is_seen, violation), answers) in in_vain.iter().zip(answers.chunks(2)) {
            let used = Use {
                reach: self.shower.reach(&answers[0]),
                place: self.shower.step(&site.spot),
                is_beside_the_point: matches!(
                    answers[0],
                    Answer::Unknown { doubt: Doubt::Unresolved | Doubt::TooMuchWork, .. }
                ),
                is_new: *is_seen && !answers[1].lowers(),
            };
            let finding = rule::of_use(violation, used, survey.platform);
            let (own, built) = (&survey.own.package, builds[*index].package("."));
            each[*index].extend(finding.map(|it| packages::in_package(it, own, built)));
        }
        Ok(())
    }

    /// Sets `reach`. Gives the modules and views of each package that a finding is about.
    fn follow(
        &mut self,
        survey: &Survey,
        builds: &[&Snapshot],
        each: &mut [Vec<Finding>],
    ) -> Result<Names> {
        let mut names = Names::default();
        let (mut questions, mut open) = (Vec::new(), Vec::new());
        for (build, findings) in builds.iter().zip(each) {
            for finding in findings.iter_mut().filter(|it| it.level != Level::Note) {
                let (Some(subject), Some(js)) = (&finding.subject, package_of(finding, survey))
                else {
                    continue;
                };
                let question = match subject {
                    Subject::Object(used) => Question::of_object(&home_of(js), used),
                    Subject::Package { folder, .. } if *folder != js.package.root => {
                        Question::of_package(&Home::Copy { root: folder.clone() }, Vec::new())
                    }
                    Subject::Package { .. } => {
                        if !names.contains_key(&js.package.name) {
                            names.insert(js.package.name.clone(), exposed(js, survey, builds)?);
                        }
                        let Exposed { names, is_all, .. } = names[&js.package.name].clone();
                        if finding.rule == RuleId::MissingPackage {
                            Question::of_missing_package(&home_of(js), names, is_all)
                        } else {
                            Question::of_package(&home_of(js), names)
                        }
                    }
                };
                questions.push(question.on(build));
                open.push(finding);
            }
        }
        let answers = self.analysis.answer(survey.platform, &questions);
        for (finding, answer) in open.into_iter().zip(&answers) {
            rule::apply(finding, self.shower.reach(answer), &names);
        }
        Ok(names)
    }
}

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

fn exposed(js: &Sources, survey: &Survey, builds: &[&Snapshot]) -> Result<Exposed> {
    // A name that is new in a package that every build has is an ask of its own.
    let is_new = builds.iter().any(|build| build.package(js.key()).is_none());
    let now = is_new.then(|| js.contents(survey.config.runtime.architecture)).transpose()?;
    let is_all = now.as_ref().is_some_and(|now| !now.boundaries.contains(&Boundary::Jsi));
    let now = now.and_then(|contents| contents.declared);
    let before = builds.iter().filter_map(|build| build.package(js.key())?.declared.as_ref());
    let objects = now.iter().chain(before).flat_map(|it: &Declarations| &it.objects);
    let declared: Vec<_> =
        objects.filter(|it| it.kind != ObjectKind::Class && it.owner.is_none()).collect();
    // A spec calls nothing with a string but its lookup.
    let in_specs = |of_modules: bool| {
        let specs = js
            .specs
            .values()
            .filter(move |spec| spec.text.contains("TurboModuleRegistry") == of_modules);
        specs.flat_map(|spec| spec.text.split('(').skip(1)).filter_map(|call| {
            call.trim_start().strip_prefix(['\'', '"', '`'])?.split(['\'', '"', '`']).next()
        })
    };
    let module = declared.iter().find(|object| object.kind == ObjectKind::Module);
    let module = module.map(|object| (object.system, object.name.clone()));
    let names =
        declared.iter().map(|it| it.name.as_str()).chain(in_specs(true)).chain(in_specs(false));
    Ok(Exposed {
        names: names.collect::<BTreeSet<_>>().into_iter().map(str::to_owned).collect(),
        module: in_specs(true).next().map(|name| (System::Codegen, name.to_owned())).or(module),
        is_all,
    })
}
