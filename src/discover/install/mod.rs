//! Whether `node_modules` is what the lockfile and `package.json` say.

mod lockfile;
mod outline;
mod range;
mod stale;
mod workspace;

pub use stale::{Stale, Staleness, staleness};
pub use workspace::Workspace;
