//! The one error type: why a job could not run.

use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

/// The stable `code` of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    InvalidEncoding,
    InvalidJson,
    InvalidSchema,
    UndefinedType,
    TooDeep,
    TooLarge,
    TooComplex,
    Internal,
}

impl Code {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::InvalidEncoding => "ERR_INVALID_ENCODING",
            Self::InvalidJson => "ERR_INVALID_JSON",
            Self::InvalidSchema => "ERR_INVALID_SCHEMA",
            Self::UndefinedType => "ERR_UNDEFINED_TYPE",
            Self::TooDeep => "ERR_TOO_DEEP",
            Self::TooLarge => "ERR_TOO_LARGE",
            Self::TooComplex => "ERR_TOO_COMPLEX",
            Self::Internal => "ERR_INTERNAL",
        }
    }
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
    /// A property path, or a line and column.
    pub location: Option<String>,
}

impl Error {
    #[cold]
    pub fn new(code: Code, cause: impl Into<String>) -> Self {
        Self(Box::new(Details { code, cause: cause.into(), side: None, location: None }))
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
        let subject = self.side.map(|side| match side {
            Side::Js => "The js (new) schema",
            Side::Native => "The native (old) schema",
        });
        match (subject, &self.location) {
            (Some(subject), Some(location)) => write!(f, "{subject}, at {location}: ")?,
            (Some(subject), None) => write!(f, "{subject}: ")?,
            (None, Some(location)) => write!(f, "At {location}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}
