//! The `nba` oracle.

use alma_core::Limits;
use alma_core::buchi::Nba;
use alma_core::format::Kind;
use alma_core::oracle::NbaOracle;
use alma_core::words::Letter;
use alma_plugin_api::{Description, Error, Model, Oracle, Result, Setup, Verdict};

use crate::input::export;
use crate::{Options, from_model, to_model};

/// How many accepted lassos a description names, at most.
const EXAMPLES: usize = 64;

/// The lassos of any Büchi automaton, in the Java tool's text formats, HOA or BA.
pub struct NbaFile {
    oracle: NbaOracle,
    description: Description,
    limits: Limits,
}

impl NbaFile {
    /// Reads the file.
    pub fn open(options: Options, setup: &Setup) -> Result<Self> {
        let (_, nba, description, limits) =
            options.open_buchi(setup, &[Kind::Nba, Kind::Suba, Kind::Hoa, Kind::Ba])?;
        Ok(Self::new(nba, description, limits))
    }

    pub(crate) fn new(nba: Nba, description: Description, limits: Limits) -> Self {
        Self { oracle: NbaOracle::new(nba), description, limits }
    }
}

impl Oracle for NbaFile {
    crate::queries::answer_from_core!();

    fn describe(&self) -> Description {
        with_examples(&self.description, self.oracle.automaton())
    }

    fn model(&mut self) -> Result<Option<Model>> {
        Ok(Some(to_model(self.oracle.m2ma(&self.limits).map_err(export)?)))
    }

    fn counterexample(&mut self, hypothesis: &Model) -> Result<Option<Verdict>> {
        let hypothesis = from_model(hypothesis.clone(), self.oracle.automaton().lasso_alphabet())
            .ok_or_else(|| Error::settings("the hypothesis does not fit the automaton's letters"))?;
        let found = self.oracle.counterexamples(&hypothesis);
        Ok(Some(found.first().map_or(Verdict::NoneFound, |word| Verdict::Counterexample(indices(word)))))
    }
}

pub(crate) fn with_examples(description: &Description, nba: &Nba) -> Description {
    let mut description = description.clone();
    description.examples = nba.accepted_lassos(EXAMPLES).iter().map(|word| indices(word)).collect();
    description
}

fn indices(word: &[Letter]) -> Vec<u32> {
    word.iter().map(|letter| letter.0).collect()
}
