//! Reads a release from the project that it is built from.

use std::path::Path;

use serde_json::{Value, json};

use super::record::Release;
use super::values::FINGERPRINT;
use super::{android, apple, expo};
use crate::config::formats::read_json5;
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

/// What `given` lacks comes from the project, where the project leaves no doubt.
pub fn read(
    app: &App,
    project: &Project,
    given: &Release,
    source: Source,
    host: &dyn Host,
) -> Result<Release> {
    let platform = project.runtime.platform;
    let stated = match (&project.expo, native_folder(app, platform)) {
        (Some(config), _) => expo::read(config, platform),
        (None, Some(folder)) if platform.is_apple() => apple::read(&app.root, &folder),
        (None, Some(folder)) if platform == Platform::Android => android::read(&folder),
        _ => Release::default(),
    };
    let mut release = given.clone().or(without_what_eas_sets(stated, &app.root));
    if let Some(config) = &project.expo {
        release.runtime_version =
            release.runtime_version.take().or_else(|| expo::by_policy(config, platform, &release));
    }
    if release.runtime_version.as_deref() == Some(FINGERPRINT) {
        release.runtime_version = match source {
            Source::Build => {
                host.ask("resolveRuntimeVersion", &json!({"root": app.root, "platform": platform}))?
            }
            Source::Commit => None,
        };
    }
    Ok(release)
}

/// EAS Build takes the channel from a build profile, and can keep build numbers on its servers.
fn without_what_eas_sets(stated: Release, root: &Path) -> Release {
    let eas = read_json5(&root.join("eas.json")).unwrap_or_default();
    let profiles = || eas["build"].as_object().into_iter().flat_map(|all| all.values());
    let is_overridden = |channel: &String| {
        let differs = |other: &Value| other.is_string() && other != channel;
        profiles().any(|profile| differs(&profile["channel"]))
    };
    Release {
        build_number: stated.build_number.filter(|_| eas["cli"]["appVersionSource"] != "remote"),
        channel: stated.channel.filter(|channel| !is_overridden(channel)),
        ..stated
    }
}
