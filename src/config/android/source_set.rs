//! The files under a Gradle module's `src`.

use std::path::Path;

use super::{manifest, resources};
use crate::config::folder::artwork;
use crate::config::formats::{ending, file_name, xml};
use crate::config::harmless;
use crate::config::record::Section;
use crate::config::tree::Tree;
use crate::error::Result;

/// Whether a folder of a source set holds nothing but code.
pub fn is_source_folder(name: &str) -> bool {
    matches!(name, "java" | "kotlin" | "cpp" | "jni" | "aidl")
}

/// A path of the form `module/src/set/inside`.
#[derive(Clone, Copy)]
pub struct SourceFile<'p> {
    pub set: &'p str,
    pub inside: &'p str,
}

impl<'p> SourceFile<'p> {
    pub fn of(path: &'p str) -> Option<Self> {
        let at = if path.starts_with("src/") { 0 } else { path.find("/src/")? + 1 };
        let (set, inside) = path[at + "src/".len()..].split_once('/')?;
        Some(Self { set, inside })
    }

    pub fn is_manifest(self) -> bool {
        self.inside.starts_with("AndroidManifest") && ending(self.inside) == "xml"
    }

    /// Whether JS can ask for it by name.
    pub fn is_asset(self) -> bool {
        ["assets/", "res/raw", "res/font"].iter().any(|start| self.inside.starts_with(start))
    }

    pub fn is_resource(self) -> bool {
        self.inside.starts_with("res/") || self.is_asset()
    }

    /// A manifest that does not parse is hashed.
    pub fn manifest(tree: &Tree<'_>, path: &Path) -> Result<Section> {
        match xml::read(path) {
            Some(root) => Ok(tree.section(path, manifest::items(&root))),
            None => tree.file(path),
        }
    }

    /// Nothing for what the JS bundler put there.
    pub fn resource(self, tree: &Tree<'_>, path: &Path, icons: &[String]) -> Result<Vec<Section>> {
        let name = file_name(self.inside);
        let stem = name.split('.').next().unwrap_or(name);
        let folder = self.inside.rsplit('/').nth(1).unwrap_or_default();
        if self.inside.starts_with("res/") && folder.starts_with("values") {
            let Some(root) = xml::read(path) else { return Ok(vec![tree.file(path)?]) };
            let colours = resources::artwork_colours(&root, folder)
                .map(|(name, items)| tree.section(path, items).if_named(name).since(2));
            return Ok(colours
                .chain([tree.section(path, resources::values(&root, folder))])
                .collect());
        }
        let is_icon = |icon: &String| {
            let layers = ["", "_foreground", "_background", "_monochrome", "_round"];
            stem.strip_prefix(icon).is_some_and(|rest| layers.contains(&rest))
        };
        let is_artwork =
            !self.is_asset() && (harmless::is_artwork(stem) || icons.iter().any(is_icon));
        // The bundler names a picture after its path.
        let has_bundle = || path.with_file_name("../../assets/index.android.bundle").is_file();
        let is_bundled = stem.trim_start_matches('_').starts_with("node_modules_")
            || ((stem.starts_with("src_") || stem.contains("assets_")) && has_bundle());
        Ok(match (is_bundled, is_artwork) {
            (true, _) => Vec::new(),
            (false, true) => artwork(tree, self.inside, path)?.into_iter().collect(),
            (false, false) => vec![tree.resource(self.inside, path)?],
        })
    }
}
