//! What an Android project puts in the binary.

mod manifest;
mod merge;
mod project;
mod resources;
mod scripts;
mod shrinking;
mod source_set;

pub use manifest::items as manifest_items;
pub use merge::merged;
pub use project::read;
pub use resources::values as value_items;
pub use scripts::property_items;
pub use source_set::{SourceFile, is_source_folder};
