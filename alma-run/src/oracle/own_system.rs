//! A system with outputs in the caller's own code.

use std::fmt::Display;

use alma_core::machine::{MachineKind, output_name};
use alma_core::oracle::{Steps, System};
use alma_core::words::{Alphabet, Letter, Words, character_of_letter};
use alma_core::{Error, Result};

use crate::control::stop::Stop;
use crate::output::count::counted;
use crate::source::SystemSource;
use crate::source::stepwise::Stepwise;

type Make = Box<dyn FnOnce(&Alphabet, &Stop) -> Box<dyn System>>;

/// A system with outputs in the caller's own code. Its alphabet is the configuration's.
///
/// Closures get letters by their names, as those of a [`Function`](crate::Function) do. Two outputs are
/// the same if they are displayed alike.
pub struct SystemUnderLearning {
    pub(super) name: String,
    pub(super) version: String,
    pub(super) kind: MachineKind,
    make: Make,
}

impl SystemUnderLearning {
    /// A Mealy machine: `reset` makes the initial state, and `step` takes a letter and gives its output.
    pub fn mealy<State: 'static, Output: Display>(
        mut reset: impl FnMut() -> State + 'static,
        mut step: impl FnMut(&mut State, &str) -> Output + 'static,
    ) -> Self {
        Self::in_steps(MachineKind::Mealy, |alphabet| Closures {
            letters: texts_of(alphabet),
            state: None,
            reset: Box::new(move || (reset(), None)),
            step: Box::new(move |state, letter| step(state, letter).to_string()),
        })
    }

    /// A Moore machine: `reset` makes the initial state, `step` takes a letter, and `output` is a state's.
    pub fn moore<State: 'static, Output: Display>(
        mut reset: impl FnMut() -> State + 'static,
        mut step: impl FnMut(&mut State, &str) + 'static,
        output: impl Fn(&State) -> Output + Clone + 'static,
    ) -> Self {
        let first_output = output.clone();
        Self::in_steps(MachineKind::Moore, |alphabet| Closures {
            letters: texts_of(alphabet),
            state: None,
            reset: Box::new(move || {
                let state = reset();
                let first = first_output(&state).to_string();
                (state, Some(first))
            }),
            step: Box::new(move |state, letter| {
                step(state, letter);
                output(state).to_string()
            }),
        })
    }

    /// From a function of whole words. It gives one output for each letter if the machine is Mealy's, and
    /// the word's output alone if it is Moore's.
    pub fn from_words<Output: Display>(
        kind: MachineKind,
        mut outputs: impl FnMut(&[&str]) -> Vec<Output> + 'static,
    ) -> Self {
        let make: Make = Box::new(|alphabet, stop| {
            Box::new(WordFunction {
                letters: texts_of(alphabet),
                outputs: Box::new(move |word| outputs(word).iter().map(Output::to_string).collect()),
                stop: stop.clone(),
            })
        });
        Self::new(kind, make)
    }

    /// From an object that takes one letter at a time, and may fail. `make` gets the run's alphabet.
    /// Its outputs must be [names](output_name).
    pub fn in_steps<S: Steps + 'static>(
        kind: MachineKind,
        make: impl FnOnce(&Alphabet) -> S + 'static,
    ) -> Self {
        Self::new(kind, Box::new(|alphabet, stop| Box::new(Stepwise::new(make(alphabet), stop))))
    }

    /// From an object that runs many words at once, and may fail. `make` gets the run's alphabet.
    /// Its outputs must be [names](output_name).
    pub fn in_batches<S: System + 'static>(
        kind: MachineKind,
        make: impl FnOnce(&Alphabet) -> S + 'static,
    ) -> Self {
        Self::new(kind, Box::new(|alphabet, _| Box::new(make(alphabet))))
    }

    /// Names it for messages, the report and the cache. A cache is refused once either changes.
    pub fn named(self, name: impl Into<String>, version: impl Into<String>) -> Self {
        Self { name: name.into(), version: version.into(), ..self }
    }

    fn new(kind: MachineKind, make: Make) -> Self {
        Self { name: "system".into(), version: String::new(), kind, make }
    }

    pub(super) fn start(self, alphabet: &Alphabet, stop: &Stop) -> Box<dyn SystemSource> {
        Box::new(Started { system: (self.make)(alphabet, stop), kind: self.kind })
    }
}

/// The letters as the caller wrote them, before a space or a line end got its name.
fn texts_of(alphabet: &Alphabet) -> Vec<String> {
    let text = |name: &String| character_of_letter(name).map_or(name.clone(), String::from);
    alphabet.names().iter().map(text).collect()
}

type Step<State> = Box<dyn FnMut(&mut State, &str) -> String>;

struct Closures<State> {
    letters: Vec<String>,
    /// `None` before the first reset.
    state: Option<State>,
    reset: Box<dyn FnMut() -> (State, Option<String>)>,
    step: Step<State>,
}

impl<State> Steps for Closures<State> {
    fn reset(&mut self) -> Result<Option<String>> {
        // The old state may hold what the new one needs, such as a port or a lock.
        self.state = None;
        let (state, output) = (self.reset)();
        self.state = Some(state);
        Ok(output.as_deref().map(output_name))
    }

    fn step(&mut self, letter: Letter) -> Result<String> {
        let state = self.state.get_or_insert_with(|| (self.reset)().0);
        Ok(output_name(&(self.step)(state, &self.letters[letter.index()])))
    }
}

type OutputsOf = Box<dyn FnMut(&[&str]) -> Vec<String>>;

struct WordFunction {
    letters: Vec<String>,
    outputs: OutputsOf,
    stop: Stop,
}

impl System for WordFunction {
    fn run(&mut self, words: &Words, answer: &mut dyn FnMut(usize, &[&str])) -> Result<()> {
        for (index, word) in words.iter().enumerate() {
            self.stop.check()?;
            let letters: Vec<_> = word.iter().map(|letter| self.letters[letter.index()].as_str()).collect();
            let names: Vec<_> = (self.outputs)(&letters).iter().map(|text| output_name(text)).collect();
            answer(index, &names.iter().map(String::as_str).collect::<Vec<_>>());
        }
        Ok(())
    }
}

/// Lets no answer pass that has too few or too many outputs.
struct Started {
    system: Box<dyn System>,
    kind: MachineKind,
}

impl System for Started {
    fn run(&mut self, words: &Words, answer: &mut dyn FnMut(usize, &[&str])) -> Result<()> {
        let mut fault = None;
        let ran = self.system.run(words, &mut |index, outputs| match check_count(
            self.kind,
            words.get(index),
            outputs.len(),
        ) {
            Ok(()) => answer(index, outputs),
            Err(error) => drop(fault.get_or_insert(error)),
        });
        fault.map_or(ran, Err)
    }

    fn steps(&mut self) -> Option<&mut dyn Steps> {
        self.system.steps()
    }

    fn workers(&self) -> usize {
        self.system.workers()
    }
}

impl SystemSource for Started {
    fn close(&mut self) -> Result<()> {
        Ok(())
    }
}

fn check_count(kind: MachineKind, word: &[Letter], found: usize) -> Result<()> {
    let (wanted, rule) = match kind {
        MachineKind::Mealy => (word.len(), "a Mealy machine gives one for each letter"),
        _ if found == word.len() + 1 => return Ok(()),
        _ => (1, "a Moore machine gives one for the whole word"),
    };
    if found == wanted {
        return Ok(());
    }
    let degree = if found < wanted { "too few" } else { "too many" };
    let letters = counted(word.len() as u64, "letter", "letters");
    let message = format!("gave {degree} outputs: {found} for a word of {letters}, but {rule}");
    Err(Error::Oracle { message, word: Some(word.to_vec()) })
}
