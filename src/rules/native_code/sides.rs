//! A package's native files on the two sides, and what else bears on a change to them.

use std::collections::BTreeMap;

use super::app_use::AppScript;
use super::read::Read;
use crate::discover::{Package, REACT_NATIVE, Role};
use crate::hash::hash_of;
use crate::native::usage::{Aspect, Since, Usage, UsageRecord};
use crate::native::{Contents, Script, ScriptRecord};
use crate::rules::Hashes;
use crate::rules::packages::is_react_native;
use crate::snapshot::{PackageRecord, Readers};
use crate::specs::SpecFile;
use crate::surface::declared::{Declarations, Place};
use crate::unicode::composed;

/// Whose code it is.
#[derive(Clone, Copy, PartialEq)]
pub enum Circumstances {
    Installed,
    /// A release that its author compares with an earlier one, perhaps before raising the version.
    Release,
    /// A library in the app's repository.
    Local,
    App,
}

pub struct Sides<'s> {
    pub package: &'s Package,
    pub js: &'s Contents,
    pub native: &'s PackageRecord,
    pub circumstances: Circumstances,
    /// `None` for a release that is compared with no app around it.
    pub app: Option<AppScript<'s>>,
    pub usage: &'s Usage,
    script: &'s Script,
    /// The specs that have changed.
    specs: Vec<&'s SpecFile>,
    pub script_record: &'s ScriptRecord,
    /// The js side's files with their hashes, but for those that the snapshot could not list.
    files: BTreeMap<&'s str, &'s String>,
    /// The js side's files that the binary does not have as they are.
    pub changed: Vec<&'s str>,
    pub removed: Vec<&'s str>,
}

impl<'s> Sides<'s> {
    pub fn of(
        package: &'s Package,
        read: &'s Read,
        specs: Vec<&'s SpecFile>,
        native: &'s PackageRecord,
        circumstances: Circumstances,
        app: Option<AppScript<'s>>,
        readers: Readers,
    ) -> Self {
        let Read { contents: js, script, script_record, usage } = read;
        let built = native.files.iter().flatten().map(|(name, hash)| (composed(name), hash));
        let built: BTreeMap<_, _> = built.collect();
        // While the bytes are the same, it does not matter what a reader once made of them.
        let is_as_built = |name: &str| {
            let both = native.sources.as_ref().zip(js.identities.get(name));
            both.is_some_and(|(sources, identity)| sources.contains(identity))
        };
        let files = js.files.iter().filter(|(name, _)| js.since.get(*name) <= Some(&readers.files));
        let files: BTreeMap<_, _> = files.map(|(name, hash)| (name.as_str(), hash)).collect();
        let changed = files
            .iter()
            .filter(|&(&name, hash)| built.get(name) != Some(hash) && !is_as_built(name));
        let removed = (native.files.iter().flatten())
            .filter(|(name, _)| !js.files.contains_key(&*composed(name)));
        Self {
            package,
            js,
            native,
            circumstances,
            app,
            usage,
            script,
            specs,
            script_record,
            changed: changed.map(|(&name, _)| name).collect(),
            files,
            removed: removed.map(|(name, _)| name.as_str()).collect(),
        }
    }

    pub fn has_changed(&self) -> bool {
        !self.changed.is_empty() || !self.removed.is_empty()
    }

    /// Its JS comes with it, and so says what is used of the native code.
    pub fn is_published(&self) -> bool {
        matches!(self.circumstances, Circumstances::Installed | Circumstances::Release)
    }

    /// The same version with other code. Someone wanted that change for its effect.
    pub fn is_patch(&self) -> bool {
        matches!(self.circumstances, Circumstances::Installed)
            && self.package.version() == self.native.version.as_deref()
    }

    /// Whether only another target of the app has the file, such as a share extension.
    pub fn is_of_other_target(&self, file: &str) -> bool {
        let Some(app) = self.app.filter(|_| self.package.role == Role::App) else { return false };
        let path = self.package.root.join(file);
        path.ancestors().any(|part| app.survey.config.other_targets.contains_key(part))
    }

    pub fn is_input_of_plugin(&self, file: &str) -> bool {
        let app = self.app.filter(|_| self.package.role == Role::App);
        let expo = app.and_then(|app| app.survey.config.record.expo.as_ref());
        expo.is_some_and(|expo| expo.sections.iter().any(|section| section.origin.source == file))
    }

    /// The binary has already run this JS.
    pub fn has_same_script(&self) -> bool {
        self.is_published()
            && !self.is_patch()
            && !self.script.is_empty()
            && self.is_script_as_built()
    }

    fn is_script_as_built(&self) -> bool {
        self.native.script.as_ref().is_some_and(|built| built.hash == self.script_record.hash)
            && self.built_usage().is_none_or(|built| self.usage.is_within(built))
    }

    pub fn built_usage(&self) -> Option<&'s UsageRecord> {
        self.native.usage.as_ref().filter(|built| built.is_current() && self.is_published())
    }

    /// How the app's use of this native code compares with the binary's own. The app's JS may get
    /// to a library of its repository by any path.
    pub fn app_use(&self) -> Since {
        let key = match self.package {
            _ if !self.is_published() => ".",
            package if is_react_native(package) => REACT_NATIVE,
            package => &package.name,
        };
        self.app.map_or(Since::NotRecorded, |app| app.since(key))
    }

    /// The same, with the JS of a library that is patched or is in the app's repository.
    pub fn whole_use(&self) -> Since {
        match self.app_use() {
            Since::Same if self.package.role == Role::Library && !self.is_script_as_built() => {
                Since::Changed(Some(self.package.name.clone()))
            }
            since => since,
        }
    }

    /// Where the JS or the types name a word.
    pub fn mention(&self, word: &str) -> Option<Place> {
        let in_app = || (!self.is_published()).then(|| self.mention_in_app(word)).flatten();
        self.usage.mention(word).or_else(in_app)
    }

    /// Whether the package's types have a member of this name, and nowhere as an optional one.
    pub fn requires(&self, word: &str) -> bool {
        self.usage.tally(Aspect::Types, word).is_some() && !self.script.has(&format!("{word}?"))
    }

    pub fn mention_in_app(&self, word: &str) -> Option<Place> {
        self.app?.usage()?.mention(word)
    }

    /// Then the spec says what it means, and its rules have judged it.
    pub fn is_in_new_spec(&self, word: &str) -> bool {
        let declares = |spec: &&SpecFile| {
            let forms = [
                format!(" {word}?:"),
                format!(" {word}:"),
                format!(" {word}("),
                format!("'{word}'"),
            ];
            forms.iter().any(|form| spec.text.contains(form))
        };
        self.specs.iter().any(declares)
    }

    /// The js side's and the binary's.
    pub fn declarations(&self) -> Option<(&'s Declarations, &'s Declarations)> {
        self.js.declared.as_ref().zip(self.native.declared.as_ref())
    }

    pub fn hashes(&self) -> Hashes {
        let hash =
            |files: &BTreeMap<String, String>| hash_of(crate::json::to_text(files).as_bytes());
        Hashes {
            js: hash_of(crate::json::to_text(&self.files).as_bytes()),
            native: self.native.files.as_ref().map(hash).unwrap_or_default(),
        }
    }
}
