//! The end of a run: the best model, and what is known about it.

use std::path::Path;
use std::sync::atomic::Ordering;

use alma_core::M2ma;
use alma_core::m2ma::Evidence;

use super::learning::Learning;
use super::method::Method;
use crate::digest::file_sha256;
use crate::failure::Failure;
use crate::report::{Check, Ending, PluginRecord, Report, Tested};

impl Learning<'_> {
    /// Closes the oracle, and returns the best model, the report, and what went wrong, if anything.
    pub fn end(
        self,
        failure: Option<Failure>,
        with_hashes: bool,
        host: &Path,
    ) -> (Option<M2ma>, Report, Option<Failure>) {
        let (has_begun, profile, counters) = (self.has_begun(), self.profile, self.stack.counters.clone());
        let closed = self.stack.close().map_err(|error| profile.explain(error));
        let failure = failure.or(closed.err());
        let model = self.model.or_else(|| has_begun.then(|| self.learner.hypothesis().to_m2ma()));
        let is_exact = self.method.as_ref().is_some_and(Method::is_exact);
        let evidence = match is_exact {
            _ if failure.is_some() => Evidence::Unfinished,
            true => Evidence::named(profile.description.evidence.as_deref().or(Evidence::Exact.name())),
            false => Evidence::Tested,
        };
        let model = model.map(|model| model.with_evidence(evidence));
        let tests = self.method.as_ref().and_then(Method::tested).map(|tested| &tested.tests);
        let hash = |path: Option<&Path>| path.filter(|_| with_hashes).and_then(file_sha256);
        let name = &profile.identity.name;
        let host = Some(host).filter(|_| crate::plugin::is_built_in(name) && name != crate::plugin::PROCESS);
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
            oracle_letters: counters.oracle_letters.load(Ordering::Relaxed),
            is_bound_proven: is_exact || self.is_bound_proven,
            cache_hits: counters.cache_hits.load(Ordering::Relaxed),
            plugin: Some(PluginRecord {
                name: profile.identity.name.clone(),
                version: profile.identity.version.clone(),
                sha256: hash(profile.file.as_deref().or(host)),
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
