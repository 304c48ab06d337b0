//! The `@react-native/codegen` that a project's builds use.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::json;

use super::find::SpecFile;
use crate::discover::{Manifest, resolve};
use crate::error::Result;
use crate::host::Host;

#[derive(Deserialize)]
pub struct Parsed {
    /// JSON text. Each type that codegen did not record has a hash of its source.
    pub schema: String,
    /// The files that those types are in.
    pub imports: Vec<PathBuf>,
}

pub struct Codegen {
    folder: PathBuf,
    pub version: String,
}

impl Codegen {
    /// React Native's, or else the project's own.
    pub fn of(project: &Path, react_native: Option<&Path>) -> Result<Option<Self>> {
        let mut places = react_native.into_iter().chain([project]);
        let folder = places.find_map(|from| resolve::package(from, "@react-native/codegen"));
        let Some(folder) = folder else { return Ok(None) };
        let version = Manifest::read(&folder)?.text("version").unwrap_or_default().to_owned();
        Ok(Some(Self { folder, version }))
    }

    pub fn parse(&self, files: &[&SpecFile], host: &dyn Host) -> Result<Vec<Parsed>> {
        let describe =
            |file: &&SpecFile| json!({"path": file.path.to_string_lossy(), "text": file.text});
        let files: Vec<_> = files.iter().map(describe).collect();
        host.ask("parseSpecs", &json!({"codegen": self.folder.to_string_lossy(), "files": files}))
    }
}
