//! Reads an app's configuration, one platform at a time.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::Value;

use super::expo::{self, Installed, Job, Runs, native_folder};
use super::folder::{self, Folder};
use super::purpose::Purpose;
use super::reading::Reading;
use super::record::{Evaluation, RECIPE, Record, grouped, items_of, joined};
use super::runtime::{self, BuildFiles, Compilers, Earlier, Hermes, Runtime};
use super::tree::{OtherTargets, Tree};
use super::{android, apple, hooks, libraries, profiles};
use crate::discover::{App, Package};
use crate::error::Result;
use crate::files::Ignores;
use crate::host::Host;
use crate::platform::Platform;

pub struct Project {
    pub runtime: Runtime,
    pub hermes: Hermes,
    pub earlier: Earlier,
    pub record: Record,
    pub reading: Reading,
    /// The first recipe went by the patterns of `.gitignore` alone, and took any part of a native
    /// project for the whole. This is the record for its snapshots, where that makes a difference.
    by_patterns: Option<Record>,
    /// The files to watch.
    pub inputs: Vec<PathBuf>,
    /// The public part of Expo's config, where the native project is generated from it and the
    /// config ran.
    pub expo: Option<Value>,
    /// Why Expo's config could not be evaluated.
    pub unreadable: Option<String>,
    /// The installed file of each patch that is applied, by the name of its item.
    pub applied_patches: BTreeMap<String, PathBuf>,
    pub other_targets: OtherTargets,
}

impl Project {
    /// This project's record and a stored one, once for each profile that they are compared for.
    pub fn pairings(&self, native: &Record) -> Vec<(Record, Record)> {
        let fits = |it: &&Record| native.recipe == 1 && it.native_project == native.native_project;
        match self.by_patterns.as_ref().filter(fits) {
            Some(record) => expo::pairings(&record.in_terms_of(native.recipe, None), native),
            None => expo::pairings(&self.reading.comparable(&self.record, native), native),
        }
    }
}

/// Holds what the platforms of one command share.
pub struct Reader<'a> {
    app: &'a App,
    purpose: Purpose,
    profile: Option<String>,
    compilers: Compilers,
    /// `None` where no native project can be generated from an Expo config.
    runs: Option<Runs<'a>>,
    /// The same for `Project::by_patterns`. `None` where no snapshot needs that.
    runs_by_patterns: Option<Runs<'a>>,
    has_first_recipe: bool,
}

impl<'a> Reader<'a> {
    /// `known` are the records of the stored snapshots, and `profile` is one of `eas.json`.
    pub fn new(
        app: &'a App,
        known: Vec<&'a Record>,
        purpose: Purpose,
        profile: Option<&'a str>,
    ) -> Result<Self> {
        let profile = profiles::chosen(&app.root, profile)?;
        let runs = |is_kept: &dyn Fn(Platform) -> bool, known| {
            let platforms = Platform::DEFAULT.into_iter().filter(|&it| !is_kept(it)).collect();
            Some(Runs::new(expo::config_of(app)?, platforms, purpose, known, profile.clone()))
        };
        let mut first = known.clone();
        first.retain(|record| record.recipe == 1 && purpose == Purpose::Check);
        let has_first_recipe = !first.is_empty();
        let tree = Tree::with(&app.root, Ignores::by_patterns(&app.root));
        let by_patterns = || runs(&|it| expo::with_project_file(&tree, app, it).is_some(), first);
        Ok(Self {
            compilers: Compilers::of(&app.react_native.root, &app.react_native.manifest),
            runs: runs(&|platform| native_folder(app, platform).is_some(), known),
            runs_by_patterns: has_first_recipe.then(by_patterns).flatten(),
            app,
            purpose,
            profile,
            has_first_recipe,
        })
    }

    /// `own` is the app as a package, and `linked` are the libraries that its build links.
    pub fn project(&self, own: &Package, linked: &[Package], host: &dyn Host) -> Result<Project> {
        let (app, platform) = (self.app, own.platform);
        let (tree, kept) = (Tree::new(&app.root), native_folder(app, platform));
        let mut project =
            self.read(tree, kept.as_deref(), self.runs.as_ref(), own, linked, host)?;
        if !self.has_first_recipe {
            return Ok(project);
        }
        let tree = Tree::with(&app.root, Ignores::by_patterns(&app.root));
        let then = expo::with_project_file(&tree, app, platform);
        if then != kept || kept.is_some_and(|it| Ignores::of(&app.root).has_forced_file(&it)) {
            let runs = self.runs_by_patterns.as_ref();
            let mut record = self.read(tree, then.as_deref(), runs, own, linked, host)?.record;
            let unseen = grouped(project.record.items()).into_iter();
            record.sections.extend(unseen.map(|section| section.since(2)));
            project.by_patterns = Some(record);
        }
        Ok(project)
    }

    /// `kept` is the native project, unless it is generated or absent.
    fn read(
        &self,
        tree: Tree<'_>,
        kept: Option<&Path>,
        runs: Option<&Runs<'_>>,
        own: &Package,
        linked: &[Package],
        host: &dyn Host,
    ) -> Result<Project> {
        let (app, platform, compilers) = (self.app, own.platform, &self.compilers);
        let patches = libraries::patches(&tree, app, linked, platform)?;
        let versions: BTreeMap<_, _> = (linked.iter())
            .map(|library| (library.name.clone(), library.version().unwrap_or_default().to_owned()))
            .collect();
        let installed = Installed(format!("{platform} {versions:?} {}", patches.digest));
        let embeds_config = expo::embeds_config(linked);
        let job = Job { tree: &tree, platform, installed: &installed, embeds_config, host };
        let evaluation = runs.map(|runs| runs.evaluation(job)).transpose()?.flatten();
        let builds = evaluation.as_ref().map(Evaluation::of_builds).unwrap_or_default();
        let unreadable = builds.iter().find_map(|run| run.cause.clone());

        let runtime = self.runtime(platform, kept, builds.first().copied())?;
        let mut record = Record {
            recipe: RECIPE,
            reconstructed: self.purpose == Purpose::Reconstruct,
            native_project: kept.is_some(),
            versions,
            sections: patches.sections,
            expo: evaluation,
            ..Record::default()
        };
        if embeds_config && runs.is_some() && record.expo.is_none() {
            record.sections.extend(expo::static_extra(&tree));
        }
        let profile = self.profile.as_deref();
        let (other_targets, hermes) = rayon::join(
            || read_files(&tree, app, profile, own, linked, &mut record),
            || compilers.hermes(runtime.hermes),
        );
        let of_expo = record.expo.as_ref().map(|it| expo::inputs_of(&tree, it)).unwrap_or_default();
        Ok(Project {
            other_targets: other_targets?,
            earlier: Earlier::of(app, platform, compilers.default_hermes())?,
            reading: Reading::of(&tree, app, &record),
            inputs: tree.into_read().into_iter().chain(of_expo).collect(),
            expo: record.expo.as_ref().and_then(expo::public_of_builds),
            applied_patches: patches.applied,
            by_patterns: None,
            unreadable,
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
}

/// Adds all that does not come from Expo's config. Gives the files of other targets.
fn read_files(
    tree: &Tree<'_>,
    app: &App,
    profile: Option<&str>,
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
    let is_read = |name: &str| {
        record.expo.iter().flat_map(Evaluation::runs).any(|it| it.surroundings.contains_key(name))
    };
    sections.extend(profiles::build_profiles(tree, platform, profile, &is_read));

    let folder = Folder { path: &folder::location(app, platform), own };
    let (mut variants, mut other_targets) = Default::default();
    if let Some(expo) = &record.expo {
        let merged = android::merged(&expo.sections, &bundled);
        // What the first run takes out of a library's manifest, a profile may leave in.
        let known: BTreeSet<_> = items_of(&merged).map(|item| item.key()).collect();
        for run in &expo.other_runs {
            let left = android::merged(&run.sections, &bundled);
            let more = grouped(items_of(&left).filter(|item| !known.contains(&item.key())));
            sections.extend(more.into_iter().map(|section| section.since(2)));
        }
        sections.extend(merged);
        sections.extend(expo::kept_files(tree, &folder)?);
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
