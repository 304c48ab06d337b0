//! The files of a bundle, and which import leads to which.

mod bundle;
mod bundler;
mod confirm;
mod given;
mod link;
mod load;
mod missing;
mod project;
mod resolve;
mod unread;

pub use bundle::{At, Bundle, File, FileId, Target};
pub use confirm::{Confirmation, Stakes};
pub use given::{Given, Mapped};
pub use load::Loader;
pub use project::Project;
pub use unread::{Unread, unread};
