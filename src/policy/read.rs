//! Reads settings from JSON. `config.schema.json` describes the same shape for editors.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

use super::settings::{FailOn, Policy};
use super::waiver::Waiver;
use crate::error::{Code, Error, Result};
use crate::platform::Platform;
use crate::rules::{Hashes, Level, RuleId};
use crate::suggest::unknown;
use crate::{files, json};

const CONFIG_FILE: &str = "rn-compat-check.config.json";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The third argument of `compareSchemas`.
    Comparison,
    /// The flags of a command, or the options of its function.
    Command,
    File,
}

impl Origin {
    fn keys(self) -> Vec<&'static str> {
        let mut keys = vec!["platform", "rules", "ignore"];
        if self != Self::Comparison {
            keys.extend(["against", "configJson", "entry", "profile", "reach", "failOn"]);
        }
        if self == Self::Command {
            keys.push("againstRef");
        }
        if self == Self::File {
            keys.push("$schema");
        }
        keys
    }
}

/// Reads the named config file, or else the one in `folder` if there is one.
pub fn read_file(named: Option<&Path>, folder: &Path) -> Result<Policy> {
    let path = named.map_or_else(|| folder.join(CONFIG_FILE), Path::to_owned);
    if named.is_none() && !path.exists() {
        return Ok(Policy { file: Some(path), ..Policy::default() });
    }
    let bytes = if named.is_some() { files::read_named(&path) } else { files::read(&path) }?;
    let mut policy = json::decode(&bytes)
        .and_then(|text| files::parse_json(&text, Code::InvalidConfig))
        .and_then(|value| Policy::from_json(&value, Origin::File))
        .map_err(|error| error.in_file(&path))?;
    for other in policy.against.iter_mut().chain(&mut policy.entry).chain(&mut policy.config_json) {
        *other = path.parent().unwrap_or(folder).join(&other);
    }
    Ok(Policy { file: Some(path), ..policy })
}

impl Policy {
    pub fn from_json(value: &Value, origin: Origin) -> Result<Self> {
        let settings = Object::new(value, Place { origin, path: String::new() })?;
        settings.allow("key", &origin.keys())?;
        Ok(Self {
            platform: settings.platform()?,
            fail_on: settings.fail_on()?,
            against_ref: settings.switch("againstRef")? == Some(true),
            config_json: settings.text("configJson")?.map(Into::into),
            against: settings.paths("against")?,
            entry: settings.paths("entry")?,
            profile: settings.text("profile")?,
            reach: settings.switch("reach")?,
            levels: settings.levels()?,
            waivers: settings.waivers()?,
            ..Self::default()
        })
    }
}

/// Where a value is in the settings.
struct Place {
    origin: Origin,
    path: String,
}

impl Place {
    fn of(&self, key: &str) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { origin: self.origin, path: format!("{}{dot}{key}", self.path) }
    }

    fn error(&self, cause: impl Into<String>) -> Error {
        let is_file = self.origin == Origin::File;
        let error =
            Error::new(if is_file { Code::InvalidConfig } else { Code::InvalidOption }, cause);
        if self.path.is_empty() { error } else { error.at(&self.path) }
    }
}

struct Object<'v> {
    members: &'v Map<String, Value>,
    place: Place,
}

impl<'v> Object<'v> {
    fn new(value: &'v Value, place: Place) -> Result<Self> {
        match value.as_object() {
            Some(members) => Ok(Self { members, place }),
            None => Err(place.error("expected an object of settings")),
        }
    }

    fn allow(&self, what: &str, keys: &[&str]) -> Result<()> {
        match self.members.keys().find(|key| !keys.contains(&key.as_str())) {
            Some(key) => Err(self.place.error(unknown(what, key, keys))),
            None => Ok(()),
        }
    }

    /// The member `key`, if there is one, by a function that gives `None` for what it refuses.
    fn get<T>(
        &self,
        key: &str,
        expected: &str,
        read: impl FnOnce(&'v Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let refusal = || self.place.of(key).error(format!("expected {expected}"));
        self.members.get(key).map(|value| read(value).ok_or_else(refusal)).transpose()
    }

    fn text(&self, key: &str) -> Result<Option<String>> {
        self.get(key, "a string that is not empty", filled)
    }

    fn switch(&self, key: &str) -> Result<Option<bool>> {
        self.get(key, "true or false", Value::as_bool)
    }

    fn list(&self, key: &str, item: &str) -> Result<Vec<String>> {
        let list = self.get(key, &format!("{item}, or an array of at least one"), |value| {
            let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            items.iter().map(filled).collect::<Option<Vec<_>>>().filter(|list| !list.is_empty())
        });
        Ok(list?.unwrap_or_default())
    }

    fn paths(&self, key: &str) -> Result<Vec<PathBuf>> {
        Ok(self.list(key, "a path")?.into_iter().map(Into::into).collect())
    }

    fn choice(&self, key: &str, what: &str, choices: &[&str]) -> Result<Option<String>> {
        match self.text(key)? {
            Some(name) if !choices.contains(&name.as_str()) => {
                Err(self.place.of(key).error(unknown(what, &name, choices)))
            }
            name => Ok(name),
        }
    }

    fn platform(&self) -> Result<Option<Platform>> {
        let platform = self.text("platform")?.map(Platform::try_from).transpose();
        platform.map_err(|cause| self.place.of("platform").error(cause))
    }

    /// `None` for "off" too.
    fn level(&self, key: &str, choices: &[&str]) -> Result<Option<Level>> {
        let name = self.choice(key, "level", choices)?;
        Ok(Level::ALL.into_iter().find(|level| Some(level.as_str()) == name.as_deref()))
    }

    fn fail_on(&self) -> Result<Option<FailOn>> {
        let choices = ["error", "unverified", "warning", "needs-build"];
        let level = self.level("failOn", &choices)?.map(FailOn::Level);
        Ok(level.or(self.members.contains_key("failOn").then_some(FailOn::NeedsBuild)))
    }

    fn levels(&self) -> Result<BTreeMap<RuleId, Option<Level>>> {
        let Some(rules) = self.members.get("rules") else { return Ok(BTreeMap::new()) };
        let rules = Self::new(rules, self.place.of("rules"))?;
        rules.allow("rule", RuleId::NAMES)?;
        let choices = ["error", "unverified", "warning", "note", "off"];
        let named = rules.members.keys().filter_map(|name| RuleId::named(name));
        named.map(|id| Ok((id, rules.level(id.as_str(), &choices)?))).collect()
    }

    fn waivers(&self) -> Result<Vec<Waiver>> {
        let entries = self.get("ignore", "an array", Value::as_array)?.into_iter().flatten();
        let place = |index| self.place.of(&format!("ignore[{index}]"));
        entries.enumerate().map(|(index, entry)| Self::new(entry, place(index))?.waiver()).collect()
    }

    fn waiver(&self) -> Result<Waiver> {
        self.allow("key", &["rule", "package", "path", "platform", "builds", "hashes", "reason"])?;
        let hashes = |value: &Value| serde_json::from_value::<Hashes>(value.clone()).ok();
        let printed = "the \"js\" and \"native\" hashes that the report prints";
        let waiver = Waiver {
            rule: self.choice("rule", "rule", RuleId::NAMES)?.and_then(|name| RuleId::named(&name)),
            package: self.text("package")?,
            path: self.text("path")?,
            platform: self.platform()?,
            builds: self.list("builds", "a build's name")?,
            hashes: self.get("hashes", printed, hashes)?,
            reason: self.text("reason")?,
        };
        if waiver.rule.is_none() && waiver.package.is_none() && waiver.path.is_none() {
            return Err(self.place.error("a waiver needs a \"rule\", a \"package\" or a \"path\""));
        }
        if self.place.origin == Origin::File && waiver.reason.is_none() {
            return Err(self.place.error("a waiver needs a \"reason\""));
        }
        Ok(waiver)
    }
}

fn filled(value: &Value) -> Option<String> {
    value.as_str().filter(|text| !text.trim().is_empty()).map(str::to_owned)
}
