//! One run of the learner of machines, from an open system to an outcome. A yes-or-no oracle whose words are dear
//! takes this way too, as the Moore machine of one bit.

use std::path::Path;
use std::rc::Rc;

use alma_core::format::{self, Text};
use alma_core::m2ma::Evidence;
use alma_core::machine::{LinearMachine, MachineKind};
use alma_core::machine_learner::{MachineEvent, MachineLearner, MachineSettings};
use alma_core::oracle::Observer;
use alma_core::{Error, Limits, M2ma};

use super::advice;
use super::testing::test_settings;
use super::unbounded::GrowthWatch;
use crate::answers::{Meter, Observations};
use crate::config::{Budget, Config, Mode, Settings};
use crate::control::event::{Event, Watcher};
use crate::control::stop::Stop;
use crate::failure::{Failure, Result};
use crate::oracle::Profile;
use crate::report::{Check, Ending, Report, Tested};
use crate::source::{Source, SystemSource};

/// A larger budget has room for the table of most languages, and for all the tests of a run without one.
const LARGEST_SIFTED_BUDGET: u64 = 200_000;

const ADVICE_ON_RESETS: &str = "If the outputs hold a time stamp, a counter or an identifier that a reset does not \
                                clear, leave that part out of them; and see that the reset clears all other state.";

pub struct MachineRun<'a> {
    pub config: &'a Config,
    pub profile: &'a Profile,
    pub meter: Rc<Meter>,
    pub watcher: Watcher,
    pub stop: &'a Stop,
    pub limits: &'a Limits,
    /// Makes the part of the report that says what was run.
    pub describe: &'a dyn Fn(Settings) -> Report,
}

/// The best model, the report, and what went wrong, if anything.
pub type Learned<Model> = (Option<Model>, Report, Option<Failure>);

impl MachineRun<'_> {
    /// Learns a system, and closes it. It fails only on bad settings or input.
    pub fn learn_system(&self, mut system: Box<dyn SystemSource>) -> Result<Learned<LinearMachine>> {
        let kind = self.profile.machine.expect("a system has a kind");
        let mut settings = self.config.settings.clone();
        let mut chosen = self.settings(MachineSettings::new(kind), &mut settings)?;
        chosen.output_bits = self.profile.output_bits;
        chosen.start = settings.start.as_deref().map(|path| self.read_start(path, kind)).transpose()?;
        if settings.equivalence.mode != Mode::Approximate {
            chosen.target = system.machine(self.limits).map_err(|error| self.explain(error))?;
        }
        if settings.equivalence.mode == Mode::Exact && chosen.target.is_none() {
            return Err(Failure::usage(format!(
                "the oracle `{}` offers no model, so equivalence cannot be exact; use --eq auto",
                self.profile.identity.name
            )));
        }
        let observations =
            Observations::of_system(self.config, self.profile, &mut *system, kind, &self.meter)?;
        let (model, mut report, failure) = self.learn(observations, chosen, settings);
        report.machine = Some(kind);
        Ok(self.finish(model, report, failure, system.close()))
    }

    /// Whether a yes-or-no oracle is better sifted than filled into the table. That is so if a budget shows that its
    /// words are dear, and there is nothing that only the table can use.
    pub fn suits(&self, source: &mut dyn Source) -> bool {
        let settings = &self.config.settings;
        let alphabet = &self.profile.alphabet;
        let words_are_dear = match settings.budget {
            Some(Budget::Words(words)) => words <= LARGEST_SIFTED_BUDGET,
            Some(Budget::Time(_)) => true,
            None => false,
        };
        let mut has_only_answers = || match settings.equivalence.mode {
            // Such a run uses the oracle's examples only to refute an empty model, which is the table's business.
            Mode::Approximate => self.profile.description.examples.is_empty(),
            Mode::Exact => false,
            Mode::Auto => {
                matches!(source.model(alphabet), Ok(None))
                    && matches!(source.counterexample(&M2ma::empty(alphabet)), Ok(None))
            }
        };
        words_are_dear
            && !self.profile.lassos
            && settings.start.is_none()
            && self.profile.classes.count() == alphabet.size()
            && has_only_answers()
    }

    /// Learns a language of finite words by sifting, and closes its oracle. It fails only on bad settings or input.
    pub fn learn_language(&self, mut source: Box<dyn Source>) -> Result<Learned<M2ma>> {
        let mut settings = self.config.settings.clone();
        let mut chosen = self.settings(MachineSettings::for_language(), &mut settings)?;
        // Whoever names a budget means it to be used, as far as a run without one would.
        chosen.tests.adapts = false;
        let observations = Observations::of_language(self.config, self.profile, &mut *source, &self.meter)?;
        let (model, report, failure) = self.learn(observations, chosen, settings);
        let (model, mut report, failure) = self.finish(model, report, failure, source.close());
        let model = model.and_then(|model| model.to_language());
        if let Some(model) = model.as_ref().filter(|_| failure.is_none()) {
            report.tested = report.tested.map(|tested| tested.with_model(model));
            if model.finals().ones().next().is_none() {
                advice::warn_of_empty_model();
            }
        }
        Ok((model, report, failure))
    }

    /// Fills in `settings`, so that the report shows what was used.
    fn settings(&self, mut chosen: MachineSettings, settings: &mut Settings) -> Result<MachineSettings> {
        chosen.tests = test_settings(settings, self.profile)?;
        chosen.check_tests = settings.check.tests;
        chosen.check_length = settings.check.max_length;
        chosen.asks_again = settings.check.ask_again;
        chosen.max_outputs = settings.limits.max_outputs;
        Ok(chosen)
    }

    fn read_start(&self, path: &Path, kind: MachineKind) -> Result<LinearMachine> {
        Ok(format::machine::read(&Text::read(path)?, Some(kind), self.limits)?)
    }

    /// Dropping the observations at its end saves the cache file, before the oracle can end badly.
    fn learn(
        &self,
        mut observations: Observations,
        chosen: MachineSettings,
        settings: Settings,
    ) -> Learned<LinearMachine> {
        let is_exact = chosen.target.is_some();
        let mut learner = MachineLearner::new(&self.profile.alphabet, chosen, self.limits);
        let mut growth = self.profile.machine.is_none().then(GrowthWatch::default);
        let learned = learner.learn(&mut observations, &mut |event| match event {
            MachineEvent::Changed { size } => self.meter.note_change(size),
            MachineEvent::Testing { words } => self.meter.expect_tests(words),
            _ => {
                let warning =
                    growth.as_mut().and_then(|growth| growth.observe_sifting(event, &self.profile.alphabet));
                if let Some(warning) = warning {
                    self.watcher.tell(Event::Notice(&warning));
                }
            }
        });
        let model = learner.model(observations.tree());
        if learned.is_err() && learner.findings().latest.tests == 0 {
            // The model so far has changed up to the last word.
            self.meter.note_change(model.as_ref().map_or(0, LinearMachine::dimension));
        }

        let findings = learner.findings();
        let tested = Tested::new(&findings.latest, &settings, self.profile);
        let mut report = Report {
            status: if is_exact { Ending::Exact } else { Ending::Approximate },
            membership_queries: learner.words_asked(),
            test_queries: findings.test_words,
            equivalence_queries: findings.equivalence_queries,
            check: Check { tests: findings.check.tests, failed: findings.check.failed },
            tested: (!is_exact).then_some(tested),
            is_bound_proven: learned.is_ok() && (is_exact || findings.is_bound_proven),
            ..(self.describe)(settings)
        };
        self.meter.fill(&mut report);
        (model, report, learned.err().map(|error| self.explain(error)))
    }

    /// Gives the model its evidence, once it is known how the oracle ended.
    fn finish(
        &self,
        model: Option<LinearMachine>,
        report: Report,
        failure: Option<Failure>,
        closed: alma_core::Result<()>,
    ) -> Learned<LinearMachine> {
        let failure = failure.or(closed.err().map(|error| self.profile.explain(error)));
        let evidence = match report.status {
            _ if failure.is_some() => Evidence::Unfinished,
            Ending::Exact => {
                Evidence::named(self.profile.description.evidence.as_deref().or(Evidence::Exact.name()))
            }
            _ => Evidence::Tested,
        };
        (model.map(|model| model.with_evidence(evidence)), report, failure)
    }

    fn explain(&self, error: Error) -> Failure {
        let may_lack_a_reset = error.is_contradiction() && self.profile.machine.is_some();
        let failure = advice::explain(error, false, &self.config.settings, self.profile, self.stop);
        match may_lack_a_reset {
            true => Failure::new(failure.status, format!("{}\n{ADVICE_ON_RESETS}", failure.message)),
            false => failure,
        }
    }
}
