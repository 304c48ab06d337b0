//! The one error type: why a job could not run.

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

pub type Result<T> = std::result::Result<T, Error>;

/// The stable `code` of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Code {
    #[serde(rename = "ERR_INVALID_ENCODING")]
    InvalidEncoding,
    #[serde(rename = "ERR_INVALID_JSON")]
    InvalidJson,
    #[serde(rename = "ERR_INVALID_SCHEMA")]
    InvalidSchema,
    #[serde(rename = "ERR_UNDEFINED_TYPE")]
    UndefinedType,
    #[serde(rename = "ERR_TOO_DEEP")]
    TooDeep,
    #[serde(rename = "ERR_TOO_LARGE")]
    TooLarge,
    #[serde(rename = "ERR_TOO_COMPLEX")]
    TooComplex,
    #[serde(rename = "ERR_INVALID_OPTION")]
    InvalidOption,
    #[serde(rename = "ERR_INVALID_CONFIG")]
    InvalidConfig,
    #[serde(rename = "ERR_INVALID_SPEC")]
    InvalidSpec,
    #[serde(rename = "ERR_INVALID_PROJECT")]
    InvalidProject,
    #[serde(rename = "ERR_INVALID_MANIFEST")]
    InvalidManifest,
    #[serde(rename = "ERR_INVALID_BUNDLE")]
    InvalidBundle,
    #[serde(rename = "ERR_INVALID_SNAPSHOT")]
    InvalidSnapshot,
    #[serde(rename = "ERR_NEWER_SNAPSHOT")]
    NewerSnapshot,
    #[serde(rename = "ERR_NO_SNAPSHOT")]
    NoSnapshot,
    #[serde(rename = "ERR_SNAPSHOT_EXISTS")]
    SnapshotExists,
    #[serde(rename = "ERR_NO_CODEGEN")]
    NoCodegen,
    #[serde(rename = "ERR_FILE")]
    File,
    #[serde(rename = "ERR_INTERNAL")]
    Internal,
}

/// Which of the two inputs something belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Js,
    Native,
}

impl Side {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Js => "js",
            Self::Native => "native",
        }
    }
}

/// Boxed, so that results on the parser's hot path stay small.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
pub struct Details {
    pub code: Code,
    pub cause: String,
    pub side: Option<Side>,
    pub file: Option<String>,
    /// A property path, or a line and column.
    pub location: Option<String>,
}

impl Error {
    #[cold]
    pub fn new(code: Code, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            code,
            cause: cause.into(),
            side: None,
            file: None,
            location: None,
        }))
    }

    pub fn internal(cause: impl fmt::Display) -> Self {
        Self::new(Code::Internal, format!("a fault in rn-compat-check: {cause}"))
    }

    pub fn too_complex() -> Self {
        Self::new(
            Code::TooComplex,
            "the types of the two sides combine in too many ways to compare",
        )
    }

    #[must_use]
    pub fn in_file(mut self, path: &Path) -> Self {
        self.0.file = Some(path.display().to_string());
        self
    }

    #[must_use]
    pub fn at(mut self, location: impl Into<String>) -> Self {
        self.0.location = Some(location.into());
        self
    }

    /// Puts `parent` in front of the property path.
    #[must_use]
    pub fn under(self, parent: &str) -> Self {
        let path = format!("{parent}{}", self.location.as_deref().unwrap_or_default());
        self.at(path)
    }

    #[must_use]
    pub fn on(mut self, side: Side) -> Self {
        self.0.side = Some(side);
        self
    }
}

impl std::ops::Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let schema = self.side.map(|side| match side {
            Side::Js => "The js (new) schema",
            Side::Native => "The native (old) schema",
        });
        let subject = match (schema, &self.file) {
            (Some(schema), Some(file)) => Some(format!("{schema} {file}")),
            (schema, file) => schema.map(str::to_owned).or_else(|| file.clone()),
        };
        match (subject, &self.location) {
            (Some(subject), Some(location)) => write!(f, "{subject}, at {location}: ")?,
            (Some(subject), None) => write!(f, "{subject}: ")?,
            (None, Some(location)) => write!(f, "{location}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}
