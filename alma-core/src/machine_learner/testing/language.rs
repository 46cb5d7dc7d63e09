//! The guided tests of a language that is learned as a Moore machine of one bit.
//!
//! A yes-or-no oracle shows one bit of a word, and mostly a no. So its tests must find accepted words, which the
//! sources of [`crate::equivalence`] are made for.

use super::words::TestWords;
use crate::equivalence::{Counterexample, Schedule, Scheduler, SourceId, TableWords, TestSettings};
use crate::machine::LinearMachine;
use crate::oracle::{NodeId, ObservationTree};
use crate::words::{Letter, Word, Words};
use crate::{Limits, M2ma, Random, Result};

/// The sources vary at most so many of the tree's accepted words, the shortest ones.
const ACCEPTED_WORDS: usize = 4096;

/// One test in so many is a transition followed by any of the suffixes. Sifting asks a transition only a few of them,
/// so a state that differs from its candidates in the first one is taken for the sink.
const CELL_ODDS: usize = 3;
/// A new such word is sought in so many draws, so that the last few are not left to chance.
const CELL_DRAWS: usize = 16;

pub(crate) struct LanguageWords<'a> {
    language: &'a Language,
    schedule: Schedule<'a>,
    longest: usize,
    /// The words of the current batch, with their sources.
    drawn: Vec<(Word, SourceId)>,
    tests: u64,
    failures: Vec<(Counterexample, SourceId)>,
}

/// What the tests of one hypothesis found, for the scheduler to learn from.
pub(crate) struct Finds {
    tests: u64,
    failures: Vec<(Counterexample, SourceId)>,
}

/// A hypothesis as the sources of tests see it.
pub(crate) struct Language {
    automaton: M2ma,
    /// The words that lead to the automaton's unit vectors. There are none if it accepts nothing.
    access_words: Words,
    suffixes: Words,
}

impl Language {
    /// An access word, a letter and a suffix: a word that the observation table would have asked.
    fn draw_cell(&self, random: &mut Random) -> Option<Word> {
        if self.suffixes.is_empty() {
            return None;
        }
        let access_word = self.access_words.get(random.below(self.access_words.len()));
        let letter = Letter(random.below(self.automaton.alphabet().size()) as u32);
        Some([access_word, &[letter], self.suffixes.get(random.below(self.suffixes.len()))].concat())
    }
}

impl<'a> LanguageWords<'a> {
    /// The language of a minimal Moore machine of one bit.
    pub fn view(model: &LinearMachine, limits: &Limits) -> Result<Language> {
        let suffixes: Words =
            model.distinguishing_suffixes(limits)?.iter().map(|(suffix, _)| suffix).collect();
        let access_words = model.access_words(limits)?.iter().take(suffixes.len()).collect();
        Ok(Language { automaton: model.to_language().expect("it has one bit"), access_words, suffixes })
    }

    pub fn new(
        scheduler: &'a mut Scheduler,
        language: &'a Language,
        tree: &ObservationTree,
        settings: &TestSettings,
        random: &mut Random,
        limits: &Limits,
    ) -> Result<Self> {
        let model = &language.automaton;
        let table = TableWords {
            letters: model.alphabet().letters().collect(),
            access_words: language.access_words.clone(),
            suffixes: language.suffixes.clone(),
            accepted: accepted_words(tree),
        };
        let mut schedule = scheduler.schedule(model, table, settings, random);
        schedule.search_model(limits)?;
        let longest = settings.longest_guided_test();
        Ok(Self { language, schedule, longest, drawn: Vec::new(), tests: 0, failures: Vec::new() })
    }

    pub fn into_finds(self) -> Finds {
        Finds { tests: self.tests, failures: self.failures }
    }
}

impl Finds {
    pub fn report_to(self, scheduler: &mut Scheduler, language: &Language) {
        let (counterexamples, finders): (Vec<_>, Vec<_>) = self.failures.into_iter().unzip();
        scheduler.remember(&counterexamples);
        // What found the first accepted word says nothing about where the next faults hide.
        if !language.access_words.is_empty() && !finders.is_empty() {
            scheduler.reward(&finders, self.tests);
        }
    }
}

impl TestWords for LanguageWords<'_> {
    fn next_word(&mut self, tree: &ObservationTree, random: &mut Random) -> Result<Word> {
        if random.one_in(CELL_ODDS) {
            let mut cells = (0..CELL_DRAWS).map_while(|_| self.language.draw_cell(random));
            if let Some(cell) = cells.find(|cell| cell.len() <= self.longest && !tree.has_output_for(cell)) {
                return Ok(cell);
            }
        }
        let mut word = Word::new();
        let source = self.schedule.next_word(random, &mut word)?;
        word.truncate(self.longest);
        let is_known = tree.has_output_for(&word);
        self.schedule.charge(source, &word, is_known);
        if !is_known {
            self.drawn.push((word.clone(), source));
        }
        Ok(word)
    }

    fn note_result(
        &mut self,
        word: &[Letter],
        has_failed: bool,
        tree: &ObservationTree,
        random: &mut Random,
    ) {
        let Some(place) = self.drawn.iter().position(|(drawn, _)| drawn == word) else { return };
        let (word, source) = self.drawn.remove(place);
        let accepted = is_word_accepted(tree, &word);
        self.tests += 1;
        if accepted {
            self.schedule.note_accepted(&word, random);
        }
        if has_failed {
            self.failures.push((Counterexample { word, accepted }, source));
        }
    }
}

pub(super) fn is_word_accepted(tree: &ObservationTree, word: &[Letter]) -> bool {
    tree.descendant(NodeId::ROOT, word).is_some_and(|node| is_accepted(tree, node))
}

fn is_accepted(tree: &ObservationTree, node: NodeId) -> bool {
    tree.output(node).is_some_and(|output| tree.output_name(output) == "1")
}

fn accepted_words(tree: &ObservationTree) -> Words {
    let mut words = Words::default();
    let mut waiting = std::collections::VecDeque::from([NodeId::ROOT]);
    while let Some(node) = waiting.pop_front()
        && words.len() < ACCEPTED_WORDS
    {
        if is_accepted(tree, node) {
            words.push(&tree.word(node));
        }
        waiting.extend(tree.children(node).iter().map(|&(_, child)| child));
    }
    words
}
