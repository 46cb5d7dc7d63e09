//! The whole loop of learning a machine: a hypothesis, an equivalence query, and again.

use super::filling::Filler;
use super::hypothesis::{ExplicitHypothesis, LinearHypothesis, StateGraph, Testable};
use super::outputs::OutputRules;
use super::settings::MachineSettings;
use super::sifting::Sifter;
use super::teacher::{Findings, Subject, Teacher};
use super::testing::{GuidedWords, LanguageWords, TableWords, TestWords, ask_again};
use crate::equivalence::Scheduler;
use crate::machine::LinearMachine;
use crate::oracle::{ObservationTree, Observer};
use crate::words::{Alphabet, Letter, Word, Words};
use crate::{Error, Limits, Random, Result};

/// Past so many states, and again each time that they have doubled, the learner finds out whether they are sums of
/// far fewer. That costs words, so it waits until there are more states than most real protocols have.
const MANY_STATES: usize = 100;
/// A linear hypothesis that has passed its tests is searched through so many transitions for a word without exactly
/// one output.
const THOROUGH_SEARCH: usize = 2_000_000;
/// The streams of the seed for sifting and for tests.
const STREAMS: [u64; 2] = [3, 1];

/// What the watcher of a [`MachineLearner`] is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MachineEvent<'a> {
    /// The learner has a new hypothesis, or pauses on a long way to one.
    Grown {
        /// Its states while they are listed, and then its dimension.
        size: usize,
        /// Whether they are listed.
        lists_states: bool,
        /// A longest of its access words. Each prefix of it is one too.
        longest_access_word: &'a [Letter],
    },
    /// The model has changed.
    Changed {
        /// Its states while they are listed, and then its dimension.
        size: usize,
    },
    /// Tests begin.
    Testing {
        /// About how many words they take if they all pass.
        words: u64,
    },
}

/// Learns a Mealy or Moore machine from an [`Observer`].
pub struct MachineLearner {
    alphabet: Alphabet,
    settings: MachineSettings,
    outputs: OutputRules,
    sifter: Sifter,
    /// Sifting goes on up to so many states, before their rank is looked at again.
    many_states: usize,
    /// Set once states abound. The sifter then rests.
    filler: Option<Filler>,
    teacher: Teacher,
    /// The sources of tests, for a language.
    scheduler: Option<Scheduler>,
    /// The model that has passed.
    model: Option<LinearMachine>,
    limits: Limits,
}

impl MachineLearner {
    /// A learner that knows nothing yet.
    pub fn new(alphabet: &Alphabet, settings: MachineSettings, limits: &Limits) -> Self {
        let [for_sifting, for_tests] = STREAMS.map(|stream| Random::stream(settings.tests.seed, stream));
        Self {
            alphabet: alphabet.clone(),
            outputs: OutputRules::new(settings.output_bits, settings.max_outputs),
            sifter: Sifter::new(settings.kind, alphabet.size(), for_sifting, limits),
            many_states: MANY_STATES,
            filler: None,
            teacher: Teacher::new(for_tests, limits),
            scheduler: settings.is_language.then(|| Scheduler::new(&settings.tests)),
            model: None,
            settings,
            limits: limits.clone(),
        }
    }

    /// Learns until a hypothesis passes its equivalence query. If the observer has a budget, the tests end in time,
    /// and a run whose words end sooner has still finished if its hypothesis fits all that was observed.
    pub fn learn(&mut self, observer: &mut dyn Observer, watch: &mut dyn FnMut(MachineEvent)) -> Result<()> {
        match self.run_queries(observer, watch) {
            Err(error @ Error::Limit(_)) if observer.words_left() == Some(0) && self.may_end_untested() => {
                let Some((graph, true)) = self.sifter.best_so_far(observer.tree()) else { return Err(error) };
                watch(MachineEvent::Changed { size: self.sifter.states() });
                self.model = Some(self.explicit(graph, observer.tree()).to_model(&self.limits)?);
                // This model may differ from the last one tested, so those tests are not credited to it.
                self.teacher.findings.forget_latest();
                Ok(())
            }
            learned => learned,
        }
    }

    fn run_queries(
        &mut self,
        observer: &mut dyn Observer,
        watch: &mut dyn FnMut(MachineEvent),
    ) -> Result<()> {
        observer.observe(&self.settings.tests.examples)?;
        while self.model.is_none() {
            self.outputs.check(observer.tree())?;
            if self.is_at_query_limit() {
                return Err(Error::Limit(format!(
                    "the limit on equivalence queries, {}, is reached (equivalence.limit)",
                    self.findings().equivalence_queries
                )));
            }
            self.model = match &mut self.filler {
                Some(filler) => {
                    let hypothesis = filler.next_hypothesis(observer)?;
                    watch(grown(hypothesis.access_words(), false));
                    self.query_linear(&hypothesis, observer, watch)?
                }
                None => {
                    let graph = self.sift(observer)?;
                    watch(grown(&self.sifter.access_words(observer.tree()), true));
                    match graph {
                        Some(graph) => self.query_explicit(graph, observer, watch)?,
                        None => None,
                    }
                }
            };
        }
        Ok(())
    }

    /// The sifter's next hypothesis. With `None` it has only got further, or has handed over to the table.
    fn sift(&mut self, observer: &mut dyn Observer) -> Result<Option<StateGraph>> {
        // The sifter pauses now and then, so that a system whose outputs never repeat is stopped in time.
        let pause = self.many_states.min(self.sifter.states() + MANY_STATES).min(self.limits.max_dimension);
        let graph = self.sifter.next_hypothesis(observer, pause)?;
        self.outputs.check(observer.tree())?;
        // Only the table can tell whether more states than the limit also need a larger dimension.
        let mut hands_over = self.sifter.states() > self.limits.max_dimension;
        if self.sifter.states() > self.many_states && !hands_over {
            self.many_states *= 2;
            hands_over = self.sifter.do_states_abound(observer, self.settings.output_bits)?;
        }
        if hands_over {
            self.filler = Some(Filler::new(self.settings.kind, &self.alphabet, self.outputs, &self.limits));
        }
        Ok(graph)
    }

    fn query_explicit(
        &mut self,
        graph: StateGraph,
        observer: &mut dyn Observer,
        watch: &mut dyn FnMut(MachineEvent),
    ) -> Result<Option<LinearMachine>> {
        let hypothesis = self.explicit(graph, observer.tree());
        let model = self.query(&hypothesis, Some(&hypothesis.graph), None, observer, watch)?;
        if model.is_some() && self.asks_again() {
            let words = self.sifter.supporting_words(observer.tree());
            ask_again(observer, self.examples().chain(words), &self.limits)?;
        }
        Ok(model)
    }

    fn query_linear(
        &mut self,
        hypothesis: &LinearHypothesis,
        observer: &mut dyn Observer,
        watch: &mut dyn FnMut(MachineEvent),
    ) -> Result<Option<LinearMachine>> {
        let access_words = hypothesis.access_words().to_vec();
        let table = TableWords::new(
            self.settings.kind,
            self.alphabet.size(),
            access_words,
            hypothesis.suffixes.clone(),
        );
        let model = self.query(hypothesis, None, Some(&table), observer, watch)?;
        if model.is_some() && self.asks_again() {
            ask_again(observer, self.examples().chain(table.cells_of_transitions()), &self.limits)?;
        }
        if model.is_some()
            && let Some(word) = hypothesis.word_without_one_output(THOROUGH_SEARCH)
        {
            observer.observe(&Words::from_iter([word]))?;
            return Ok(None);
        }
        Ok(model)
    }

    /// One equivalence query. A hypothesis has a `graph` if it is the sifter's, and a `table` if it is the filler's.
    fn query<H: Testable>(
        &mut self,
        hypothesis: &H,
        graph: Option<&StateGraph>,
        table: Option<&TableWords>,
        observer: &mut dyn Observer,
        watch: &mut dyn FnMut(MachineEvent),
    ) -> Result<Option<LinearMachine>> {
        let Self { alphabet, settings, sifter, teacher, scheduler, limits, .. } = self;
        let tests = teacher.planned_tests(settings, observer.tree().leaves() as u64);
        watch(MachineEvent::Changed { size: hypothesis.access_words().len() });
        let is_tested = settings.target.is_none();
        if is_tested {
            watch(MachineEvent::Testing { words: tests.saturating_add(settings.check_tests) });
        }
        let mut ask = |guided_words: &mut dyn TestWords,
                       teacher: &mut Teacher,
                       observer: &mut dyn Observer| {
            let subject = Subject { hypothesis, guided_words, sifter: graph.map(|_| &mut *sifter), table };
            teacher.query(subject, observer, alphabet, settings, tests)
        };

        let Some(scheduler) = scheduler else {
            let mut words = GuidedWords::new(hypothesis, &settings.tests, observer.shows_prefixes());
            if let Some(graph) = graph.filter(|_| is_tested) {
                words = words.covering(graph, observer.tree());
            }
            return ask(&mut words, teacher, observer);
        };
        let language = LanguageWords::view(&hypothesis.to_model(limits)?, limits)?;
        let mut words = LanguageWords::new(
            scheduler,
            &language,
            observer.tree(),
            &settings.tests,
            &mut teacher.random,
            limits,
        )?;
        let passed = ask(&mut words, teacher, observer);
        words.into_finds().report_to(scheduler, &language);
        passed
    }

    fn explicit(&self, graph: StateGraph, tree: &ObservationTree) -> ExplicitHypothesis {
        ExplicitHypothesis::new(graph, self.settings.kind, &self.alphabet, tree, self.settings.output_bits)
    }

    /// An example may be the only sign of a part of the system, so the model rests on its answer too.
    fn examples(&self) -> impl Iterator<Item = Word> {
        self.settings.tests.examples.iter().map(<[Letter]>::to_vec)
    }

    fn asks_again(&self) -> bool {
        self.settings.asks_again && self.settings.target.is_none()
    }

    /// A run that was to be exact has not finished unless it is, and the table fits nothing until it is full.
    fn may_end_untested(&self) -> bool {
        self.settings.target.is_none() && self.filler.is_none() && !self.is_at_query_limit()
    }

    fn is_at_query_limit(&self) -> bool {
        self.settings.tests.last_query.is_some_and(|last| self.findings().equivalence_queries >= last)
    }

    /// What the equivalence queries have found.
    pub fn findings(&self) -> &Findings {
        &self.teacher.findings
    }

    /// The words that the learner itself has asked, as against those of tests and of asking again.
    pub fn words_asked(&self) -> u64 {
        self.sifter.words_asked() + self.filler.as_ref().map_or(0, Filler::words_asked)
    }

    /// The minimal model: the one that has passed, or after an error the best so far, if an output was observed.
    pub fn model(&mut self, tree: &ObservationTree) -> Option<LinearMachine> {
        if self.model.is_some() {
            return self.model.clone();
        }
        // The model so far is wanted above all after the stop signal.
        let limits = Limits { stop: None, ..self.limits.clone() };
        // A table that has barely begun knows less than the sifter did, unless it took over to enforce a limit.
        let is_over_the_limit = self.sifter.states() > limits.max_dimension;
        let filler = self.filler.as_ref().filter(|filler| filler.has_fitted() || is_over_the_limit);
        if let Some(hypothesis) = filler.and_then(|filler| filler.hypothesis(tree)) {
            return hypothesis.to_model(&limits).ok();
        }
        let (graph, _) = self.sifter.best_so_far(tree)?;
        self.explicit(graph, tree).to_model(&limits).ok()
    }
}

fn grown(access_words: &[Word], lists_states: bool) -> MachineEvent<'_> {
    let longest = access_words.iter().max_by_key(|word| word.len());
    MachineEvent::Grown {
        size: access_words.len(),
        lists_states,
        longest_access_word: longest.map_or(&[], Vec::as_slice),
    }
}
