//! Records what a binary built from an app's folder would have.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::checkout::{Checkout, InCheckout};
use super::{Common, reach};
use crate::config::{self, Purpose};
use crate::discover::App;
use crate::error::{Code, Error, Result};
use crate::files;
use crate::host::{Host, meanwhile};
use crate::platform::Platform;
use crate::policy::Policy;
use crate::release::{self, Reconstructed, Release, Source, Unknown};
use crate::rules::{Level, packages};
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
    /// For `init`: leave out a platform that has a snapshot already.
    #[serde(default)]
    only_first: bool,
    /// In place of what the project says.
    #[serde(default)]
    release: Release,
    /// The app to record, in place of the user's. Settings and output stay with the user's.
    checkout: Option<Checkout>,
    /// Where to find snapshots whose work can be reused, if not beside the new ones.
    earlier: Option<PathBuf>,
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
    release: Release,
    #[serde(skip_serializing_if = "Option::is_none")]
    reconstructed: Option<Reconstructed>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Outcome {
    Taken(Vec<Taken>),
    /// The install that a checkout was lent is not the commit's. Nothing was written.
    Refused {
        objection: String,
    },
}

pub fn snapshot(request: &SnapshotRequest, host: &dyn Host) -> Result<Outcome> {
    request.refuse_empty_texts()?;
    match &request.checkout {
        Some(checkout) => take(request, &InCheckout { host, checkout }),
        None => take(request, host),
    }
}

fn take(request: &SnapshotRequest, host: &dyn Host) -> Result<Outcome> {
    let policy = request.common.policy()?;
    let output = Output::of(request, &policy)?;
    let (purpose, source) = match request.checkout {
        Some(_) => (Purpose::Reconstruct, Source::Commit),
        None => (Purpose::Snapshot, Source::Build),
    };
    // They only save work, so one that cannot be read does no harm.
    let folder = request.earlier.as_deref().unwrap_or(output.folder());
    let (earlier, app) = meanwhile(|| read_newest(folder), || request.app(&policy, host));
    let app = app?;
    let earlier: Vec<_> = earlier.iter().collect();
    let known = earlier.iter().filter_map(|snapshot| snapshot.config.as_deref()).collect();
    let reader = config::Reader::new(&app, known, purpose, policy.profile.as_deref())?;
    let project = reach::project(&app, &request.entries(&policy))?;
    let mut reach = reach::Step::new(&project, None, &app.root, host);
    let mut schemas = Schemas::default();
    let (mut targets, mut warnings) = (Vec::new(), Vec::new());
    let profile = policy.profile.as_deref();
    let releases = release::Reader { app: &app, given: &request.release, source, profile, host };
    for platform in request.platforms(&policy)? {
        let mut survey = Survey::of(&app, platform, &reader, host)?;
        if let Some(lending) = request.checkout.as_ref().and_then(|it| it.lending.as_ref()) {
            if let Some(objection) = lending.objection(&app, &survey) {
                return Ok(Outcome::Refused { objection });
            }
            lending.borrow_unchanged(&app, &mut survey)?;
        }
        let reading = releases.read(&survey.config)?;
        let release = reading.release;
        warnings.push([reading.warnings, doubts(&app, &survey, source)?].concat());
        // Waivers hold the hashes of temporary snapshots, so these have no salt.
        let record = if request.earlier.is_some() { Snapshot::unsalted } else { Snapshot::of };
        let mut snapshot = record(&survey, &earlier, &mut schemas, host)?;
        snapshot.label.clone_from(&request.label);
        snapshot.release = Some(release).filter(|release| !release.is_unknown());
        snapshot.reconstructed = request.checkout.as_ref().map(|it| it.reconstructed.clone());
        snapshot.provisional = request.only_first && request.label.is_none();
        snapshot.asked = Some(reach.asked(&snapshot)?);
        let named = request.label.is_some() || matches!(output, Output::File(_));
        let file = output.file(platform, request.label.as_deref());
        targets.push(Target { file, snapshot, survey, named });
    }
    let changed = write_all(&targets, request.force)?;
    let taken = targets.iter().zip(warnings).map(|(it, warnings)| Taken::of(it, &app, warnings));
    let taken = taken.zip(changed).map(|(taken, changed)| Taken { changed, ..taken });
    Ok(Outcome::Taken(taken.collect()))
}

/// A binary can be built from a stale install, so that is a warning. None is built from a checkout
/// that leaves out native files.
fn doubts(app: &App, survey: &Survey, source: Source) -> Result<Vec<String>> {
    let mut absent = packages::check_checkout(app, survey, None);
    // What a commit's checkout lacks is recorded as unknown.
    absent.retain(|it| it.subject.is_none() && matches!(source, Source::Build));
    if let Some(finding) = absent.iter().find(|it| it.level == Level::Unverified) {
        let cause = format!("{} Check it out, or record a commit with --ref", finding.message);
        return Err(Error::new(Code::InvalidProject, cause));
    }
    let stale = packages::stale(app, survey).into_iter().filter(|it| it.level != Level::Warning);
    let advice = "That is recorded. Unless the binary was built so, take the snapshot again.";
    Ok(stale.chain(absent).map(|it| format!("{} {advice}", it.message)).collect())
}

impl SnapshotRequest {
    /// An empty one is most likely a shell variable that was not set.
    fn refuse_empty_texts(&self) -> Result<()> {
        let Release { app_id, app_version, build_number, channel, runtime_version } = &self.release;
        let texts = [
            ("label", &self.label),
            ("app id", app_id),
            ("app version", app_version),
            ("build number", build_number),
            ("channel", channel),
            ("runtime version", runtime_version),
        ];
        match texts.iter().find(|(_, text)| text.as_ref().is_some_and(|it| it.trim().is_empty())) {
            Some((name, _)) => Err(Error::new(Code::InvalidOption, format!("the {name} is empty"))),
            None => Ok(()),
        }
    }

    fn app(&self, policy: &Policy, host: &dyn Host) -> Result<App> {
        let Some(checkout) = &self.checkout else {
            return self.common.app(policy, host);
        };
        let given = self.common.given_policy()?.config_json;
        App::open(&checkout.root, given.or_else(|| checkout.config_json()).as_deref(), host)
    }

    fn entries(&self, policy: &Policy) -> Vec<PathBuf> {
        let Some(checkout) = &self.checkout else { return policy.entry.clone() };
        let app = self.common.root().join(".");
        policy.entry.iter().filter_map(|entry| checkout.copy_of(&app, entry)).collect()
    }

    fn platforms(&self, policy: &Policy) -> Result<Vec<Platform>> {
        let mut platforms = Platform::or_default(policy.platform);
        for path in self.common.against(policy).into_iter().filter(|_| self.only_first) {
            match read_builds(&[path]) {
                Ok(builds) => platforms.retain(|&platform| {
                    builds.iter().all(|build| build.snapshot.platform != platform)
                }),
                Err(error) if error.code == Code::NoSnapshot => {}
                Err(error) => return Err(error),
            }
        }
        Ok(platforms)
    }
}

enum Output {
    File(PathBuf),
    Folder(PathBuf),
}

impl Output {
    fn of(request: &SnapshotRequest, policy: &Policy) -> Result<Self> {
        let is_file = |path: &Path| {
            let is_json = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
            !path.is_dir() && (path.is_file() || is_json)
        };
        match (&request.out, policy.against.first()) {
            (Some(out), _) if is_file(out) && policy.platform.is_none() => Err(Error::new(
                Code::InvalidOption,
                "a file holds one platform. Add --platform, or give --out a folder",
            )),
            (Some(out), _) if is_file(out) => Ok(Self::File(out.clone())),
            (Some(out), _) => Ok(Self::Folder(out.clone())),
            (None, Some(configured)) if !is_file(configured) => {
                Ok(Self::Folder(configured.clone()))
            }
            (None, _) => Ok(Self::Folder(request.common.root().join(DEFAULT_FOLDER))),
        }
    }

    fn folder(&self) -> &Path {
        match self {
            Self::File(file) => file.parent().unwrap_or(file),
            Self::Folder(folder) => folder,
        }
    }

    fn file(&self, platform: Platform, label: Option<&str>) -> PathBuf {
        let is_unsafe = |c: char| !c.is_alphanumeric() && !"._+-".contains(c);
        match (self, label) {
            (Self::File(file), _) => file.clone(),
            (Self::Folder(folder), None) => folder.join(format!("{platform}.json")),
            (Self::Folder(folder), Some(label)) => {
                folder.join(format!("{platform}-{}.json", label.replace(is_unsafe, "-")))
            }
        }
    }
}

impl Taken {
    fn of(
        Target { file, snapshot, survey, .. }: &Target,
        app: &App,
        mut warnings: Vec<String>,
    ) -> Self {
        let not_installed: Vec<_> = app.not_installed().map(str::to_owned).collect();
        if !not_installed.is_empty() {
            let names = not_installed.join(", ");
            warnings.push(format!("Not installed, and so not recorded: {names}."));
        }
        warnings.extend(survey.config.unreadable.iter().map(|cause| {
            format!(
                "Every check against this snapshot will be unverified, because Expo's config \
                could not be evaluated: {cause}"
            )
        }));
        let unknown = snapshot.reconstructed.iter().flat_map(|origin| &origin.unknown);
        warnings.extend(unknown.map(|Unknown { path, kind }| {
            format!("Git could not give the {} {path}, so it is recorded as unknown.", kind.noun())
        }));
        Self {
            platform: snapshot.platform,
            file: files::portable(file),
            label: snapshot.label.clone(),
            changed: false,
            packages: survey.packages().map(|package| package.package.name.clone()).collect(),
            specs: survey.packages().map(|package| package.specs.len()).sum(),
            not_installed,
            release: snapshot.release.clone().unwrap_or_default(),
            reconstructed: snapshot.reconstructed.clone(),
            warnings,
        }
    }
}
