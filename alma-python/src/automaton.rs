//! What stands behind `alma.Model`. Each `limits` is a JSON object of settings.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use alma_core::format::{self, Choice, Content, Kind, Text};
use alma_core::limits::MAX_TRANSITIONS;
use alma_core::m2ma::{Operation, Witness};
use alma_core::regex::Regex;
use alma_core::words::{Alphabet, split_lasso};
use alma_core::{Dfa, Error, Limits, M2ma, Random};
use alma_run::export::Format;
use alma_run::{Failure, Result, counted, output};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyDict};

use crate::errors::{exception, guarded};
use crate::job::compute;
use crate::matrices::{self, Entries};
use crate::settings::picture_options;
use crate::words::{Spelling, alphabet_of, shown, shown_word};

/// A word for Python, if there is one.
type Found = PyResult<Option<Vec<String>>>;

/// For each state of a DFA, whether it accepts, and its successor under each letter.
type DfaTable = Vec<(bool, Vec<usize>)>;

/// An automaton as it was read, and its minimal M2MA once that was needed. Clones share both.
#[pyclass(frozen, module = "alma._native")]
#[derive(Clone)]
pub struct Automaton {
    given: Arc<format::Automaton>,
    minimal: Arc<OnceLock<Arc<format::Automaton>>>,
}

impl Automaton {
    pub fn of_minimal(model: M2ma) -> Self {
        let given = Arc::new(format::Automaton::of_model("the model", model));
        Self { minimal: Arc::new(given.clone().into()), given }
    }

    pub fn of_text(text: &Text, kind: Option<String>, index: Option<usize>, limits: &Limits) -> Result<Self> {
        let choice = Choice::default()
            .with_kind(kind.as_deref().map(str::parse::<Kind>).transpose()?)
            .with_index(index);
        let given = Arc::new(format::Automaton::read(text, choice, limits)?);
        Ok(Self { given, minimal: Arc::default() })
    }

    fn minimal(&self, limits: &Limits) -> Result<&Arc<format::Automaton>> {
        if let Some(minimal) = self.minimal.get() {
            return Ok(minimal);
        }
        let minimal = self.given.minimal(limits)?;
        Ok(self.minimal.get_or_init(|| match &self.given.content {
            // Matrices that were minimal already keep their basis.
            Content::M2ma(given) if given.dimension() == minimal.dimension() => self.given.clone(),
            _ => Arc::new(format::Automaton::of_model(&self.given.file, minimal)),
        }))
    }

    fn model(&self, limits: &Limits) -> Result<&M2ma> {
        self.minimal(limits).map(|minimal| model_of(minimal))
    }

    /// An M2MA is exported in its minimal form. A Büchi automaton stays one where the format allows.
    fn exported(&self, limits: &Limits) -> Result<&format::Automaton> {
        match self.given.content {
            Content::Buchi(_) => Ok(&self.given),
            Content::M2ma(_) => Ok(self.minimal(limits)?),
        }
    }

    fn letters(&self) -> &Alphabet {
        self.given.alphabet()
    }

    fn language(&self, is_rejected: bool, limits: &Limits) -> Result<M2ma> {
        let model = self.model(limits)?;
        Ok(if is_rejected { model.complement(limits)? } else { model.clone() })
    }

    fn compute<T: Send + 'static>(
        &self,
        py: Python,
        limits: &str,
        work: impl FnOnce(&Self, &Limits) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let this = self.clone();
        compute(py, limits, move |limits| work(&this, limits))
    }

    fn search(
        &self,
        py: Python,
        limits: &str,
        question: impl FnOnce(&format::Automaton, &Limits) -> alma_core::Result<Option<Witness>> + Send + 'static,
    ) -> Found {
        self.compute(py, limits, |this, limits| {
            Ok(question(&this.given, limits)?.map(|witness| shown_word(&witness.alphabet, &witness.word)))
        })
    }

    fn answer(&self, word: &Spelling, cycle: Option<&Spelling>) -> alma_core::Result<bool> {
        let alphabet = self.letters();
        let mut word = word.read(alphabet)?;
        if let Some(cycle) = cycle {
            let finite = || Error::Invalid("this model is of finite words, which have no cycle".into());
            word.push(alphabet.dollar().ok_or_else(finite)?);
            word.extend(cycle.read(alphabet)?);
        }
        Ok(match &self.given.content {
            Content::M2ma(model) => model.accepts(&word),
            Content::Buchi(nba) => {
                let lasso = alphabet.dollar().and_then(|dollar| split_lasso(&word, dollar));
                lasso.is_some_and(|(stem, cycle)| nba.accepts(stem, cycle))
            }
        })
    }
}

fn model_of(minimal: &format::Automaton) -> &M2ma {
    let Content::M2ma(model) = &minimal.content else { unreachable!("a minimal automaton is an M2MA") };
    model
}

#[pymethods]
impl Automaton {
    #[staticmethod]
    fn from_entries(
        py: Python,
        initial: Vec<u8>,
        matrices: Vec<(String, PyBackedBytes)>,
        finals: Vec<u8>,
        has_finite_words: bool,
        limits: &str,
    ) -> PyResult<Self> {
        compute(py, limits, move |_| {
            let model = matrices::model(&initial, &matrices, &finals)?;
            let model = if has_finite_words { model.over_finite_words() } else { model };
            let given = format::Automaton::of_model("the model", model);
            Ok(Self { given: Arc::new(given), minimal: Arc::default() })
        })
    }

    /// Unlike a file, a pattern is taken as it is: with its outer spaces, and also if it is empty.
    #[staticmethod]
    fn of_regex(py: Python, pattern: String, letters: Option<Vec<String>>, limits: &str) -> PyResult<Self> {
        compute(py, limits, move |limits| {
            let regex = Regex::parse(&pattern)
                .map_err(|error| Failure::usage(format!("in the regular expression, {error}")))?;
            let named = || Some(regex.characters()?.into_iter().map(String::from).collect::<Vec<_>>());
            let letters = letters.or_else(|| named().filter(|named| !named.is_empty())).ok_or_else(|| {
                Failure::usage(
                    r"a pattern with no letter, or with a class such as `.` or `\d`, needs `alphabet`",
                )
            })?;
            Ok(Self::of_minimal(regex.to_m2ma(&alphabet_of(&letters)?, limits)?))
        })
    }

    #[staticmethod]
    fn read_regex(py: Python, path: PathBuf, letters: Vec<String>, limits: &str) -> PyResult<Self> {
        compute(py, limits, move |limits| {
            Ok(Self::of_minimal(format::regex::read(&Text::read(&path)?, &alphabet_of(&letters)?, limits)?))
        })
    }

    fn alphabet(&self) -> Vec<String> {
        self.letters().names().iter().map(|name| shown(name)).collect()
    }

    fn has_infinite_words(&self) -> bool {
        self.letters().dollar().is_some()
    }

    fn has_valuations(&self) -> bool {
        self.letters().has_valuations()
    }

    fn evidence(&self) -> Option<&'static str> {
        self.given.evidence().name()
    }

    /// What is known without any work.
    fn summary(&self) -> String {
        let size = match (self.minimal.get(), &self.given.content) {
            (Some(minimal), _) => format!("dimension {}", model_of(minimal).dimension()),
            (None, Content::M2ma(model)) => format!("dimension at most {}", model.dimension()),
            (None, Content::Buchi(nba)) => counted(nba.states() as u64, "Büchi state", "Büchi states"),
        };
        let evidence = self.evidence().map_or(String::new(), |evidence| format!(", {evidence}"));
        format!("{size}{evidence}, over {}", self.letters().summary())
    }

    fn dimension(&self, py: Python, limits: &str) -> PyResult<usize> {
        match self.minimal.get() {
            Some(minimal) => Ok(model_of(minimal).dimension()),
            None => self.compute(py, limits, |this, limits| Ok(this.model(limits)?.dimension())),
        }
    }

    fn dfa_states(&self, py: Python, limits: &str) -> PyResult<usize> {
        self.compute(py, limits, |this, limits| Ok(Dfa::of(this.model(limits)?, limits)?.0.states()))
    }

    fn entries<'py>(&self, py: Python<'py>, limits: &str) -> PyResult<Entries<'py>> {
        let minimal = self.compute(py, limits, |this, limits| this.minimal(limits).cloned())?;
        guarded(|| matrices::entries(py, model_of(&minimal)))
    }

    fn accepts(&self, py: Python, word: Spelling, cycle: Option<Spelling>) -> PyResult<bool> {
        guarded(|| py.detach(|| self.answer(&word, cycle.as_ref())).map_err(exception))
    }

    fn accepted_word(&self, py: Python, limits: &str) -> Found {
        self.search(py, limits, format::Automaton::accepted_word)
    }

    fn missing_word(&self, py: Python, other: &Self, limits: &str) -> Found {
        let other = other.given.clone();
        self.search(py, limits, move |this, limits| this.missing_word(&other, limits))
    }

    fn distinguishing_word(&self, py: Python, other: &Self, limits: &str) -> Found {
        let other = other.given.clone();
        self.search(py, limits, move |this, limits| this.distinguishing_word(&other, limits))
    }

    fn distinguishing_words(
        &self,
        py: Python,
        other: &Self,
        most: usize,
        limits: &str,
    ) -> PyResult<Vec<Vec<String>>> {
        let other = other.given.clone();
        self.compute(py, limits, move |this, limits| {
            let witnesses = this.given.distinguishing_words(&other, most, limits)?;
            Ok(witnesses.iter().map(|witness| shown_word(&witness.alphabet, &witness.word)).collect())
        })
    }

    /// With a seed, the words are drawn at random from those of the length.
    fn words(
        &self,
        py: Python,
        count: usize,
        length: Option<usize>,
        is_rejected: bool,
        seed: Option<u64>,
        limits: &str,
    ) -> PyResult<Vec<Vec<String>>> {
        self.compute(py, limits, move |this, limits| {
            let model = this.language(is_rejected, limits)?;
            let words: alma_core::Result<Vec<_>> = match (length, seed) {
                (Some(length), Some(seed)) => {
                    model.random_words(length, Random::new(seed), limits)?.take(count).collect()
                }
                (Some(length), None) => model.accepted_words(limits)?.of_length(length).take(count).collect(),
                (None, _) => model.accepted_words(limits)?.take(count).collect(),
            };
            Ok(words?.iter().map(|word| shown_word(model.alphabet(), word)).collect())
        })
    }

    /// As bytes, the lowest first, since Python refuses to read an integer from more than 4,300 digits.
    fn count<'py>(
        &self,
        py: Python<'py>,
        length: usize,
        is_rejected: bool,
        limits: &str,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let count = self.compute(py, limits, move |this, limits| {
            Ok(this.language(is_rejected, limits)?.count_words(length, limits)?)
        })?;
        Ok(PyBytes::new(py, &count.to_le_bytes()))
    }

    fn describe(&self, py: Python, limits: &str) -> PyResult<String> {
        self.compute(py, limits, |this, limits| match &this.given.content {
            Content::M2ma(_) => Ok(this.model(limits)?.describe(limits)?),
            Content::Buchi(_) => Ok(this.given.describe(limits)?),
        })
    }

    fn dfa_table(&self, py: Python, limits: &str) -> PyResult<DfaTable> {
        self.compute(py, limits, |this, limits| {
            let (dfa, _) = Dfa::of(this.model(limits)?, limits)?;
            let letters = this.letters();
            if dfa.states().saturating_mul(letters.size()) > MAX_TRANSITIONS {
                let message = format!(
                    "the DFA has more than {MAX_TRANSITIONS} transitions, too many for Python objects"
                );
                return Err(Error::Limit(message).into());
            }
            let successors = |state| letters.letters().map(|letter| dfa.successor(state, letter)).collect();
            Ok((0..dfa.states()).map(|state| (dfa.is_accepting(state), successors(state))).collect())
        })
    }

    fn combine(&self, py: Python, operation: &str, other: &Self, limits: &str) -> PyResult<Self> {
        let operation = match operation {
            "and" => Operation::And,
            "or" => Operation::Or,
            "xor" => Operation::Xor,
            "minus" => Operation::Minus,
            _ => return Err(exception(Failure::usage(format!("there is no operation `{operation}`")))),
        };
        let other = other.clone();
        self.compute(py, limits, move |this, limits| {
            Ok(Self::of_minimal(this.model(limits)?.combine(operation, other.model(limits)?, limits)?))
        })
    }

    fn complement(&self, py: Python, limits: &str) -> PyResult<Self> {
        self.compute(py, limits, |this, limits| Ok(Self::of_minimal(this.model(limits)?.complement(limits)?)))
    }

    fn text(&self, py: Python, to: String, picture: &Bound<PyDict>, limits: &str) -> PyResult<String> {
        let options = picture_options(picture)?;
        self.compute(py, limits, move |this, limits| {
            let format: Format = to.parse()?;
            format.text(this.exported(limits)?, &options, limits)
        })
    }

    fn save(
        &self,
        py: Python,
        path: PathBuf,
        to: Option<String>,
        picture: &Bound<PyDict>,
        limits: &str,
    ) -> PyResult<()> {
        let options = picture_options(picture)?;
        self.compute(py, limits, move |this, limits| {
            output::check([path.as_path()], &[] as &[PathBuf])?;
            let format = Format::chosen(to.map(|to| to.parse()).transpose()?, Some(&path))?;
            format.save(this.exported(limits)?, &options, Some(&path), limits)
        })
    }

    /// The text and the kind of a file that gives this language back. A SUBA's M2MA is small, but
    /// would be hard to find again from HOA.
    fn stored(&self, py: Python, limits: &str) -> PyResult<(String, &'static str)> {
        let is_buchi = matches!(self.given.content, Content::Buchi(_)) && self.given.kind != Kind::Suba;
        let kind = if is_buchi { "hoa" } else { "json" };
        Ok((self.text(py, kind.into(), &PyDict::new(py), limits)?, kind))
    }
}
