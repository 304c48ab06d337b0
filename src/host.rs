//! What the engine needs Node to do for it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::error::{Error, Result};

pub trait Host {
    /// Has one of the jobs of `js/host/index.js` done.
    fn run(&self, job: &str, request: &Value) -> Result<Value>;
}

impl dyn Host + '_ {
    pub fn ask<T: DeserializeOwned>(&self, job: &str, request: &Value) -> Result<T> {
        serde_json::from_value(self.run(job, request)?).map_err(Error::internal)
    }

    /// Says what is taking time.
    pub fn progress(&self, activity: &str) {
        _ = self.run("progress", &json!({"activity": activity}));
    }
}

/// Runs `job` on another thread while this one, which alone can call the host, runs `here`.
pub fn meanwhile<A: Send, B>(job: impl FnOnce() -> A + Send, here: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let worker = scope.spawn(job);
        let here = here();
        (worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), here)
    })
}

/// The same, and once `here` is done it tells the host from time to time that `job` is still going.
pub fn with_progress<A: Send, B>(
    host: &dyn Host,
    activity: &str,
    job: impl FnOnce() -> A + Send,
    here: impl FnOnce() -> B,
) -> (A, B) {
    let (running, finished) = mpsc::channel::<()>();
    let job = move || {
        let _running = running;
        job()
    };
    meanwhile(job, || {
        let result = here();
        while finished.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
            host.progress(activity);
        }
        result
    })
}
