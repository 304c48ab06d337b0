//! Tells the root of a monorepo from an app. A snapshot of the root would record no library.

use std::path::Path;

use super::fs::FileSystem;
use super::installed::{Installed, Origin};
use super::{APP_CONFIGS, REACT_NATIVE};
use crate::files::relative;

/// How far below the root apps are looked for, as in `packages/apps/mobile`.
const DEPTH: usize = 3;

/// Why a workspace's root cannot be checked, unless it is an app as well.
pub fn refusal(fs: &dyn FileSystem, root: &Installed) -> Option<String> {
    let has_project = ["ios", "android"].iter().chain(&APP_CONFIGS).any(|name| root.has(name));
    if uses_react_native(root) && has_project {
        return None;
    }
    let mut apps = Vec::new();
    find_apps(fs, &root.root, DEPTH, &mut apps);
    let apps: Vec<_> = apps.iter().map(|app| relative(&root.root, &app.root)).collect();
    let advice = match &apps[..] {
        [] if uses_react_native(root) || has_project => return None,
        [] => "Run this in the app's folder, or name it with --root".to_owned(),
        [app] => format!("Run this in {app}, or add --root {app}"),
        [app, ..] => {
            format!("Its apps are {}. Run this in one, or add --root {app}", apps.join(", "))
        }
    };
    Some(format!("this is the root of a workspace, and not an app. {advice}"))
}

fn uses_react_native(package: &Installed) -> bool {
    package.manifest.depends_on(REACT_NATIVE) || package.manifest.depends_on("expo")
}

/// A library has React Native as a peer, or has a podspec.
fn is_app(package: &Installed) -> bool {
    uses_react_native(package)
        && !package.manifest.names("peerDependencies").any(|name| name == REACT_NATIVE)
        && !package.has_podspec()
        && package.expo_module_config().is_none()
}

fn find_apps(fs: &dyn FileSystem, folder: &Path, depth: usize, apps: &mut Vec<Installed>) {
    for name in fs.subfolders(folder) {
        let folder = folder.join(name);
        match Installed::read(fs, folder.clone(), Origin::Elsewhere) {
            Ok(package) if is_app(&package) => apps.push(package),
            _ if depth > 1 => find_apps(fs, &folder, depth - 1, apps),
            _ => {}
        }
    }
}
