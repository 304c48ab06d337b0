//! What has changed in each package since a build, and all the findings that follow from that.

mod changes;
mod package;

use std::path::Path;

pub use changes::Changes;

use self::package::{Pair, check_package};
use super::{Finding, packages};
use crate::error::Result;
use crate::snapshot::{Snapshot, Surfaces};

/// Files are shown from the folder `shown_from`.
pub fn check_build<'a>(
    changes: &'a Changes<'_>,
    build: &'a Snapshot,
    surfaces: &mut Surfaces<'a>,
    shown_from: &Path,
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
