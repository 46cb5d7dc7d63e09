//! The `ltl` oracle.

use std::path::PathBuf;

use alma_core::Limits;
use alma_core::format::{Text, read_formula};
use alma_core::ltl::Formula;
use alma_core::words::{Letter, split_lasso};
use alma_plugin_api::{Block, Cells, Description, Error, Model, Oracle, Result, Setup, Verdict, Word};
use serde::Deserialize;

use crate::input::{export, limits, read};
use crate::nba::NbaFile;

/// The `[oracle]` table of the `ltl` oracle.
#[derive(Deserialize)]
pub struct LtlOptions {
    formula: Option<Written>,
    input: Option<PathBuf>,
    from: Option<String>,
}

/// On a command line, the formulas `true` and `1` look like TOML's own values.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a formula, as text")]
enum Written {
    Text(String),
    Truth(bool),
    Number(u8),
}

impl Written {
    fn text(self) -> String {
        match self {
            Self::Text(text) => text,
            Self::Truth(truth) => truth.to_string(),
            Self::Number(number) => number.to_string(),
        }
    }
}

/// The lassos that satisfy an LTL formula.
///
/// Blocks and the model come from the formula's Büchi automaton, and words from the formula itself,
/// so that the final check would expose a fault in the translation.
pub struct LtlFormula {
    formula: Formula,
    limits: Limits,
    /// Made on first use. If it outgrows a limit, words can still be answered.
    automaton: Option<alma_core::Result<NbaFile>>,
}

impl LtlFormula {
    /// Reads the formula.
    pub fn open(options: LtlOptions, setup: &Setup) -> Result<Self> {
        if options.from.is_some_and(|kind| kind != "ltl") {
            return Err(Error::option("from", "this oracle reads only `ltl`"));
        }
        let formula = match (options.formula, options.input) {
            (Some(formula), None) => read_formula(&Text::new("formula", formula.text()))
                .map_err(|error| Error::option("formula", error))?,
            (None, Some(input)) => {
                read(&input, setup).and_then(|text| read_formula(&text)).map_err(export)?
            }
            (Some(_), Some(_)) => return Err(Error::settings("give `formula` or `input`, not both")),
            (None, None) => {
                return Err(Error::settings(
                    "it needs a formula: give --set 'oracle.formula=G(a -> Fb)', or --input FILE",
                ));
            }
        };
        Ok(Self { formula, limits: limits(setup), automaton: None })
    }

    fn automaton(&mut self) -> alma_core::Result<&mut NbaFile> {
        let Self { formula, limits, automaton } = self;
        let translate = || Ok(NbaFile::new(formula.to_nba(limits)?, describe(formula), limits.clone()));
        automaton.get_or_insert_with(translate).as_mut().map_err(|error| error.clone())
    }
}

fn describe(formula: &Formula) -> Description {
    let mut description = Description::with_alphabet(formula.alphabet().names());
    description.lasso = true;
    description.letter_classes = Some(formula.classes().numbers().to_vec());
    description
}

impl Oracle for LtlFormula {
    fn member(&mut self, word: Word) -> Result<bool> {
        let dollar = Letter(self.formula.alphabet().size() as u32);
        let lasso = split_lasso(bytemuck::cast_slice(word.indices()), dollar);
        Ok(lasso.is_some_and(|(stem, cycle)| self.formula.holds(stem, cycle)))
    }

    fn describe(&self) -> Description {
        describe(&self.formula)
    }

    fn block(&mut self, block: Block) -> Result<Option<Cells>> {
        self.automaton().map_or(Ok(None), |automaton| automaton.block(block))
    }

    fn model(&mut self) -> Result<Option<Model>> {
        self.automaton().map_err(export)?.model()
    }

    fn counterexample(&mut self, hypothesis: &Model) -> Result<Option<Verdict>> {
        self.automaton().map_or(Ok(None), |automaton| automaton.counterexample(hypothesis))
    }
}
