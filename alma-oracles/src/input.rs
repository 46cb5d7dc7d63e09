//! Opening an oracle's file.

use std::path::PathBuf;
use std::sync::Arc;

use alma_core::Limits;
use alma_core::buchi::Nba;
use alma_core::format::{Automaton, Content, Kind, Text};
use alma_plugin_api::{Description, Error, Result, Setup};
use serde::Deserialize;

/// The `[oracle]` table of all three oracles.
#[derive(Deserialize)]
pub struct Options {
    input: Option<PathBuf>,
}

impl Options {
    /// Reads the file, which must be of one of the `kinds`, and applies the host's settings.
    pub(crate) fn open(self, setup: &Setup, kinds: &[Kind]) -> Result<(Automaton, Limits)> {
        let missing =
            || Error::settings("it needs an automaton: give --input FILE, or `input` under [oracle]");
        alma_core::threads::set(setup.threads);
        let text = Text::read(&setup.folder.join(self.input.ok_or_else(missing)?)).map_err(export)?;
        let likely = Kind::of(&text).map_err(export)?;
        let automaton = Automaton::parse(&text, None).map_err(|error| match likely {
            // A damaged file is best explained as the kind that it is meant to be.
            Kind::M2ma | Kind::Suba | Kind::Nba | Kind::SubaBatch | Kind::Recipe
                if !kinds.contains(&likely) =>
            {
                let other_family = (likely == Kind::M2ma) != (kinds[0] == Kind::M2ma);
                let cause = Automaton::parse(&text, Some(kinds[0])).err().filter(|_| other_family);
                export(cause.unwrap_or(error))
            }
            _ => export(error),
        })?;
        if !kinds.contains(&automaton.kind) {
            let plugin = match automaton.kind {
                Kind::M2ma | Kind::Json => "m2ma",
                Kind::Suba => "suba",
                _ => "nba",
            };
            let (found, wanted) = (automaton.kind.description(), kinds[0].description());
            return Err(export(
                text.error(format!("this file holds {found}, not {wanted}; use --plugin {plugin}")),
            ));
        }
        let mut limits = Limits::default();
        (limits.max_states, limits.max_memory_mb) = (setup.max_states, setup.max_memory_mb);
        limits.stop = Some(Arc::new(Setup::should_stop));
        Ok((automaton, limits))
    }

    pub(crate) fn open_buchi(
        self,
        setup: &Setup,
        kinds: &[Kind],
    ) -> Result<(String, Nba, Description, Limits)> {
        let (Automaton { file, content: Content::Buchi(nba), hints, .. }, limits) =
            self.open(setup, kinds)?
        else {
            unreachable!("these kinds of files hold Büchi automata");
        };
        let mut description = Description::with_alphabet(nba.alphabet().names());
        description.lasso = true;
        description.letter_classes = Some(nba.lasso_classes().numbers()[..nba.alphabet().size()].to_vec());
        description.tests = hints.map(|hints| hints.tests);
        description.max_length = hints.map(|hints| hints.max_length);
        description.limit = hints.map(|hints| hints.limit);
        Ok((file, nba, description, limits))
    }
}

pub(crate) fn export(error: alma_core::Error) -> Error {
    match error {
        alma_core::Error::Input(_) | alma_core::Error::Invalid(_) => Error::settings(error),
        alma_core::Error::Limit(_) | alma_core::Error::Interrupted => Error::limit(error),
        other => other.into(),
    }
}
