//! One run of the learner, from an open oracle to a checked model.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use alma_core::equivalence::{Distribution, Outcome, check};
use alma_core::learn::{self, Learner};
use alma_core::{Error, Limits, M2ma, Random};

use super::advice;
use super::method::{Method, Surroundings};
use super::reserve::Reserve;
use super::start::Start;
use super::testing::test_settings;
use super::unbounded::GrowthWatch;
use crate::answers::{Answers, Meter, SharedSource};
use crate::config::{Config, Settings, Votes};
use crate::control::event::{Event, Watcher};
use crate::control::stop::Stop;
use crate::failure::Result;
use crate::oracle::Profile;
use crate::source::Source;

/// The final check draws from a stream of the seed that no test uses.
const CHECK_STREAM: u64 = 2;

pub struct Learning<'a> {
    pub(super) settings: Settings,
    pub(super) profile: &'a Profile,
    limits: &'a Limits,
    /// Stands before the source, so that the cache file is saved before the oracle is ended.
    pub(super) answers: Answers,
    pub(super) source: SharedSource,
    pub(super) meter: Rc<Meter>,
    pub(super) learner: Learner,
    pub(super) method: Option<Method>,
    /// The final model, once the learner has stopped for good.
    pub(super) model: Option<M2ma>,
    /// The latest final check, and the words of all of them.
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
        meter: Rc<Meter>,
    ) -> Result<Self> {
        let source = Rc::new(RefCell::new(source));
        Ok(Self {
            settings: config.settings.clone(),
            profile,
            limits,
            answers: Answers::open(config, profile, &source, &meter)?,
            source,
            meter,
            learner: Learner::with_classes(&profile.alphabet, profile.classes.clone(), limits),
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
        let started = Instant::now();
        let profile = self.profile;
        let explain = |error| stop.explain(profile.explain(error));

        let mut tests = test_settings(&mut self.settings, profile)?;
        let start = match &self.settings.start {
            Some(path) => Start::read(path, &profile.alphabet, self.limits).map_err(explain)?,
            None => Start::default(),
        };
        tests.hints = start.examples.iter().collect();
        let suggested_limit = tests.last_query;
        let surroundings = Surroundings {
            settings: &self.settings,
            profile,
            source: &self.source,
            meter: &self.meter,
            watcher,
            limits: self.limits,
        };
        let mut method = Method::choose(tests, &surroundings).map_err(explain)?;
        if method.tested().is_some() {
            self.settings.equivalence.limit = suggested_limit;
        }

        let last_growth = self.watch(watcher.clone(), started, &method);
        let suggested = self.learner.suggest(&mut self.answers, &start.suffixes);
        let learned = suggested.and_then(|()| self.learn_and_check(&mut method));
        let learned = self.ask_again(&method, learned).map_err(|error| method.interpret(error));
        self.method = Some(method);

        let grew_lately = 2 * last_growth.get() > started.elapsed();
        let keeps_growing = self.keeps_growing(stop, grew_lately);
        learned.map_err(|error| advice::explain(error, keeps_growing, &self.settings, profile, stop))
    }

    /// Passes the learner's events on. The cell that it returns holds when the dimension last grew.
    fn watch(&mut self, watcher: Watcher, started: Instant, method: &Method) -> Rc<Cell<Duration>> {
        let last_growth = Rc::<Cell<Duration>>::default();
        let shared = last_growth.clone();
        let meter = self.meter.clone();
        let mut growth = method.is_black_box().then(GrowthWatch::default);
        self.learner.watch(move |event, learner| {
            if event == learn::Event::Queried {
                watcher.tell(Event::Queried(learner));
            } else {
                meter.note_change(learner.hypothesis().dimension());
                shared.set(started.elapsed());
            }
            if let Some(warning) =
                growth.as_mut().and_then(|growth| growth.observe(event, learner.hypothesis()))
            {
                watcher.tell(Event::Notice(&warning));
            }
        });
        last_growth
    }

    /// Whether a run that has ended early was still finding faults by tests.
    fn keeps_growing(&self, stop: &Stop, grew_lately: bool) -> bool {
        let Some(tested) = self.method.as_ref().and_then(Method::tested) else { return false };
        if stop.is_raised() {
            self.learner.hypothesis().dimension() > 0 && (!tested.is_testing || grew_lately)
        } else {
            !tested.is_testing && !self.is_at_query_limit() && !self.check_failed
        }
    }

    fn is_at_query_limit(&self) -> bool {
        self.settings.equivalence.limit.is_some_and(|limit| self.learner.equivalence_queries() >= limit)
    }

    /// Learns until a model passes both its equivalence query and the final check.
    fn learn_and_check(&mut self, method: &mut Method) -> alma_core::Result<()> {
        let mut random = Random::stream(self.settings.seed, CHECK_STREAM);
        loop {
            self.learner.learn(&mut self.answers, method.oracle(), self.settings.equivalence.limit)?;
            let model = self.learner.hypothesis().to_m2ma();
            self.final_check(&model, method, &mut random)?;
            if self.check.counterexamples.is_empty() {
                self.model = Some(model);
                return self.compare_dimensions(method);
            }
            if method.is_exact() {
                return Err(self.fail_check("the oracle's answers do not agree with its own model or proof"));
            }
            if self.is_at_query_limit() {
                return Err(self.fail_check("no equivalence query is left (equivalence.limit)"));
            }
            for counterexample in &self.check.counterexamples {
                self.learner.refine(&mut self.answers, counterexample)?;
            }
        }
    }

    fn final_check(&mut self, model: &M2ma, method: &Method, random: &mut Random) -> alma_core::Result<()> {
        let settings = &self.settings;
        let words = Distribution::new(&self.profile.alphabet, settings.check.max_length, self.profile.lassos);
        let reserve = Reserve::new(settings, &self.meter);
        if !method.is_exact() {
            reserve.before_check(self.learner.hypothesis());
        }
        let checked = check(model, &mut self.answers, settings.check.tests, &words, random, self.limits);
        reserve.release();
        self.check = checked?;
        self.check_queries += self.check.tests;
        if settings.votes > Votes(1) {
            self.check.drop_slips(&mut self.answers)?;
        }
        Ok(())
    }

    /// The error for a failed check that no more learning can follow, for some `cause`.
    fn fail_check(&mut self, cause: &str) -> Error {
        self.check_failed = true;
        let Outcome { tests, failed, counterexamples, .. } = &self.check;
        let first = self.profile.alphabet.describe(&counterexamples[0].word);
        Error::Limit(format!(
            "the final check failed on {failed} of {tests} words, and {cause}\nThe first: {first}"
        ))
    }

    /// An exact run must end with the dimension of the oracle's own minimal model.
    fn compare_dimensions(&mut self, method: &mut Method) -> alma_core::Result<()> {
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

    /// Asks again for the answers that a tested model rests on, if the run has finished or met a limit.
    fn ask_again(&mut self, method: &Method, learned: alma_core::Result<()>) -> alma_core::Result<()> {
        let has_model = matches!(learned, Ok(()) | Err(Error::Limit(_)));
        if self.settings.check.ask_again && !method.is_exact() && has_model {
            match self.learner.confirm_table(&mut self.answers) {
                Ok(()) => self.is_bound_proven = true,
                // The report then says that the answers were not asked again.
                Err(error) if self.meter.has_caused(&error) => {}
                Err(error) => return Err(error),
            }
        }
        learned
    }
}
