//! The end of a run: the best model, and what is known about it.

use std::path::Path;

use alma_core::M2ma;
use alma_core::m2ma::Evidence;

use super::advice;
use super::learning::Learning;
use super::method::Method;
use crate::config::Settings;
use crate::digest::file_sha256;
use crate::failure::Failure;
use crate::oracle::Profile;
use crate::plugin;
use crate::report::{Check, Ending, PluginRecord, Report, Tested};

impl Learning<'_> {
    /// Closes the oracle, and returns the best model, the report, and what went wrong, if anything.
    pub fn end(
        self,
        failure: Option<Failure>,
        describe: &dyn Fn(Settings) -> Report,
    ) -> (Option<M2ma>, Report, Option<Failure>) {
        let has_begun = self.has_begun();
        let profile = self.profile;
        // This saves the cache file first, in case the oracle ends badly.
        drop(self.answers);
        let closed = self.source.borrow_mut().close().map_err(|error| profile.explain(error));
        let failure = failure.or(closed.err());

        let is_exact = self.method.as_ref().is_some_and(Method::is_exact);
        let evidence = match is_exact {
            _ if failure.is_some() => Evidence::Unfinished,
            true => Evidence::named(profile.description.evidence.as_deref().or(Evidence::Exact.name())),
            false => Evidence::Tested,
        };
        let model = self.model.or_else(|| has_begun.then(|| self.learner.hypothesis().to_m2ma()));
        let model = model.map(|model| model.with_evidence(evidence));
        if failure.is_none() && !is_exact && self.learner.hypothesis().dimension() == 0 {
            advice::warn_of_empty_model();
        }

        let tests = self.method.as_ref().and_then(Method::tested).map(|tested| &tested.tests);
        let tested =
            tests.filter(|_| !is_exact).map(|tests| Tested::new(tests.latest(), &self.settings, profile));
        let mut report = Report {
            status: match is_exact {
                _ if self.check_failed => Ending::CheckFailed,
                true => Ending::Exact,
                false => Ending::Approximate,
            },
            membership_queries: self.learner.membership_queries(),
            test_queries: tests.map_or(0, |tests| tests.total()) + self.check_queries,
            equivalence_queries: self.learner.equivalence_queries(),
            check: Check { tests: self.check.tests, failed: self.check.failed },
            tested: match &model {
                Some(model) if failure.is_none() => tested.map(|tested| tested.with_model(model)),
                _ => tested,
            },
            is_bound_proven: is_exact || self.is_bound_proven,
            is_proved_by_oracle: is_exact && tests.is_some(),
            ..describe(self.settings.clone())
        };
        self.meter.fill(&mut report);
        (model, report, failure)
    }
}

/// A report that says only what was run: the settings, the oracle and its input. `host` is the file that holds the
/// built-in oracles.
pub fn report_of_setup(settings: Settings, profile: &Profile, with_hashes: bool, host: &Path) -> Report {
    let hash = |path: Option<&Path>| path.filter(|_| with_hashes).and_then(file_sha256);
    let name = &profile.identity.name;
    let is_in_host = plugin::is_built_in(name) && name != plugin::PROCESS;
    let input = settings.oracle.get("input").and_then(|input| input.as_str()).map(Path::new);
    Report {
        alphabet: profile.alphabet.names().to_vec(),
        seed: settings.seed,
        plugin: Some(PluginRecord {
            name: name.clone(),
            version: profile.identity.version.clone(),
            sha256: hash(profile.file.as_deref().or(is_in_host.then_some(host))),
            file: profile.file.clone(),
        }),
        input_sha256: hash(input),
        settings: Some(settings),
        ..Report::default()
    }
}
