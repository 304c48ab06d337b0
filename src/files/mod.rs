//! Users' files and folders.

mod ignores;
mod paths;
mod read;
mod tracked;
mod walk;
mod workspace;

pub use ignores::{EasIgnore, Ignores};
pub use paths::{is_installed, normalize, portable, relative};
pub use read::{
    MAX_FILE_BYTES, failure, open, parse_json, read, read_json, read_lossy, read_named, read_text,
};
pub use walk::{Enter, Entry, EntryKind, list_files, list_json_files, walk};
pub use workspace::{is_workspace_root, workspace_root};
