//! Finds an app's native packages, spec files and native sources.

mod app;
mod autolinking;
mod boundary;
mod dependencies;
mod hermes;
mod linking;
mod manifest;
mod native;
mod native_files;
mod package;
pub mod resolve;
mod rn_manifest;
mod runtime;
mod source;
mod specs;
mod survey;
mod walk;

pub use app::{App, REACT_NATIVE};
pub use boundary::Boundary;
pub use hermes::{Hermes, bundle_version};
pub use native::hash_of;
pub use package::{Package, Role};
pub use rn_manifest::capabilities;
pub use runtime::{Architecture, Engine, Runtime};
pub use source::{Lookup, SpecSource};
pub use specs::{SpecFile, find_specs};
pub use survey::{Survey, Surveyed};
pub use walk::list_files;
