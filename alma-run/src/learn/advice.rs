//! What a user can do about a run that did not finish.

use alma_core::Error;

use crate::answers::Meter;
use crate::config::Settings;
use crate::control::stop::Stop;
use crate::failure::Failure;
use crate::oracle::Profile;

const NOT_REGULAR: &str = "The language may not be regular, or the oracle's answers may be noisy. \
                           If it is regular and just large, give it more room or time.";
const LARGER_BUDGET: &str = "No model fits the answers yet. Give a larger budget; with --cache, a run does not \
                             spend it on the answers of earlier runs.";

/// The failure of a run, with advice where there is some. `keeps_growing` says that the model was still
/// growing when the run met a limit or was stopped.
pub fn explain(
    error: Error,
    keeps_growing: bool,
    settings: &Settings,
    profile: &Profile,
    stop: &Stop,
) -> Failure {
    let advice = match &error {
        _ if error.is_contradiction() => Some(format!(
            "If the oracle slipped this once, run again: no cache keeps that answer. If it is noisy, \
             let a majority decide, with --set votes={}.",
            2 * settings.votes.0 + 3
        )),
        _ if Meter::is_refusal(&error) => Some(LARGER_BUDGET.into()),
        Error::Limit(_) | Error::Interrupted if keeps_growing => Some(NOT_REGULAR.into()),
        _ => None,
    };
    let failure = stop.explain(profile.explain(error));
    match advice {
        Some(advice) => Failure::new(failure.status, format!("{}\n{advice}", failure.message)),
        None => failure,
    }
}

/// For a tested model that accepts nothing.
pub fn warn_of_empty_model() {
    log::warn!(
        "no test word was accepted, so \"empty\" may only mean that accepted words are rare; \
         if you know some, name a file of them in equivalence.examples"
    );
}
