//! Which release a binary is, as an update service sees it.

mod record;

pub use record::{Reconstructed, Release, Unknown, UnknownKind};
