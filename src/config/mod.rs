//! What the app's own project puts in the binary.
//!
//! Each input of a native build becomes items with a kind, a name and a hash, unless `harmless`
//! lists it. `docs/configuration.md` describes them.

mod android;
pub mod apple;
mod expo;
mod folder;
pub mod formats;
mod harmless;
mod hooks;
mod libraries;
mod profiles;
mod programs;
mod project;
mod purpose;
mod reading;
pub mod record;
mod runtime;
mod test_app;
mod tree;

pub use expo::native_folder;
pub use harmless::is_debug_only;
pub use project::{Project, Reader};
pub use purpose::Purpose;
pub use record::Record;
pub use runtime::{Architecture, Earlier, Engine, Hermes, Runtime, bundle_version, capabilities};
