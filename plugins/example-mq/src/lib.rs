//! An oracle to imitate: three small languages, of which the `[oracle]` table picks one.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use alma_core::format::{Text, alma};
use alma_plugin_api::{Description, Error, Oracle, Result, Setup, Word, export_oracle, log, serde};
use regex_lite::Regex;

/// The keys of the `[oracle]` table. Exactly one of the first four is given.
#[derive(serde::Deserialize)]
#[serde(crate = "alma_plugin_api::serde")]
struct Options {
    /// The words whose length is divisible by this.
    modulus: Option<NonZeroUsize>,
    /// The words whose letter at this place from the end is `letter`.
    from_end: Option<NonZeroUsize>,
    /// The words that match this regular expression as a whole, written without spaces.
    regex: Option<String>,
    /// One of ALMA's "arbitrary" files.
    input: Option<PathBuf>,
    /// The letter for `from_end`; `a` by default.
    letter: Option<String>,
}

enum Language {
    LengthDivisibleBy(usize),
    LetterFromEnd(usize, String),
    Matching(Regex),
}

struct Example {
    language: Language,
    description: Description,
}

impl Oracle for Example {
    fn member(&mut self, word: Word) -> Result<bool> {
        Ok(match &self.language {
            Language::LengthDivisibleBy(modulus) => word.len().is_multiple_of(*modulus),
            Language::LetterFromEnd(place, letter) => word.letters().nth_back(place - 1) == Some(letter),
            Language::Matching(regex) => regex.is_match(&word.text()),
        })
    }

    fn describe(&self) -> Description {
        self.description.clone()
    }
}

fn new(options: Options, setup: &Setup) -> Result<Example> {
    let language = match (options.modulus, options.from_end, options.regex, options.input) {
        (Some(modulus), None, None, None) => Language::LengthDivisibleBy(modulus.get()),
        (None, Some(place), None, None) => {
            let letter = options.letter.unwrap_or("a".into());
            if setup.alphabet.as_ref().is_some_and(|alphabet| !alphabet.contains(&letter)) {
                return Err(Error::option("letter", format!("`{letter}` is not in the alphabet")));
            }
            Language::LetterFromEnd(place.get(), letter)
        }
        (None, None, Some(regex), None) => {
            let whole = Regex::new(&regex).and_then(|_| Regex::new(&format!("^(?:{regex})$")));
            Language::Matching(whole.map_err(|error| Error::option("regex", error))?)
        }
        (None, None, None, Some(input)) => return from_arbitrary_file(&setup.folder.join(input)),
        _ => {
            return Err(Error::settings(
                "give exactly one of `modulus`, `from_end`, `regex` and `input` under [oracle]",
            ));
        }
    };
    Ok(Example { language, description: Description::default() })
}

/// Such a file names one of the two functions that ALMA ships with, and brings test settings.
fn from_arbitrary_file(path: &Path) -> Result<Example> {
    let text = Text::read(path).map_err(Error::settings)?;
    let file = alma::read_arbitrary(&text).map_err(Error::settings)?;
    let modulus = match file.function.as_str() {
        "MQ1" => 2,
        "MQ2" => 10,
        other => {
            let error = text.error_on_line(
                file.function_line,
                format!("expected the function MQ1 or MQ2, but found `{other}`"),
            );
            return Err(Error::settings(error));
        }
    };
    log::info!("{} means a length divisible by {modulus}", file.function);
    let mut description = Description::with_alphabet(file.alphabet.names());
    description.tests = Some(file.hints.tests);
    description.max_length = Some(file.hints.max_length);
    description.limit = Some(file.hints.limit);
    Ok(Example { language: Language::LengthDivisibleBy(modulus), description })
}

export_oracle!(new = new, name = "example-mq");
