//! The monorepo that a folder is in.

use std::path::Path;

use serde_json::Value;

use super::read::read_json;
use crate::error::Code;

/// Whether npm, Yarn, pnpm, Bun, Lerna, Nx or Rush has the packages of a workspace under a folder.
pub fn is_workspace_root(folder: &Path) -> bool {
    const MARKS: [&str; 4] = ["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json"];
    let has_workspaces = || {
        let manifest = read_json::<Value>(&folder.join("package.json"), Code::InvalidProject);
        manifest.is_ok_and(|manifest| !manifest["workspaces"].is_null())
    };
    MARKS.iter().any(|mark| folder.join(mark).is_file()) || has_workspaces()
}

/// The nearest such folder, which may be this one. The search ends at the top of a repository.
pub fn workspace_root(folder: &Path) -> Option<&Path> {
    let top = repository_root(folder);
    let inside = |above: &&Path| top.is_none_or(|top| above.starts_with(top));
    folder.ancestors().take_while(inside).find(|above| is_workspace_root(above))
}

pub(super) fn repository_root(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|above| above.join(".git").exists())
}
