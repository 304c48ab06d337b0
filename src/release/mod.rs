//! Which release a binary is, as an update service sees it.

mod android;
mod apple;
mod expo;
mod read;
mod record;
mod values;
mod version;

pub use read::{Source, read};
pub use record::{Audience, Reconstructed, Release, Unknown, UnknownKind};
pub use version::{By, Version};
