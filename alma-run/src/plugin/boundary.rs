//! What calls into plugins have in common, in both versions of the ABI: creation, the log and failures.

use abi_stable::std_types::{RResult, RStr};
use alma_core::{Error, Result};
use alma_plugin_api::abi::v1::{self, Cause, Handle};
use alma_plugin_api::{Description, Setup};

use super::options::{has_special_float, to_json};
use super::stopping::should_stop;
use crate::control::stop::Stop;

/// Why a plugin made no oracle.
pub struct Refusal {
    pub error: Error,
    /// The key of `[oracle]` at fault; empty if none is.
    pub option: String,
}

type Create = extern "C" fn(RStr<'_>, RStr<'_>, v1::Host) -> RResult<v1::Created, v1::Failure>;

/// Calls a plugin's entry point `create`.
pub fn create(
    entry_point: Create,
    options: &toml::Table,
    setup: &Setup,
    stop: &Stop,
) -> Result<(Handle, Description), Refusal> {
    let options = to_json(options);
    let refusal = |error| Refusal { error, option: String::new() };
    let setup = serde_json::to_string(setup).map_err(|error| refusal(Error::Invalid(error.to_string())))?;
    let host = v1::Host { log, log_level: log::max_level() as u8, should_stop };
    let created = entry_point(options.to_string().as_str().into(), setup.as_str().into(), host);
    let option = created.as_ref().err().map_or(String::new(), |failure| failure.option.to_string());
    let created = import(created, "on creation").map_err(|error| match error {
        Error::Invalid(cause) if has_special_float(&options[&option]) && cause.contains("type: map") => {
            Error::Invalid(format!(
                "{cause}\nFor `inf` and `nan`, rebuild the plugin with this host's alma-plugin-api."
            ))
        }
        other => stop.unless_raised(other),
    });
    let created = created.map_err(|error| Refusal { error, option })?;
    let description =
        serde_json::from_str(&created.description).map_err(|_| refusal(malformed("no description")))?;
    Ok((created.handle, description))
}

extern "C" fn log(level: u8, message: RStr<'_>) {
    let level = log::Level::iter().nth(usize::from(level).saturating_sub(1)).unwrap_or(log::Level::Trace);
    log::log!(target: "plugin", level, "{message}");
}

/// `during` completes "panicked ...", as in "while answering".
pub fn import<T>(result: RResult<T, v1::Failure>, during: &str) -> Result<T> {
    result.into_result().map_err(|v1::Failure { cause, message, .. }| match cause {
        Cause::Error | Cause::Limit | Cause::Panic if should_stop() => Error::Interrupted,
        Cause::Settings => Error::Invalid(message.into()),
        Cause::Limit => Error::Limit(message.into()),
        Cause::Error => Error::Oracle { message: format!("failed {during}: {message}"), word: None },
        Cause::Panic => Error::Oracle { message: format!("panicked {during}: {message}"), word: None },
    })
}

pub fn malformed(what: &str) -> Error {
    Error::Oracle { message: format!("returned {what}"), word: None }
}
