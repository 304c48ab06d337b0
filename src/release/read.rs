//! Reads a release from the project that it is built from.

use serde_json::{Value, json};

use super::eas::Eas;
use super::record::Release;
use super::values::{FINGERPRINT, agreed};
use super::version::By;
use super::{android, app_config, apple, expo};
use crate::config::{Project, native_folder};
use crate::discover::App;
use crate::error::Result;
use crate::host::Host;
use crate::platform::Platform;

/// Where the sources are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The folder that the binary is built from.
    Build,
    /// A checkout of a commit. A fingerprint taken there would not be the build's.
    Commit,
}

pub struct Reader<'a> {
    pub app: &'a App,
    /// In place of what the project says.
    pub given: &'a Release,
    pub source: Source,
    /// One of `eas.json`.
    pub profile: Option<&'a str>,
    pub host: &'a dyn Host,
}

pub struct Reading {
    pub release: Release,
    /// Why a version that the project states is not in it.
    pub warnings: Vec<String>,
}

const RAISED: &str = "eas.json has autoIncrement, which changes it just before the build";

impl Reader<'_> {
    /// What is not given comes from the project, where the project leaves no doubt.
    pub fn read(&self, project: &Project) -> Result<Reading> {
        let platform = project.runtime.platform;
        let eas = Eas::of(&self.app.root, platform, self.profile);
        let mut draft = Draft { release: self.stated(project), doubts: Vec::new() };
        let has_policy = |config| expo::by_policy(config, platform, &draft.release).is_some();
        let has_expo_updates = self.app.manifest.depends_on("expo-updates")
            || self.given.runtime_version.is_some()
            || draft.release.runtime_version.is_some()
            || project.expo.as_ref().is_some_and(has_policy);
        let is_raised =
            !self.is_on_builder() && (eas.raises_version() || eas.raises_build_number());
        if project.expo.is_none() && !self.is_on_builder() {
            self.hold_against_config(&mut draft, platform, &eas)?;
        }
        if is_raised && eas.raises_version() {
            draft.doubt(By::AppVersion, RAISED);
        }
        if eas.is_remote || (is_raised && eas.raises_build_number()) {
            draft.release.build_number = None;
        }
        draft.release.channel = eas.channel(draft.release.channel.as_ref(), has_expo_updates);

        draft.release = self.given.clone().or(draft.release);
        if let Some(config) =
            project.expo.as_ref().filter(|_| draft.release.runtime_version.is_none())
        {
            let by_policy = |release: &Release| expo::by_policy(config, platform, release);
            draft.release.runtime_version = by_policy(&draft.release);
            if is_raised && by_policy(&expo::read(config, platform)).is_some() {
                draft.doubts.push((By::RuntimeVersion, RAISED.to_owned()));
            }
        }
        if draft.release.runtime_version.as_deref() == Some(FINGERPRINT) {
            if is_raised {
                draft.doubt(By::RuntimeVersion, RAISED);
            } else {
                draft.release.runtime_version = self.fingerprint(platform, &eas)?;
            }
        }
        Ok(draft.finish(platform))
    }

    fn stated(&self, project: &Project) -> Release {
        let platform = project.runtime.platform;
        match (&project.expo, native_folder(self.app, platform)) {
            (Some(config), _) => expo::read(config, platform),
            (None, Some(folder)) if platform.is_apple() => apple::read(&self.app.root, &folder),
            (None, Some(folder)) if platform == Platform::Android => android::read(&folder),
            _ => Release::default(),
        }
    }

    /// There `eas build` has made its edits already.
    fn is_on_builder(&self) -> bool {
        self.source == Source::Build && std::env::var("EAS_BUILD").is_ok_and(|it| it == "true")
    }

    /// `eas build` first writes some of the app's config into a native project that is kept.
    /// Nothing tells whether the binary was built so, or from the project as it is.
    fn hold_against_config(&self, draft: &mut Draft, platform: Platform, eas: &Eas) -> Result<()> {
        let writes_versions = eas.raises_version() || eas.raises_build_number();
        if draft.release.runtime_version.is_none() && !writes_versions {
            return Ok(());
        }
        for variables in self.environments(eas) {
            match app_config::read(&self.app.root, platform, variables, self.host)? {
                Some(configured) => draft.hold_against(&configured, writes_versions),
                None if eas.is_used() => {
                    let cause = "EAS takes it from the app's config, which could not be evaluated";
                    draft.doubt(By::RuntimeVersion, cause);
                    if writes_versions {
                        draft.doubt(By::AppVersion, cause);
                        draft.release.build_number = None;
                    }
                }
                None => {}
            }
        }
        Ok(())
    }

    /// The sets of variables that may each make something else of the app's config.
    fn environments<'e>(&self, eas: &'e Eas) -> Vec<&'e Value> {
        if eas.is_used() && !self.is_on_builder() && app_config::program(&self.app.root).is_some() {
            eas.environments()
        } else {
            vec![&Value::Null]
        }
    }

    /// It covers the app's config, and so what a profile's variables make of that.
    fn fingerprint(&self, platform: Platform, eas: &Eas) -> Result<Option<String>> {
        if self.source == Source::Commit {
            return Ok(None);
        }
        let resolve = |env| {
            let request = json!({"root": self.app.root, "platform": platform, "env": env});
            self.host.ask("resolveRuntimeVersion", &request)
        };
        let all = self.environments(eas).into_iter().map(resolve).collect::<Result<Vec<_>>>()?;
        Ok(agreed(all.into_iter()))
    }
}

struct Draft {
    release: Release,
    /// The versions that were taken out, each with the cause.
    doubts: Vec<(By, String)>,
}

impl Draft {
    fn doubt(&mut self, by: By, cause: &str) {
        let version = match by {
            By::AppVersion => &mut self.release.app_version,
            By::RuntimeVersion => &mut self.release.runtime_version,
        };
        self.doubts.extend(version.take().map(|_| (by, cause.to_owned())));
    }

    fn hold_against(&mut self, configured: &Release, writes_versions: bool) {
        self.compare(By::RuntimeVersion, configured);
        if configured.channel.is_some() && configured.channel != self.release.channel {
            self.release.channel = None;
        }
        if writes_versions {
            self.compare(By::AppVersion, configured);
            if configured.build_number != self.release.build_number {
                self.release.build_number = None;
            }
        }
    }

    fn compare(&mut self, by: By, configured: &Release) {
        if let (Some(native), Some(config)) = (by.recorded(&self.release), by.recorded(configured))
            && native != config
        {
            let cause = format!("the native project has {native}, and the app's config {config}");
            self.doubt(by, &cause);
        }
    }

    fn finish(self, platform: Platform) -> Reading {
        let open = self.doubts.iter().filter(|(by, _)| by.recorded(&self.release).is_none());
        let warn = |(by, cause): &(By, String)| {
            let (noun, flag) = (by.noun(), by.as_str());
            format!("No {noun} is recorded for {platform}: {cause}. Give it with --{flag}.")
        };
        Reading { warnings: open.map(warn).collect(), release: self.release }
    }
}
