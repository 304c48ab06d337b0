//! A package's native files, their hashes, and what they declare.

mod boundary;
mod build_script;
pub mod bytes;
mod contents;
mod files;
mod hash;
pub mod readers;
mod script;
mod settings;
pub mod usage;

pub use boundary::Boundary;
pub use contents::Contents;
pub use files::{BuildOutput, FileKind, NativeFile};
pub use hash::Native;
pub use script::{Script, ScriptRecord};
