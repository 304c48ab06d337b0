//! Where a package's specs are.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::find::{SpecFile, find_specs};
use crate::discover::{Package, Role, resolve};
use crate::error::{Code, Error, Result};
use crate::files;
use crate::platform::Platform;

/// Spec files, by their paths relative to the package.
pub type Specs = BTreeMap<String, SpecFile>;

pub fn specs_of(package: &Package) -> Result<Specs> {
    let mut folders: Vec<_> = package
        .manifest
        .spec_folders(package.platform)
        .into_iter()
        .map(|folder| package.root.join(folder))
        .collect();
    if folders.is_empty() {
        folders.extend(gradle_spec_folder(package));
    }
    let mut specs = BTreeMap::new();
    for folder in folders {
        let Some(real) = resolve::real(&folder) else {
            if package.role == Role::App {
                return Err(Error::new(
                    Code::InvalidProject,
                    "codegenConfig.jsSrcsDir names no folder",
                )
                .in_file(&folder));
            }
            // A library that ships its generated code may leave its specs out.
            continue;
        };
        let prefix = files::relative(
            &package.root,
            &if real.starts_with(&package.root) { real.clone() } else { folder },
        );
        for (path, spec) in find_specs(&real, package.platform)? {
            // Core has a sample that no app links.
            let is_sample = package.role == Role::Core && path.contains("NativeSampleTurboModule");
            if !is_sample && !package.is_foreign(&spec.path) {
                specs.insert(files::portable(&Path::new(&prefix).join(path)), spec);
            }
        }
    }
    Ok(specs)
}

/// Gradle runs codegen for a library that applies React Native's plugin, `codegenConfig` or not.
fn gradle_spec_folder(package: &Package) -> Option<PathBuf> {
    let android = package
        .source_folders
        .first()
        .filter(|_| package.role == Role::Library && package.platform == Platform::Android)?;
    let script = ["build.gradle", "build.gradle.kts"]
        .iter()
        .find_map(|name| files::read_lossy(&android.join(name)).ok())?;
    let applies = ["com.facebook.react\"", "com.facebook.react'"].iter().any(|id| {
        script.lines().any(|line| {
            line.contains(id) && (line.contains("plugin") || line.trim_start().starts_with("id"))
        })
    });
    let named = script
        .lines()
        .find(|line| line.contains("jsRootDir"))
        .and_then(|line| line.split(['"', '\'']).nth(1));
    applies.then(|| {
        named
            .map(|folder| android.join(folder))
            .filter(|folder| folder.is_dir())
            .unwrap_or_else(|| package.root.clone())
    })
}
