//! Records what a binary built from an app's folder would have.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Common, reach};
use crate::config::{self, Purpose};
use crate::error::{Code, Error, Result};
use crate::files;
use crate::host::Host;
use crate::platform::Platform;
use crate::snapshot::{
    DEFAULT_FOLDER, Schemas, Snapshot, Target, read_builds, read_newest, write_all,
};
use crate::survey::Survey;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SnapshotRequest {
    #[serde(flatten)]
    common: Common,
    out: Option<PathBuf>,
    label: Option<String>,
    #[serde(default)]
    force: bool,
    /// Leave out a platform that has a snapshot already.
    #[serde(default)]
    only_first: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Taken {
    platform: Platform,
    file: String,
    label: Option<String>,
    /// False if the file already held this snapshot.
    changed: bool,
    packages: Vec<String>,
    specs: usize,
    not_installed: Vec<String>,
}

pub fn snapshot(request: &SnapshotRequest, host: &dyn Host) -> Result<Vec<Taken>> {
    let policy = request.common.policy()?;
    let mut platforms = Platform::or_default(policy.platform);
    let label = request.label.as_deref();
    if label.is_some_and(|label| label.trim().is_empty()) {
        return Err(Error::new(Code::InvalidOption, "the label is empty"));
    }
    let is_file = |out: &&Path| {
        !out.is_dir()
            && (out.is_file()
                || out.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")))
    };
    let out_file = request.out.as_deref().filter(is_file);
    if out_file.is_some() && platforms.len() > 1 {
        return Err(Error::new(
            Code::InvalidOption,
            "a file holds one platform. Add --platform, or give --out a folder",
        ));
    }
    let configured = policy.against.first().filter(|path| !is_file(&path.as_path()));
    let folder = request
        .out
        .as_ref()
        .or(configured)
        .cloned()
        .unwrap_or_else(|| request.common.root().join(DEFAULT_FOLDER));

    let app = request.common.app(&policy, host)?;
    if request.only_first {
        for path in request.common.against(&policy) {
            match read_builds(&[path]) {
                Ok(builds) => platforms.retain(|&platform| {
                    builds.iter().all(|build| build.snapshot.platform != platform)
                }),
                Err(error) if error.code == Code::NoSnapshot => {}
                Err(error) => return Err(error),
            }
        }
    }
    // They only save work, so one that cannot be read does no harm.
    let earlier = read_newest(out_file.and_then(Path::parent).unwrap_or(&folder));
    let earlier: Vec<_> = earlier.iter().collect();
    let known = earlier.iter().filter_map(|snapshot| snapshot.config.as_deref()).collect();
    let reader = config::Reader::new(&app, known, Purpose::Snapshot);
    let mut schemas = Schemas::default();
    let project = reach::project(&app, &policy.entry)?;
    let mut reach = reach::Step::new(&project, None, &app.root, host);
    let (mut targets, mut taken) = (Vec::new(), Vec::new());
    for platform in platforms {
        let survey = Survey::of(&app, platform, &reader, host)?;
        let file = out_file.map_or_else(|| folder.join(file_name(platform, label)), Path::to_owned);
        taken.push(Taken {
            platform,
            file: files::portable(&file),
            label: request.label.clone(),
            changed: false,
            packages: survey.packages().map(|package| package.package.name.clone()).collect(),
            specs: survey.packages().map(|package| package.specs.len()).sum(),
            not_installed: app.not_installed().map(str::to_owned).collect(),
        });
        let named = label.is_some() || out_file.is_some();
        let mut snapshot = Snapshot::of(&survey, &earlier, &mut schemas, host)?;
        snapshot.label.clone_from(&request.label);
        snapshot.asked = Some(reach.asked(&snapshot)?);
        targets.push(Target { file, snapshot, survey, named });
    }
    let changed = write_all(&targets, request.force)?;
    Ok(taken.into_iter().zip(changed).map(|(taken, changed)| Taken { changed, ..taken }).collect())
}

fn file_name(platform: Platform, label: Option<&str>) -> String {
    let safe =
        |label: &str| label.replace(|c: char| !c.is_alphanumeric() && !"._+-".contains(c), "-");
    label.map_or_else(
        || format!("{platform}.json"),
        |label| format!("{platform}-{}.json", safe(label)),
    )
}
