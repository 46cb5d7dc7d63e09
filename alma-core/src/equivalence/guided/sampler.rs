//! Drawing from all sources in turn.

use super::atlas::Atlas;
use super::from_states::FromStates;
use super::from_table::FromTable;
use super::leads::Leads;
use super::mutate;
use super::shares::{Shares, Source};
use super::short::{Arrangements, ShortWords};
use crate::equivalence::distribution::Distribution;
use crate::equivalence::exam::Exam;
use crate::equivalence::record::Seen;
use crate::equivalence::settings::TestSettings;
use crate::learn::Hypothesis;
use crate::words::Word;
use crate::{Error, Random, Result};

/// Just past 1,024, which is a common bound.
const PUMPED_LENGTH: usize = 1100;
/// So many letters of a test count against its source's share as one more test does.
const LETTERS_PER_TEST: f64 = 32.0;
/// A word whose answer is known costs only the run through the model.
const COST_OF_KNOWN: f64 = 0.125;
/// After so many draws in a row without a new word, there are taken to be none left.
const PATIENCE: u32 = 20_000;

/// The guided tests of one equivalence query.
pub(super) struct Sampler<'a> {
    hypothesis: &'a Hypothesis,
    leads: &'a mut Leads,
    shares: &'a mut Shares,
    random: &'a mut Random,
    /// Over one letter of each class.
    uniform: Distribution,
    longest_pumped: usize,
    longest: usize,
    short: ShortWords,
    arrangements: Arrangements,
    atlas: Option<Atlas>,
    /// How far the three systematic sources have come.
    states: usize,
    middles: [u64; 2],
}

impl<'a> Sampler<'a> {
    pub fn new(
        hypothesis: &'a Hypothesis,
        settings: &TestSettings,
        leads: &'a mut Leads,
        shares: &'a mut Shares,
        random: &'a mut Random,
    ) -> Self {
        leads.catch_up(hypothesis, settings.max_length);
        let mut uniform = settings.distribution(hypothesis.alphabet());
        uniform.letters.retain(|&letter| hypothesis.classes().representative_of(letter) == letter);
        shares.restart(hypothesis.dimension() == 0, |source| match source {
            Source::ShortWords | Source::Arrangement | Source::Uniform | Source::PumpedLead => true,
            Source::Edit | Source::Respell => hypothesis.dimension() > 0 || !leads.surprises.is_empty(),
            Source::RowMiddleColumn | Source::RowMiddleTail | Source::RowWalk | Source::Splice => {
                hypothesis.dimension() > 0
            }
            _ => false,
        });
        Self {
            longest_pumped: settings.max_pumped_length.unwrap_or(PUMPED_LENGTH),
            longest: settings.max_pumped_length.map_or(usize::MAX, |most| most.max(uniform.max_length)),
            short: ShortWords::new(&uniform),
            arrangements: Arrangements::default(),
            middles: [random.bits() >> 32, random.bits() >> 32],
            hypothesis,
            leads,
            shares,
            random,
            uniform,
            atlas: None,
            states: 0,
        }
    }

    /// Searches the hypothesis, if it fits the limits, for the sources that start in its states.
    pub fn explore(&mut self, exam: &Exam) -> Result<()> {
        self.atlas =
            match Atlas::of(exam.trial.model, self.hypothesis.classes().representatives(), exam.trial.limits)
            {
                Err(Error::Limit(_)) => None,
                atlas => atlas?,
            };
        if self.atlas.is_some() {
            self.shares.restart(false, |_| true);
        }
        Ok(())
    }

    /// Goes on until the exam has `most` tests, or is over. False if it ran out of words or of time.
    pub fn run(&mut self, exam: &mut Exam, most: u64) -> Result<bool> {
        let (mut word, mut fruitless) = (Word::new(), 0);
        while exam.tests() < most
            && !exam.trial.is_over()
            && fruitless < PATIENCE
            && exam.trial.time_for() > 0
        {
            let source = self.shares.next();
            if self.draw(source, &mut word).is_none() {
                self.shares.charge(source, f64::INFINITY);
                continue;
            }
            let seen =
                if word.len() <= self.longest { exam.offer(&word, source as u8) } else { Seen::InThisQuery };
            fruitless = if seen == Seen::InThisQuery { fruitless + 1 } else { 0 };
            let cost = 1.0 + word.len() as f64 / LETTERS_PER_TEST;
            self.shares
                .charge(source, if matches!(seen, Seen::Earlier(_)) { cost * COST_OF_KNOWN } else { cost });
            if exam.is_full() {
                exam.flush(|accepted| self.leads.observe(accepted, self.random))?;
            }
        }
        exam.flush(|accepted| self.leads.observe(accepted, self.random))?;
        Ok(exam.tests() >= most)
    }

    /// The length up to which every word has been offered.
    pub fn all_words_up_to(&self) -> Option<usize> {
        self.short.length(&self.uniform).checked_sub(1)
    }

    /// Every order of magnitude is as likely as any other, and the longest words more so.
    fn pumped_length(&mut self) -> usize {
        let magnitudes = self.longest_pumped.max(1).ilog2().saturating_sub(2) as usize;
        let most = self.longest_pumped >> self.random.up_to(magnitudes);
        if self.random.one_in(4) { most } else { most - self.random.up_to(most / 2) }
    }

    /// `None` if the source has no more words.
    fn draw(&mut self, source: Source, word: &mut Word) -> Option<()> {
        word.clear();
        let is_pumped = matches!(source, Source::PumpedLead | Source::PumpedLoop);
        let length = if is_pumped { self.pumped_length() } else { 0 };
        let Self { hypothesis, leads, uniform, random, .. } = self;
        let mut table = FromTable { hypothesis, leads, uniform, random };
        match source {
            Source::ShortWords
                if self.short.length(uniform) > self.longest_pumped.max(uniform.max_length) =>
            {
                return None;
            }
            Source::ShortWords => self.short.draw(uniform, word),
            Source::Uniform => uniform.draw(random, word),
            Source::Arrangement => self.arrangements.draw(uniform, word)?,
            Source::RowMiddleColumn => table.row_middle_column(word),
            Source::RowMiddleTail => table.row_middle_tail(word),
            Source::RowWalk => table.walk(word),
            Source::Splice => table.splice(word),
            Source::Edit | Source::Respell | Source::PumpedLead => {
                leads.draw(random, word);
                match source {
                    Source::Edit => mutate::edit(word, uniform, random),
                    Source::Respell => mutate::respell(word, uniform, random),
                    _ => mutate::pump(word, length, uniform, random),
                }
            }
            _ => self.draw_from_states(source, length, word)?,
        }
        mutate::repair(word, &self.uniform, self.random);
        Some(())
    }

    fn draw_from_states(&mut self, source: Source, pumped_length: usize, word: &mut Word) -> Option<()> {
        let (atlas, max_length) = (self.atlas.as_ref()?, self.uniform.max_length);
        let mut states = FromStates { atlas, random: self.random, word, max_length };
        match source {
            Source::EveryState => {
                states.through_state(Some(self.states).filter(|&index| index < atlas.live.len())?);
                self.states += 1;
            }
            Source::EveryTransition | Source::EveryTwoLetters => {
                let index = usize::from(source == Source::EveryTwoLetters);
                self.middles[index] += 1;
                states.middle(index as u32 + 1, self.middles[index]);
            }
            Source::Ramble => states.ramble(),
            Source::Walk => states.walk(),
            Source::PumpedLoop => states.pump(pumped_length),
            _ => states.accepted(),
        }
        if source == Source::EditedAccepted {
            let change = if self.random.one_in(2) { mutate::edit } else { mutate::substitute };
            change(word, &self.uniform, self.random);
        }
        Some(())
    }
}
