//! Which packages a build links, and why.

mod app;
mod dependencies;
mod given;
mod linking;
mod manifest;
mod package;
pub mod resolve;

pub use app::{App, REACT_NATIVE};
pub use manifest::{Manifest, strings};
pub use package::{Package, Role};
