//! Can this JavaScript run on that native binary?
//!
//! `docs/architecture.md` says how the modules fit together.

pub mod classic;
pub mod commands;
pub mod diff;
pub mod error;
mod files;
pub mod host;
pub mod json;
pub mod limits;
#[cfg(all(feature = "node", not(test)))]
mod node;
pub mod platform;
pub mod policy;
pub mod project;
pub mod report;
pub mod rules;
pub mod schema;
pub mod snapshot;
mod suggest;
