//! What linked libraries put in the binary besides their code, and what the app tells them.

mod bundled;
mod patches;
mod settings;

pub use bundled::bundled;
pub use patches::patches;
pub use settings::settings;
