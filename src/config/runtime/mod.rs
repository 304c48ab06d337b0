//! Which architecture and JavaScript engine an app is built with.

mod decide;
mod earlier;
mod hermes;
mod model;
mod rn_manifest;
mod settings;

pub use decide::{BuildFiles, decide};
pub use earlier::Earlier;
pub use hermes::{Compilers, Hermes, bundle_version};
pub use model::{Architecture, Engine, Runtime};
pub use rn_manifest::capabilities;
pub use settings::{Settings, in_scripts, is_runtime_key, is_runtime_line};
