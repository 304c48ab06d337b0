//! Evaluates the config once for all platforms, and again to learn what depends on this machine.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::PathBuf;

use super::child::{self, Changes, Generated, Outcome, variable};
use super::inputs::{Installed, has_local_files, inputs, is_env_file, surroundings};
use super::items::evaluation;
use super::machine::{mark_what_is_local, mark_what_varies};
use super::plugins::Context;
use super::values::{CONFIG_FILES, public_of_static, static_config};
use crate::config::record::Evaluation;
use crate::config::tree::Tree;
use crate::error::Result;
use crate::host::Host;
use crate::platform::Platform;

/// For a config that refuses to run without a variable. It passes for an address too.
const PLACEHOLDER: &str = "https://not-set.invalid";

pub struct Evaluated {
    pub evaluation: Evaluation,
    /// Why there is no result.
    pub failure: Option<String>,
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
    /// The variables that the builds had, and this machine may lack.
    expected: BTreeSet<String>,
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
    pub host: &'a dyn Host,
}

fn once(cell: &OnceCell<Outcome>, run: impl FnOnce() -> Result<Outcome>) -> Result<&Outcome> {
    if let Some(outcome) = cell.get() {
        return Ok(outcome);
    }
    let outcome = run()?;
    Ok(cell.get_or_init(|| outcome))
}

impl Outcome {
    fn failure(&self, platform: Platform) -> Option<&String> {
        self.error.as_ref().or_else(|| self.platforms.get(&platform)?.error.as_ref())
    }

    fn failed(&self) -> bool {
        self.error.is_some() || self.platforms.values().any(|it| it.error.is_some())
    }
}

impl Evaluator {
    pub fn new(file: PathBuf, platforms: Vec<Platform>, expected: BTreeSet<String>) -> Self {
        let [here, again, fresh] = Default::default();
        Self { file, platforms, expected, here, again, fresh }
    }

    pub fn generates(&self, platform: Platform) -> bool {
        self.platforms.contains(&platform)
    }

    pub fn is_static(&self) -> bool {
        self.file.extension().is_some_and(|ending| ending == "json")
    }

    pub fn evaluate(&self, job: Job<'_>, wanted: Wanted) -> Result<Evaluated> {
        let outcome = once(&self.here, || self.run(job, Changes::default(), &self.expected))?;
        if let Some(cause) = outcome.failure(job.platform) {
            return self.failed(job.tree, cause);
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
        Ok(Evaluated { evaluation, failure: None })
    }

    /// If the config fails, it gets placeholders for those of `expected` that it lacked.
    fn run(
        &self,
        job: Job<'_>,
        mut changes: Changes,
        expected: &BTreeSet<String>,
    ) -> Result<Outcome> {
        let first = child::run(job.host, &self.file, &self.platforms, &changes)?;
        if first.lacks_tools {
            return Ok(self.without_tools(job.tree, first));
        }
        let is_lacking = |name: &&String| first.variables.get(*name) == Some(&None);
        let lacking: Vec<_> = expected.iter().filter(is_lacking).collect();
        if !first.failed() || lacking.is_empty() {
            return Ok(first);
        }
        changes
            .variables
            .extend(lacking.iter().map(|&name| (name.clone(), Some(PLACEHOLDER.into()))));
        let mut second = child::run(job.host, &self.file, &self.platforms, &changes)?;
        for name in lacking {
            second.variables.insert(name.clone(), None);
        }
        Ok(if second.failed() { first } else { second })
    }

    /// A config that is no program and has no plugins needs no tools to be hashed.
    fn without_tools(&self, tree: &Tree<'_>, failed: Outcome) -> Outcome {
        let Ok((mut config, _)) = static_config(tree.root) else { return failed };
        let plugins = config.as_object_mut().and_then(|config| config.remove("plugins"));
        if !self.is_static() || plugins.is_some_and(|it| it != serde_json::json!([])) {
            return failed;
        }
        let platforms = self.platforms.iter().map(|&it| (it, Generated::default())).collect();
        Outcome { config, platforms, is_repeatable: true, ..Outcome::default() }
    }

    fn failed(&self, tree: &Tree<'_>, cause: &str) -> Result<Evaluated> {
        let files = CONFIG_FILES.iter().map(|name| tree.root.join(name)).filter(|it| it.is_file());
        let evaluation = Evaluation {
            source: tree.shown(&self.file),
            failed: true,
            public: public_of_static(&static_config(tree.root).unwrap_or_default().0),
            sections: files.map(|file| tree.file(&file)).collect::<Result<_>>()?,
            ..Evaluation::default()
        };
        let root = format!("{}{}", tree.root.display(), std::path::MAIN_SEPARATOR);
        let lines = cause.lines().map(str::trim).filter(|line| !line.is_empty()).take(2);
        let cause = lines.collect::<Vec<_>>().join(" ").replace(&root, "");
        Ok(Evaluated { evaluation, failure: Some(cause.chars().take(400).collect()) })
    }

    fn interpret(&self, job: Job<'_>, outcome: &Outcome) -> Result<Evaluation> {
        let tree = job.tree.afresh();
        let context =
            Context { tree: &tree, platform: job.platform, outcome, config_file: &self.file };
        let evaluation = evaluation(&context)?;
        let inputs = inputs(job.tree, outcome, &tree.into_read(), job.installed);
        let surroundings = surroundings(job.tree, outcome, &inputs.files);
        Ok(Evaluation { surroundings, inputs: Some(inputs), ..evaluation })
    }

    /// The evaluation with no variables set and no git-ignored files. `None` if it had neither.
    fn in_fresh_clone(
        &self,
        job: Job<'_>,
        outcome: &Outcome,
        here: &Evaluation,
    ) -> Result<Option<Evaluation>> {
        let given = || outcome.variables.keys().filter(|name| variable(name).is_some());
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
