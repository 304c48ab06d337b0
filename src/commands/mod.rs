//! The jobs that the API and the command line offer, put together from the other modules.

mod audit;
mod builds;
mod bundler;
mod check;
mod checkout;
mod compare;
mod confirm;
mod first_call;
mod reach;
mod snapshot;
mod targets;
mod waive;

use std::path::{Path, PathBuf};

use serde::Deserialize;

pub use audit::audit;
pub use bundler::stamp;
pub use check::check;
pub use compare::{compare, findings};
pub use first_call::errors_and_rest;
pub use snapshot::snapshot;
pub use targets::targets;
pub use waive::waive;

use crate::discover::App;
use crate::error::Result;
use crate::host::Host;
use crate::policy::{self, Origin, Policy};
use crate::snapshot::DEFAULT_FOLDER;

/// What every request has.
#[derive(Deserialize)]
struct Common {
    root: Option<PathBuf>,
    config: Option<PathBuf>,
    /// Laid over the config file.
    settings: serde_json::Value,
}

impl Common {
    /// The app's folder, for joining with paths to show. Empty for the current one.
    fn root(&self) -> &Path {
        self.root.as_deref().unwrap_or(Path::new(""))
    }

    fn app(&self, policy: &Policy, host: &dyn Host) -> Result<App> {
        App::open(
            self.root.as_deref().unwrap_or(Path::new(".")),
            policy.config_json.as_deref(),
            host,
        )
    }

    /// Where the snapshots are.
    fn against(&self, policy: &Policy) -> Vec<PathBuf> {
        if policy.against.is_empty() {
            vec![self.root().join(DEFAULT_FOLDER)]
        } else {
            policy.against.clone()
        }
    }

    fn policy(&self) -> Result<Policy> {
        let given = self.given_policy()?;
        Ok(self.stored_policy()?.overridden_by(given))
    }

    /// That of the flags or options alone.
    fn given_policy(&self) -> Result<Policy> {
        Policy::from_json(&self.settings, Origin::Command)
    }

    /// That of the config file alone.
    fn stored_policy(&self) -> Result<Policy> {
        policy::read_file(self.config.as_deref(), self.root())
    }
}
