//! Files that a library's own build scripts, or the setup of Swift packages, write into its folder.

use std::io::Read;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;

use super::kind::{Family, FileKind};
use crate::discover::statements::{Syntax, statements};
use crate::discover::{Package, strings};
use crate::files::{self, is_installed};

/// A build script with one of these may copy or download files.
const WRITING: &[&str] = &["FileUtils", "prepare_command", "script_phase", "ownload"];

/// How a podspec spells its own folder.
const POD_ROOTS: &[&str] =
    &["$PODS_TARGET_SRCROOT/", "${PODS_TARGET_SRCROOT}/", "$(PODS_TARGET_SRCROOT)/", "#{__dir__}/"];

pub fn is_within(path: &str, outer: &str) -> bool {
    path.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// `names` are the library's native files.
pub fn written_by_scripts<'n>(library: &Package, names: &[&'n str]) -> Vec<&'n str> {
    let mut written = scaffolded(library, names);
    let scripts = names.iter().filter(|name| {
        let endings = [".podspec", "/build.gradle", "/build.gradle.kts"];
        endings.iter().any(|ending| name.ends_with(ending))
    });
    let read = |name: &'n str| Some((name, files::read_lossy(&library.root.join(name)).ok()?));
    let mut writing: Vec<_> = scripts.copied().filter_map(read).collect();
    writing.retain(|(_, text)| WRITING.iter().any(|word| text.contains(word)));
    if writing.is_empty() {
        return written;
    }
    let declared: Vec<_> = writing.iter().flat_map(|(name, text)| outputs(name, text)).collect();
    written.extend(names.iter().filter(|name| declared.iter().any(|it| is_within(name, it))));
    written.extend(unpublished_libraries(library, names));
    if library.platform.is_apple() {
        written.extend(copies(library, names));
    }
    written
}

/// React Native gives a library that has only a podspec a `Package.swift`, with some headers.
fn scaffolded<'n>(library: &Package, names: &[&'n str]) -> Vec<&'n str> {
    const MARK: [u8; 18] = *b"// AUTO-SCAFFOLDED";
    let has_mark = |name: &str| {
        let mut start = [0; MARK.len()];
        let file = files::open(&library.root.join(name));
        file.is_ok_and(|mut file| file.read_exact(&mut start).is_ok()) && start == MARK
    };
    let is_scaffolded = |name: &&str| match *name {
        "Package.swift" => {
            names.iter().any(|name| name.ends_with(".podspec"))
                && !strings(&library.manifest.0["files"]).any(|it| it.ends_with("Package.swift"))
        }
        "react-native-spm-prefix.h" => true,
        _ => name.starts_with("include/") && has_mark(name),
    };
    names.iter().copied().filter(is_scaffolded).collect()
}

/// The `output_files` of a podspec's script phases that lie in the pod's own folder.
fn outputs(script: &str, text: &str) -> Vec<String> {
    let folder = script.rfind('/').map_or("", |end| &script[..=end]);
    let own = |path: &String| {
        let inside = POD_ROOTS.iter().find_map(|root| path.strip_prefix(root))?;
        Some(files::portable(&files::normalize(format!("{folder}{inside}").as_ref())))
    };
    let all = statements(text, Syntax::Hash);
    all.iter().flat_map(|it| it.value_of("output_files")).filter_map(own).collect()
}

/// `CocoaPods` takes no source from outside a pod's folder, so podspecs copy shared code into it.
/// The original counts.
fn copies<'n>(library: &Package, names: &[&'n str]) -> Vec<&'n str> {
    let base = |name: &'n str| name.rsplit('/').next().unwrap_or(name);
    let (shared, of_pod): (Vec<&str>, Vec<&str>) =
        names.iter().partition(|name| Family::of_path(name).is_none());
    let mut originals = FxHashMap::<_, Vec<_>>::default();
    for name in shared {
        originals.entry(base(name)).or_default().push(name);
    }
    let read = |name: &str| files::read(&library.root.join(name)).ok();
    let is_copy = |name: &&'n str| {
        let mut originals = originals.get(base(name)).into_iter().flatten();
        originals.any(|original| read(original).is_some_and(|bytes| Some(bytes) == read(name)))
    };
    of_pod.into_iter().filter(is_copy).collect()
}

/// Prebuilt libraries that neither came with an installed package nor were fetched on install.
fn unpublished_libraries<'n>(library: &Package, names: &[&'n str]) -> Vec<&'n str> {
    let has_script = |name: &&str| library.manifest.0["scripts"].get(name).is_some();
    if !is_installed(&library.root)
        || ["preinstall", "install", "postinstall"].iter().any(has_script)
    {
        return Vec::new();
    }
    let is_prebuilt = |name: &&str| {
        name.contains(".framework/")
            || name.contains(".xcframework/")
            || FileKind::of(name) == Some(FileKind::Binary)
    };
    let mut prebuilt: Vec<_> = names.iter().copied().filter(is_prebuilt).collect();
    let published = (!prebuilt.is_empty()).then(|| published_files(library)).flatten();
    prebuilt.retain(|name| {
        published
            .as_ref()
            .is_some_and(|it| !it.matched_path_or_any_parents(name, false).is_ignore())
    });
    prebuilt
}

/// `files` of `package.json`, which has the syntax of `.gitignore`.
fn published_files(library: &Package) -> Option<Gitignore> {
    let mut builder = GitignoreBuilder::new(".");
    for pattern in library.manifest.0["files"].as_array().filter(|all| !all.is_empty())? {
        let pattern = pattern.as_str().filter(|it| !matches!(*it, "." | "./" | "/"))?;
        builder.add_line(None, pattern.trim_start_matches("./")).ok()?;
    }
    builder.build().ok()
}
