//! Reads in full the packages that differ from some build's, and no others.

use std::path::PathBuf;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::copies;
use super::pair::{Change, NativeChange};
use crate::discover::{Role, SecondCopy};
use crate::error::Result;
use crate::files::is_installed;
use crate::host::{Host, meanwhile};
use crate::rules::native_code::{AppScript, Circumstances, Read};
use crate::rules::packages::is_react_native;
use crate::snapshot::{EarlierHashes, PackageRecord, Schemas, Snapshot};
use crate::specs::SpecFile;
use crate::survey::{Sources, Survey};
use crate::version::is_same_minor;

pub struct Changes<'s> {
    pub survey: &'s Survey,
    schemas: &'s Schemas,
    earlier: EarlierHashes,
    /// The second copies that some build does not know.
    copies: Vec<Sources>,
    /// By the package's folder.
    read: FxHashMap<PathBuf, Read>,
}

impl<'s> Changes<'s> {
    pub fn read(
        survey: &'s Survey,
        builds: &[&Snapshot],
        schemas: &'s mut Schemas,
        host: &dyn Host,
    ) -> Result<Self> {
        let earlier = EarlierHashes::of(&survey.keyed_packages(), builds)?;
        let is_new = |copy: &&SecondCopy| {
            builds
                .iter()
                .any(|build| !build.is_earlier_format() && copies::is_new(copy, survey, build))
        };
        let copies = survey.second_copies.iter().filter(is_new);
        let copies: Vec<_> =
            copies.map(|copy| Sources::of(copy.package.clone())).collect::<Result<_>>()?;
        let (mut changed, mut specs) = (Vec::new(), Vec::new());
        for js in survey.packages().chain(&copies) {
            let differences = builds.iter().filter_map(|build| difference(js, build, &earlier));
            let differences: Vec<_> = differences.collect();
            changed.extend((!differences.is_empty()).then_some(js));
            specs.extend(differences.into_iter().flat_map(|difference| difference.specs));
        }
        let (codegen, architecture) = (survey.codegen.as_ref(), survey.config.runtime.architecture);
        if !specs.is_empty() {
            for build in builds {
                schemas.learn(build, codegen);
            }
        }
        let read_all = || {
            changed
                .par_iter()
                .map(|js| Ok((js.package.root.clone(), Read::of(js, architecture)?)))
                .collect()
        };
        let (read, parsed): (Result<_>, _) =
            meanwhile(read_all, || schemas.parse(codegen, specs.into_iter(), host));
        parsed?;
        Ok(Self { survey, schemas, earlier, copies, read: read? })
    }

    pub fn copy(&self, copy: &SecondCopy) -> Option<&Sources> {
        self.copies.iter().find(|read| read.package.root == copy.package.root)
    }

    /// `None` where there is nothing for the rules to look at.
    pub fn since<'c>(&'c self, js: &'c Sources, build: &'c Snapshot) -> Option<Change<'c>> {
        let read = self.read.get(&js.package.root)?;
        let Difference { specs, native_code } = difference(js, build, &self.earlier)?;
        let specs = specs.into_iter().map(|file| (file, self.schemas.of(file))).collect();
        let circumstances = match js.package.role {
            Role::App => Circumstances::App,
            Role::Library if !is_installed(&js.package.root) => Circumstances::Local,
            _ => Circumstances::Installed,
        };
        let app = Some(AppScript { survey: self.survey, build });
        Some(Change { read, specs, native_code, circumstances, app, readers: build.readers })
    }
}

struct Difference<'c> {
    specs: Vec<&'c SpecFile>,
    native_code: NativeChange<'c>,
}

fn difference<'c>(
    js: &'c Sources,
    build: &Snapshot,
    earlier: &'c EarlierHashes,
) -> Option<Difference<'c>> {
    let native = build.package(js.key())?;
    // Another React Native is one finding, and not one for every spec and file.
    let versions = js.package.version().zip(native.version.as_deref());
    let other = versions.filter(|(own, built)| is_react_native(&js.package) && own != built);
    if other.is_some_and(|(own, built)| !is_same_minor(own, built)) {
        return None;
    }
    let native_code = match js.native.hash.as_deref() {
        _ if other.is_some() => NativeChange::None,
        _ if build.is_earlier_format() => {
            earlier.changed(js.key(), build).map_or(NativeChange::None, NativeChange::OfHash)
        }
        Some(hash) if Some(hash) == native.native_hash.as_deref() => NativeChange::None,
        Some(hash) if native.files.is_none() => NativeChange::OfHash(hash),
        Some(_) => NativeChange::InFiles,
        None => NativeChange::None,
    };
    let specs = changed_specs(js, native);
    let has_lost_spec = native.specs.keys().any(|path| !js.specs.contains_key(path));
    (native_code != NativeChange::None || !specs.is_empty() || has_lost_spec)
        .then_some(Difference { specs, native_code })
}

pub fn changed_specs<'c>(js: &'c Sources, native: &PackageRecord) -> Vec<&'c SpecFile> {
    let is_changed = |(path, file): &(&String, &SpecFile)| {
        native.specs.get(*path).is_none_or(|spec| !spec.is_of(file))
    };
    js.specs.iter().filter(is_changed).map(|(_, file)| file).collect()
}
