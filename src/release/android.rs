//! The release of a Gradle project. What is computed, or differs between variants, is not known.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::record::Release;
use super::values::{EXPO_CHANNEL_HEADER, agreed, text};
use crate::config::formats::gradle::{self, Statement};
use crate::config::formats::properties::{self, Properties};
use crate::config::formats::strings_in;
use crate::config::formats::xml::{self, Element};
use crate::config::is_debug_only;

const MANIFEST: &str = "AndroidManifest.xml";
const RUNTIME_VERSION: &str = "expo.modules.updates.EXPO_RUNTIME_VERSION";
const REQUEST_HEADERS: &str = "expo.modules.updates.UPDATES_CONFIGURATION_REQUEST_HEADERS_KEY";
const HOT_UPDATER_CHANNEL: &str = "com.hotupdater.CHANNEL";

pub fn read(folder: &Path) -> Release {
    let module = folder.join("app");
    let scripts = Scripts {
        app: script_in(&module),
        root: script_in(folder),
        properties: properties::read(&folder.join("gradle.properties")),
    };
    let sources = SourceSets::of(&module, &scripts);
    let expo_channel = || {
        let headers: Value = serde_json::from_str(&sources.meta_data(REQUEST_HEADERS)?).ok()?;
        text(&headers[EXPO_CHANNEL_HEADER])
    };
    Release {
        app_id: scripts.setting("applicationId"),
        app_version: scripts.setting("versionName"),
        build_number: scripts.setting("versionCode"),
        channel: expo_channel().or_else(|| sources.meta_data(HOT_UPDATER_CHANNEL)),
        runtime_version: (sources.meta_data(RUNTIME_VERSION))
            .map(|version| version.strip_prefix("string:").unwrap_or(&version).to_owned()),
    }
}

fn script_in(folder: &Path) -> Vec<Statement> {
    let files = ["build.gradle", "build.gradle.kts"].map(|name| folder.join(name));
    files.iter().flat_map(|file| gradle::read(file)).collect()
}

struct Scripts {
    app: Vec<Statement>,
    root: Vec<Statement>,
    properties: Properties,
}

impl Scripts {
    fn setting(&self, name: &str) -> Option<String> {
        let alterations = ["Suffix", "Override", ".set("].map(|ending| format!("{name}{ending}"));
        let is_altered = |statement: &&Statement| {
            alterations.iter().any(|alteration| statement.text.contains(alteration))
        };
        if release_statements(&self.app).iter().any(is_altered) {
            return None;
        }
        let android = self.app.iter().filter(|statement| statement.word() == "android");
        let statements = android.flat_map(|android| release_statements(&android.block));
        let values = statements.filter_map(|statement| assigned(&statement.text, name));
        agreed(values.map(|value| literal(value).or_else(|| self.variable(value))))
    }

    /// The statements that make a resource, which then takes the place of one in a file.
    fn generated_resources(&self) -> Vec<String> {
        let statements = release_statements(&self.app).into_iter();
        statements.filter(|it| it.text.contains("resValue")).map(|it| it.text.clone()).collect()
    }

    /// The value of a variable or property that is given a literal, and no other.
    fn variable(&self, reference: &str) -> Option<String> {
        let owners = ["rootProject.", "project.", "ext."];
        let name = owners.iter().fold(reference, |rest, owner| rest.trim_start_matches(owner));
        let name = name.trim_end_matches(".toInteger()").trim_end_matches(" as Integer");
        let outside_android = |statement: &&Statement| statement.word() != "android";
        let top = self.app.iter().chain(&self.root).filter(outside_android);
        let statements = top.flat_map(|top| release_statements(std::slice::from_ref(top)));
        let values = statements.filter_map(|statement| {
            let starts = ["def ", "val ", "var ", "project.", "ext."];
            let text = statement.text.as_str();
            assigned(starts.iter().fold(text, |rest, start| rest.trim_start_matches(start)), name)
        });
        agreed(values.map(literal).chain(self.properties.get(name).cloned().map(Some)))
    }
}

/// All statements at any depth, but for those of debug variants.
fn release_statements(statements: &[Statement]) -> Vec<&Statement> {
    let is_for_debugging = |statement: &Statement| {
        let mut names = strings_in(&statement.text).into_iter().chain([statement.word()]);
        !statement.block.is_empty() && names.any(is_debug_only)
    };
    let kept = statements.iter().filter(|statement| !is_for_debugging(statement));
    kept.flat_map(|kept| [kept].into_iter().chain(release_statements(&kept.block))).collect()
}

/// The `value` of `name value`, `name = value` or `name(value)`.
fn assigned<'t>(statement: &'t str, name: &str) -> Option<&'t str> {
    let rest = statement.trim_start_matches("defaultConfig.").strip_prefix(name)?;
    if !rest.starts_with([' ', '\t', '=', '(']) {
        return None;
    }
    let value = rest.trim().trim_start_matches('=').trim();
    Some(value.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(value))
}

fn literal(code: &str) -> Option<String> {
    let quoted = |quote| code.strip_prefix(quote)?.strip_suffix(quote);
    let value = match quoted('"').or_else(|| quoted('\'')) {
        Some(inner) => Some(inner).filter(|inner| !inner.contains(['"', '\'', '$', '\\'])),
        None => Some(code).filter(|code| code.bytes().all(|byte| byte.is_ascii_digit())),
    };
    value.filter(|value| !value.is_empty()).map(str::to_owned)
}

/// Those that a release variant may have.
struct SourceSets {
    manifests: Vec<Element>,
    strings: Vec<Element>,
    generated: Vec<String>,
}

impl SourceSets {
    fn of(module: &Path, scripts: &Scripts) -> Self {
        let entries = module.join("src").read_dir().into_iter().flatten().flatten();
        let kept = entries.filter(|entry| !is_debug_only(&entry.file_name().to_string_lossy()));
        let folders: Vec<PathBuf> = kept.map(|entry| entry.path()).collect();
        let values = folders.iter().flat_map(|it| it.join("res/values").read_dir()).flatten();
        Self {
            manifests: folders.iter().filter_map(|it| xml::read(&it.join(MANIFEST))).collect(),
            strings: values.flatten().filter_map(|file| xml::read(&file.path())).collect(),
            generated: scripts.generated_resources(),
        }
    }

    fn meta_data(&self, name: &str) -> Option<String> {
        let applications = self.manifests.iter().flat_map(|manifest| manifest.named("application"));
        let entries = applications.flat_map(|application| application.named("meta-data"));
        let named = entries.filter(|entry| entry.attribute("android:name") == Some(name));
        agreed(named.map(|entry| self.resolve(entry.attribute("android:value")?)))
    }

    fn resolve(&self, value: &str) -> Option<String> {
        let Some(name) = value.strip_prefix("@string/") else {
            let is_literal = !value.contains("${") && is_text(value) && keeps_its_digits(value);
            return is_literal.then(|| value.to_owned());
        };
        if self.generated.iter().any(|statement| strings_in(statement).contains(&name)) {
            return None;
        }
        let strings = self.strings.iter().flat_map(|resources| resources.named("string"));
        let named = strings.filter(|string| string.attribute("name") == Some(name));
        let texts = named.map(|string| string.text.trim().trim_matches('"'));
        agreed(texts.map(|text| is_text(text).then(|| text.to_owned())))
    }
}

/// Not a reference, and with no escape for the resource compiler to undo.
fn is_text(value: &str) -> bool {
    !value.is_empty() && !value.starts_with(['@', '?']) && !value.contains('\\')
}

/// An attribute that looks like a number is compiled to one, so `1.10` is read back as `1.1`.
fn keeps_its_digits(value: &str) -> bool {
    if let Ok(integer) = value.parse::<i32>() {
        return integer.to_string() == value;
    }
    match value.parse::<f32>() {
        // Outside this range Java writes an exponent.
        Ok(number) => (1e-3..1e7).contains(&number) && format!("{number:?}") == value,
        Err(_) => !value.starts_with("0x"),
    }
}
