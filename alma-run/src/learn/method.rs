//! Choosing how equivalence queries are answered.

use alma_core::equivalence::{Counterexample, Equivalence, Exact, TestSettings, Tests};
use alma_core::learn::Hypothesis;
use alma_core::m2ma::Minimization;
use alma_core::oracle::Membership;
use alma_core::words::Words;
use alma_core::{Error, Limits, M2ma};

use super::testing::own_examples;
use crate::config::Mode;
use crate::control::event::{Event, Watcher};
use crate::oracle::{Profile, SharedSource};
use crate::output::count::counted;
use crate::source::Verdict;

pub enum Method {
    /// Against the oracle's model.
    Exact(Box<Exact>),
    Tested(Box<Tested>),
}

/// The oracle's own search for counterexamples, if it has one, and then tests.
pub struct Tested {
    search: Option<SharedSource>,
    /// Whether the search has the last word.
    must_prove: bool,
    /// Whether the latest counterexample is the search's.
    was_searched: bool,
    is_proved: bool,
    pub tests: Tests,
    /// Words that the oracle says it accepts, which no run may call the empty language.
    accepted: Words,
    watcher: Watcher,
    /// Whether a query is under way, or was when it failed.
    pub is_testing: bool,
}

impl Method {
    pub fn choose(
        mode: Mode,
        tests: TestSettings,
        profile: &Profile,
        source: &SharedSource,
        watcher: &Watcher,
        limits: &Limits,
    ) -> alma_core::Result<Self> {
        let mut search = None;
        if mode != Mode::Approximate {
            let exact = |model| {
                if !watcher.sees_minimization {
                    return Exact::of(model, limits);
                }
                watcher.tell(Event::Minimizing(&model));
                let target = Minimization::of(model, limits)?;
                watcher.tell(Event::Minimized(&target));
                Ok(Exact::new(target, limits))
            };
            let model = source.borrow_mut().model(&profile.alphabet);
            match model.and_then(|model| model.map(exact).transpose()) {
                Ok(Some(exact)) => return Ok(Self::Exact(Box::new(exact))),
                Err(Error::Limit(cause)) if mode == Mode::Auto => {
                    log::warn!("{cause}; going on approximately, with tests")
                }
                Err(error) => return Err(error),
                Ok(None) => {}
            }
            let has_search = source.borrow_mut().counterexample(&M2ma::empty(&profile.alphabet))?.is_some();
            if mode == Mode::Exact && !has_search {
                let name = &profile.identity.name;
                return Err(Error::Invalid(format!(
                    "the oracle `{name}` offers no model, so equivalence cannot be exact; use --eq auto"
                )));
            }
            search = has_search.then(|| source.clone());
        }
        Ok(Self::Tested(Box::new(Tested {
            search,
            must_prove: mode == Mode::Exact,
            was_searched: false,
            is_proved: false,
            tests: Tests::new(tests, limits),
            accepted: own_examples(profile).collect(),
            watcher: watcher.clone(),
            is_testing: false,
        })))
    }

    pub fn is_exact(&self) -> bool {
        self.tested().is_none_or(|tested| tested.is_proved)
    }

    pub fn tested(&self) -> Option<&Tested> {
        if let Self::Tested(tested) = self { Some(tested) } else { None }
    }

    /// Says what a false counterexample shows about the oracle, which depends on where it came from.
    pub fn interpret(&self, error: Error) -> Error {
        let Error::FalseCounterexample { word, accepted } = error else { return error };
        let answer = u8::from(accepted);
        let message = match self.tested() {
            None => format!("answers {answer}, but its own model says otherwise"),
            Some(tested) if tested.was_searched => format!(
                "gave a counterexample that is none: it answers {answer}, just as the hypothesis does"
            ),
            Some(_) => return Error::contradiction(word),
        };
        Error::Oracle { message, word: Some(word) }
    }

    pub fn oracle(&mut self) -> &mut dyn Equivalence {
        match self {
            Self::Exact(exact) => &mut **exact,
            Self::Tested(tested) => &mut **tested,
        }
    }
}

impl Equivalence for Tested {
    fn counterexamples(
        &mut self,
        hypothesis: &Hypothesis,
        oracle: &mut dyn Membership,
    ) -> alma_core::Result<Vec<Counterexample>> {
        let verdict = self
            .search
            .as_ref()
            .map(|source| source.borrow_mut().counterexample(&hypothesis.to_m2ma()))
            .transpose()?;
        self.was_searched = matches!(verdict, Some(Some(Verdict::Counterexample(_))));
        match verdict.flatten() {
            Some(Verdict::Counterexample(word)) => {
                Ok(vec![Counterexample { accepted: !hypothesis.accepts(&word), word }])
            }
            Some(Verdict::Equivalent) => {
                self.is_proved = true;
                Ok(Vec::new())
            }
            _ if self.must_prove => Err(Error::Limit(
                "the oracle finds no counterexample, but does not prove that there is none; use --eq auto"
                    .into(),
            )),
            _ => self.test(hypothesis, oracle),
        }
    }
}

impl Tested {
    fn test(
        &mut self,
        hypothesis: &Hypothesis,
        oracle: &mut dyn Membership,
    ) -> alma_core::Result<Vec<Counterexample>> {
        let announce = |words| {
            let (dimension, words) = (hypothesis.dimension(), counted(words, "word", "words"));
            let notice =
                format!("The complete test of the model of dimension {dimension} takes up to {words}.");
            self.watcher.tell(Event::Notice(&notice));
        };
        self.is_testing = true;
        let mut found = self.tests.query(hypothesis, oracle, announce)?;
        self.is_testing = false;
        if found.is_empty() && hypothesis.dimension() == 0 {
            let example = |index| Counterexample { word: self.accepted.get(index).to_vec(), accepted: true };
            found.extend(oracle.answers(&self.accepted)?.ones().map(example));
        }
        Ok(found)
    }
}
