//! Checks an app's JavaScript against the snapshots of its binaries.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Common, bundler};
use crate::config::bundle_version;
use crate::discover::{App, Role};
use crate::error::{Code, Error, Result};
use crate::files;
use crate::hash::hash_of;
use crate::host::{Host, with_progress};
use crate::native::Boundary;
use crate::platform::Platform;
use crate::report::{BuildInfo, Report};
use crate::rules::{self, Finding, Hashes, RuleId, packages};
use crate::schema::{self, Entry, Schema};
use crate::snapshot::{Build, PackageRecord, Schemas, Snapshot, read_builds};
use crate::specs::{SpecFile, SpecSource};
use crate::survey::{Sources, Survey};

#[derive(Deserialize)]
pub struct CheckRequest {
    #[serde(flatten)]
    common: Common,
    bundle: Option<PathBuf>,
    /// The files of a release bundle.
    bundled: Option<Vec<PathBuf>>,
}

#[derive(Serialize)]
pub struct Checked {
    pub report: Report,
    /// The files that the result depends on, as far as they can be watched.
    inputs: Vec<String>,
}

pub fn check(request: &CheckRequest, host: &dyn Host) -> Result<Checked> {
    let mut policy = request.common.policy()?;
    let app = request.common.app(&policy, host)?;
    policy.keep_waivers_for_audit(false);
    let bundle = request.bundle.as_deref().map(bundle_version).transpose()?.flatten();
    let against = &request.common.against(&policy);
    let mut builds = with_progress(host, "Reading snapshots", || read_builds(against))?;
    if let Some(platform) = policy.platform {
        builds.retain(|build| build.snapshot.platform == platform);
        if builds.is_empty() {
            return Err(Error::new(Code::NoSnapshot, format!("no snapshot found for {platform}"))
                .in_file(&against[0]));
        }
    }

    let mut inputs = against.clone();
    inputs.extend(builds.iter().map(|build| build.file.clone()));
    inputs.extend(policy.file.clone());
    let infos = describe(&builds);
    let mut schemas = Schemas::default();
    let mut found = Vec::new();
    for platform in
        builds.iter().map(|build| build.snapshot.platform).collect::<BTreeSet<Platform>>()
    {
        let survey = Survey::of(&app, platform, host)?;
        inputs.extend(bundler::inputs(&app, &survey));
        if let Some(bundled) = &request.bundled {
            policy.not_bundled = bundler::absent_packages(&app, &survey, bundled);
        }
        let snapshots = || builds.iter().map(|build| &build.snapshot);
        for snapshot in
            snapshots().filter(|snapshot| snapshot.codegen.as_deref() == survey.codegen_version())
        {
            schemas.learn(snapshot);
        }
        let changed =
            snapshots().filter(|snapshot| snapshot.platform == platform).flat_map(|snapshot| {
                survey.packages().flat_map(|package| changed_specs(&survey, package, snapshot))
            });
        schemas.parse(&survey, changed, host)?;

        let mut checker = Checker {
            app: &app,
            survey: &survey,
            schemas: &schemas,
            bundle,
            known: FxHashMap::default(),
        };
        for (snapshot, info) in
            snapshots().zip(&infos).filter(|(snapshot, _)| snapshot.platform == platform)
        {
            let findings = checker.build(snapshot)?.into_iter();
            found.extend(
                findings.map(|finding| Finding { builds: vec![info.name.clone()], ..finding }),
            );
        }
    }
    let inputs = inputs.iter().map(|path| path.to_string_lossy().into_owned()).collect();
    Ok(Checked { report: Report::new(found, &policy).with_builds(infos), inputs })
}

/// Names each build by its label, or by as much more as it takes to tell it from the others.
fn describe(builds: &[Build]) -> Vec<BuildInfo> {
    let names: Vec<[String; 3]> = (builds.iter())
        .map(|Build { file, snapshot }| {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            let label = snapshot.label.as_deref().unwrap_or(&stem);
            [label.to_owned(), format!("{label} ({})", snapshot.platform), files::portable(file)]
        })
        .collect();
    let mut counts = FxHashMap::<_, usize>::default();
    for name in names.iter().flatten() {
        *counts.entry(name).or_default() += 1;
    }
    let infos =
        builds.iter().zip(&names).map(|(Build { snapshot, .. }, names @ [.., file])| BuildInfo {
            name: names.iter().find(|name| counts[name] == 1).unwrap_or(file).clone(),
            file: file.clone(),
            label: snapshot.label.clone(),
            platform: snapshot.platform,
            react_native: snapshot.react_native.clone(),
        });
    infos.collect()
}

/// The spec files that the rules have to look at for one build.
fn changed_specs<'s>(survey: &Survey, js: &'s Sources, build: &Snapshot) -> Vec<&'s SpecFile> {
    // A missing package and another React Native are one finding each, not one for every spec.
    let comparable = js.package.role != Role::Core
        || crate::version::is_same_minor(&survey.react_native_version, &build.react_native);
    let Some(native) = build.packages.get(js.key()).filter(|_| comparable) else {
        return Vec::new();
    };
    let changed = js
        .specs
        .iter()
        .filter(|(path, file)| native.specs.get(*path).is_none_or(|spec| spec.hash != file.hash));
    changed.map(|(_, file)| file).collect()
}

/// A spec's path, its hash, and the address of its shared schema.
type SpecId<'c> = (&'c str, &'c str, usize);

struct Checker<'c> {
    app: &'c App,
    survey: &'c Survey,
    schemas: &'c Schemas,
    bundle: Option<u32>,
    /// The findings in specs, by package and by the schemas that a build has for it.
    known: FxHashMap<(&'c str, Vec<SpecId<'c>>), Vec<Finding>>,
}

impl<'c> Checker<'c> {
    fn build(&mut self, build: &'c Snapshot) -> Result<Vec<Finding>> {
        let mut found = rules::runtime::check(self.survey, self.bundle, build);
        let own = &self.survey.own.package;
        let of_app =
            [packages::not_installed(self.app, own), rules::runtime::conflicts(self.survey)];
        let in_app = |finding| packages::in_package(finding, own, build.package("."));
        found.extend(of_app.concat().into_iter().map(in_app));
        for js in self.survey.packages() {
            let Some(native) = build.package(js.key()) else {
                found.push(packages::missing(&js.package));
                continue;
            };
            let of_versions = packages::check_versions(&js.package, native);
            let hash =
                js.native.hash.as_ref().filter(|&hash| Some(hash) != native.native_hash.as_ref());
            if let Some(hash) = hash
                && (of_versions.is_none() || !packages::is_react_native(&js.package))
            {
                found.push(rules::native_code::by_hash(
                    &js.package,
                    hash,
                    &js.native.boundaries,
                    native,
                ));
            }
            found.extend(of_versions);

            let changed = changed_specs(self.survey, js, build);
            if changed.is_empty() {
                continue;
            }
            let specs = native.specs.iter().map(|(path, spec)| {
                (path.as_str(), spec.hash.as_str(), spec.schema.as_ptr().addr())
            });
            let key = (js.key(), specs.collect());
            if !self.known.contains_key(&key) {
                self.known.insert(key.clone(), self.specs(&changed, native)?);
            }
            found.extend(self.known[&key].iter().map(|finding| {
                packages::in_package(
                    with_legacy_hint(finding.clone(), native),
                    &js.package,
                    Some(native),
                )
            }));
        }
        Ok(found)
    }

    fn specs(&self, changed: &[&SpecFile], native: &PackageRecord) -> Result<Vec<Finding>> {
        let arena = Bump::new();
        let read = |text: &str| {
            Ok(schema::read(&arena, arena.alloc_str(text).as_bytes(), &Schema::default())?.entries)
        };
        let platform = self.survey.platform;
        // Of `NativeA.ts` and `NativeA.ios.ts`, codegen builds the first.
        let is_shadowed = |path: &str| {
            let generic = path.replacen(&format!(".{platform}."), ".", 1);
            generic != path && native.specs.contains_key(&generic)
        };
        let built = native.specs.iter().filter(|(path, _)| !is_shadowed(path));
        let built: Vec<&Entry<'_>> =
            built.map(|(_, spec)| read(&spec.schema)).collect::<Result<Vec<_>>>()?.concat();

        let sources: Vec<_> = changed
            .iter()
            .map(|file| std::rc::Rc::new(SpecSource::new(self.shown(&file.path), &file.text)))
            .collect();
        let mut js = Vec::new();
        for (file, source) in changed.iter().zip(&sources) {
            js.extend(
                read(self.schemas.of(file))?.into_iter().map(|entry| (entry, Some(source.clone()))),
            );
        }
        let hash = |hashes: Vec<&str>| hash_of(hashes.concat().as_bytes());
        let hashes = Hashes {
            js: hash(changed.iter().map(|file| file.hash.as_str()).collect()),
            native: hash(native.specs.values().map(|spec| spec.hash.as_str()).collect()),
        };
        let found = super::compare::check_entries(&arena, &js, &built, platform)?.into_iter();
        Ok(found.map(|finding| Finding { hashes: Some(hashes.clone()), ..finding }).collect())
    }

    /// A path from the current folder if the app is in it, as annotations need, or else from the app.
    fn shown(&self, file: &Path) -> String {
        let here = crate::discover::resolve::real(Path::new("."))
            .filter(|here| self.app.root.starts_with(here));
        files::relative(here.as_ref().unwrap_or(&self.app.root), file)
    }
}

fn with_legacy_hint(mut finding: Finding, native: &PackageRecord) -> Finding {
    let is_legacy = |kind: &Boundary| matches!(kind, Boundary::NoSpec | Boundary::BridgeMethods);
    if matches!(finding.rule, RuleId::MissingModule | RuleId::MissingComponent)
        && native.native_hash.is_some()
        && native.boundaries.iter().any(is_legacy)
    {
        finding
            .message
            .push_str(" The binary has native code without specs here, which may provide it.");
    }
    finding
}
