//! The files of a bundle, and which import leads to which.

mod bundle;
mod given;
mod load;
mod project;
mod resolve;

pub use bundle::{At, Bundle, File, FileId, Target};
pub use given::Given;
pub use load::{Extent, Loader};
pub use project::Project;
