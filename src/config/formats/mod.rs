//! The file formats of native projects. A file that is absent or not of its format gives nothing.

pub mod properties;
mod text;

pub use text::{read_json5, text_of};
