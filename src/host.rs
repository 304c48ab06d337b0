//! What the engine needs Node to do for it.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::error::Result;
use crate::project::SpecFile;

pub trait Host {
    /// The JSON text of each file's schema, by the codegen in that folder.
    fn parse_specs(&self, codegen: &Path, files: &[&SpecFile]) -> Result<Vec<String>>;

    /// Runs a `react-native.config.js`, and gives the settings that affect linking.
    fn load_config(&self, file: &Path) -> Result<serde_json::Value>;

    /// Says what is taking time.
    fn progress(&self, activity: &str);
}

/// Runs a job on another thread, because only this one can tell the host that it is still going.
pub fn with_progress<T: Send>(
    host: &dyn Host,
    activity: &str,
    job: impl FnOnce() -> T + Send,
) -> T {
    let (running, finished) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let worker = scope.spawn(move || {
            let _running = running;
            job()
        });
        while finished.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
            host.progress(activity);
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
