//! One run of the learner, from an open oracle to a model and what is known about it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use alma_core::equivalence::{Distribution, Outcome, check};
use alma_core::learn::{self, Learner};
use alma_core::m2ma::Evidence;
use alma_core::{Error, Limits, M2ma, Random};

use super::method::{Method, test_settings};
use crate::config::{Config, Settings};
use crate::digest::file_sha256;
use crate::event::{Event, Watcher};
use crate::failure::{Failure, Result, Status};
use crate::oracle::{Profile, Stack};
use crate::progress::Progress;
use crate::report::{Check, Ending, PluginRecord, Report, Tested};
use crate::source::Source;
use crate::stop::Stop;

const NOT_REGULAR: &str = "The language may not be regular, or the oracle's answers may be noisy. \
                           If it is regular and just large, raise the limit.";

pub struct Learning<'a> {
    settings: Settings,
    profile: &'a Profile,
    limits: &'a Limits,
    stack: Stack,
    learner: Learner,
    method: Option<Method>,
    /// The final model, once the learner has stopped for good.
    model: Option<M2ma>,
    check: Outcome,
    check_queries: u64,
    check_failed: bool,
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
        })
    }

    pub fn has_begun(&self) -> bool {
        self.learner.membership_queries() > 0
    }

    pub fn learn(&mut self, watcher: &Watcher, stop: &Stop) -> Result<()> {
        self.watch(watcher.clone());
        let tests = test_settings(&mut self.settings, self.profile)?;
        let suggested_limit = tests.last_query;
        let method = Method::choose(
            self.settings.equivalence.mode,
            tests,
            self.profile,
            &self.stack.source,
            watcher,
            self.limits,
        );
        let mut method = method.map_err(|error| stop.explain(self.profile.explain(error)))?;
        if method.tested().is_some() {
            self.settings.equivalence.limit = suggested_limit;
        }
        let learned = self.learn_and_check(&mut method).map_err(|error| method.interpret(error));
        let at_query_limit =
            self.settings.equivalence.limit.is_some_and(|limit| self.learner.equivalence_queries() >= limit);
        let is_tested = self.method.insert(method).tested().is_some();
        learned.map_err(|error| match stop.explain(self.profile.explain(error)) {
            Failure { status: Status::Limit, message }
                if is_tested && !at_query_limit && !self.check_failed =>
            {
                Failure::new(Status::Limit, format!("{message}\n{NOT_REGULAR}"))
            }
            failure => failure,
        })
    }

    fn watch(&mut self, watcher: Watcher) {
        let progress = self.stack.counters.clone();
        self.learner.watch(move |event, learner| match event {
            learn::Event::Queried => watcher.tell(Event::Queried(learner)),
            _ => progress.dimension.store(learner.hypothesis().dimension() as u64, Ordering::Relaxed),
        });
    }

    fn learn_and_check(&mut self, method: &mut Method) -> alma_core::Result<()> {
        let distribution =
            Distribution::new(&self.profile.alphabet, self.settings.check.max_length, self.profile.lassos);
        let (oracle, limit) = (&mut *self.stack.membership, self.settings.equivalence.limit);
        let mut random = Random::stream(self.settings.seed, 2);
        loop {
            self.learner.learn(oracle, method.oracle(), limit)?;
            let model = self.learner.hypothesis().to_m2ma();
            self.check =
                check(&model, oracle, self.settings.check.tests, &distribution, &mut random, self.limits)?;
            self.check_queries += self.check.tests;
            let Some(first) = self.check.counterexamples.first() else {
                self.model = Some(model);
                break;
            };
            if method.is_exact() || limit.is_some_and(|limit| self.learner.equivalence_queries() >= limit) {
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

    /// Closes the oracle, and returns the best model, the report, and what went wrong, if anything.
    pub fn end(self, failure: Option<Failure>, with_hashes: bool) -> (Option<M2ma>, Report, Option<Failure>) {
        let (has_begun, profile, counters) = (self.has_begun(), self.profile, self.stack.counters.clone());
        let closed = self.stack.close().map_err(|error| profile.explain(error));
        let failure = failure.or(closed.err());
        let model = self.model.or_else(|| has_begun.then(|| self.learner.hypothesis().to_m2ma()));
        let is_exact = self.method.as_ref().is_some_and(Method::is_exact);
        let evidence = match is_exact {
            _ if failure.is_some() => Evidence::Unfinished,
            true => Evidence::Exact,
            false => Evidence::Tested,
        };
        let model = model.map(|model| model.with_evidence(evidence));
        let tests = self.method.as_ref().and_then(Method::tested).map(|tested| &tested.tests);
        let hash = |path: Option<&std::path::Path>| path.filter(|_| with_hashes).and_then(file_sha256);
        let name = &profile.identity.name;
        let host = std::env::current_exe()
            .ok()
            .filter(|_| crate::plugin::is_built_in(name) && name != crate::plugin::PROCESS);
        let input = self.settings.oracle.get("input").and_then(|input| input.as_str()).map(AsRef::as_ref);
        if failure.is_none() && !is_exact && self.learner.hypothesis().dimension() == 0 {
            log::warn!(
                "no test word was accepted, so \"empty\" may only mean that accepted words are rare; \
                 if you know some, name a file of them in equivalence.examples"
            );
        }
        let report = Report {
            status: match is_exact {
                _ if self.check_failed => Ending::CheckFailed,
                true => Ending::Exact,
                false => Ending::Approximate,
            },
            alphabet: profile.alphabet.names().to_vec(),
            seed: self.settings.seed,
            membership_queries: self.learner.membership_queries(),
            test_queries: tests.map_or(0, |tests| tests.total()) + self.check_queries,
            equivalence_queries: self.learner.equivalence_queries(),
            check: Check { tests: self.check.tests, failed: self.check.failed },
            tested: tests
                .filter(|_| !is_exact)
                .map(|tests| Tested::new(tests.latest(), &self.settings, profile)),
            oracle_queries: counters.oracle_queries.load(Ordering::Relaxed),
            cache_hits: counters.cache_hits.load(Ordering::Relaxed),
            plugin: Some(PluginRecord {
                name: profile.identity.name.clone(),
                version: profile.identity.version.clone(),
                sha256: hash(profile.file.as_deref().or(host.as_deref())),
                file: profile.file.clone(),
            }),
            input_sha256: hash(input),
            is_proved_by_oracle: is_exact && tests.is_some(),
            settings: Some(self.settings),
            ..Report::default()
        };
        (model, report, failure)
    }
}
