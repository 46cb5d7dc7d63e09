//! A plugin in child processes, where its crash or endless loop cannot take the host along.
//!
//! The host starts itself with a hidden command: once each for the plugin's identity, description
//! and model, and as the workers of the line protocol. The first line of a child's input says what
//! to do, since an argument is too short for a large alphabet.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::time::Duration;

use alma_core::format::{Text, json};
use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Words};
use alma_core::{Error, M2ma};
use alma_plugin_api::abi::Identity;
use alma_plugin_api::{Description, Setup};
use serde::{Deserialize, Serialize};

use super::process::{Child, Pool, Program};
use super::profile::{explain, explain_refusal};
use crate::config::Config;
use crate::control::context::Context;
use crate::control::stop::{Clock, Stop};
use crate::failure::{Failure, Result, Status};
use crate::plugin::{Instance, Plugin};
use crate::protocol;
use crate::source::Source;

/// The lists are the letters of the alphabet that the host has settled.
#[derive(Clone, Serialize, Deserialize)]
enum Job {
    Identify,
    Describe,
    Model(Vec<String>),
    Serve(Vec<String>),
}

#[derive(Serialize, Deserialize)]
struct Request {
    plugin: String,
    /// As TOML, which keeps every number as it is.
    options: String,
    setup: Setup,
    /// Whether `$` among the letters of a job is a letter of finite words.
    #[serde(default)]
    has_ordinary_dollar: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Described {
    pub identity: Identity,
    pub library: Option<PathBuf>,
    pub oracle: Description,
}

pub(super) struct Isolated {
    /// Lacks only its greeting.
    program: Program,
    request: serde_json::Value,
    pool: Option<Pool>,
    stop: Stop,
}

impl Isolated {
    /// `vet` sees the plugin's identity before an oracle is made.
    pub fn start(
        config: &Config,
        context: &Context,
        plugin: &str,
        setup: Setup,
        vet: impl Fn(&Identity) -> Result<()>,
    ) -> Result<(Self, Described)> {
        let request = Request {
            plugin: plugin.into(),
            options: config.options().to_string(),
            setup,
            has_ordinary_dollar: false,
        };
        let patience = config.settings.isolate.patience.clone();
        let program = Program {
            command: [context.host_command()?, vec!["isolated".into()]].concat(),
            folder: std::env::current_dir().map_err(Failure::usage)?,
            greeting: String::new(),
            shutdown: patience.timeout(),
            patience,
        };
        let request = serde_json::to_value(request).map_err(Failure::usage)?;
        let isolated = Self { program, request, pool: None, stop: context.stop.clone() };
        let ask = |job| -> Result<Described> {
            let reply = isolated.run(job).map_err(|error| explain(plugin, None, error))?;
            serde_json::from_slice(&reply).map_err(|error| {
                Failure::new(Status::Oracle, format!("the plugin {plugin} garbled its reply: {error}"))
            })
        };
        vet(&ask(Job::Identify)?.identity)?;
        let described = ask(Job::Describe)?;
        Ok((isolated, described))
    }

    pub fn connect(&mut self, alphabet: &Alphabet) {
        self.request["has_ordinary_dollar"] = alphabet.has_ordinary_dollar().into();
        let program = self.program(&Job::Serve(alphabet.names().to_vec()));
        self.pool.insert(Pool::new(program, alphabet, &self.stop)).demands_clean_exit = true;
    }

    fn program(&self, job: &Job) -> Program {
        Program { greeting: format!("{}\n", serde_json::json!([job, self.request])), ..self.program.clone() }
    }

    /// Runs a job that has one reply.
    fn run(&self, job: Job) -> alma_core::Result<Vec<u8>> {
        let program = self.program(&job);
        let (mut child, mut input, mut output) = Child::spawn(&program)?;
        let reader = std::thread::spawn(move || {
            let mut reply = Vec::new();
            let exchange = input.write_all(program.greeting.as_bytes()).and_then(|()| {
                drop(input);
                output.read_to_end(&mut reply)
            });
            exchange.map(|_| reply).unwrap_or_default()
        });
        let (mut clock, timeout) = (Clock::start(), self.program.patience.timeout());
        let failed = |message| self.stop.unless_raised(Error::Oracle { message, word: None });
        let status = loop {
            self.stop.check()?;
            match child.wait(Duration::from_millis(20)) {
                Some(status) => break status,
                None if clock.read() > timeout => {
                    let event = format!(
                        "did not finish its creation or its model within {} s (isolate.timeout_seconds)",
                        timeout.as_secs_f64()
                    );
                    return Err(if matches!(job, Job::Model(_)) {
                        Error::Limit(format!("the oracle {event}"))
                    } else {
                        failed(child.post_mortem(&event))
                    });
                }
                None => {}
            }
        };
        let message = child.last_words();
        let message = message.strip_prefix("error: ").unwrap_or(&message).into();
        match status.code() {
            Some(0) => Ok(reader.join().unwrap_or_default()),
            Some(code) if code == Status::Usage as i32 => Err(Error::Invalid(message)),
            Some(code) if code == Status::Limit as i32 => Err(Error::Limit(message)),
            _ => Err(failed(child.post_mortem(&format!("failed in its own process ({status})")))),
        }
    }
}

impl Membership for Isolated {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        self.pool.as_mut().expect("it is connected first").members(words, answer)
    }
}

impl Source for Isolated {
    fn model(&mut self, alphabet: &Alphabet) -> alma_core::Result<Option<M2ma>> {
        let reply = Some(self.run(Job::Model(alphabet.names().to_vec()))?).filter(|reply| !reply.is_empty());
        reply.map(|reply| json::read(&Text::decode("the isolated oracle's model", reply)?)).transpose()
    }

    fn close(&mut self) -> alma_core::Result<()> {
        self.pool.as_mut().map_or(Ok(()), Pool::close)
    }
}

/// The child process of `isolate.enabled`, which is the command `isolated`.
pub fn run_child(stop: &Stop, mut out: &mut dyn Write) -> Result<()> {
    let mut greeting = String::new();
    std::io::stdin().read_line(&mut greeting).map_err(Failure::usage)?;
    let (job, Request { plugin, options, setup, has_ordinary_dollar }) =
        serde_json::from_str(&greeting).map_err(Failure::usage)?;
    let (plugin, options) = (Plugin::load(&plugin)?, options.parse().map_err(Failure::usage)?);
    let name = &plugin.identity.name;
    let create = || {
        Instance::create(&plugin, &options, &setup, stop).map_err(|refusal| explain_refusal(name, refusal))
    };
    let described =
        |oracle| Described { identity: plugin.identity.clone(), library: plugin.library.clone(), oracle };
    let alphabet_of = |letters: Vec<String>| {
        if has_ordinary_dollar { Alphabet::finite(letters) } else { Alphabet::new(letters) }
    };
    match job {
        Job::Identify => {
            serde_json::to_writer(&mut out, &described(Description::default())).map_err(Failure::usage)?
        }
        Job::Describe => serde_json::to_writer(&mut out, &described(create()?.description.clone()))
            .map_err(Failure::usage)?,
        Job::Model(letters) => {
            let alphabet = alphabet_of(letters)?;
            let model = create()?.model(&alphabet).map_err(|error| explain(name, Some(&alphabet), error))?;
            model.map_or(Ok(()), |model| json::write(&model, &mut out)).map_err(Failure::usage)?;
        }
        Job::Serve(letters) => {
            let (alphabet, mut instance) = (alphabet_of(letters)?, create()?);
            let explain = |error| explain(name, Some(&alphabet), error);
            // Word by word, each answer flushed, so that a crash is blamed on the right word.
            protocol::answer_lines(&mut instance, &alphabet, 1, &mut out, &explain)?;
            instance.close().map_err(explain)?;
        }
    }
    out.flush().map_err(Failure::usage)
}
