//! What the app's own project puts in the binary.

pub mod formats;
mod project;
pub mod record;
pub mod runtime;

pub use project::{Project, Purpose, Reader, native_folder};
pub use record::Record;
pub use runtime::{Architecture, Earlier, Engine, Hermes, Runtime, bundle_version, capabilities};
