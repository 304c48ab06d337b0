//! Users' files and folders.

mod paths;
mod read;
mod walk;

pub use paths::{portable, relative};
pub use read::{failure, parse_json, read, read_json, read_lossy, read_text};
pub use walk::list_files;
