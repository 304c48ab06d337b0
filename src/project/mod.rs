//! Finds spec files, and reads what their text says.

pub mod resolve;
mod source;
mod specs;
mod walk;

pub use source::{Lookup, SpecSource};
pub use specs::{SpecFile, find_specs};
