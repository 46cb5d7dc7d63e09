//! The `m2ma` oracle.

use alma_core::format::Kind;
use alma_core::oracle::M2maOracle;
use alma_plugin_api::{Description, Model, Oracle, Result, Setup};

use crate::input::{export, shortfall};
use crate::{Options, to_model};

/// The language of an M2MA, or of any other automaton over finite words.
pub struct M2maFile {
    oracle: M2maOracle,
}

impl M2maFile {
    /// Reads the file.
    pub fn open(options: Options, setup: &Setup) -> Result<Self> {
        let (automaton, limits) = options.open(
            setup,
            &[
                Kind::M2ma,
                Kind::Json,
                Kind::Dot,
                Kind::FiniteBa,
                Kind::FiniteHoa,
                Kind::Aut,
                Kind::Mata,
                Kind::Jflap,
                Kind::Regex,
            ],
        )?;
        Ok(Self { oracle: M2maOracle::new(automaton.to_m2ma(&limits).map_err(export)?) })
    }
}

impl Oracle for M2maFile {
    crate::queries::answer_from_core!();

    fn describe(&self) -> Description {
        let automaton = self.oracle.automaton();
        let mut description = Description::with_alphabet(automaton.alphabet().names());
        description.letter_classes = Some(automaton.classes().numbers().to_vec());
        description.dollar_separates = Some(automaton.alphabet().dollar().is_some());
        description.evidence = shortfall(automaton.evidence());
        description
    }

    fn model(&mut self) -> Result<Option<Model>> {
        Ok(Some(to_model(self.oracle.automaton())))
    }
}
