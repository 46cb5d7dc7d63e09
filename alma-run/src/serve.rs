//! Answering another host's words on standard input.
//!
//! Every word reaches the oracle, however often it comes: the host at the other end keeps the answers,
//! and repeats a word only to hear the oracle again.

use std::io::Write;

use alma_core::oracle::Membership;
use alma_core::words::{Words, split_lasso};
use serde::Deserialize;

use crate::config::{Config, Protocol, Votes};
use crate::control::context::Context;
use crate::failure::{Failure, Result};
pub use crate::oracle::isolated::run_child as isolated;
use crate::oracle::{self, PROTOCOL_OPTION, PROTOCOL_VARIABLE, Profile};
use crate::plugin::{self, PROCESS, Plugin};
use crate::protocol::{Reply, Server};
use crate::source::Opened;

/// Answers the line protocol for the configured oracle, until the input ends.
///
/// Each answer is written to `out` as soon as it is known. For a slow oracle, `out` must not hold it
/// back: see [`prompt_stdout`](crate::output::prompt_stdout).
pub fn oracle(mut config: Config, context: &Context, out: &mut dyn Write) -> Result<()> {
    if config.reads_standard_input() {
        return Err(Failure::usage(
            "`serve` reads its words from standard input, so nothing else can come from there",
        ));
    }
    alma_core::threads::set(config.settings.threads);
    let configured = take_protocol(&mut config);
    let (profile, opened) = oracle::open_any(&config, context)?;
    let explain = |error| profile.explain(error);
    let server = Server { alphabet: &profile.alphabet, out, flushes_each: false, explain: &explain };
    match opened {
        Opened::Language(_) if configured == Some(Protocol::Steps) => {
            Err(oracle::steps_need_a_machine(&config))
        }
        Opened::Language(mut source) => {
            let votes = config.settings.votes;
            server.answer_words(&mut |words, reply| decide(&mut *source, &profile, votes, words, reply))?;
            source.close().map_err(explain)
        }
        Opened::System(_) if config.settings.votes.0 > 1 => Err(config
            .layers
            .error("votes", "`serve` cannot vote on outputs; set `votes` in the run that learns")),
        Opened::System(mut system) => {
            // A program's own protocol says least about what is spoken on this side of `serve`.
            let protocol = configured.or_else(protocol_of_host).or_else(|| protocol_in(&config));
            match protocol.unwrap_or_default() {
                Protocol::Words => {
                    server.answer_runs(&mut *system, profile.machine.expect("a system has a kind"))?;
                }
                Protocol::Steps => server.answer_steps(&mut *system)?,
            }
            system.close().map_err(explain)
        }
    }
}

fn protocol_in(config: &Config) -> Option<Protocol> {
    Protocol::deserialize(config.settings.oracle.get(PROTOCOL_OPTION)?.clone()).ok()
}

/// The protocol that the host which started this process speaks, if one did.
fn protocol_of_host() -> Option<Protocol> {
    Protocol::deserialize(toml::Value::from(std::env::var(PROTOCOL_VARIABLE).ok()?)).ok()
}

/// Takes `oracle.protocol` for `serve` itself, unless it is an option of the oracle.
fn take_protocol(config: &mut Config) -> Option<Protocol> {
    let protocol = protocol_in(config)?;
    let is_option = match config.settings.plugin.as_deref()? {
        name if plugin::is_built_in(name) => name == PROCESS,
        library => Plugin::load(library).is_ok_and(|plugin| match &plugin.identity.options {
            Some(options) => options.iter().any(|option| option == PROTOCOL_OPTION),
            None => !plugin.is_system(),
        }),
    };
    if is_option {
        return None;
    }
    config.settings.oracle.remove(PROTOCOL_OPTION);
    Some(protocol)
}

/// Asks each word until one answer has a majority of the votes. A malformed lasso is rejected unasked.
fn decide(
    oracle: &mut dyn Membership,
    profile: &Profile,
    Votes(votes): Votes,
    words: &Words,
    reply: Reply,
) -> alma_core::Result<()> {
    let dollar = profile.alphabet.dollar().filter(|_| profile.lassos);
    let mut undecided = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if dollar.is_some_and(|dollar| split_lasso(word, dollar).is_none()) {
            reply(index, "0");
        } else {
            undecided.push(index);
        }
    }
    let majority = votes / 2 + 1;
    // For each word, how often it was rejected and how often accepted.
    let mut tallies = vec![[0; 2]; words.len()];
    while !undecided.is_empty() {
        let asked = undecided.iter().map(|&index| words.get(index)).collect();
        oracle.members(&asked, &mut |place, accepted| {
            let index = undecided[place];
            let tally = &mut tallies[index][usize::from(accepted)];
            *tally += 1;
            if *tally == majority {
                reply(index, if accepted { "1" } else { "0" });
            }
        })?;
        undecided.retain(|&index| !tallies[index].contains(&majority));
    }
    Ok(())
}
