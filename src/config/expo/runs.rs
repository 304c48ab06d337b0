//! Runs the config as this machine would, and as each build profile that makes a difference.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

use super::environment::Environment;
use super::evaluate::{Evaluated, Evaluator, Job, Wanted};
use super::inputs::{Reuse, reuse};
use crate::config::formats::read_json5;
use crate::config::purpose::Purpose;
use crate::config::record::{DEVELOPMENT, Evaluation, RECIPE, Record};
use crate::discover::{Manifest, eas_profiles, resolve};
use crate::error::Result;
use crate::platform::Platform;

pub struct Runs<'a> {
    file: PathBuf,
    /// Those whose native projects are generated.
    platforms: Vec<Platform>,
    purpose: Purpose,
    /// The records of the stored snapshots.
    known: Vec<&'a Record>,
    profile: Option<String>,
    /// The platforms share them.
    evaluators: RefCell<BTreeMap<Environment, Rc<Evaluator>>>,
}

impl<'a> Runs<'a> {
    pub fn new(
        file: PathBuf,
        platforms: Vec<Platform>,
        purpose: Purpose,
        known: Vec<&'a Record>,
        profile: Option<String>,
    ) -> Self {
        Self { file, platforms, purpose, known, profile, evaluators: RefCell::default() }
    }

    /// `None` where the platform's project is not generated, or nothing needs to run.
    pub fn evaluation(&self, job: Job<'_>) -> Result<Option<Evaluation>> {
        let is_static = self.file.extension().is_some_and(|ending| ending == "json");
        if !self.platforms.contains(&job.platform) || (self.purpose == Purpose::Audit && is_static)
        {
            return Ok(None);
        }
        let here = Environment::in_mode("production");
        let mut runs = vec![(self.evaluated(job, &here, true)?, here)];
        for (name, environment) in self.builds(job) {
            let stands_in = |(run, its): &&mut (Evaluated, Environment)| {
                its.is_like(&environment, &run.read, job.tree.root)
            };
            if let Some((run, _)) = runs.iter_mut().find(stands_in) {
                run.evaluation.profiles.insert(name);
                continue;
            }
            let mut run = self.evaluated(job, &environment, false)?;
            // No binary comes of a mode in which the config fails.
            if run.evaluation.failed && name == DEVELOPMENT {
                continue;
            }
            let cause = &mut run.evaluation.cause;
            *cause = cause.take().map(|cause| format!("with the profile {name}, {cause}"));
            run.evaluation.profiles.insert(name);
            runs.push((run, environment));
        }
        let mut runs = runs.into_iter().map(|(run, _)| run.evaluation);
        let profile = self.profile.clone();
        Ok(runs.next().map(|first| Evaluation { profile, other_runs: runs.collect(), ..first }))
    }

    /// The profiles that a binary may be of. Without any, it is prebuilt by hand.
    fn builds(&self, job: Job<'_>) -> Vec<(String, Environment)> {
        let root = job.tree.root;
        let eas = read_json5(&root.join("eas.json")).unwrap_or_default();
        let is_of_snapshot = |name: &String| {
            let mut named = self.known.iter().filter_map(|it| it.expo.as_ref()?.profile.as_ref());
            self.purpose == Purpose::Check && named.any(|it| it == name)
        };
        let mut profiles = eas_profiles(&eas, job.platform);
        profiles.retain(|name, profile| match &self.profile {
            Some(named) => name == named,
            None => {
                self.purpose != Purpose::Audit
                    && (profile["developmentClient"] != true || is_of_snapshot(name))
            }
        });
        if profiles.is_empty() && self.purpose != Purpose::Audit {
            return vec![(DEVELOPMENT.to_owned(), Environment::in_mode("development"))];
        }
        let expo = resolve::package(root, "expo").and_then(|it| Manifest::read(&it).ok());
        let major = |expo: Manifest| expo.text("version")?.split('.').next()?.parse().ok();
        let sdk = expo.and_then(major).unwrap_or_default();
        let with =
            |(name, it): (&String, _)| (name.clone(), Environment::of_profile(name, it, sdk));
        profiles.iter().map(with).collect()
    }

    fn evaluated(&self, job: Job<'_>, with: &Environment, is_first: bool) -> Result<Evaluated> {
        let mut in_fresh_clone = None;
        for record in self.known.iter().rev().filter(|it| self.can_reuse(it, is_first)) {
            for stored in record.expo.iter().flat_map(Evaluation::runs) {
                match reuse(job.tree, job.installed, stored, record.salt.as_ref(), with) {
                    Some(Reuse::Same(evaluation)) => return Ok(Evaluated::stored(evaluation)),
                    Some(Reuse::AsFreshClone(evaluation)) => in_fresh_clone = Some(evaluation),
                    None => {}
                }
            }
        }
        if let Some(evaluation) = in_fresh_clone.filter(|_| self.purpose == Purpose::Check) {
            return Ok(Evaluated::stored(evaluation));
        }
        let wanted = match self.purpose {
            Purpose::Check if !self.known.iter().any(|it| it.reconstructed) => Wanted::Result,
            Purpose::Audit => Wanted::Result,
            _ => Wanted::Dependence,
        };
        let new = || {
            let (file, platforms) = (self.file.clone(), self.platforms.clone());
            Rc::new(Evaluator::new(file, platforms, with.clone(), self.expected(), !is_first))
        };
        let evaluator =
            self.evaluators.borrow_mut().entry(with.clone()).or_insert_with(new).clone();
        evaluator.evaluate(job, wanted)
    }

    /// What is salted, or by an earlier reader, can only be held against its like.
    fn can_reuse(&self, record: &Record, is_first: bool) -> bool {
        let all_are = |like: &dyn Fn(&Record) -> bool| {
            self.purpose == Purpose::Check && self.known.iter().all(|other| like(other))
        };
        (record.salt.is_none() || all_are(&|other| other.salt == record.salt))
            && (record.recipe == RECIPE
                || (is_first && all_are(&|other| other.recipe == record.recipe)))
    }

    /// The variables that the builds had, and this machine may lack.
    fn expected(&self) -> BTreeSet<String> {
        let known = self.known.iter().filter(|_| self.purpose == Purpose::Check);
        let runs = known.flat_map(|record| &record.expo).flat_map(Evaluation::runs);
        let fresh = runs.filter_map(|run| run.in_fresh_clone.as_ref());
        fresh.flat_map(|it| it.surroundings.keys().cloned()).collect()
    }
}
