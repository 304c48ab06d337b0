//! Reads an app's configuration, one platform at a time.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::Value;

use super::expo::{self, Evaluated, Evaluator, Installed, Job, Reuse, Wanted};
use super::folder::{self, Folder, native_folder};
use super::reading::Reading;
use super::record::{Evaluation, RECIPE, Record, grouped, items_of, joined};
use super::runtime::{self, BuildFiles, Compilers, Earlier, Hermes, Runtime};
use super::tree::{OtherTargets, Tree};
use super::{android, apple, hooks, libraries, profiles};
use crate::discover::{App, Package};
use crate::error::Result;
use crate::host::Host;
use crate::platform::Platform;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Check,
    Snapshot,
    /// A snapshot from a commit, which has none of the build's git-ignored files and variables.
    Reconstruct,
    Audit,
}

pub struct Project {
    pub runtime: Runtime,
    pub hermes: Hermes,
    pub earlier: Earlier,
    pub record: Record,
    pub reading: Reading,
    /// The files to watch.
    pub inputs: Vec<PathBuf>,
    /// The public part of Expo's config, where the native project is generated from it.
    pub expo: Option<Value>,
    /// Why Expo's config could not be evaluated.
    pub unreadable: Option<String>,
    /// The installed file of each patch that is applied, by the name of its item.
    pub applied_patches: BTreeMap<String, PathBuf>,
    pub other_targets: OtherTargets,
}

/// Holds what the platforms of one command share.
pub struct Reader<'a> {
    app: &'a App,
    known: Vec<&'a Record>,
    purpose: Purpose,
    compilers: Compilers,
    /// `None` where no native project is generated from an Expo config.
    evaluator: Option<Evaluator>,
}

impl<'a> Reader<'a> {
    /// `known` are the records of the stored snapshots, and `profile` is one of `eas.json`.
    pub fn new(
        app: &'a App,
        known: Vec<&'a Record>,
        purpose: Purpose,
        profile: Option<&'a str>,
    ) -> Result<Self> {
        profile.map(|name| profiles::require(&app.root, name)).transpose()?;
        let has_expo = ["dependencies", "devDependencies"]
            .iter()
            .any(|key| app.manifest.names(key).any(|name| name == "expo"));
        let evaluator = expo::config_file(&app.root).filter(|_| has_expo).map(|name| {
            let mut generated = Platform::DEFAULT.to_vec();
            generated.retain(|&platform| native_folder(app, platform).is_none());
            let fresh = known.iter().filter_map(|it| it.expo.as_ref()?.in_fresh_clone.as_ref());
            let expected = fresh.flat_map(|it| it.surroundings.keys().cloned());
            let expected = expected.filter(|_| purpose == Purpose::Check).collect();
            Evaluator::new(app.root.join(name), generated, expected)
        });
        let compilers = Compilers::of(&app.react_native.root, &app.react_native.manifest);
        Ok(Self { app, known, purpose, compilers, evaluator })
    }

    /// `own` is the app as a package, and `linked` are the libraries that its build links.
    pub fn project(&self, own: &Package, linked: &[Package], host: &dyn Host) -> Result<Project> {
        let (app, platform, compilers) = (self.app, own.platform, &self.compilers);
        let tree = Tree::new(&app.root);
        let patches = libraries::patches(&tree, app, linked, platform)?;
        let versions: BTreeMap<_, _> = (linked.iter())
            .map(|library| (library.name.clone(), library.version().unwrap_or_default().to_owned()))
            .collect();
        let installed = Installed(format!("{platform} {versions:?} {}", patches.digest));
        let evaluated =
            self.evaluated(Job { tree: &tree, platform, installed: &installed, host })?;
        let (evaluation, unreadable) = evaluated.map(|it| (it.evaluation, it.failure)).unzip();

        let folder = native_folder(app, platform);
        let runtime = self.runtime(platform, folder.as_deref(), evaluation.as_ref())?;
        let mut record = Record {
            recipe: RECIPE,
            reconstructed: self.purpose == Purpose::Reconstruct,
            native_project: folder.is_some(),
            versions,
            sections: patches.sections,
            expo: evaluation,
            ..Record::default()
        };
        let (other_targets, hermes) = rayon::join(
            || read_files(&tree, app, own, linked, &mut record),
            || compilers.hermes(runtime.hermes),
        );
        let of_expo = record.expo.as_ref().map(|it| expo::inputs_of(&tree, it)).unwrap_or_default();
        Ok(Project {
            other_targets: other_targets?,
            earlier: Earlier::of(app, platform, compilers.default_hermes())?,
            reading: Reading::of(&tree, app, &record),
            inputs: tree.into_read().into_iter().chain(of_expo).collect(),
            expo: record.expo.as_ref().map(|expo| expo.public.clone()),
            unreadable: unreadable.flatten(),
            applied_patches: patches.applied,
            runtime,
            hermes,
            record,
        })
    }

    fn runtime(
        &self,
        platform: Platform,
        folder: Option<&Path>,
        expo: Option<&Evaluation>,
    ) -> Result<Runtime> {
        let decide = |files| runtime::decide(self.app, platform, files);
        match (folder, expo) {
            (Some(folder), _) => decide(BuildFiles::Native(folder)),
            (None, Some(expo)) => decide(BuildFiles::Expo(&expo.public, &expo.source)),
            (None, None) => {
                let (config, file) = expo::static_config(&self.app.root)?;
                runtime::decide(self.app, platform, BuildFiles::Expo(&config, file))
            }
        }
    }

    fn evaluated(&self, job: Job<'_>) -> Result<Option<Evaluated>> {
        let Some(evaluator) = self.evaluator.as_ref().filter(|it| it.generates(job.platform))
        else {
            return Ok(None);
        };
        if self.purpose == Purpose::Audit && evaluator.is_static() {
            return Ok(None);
        }
        let stored = self.known.iter().rev().filter_map(|record| record.expo.as_ref());
        let mut in_fresh_clone = None;
        for stored in stored {
            match expo::reuse(job.tree, stored, job.installed) {
                Some(Reuse::Same(evaluation)) => {
                    return Ok(Some(Evaluated { evaluation, failure: None }));
                }
                Some(Reuse::AsFreshClone(evaluation)) => in_fresh_clone = Some(evaluation),
                None => {}
            }
        }
        if let Some(evaluation) = in_fresh_clone.filter(|_| self.purpose == Purpose::Check) {
            return Ok(Some(Evaluated { evaluation, failure: None }));
        }
        let wanted = match self.purpose {
            Purpose::Check if !self.known.iter().any(|it| it.reconstructed) => Wanted::Result,
            Purpose::Audit => Wanted::Result,
            _ => Wanted::Dependence,
        };
        evaluator.evaluate(job, wanted).map(Some)
    }
}

/// Adds all that does not come from Expo's config. Gives the files of other targets.
fn read_files(
    tree: &Tree<'_>,
    app: &App,
    own: &Package,
    linked: &[Package],
    record: &mut Record,
) -> Result<OtherTargets> {
    let platform = own.platform;
    let bundled = linked.par_iter().map(|library| libraries::bundled(tree, library));
    let bundled = bundled.collect::<Result<Vec<_>>>()?.concat();
    let mut sections = std::mem::take(&mut record.sections);
    sections.extend(libraries::settings(tree, app, linked)?);
    sections.extend(hooks::scripts(tree, app, platform)?);
    sections.extend(super::test_app::sections(tree, app, platform)?);
    let is_read =
        |name: &str| record.expo.as_ref().is_some_and(|it| it.surroundings.contains_key(name));
    sections.extend(profiles::build_profiles(tree, platform, &is_read));

    let folder = Folder { path: &folder::location(app, platform), own };
    let (mut variants, mut other_targets) = Default::default();
    if let Some(expo) = &record.expo {
        sections.extend(android::merged(&expo.sections, &bundled));
    } else if platform == Platform::Android {
        let project = android::read(tree, &folder)?;
        variants = project.variants(&bundled);
        other_targets = project.other_targets;
        sections.extend(project.sections);
    } else if platform.is_apple() {
        let project = apple::read(tree, &folder)?;
        (variants, other_targets) = (project.variants, project.other_targets);
        record.versions.extend(project.versions);
        sections.extend(project.sections.into_iter().chain(bundled));
    } else {
        for (_, path) in folder.list(tree)? {
            sections.extend(folder::unknown_file(tree, &path)?);
        }
        sections.extend(bundled);
    }
    sections.extend(joined(&variants));
    record.variants = variants.into_keys().collect();
    record.sections = grouped(items_of(&sections));
    Ok(other_targets)
}
