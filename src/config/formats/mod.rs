//! The file formats of native projects. A file that is absent or not of its format gives nothing.

pub mod diff;
mod digest;
pub mod dotenv;
pub mod gradle;
pub mod javascript;
pub mod plist;
pub mod properties;
pub mod shell;
mod text;
pub mod xml;

pub use digest::{digest, digest_of_bytes};
pub use text::{canonical, ending, file_name, read_json5, strings_in, text_of};
