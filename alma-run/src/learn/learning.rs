//! One run of the learner, from an open oracle to a checked model.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use alma_core::equivalence::{Distribution, Outcome, check};
use alma_core::learn::{self, Learner};
use alma_core::{Error, Limits, M2ma, Random};

use super::method::Method;
use super::start::Start;
use super::testing::test_settings;
use crate::config::{Config, Settings, Votes};
use crate::control::event::{Event, Watcher};
use crate::control::progress::Progress;
use crate::control::stop::Stop;
use crate::failure::{Failure, Result};
use crate::oracle::{Profile, Stack};
use crate::source::Source;

const NOT_REGULAR: &str = "The language may not be regular, or the oracle's answers may be noisy. \
                           If it is regular and just large, give it more room or time.";

pub struct Learning<'a> {
    pub(super) settings: Settings,
    pub(super) profile: &'a Profile,
    limits: &'a Limits,
    pub(super) stack: Stack,
    pub(super) learner: Learner,
    pub(super) method: Option<Method>,
    /// The final model, once the learner has stopped for good.
    pub(super) model: Option<M2ma>,
    pub(super) check: Outcome,
    pub(super) check_queries: u64,
    pub(super) check_failed: bool,
    pub(super) is_bound_proven: bool,
}

impl<'a> Learning<'a> {
    pub fn new(
        config: &Config,
        profile: &'a Profile,
        source: Box<dyn Source>,
        limits: &'a Limits,
        progress: Arc<Progress>,
    ) -> Result<Self> {
        Ok(Self {
            settings: config.settings.clone(),
            stack: Stack::new(config, profile, source, progress)?,
            learner: Learner::with_classes(&profile.alphabet, profile.classes.clone(), limits),
            profile,
            limits,
            method: None,
            model: None,
            check: Outcome::default(),
            check_queries: 0,
            check_failed: false,
            is_bound_proven: false,
        })
    }

    pub fn has_begun(&self) -> bool {
        self.learner.membership_queries() > 0
    }

    pub fn learn(&mut self, watcher: &Watcher, stop: &Stop) -> Result<()> {
        let (started, profile) = (Instant::now(), self.profile);
        let explain = |error| stop.explain(profile.explain(error));
        let last_growth = self.watch(watcher.clone(), started);
        let mut tests = test_settings(&mut self.settings, profile)?;
        let start =
            self.settings.start.as_deref().map(|path| Start::read(path, &profile.alphabet, self.limits));
        let start = start.transpose().map_err(explain)?.flatten();
        tests.leads = start.iter().flat_map(|start| &start.examples).collect();
        let (suggested_limit, mode) = (tests.last_query, self.settings.equivalence.mode);
        let mut method = Method::choose(mode, tests, profile, &self.stack.source, watcher, self.limits)
            .map_err(explain)?;
        if method.tested().is_some() {
            self.settings.equivalence.limit = suggested_limit;
        }

        let suffixes = start.map_or(Vec::new(), |start| start.suffixes);
        let learned = self
            .learner
            .suggest(&mut *self.stack.membership, &suffixes)
            .and_then(|()| self.learn_and_check(&mut method));
        let learned = self.confirm_bound(&method, learned).map_err(|error| method.interpret(error));
        let is_testing = self.method.insert(method).tested().map(|tested| tested.is_testing);
        // A stop in the midst of tests counts only if the dimension grew in the run's latter half.
        let keeps_growing = is_testing.is_some_and(|is_testing| match stop.is_raised() {
            true => {
                self.learner.hypothesis().dimension() > 0
                    && (!is_testing || 2 * last_growth.get() > started.elapsed())
            }
            false => !is_testing && !self.is_at_query_limit() && !self.check_failed,
        });
        learned.map_err(|error| {
            let advice = match &error {
                _ if error.is_contradiction() => self.advice_on_slips(),
                Error::Limit(_) | Error::Interrupted if keeps_growing => NOT_REGULAR.into(),
                _ => return explain(error),
            };
            let Failure { status, message } = explain(error);
            Failure::new(status, format!("{message}\n{advice}"))
        })
    }

    /// Returns when the dimension last grew.
    fn watch(&mut self, watcher: Watcher, started: Instant) -> Rc<Cell<Duration>> {
        let (progress, last_growth) = (self.stack.counters.clone(), Rc::<Cell<Duration>>::default());
        let shared = last_growth.clone();
        self.learner.watch(move |event, learner| match event {
            learn::Event::Queried => watcher.tell(Event::Queried(learner)),
            _ => {
                progress.dimension.store(learner.hypothesis().dimension() as u64, Ordering::Relaxed);
                shared.set(started.elapsed());
            }
        });
        last_growth
    }

    fn is_at_query_limit(&self) -> bool {
        self.settings.equivalence.limit.is_some_and(|limit| self.learner.equivalence_queries() >= limit)
    }

    fn advice_on_slips(&self) -> String {
        format!(
            "If the oracle slipped this once, run again: no cache keeps that answer. If it is noisy, \
             let a majority decide, with --set votes={}.",
            2 * self.settings.votes.0 + 3
        )
    }

    fn learn_and_check(&mut self, method: &mut Method) -> alma_core::Result<()> {
        let mut random = Random::stream(self.settings.seed, 2);
        loop {
            self.learner.learn(
                &mut *self.stack.membership,
                method.oracle(),
                self.settings.equivalence.limit,
            )?;
            let model = self.learner.hypothesis().to_m2ma();
            self.final_check(&model, &mut random)?;
            let Some(first) = self.check.counterexamples.first() else {
                self.model = Some(model);
                break;
            };
            if method.is_exact() || self.is_at_query_limit() {
                self.check_failed = true;
                let cause = if method.is_exact() {
                    "the oracle's answers do not agree with its own model or proof"
                } else {
                    "no equivalence query is left (equivalence.limit)"
                };
                let (Outcome { tests, failed, .. }, word) =
                    (&self.check, self.profile.alphabet.describe(&first.word));
                return Err(Error::Limit(format!(
                    "the final check failed on {failed} of {tests} words, and {cause}\nThe first: {word}"
                )));
            }
            let oracle = &mut *self.stack.membership;
            self.check.counterexamples.iter().try_for_each(|word| self.learner.refine(oracle, word))?;
        }
        let learned = self.learner.hypothesis().dimension();
        match method {
            Method::Exact(exact) if exact.dimension() != learned => {
                self.check_failed = true;
                Err(Error::Limit(format!(
                    "the learned dimension is {learned}, but the oracle's own model minimizes to {}",
                    exact.dimension()
                )))
            }
            _ => Ok(()),
        }
    }

    fn final_check(&mut self, model: &M2ma, random: &mut Random) -> alma_core::Result<()> {
        let (oracle, settings) = (&mut *self.stack.membership, &self.settings);
        let words = Distribution::new(&self.profile.alphabet, settings.check.max_length, self.profile.lassos);
        self.check = check(model, oracle, settings.check.tests, &words, random, self.limits)?;
        self.check_queries += self.check.tests;
        if settings.votes > Votes(1) {
            self.check.drop_slips(oracle)?;
        }
        Ok(())
    }

    /// Asks again for the answers behind the lower bound of a tested run that finished, or met a limit.
    fn confirm_bound(&mut self, method: &Method, learned: alma_core::Result<()>) -> alma_core::Result<()> {
        if self.settings.check.ask_again
            && !method.is_exact()
            && matches!(learned, Ok(()) | Err(Error::Limit(_)))
        {
            self.learner.confirm_table(&mut *self.stack.membership)?;
            self.is_bound_proven = true;
        }
        learned
    }
}
