//! Reads settings from JSON. `config.schema.json` describes the same shape for editors.

use std::path::Path;

use serde_json::{Map, Value};

use super::{Policy, Waiver};
use crate::error::{Code, Error, Result};
use crate::files;
use crate::platform::Platform;
use crate::rules::{Level, RuleId};
use crate::suggest::unknown;

const CONFIG_FILE: &str = "rn-compat-check.config.json";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The third argument of `compareSchemas`.
    Comparison,
    /// The flags of a command, or the options of its function.
    Command,
    File,
}

/// Reads the named config file, or else the one in `folder` if there is one.
pub fn read_file(named: Option<&Path>, folder: &Path) -> Result<Policy> {
    let path = match named {
        Some(path) => path.to_owned(),
        None if folder.join(CONFIG_FILE).exists() => folder.join(CONFIG_FILE),
        None => return Ok(Policy { file: Some(folder.join(CONFIG_FILE)), ..Policy::default() }),
    };
    let value = files::read_json(&path, Code::InvalidConfig)?;
    let policy = Policy::from_json(&value, Origin::File).map_err(|error| error.in_file(&path))?;
    let beside_file = |other: &std::path::PathBuf| path.parent().unwrap_or(folder).join(other);
    let (against, config_json) = (
        policy.against.iter().map(beside_file).collect(),
        policy.config_json.as_ref().map(beside_file),
    );
    Ok(Policy { against, config_json, file: Some(path), ..policy })
}

impl Policy {
    pub fn from_json(value: &Value, origin: Origin) -> Result<Self> {
        let code = if origin == Origin::File { Code::InvalidConfig } else { Code::InvalidOption };
        read(value, origin).map_err(|(at, cause)| match at.trim_start_matches('.') {
            "" => Error::new(code, cause),
            at => Error::new(code, cause).at(at),
        })
    }
}

/// A place and a cause.
type Read<T> = std::result::Result<T, (String, String)>;

fn read(value: &Value, origin: Origin) -> Read<Policy> {
    let keys: &[_] = match origin {
        Origin::Comparison => &["platform", "rules", "ignore"],
        Origin::Command => &["against", "configJson", "platform", "failOn", "rules", "ignore"],
        Origin::File => {
            &["$schema", "against", "configJson", "platform", "failOn", "rules", "ignore"]
        }
    };
    let settings = object(value, "", keys, "key")?;
    let mut policy = Policy::default();
    if let Some(name) = text(settings, "", "platform")? {
        policy.platform =
            Some(Platform::try_from(name).map_err(|cause| ("platform".to_owned(), cause))?);
    }
    if let Some(name) = text(settings, "", "failOn")? {
        policy.fail_on = level(&name, "failOn", &["error", "unverified", "warning"])?;
    }
    policy.config_json = text(settings, "", "configJson")?.map(Into::into);
    if let Some(against) = settings.get("against") {
        let paths = against.as_array().map_or(std::slice::from_ref(against), Vec::as_slice).iter();
        let paths: Option<Vec<_>> = paths
            .map(|path| path.as_str().filter(|path| !path.is_empty()).map(Into::into))
            .collect();
        let cause = "expected a path, or an array of at least one";
        policy.against = paths
            .filter(|paths| !paths.is_empty())
            .ok_or_else(|| ("against".to_owned(), cause.to_owned()))?;
    }
    if let Some(rules) = settings.get("rules") {
        let rules = object(rules, "rules", RuleId::NAMES, "rule")?;
        for &id in RuleId::ALL {
            let Some(name) = text(rules, "rules", id.as_str())? else { continue };
            let choices = ["error", "unverified", "warning", "note", "off"];
            policy.levels.insert(id, level(&name, &format!("rules.{id}"), &choices)?);
        }
    }
    if let Some(list) = settings.get("ignore") {
        let list =
            list.as_array().ok_or_else(|| ("ignore".to_owned(), "expected an array".to_owned()))?;
        for (index, entry) in list.iter().enumerate() {
            policy.waivers.push(waiver(entry, &format!("ignore[{index}]"), origin)?);
        }
    }
    Ok(policy)
}

fn waiver(value: &Value, at: &str, origin: Origin) -> Read<Waiver> {
    let entry = object(value, at, &["rule", "package", "path", "hashes", "reason"], "key")?;
    let field = |key| text(entry, at, key);
    let rule = |name: String| {
        RuleId::named(&name)
            .ok_or_else(|| (format!("{at}.rule"), unknown("rule", &name, RuleId::NAMES)))
    };
    let waiver = Waiver {
        rule: field("rule")?.map(rule).transpose()?,
        package: field("package")?,
        path: field("path")?,
        hashes: (entry.get("hashes").cloned().map(serde_json::from_value).transpose()).map_err(
            |_| {
                (
                    format!("{at}.hashes"),
                    "expected the \"js\" and \"native\" hashes that the report prints".to_owned(),
                )
            },
        )?,
        reason: field("reason")?,
    };
    if waiver.rule.is_none() && waiver.package.is_none() && waiver.path.is_none() {
        return Err((
            at.to_owned(),
            "a waiver needs a \"rule\", a \"package\" or a \"path\"".to_owned(),
        ));
    }
    if origin == Origin::File && waiver.reason.is_none() {
        return Err((at.to_owned(), "a waiver needs a \"reason\"".to_owned()));
    }
    Ok(waiver)
}

fn object<'v>(
    value: &'v Value,
    at: &str,
    keys: &[&str],
    what: &str,
) -> Read<&'v Map<String, Value>> {
    let members = value
        .as_object()
        .ok_or_else(|| (at.to_owned(), "expected an object of settings".to_owned()))?;
    match members.keys().find(|key| !keys.contains(&key.as_str())) {
        Some(key) => Err((at.to_owned(), unknown(what, key, keys))),
        None => Ok(members),
    }
}

fn text(members: &Map<String, Value>, at: &str, key: &str) -> Read<Option<String>> {
    match members.get(key) {
        None => Ok(None),
        Some(Value::String(text)) if !text.trim().is_empty() => Ok(Some(text.clone())),
        Some(_) => Err((format!("{at}.{key}"), "expected a string that is not empty".to_owned())),
    }
}

fn level(name: &str, at: &str, choices: &[&str]) -> Read<Option<Level>> {
    if !choices.contains(&name) {
        return Err((at.to_owned(), unknown("level", name, choices)));
    }
    Ok(Level::ALL.into_iter().find(|level| level.as_str() == name))
}
