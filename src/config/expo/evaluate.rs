//! Evaluates the config once for all platforms, and again to learn what depends on this machine.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::Value;

use super::child::{self, Changes, Generated, Outcome};
use super::environment::{Environment, Read, variable};
use super::inputs::{Installed, has_local_files, inputs, is_env_file, surroundings};
use super::items::evaluation;
use super::machine::{mark_what_is_local, mark_what_varies};
use super::plugins::Context;
use super::secrets::Secrets;
use super::unread::failed;
use super::values::static_config;
use crate::config::record::Evaluation;
use crate::config::tree::Tree;
use crate::error::Result;
use crate::host::Host;
use crate::platform::Platform;

/// For a config that refuses to run without a variable. It passes for an address too.
const PLACEHOLDER: &str = "https://not-set.invalid";

/// How often a config is run again with more of those.
const MAX_GUESSES: usize = 6;

pub struct Evaluated {
    pub evaluation: Evaluation,
    pub read: Read,
}

impl Evaluated {
    pub fn stored(evaluation: Evaluation) -> Self {
        let variables = evaluation.surroundings.keys().cloned().collect();
        let mode = evaluation.inputs.as_ref().is_some_and(|inputs| inputs.reads_mode);
        Self { evaluation, read: Read { variables, mode, may_be_more: false } }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// What the config gives here.
    Result,
    /// Also how that depends on this machine, which can take two more runs.
    Dependence,
}

pub struct Evaluator {
    file: PathBuf,
    platforms: Vec<Platform>,
    environment: Environment,
    /// The variables that the builds had, and this machine may lack.
    expected: BTreeSet<String>,
    is_of_profile: bool,
    here: OnceCell<Outcome>,
    again: OnceCell<Outcome>,
    fresh: OnceCell<Outcome>,
}

/// What an evaluation for one platform works with.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub tree: &'a Tree<'a>,
    pub platform: Platform,
    pub installed: &'a Installed,
    /// Whether JS gets the config that the binary has, and not the update's.
    pub embeds_config: bool,
    pub host: &'a dyn Host,
}

fn once(cell: &OnceCell<Outcome>, run: impl FnOnce() -> Result<Outcome>) -> Result<&Outcome> {
    if let Some(outcome) = cell.get() {
        return Ok(outcome);
    }
    let outcome = run()?;
    Ok(cell.get_or_init(|| outcome))
}

/// `false` stands for a version or an id that is not known.
fn without_placeholders(public: &Value) -> Value {
    match public {
        Value::String(text) if text.contains(PLACEHOLDER) => false.into(),
        Value::Object(all) => {
            all.iter().map(|(key, it)| (key.clone(), without_placeholders(it))).collect()
        }
        _ => public.clone(),
    }
}

impl Outcome {
    fn failure(&self, platform: Platform) -> Option<&String> {
        self.error.as_ref().or_else(|| self.platforms.get(&platform)?.error.as_ref())
    }

    fn errors(&self) -> impl Iterator<Item = &String> {
        self.error.iter().chain(self.platforms.values().filter_map(|it| it.error.as_ref()))
    }

    fn failed(&self) -> bool {
        self.errors().next().is_some()
    }
}

impl Evaluator {
    pub fn new(
        file: PathBuf,
        platforms: Vec<Platform>,
        environment: Environment,
        expected: BTreeSet<String>,
        is_of_profile: bool,
    ) -> Self {
        let [here, again, fresh] = Default::default();
        Self { file, platforms, environment, expected, is_of_profile, here, again, fresh }
    }

    pub fn evaluate(&self, job: Job<'_>, wanted: Wanted) -> Result<Evaluated> {
        let outcome = once(&self.here, || self.run(job, Changes::default(), &self.expected))?;
        let read = Read {
            variables: outcome.variables.keys().cloned().collect(),
            mode: outcome.reads_mode,
            // One that hung or ended its process has told nothing, and is not tried again.
            may_be_more: !outcome.is_repeatable && !outcome.modules.is_empty(),
        };
        if let Some(cause) = outcome.failure(job.platform) {
            let secrets = Secrets::of(job.tree, outcome, &self.environment);
            let evaluation = failed(job.tree, &self.file, outcome, cause, &secrets)?;
            return Ok(Evaluated { evaluation, read });
        }
        let mut evaluation = self.interpret(job, outcome)?;
        if wanted == Wanted::Dependence {
            if !outcome.is_repeatable {
                let again =
                    once(&self.again, || self.run(job, Changes::default(), &self.expected))?;
                if again.failure(job.platform).is_none() {
                    mark_what_varies(&mut evaluation, &self.interpret(job, again)?);
                }
            }
            if let Some(fresh) = self.in_fresh_clone(job, outcome, &evaluation)? {
                let is_file = |name: &str| !outcome.variables.contains_key(name);
                mark_what_is_local(&mut evaluation, fresh, &is_file);
            }
        }
        evaluation.inputs.take_if(|_| !outcome.is_repeatable);
        Ok(Evaluated { evaluation, read })
    }

    /// If the config fails, it gets placeholders for those of `expected` that it lacked.
    fn run(
        &self,
        job: Job<'_>,
        mut changes: Changes,
        expected: &BTreeSet<String>,
    ) -> Result<Outcome> {
        let run = |changes: &Changes| {
            child::run(job.host, &self.file, &self.platforms, &self.environment, changes)
        };
        let first = run(&changes)?;
        if first.lacks_tools {
            return Ok(self.without_tools(job.tree, first));
        }
        let mut lacking = BTreeSet::new();
        let mut last = None;
        for _ in 0..MAX_GUESSES {
            let latest = last.as_ref().unwrap_or(&first);
            let unset = || latest.variables.iter().filter(|it| it.1.is_none()).map(|it| it.0);
            let mut needed: Vec<_> = unset().filter(|it| expected.contains(*it)).cloned().collect();
            // A profile's builds also get the variables that EAS keeps on its servers.
            if needed.is_empty() && self.is_of_profile {
                let is_named = |name: &&String| latest.errors().any(|it| it.contains(*name));
                needed.extend(unset().filter(is_named).cloned());
                needed.extend(latest.last_unset.clone().filter(|_| needed.is_empty()));
            }
            if !latest.failed() || needed.is_empty() {
                break;
            }
            changes
                .variables
                .extend(needed.iter().map(|it| (it.clone(), Some(PLACEHOLDER.into()))));
            lacking.extend(needed);
            last = Some(run(&changes)?);
        }
        let Some(mut last) = last.filter(|last| !last.failed()) else { return Ok(first) };
        last.guessed = lacking.difference(expected).cloned().collect();
        last.variables.extend(lacking.into_iter().map(|name| (name, None)));
        last.seen.retain(|value| value != PLACEHOLDER);
        Ok(last)
    }

    /// A config that is no program and has no plugins needs no tools to be hashed.
    fn without_tools(&self, tree: &Tree<'_>, failed: Outcome) -> Outcome {
        let Ok((mut config, _)) = static_config(tree.root) else { return failed };
        let plugins = config.as_object_mut().and_then(|config| config.remove("plugins"));
        let is_static = self.file.extension().is_some_and(|ending| ending == "json");
        if !is_static || plugins.is_some_and(|it| it != serde_json::json!([])) {
            return failed;
        }
        let platforms = self.platforms.iter().map(|&it| (it, Generated::default())).collect();
        Outcome { config, platforms, is_repeatable: true, ..Outcome::default() }
    }

    fn interpret(&self, job: Job<'_>, outcome: &Outcome) -> Result<Evaluation> {
        let tree = job.tree.afresh();
        let context =
            Context { tree: &tree, platform: job.platform, outcome, config_file: &self.file };
        let evaluation = evaluation(&context, &self.environment, job.embeds_config)?;
        let inputs = inputs(job.tree, outcome, &tree.into_read(), job.installed, &self.environment);
        let surroundings = surroundings(job.tree, outcome, &inputs.files);
        let public = without_placeholders(&evaluation.public);
        let guessed = outcome.guessed.clone();
        Ok(Evaluation { public, surroundings, guessed, inputs: Some(inputs), ..evaluation })
    }

    /// The evaluation with no variables set and no git-ignored files. `None` if it had neither.
    fn in_fresh_clone(
        &self,
        job: Job<'_>,
        outcome: &Outcome,
        here: &Evaluation,
    ) -> Result<Option<Evaluation>> {
        let is_given = |name: &&String| !self.environment.sets(name) && variable(name).is_some();
        let given = || outcome.variables.keys().filter(is_given);
        if given().next().is_none() && !has_local_files(job.tree, here) {
            return Ok(None);
        }
        let fresh = once(&self.fresh, || {
            let set = outcome.variables.iter().filter(|(_, value)| value.is_some());
            let expected = set.map(|(name, _)| name.clone()).collect();
            let run = |hidden| {
                let variables = given().map(|name| (name.clone(), None)).collect();
                self.run(job, Changes { variables, hidden }, &expected)
            };
            let asked = outcome.paths.iter().map(PathBuf::from).chain(outcome.modules.clone());
            let ignored = asked.filter(|path| path.exists() && job.tree.is_ignored(path));
            let (env_files, others): (Vec<_>, Vec<_>) =
                ignored.partition(|path| is_env_file(&job.tree.shown(path)));
            let first = run([&env_files[..], &others].concat())?;
            // It may need one of its files, and still do without its variables.
            if first.failed() && !others.is_empty() { run(env_files) } else { Ok(first) }
        })?;
        Ok(Some(match fresh.failure(job.platform) {
            None => self.interpret(job, fresh)?,
            // Then nothing tells which items depend on what is missing.
            Some(_) => Evaluation { sections: here.sections.clone(), ..Evaluation::default() },
        }))
    }
}
