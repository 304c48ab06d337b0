//! The objects of a `project.pbxproj`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::settings::Settings;
use crate::config::formats::plist;
use crate::config::tree::{Tree, normal};
use crate::discover::strings;

/// No system opens a longer path.
const MAX_PATH: usize = 4096;

/// A project that stands for more files and settings, over all its configurations, is hashed.
const MAX_ENTRIES: usize = 1 << 20;

pub struct Xcode {
    pub file: PathBuf,
    /// The folder that has the `.xcodeproj`.
    pub folder: PathBuf,
    objects: Value,
    root: String,
    /// The folder of the group that each file or group is in.
    parents: BTreeMap<String, PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    App,
    /// Linked into the app.
    Library,
    Tests,
    /// An extension, an App Clip or a watch app.
    Other,
}

pub struct Configuration {
    pub name: String,
    pub settings: Settings,
}

pub fn text<'v>(object: &'v Value, key: &str) -> &'v str {
    object[key].as_str().unwrap_or_default()
}

impl Xcode {
    pub fn read(file: &Path) -> Option<Self> {
        let mut all = plist::read(file)?;
        let mut project = Self {
            file: file.to_owned(),
            folder: file.parent()?.parent()?.to_owned(),
            root: text(&all, "rootObject").to_owned(),
            objects: all.get_mut("objects")?.take(),
            parents: BTreeMap::new(),
        };
        let main = text(project.object(&project.root), "mainGroup").to_owned();
        let mut pending = vec![(main, project.folder.clone())];
        while let Some((id, parent)) = pending.pop() {
            if project.parents.insert(id.clone(), parent).is_none()
                && let Some(folder) = project.path(&id)
            {
                let children = strings(&project.object(&id)["children"]);
                pending.extend(children.map(|child| (child.to_owned(), folder.clone())));
            }
        }
        project.is_within_limits().then_some(project)
    }

    /// Lists refer to objects, and can name a large one any number of times.
    fn is_within_limits(&self) -> bool {
        let count = |list: &Value| list.as_array().map_or(0, Vec::len);
        let settings = |it: &Value| it["buildSettings"].as_object().map_or(0, serde_json::Map::len);
        let shared: Vec<_> = self.configurations_of(self.object(&self.root)).collect();
        let most_shared = shared.iter().map(|it| settings(it)).max().unwrap_or(0) + shared.len();
        let mut left = MAX_ENTRIES;
        self.all("PBXNativeTarget").all(|target| {
            let files = self.listed(target, "buildPhases").map(|phase| 1 + count(&phase["files"]));
            let each = files.sum::<usize>() + most_shared + 1;
            let own = self.configurations_of(target).map(|it| each + settings(it));
            own.chain([each]).all(|cost| left.checked_sub(cost).inspect(|&it| left = it).is_some())
        })
    }

    pub fn object(&self, id: &str) -> &Value {
        &self.objects[id]
    }

    /// The objects that a key of another refers to.
    pub fn listed<'x>(&'x self, object: &'x Value, key: &str) -> impl Iterator<Item = &'x Value> {
        strings(&object[key]).map(|id| self.object(id))
    }

    pub fn all(&self, isa: &'static str) -> impl Iterator<Item = &Value> {
        self.ids_of(isa).map(|id| self.object(id))
    }

    pub fn ids_of(&self, isa: &'static str) -> impl Iterator<Item = &str> {
        let objects = self.objects.as_object().into_iter().flatten();
        objects.filter(move |(_, object)| object["isa"] == isa).map(|(id, _)| id.as_str())
    }

    /// Where a file or group is. `None` for one of the SDK's, or a product.
    pub fn path(&self, id: &str) -> Option<PathBuf> {
        let object = self.object(id);
        let base = match text(object, "sourceTree") {
            "<group>" | "" => self.parents.get(id).unwrap_or(&self.folder),
            "SOURCE_ROOT" | "<absolute>" => &self.folder,
            _ => return None,
        };
        Some(normal(&base.join(text(object, "path")))).filter(|it| it.as_os_str().len() < MAX_PATH)
    }

    /// A file, or each language's file of one that is localised.
    pub fn paths(&self, id: &str) -> Vec<PathBuf> {
        let object = self.object(id);
        if object["isa"] == "PBXVariantGroup" {
            return strings(&object["children"]).filter_map(|child| self.path(child)).collect();
        }
        self.path(id).filter(|_| !text(object, "path").is_empty()).into_iter().collect()
    }

    pub fn product(target: &Value, configurations: &[Configuration]) -> Product {
        let is_for_watch =
            |it: &Configuration| it.settings.get("SDKROOT").as_deref() == Some("watchos");
        match text(target, "productType").trim_start_matches("com.apple.product-type.") {
            "application" if !configurations.iter().any(is_for_watch) => Product::App,
            "bundle.unit-test" | "bundle.ui-testing" => Product::Tests,
            kind if ["framework", "library", "bundle"].iter().any(|it| kind.starts_with(it)) => {
                Product::Library
            }
            _ => Product::Other,
        }
    }

    fn configurations_of<'x>(&'x self, owner: &Value) -> impl Iterator<Item = &'x Value> + use<'x> {
        self.listed(self.object(text(owner, "buildConfigurationList")), "buildConfigurations")
    }

    /// Each of a target's configurations, over the project's of the same name.
    pub fn configurations(&self, tree: &Tree<'_>, target: &Value) -> Vec<Configuration> {
        let read = |own: &Value| {
            let name = text(own, "name");
            let mut settings = Settings::new(&self.folder, text(target, "name"), name);
            let of_project = self.configurations_of(self.object(&self.root));
            for layer in of_project.filter(|shared| shared["name"] == name).chain([own]) {
                if let Some(file) = self.xcconfig(layer) {
                    settings.add_xcconfig(tree, &file, 0);
                }
                settings.add_stated(tree, &layer["buildSettings"], &self.file);
            }
            Configuration { name: name.to_owned(), settings }
        };
        self.configurations_of(target).map(read).collect()
    }

    fn xcconfig(&self, configuration: &Value) -> Option<PathBuf> {
        // From Xcode 16, a file in a synchronised folder is named by its path in that folder.
        match configuration["baseConfigurationReferenceAnchor"].as_str() {
            Some(folder) => {
                let inside = text(configuration, "baseConfigurationReferenceRelativePath");
                Some(self.path(folder)?.join(inside))
            }
            None => self.paths(text(configuration, "baseConfigurationReference")).pop(),
        }
    }
}
