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

pub use kind::FileKind;
pub use list::{NativeFile, native_files};
pub use output::BuildOutput;
