//! Finds spec files, and gets their schemas from the app's codegen.

mod codegen;
mod comments;
mod find;
mod imports;
mod of_package;
mod source;

pub use codegen::{Codegen, Parsed};
pub use find::{SpecFile, find_specs, is_shadowed};
pub use imports::Imports;
pub use of_package::{Specs, specs_of};
pub use source::{Lookup, SpecSource};
