//! How an oracle fails.

use std::fmt;

/// The result of an oracle's methods.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an oracle cannot answer. `?` makes one from any error or string, and that ends the run with
/// status 3.
#[derive(Debug)]
pub struct Error {
    pub(crate) cause: Cause,
    pub(crate) message: String,
    /// The option at fault; empty if none is.
    pub(crate) option: String,
}

#[derive(Debug)]
pub(crate) enum Cause {
    Error,
    Panic,
    Settings,
    Limit,
}

impl Error {
    pub(crate) fn new(cause: Cause, message: impl fmt::Display) -> Self {
        Self { cause, message: message.to_string(), option: String::new() }
    }

    /// The user's settings or input file are at fault: status 2.
    pub fn settings(message: impl fmt::Display) -> Self {
        Self::new(Cause::Settings, message)
    }

    /// One key of the `[oracle]` table is at fault: status 2, and the host shows the key's line.
    pub fn option(key: &str, message: impl fmt::Display) -> Self {
        Self { option: key.into(), ..Self::settings(message) }
    }

    /// The work outgrew a limit of the [`Setup`](crate::Setup): status 4. From
    /// [`model`](crate::Oracle::model), the host goes on with tests unless it was told to be exact.
    pub fn limit(message: impl fmt::Display) -> Self {
        Self::new(Cause::Limit, message)
    }
}

impl<E: Into<Box<dyn std::error::Error>>> From<E> for Error {
    fn from(error: E) -> Self {
        Self::new(Cause::Error, error.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
