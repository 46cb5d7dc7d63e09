//! Reading the automata that commands take as arguments.

use std::path::Path;

use alma_core::format::{Automaton, Choice, Kind, Stream, Text, machine};
use alma_core::machine::{LinearMachine, MachineKind};
use alma_core::words::Alphabet;
use alma_core::{Limits, M2ma};
use alma_run::{Failure, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::flags::LimitArguments;
use crate::letters;
use crate::patterns::{self, is_named_as_regex};

/// Takes the name of a kind of file, and lists the names in the help.
pub fn kind_parser() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::names()).try_map(|name| name.parse::<Kind>())
}

fn machine_parser() -> impl TypedValueParser<Value = MachineKind> {
    PossibleValuesParser::new(["mealy", "moore"]).try_map(|name| name.parse::<MachineKind>())
}

/// What a file holds.
pub enum Input {
    Automaton(Automaton),
    Machine(LinearMachine),
}

/// What two files hold, which are of one sort.
pub enum Inputs {
    Automata(Box<[Automaton; 2]>),
    Machines(Box<[LinearMachine; 2]>),
}

#[derive(clap::Args)]
pub struct Reading {
    /// The kind of the input files, if their content does not show it
    #[arg(long, value_name = "KIND", value_parser = kind_parser())]
    from: Option<Kind>,
    /// Which automaton of an HOA stream, from 1; for two inputs, also N,M
    #[arg(long, value_name = "N", value_delimiter = ',')]
    index: Vec<usize>,
    /// Read another tool's DOT as a machine with outputs; ALMA's own files say that themselves
    #[arg(long, value_name = "KIND", value_parser = machine_parser(), conflicts_with = "index")]
    machine: Option<MachineKind>,
    /// The letters of a regular expression, such as `abc` or `0-9+.-` [default: those of the other
    /// automaton, or else those that it names]
    #[arg(long, value_name = "LETTERS", value_parser = letters::parse, allow_hyphen_values = true)]
    #[arg(conflicts_with = "machine")]
    alphabet: Option<Alphabet>,
    #[command(flatten)]
    pub limits: LimitArguments,
}

impl Reading {
    /// A machine, if `--machine` or the file says so, and else an automaton.
    pub fn input(&self, path: &Path) -> Result<Input> {
        let limits = self.limits.apply()?;
        let text = Text::read(path)?;
        match self.machine.or_else(|| machine::kind_of(&text)) {
            Some(kind) => Ok(Input::Machine(machine::read_as(&text, Some(kind), self.from, &limits)?)),
            None => self.automaton_in(&text, &limits).map(Input::Automaton),
        }
    }

    /// Two machines, if `--machine` or either file says so, and else two automata.
    pub fn inputs(&self, paths: [&Path; 2]) -> Result<Inputs> {
        let limits = self.limits.apply()?;
        let texts = read_both(paths)?;
        let Some(kind) = self.machine.or_else(|| texts.iter().find_map(machine::kind_of)) else {
            return Ok(Inputs::Automata(self.pair_in(texts, &limits)?.into()));
        };
        let [first, second] = texts.map(|text| machine::read_as(&text, Some(kind), self.from, &limits));
        Ok(Inputs::Machines([first?, second?].into()))
    }

    pub fn automaton(&self, path: &Path) -> Result<Automaton> {
        self.refuse_machine()?;
        let limits = self.limits.apply()?;
        self.automaton_in(&Text::read(path)?, &limits)
    }

    pub fn pair(&self, paths: [&Path; 2]) -> Result<[Automaton; 2]> {
        self.refuse_machine()?;
        let limits = self.limits.apply()?;
        self.pair_in(read_both(paths)?, &limits)
    }

    fn refuse_machine(&self) -> Result<()> {
        match self.machine {
            Some(_) => Err(Failure::usage(
                "this command is about words that are accepted or rejected, so it does not take --machine",
            )),
            None => Ok(()),
        }
    }

    fn automaton_in(&self, text: &Text, limits: &Limits) -> Result<Automaton> {
        if self.index.len() > 1 {
            return Err(Failure::usage("--index takes one number here, since there is one input"));
        }
        let choice = Choice::default().with_kind(self.from).with_index(self.index.first().copied());
        let is_regex = self.from.map_or_else(|| is_named_as_regex(text), |kind| kind == Kind::Regex);
        match &self.alphabet {
            Some(alphabet) if is_regex => Ok(Automaton::of_regex(text, alphabet, limits)?),
            Some(_) => Err(alphabet_without_regex()),
            None => Ok(Automaton::read(text, choice, limits)?),
        }
    }

    /// `--from` need fit only one of the two, as when a model is compared with its source, and a single
    /// `--index` passes over a file that is no stream.
    fn pair_in(&self, texts: [Text; 2], limits: &Limits) -> Result<[Automaton; 2]> {
        if self.from == Some(Kind::Regex) || texts.iter().any(is_named_as_regex) {
            let indices = [self.index.first(), self.index.last()].map(Option::<&usize>::copied);
            let choices = indices.map(|index| Choice::default().with_kind(self.from).with_index(index));
            return patterns::pair(&texts, choices, self.alphabet.as_ref(), limits);
        }
        if self.alphabet.is_some() {
            return Err(alphabet_without_regex());
        }
        let streams = texts.map(|text| Stream::new(text, self.from));
        let as_it_looks = |side: usize| Stream::new(streams[side].text().clone(), None);
        let indices = match self.index[..] {
            [] => [None; 2],
            [index] => match [0, 1].map(|side| as_it_looks(side).count() > 1) {
                [false, false] => [Some(index); 2],
                are_streams => are_streams.map(|is_stream| is_stream.then_some(index)),
            },
            [first, second] => [Some(first), Some(second)],
            _ => return Err(Failure::usage("--index takes one number, or one for each of the two inputs")),
        };
        let retry = |side: usize, error| {
            let read = self.from.and_then(|_| as_it_looks(side).read(indices[side], limits).ok());
            // What fails as a finite automaton was not meant to be a Büchi automaton instead.
            read.filter(|read| Some(read.kind) != self.from.and_then(Kind::over_infinite_words)).ok_or(error)
        };
        Ok(match [0, 1].map(|side| streams[side].read(indices[side], limits)) {
            [Ok(first), Err(error)] => [first, retry(1, error)?],
            [Err(error), Ok(second)] => [retry(0, error)?, second],
            // The fault to report is that of the file which `--from` was meant for.
            [Err(first), Err(second)] => return Err(retry(0, first).err().unwrap_or(second).into()),
            [Ok(first), Ok(second)] => [first, second],
        })
    }

    pub fn minimal(&self, path: &Path, limits: &Limits) -> Result<M2ma> {
        Ok(self.automaton(path)?.minimal(limits)?)
    }

    pub fn minimal_pair(&self, paths: [&Path; 2], limits: &Limits) -> Result<[M2ma; 2]> {
        let [first, second] = self.pair(paths)?;
        Ok([first.minimal(limits)?, second.minimal(limits)?])
    }
}

fn alphabet_without_regex() -> Failure {
    Failure::usage("--alphabet is for a regular expression: name its file FILE.regex, or add --from regex")
}

fn read_both(paths: [&Path; 2]) -> Result<[Text; 2]> {
    // A pipe can be read once only, and may be named twice.
    let first = Text::read(paths[0])?;
    let second = if paths[0] == paths[1] { first.clone() } else { Text::read(paths[1])? };
    Ok([first, second])
}
