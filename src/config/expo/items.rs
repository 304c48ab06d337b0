//! The items of an evaluated config.

use std::path::Path;

use serde_json::Value;

use super::environment::Environment;
use super::plugins::{Context, plugins};
use super::secrets::Secrets;
use super::values::{Values, public, static_config};
use crate::config::formats::properties::Properties;
use crate::config::formats::xml::Element;
use crate::config::formats::{canonical, file_name};
use crate::config::record::{Evaluation, Items, Kind, Origin, Section, grouped, items_of};
use crate::config::runtime::is_runtime_key;
use crate::config::tree::{Tree, entries_of, normal};
use crate::config::{android, apple, harmless};
use crate::discover::Package;
use crate::error::Result;
use crate::platform::Platform;

/// All that these keys do shows in the generated files.
const SHOWN_KEYS: [&str; 14] = [
    "scheme",
    "orientation",
    "userInterfaceStyle",
    "updates",
    "config",
    "infoPlist",
    "entitlements",
    "associatedDomains",
    "permissions",
    "blockedPermissions",
    "intentFilters",
    "allowBackup",
    "softwareKeyboardLayoutMode",
    "primaryColor",
];

/// Their updates have JS and assets alone, by a part of the package's name.
const UPDATERS: [&str; 5] = ["hot-updater", "code-push", "codepush", "ota-hot-update", "stallion"];

/// Whether updates come by a service that does not carry the config, as expo-updates does.
pub fn embeds_config(linked: &[Package]) -> bool {
    linked.iter().any(|it| UPDATERS.iter().any(|name| it.name.contains(name)))
}

/// The values of `extra`, where JS gets those of the binary.
fn extra(config: &Value, source: &str) -> Section {
    fn add(items: &mut Items, name: &str, value: &Value) {
        match value.as_object() {
            Some(entries) if !entries.is_empty() => {
                for (key, value) in entries.iter().filter(|(key, _)| !harmless::is_identity(key)) {
                    add(items, &format!("{name}.{key}"), value);
                }
            }
            _ if value.is_null() => {}
            _ => items.hash(Kind::Variable, name, canonical(value)),
        }
    }
    let mut items = Items::default();
    add(&mut items, "extra", &config["extra"]);
    Section { origin: Origin::new(source), items }.since(2).if_named("extra")
}

/// The same for an app whose config is not run.
pub fn static_extra(tree: &Tree<'_>) -> Option<Section> {
    let (config, name) = static_config(tree.root).ok()?;
    tree.depend_on(&tree.root.join(name));
    Some(extra(&config, name))
}

/// An evaluation without its surroundings and inputs.
pub fn evaluation(
    context: &Context<'_>,
    environment: &Environment,
    embeds_config: bool,
) -> Result<Evaluation> {
    let Context { tree, platform, outcome, config_file } = *context;
    let source = tree.shown(config_file);
    let files = &outcome.platforms[&platform].files;
    let own_id = outcome.config["ios"]["bundleIdentifier"].as_str().unwrap_or_default();
    let own_id = format!("CFBundleURLSchemes {own_id}");
    let generated = if platform == Platform::Android { of_android(files) } else { of_ios(files) };
    let mut sections: Vec<_> = generated
        .into_iter()
        .map(|items| Section { origin: Origin::new(&source), items })
        .collect();
    sections.extend(other_keys(context, !files.is_null())?);
    sections.extend(service_file(context)?);
    sections.extend(project_patches(tree, platform)?);
    let plugins = plugins(context)?;
    sections.extend(plugins.sections);

    if embeds_config {
        sections.push(extra(&outcome.config, &source));
    }

    let secrets = Secrets::of(tree, outcome, environment);
    let mut sections = grouped(items_of(&sections).filter(|item| item.name != own_id));
    for Section { items, .. } in &mut sections {
        *items = secrets.conceal(items);
    }
    let named = outcome.plugins.iter().filter_map(|it| Some((it.name.as_deref()?, &it.options)));
    Ok(Evaluation {
        source,
        public: public(&outcome.config, &files["infoPlist"], named),
        versions: plugins.versions,
        sections,
        ..Evaluation::default()
    })
}

fn of_ios(files: &Value) -> Vec<Items> {
    let mut properties = files["podfileProperties"].clone();
    // It holds the app's name.
    properties.as_object_mut().map(|all| all.remove("expo.inlineModules.xcodeProjectTargets"));
    let is_blank = |text: &str| text.trim().is_empty();
    vec![
        apple::plist_items(&files["infoPlist"], &is_blank),
        apple::plist_items(&files["expoPlist"], &is_blank),
        apple::entitlement_items(&files["entitlements"]),
        apple::podfile_properties(&properties),
    ]
}

fn of_android(files: &Value) -> Vec<Items> {
    let property = |line: &Value| {
        let value = line["value"].as_str().map_or_else(|| line["value"].to_string(), str::to_owned);
        Some((line["key"].as_str()?.to_owned(), value))
    };
    let lines = files["gradleProperties"].as_array().into_iter().flatten();
    let values = |name: &str, folder| {
        android::value_items(&Element::of_xml2js("resources", &files[name]["resources"]), folder)
    };
    vec![
        android::manifest_items(&Element::of_xml2js("manifest", &files["manifest"]["manifest"])),
        android::property_items(&lines.filter_map(property).collect::<Properties>()),
        values("strings", "values"),
        values("colors", "values"),
        values("colorsNight", "values-night"),
        values("styles", "values"),
    ]
}

/// Each key that is neither harmless nor shown in the generated files is hashed.
fn other_keys(context: &Context<'_>, has_files: bool) -> Result<Vec<Section>> {
    let is_left_out = |key: &str, _: &Value| {
        harmless::is_expo_key(key)
            || is_runtime_key(key)
            || ["googleServicesFile", "locales"].contains(&key)
            || (has_files && SHOWN_KEYS.contains(&key))
    };
    let mut values = Values::new(context.tree, context.platform, &is_left_out);
    values.add("", "", &context.outcome.config)?;
    let Values { mut items, mut sections, .. } = values;
    // Their files only translate names and usage texts.
    for language in
        context.outcome.config["locales"].as_object().into_iter().flat_map(|it| it.keys())
    {
        items.has(Kind::Resource, format!("locales.{language}"));
    }
    sections.push(Section { origin: Origin::new(context.tree.shown(context.config_file)), items });
    Ok(sections)
}

/// Firebase's file has one name in the binary, wherever a build machine keeps it.
fn service_file(context: &Context<'_>) -> Result<Option<Section>> {
    let Context { tree, platform, outcome, config_file } = *context;
    let Some(path) = outcome.config[platform.as_str()]["googleServicesFile"].as_str() else {
        return Ok(None);
    };
    let path = normal(&tree.root.join(path));
    let name =
        if platform.is_apple() { "GoogleService-Info.plist" } else { "google-services.json" };
    tree.depend_on(&path);
    if !path.is_file() {
        return Ok(None);
    }
    let mut section = tree.hashed(Kind::File, name, &path)?;
    if !path.starts_with(tree.root) {
        section.origin.source = tree.shown(config_file);
    }
    Ok(Some(section))
}

/// patch-project applies `cng-patches/ios+HASH.patch` to the generated project.
fn project_patches(tree: &Tree<'_>, platform: Platform) -> Result<Vec<Section>> {
    let folder = tree.root.join("cng-patches");
    tree.depend_on(&folder.join(""));
    let is_for_platform = |path: &&Path| {
        path.is_file() && file_name(&tree.shown(path)).starts_with(platform.as_str())
    };
    let entries = entries_of(&folder);
    entries.iter().map(|path| &**path).filter(is_for_platform).map(|path| tree.file(path)).collect()
}
