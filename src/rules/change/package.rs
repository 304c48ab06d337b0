//! The findings for one package that has changed.

use std::path::Path;

use super::changes::{Change, NativeChange};
use crate::error::Result;
use crate::files;
use crate::hash::hash_of;
use crate::native::Boundary;
use crate::rules::members::{self, Expected};
use crate::rules::{Finding, Hashes, RuleId, native_code, packages};
use crate::snapshot::{PackageRecord, Surfaces};
use crate::specs::SpecSource;
use crate::surface::Registry;
use crate::survey::Sources;

/// The two sides of one package.
pub struct Pair<'a, 'p> {
    pub js: &'a Sources,
    pub native: &'a PackageRecord,
    pub change: Change<'a>,
    pub shown_from: &'p Path,
}

pub fn check_package<'a>(
    pair: &Pair<'a, '_>,
    registry: &Registry<'a>,
    surfaces: &mut Surfaces<'a>,
) -> Result<Vec<Finding>> {
    let (js, native) = (&pair.js.package, pair.native);
    let mut found = check_specs(pair, registry, surfaces)?;
    let boundaries = &pair.change.read.contents.boundaries;
    found.extend(match pair.change.native_code {
        NativeChange::None => None,
        NativeChange::OfHash(hash) => Some(native_code::by_hash(js, hash, boundaries, native)),
        NativeChange::InFiles => (native.files.as_ref() != Some(&pair.change.read.contents.files))
            .then(|| {
                native_code::by_hash(
                    js,
                    pair.js.native.hash.as_deref().unwrap_or_default(),
                    boundaries,
                    native,
                )
            }),
    });
    Ok(found)
}

fn check_specs<'a>(
    pair: &Pair<'a, '_>,
    registry: &Registry<'a>,
    surfaces: &Surfaces<'a>,
) -> Result<Vec<Finding>> {
    let specs = &pair.change.specs;
    let sources: Vec<_> = (specs.iter())
        .map(|(file, _)| SpecSource::new(files::relative(pair.shown_from, &file.path), &file.text))
        .collect();
    let mut expected = Vec::new();
    for ((_, record), source) in specs.iter().zip(&sources) {
        let offers = surfaces.of_schema(record.schema.get())?.into_iter();
        let package = pair.js.key();
        expected.extend(offers.map(|offer| Expected {
            package,
            offer,
            source: Some(source),
            gap: None,
        }));
    }
    let hash = |hashes: Vec<&str>| hash_of(hashes.concat().as_bytes());
    let hashes = Hashes {
        js: hash(specs.iter().map(|(file, _)| file.hash.as_str()).collect()),
        native: hash(pair.native.specs.values().map(|spec| spec.hash.as_str()).collect()),
    };
    let found = members::check(surfaces.arena, &expected, registry, surfaces.platform)?;
    let complete = |finding| {
        let finding =
            Finding { hashes: Some(hashes.clone()), ..with_legacy_hint(finding, pair.native) };
        packages::in_package(finding, &pair.js.package, Some(pair.native))
    };
    Ok(found.into_iter().map(complete).collect())
}

/// For a snapshot that does not have what its native sources declare.
fn with_legacy_hint(mut finding: Finding, native: &PackageRecord) -> Finding {
    let is_legacy = |kind: &Boundary| matches!(kind, Boundary::NoSpec | Boundary::BridgeMethods);
    if matches!(finding.rule, RuleId::MissingModule | RuleId::MissingComponent)
        && native.declared.is_none()
        && native.native_hash.is_some()
        && native.boundaries.iter().any(is_legacy)
    {
        finding
            .message
            .push_str(" The binary has native code without specs here, which may provide it.");
    }
    finding
}
