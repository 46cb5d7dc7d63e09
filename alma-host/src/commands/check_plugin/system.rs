//! The trials of a system with outputs.

use alma_core::machine::{MachineKind, bits_of_decimal, decimal_of_bits};
use alma_core::words::{Letter, Word, Words};
use alma_core::{Error, Limits, Random};
use alma_run::oracle::Profile;
use alma_run::{Result, Status, SystemSource};

use super::trials::{self, Trial, random_words};

pub struct Trials<'a> {
    profile: &'a Profile,
    system: Box<dyn SystemSource>,
    limits: Limits,
    words: Words,
}

impl<'a> Trials<'a> {
    pub fn new(profile: &'a Profile, system: Box<dyn SystemSource>, limits: Limits) -> Self {
        Self { words: random_words(profile, &mut Random::new(0)), profile, system, limits }
    }

    pub fn run(mut self) -> Result<Status> {
        let trials: [Trial<Self>; 6] = [
            ("", "a reset works", |trials| trials.outputs(&[]).map(|_| true)),
            ("", "after a reset, the same word gets the same outputs", Self::twice),
            ("output bits", "its outputs are numbers of `output_bits` bits", Self::bits),
            ("model", "its model agrees with its outputs", Self::model),
            ("letter classes", "letters of one class act alike", Self::classes),
            ("", "it can be dropped", |trials| trials.system.close().map(|()| true)),
        ];
        let profile = self.profile;
        let kind = profile.machine.map_or(String::new(), |kind| format!("{kind} machine"));
        trials::run(&mut self, &trials, profile, &kind)
    }

    fn outputs(&mut self, word: &[Letter]) -> alma_core::Result<Vec<String>> {
        let mut answer = Vec::new();
        self.system.run(&[word].into_iter().collect(), &mut |_, outputs| {
            answer = outputs.iter().map(|&output| output.into()).collect();
        })?;
        Ok(answer)
    }

    fn twice(&mut self) -> alma_core::Result<bool> {
        let words = self.words.clone();
        let earlier = words.iter().map(|word| self.outputs(word)).collect::<alma_core::Result<Vec<_>>>()?;
        // In the other order, which exposes a reset that leaves something behind.
        for (index, earlier) in earlier.iter().enumerate().rev() {
            let word = words.get(index);
            compare(word, &self.outputs(word)?, earlier, "in an earlier run")?;
        }
        Ok(true)
    }

    fn bits(&mut self) -> alma_core::Result<bool> {
        let Some(bits) = self.profile.output_bits else { return Ok(false) };
        for word in self.words.clone().iter() {
            if let Some(output) = self.outputs(word)?.iter().find(|output| as_number(output, bits).is_none())
            {
                let message = format!("gave `{output}`, which is no decimal integer below 2^{bits}");
                return Err(Error::Oracle { message, word: Some(word.to_vec()) });
            }
        }
        Ok(true)
    }

    fn model(&mut self) -> alma_core::Result<bool> {
        let Some(model) = self.system.machine(&self.limits)? else { return Ok(false) };
        let letter_in_model = |&letter: &Letter| {
            model
                .alphabet()
                .letter(self.profile.alphabet.name(letter))
                .expect("a model has the run's letters")
        };
        let translated: Words =
            self.words.iter().map(|word| word.iter().map(letter_in_model).collect::<Word>()).collect();
        for (word, translated) in self.words.clone().iter().zip(translated.iter()) {
            let mut outputs = self.outputs(word)?;
            if model.kind() == MachineKind::Moore {
                outputs.drain(..outputs.len().saturating_sub(1));
            }
            for output in &mut outputs {
                if let Some(number) = model.output_coding().bits().and_then(|bits| as_number(output, bits)) {
                    *output = number;
                }
            }
            compare(word, &outputs, &model.outputs(translated)?, "by its model")?;
        }
        Ok(true)
    }

    fn classes(&mut self) -> alma_core::Result<bool> {
        let classes = &self.profile.classes;
        if classes.count() == self.profile.alphabet.size() {
            return Ok(false);
        }
        for word in self.words.clone().iter() {
            let alike: Word =
                word.iter().map(|&letter| classes.representatives()[classes.class_of(letter)]).collect();
            let other = self.outputs(&alike)?;
            compare(word, &self.outputs(word)?, &other, "with other letters of the same classes")?;
        }
        Ok(true)
    }
}

/// An output as a model spells it, if it is a number of so many bits.
fn as_number(output: &str, bits: usize) -> Option<String> {
    bits_of_decimal(output, bits).ok().map(|number| decimal_of_bits(&number))
}

fn compare(word: &[Letter], outputs: &[String], other: &[String], source: &str) -> alma_core::Result<()> {
    if outputs == other {
        return Ok(());
    }
    let message = format!("gave `{}`, but `{}` {source}", outputs.join(" "), other.join(" "));
    Err(Error::Oracle { message, word: Some(word.to_vec()) })
}
