//! A library's manifests, fonts and other resources.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ignore::overrides::OverrideBuilder;

use crate::config::android::{SourceFile, is_source_folder, manifest_items};
use crate::config::formats::{digest, ending, file_name, strings_in, text_of, xml};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Origin, Section};
use crate::config::tree::{
    Tree, all_files_at, entries_of, files_at, is_in_harmless_folder, normal,
};
use crate::discover::Package;
use crate::error::Result;
use crate::files;
use crate::native::readers::without_comments;
use crate::platform::Platform;

/// Where a library keeps fonts for its own or the app's build script to copy. In lower case.
const FONT_FOLDERS: [&str; 3] = ["fonts", "assets", "resources"];

/// Resources of Apple's that only native code can use, by the ending of the file or of its folder.
const INTERFACE_ENDINGS: [&str; 6] = ["lproj", "xcassets", "xib", "storyboard", "nib", "metallib"];

pub fn bundled(tree: &Tree<'_>, library: &Package) -> Result<Vec<Section>> {
    let mut reader = Reader { tree, library, sections: Vec::new() };
    match library.platform {
        Platform::Android => reader.android()?,
        Platform::Ios | Platform::Macos => reader.pod_resources()?,
        Platform::Windows => {}
    }
    for folder in entries_of(&library.root).iter().filter(|folder| is_font_folder(folder)) {
        for (name, path) in files_at(folder)? {
            if Kind::of_resource(&name) == Kind::Font {
                reader.add_file(Kind::Font, &path)?;
            }
        }
    }
    Ok(reader.sections)
}

fn is_font_folder(path: &Path) -> bool {
    path.file_name().is_some_and(|name| FONT_FOLDERS.iter().any(|it| name.eq_ignore_ascii_case(it)))
}

/// The podspecs of a library, wherever its autolinker looks for them.
pub fn podspecs(library: &Package) -> BTreeSet<PathBuf> {
    let usual = ["", "ios", "apple"].map(|folder| library.root.join(folder));
    let entries = usual.iter().chain(&library.source_folders).flat_map(|folder| entries_of(folder));
    entries.filter(|path| path.extension().is_some_and(|it| it == "podspec")).collect()
}

struct Reader<'a> {
    tree: &'a Tree<'a>,
    library: &'a Package,
    sections: Vec<Section>,
}

impl Reader<'_> {
    fn add(&mut self, path: &Path, items: Items) {
        self.tree.depend_on(path);
        let Package { name, root, .. } = self.library;
        let source = format!("{name}/{}", files::relative(root, path));
        self.tree.note(source.clone(), |source| _ = source.files.insert(path.to_owned()));
        let origin = Origin { owners: [name.clone()].into(), ..Origin::new(source) };
        self.sections.push(Section { origin, items });
    }

    /// Its name has the library's, because the app's build may or may not copy the file.
    fn add_file(&mut self, kind: Kind, path: &Path) -> Result<()> {
        let inside = files::relative(&self.library.root, path);
        let name = if kind == Kind::Font { file_name(&inside) } else { &inside };
        let mut items = Items::default();
        items.set(kind, format!("{name} of {}", self.library.name), digest(path)?);
        self.add(path, items);
        Ok(())
    }

    fn android(&mut self) -> Result<()> {
        let default = self.library.root.join("android");
        let configured = self.library.source_folders.iter().map(|folder| normal(folder));
        let folders: BTreeSet<_> = configured.chain([default]).filter(|it| it.is_dir()).collect();
        let enter = |folder: &str, name: &str| match SourceFile::of(&format!("{folder}/")) {
            Some(file) if file.is_resource() => true,
            Some(file) => !harmless::is_debug_only(file.set) && !is_source_folder(name),
            None => {
                !harmless::is_folder(name)
                    && name != "bin"
                    && !name.to_lowercase().starts_with("example")
            }
        };
        for folder in folders {
            for name in files::list_files(&folder, &enter)? {
                let path = folder.join(&name);
                match SourceFile::of(&name) {
                    Some(file) if file.is_manifest() => match xml::read(&path) {
                        Some(root) => self.add(&path, manifest_items(&root)),
                        None => self.add_file(Kind::File, &path)?,
                    },
                    Some(file) if file.is_asset() => {
                        self.add_file(Kind::of_resource(&name), &path)?;
                    }
                    Some(file) if file.is_resource() => self.add_file(Kind::Interface, &path)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn pod_resources(&mut self) -> Result<()> {
        for podspec in podspecs(self.library) {
            let folder = podspec.parent().unwrap_or(&self.library.root);
            let code = without_comments("a.podspec", &text_of(&podspec)?);
            for pattern in resource_patterns(&code, self.library.platform) {
                for (listed, path) in matching(folder, pattern)? {
                    let first = self.sections.len();
                    let name = files::relative(folder, &path);
                    let is_interface = |step| INTERFACE_ENDINGS.contains(&ending(step).as_str());
                    if name.split('/').any(is_interface) {
                        self.add_file(Kind::Interface, &path)?;
                    } else if ending(&name) != "xcprivacy" {
                        self.add_file(Kind::of_resource(&name), &path)?;
                    }
                    for section in &mut self.sections[first..] {
                        section.origin.since = is_in_harmless_folder(&listed).then_some(2);
                    }
                }
            }
        }
        Ok(())
    }
}

/// The strings in each assignment to `resources` or `resource_bundles`.
fn resource_patterns(code: &str, platform: Platform) -> Vec<&str> {
    let other = if platform == Platform::Macos { "ios" } else { "osx" };
    let is_for_another = |at: usize| {
        [other, "tvos", "visionos", "watchos", "test_spec"]
            .iter()
            .any(|it| code[..at].ends_with(it))
    };
    let mut patterns = Vec::new();
    for (at, _) in code.match_indices(".resource").filter(|&(at, _)| !is_for_another(at)) {
        let mut open = 0_usize;
        for line in code[at..].lines() {
            patterns.extend(strings_in(line));
            open += line.matches(['[', '{', '(']).count();
            open = open.saturating_sub(line.matches([']', '}', ')']).count());
            if open == 0 && !line.trim_end().ends_with([',', '=']) {
                break;
            }
        }
    }
    patterns
}

/// The files that one of `CocoaPods`' patterns matches, and those in the folders that it matches.
fn matching(folder: &Path, pattern: &str) -> Result<Vec<(String, PathBuf)>> {
    let wildcard = pattern.find(['*', '{', '?', '[']);
    let fixed =
        wildcard.map_or(pattern.len(), |at| pattern[..at].rfind('/').map_or(0, |at| at + 1));
    let (base, glob) = (normal(&folder.join(&pattern[..fixed])), &pattern[fixed..]);
    // A bundle's name is among the strings too, and may be that of a folder of sources.
    if !pattern.contains(['/', '.', '*']) || pattern.contains('#') || pattern.starts_with('/') {
        return Ok(Vec::new());
    }
    // Gradle writes into the package, and a pod's build does not.
    let all = all_files_at(&base)?.into_iter().filter(|(name, _)| !name.contains("android/build/"));
    if glob.is_empty() {
        return Ok(all.collect());
    }
    let glob = OverrideBuilder::new(&base).add(&format!("/{glob}")).and_then(|it| it.build());
    let matches = |(_, path): &(String, PathBuf)| {
        let mut within = path.ancestors().take_while(|step| *step != base);
        glob.as_ref().is_ok_and(|it| within.any(|step| it.matched(step, false).is_whitelist()))
    };
    Ok(all.filter(matches).collect())
}
