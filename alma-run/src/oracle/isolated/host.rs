//! The host's side: it starts the children, and reads their replies.

use std::io::{Read, Write};
use std::time::Duration;

use alma_core::format::{Text, json};
use alma_core::machine::LinearMachine;
use alma_core::oracle::{Membership, Steps, System};
use alma_core::words::{Alphabet, Words};
use alma_core::{Error, Limits, M2ma};
use alma_plugin_api::Setup;
use alma_plugin_api::abi::Identity;

use super::job::{Described, Job, Request};
use crate::config::Config;
use crate::control::context::Context;
use crate::control::stop::{Clock, Stop};
use crate::failure::{Failure, Result, Status};
use crate::oracle::plugin_system::ModelForm;
use crate::oracle::process::{Child, Dialogue, Pool, Program, ProgramSystem};
use crate::oracle::profile::{Profile, explain};
use crate::source::{Opened, Source, SystemSource};

/// Starts the children of one plugin.
pub struct Isolated {
    /// Lacks only its greeting.
    program: Program,
    request: serde_json::Value,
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
            dialogue: Dialogue::YesOrNo,
            shutdown: patience.timeout(),
            patience,
        };
        let request = serde_json::to_value(request).map_err(Failure::usage)?;
        let isolated = Self { program, request, stop: context.stop.clone() };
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

    /// The oracle, once its profile is settled.
    pub fn connect(mut self, profile: &Profile) -> Opened {
        let alphabet = &profile.alphabet;
        self.request["has_ordinary_dollar"] = alphabet.has_ordinary_dollar().into();
        self.program.dialogue = profile.machine.map_or(Dialogue::YesOrNo, Dialogue::Steps);
        let mut pool = Pool::new(self.program(&Job::Serve(alphabet.names().to_vec())), alphabet, &self.stop);
        pool.demands_clean_exit = true;
        match profile.machine {
            None => Opened::Language(Box::new(IsolatedLanguage { children: self, pool })),
            Some(_) => Opened::System(Box::new(IsolatedSystem {
                children: self,
                workers: ProgramSystem::new(pool),
                form: ModelForm::of(profile),
            })),
        }
    }

    /// The text of the oracle's model, if it has one.
    fn model(&self, alphabet: &Alphabet) -> alma_core::Result<Option<Vec<u8>>> {
        Ok(Some(self.run(Job::Model(alphabet.names().to_vec()))?).filter(|reply| !reply.is_empty()))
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

struct IsolatedLanguage {
    children: Isolated,
    pool: Pool,
}

impl Membership for IsolatedLanguage {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        self.pool.members(words, answer)
    }
}

impl Source for IsolatedLanguage {
    fn model(&mut self, alphabet: &Alphabet) -> alma_core::Result<Option<M2ma>> {
        let reply = self.children.model(alphabet)?;
        reply.map(|reply| json::read(&Text::decode("the isolated oracle's model", reply)?)).transpose()
    }

    fn close(&mut self) -> alma_core::Result<()> {
        self.pool.close()
    }
}

struct IsolatedSystem {
    children: Isolated,
    workers: ProgramSystem,
    form: ModelForm,
}

impl System for IsolatedSystem {
    fn run(&mut self, words: &Words, answer: &mut dyn FnMut(usize, &[&str])) -> alma_core::Result<()> {
        self.workers.run(words, answer)
    }

    fn steps(&mut self) -> Option<&mut dyn Steps> {
        self.workers.steps()
    }

    fn workers(&self) -> usize {
        self.workers.workers()
    }
}

impl SystemSource for IsolatedSystem {
    fn machine(&mut self, limits: &Limits) -> alma_core::Result<Option<LinearMachine>> {
        self.children.model(&self.form.alphabet)?.map(|text| self.form.read(text, limits)).transpose()
    }

    fn close(&mut self) -> alma_core::Result<()> {
        self.workers.close()
    }
}
