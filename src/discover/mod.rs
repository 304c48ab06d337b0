//! Which packages a build links, and why.

mod app;
mod community;
mod expo;
mod fs;
mod given;
mod installed;
mod manifest;
mod package;
pub mod resolve;
mod rn_config;
mod search;
#[cfg(test)]
mod tests;

pub use app::{App, Linked};
pub use manifest::{Manifest, strings};
pub use package::{Package, Role};

pub const REACT_NATIVE: &str = "react-native";
