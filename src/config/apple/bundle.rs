//! The files that Xcode copies into an app.

use std::path::Path;

use super::plists::{self, plist_items};
use crate::config::folder::artwork;
use crate::config::formats::{ending, file_name, read_json5};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Section};
use crate::config::tree::{Tree, all_files_at, is_in_harmless_folder};
use crate::error::Result;

/// A bundled file, or each file of a bundled folder, by its name in the binary.
pub fn resources(tree: &Tree<'_>, path: &Path) -> Result<Vec<Section>> {
    resources_as(tree, &path.file_name().unwrap_or_default().to_string_lossy(), path)
}

/// The same where the project spells its name as `own_name`.
pub fn resources_as(tree: &Tree<'_>, own_name: &str, path: &Path) -> Result<Vec<Section>> {
    let mut sections = Vec::new();
    for (name, file) in all_files_at(path)? {
        let inside = name.find('/').map_or("", |at| &name[at..]);
        let read = resource(tree, &format!("{own_name}{inside}"), &file)?.into_iter();
        sections.extend(read.map(|it| if is_in_harmless_folder(&name) { it.since(2) } else { it }));
    }
    Ok(sections)
}

/// `name` is the file's in the binary, but for the language that the resource as a whole has.
pub fn resource(tree: &Tree<'_>, name: &str, file: &Path) -> Result<Vec<Section>> {
    let above = file.ancestors().nth(name.split('/').count()).and_then(Path::file_name);
    let language = above.map(|it| it.to_string_lossy()).filter(|it| it.ends_with(".lproj"));
    let in_binary = language.map_or_else(|| name.to_owned(), |it| format!("{it}/{name}"));
    // Every folder of an asset catalog has this file, and only that of a set says anything.
    let set = name.split('/').find(|step| ending(step).ends_with("set") || ending(step) == "icon");
    if (file_name(name) == "Contents.json" && set.is_none()) || harmless::is_js_bundle(name) {
        return Ok(Vec::new());
    }
    if harmless::is_artwork_file(name) {
        return Ok(artwork(tree, &in_binary, file)?.into_iter().collect());
    }
    let mut items = Items::default();
    // JS can switch to another icon by its name.
    if let Some(icon) = set.filter(|set| matches!(&*ending(set), "appiconset" | "icon")) {
        items.has(Kind::Resource, icon);
        return Ok(vec![tree.section(file, items)]);
    }
    if file_name(name).starts_with("InfoPlist.") {
        for language in languages(&in_binary, file) {
            items.has(Kind::Language, format!("{language}.lproj/InfoPlist.strings"));
        }
        return Ok(vec![tree.section(file, items).since(2)]);
    }
    let is_understood = file_name(name) == "Expo.plist";
    match is_understood.then(|| plists::sections(tree, file, |it| plist_items(it, &str::is_empty)))
    {
        Some(Some(sections)) => Ok(sections),
        _ => Ok(vec![tree.resource(&in_binary, file)?]),
    }
}

/// That of a strings file's folder, or all that a catalog has.
fn languages(name: &str, file: &Path) -> Vec<String> {
    if ending(name) != "xcstrings" {
        return name
            .split('/')
            .filter_map(|it| it.strip_suffix(".lproj"))
            .map(Into::into)
            .collect();
    }
    let catalog = read_json5(file).unwrap_or_default();
    let texts = catalog["strings"].as_object().into_iter().flat_map(|all| all.values());
    texts
        .filter_map(|it| it["localizations"].as_object())
        .flat_map(|it| it.keys().cloned())
        .collect()
}
