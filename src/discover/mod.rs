//! Which packages a build links, and why.

mod absent;
mod app;
mod by_hand;
mod community;
mod copies;
mod earlier;
mod eas;
mod expo;
mod fs;
mod given;
mod install;
mod installed;
mod manifest;
mod package;
mod project;
pub mod resolve;
mod rn_config;
mod search;
pub mod statements;
#[cfg(test)]
mod tests;
mod variants;
mod workspace;

pub use absent::{Absence, is_as_in, lfs_pointers};
pub use app::{App, Linked};
pub use copies::SecondCopy;
pub use eas::eas_profiles;
pub use install::{Stale, Workspace};
pub use manifest::{Manifest, strings};
pub use package::{Package, Role};
pub use variants::Variants;

pub const REACT_NATIVE: &str = "react-native";

/// The files that Expo reads an app's config from.
pub const APP_CONFIGS: [&str; 6] = [
    "app.json",
    "app.config.json",
    "app.config.js",
    "app.config.cjs",
    "app.config.mjs",
    "app.config.ts",
];
