//! What the app's own project puts in the binary.

mod hermes;
mod rn_manifest;
mod runtime;

pub use hermes::{Hermes, bundle_version};
pub use rn_manifest::capabilities;
pub use runtime::{Architecture, Engine, Runtime};
