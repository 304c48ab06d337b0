//! The large parts of snapshots. Each is read once and kept once, however many builds have it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;

use super::digest;
use crate::error::{Code, Error, Result};
use crate::files;
use crate::json::Parser;

pub struct Part<T> {
    pub value: Arc<T>,
    pub digest: u64,
    text: Box<str>,
}

/// A part in a file that is being cut up.
pub enum Cut<'t, T> {
    Known(Arc<Part<T>>),
    New { text: &'t str, digest: u64 },
}

/// By their key in a snapshot, the newest first.
pub struct Parts<T>(Mutex<FxHashMap<String, Vec<Arc<Part<T>>>>>);

/// How many versions of one part are remembered.
const KEPT: usize = 8;

impl<T> Default for Parts<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: DeserializeOwned> Parts<T> {
    fn known(&self) -> MutexGuard<'_, FxHashMap<String, Vec<Arc<Part<T>>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Passes over the parser's next value. One that is known is only compared, and not parsed.
    pub fn cut<'t>(&self, key: &str, parser: &mut Parser<'t>) -> Result<Cut<'t, T>> {
        let known = self.known().get(key).cloned().unwrap_or_default();
        Ok(match known.into_iter().find(|part| parser.skip_known(&part.text)) {
            Some(part) => Cut::Known(part),
            None => parser
                .value()
                .map(|json| Cut::New { text: json.source(), digest: digest::of_value(json) })?,
        })
    }

    pub fn read(
        &self,
        key: &str,
        cut: &Cut<'_, T>,
        validate: impl Fn(&T) -> Result<()>,
    ) -> Result<Arc<Part<T>>> {
        let (text, digest) = match *cut {
            Cut::Known(ref part) => return Ok(part.clone()),
            Cut::New { text, digest } => (text, digest),
        };
        let value = parse_part(text)?;
        validate(&value)?;
        let part = Arc::new(Part { value: Arc::new(value), digest, text: text.into() });
        let mut known = self.known();
        let versions = known.entry(key.to_owned()).or_default();
        versions.insert(0, part.clone());
        versions.truncate(KEPT);
        Ok(part)
    }
}

/// A line inside a part would mislead, so the error has none.
pub fn parse_part<T: DeserializeOwned>(text: &str) -> Result<T> {
    files::parse_json(text, Code::InvalidSnapshot)
        .map_err(|error| Error::new(error.code, &error.cause))
}
