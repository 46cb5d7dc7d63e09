//! The child process, in which the plugin is loaded.

use std::io::Write;

use alma_core::format::json;
use alma_core::oracle::Membership;
use alma_core::words::Alphabet;
use alma_plugin_api::Description;

use super::job::{Described, Job, Request};
use crate::control::stop::Stop;
use crate::failure::{Failure, Result};
use crate::oracle::profile::{explain, explain_refusal};
use crate::plugin::{Created, Plugin};
use crate::protocol::Server;
use crate::source::Source;
use crate::source::stepwise::Stepwise;

/// The child process of `isolate.enabled`, which is the command `isolated`.
pub fn run_child(stop: &Stop, mut out: &mut dyn Write) -> Result<()> {
    let mut greeting = String::new();
    std::io::stdin().read_line(&mut greeting).map_err(Failure::usage)?;
    let (job, Request { plugin, options, setup, has_ordinary_dollar }) =
        serde_json::from_str(&greeting).map_err(Failure::usage)?;
    let plugin = Plugin::load_for(&plugin, setup.machine.is_some())?;
    let options = options.parse().map_err(Failure::usage)?;
    let name = &plugin.identity.name;
    let create = || plugin.create(&options, &setup, stop).map_err(|refusal| explain_refusal(name, refusal));
    let described =
        |oracle| Described { identity: plugin.identity.clone(), library: plugin.library.clone(), oracle };
    let alphabet_of = |letters: Vec<String>| {
        if has_ordinary_dollar { Alphabet::finite(letters) } else { Alphabet::new(letters) }
    };
    match job {
        Job::Identify => {
            serde_json::to_writer(&mut out, &described(Description::default())).map_err(Failure::usage)?;
        }
        Job::Describe => {
            let description = create()?.description().clone();
            serde_json::to_writer(&mut out, &described(description)).map_err(Failure::usage)?;
        }
        Job::Model(letters) => write_model(create()?, name, &alphabet_of(letters)?, out)?,
        Job::Serve(letters) => serve(create()?, name, &alphabet_of(letters)?, stop, out)?,
    }
    out.flush().map_err(Failure::usage)
}

/// Writes nothing if the oracle has no model.
fn write_model(oracle: Created, name: &str, alphabet: &Alphabet, mut out: &mut dyn Write) -> Result<()> {
    let explain = |error| explain(name, Some(alphabet), error);
    let written = match oracle {
        Created::Language(mut oracle) => {
            oracle.model(alphabet).map_err(explain)?.map_or(Ok(()), |model| json::write(&model, &mut out))
        }
        Created::System(mut system) => {
            out.write_all(system.model().map_err(explain)?.unwrap_or_default().as_bytes())
        }
    };
    written.map_err(Failure::usage)
}

fn serve(oracle: Created, name: &str, alphabet: &Alphabet, stop: &Stop, out: &mut dyn Write) -> Result<()> {
    let explain = |error| explain(name, Some(alphabet), error);
    let server = Server { alphabet, out, flushes_each: true, explain: &explain };
    match oracle {
        Created::Language(mut oracle) => {
            server.answer_words(&mut |words, reply| {
                oracle.members(words, &mut |index, accepted| reply(index, if accepted { "1" } else { "0" }))
            })?;
            oracle.close().map_err(explain)
        }
        Created::System(system) => {
            let mut system = Stepwise::new(system, stop);
            server.answer_steps(&mut system)?;
            system.inner.close().map_err(explain)
        }
    }
}
