//! What the engine needs Node to do for it.

use std::path::Path;

use crate::error::Result;
use crate::project::SpecFile;

pub trait Host {
    /// The JSON text of each file's schema, by the codegen in that folder.
    fn parse_specs(&self, codegen: &Path, files: &[&SpecFile]) -> Result<Vec<String>>;
}
