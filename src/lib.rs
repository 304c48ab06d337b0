//! Can this JavaScript run on that native binary?
//!
//! `docs/architecture.md` says how the modules fit together.

pub mod classic;
pub mod diff;
pub mod error;
pub mod json;
pub mod limits;
#[cfg(all(feature = "node", not(test)))]
mod node;
pub mod schema;
