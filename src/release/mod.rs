//! Which release a binary is, as an update service sees it.

mod android;
mod app_config;
mod apple;
mod eas;
mod expo;
mod read;
mod record;
mod values;
mod version;

pub use read::{Reader, Source};
pub use record::{Audience, Behind, Reconstructed, Release, Unknown, UnknownKind};
pub use version::{By, Client, Version};
