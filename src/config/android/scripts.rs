//! The items of Gradle's scripts, properties and version catalogs.

use std::collections::BTreeMap;
use std::path::Path;

use crate::config::formats::gradle::{self, Statement};
use crate::config::formats::properties::Properties;
use crate::config::formats::{canonical, strings_in, text_of};
use crate::config::harmless;
use crate::config::record::{Items, Kind, bounded};
use crate::config::runtime::is_runtime_key;
use crate::error::Result;
use crate::native::readers::code_hash;

/// How the configurations that add a dependency end, in lower case.
const CONFIGURATIONS: [&str; 9] = [
    "implementation",
    "api",
    "compile",
    "compileonly",
    "runtimeonly",
    "classpath",
    "kapt",
    "ksp",
    "annotationprocessor",
];

pub struct Script {
    pub items: Items,
    /// The same with the variables that hold the app's version, as revision 1 had it.
    pub before: Items,
    /// Each with its version, where the script spells that out.
    pub dependencies: Vec<(Items, Option<String>)>,
    /// What is left without harmless statements and dependencies.
    pub code: String,
}

/// Each dependency is an item, and all that is left is one more.
pub fn script(path: &Path, shown: &str) -> Result<Script> {
    let mut dependencies = BTreeMap::new();
    let parsed = gradle::parse(shown, &text_of(path)?);
    let whole = gradle::code_of(&parsed);
    let kept = sift(parsed, &[], &mut dependencies);
    let code = gradle::code_of(&kept);
    let rest = |code: &str| {
        let mut items = Items::default();
        if !code.is_empty() {
            items.hash(Kind::File, shown, code_hash(shown, code).to_le_bytes());
        }
        items
    };
    let (items, before) = (rest(&without_version_variables(&code, &whole)), rest(&code));
    let dependencies = dependencies.into_iter().map(|(name, Dependency { code, version })| {
        let mut items = Items::default();
        items.hash(Kind::Dependency, format!("{name} in {shown}"), code);
        (items, version)
    });
    Ok(Script { items, before, dependencies: dependencies.collect(), code })
}

/// `code` without the local variables that only give the app its version in the `whole` script.
fn without_version_variables(code: &str, whole: &str) -> String {
    /// What follows a dot is a member, and no variable.
    fn words(line: &str) -> impl Iterator<Item = &str> {
        let paths = line.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c));
        paths.filter_map(|path| path.split('.').next())
    }
    let opens_block = |line: &&str| line.strip_suffix(" {").is_some_and(|it| words(it).eq([it]));
    let mut uses = BTreeMap::<_, (usize, usize)>::new();
    for line in whole.lines().filter(|line| !opens_block(line)) {
        let sets_version = matches!(words(line).next(), Some("versionCode" | "versionName"));
        for word in words(line) {
            let (of_version, others) = uses.entry(word).or_default();
            *if sets_version { of_version } else { others } += 1;
        }
    }
    let is_of_version = |line: &&str| {
        let declared = ["def ", "val "].iter().find_map(|start| line.strip_prefix(start));
        declared.and_then(|rest| rest.split_once('=')).is_some_and(|(name, value)| {
            let is_plain = value.chars().all(|c| c.is_alphanumeric() || " .-+'\"".contains(c));
            is_plain
                && uses
                    .get(name.trim())
                    .is_some_and(|&(of_version, others)| of_version > 0 && others == 1)
        })
    };
    code.split('\n').filter(|line| !is_of_version(line)).collect::<Vec<_>>().join("\n")
}

#[derive(Default)]
struct Dependency {
    code: String,
    version: Option<String>,
}

/// `within` has the heads of the blocks around the statements.
fn sift(
    statements: Vec<Statement>,
    within: &[&str],
    dependencies: &mut BTreeMap<String, Dependency>,
) -> Vec<Statement> {
    let mut kept = Vec::new();
    let mut statements = statements.into_iter().peekable();
    while let Some(statement) = statements.next() {
        if is_harmless(&statement, within.last().copied()) {
            continue;
        }
        if within.contains(&"dependencies")
            && let Some(name) = dependency_name(&statement)
        {
            if !harmless::is_debug_only(statement.word()) && !is_tool(&statement) {
                let code = format!("{}\n{}", within.join("\n"), statement.code());
                let spelled = code.chars().filter(|c| !c.is_whitespace() && !"()'\"".contains(*c));
                let dependency = dependencies.entry(name).or_default();
                dependency.code.extend(spelled);
                dependency.version = version(&statement);
            }
            continue;
        }
        let Statement { text, block } = statement;
        let had_block = !block.is_empty() || text == "dependencies";
        let block = sift(block, &[within, &[&bounded(&text)]].concat(), dependencies);
        let has_else = statements.peek().is_some_and(|next| next.word() == "else");
        if !had_block || !block.is_empty() || has_else {
            kept.push(Statement { text, block });
        }
    }
    kept
}

fn is_harmless(statement: &Statement, parent: Option<&str>) -> bool {
    let text = statement.text.as_str();
    if matches!(parent, Some("buildTypes" | "sourceSets")) {
        let name = strings_in(text).first().copied().unwrap_or(statement.word());
        return harmless::is_debug_only(name);
    }
    let declarations = ["def ", "val ", "var ", "fun ", "String ", "int ", "Integer "];
    let text = text.trim_start_matches("private ").trim_start_matches("static ");
    let text = declarations.iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
    let is_path = |c: char| c.is_alphanumeric() || "_.".contains(c);
    let subject = text.split(|c| !is_path(c)).next().unwrap_or_default();
    // These name their subject in a string: `extra["a"] = 1`, `resValue "string", "a", "b"`.
    let strings = strings_in(text);
    let quoted = match subject.rsplit('.').next() {
        Some("extra" | "set") => strings.first(),
        Some("resValue") => strings.get(1),
        _ => None,
    };
    // In a script, `kotlin` starts a block that can add sources.
    let names = subject.split('.').chain(quoted.copied()).filter(|&name| name != "kotlin");
    names.into_iter().any(harmless::is_gradle_name)
}

fn is_tool(dependency: &Statement) -> bool {
    coordinates(dependency).is_some_and(|name| harmless::is_build_tool(&name))
}

/// Its group and artifact.
fn coordinates(dependency: &Statement) -> Option<String> {
    let mut parts = strings_in(&dependency.text).into_iter().next()?.split(':');
    Some(format!("{}:{}", parts.next()?, parts.next()?))
}

fn version(dependency: &Statement) -> Option<String> {
    let version = strings_in(&dependency.text).into_iter().next()?.split(':').nth(2)?;
    version.starts_with(|c: char| c.is_ascii_digit()).then(|| bounded(version).into_owned())
}

fn dependency_name(statement: &Statement) -> Option<String> {
    let configuration = statement.word();
    let lower = configuration.to_ascii_lowercase();
    CONFIGURATIONS.iter().find(|end| lower.ends_with(*end))?;
    let argument = statement.text[configuration.len()..].trim_matches([' ', '(', ')']);
    let is_reference = argument.chars().all(|c| c.is_alphanumeric() || "._".contains(c));
    coordinates(statement).or_else(|| is_reference.then(|| argument.to_owned()))
}

pub fn property_items(properties: &Properties) -> Items {
    let mut items = Items::default();
    for (key, value) in properties {
        if !harmless::is_gradle_name(key) && !is_runtime_key(key) {
            items.hash(Kind::Setting, key, value);
        }
    }
    items
}

/// `None` if it does not parse.
pub fn catalog(text: &str, shown: &str) -> Option<Items> {
    let catalog: serde_json::Value = toml::from_str(text).ok()?;
    let mut items = Items::default();
    for (table, entries) in catalog.as_object()? {
        for (name, entry) in entries.as_object()? {
            let entry = canonical(entry);
            let is_tool = strings_in(&entry).iter().any(|text| {
                harmless::is_build_tool(text) || text.starts_with("com.android.application")
            });
            if !harmless::is_gradle_name(name) && !is_tool {
                items.hash(Kind::Dependency, format!("{table}.{name} in {shown}"), entry);
            }
        }
    }
    Some(items)
}
