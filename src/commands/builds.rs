//! The builds of a report, by names that tell them apart.

use rustc_hash::FxHashMap;

use crate::files;
use crate::report::BuildInfo;
use crate::snapshot::Build;

/// Names each build by its label, or by as much more as it takes to tell it from the others.
pub fn describe(builds: &[Build]) -> Vec<BuildInfo> {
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
