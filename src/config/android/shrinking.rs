//! Whether a release build is shrunk, and the rules that keep code in it.

use std::path::Path;

use crate::config::formats::gradle::{self, Statement};
use crate::config::formats::properties::{self, Properties};
use crate::config::formats::{strings_in, text_of};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Section, bounded};
use crate::config::tree::{Tree, entries_of};
use crate::error::Result;

/// Those of the `app` module of the Android project in `folder`.
pub fn sections(tree: &Tree<'_>, folder: &Path) -> Result<Vec<Section>> {
    let module = folder.join("app");
    let stated = properties::read(&folder.join("gradle.properties"));
    let (mut sections, mut files) = (Vec::new(), entries_of(&module));
    files.retain(|file| file.extension().is_some_and(|it| it == "pro"));
    for script in ["build.gradle", "build.gradle.kts"].map(|name| module.join(name)) {
        let parsed = gradle::read(&script);
        let statements = for_release(&parsed);
        let of =
            |words: &'static [&str]| statements.iter().filter(move |it| words.contains(&it.word()));
        let mut switches = of(&["minifyEnabled", "isMinifyEnabled"]);
        if switches.any(|it| !is_off(&it.text[it.word().len()..], &statements, &stated)) {
            let mut items = Items::default();
            items.has(Kind::Shrunk, "minifyEnabled");
            sections.push(tree.section(&script, items));
        }
        let named = of(&["proguardFile", "proguardFiles"]).flat_map(|it| strings_in(&it.text));
        files.extend(named.map(|name| crate::files::normalize(&module.join(name))));
    }
    for file in files.iter().filter(|file| file.is_file() && !tree.is_installed(file)) {
        sections.push(tree.section(file, keep_rules(&text_of(file)?)));
    }
    Ok(sections.into_iter().map(|section| section.since(2)).collect())
}

/// At any depth, but for those in a debug build type.
fn for_release(script: &[Statement]) -> Vec<&Statement> {
    let is_for_debug = |it: &Statement| {
        let name = strings_in(&it.text).first().copied().unwrap_or(it.word());
        !it.block.is_empty() && harmless::is_debug_only(name)
    };
    let kept = script.iter().filter(|statement| !is_for_debug(statement));
    kept.flat_map(|it| [it].into_iter().chain(for_release(&it.block))).collect()
}

/// Whether a value is known to be false: as it stands, through one variable, or as the default of a
/// property that is not set otherwise.
fn is_off(value: &str, script: &[&Statement], properties: &Properties) -> bool {
    let plain = |text: &str| text.trim_matches([' ', '=', '(', ')']).to_owned();
    let value = plain(value);
    let assigned = script.iter().filter_map(|it| it.text.split_once('='));
    let mut assigned =
        assigned.filter(|(name, _)| name.trim_end().rsplit([' ', '.']).next() == Some(&value));
    let code = match (assigned.next(), assigned.next()) {
        (Some((_, code)), None) => plain(code),
        _ => value.clone(),
    };
    let default = code.rsplit_once("?:").map(|(_, default)| default.replace(['"', '\''], ""));
    let property = strings_in(&code).first().and_then(|name| properties.get(*name));
    match (default, property) {
        (Some(_), Some(stated)) => stated == "false",
        (Some(default), None) => default.trim_start().starts_with("false"),
        (None, _) => code == "false",
    }
}

fn keep_rules(text: &str) -> Items {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or_default());
    let spaced = lines.collect::<Vec<_>>().join(" ").replace('{', " { ").replace('}', " } ");
    let words = spaced.split_whitespace().flat_map(|word| [" ", word]).collect::<String>();
    let keeps = |rule: &&str| {
        ["keep", "dontobfuscate", "dontshrink", "include"].iter().any(|it| rule.starts_with(it))
    };
    let mut items = Items::default();
    for rule in words.split(" -").filter(keeps) {
        items.has(Kind::KeepRule, bounded(&format!("-{rule}")));
    }
    items
}
