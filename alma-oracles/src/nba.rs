//! The `nba` oracle.

use alma_core::Limits;
use alma_core::buchi::Nba;
use alma_core::format::Kind;
use alma_core::oracle::NbaOracle;
use alma_plugin_api::{Description, Model, Oracle, Result, Setup};

use crate::input::export;
use crate::{Options, to_model};

/// The lassos of any Büchi automaton, in ALMA's text formats, HOA or BA.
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
        self.description.clone()
    }

    fn model(&mut self) -> Result<Option<Model>> {
        Ok(Some(to_model(&self.oracle.automaton().to_m2ma(&self.limits).map_err(export)?)))
    }
}
