//! The stored record of one binary. `docs/snapshots.md` describes the file.

mod asked;
mod digest;
mod earlier;
mod folder;
mod layout;
mod parts;
mod read;
mod readers;
mod record;
mod schemas;
mod surface;
mod take;
mod write;

pub use asked::{Asked, Revision};
pub use earlier::EarlierHashes;
pub use folder::{Build, DEFAULT_FOLDER, read_builds, read_newest};
pub use readers::Readers;
pub use record::{PackageRecord, SchemaText, Snapshot, SpecRecord};
pub use schemas::Schemas;
pub use surface::Surfaces;
pub use write::{Target, write_all};
