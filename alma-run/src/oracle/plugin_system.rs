//! A plugin's system, in this process.

use alma_core::format::{Text, machine};
use alma_core::machine::{LinearMachine, MachineKind};
use alma_core::oracle::{Steps, System};
use alma_core::words::{Alphabet, Words};
use alma_core::{Error, Limits, Result};

use super::profile::Profile;
use crate::plugin::SystemInstance;
use crate::source::SystemSource;
use crate::source::stepwise::Stepwise;

pub(super) struct PluginSystem {
    pub system: Stepwise<SystemInstance>,
    pub form: ModelForm,
}

impl System for PluginSystem {
    fn run(&mut self, words: &Words, answer: &mut dyn FnMut(usize, &[&str])) -> Result<()> {
        self.system.run(words, answer)
    }

    fn steps(&mut self) -> Option<&mut dyn Steps> {
        self.system.steps()
    }
}

impl SystemSource for PluginSystem {
    fn machine(&mut self, limits: &Limits) -> Result<Option<LinearMachine>> {
        self.system.inner.model()?.map(|text| self.form.read(text.into_bytes(), limits)).transpose()
    }

    fn close(&mut self) -> Result<()> {
        self.system.inner.close()
    }
}

/// What a system's own model must be like, to be compared with a hypothesis.
pub(super) struct ModelForm {
    kind: MachineKind,
    pub alphabet: Alphabet,
}

impl ModelForm {
    pub fn of(profile: &Profile) -> Self {
        let kind = profile.machine.expect("a system has a kind");
        Self { kind, alphabet: profile.alphabet.clone() }
    }

    /// Reads the text that a plugin gave as its model.
    pub fn read(&self, text: Vec<u8>, limits: &Limits) -> Result<LinearMachine> {
        let read = || {
            let model = machine::read(&Text::decode("its model", text)?, Some(self.kind), limits)?;
            let letters = model.alphabet();
            let is_known = |name: &String| letters.letter(name).is_some();
            if letters.size() != self.alphabet.size() || !self.alphabet.names().iter().all(is_known) {
                return Err(Error::Invalid(format!("its letters are {}", letters.summary())));
            }
            Ok(model)
        };
        read().map_err(|error| match error {
            Error::Input(_) | Error::Invalid(_) => {
                Error::Oracle { message: format!("has a model that cannot be used: {error}"), word: None }
            }
            other => other,
        })
    }
}
