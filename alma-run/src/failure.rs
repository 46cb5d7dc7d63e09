//! Exit statuses, and errors as the user sees them.

use std::fmt::Display;

use alma_core::Error;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Failure> = std::result::Result<T, E>;

/// How a command ends. The number is its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Done, or the answer is yes.
    Done = 0,
    /// The answer is no.
    No = 1,
    /// Bad usage, configuration or input.
    Usage = 2,
    /// The oracle failed.
    Oracle = 3,
    /// Stopped at a limit, or the final check failed.
    Limit = 4,
    /// Stopped by the user.
    Interrupted = 130,
}

/// What went wrong.
#[derive(Clone, Debug)]
pub struct Failure {
    /// Of which kind it is.
    pub status: Status,
    /// The cause, and often the remedy, for the user.
    pub message: String,
}

impl Failure {
    /// A failure of any kind.
    pub fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }

    /// Bad usage, configuration or input.
    pub fn usage(message: impl Display) -> Self {
        Self::new(Status::Usage, message)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Interrupted => Self::new(Status::Interrupted, error),
            Error::Limit(_) => Self::new(Status::Limit, error),
            Error::Oracle { .. } | Error::FalseCounterexample { .. } => Self::new(Status::Oracle, error),
            _ => Self::usage(error),
        }
    }
}

/// "; did you mean ...?" with the nearest of some names, if one is near.
pub fn suggestion<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    // A key under the wrong table is as near as a misspelled one.
    let last = |name: &str| name.rsplit('.').next().unwrap_or_default().to_lowercase();
    let likeness = |name: &str| {
        strsim::jaro_winkler(&last(given), &last(name)) + strsim::jaro_winkler(given, name) / 4.0
    };
    let nearest = known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    nearest
        .filter(|name| likeness(name) > 0.8)
        .map_or(String::new(), |name| format!("; did you mean `{name}`?"))
}
