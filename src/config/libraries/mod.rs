//! What linked libraries put in the binary besides their code, and what the app tells them.

mod bundled;
mod env_files;
mod patches;
mod settings;

pub use bundled::bundled;
pub use patches::patches;
pub use settings::settings;
