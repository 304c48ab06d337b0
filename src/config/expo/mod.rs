//! What Expo's prebuild would put in a native project that is generated.

mod child;
mod environment;
mod evaluate;
mod inputs;
mod items;
mod machine;
mod mentions;
mod pairing;
mod plugins;
mod runs;
mod secrets;
mod unread;
mod values;
mod workflow;

pub use evaluate::Job;
pub use inputs::{Installed, inputs_of};
pub use items::{embeds_config, static_extra};
pub use pairing::{pairings, public_of_builds};
pub use runs::Runs;
pub use values::static_config;
pub use workflow::{config_of, kept_files, native_folder, with_project_file};
