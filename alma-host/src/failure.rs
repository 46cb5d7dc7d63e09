//! Exit statuses, and errors as the user sees them.

use std::fmt::Display;

use alma_core::Error;

pub type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    No = 1,
    Usage = 2,
    Oracle = 3,
    Limit = 4,
    Interrupted = 130,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub status: Status,
    pub message: String,
}

impl Failure {
    pub fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(Status::Usage, message)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Interrupted => crate::interrupt::failure(),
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
