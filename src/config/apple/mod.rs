//! What an Xcode project and its Podfile put in the binary.

mod bundle;
mod phases;
mod plists;
mod pods;
mod project;
mod settings;
mod target;
mod xcode;

pub use bundle::resources;
pub use plists::{entitlement_items, plist_items};
pub use project::{AppVariant, app_variants, podfile_properties, read};
pub use settings::Settings;
