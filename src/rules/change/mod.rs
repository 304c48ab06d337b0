//! What has changed in each package since a build, and all the findings that follow from that.

mod changes;
mod declared;
mod lost_specs;
mod pair;
mod read;
mod specs;

use std::path::Path;

pub use changes::{Changes, changed_specs};
pub use lost_specs::RULES;
pub use pair::{Change, NativeChange, Pair};
pub use read::Read;

use super::native_code::{self, Sides};
use super::{Finding, packages};
use crate::error::Result;
use crate::snapshot::{Snapshot, Surfaces};
use crate::surface::Registry;

/// Files are shown from the folder `shown_from`.
pub fn check_build<'a>(
    changes: &'a Changes<'_>,
    build: &'a Snapshot,
    surfaces: &mut Surfaces<'a>,
    shown_from: &'a Path,
) -> Result<Vec<Finding>> {
    let mut found = Vec::new();
    let mut registry = None;
    for js in changes.survey.packages() {
        let Some(native) = build.package(js.key()) else {
            found.push(packages::missing(&js.package));
            continue;
        };
        found.extend(packages::check_versions(&js.package, native));
        let Some(change) = changes.since(js, build) else { continue };
        let registry = match &mut registry {
            Some(registry) => registry,
            none => none.insert(surfaces.registry(build)?),
        };
        found.extend(check_package(&Pair { js, native, change, shown_from }, registry, surfaces)?);
    }
    Ok(found)
}

/// `registry` has all that the binary offers.
pub fn check_package<'a>(
    pair: &Pair<'a>,
    registry: &Registry<'a>,
    surfaces: &Surfaces<'a>,
) -> Result<Vec<Finding>> {
    let (js, native, read) = (&pair.js.package, pair.native, pair.change.read);
    let in_specs = specs::offers(pair, surfaces)?;
    let in_source = declared::offers(pair, surfaces);
    let mut found = specs::check(pair, registry, surfaces)?;
    found.extend(specs::check_lost(pair, &[&in_specs[..], &in_source].concat(), registry));
    match pair.change.native_code {
        NativeChange::None => {}
        NativeChange::OfHash(hash) => {
            found.push(native_code::by_hash(js, hash, &read.contents.boundaries, native));
        }
        NativeChange::InFiles => {
            let specs = pair.change.specs.iter().map(|&(file, _)| file).collect();
            let sides = Sides::of(
                js,
                &read.contents,
                &read.script,
                specs,
                native,
                pair.change.circumstances,
            );
            if sides.has_changed() {
                found.extend(declared::check(
                    pair, &sides, &in_source, &in_specs, registry, surfaces,
                )?);
                found.push(native_code::by_files(&sides, &found));
            }
        }
    }
    Ok(found.into_iter().map(|finding| packages::in_package(finding, js, Some(native))).collect())
}
