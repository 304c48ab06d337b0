//! Can this JavaScript run on that native binary?
//!
//! `docs/architecture.md` says how the modules fit together.

pub mod classic;
pub mod commands;
pub mod config;
pub mod diff;
pub mod discover;
pub mod error;
pub mod files;
pub mod hash;
pub mod host;
pub mod json;
pub mod limits;
pub mod native;
#[cfg(all(feature = "node", not(test)))]
mod node;
pub mod platform;
pub mod policy;
pub mod process;
pub mod reach;
pub mod release;
pub mod report;
pub mod rules;
pub mod schema;
pub mod script;
pub mod snapshot;
pub mod specs;
mod suggest;
pub mod surface;
pub mod survey;
pub mod unicode;
mod version;
