//! A package's native files, their hashes, and what they declare.

mod boundary;
mod files;
mod hash;
pub mod readers;

pub use boundary::Boundary;
pub use files::is_generated;
pub use hash::{Native, read_native};
