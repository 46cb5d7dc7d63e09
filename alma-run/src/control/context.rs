//! What a run takes from the program around it.

use crate::control::stop::Stop;
use crate::failure::{Failure, Result};

/// What a run takes from the program around it, beside its settings.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Context {
    /// Ends the run early.
    pub stop: Stop,
    /// The command that starts `alma-host`, for `isolate.enabled`. If it is empty, `alma-host` is
    /// looked for on the `PATH`.
    pub host: Vec<String>,
}

impl Context {
    pub(crate) fn host_command(&self) -> Result<Vec<String>> {
        match &self.host[..] {
            [] => Ok(vec!["alma-host".into()]),
            [program, ..] if program.is_empty() => Err(Failure::usage("the host's own program is not found")),
            command => Ok(command.to_vec()),
        }
    }
}
