//! Choosing how equivalence queries are answered.

use std::rc::Rc;

use alma_core::equivalence::{Counterexample, Equivalence, Exact, TestSettings, Tests};
use alma_core::learn::Hypothesis;
use alma_core::m2ma::Minimization;
use alma_core::oracle::Membership;
use alma_core::words::Words;
use alma_core::{Error, Limits, M2ma};

use super::reserve::Reserve;
use super::testing::own_examples;
use crate::answers::{Meter, SharedSource};
use crate::config::{Mode, Settings};
use crate::control::event::{Event, Watcher};
use crate::oracle::Profile;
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
    /// Words that may be the only sign of a part of the language, so that one slip must not make them pass.
    asked_again: Words,
    meter: Rc<Meter>,
    reserve: Reserve,
    watcher: Watcher,
    /// Whether a query is under way, or was when it failed.
    pub is_testing: bool,
}

/// The parts of a run that a method works with.
pub struct Surroundings<'a> {
    pub settings: &'a Settings,
    pub profile: &'a Profile,
    pub source: &'a SharedSource,
    pub meter: &'a Rc<Meter>,
    pub watcher: &'a Watcher,
    pub limits: &'a Limits,
}

impl Surroundings<'_> {
    /// Exact equivalence, if the oracle has a model.
    fn exact(&self) -> alma_core::Result<Option<Exact>> {
        let Some(model) = self.source.borrow_mut().model(&self.profile.alphabet)? else { return Ok(None) };
        if !self.watcher.sees_minimization {
            return Exact::of(model, self.limits).map(Some);
        }
        self.watcher.tell(Event::Minimizing(&model));
        let target = Minimization::of(model, self.limits)?;
        self.watcher.tell(Event::Minimized(&target));
        Ok(Some(Exact::new(target, self.limits)))
    }

    /// Whether the oracle searches for counterexamples itself. Only asking shows that.
    fn has_search(&self) -> alma_core::Result<bool> {
        Ok(self.source.borrow_mut().counterexample(&M2ma::empty(&self.profile.alphabet))?.is_some())
    }
}

impl Method {
    /// The most exact method that `equivalence.mode` and the oracle allow.
    pub fn choose(tests: TestSettings, run: &Surroundings) -> alma_core::Result<Self> {
        let mode = run.settings.equivalence.mode;
        if mode != Mode::Approximate {
            match run.exact() {
                Ok(Some(exact)) => return Ok(Self::Exact(Box::new(exact))),
                Ok(None) => {}
                Err(Error::Limit(cause)) if mode == Mode::Auto => {
                    log::warn!("{cause}; going on approximately, with tests")
                }
                Err(error) => return Err(error),
            }
        }
        let has_search = mode != Mode::Approximate && run.has_search()?;
        if mode == Mode::Exact && !has_search {
            let name = &run.profile.identity.name;
            return Err(Error::Invalid(format!(
                "the oracle `{name}` offers no model, so equivalence cannot be exact; use --eq auto"
            )));
        }
        let mut asked_again = Words::default();
        if run.settings.check.ask_again {
            asked_again.clone_from(&tests.examples);
            asked_again.push(&[]);
        }
        Ok(Self::Tested(Box::new(Tested {
            search: has_search.then(|| run.source.clone()),
            must_prove: mode == Mode::Exact,
            was_searched: false,
            is_proved: false,
            tests: Tests::new(tests, run.limits),
            accepted: own_examples(run.profile).collect(),
            asked_again,
            meter: run.meter.clone(),
            reserve: Reserve::new(run.settings, run.meter),
            watcher: run.watcher.clone(),
            is_testing: false,
        })))
    }

    pub fn is_exact(&self) -> bool {
        self.tested().is_none_or(|tested| tested.is_proved)
    }

    /// Whether the oracle has neither a model nor a search, so that its language may not be regular.
    pub fn is_black_box(&self) -> bool {
        self.tested().is_some_and(|tested| tested.search.is_none())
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
        let verdict = match &self.search {
            Some(source) => source.borrow_mut().counterexample(&hypothesis.to_m2ma())?,
            None => None,
        };
        self.was_searched = matches!(verdict, Some(Verdict::Counterexample(_)));
        match verdict {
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
            let notice = format!(
                "The complete test of the model of dimension {} takes up to {}.",
                hypothesis.dimension(),
                counted(words, "word", "words")
            );
            self.watcher.tell(Event::Notice(&notice));
        };
        self.is_testing = true;
        self.meter.expect_tests(self.tests.planned(hypothesis));
        self.reserve.before_tests(hypothesis);
        let found = self.tests.query(hypothesis, oracle, announce);
        self.reserve.release();
        let latest = self.tests.latest();
        let has_passed_so_far = latest.tests > 0 && latest.failed == 0 && latest.extra_dimensions.is_none();
        let mut found = match found {
            // Some words took longer than was planned for. The tests claim no more than their number.
            Err(error) if has_passed_so_far && self.meter.has_caused(&error) => Vec::new(),
            found => found?,
        };
        self.is_testing = false;
        if !found.is_empty() {
            return Ok(found);
        }

        if hypothesis.dimension() == 0 {
            found = faults_among(&self.accepted, hypothesis, oracle)?;
        }
        found.extend(faults_among(&self.asked_again, hypothesis, oracle)?);
        Ok(found)
    }
}

/// The words on which the oracle, past every cache, disagrees with the hypothesis. It asks only as many as the
/// budget allows.
fn faults_among(
    words: &Words,
    hypothesis: &Hypothesis,
    oracle: &mut dyn Membership,
) -> alma_core::Result<Vec<Counterexample>> {
    let words: Words =
        words.iter().take(oracle.words_left().map_or(usize::MAX, |left| left as usize)).collect();
    let mut answers = vec![false; words.len()];
    oracle.members_again(&words, &mut |index, accepted| answers[index] = accepted)?;
    let faults = words.iter().zip(answers).filter(|&(word, accepted)| hypothesis.accepts(word) != accepted);
    Ok(faults.map(|(word, accepted)| Counterexample { word: word.to_vec(), accepted }).collect())
}
