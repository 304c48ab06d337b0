//! Whether the packages that are installed today can stand for a commit's.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rayon::prelude::*;
use serde::Deserialize;

use crate::discover::{App, Manifest, Package, Workspace, resolve};
use crate::error::Result;
use crate::files;
use crate::native::{FileKind, NativeFile};
use crate::rules::{Level, packages};
use crate::survey::{Sources, Survey};

/// The time that it may take to unpack one package.
const UNPACKING: Duration = Duration::from_secs(30);
/// The time that the scripts of an install may take.
const SCRIPTS: Duration = Duration::from_mins(10);

/// What `js/git/edits.js` knows of the edits that the commit makes to its own packages.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Lending {
    /// The user's app.
    app: PathBuf,
    /// The commit has all of today's install, and none of its own.
    is_whole: bool,
    /// The ends of the paths of the files that are as the commit's patches leave them.
    patched: Vec<PathBuf>,
    /// The names and headers of the patches that differ between the two.
    other_patches: String,
    /// The text of the install scripts, where both have the same.
    scripts: String,
}

impl Lending {
    /// Why today's install is not the commit's, if it was lent and is not.
    pub fn objection(&self, app: &App, survey: &Survey) -> Option<String> {
        if !self.is_whole {
            return None;
        }
        let stale = packages::stale(app, survey).into_iter().find(|it| it.level != Level::Warning);
        let absent = app.stale().packages.iter().find(|it| it.installed.is_none() && it.is_direct);
        let absent = absent.filter(|it| it.source != "package.json").map(|it| it.name.clone());
        if let Some(name) = stale.map(|it| it.path).or(absent) {
            return Some(format!("node_modules does not have the {name} that {{ref}} asks for"));
        }
        let installed_at = Workspace::of(&self.app).installed_at();
        survey.packages().find_map(|sources| {
            let (package, file) = (&sources.package.name, self.edited(sources, installed_at)?);
            Some(format!("{package}/{} was edited after it was installed", file.name))
        })
    }

    /// A commit's own install ran no script, so it lacks what they download and edit. A package
    /// that has not changed since is read from today's install.
    pub fn borrow_unchanged(&self, app: &App, survey: &mut Survey) -> Result<()> {
        if self.is_whole {
            return Ok(());
        }
        let today = Workspace::of(&self.app);
        let (then, now) = (Workspace::of(&app.root).sources(&app.root), today.sources(&self.app));
        for sources in survey.libraries.iter_mut().chain([&mut survey.react_native]) {
            let package = &sources.package;
            let may_be_edited = has_script(package)
                || !self.scripts.is_empty()
                || sources.native.files.iter().any(|file| self.is_patched(file));
            let is_same = !then.iter().any(|it| it.0 == package.name && !now.contains(it))
                && !self.other_patches.contains(last_step(&package.name));
            if may_be_edited
                && is_same
                && let Some(twin) = self.twin_of(package)
            {
                let twin = Sources::of(twin)?;
                if self.edited(&twin, today.installed_at()).is_none() {
                    *sources = twin;
                }
            }
        }
        Ok(())
    }

    fn twin_of(&self, package: &Package) -> Option<Package> {
        let is_twin = |root: &PathBuf| {
            files::is_installed(root)
                && files::is_installed(&package.root)
                && Manifest::read(root).is_ok_and(|it| it.0 == package.manifest.0)
        };
        let root = resolve::package(&self.app, &package.name).filter(is_twin)?;
        let moved = |it: &PathBuf| Some(root.join(it.strip_prefix(&package.root).ok()?));
        let source_folders = package.source_folders.iter().map(moved).collect::<Option<_>>()?;
        Some(Package { root, source_folders, ..package.clone() })
    }

    fn is_patched(&self, file: &NativeFile) -> bool {
        self.patched.iter().any(|end| file.path.ends_with(end))
    }

    /// A native file that was written after its package was installed, and not by a patch or a
    /// script of the commit's.
    fn edited<'s>(
        &self,
        sources: &'s Sources,
        ended: Option<SystemTime>,
    ) -> Option<&'s NativeFile> {
        let package = &sources.package;
        if !files::is_installed(&package.root) || self.scripts.contains(last_step(&package.name)) {
            return None;
        }
        let published = modified(&package.root.join("package.json"))?;
        let folder = fs::metadata(&package.root).ok()?;
        let unpacked = published.max(folder.created().or_else(|_| folder.modified()).ok()?);
        let ended = ended.filter(|&ended| ended >= published);
        let limit = match (self.scripts.is_empty(), has_script(package)) {
            (false, _) => ended.unwrap_or(unpacked).max(unpacked) + SCRIPTS,
            (true, true) => ended.unwrap_or(unpacked + SCRIPTS),
            (true, false) => ended.map_or(unpacked + UNPACKING, |it| it.min(unpacked + UNPACKING)),
        };
        sources.native.files.par_iter().find_first(|file| {
            let is_download = file.kind == FileKind::Binary && has_script(package);
            modified(&file.path).is_some_and(|it| it > limit)
                && !is_download
                && !self.is_patched(file)
        })
    }
}

fn modified(file: &Path) -> Option<SystemTime> {
    fs::metadata(file).ok()?.modified().ok()
}

fn has_script(package: &Package) -> bool {
    let scripts = &package.manifest.0["scripts"];
    ["preinstall", "install", "postinstall"].iter().any(|name| scripts[name].is_string())
}

/// Scripts and the names of patches spell a scope in many ways.
fn last_step(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}
