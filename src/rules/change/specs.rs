//! The findings in a package's specs.

use super::lost_specs;
use super::pair::Pair;
use crate::error::Result;
use crate::hash::hash_of;
use crate::native::Boundary;
use crate::rules::members::{self, Expected};
use crate::rules::{Finding, Hashes, RuleId};
use crate::snapshot::{PackageRecord, SpecRecord, Surfaces};
use crate::specs::SpecSource;
use crate::surface::declared::System;
use crate::surface::{Offer, Registry};

/// What all the js side's specs offer. One that has not changed has the binary's schema.
pub fn offers<'a>(pair: &Pair<'a>, surfaces: &Surfaces<'a>) -> Result<Vec<Offer<'a>>> {
    let mut offers = Vec::new();
    for (path, file) in &pair.js.specs {
        let changed = pair.change.specs.iter().find(|(other, _)| other.path == file.path);
        if let Some(record) = changed.map(|&(_, record)| record).or(pair.native.specs.get(path)) {
            offers.extend(surfaces.of_schema(record.schema.get())?);
        }
    }
    Ok(offers)
}

pub fn check<'a>(
    pair: &Pair<'a>,
    registry: &Registry<'a>,
    surfaces: &Surfaces<'a>,
) -> Result<Vec<Finding>> {
    let specs = &pair.change.specs;
    let sources = specs.iter().map(|(file, _)| SpecSource::new(pair.shown(&file.path), &file.text));
    let sources: Vec<_> = sources.collect();
    let mut expected = Vec::new();
    for ((_, record), source) in specs.iter().zip(&sources) {
        expected.extend(surfaces.of_schema(record.schema.get())?.into_iter().map(|offer| {
            Expected { package: pair.js.key(), offer, source: Some(source), gap: pair.gap(&offer) }
        }));
    }
    let hashes = Hashes {
        js: hash_of_specs(specs.iter().map(|&(_, record)| record), pair.native),
        native: hash_of_specs(pair.native.specs.values(), pair.native),
    };
    let found = members::check(surfaces.arena, &expected, registry, surfaces.platform)?;
    let complete = |finding| Finding {
        hashes: Some(hashes.clone()),
        ..with_legacy_hint(finding, pair.native)
    };
    Ok(found.into_iter().map(complete).collect())
}

/// Waivers for a snapshot of format 1 or 2 were made without the imports.
fn hash_of_specs<'s>(
    specs: impl Iterator<Item = &'s SpecRecord>,
    native: &PackageRecord,
) -> String {
    let mut all = String::new();
    for spec in specs {
        all.push_str(&spec.hash);
        all.extend(spec.imports.values().filter(|_| native.files.is_some()).map(String::as_str));
    }
    hash_of(all.as_bytes())
}

/// `js` is all that the package offers now.
pub fn check_lost<'a>(pair: &Pair<'a>, js: &[Offer<'a>], registry: &Registry<'a>) -> Vec<Finding> {
    // A class that implements a spec does not say what the spec has.
    let describes =
        |offer: &&Offer<'a>| offer.system == System::Codegen || !offer.implements_spec();
    let is_kept =
        |built: &Offer<'a>| js.iter().filter(describes).any(|offer| offer.key == built.key);
    let built =
        registry.iter().filter(|built| built.package == pair.js.key()).map(|built| built.offer);
    let lost = built.filter(|built| built.system == System::Codegen && !is_kept(built));
    let found =
        lost.filter_map(|lost| lost_specs::check(lost, pair.script(), pair.js.package.platform));
    let hashes = |finding: Finding| {
        let js = pair.change.read.script_record.hash.clone();
        let native = hash_of_specs(pair.native.specs.values(), pair.native);
        Finding { hashes: Some(Hashes { js, native }), ..pair.with_file_shown(finding) }
    };
    found.map(hashes).collect()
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
