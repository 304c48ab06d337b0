//! Which files are a package's native sources on a platform.
//!
//! Snapshots hold hashes of these files, so a change here calls for a new hash recipe.

mod aside;
mod facts;
mod kind;
mod list;
mod output;
mod references;
mod written;

use std::path::Path;

pub use kind::FileKind;
pub use list::{NativeFile, native_files};
pub use output::BuildOutput;

use crate::files::Ignores;

/// Whether `.gitignore` has a package's folder. To ask about many, keep an `Ignores`.
pub fn is_generated(root: &Path, folder: &str) -> bool {
    Ignores::of(root).is_generated(&root.join(folder))
}
