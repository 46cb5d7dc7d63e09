//! The `suba` oracle.

use alma_core::format::{Kind, as_suba};
use alma_core::oracle::SubaOracle;
use alma_plugin_api::{Description, Model, Oracle, Result, Setup};

use crate::input::export;
use crate::nba::with_examples;
use crate::{Options, to_model};

/// The lassos of a strongly unambiguous Büchi automaton in the Java tool's text format.
pub struct SubaFile {
    oracle: SubaOracle,
    description: Description,
}

impl SubaFile {
    /// Reads the file, and refuses an automaton that is not strongly unambiguous.
    pub fn open(options: Options, setup: &Setup) -> Result<Self> {
        let (file, nba, description, limits) = options.open_buchi(setup, &[Kind::Suba])?;
        let oracle =
            as_suba(&file, &nba, &limits).and_then(|suba| SubaOracle::new(suba, &limits)).map_err(export)?;
        Ok(Self { oracle, description })
    }
}

impl Oracle for SubaFile {
    crate::queries::answer_from_core!();

    fn describe(&self) -> Description {
        with_examples(&self.description, self.oracle.automaton().nba())
    }

    fn model(&mut self) -> Result<Option<Model>> {
        Ok(Some(to_model(self.oracle.m2ma())))
    }
}
