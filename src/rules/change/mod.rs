//! What has changed in each package since a build, and all the findings that follow from that.

mod calls;
mod changes;
mod copies;
mod declared;
mod lost_specs;
mod pair;
mod specs;

use std::path::Path;

use self::pair::{Change, NativeChange, Pair};
use bumpalo::Bump;
pub use changes::Changes;

use super::native_code::{self, Circumstances, Read, Sides};
use super::{Finding, Rule, packages};
use crate::config::Architecture;
use crate::error::Result;
use crate::snapshot::{PackageRecord, Readers, Schemas, Snapshot, Surfaces};
use crate::surface::Registry;
use crate::survey::Sources;

pub const RULES: &[&[Rule]] = &[copies::RULES, lost_specs::RULES];

/// Files are shown from the folder `shown_from`.
pub fn check_build<'a>(
    changes: &'a Changes<'_>,
    build: &'a Snapshot,
    surfaces: &mut Surfaces<'a>,
    shown_from: &'a Path,
) -> Result<Vec<Finding>> {
    let mut registry = None;
    let mut compare = |js: &'a Sources, native: &'a PackageRecord| -> Result<Vec<Finding>> {
        let mut found = Vec::from_iter(packages::check_versions(&js.package, native));
        if let Some(change) = changes.since(js, build) {
            let registry = match &mut registry {
                Some(registry) => registry,
                none => none.insert(surfaces.registry(build)?),
            };
            found.extend(check_package(
                &Pair { js, native, change, shown_from },
                registry,
                surfaces,
            )?);
        }
        Ok(found)
    };
    let mut found = Vec::new();
    for js in changes.survey.packages() {
        match build.package(js.key()) {
            Some(native) => found.extend(compare(js, native)?),
            None => found.push(packages::missing(&js.package, build)),
        }
    }
    for copy in changes
        .survey
        .second_copies
        .iter()
        .filter(|copy| copies::is_new(copy, changes.survey, build))
    {
        let Some(native) = build.package(&copy.package.name) else { continue };
        let js = changes.copy(copy).filter(|_| !build.is_earlier_format());
        let in_copy = js.map(|js| compare(js, native)).transpose()?.unwrap_or_default();
        found.extend(copies::findings(copy, native, in_copy));
    }
    Ok(found)
}

/// A library's next release, against a binary that has only its last one.
pub fn check_release(
    js: &Sources,
    native: &Sources,
    schemas: &Schemas,
    shown_from: &Path,
) -> Result<Vec<Finding>> {
    let architecture = Architecture::New;
    let record = PackageRecord::without_specs(native, architecture, None, std::iter::empty())?;
    let native = &record.with_specs(native, schemas);
    let specs = changes::changed_specs(js, native).into_iter().map(|file| (file, schemas.of(file)));
    let change = Change {
        read: &Read::of(js, architecture)?,
        specs: specs.collect(),
        native_code: NativeChange::InFiles,
        circumstances: Circumstances::Release,
        app: None,
        readers: Readers::CURRENT,
    };
    let arena = Bump::new();
    let mut surfaces = Surfaces::new(&arena, js.package.platform);
    let mut registry = Registry::default();
    registry.add(js.key(), surfaces.of_package(native)?);
    let found = check_package(&Pair { js, native, change, shown_from }, &registry, &surfaces)?;
    Ok(packages::check_versions(&js.package, native).into_iter().chain(found).collect())
}

/// `registry` has all that the binary offers.
fn check_package<'a>(
    pair: &Pair<'a>,
    registry: &Registry<'a>,
    surfaces: &Surfaces<'a>,
) -> Result<Vec<Finding>> {
    let (js, native, read) = (&pair.js.package, pair.native, pair.change.read);
    let in_specs = specs::offers(pair, surfaces)?;
    let in_source = read.contents.declared.as_ref().map_or(&[][..], |it| surfaces.of_source(it));
    let mut found = specs::check(pair, registry, surfaces)?;
    found.extend(specs::check_lost(pair, &[&in_specs[..], in_source].concat(), registry));
    match pair.change.native_code {
        NativeChange::None => {}
        NativeChange::OfHash(hash) => {
            found.push(native_code::by_hash(js, hash, &read.contents.boundaries, native));
        }
        NativeChange::InFiles => {
            let specs = pair.change.specs.iter().map(|&(file, _)| file).collect();
            let Change { circumstances, app, readers, .. } = pair.change;
            let sides = Sides::of(js, read, specs, native, circumstances, app, readers);
            if sides.has_changed() {
                calls::lower_corrections(&mut found, &sides);
                found.extend(declared::check(
                    pair, &sides, in_source, &in_specs, registry, surfaces,
                )?);
                found.push(native_code::by_files(&sides, &found));
            }
        }
    }
    Ok(found.into_iter().map(|finding| packages::in_package(finding, js, Some(native))).collect())
}
