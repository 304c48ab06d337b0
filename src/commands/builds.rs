//! The builds of a report, by names that tell them apart.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::files;
use crate::release::Client;
use crate::report::BuildInfo;
use crate::snapshot::Build;

/// Takes out the snapshots that `init` made of no real binary, where the platform now has one that
/// is real. One that the user has named stays. Gives their files.
pub fn set_aside_provisional(builds: &mut Vec<Build>, named: &[PathBuf]) -> Vec<String> {
    let real = builds.iter().filter(|build| !build.snapshot.provisional);
    let recorded: FxHashSet<_> = real.map(|build| build.snapshot.platform).collect();
    let is_replaced = |Build { file, snapshot }: &mut Build| {
        snapshot.provisional
            && snapshot.label.is_none()
            && recorded.contains(&snapshot.platform)
            && !named.contains(file)
    };
    builds.extract_if(.., is_replaced).map(|build| files::portable(&build.file)).collect()
}

/// Names each build by its label, or by as much more as it takes to tell it from the others.
pub fn describe(builds: &[Build]) -> Vec<BuildInfo> {
    let mut counts = FxHashMap::<_, usize>::default();
    for name in builds.iter().flat_map(short_names) {
        *counts.entry(name).or_default() += 1;
    }
    let info = |build: &Build| {
        let (file, snapshot) = (files::portable(&build.file), &build.snapshot);
        let unique = short_names(build).into_iter().find(|name| counts[name] == 1);
        BuildInfo {
            name: unique.unwrap_or_else(|| file.clone()),
            file,
            label: snapshot.label.clone(),
            platform: snapshot.platform,
            react_native: snapshot.react_native.clone(),
            release: snapshot.release.clone().unwrap_or_default(),
            reconstructed: snapshot.reconstructed.clone(),
            config_not_recorded: snapshot.config.is_none(),
            pending_changes: BTreeSet::new(),
            provisional: snapshot.provisional,
            update_clients: snapshot
                .packages
                .keys()
                .filter_map(|it| Client::of_package(it))
                .collect(),
        }
    };
    builds.iter().map(info).collect()
}

/// The shortest first.
fn short_names(Build { file, snapshot }: &Build) -> [String; 3] {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let label = snapshot.label.as_deref().unwrap_or(&stem);
    [label.to_owned(), format!("{label} ({})", snapshot.platform), files::portable(file)]
}
