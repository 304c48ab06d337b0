//! The rule for files that git has and the checkout lacks. They would pass as removed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::about;
use crate::discover::{APP_CONFIGS, Absence, App, is_as_in, lfs_pointers};
use crate::files;
use crate::native::FileKind;
use crate::platform::Platform;
use crate::rules::{Finding, Level, Rule, RuleId, Subject, Violation};
use crate::snapshot::Snapshot;
use crate::survey::Survey;

pub struct NotCheckedOut<'p>(&'p str, Absence);

impl Violation for NotCheckedOut<'_> {
    const RULE: Rule = Rule {
        id: RuleId::NotCheckedOut,
        level: Level::Unverified,
        effect: "Git has files that a build may read, and this checkout lacks them, so a change \
            to them is not seen. An LFS pointer is a warning, since it changes with its content.",
        native: "a build from the whole repository",
        js: "a sparse checkout without ios/",
        fix: "Run \"git sparse-checkout add FOLDER\", \"git submodule update --init\" or \
            \"git lfs pull\", and check again.",
    };

    fn message(&self) -> String {
        let Self(path, absence) = self;
        match absence {
            Absence::Skipped => format!("Git has {path}, and this sparse checkout leaves it out."),
            Absence::Submodule => format!("The submodule {path} is not fetched."),
            Absence::LfsPointer => format!("{path} is an LFS pointer, and not its content."),
        }
    }
}

/// One finding for each absent folder. With no build, those that matter to a snapshot.
pub fn check_checkout(app: &App, survey: &Survey, build: Option<&Snapshot>) -> Vec<Finding> {
    let own = &survey.own.package;
    let homes: Vec<_> = app.workspace_folders().collect();
    let recorded = build.map(|build| recorded_files(build, &app.root)).unwrap_or_default();
    let read: FxHashSet<_> =
        recorded.iter().chain(&survey.config.inputs).flat_map(|it| it.ancestors()).collect();
    let commit = build.and_then(|it| Some(&it.reconstructed.as_ref()?.commit));
    let mut folders = BTreeMap::<_, bool>::new();
    for (path, absence) in app.absent() {
        let home =
            homes.iter().filter(|it| path.starts_with(it)).max_by_key(|it| it.as_os_str().len());
        let is_built = read.contains(&**path)
            || own.source_folders.iter().any(|it| path.starts_with(it))
            || path.extension().is_some_and(|it| it == "patch")
            || home.is_some_and(|home| is_built(&files::relative(home, path), survey.platform));
        let is_same = *absence == Absence::Submodule && commit.is_some_and(|it| is_as_in(it, path));
        if (is_built || home.is_some()) && !is_same {
            let outermost = path.ancestors().take_while(|it| !it.exists()).last().unwrap_or(path);
            *folders.entry((outermost.to_owned(), *absence)).or_default() |= is_built;
        }
    }
    let sources = survey.packages().flat_map(|it| &it.native.files).map(|file| &file.path);
    let pointers = lfs_pointers(&app.root, sources.chain(&survey.config.inputs));
    folders.extend(pointers.into_iter().map(|file| ((file, Absence::LfsPointer), true)));
    let finding = |((folder, absence), is_built): ((PathBuf, Absence), bool)| {
        let path = files::relative(&app.root, &folder);
        let finding = about(&NotCheckedOut(&path, absence), own, None);
        Finding {
            level: if absence == Absence::LfsPointer { Level::Warning } else { finding.level },
            // Anything else matters only if an import leads there.
            subject: (!is_built).then(|| Subject::Package { name: path.clone(), folder }),
            path,
            ..finding
        }
    };
    folders.into_iter().map(finding).collect()
}

fn recorded_files(build: &Snapshot, app: &Path) -> Vec<PathBuf> {
    let sources = build.package(".").into_iter().flat_map(|it| it.files.iter().flatten());
    let sections = build.config.iter().flat_map(|it| &it.sections);
    let names = sources.map(|(name, _)| name).chain(sections.map(|it| &it.origin.source));
    names.map(|name| files::normalize(&app.join(name))).collect()
}

/// Whether a path in a package is, by its name, part of a native build for the platform.
fn is_built(path: &str, platform: Platform) -> bool {
    let is_own = |step: &str| step == platform.as_str() || (step == "apple" && platform.is_apple());
    let is_project =
        |step: &&str| is_own(step) || Platform::ALL.iter().any(|it| it.as_str() == *step);
    let name = path.rsplit('/').next().unwrap_or(path);
    let settings = ["eas.json", "react-native.config.js", "expo-module.config.json"];
    path.split('/').find(is_project).map_or_else(
        || {
            FileKind::of(path).is_some()
                || APP_CONFIGS.contains(&path)
                || settings.contains(&name)
                || path.strip_prefix("modules/") == Some(name)
        },
        is_own,
    )
}
