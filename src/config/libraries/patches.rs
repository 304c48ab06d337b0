//! The patch files of patch-package, pnpm, Yarn and Bun.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::bundled::podspecs;
use crate::config::formats::diff::{self, FileDiff};
use crate::config::formats::{ending, file_name, javascript, read_json5, text_of};
use crate::config::harmless;
use crate::config::record::{Items, Kind, PREBUILT, Section, short_hash};
use crate::config::tree::{Tree, entries_of, files_at, normal, workspace_root};
use crate::discover::{App, Manifest, Package, REACT_NATIVE, resolve, strings};
use crate::error::Result;
use crate::platform::Platform;

const EXPO_MODULE_CONFIG: &str = "expo-module.config.json";

const FOLDERS: [&str; 2] = ["patches", ".yarn/patches"];

/// Packages that are not linked and take part in a native build, with their JS too.
const BUILD_TOOLS: [&str; 8] = [
    "@react-native/gradle-plugin",
    "@react-native/codegen",
    "@react-native-community/cli-platform-android",
    "@react-native-community/cli-platform-ios",
    "@expo/config",
    "@expo/config-plugins",
    "@expo/prebuild-config",
    "expo-modules-autolinking",
];

/// Files that only the JS bundler reads, besides scripts.
const BUNDLED_ENDINGS: [&str; 10] =
    ["json", "map", "flow", "css", "html", "snap", "svg", "png", "tsbuildinfo", "wasm"];

#[derive(Default)]
pub struct Patches {
    pub sections: Vec<Section>,
    /// The installed file of each item whose patch is applied.
    pub applied: BTreeMap<String, PathBuf>,
    /// Of all patch files, whatever they patch.
    pub digest: String,
}

pub fn patches(
    tree: &Tree<'_>,
    app: &App,
    libraries: &[Package],
    platform: Platform,
) -> Result<Patches> {
    let linked = libraries.iter().map(|library| library.name.as_str());
    let names: Vec<_> =
        linked.chain(BUILD_TOOLS).chain(app.manifest.names("dependencies")).collect();
    let mut found = Patches::default();
    let mut changes = BTreeMap::<String, String>::new();
    for (path, declared) in patch_files(app)? {
        let (text, mut items) = (text_of(&path)?, Items::default());
        found.digest.push_str(&short_hash(&text));
        let owner = declared.as_deref().or_else(|| package_named_by(&tree.shown(&path), &names));
        for file in diff::parse(&text) {
            let Some((package, inside)) = split_installed(file.path).or(owner.zip(Some(file.path)))
            else {
                continue;
            };
            let library = libraries.iter().find(|library| library.name == package);
            let root = match library {
                Some(library) => Some(library.root.clone()),
                None if package == REACT_NATIVE => Some(app.react_native.root.clone()),
                None => resolve::package(&app.root, package),
            };
            let is_tool = BUILD_TOOLS.contains(&package);
            if !(is_tool || root.is_some()) || !is_built(inside, platform, is_tool) {
                continue;
            }
            let name = format!("{package}/{inside}");
            // Several patches can follow each other in one file.
            let all = changes.entry(name.clone()).or_default();
            all.push_str(&file.changes());
            items.hash(Kind::Patch, &name, &*all);
            if let Some(installed) =
                root.map(|root| root.join(inside)).filter(|it| is_applied(&file, it))
            {
                found.applied.insert(name, installed);
            }
            if let Some(library) = library.filter(|it| it.root.join(EXPO_MODULE_CONFIG).is_file()) {
                let how = if is_prebuilt(app, library) { PREBUILT } else { "" };
                items.set(Kind::PatchedModule, package, how.to_owned());
            }
        }
        found.sections.push(tree.section(&path, items));
    }
    Ok(found)
}

fn is_applied(diff: &FileDiff<'_>, installed: &Path) -> bool {
    diff.is_applied_to(text_of(installed).ok().filter(|_| installed.is_file()).as_deref())
}

/// Each patch file, with its package where a manifest names that.
fn patch_files(app: &App) -> Result<BTreeMap<PathBuf, Option<String>>> {
    let mut found = BTreeMap::new();
    for root in BTreeSet::from([&*app.root, workspace_root(&app.root)]) {
        let manifest = Manifest::read_if_present(root)?.0;
        let words =
            manifest["scripts"]["postinstall"].as_str().unwrap_or_default().split([' ', '=']);
        let chosen = words.skip_while(|&word| word != "--patch-dir").nth(1);
        for folder in FOLDERS.into_iter().chain(chosen) {
            let files = files_at(&normal(&root.join(folder)))?.into_iter();
            let patches = files.filter(|(name, _)| matches!(&*ending(name), "patch" | "diff"));
            found.extend(patches.map(|(_, path)| (path, None)));
        }
        let workspace = text_of(&root.join("pnpm-workspace.yaml"))?;
        let in_workspace = workspace.lines().filter_map(|line| line.rsplit_once(": "));
        let tables = [&manifest["patchedDependencies"], &manifest["pnpm"]["patchedDependencies"]];
        let in_manifest = tables.into_iter().filter_map(|table| table.as_object()).flatten();
        let in_manifest =
            in_manifest.filter_map(|(key, file)| Some((key.as_str(), file.as_str()?)));
        for (package, file) in in_manifest.chain(in_workspace) {
            let [package, file] = [package, file].map(|text| text.trim_matches([' ', '\'', '"']));
            let name = package.rsplit_once('@').map(|(name, _)| name).filter(|it| !it.is_empty());
            if ending(file) == "patch" {
                found.insert(normal(&root.join(file)), Some(name.unwrap_or(package).to_owned()));
            }
        }
    }
    Ok(found)
}

/// The package and the path in it, where a patch spells paths from the app's folder.
fn split_installed(path: &str) -> Option<(&str, &str)> {
    let (_, rest) = path.rsplit_once("node_modules/")?;
    let steps = usize::from(rest.starts_with('@'));
    let (at, _) = rest.match_indices('/').nth(steps)?;
    Some((&rest[..at], &rest[at + 1..]))
}

/// Each tool starts a patch's name with the package's, spelled in its own way, and then a version.
fn package_named_by<'n>(patch: &str, names: &[&'n str]) -> Option<&'n str> {
    let words = |text: &str| -> Vec<String> {
        let text = text.replace("%2F", "/");
        text.split(|c: char| !c.is_alphanumeric())
            .filter(|it| !it.is_empty())
            .map(Into::into)
            .collect()
    };
    let patch = words(file_name(patch));
    let is_version = |word: &String| {
        ["npm", "patch", "diff", "https"].contains(&word.as_str()) || word.parse::<u64>().is_ok()
    };
    let fits = |name: &&str| {
        patch.strip_prefix(&words(name)[..]).and_then(<[_]>::first).is_some_and(is_version)
    };
    names.iter().copied().filter(fits).max_by_key(|name| name.len())
}

/// Whether the native build for a platform can read a file of a package.
fn is_built(path: &str, platform: Platform, is_tool: bool) -> bool {
    let ending = ending(path);
    let is_in = |folders: &[&str]| path.split('/').any(|step| folders.contains(&step));
    let of_android =
        is_in(&["android", "ReactAndroid"]) || matches!(&*ending, "java" | "kt" | "gradle" | "kts");
    let of_apple = is_in(&["ios", "apple", "macos"])
        || matches!(&*ending, "m" | "mm" | "swift" | "podspec" | "rb");
    let is_for_another = (of_android && platform != Platform::Android)
        || (of_apple && !platform.is_apple())
        || (is_in(&["windows"]) && platform != Platform::Windows);
    let is_data = BUNDLED_ENDINGS.contains(&&*ending) && file_name(path) != EXPO_MODULE_CONFIG;
    let is_bundled =
        (javascript::is_javascript(path) && !is_tool) || (is_data && !of_android && !of_apple);
    // patch-package takes in what a build left in the package.
    let is_output = is_in(&[".gradle", ".cxx", ".idea", ".settings", "xcuserdata"])
        || (of_android && is_in(&["build", "bin"]) && !is_tool)
        || file_name(path).starts_with('.');
    !(is_for_another || is_bundled || is_output || harmless::is_file(path))
}

/// Whether a build takes an Expo module's prebuilt library, which no patch to its sources is in.
fn is_prebuilt(app: &App, module: &Package) -> bool {
    let options = &app.manifest.0["expo"]["autolinking"];
    let (keys, has_library) = if module.platform == Platform::Android {
        let config = read_json5(&module.root.join(EXPO_MODULE_CONFIG)).unwrap_or_default();
        (&["android"][..], !config["android"]["publication"].is_null())
    } else {
        (&["apple", "ios"][..], !entries_of(&module.root.join("prebuilds")).is_empty())
    };
    let pods = podspecs(module);
    let pods = pods.iter().filter_map(|podspec| podspec.file_stem()?.to_str());
    let project = module.name.trim_start_matches('@').replace('/', "-");
    let names: Vec<_> = pods.chain([&*module.name, &project]).collect();
    // The patterns are regular expressions, of which only the plain start is compared.
    let matches = |pattern: &str| {
        let pattern = pattern.trim_matches(['^', '$']);
        match pattern.find(['.', '*', '(', '[', '|', '\\', '?', '+']) {
            Some(at) => names.iter().any(|name| name.starts_with(&pattern[..at])),
            None => names.contains(&pattern),
        }
    };
    let scopes = keys.iter().map(|&key| &options[key]).chain([options]);
    let stated = scopes.map(|scope| &scope["buildFromSource"]).find(|list| list.is_array());
    has_library && !stated.into_iter().flat_map(strings).any(matches)
}
