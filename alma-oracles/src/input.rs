//! Opening an oracle's file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use alma_core::Limits;
use alma_core::buchi::Nba;
use alma_core::format::{Automaton, Choice, Content, Kind, Text};
use alma_core::m2ma::Evidence;
use alma_core::words::{Alphabet, letter_of_character};
use alma_plugin_api::{Description, Error, Result, Setup};
use serde::Deserialize;

/// The `[oracle]` table of the oracles that read an automaton.
#[derive(Deserialize)]
pub struct Options {
    input: Option<PathBuf>,
    pub(crate) from: Option<String>,
    index: Option<usize>,
}

/// Reads a file that the settings name.
pub(crate) fn read(input: &Path, setup: &Setup) -> alma_core::Result<Text> {
    Text::read(&if Text::is_standard_input(input) { input.into() } else { setup.folder.join(input) })
}

/// Applies the host's settings.
pub(crate) fn limits(setup: &Setup) -> Limits {
    alma_core::threads::set(setup.threads);
    let mut limits = Limits::default();
    (limits.max_states, limits.max_memory_mb) = (setup.max_states, setup.max_memory_mb);
    limits.stop = Some(Arc::new(Setup::should_stop));
    limits
}

impl Options {
    /// Reads the file's text, and applies the host's settings.
    pub(crate) fn open_text(&self, setup: &Setup) -> Result<(Text, Limits)> {
        let missing =
            || Error::settings("it needs an automaton: give --input FILE, or `input` under [oracle]");
        let text = read(self.input.as_ref().ok_or_else(missing)?, setup).map_err(export)?;
        Ok((text, limits(setup)))
    }

    /// Reads the file, which must be of one of the `kinds`, and applies the host's settings.
    pub(crate) fn open(self, setup: &Setup, kinds: &[Kind]) -> Result<(Automaton, Limits)> {
        let kind = self.from.as_deref().map(str::parse::<Kind>).transpose().map_err(export)?;
        let (text, limits) = self.open_text(setup)?;
        let likely = if kind == Some(Kind::Regex) { Kind::Regex } else { Kind::of(&text).map_err(export)? };
        let choice = Choice::default().with_kind(kind).with_index(self.index);
        let read = match &setup.alphabet {
            Some(letters) if kind.unwrap_or(likely) == Kind::Regex => {
                // As in the host, a letter that is a space or a line end gets a name.
                let name =
                    |letter: &String| letter.parse().map_or_else(|_| letter.clone(), letter_of_character);
                Alphabet::finite(letters.iter().map(name))
                    .and_then(|alphabet| Automaton::of_regex(&text, &alphabet, &limits))
            }
            _ => Automaton::read(&text, choice, &limits),
        };
        let automaton = read.map_err(|error| match likely {
            // A damaged file is best explained as the kind that it is meant to be.
            Kind::M2ma | Kind::Suba | Kind::Nba | Kind::SubaBatch | Kind::Recipe
                if kind.is_none() && !kinds.contains(&likely) =>
            {
                let other_family = (likely == Kind::M2ma) != (kinds[0] == Kind::M2ma);
                let cause = Automaton::parse(&text, Some(kinds[0])).err().filter(|_| other_family);
                export(cause.unwrap_or(error))
            }
            _ => export(error),
        })?;
        // A formula is a Büchi automaton like any other, once it is read.
        let fits = |kind| kinds.contains(&kind) || (kind == Kind::Ltl && kinds.contains(&Kind::Nba));
        if !fits(automaton.kind) {
            let remedy = match (&automaton.content, automaton.kind) {
                (Content::M2ma(_), _) => "--plugin m2ma",
                (_, Kind::Suba) => "--plugin suba",
                (_, Kind::Ltl) => "--plugin ltl",
                (_, Kind::Ba) if fits(Kind::FiniteBa) => "--plugin nba, or --from finite-ba",
                (_, Kind::Hoa) if fits(Kind::FiniteHoa) => "--plugin nba, or --from finite-hoa",
                _ => "--plugin nba",
            };
            let (found, wanted) = (automaton.kind.description(), kinds[0].description());
            return Err(export(text.error(format!("this file holds {found}, not {wanted}; use {remedy}"))));
        }
        Ok((automaton, limits))
    }

    pub(crate) fn open_buchi(
        self,
        setup: &Setup,
        kinds: &[Kind],
    ) -> Result<(String, Nba, Description, Limits)> {
        let (automaton, limits) = self.open(setup, kinds)?;
        let evidence = automaton.evidence();
        let Automaton { file, content: Content::Buchi(nba), hints, .. } = automaton else {
            unreachable!("these kinds of files hold Büchi automata");
        };
        let mut description = Description::with_alphabet(nba.alphabet().names());
        description.lasso = true;
        description.evidence = shortfall(evidence);
        description.letter_classes = Some(nba.lasso_classes().numbers()[..nba.alphabet().size()].to_vec());
        description.tests = hints.map(|hints| hints.tests);
        description.max_length = hints.map(|hints| hints.max_length);
        description.limit = hints.map(|hints| hints.limit);
        Ok((file, nba, description, limits))
    }
}

/// What a [`Description`] says of a model that is not proven.
pub(crate) fn shortfall(evidence: Evidence) -> Option<String> {
    evidence.name().filter(|_| evidence.is_approximate()).map(String::from)
}

/// Turns an error of `alma-core` into one of the plugin interface, whose cause decides the exit status.
pub(crate) fn export(error: alma_core::Error) -> Error {
    match error {
        alma_core::Error::Input(_) | alma_core::Error::Invalid(_) => Error::settings(error),
        alma_core::Error::Limit(_) | alma_core::Error::Interrupted => Error::limit(error),
        other => other.into(),
    }
}
