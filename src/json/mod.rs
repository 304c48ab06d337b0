//! JSON as schemas need it.
//!
//! `serde_json` reads and writes everything else. Schemas have their own parser because they need
//! what it does not give: the source text of every value, skipping a module whose text was already
//! read, deep nesting without recursion, and every string that `JSON.parse` accepts.

mod decode;
mod parser;
mod strings;
#[cfg(test)]
mod tests;
mod value;

pub use decode::decode;
pub use parser::Parser;
pub use strings::{compare_utf16, number_to_string, push_quoted, to_text};
pub use value::{Json, in_property_order, path_step};
