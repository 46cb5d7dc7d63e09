//! Test words that find rare behaviour.
//!
//! Uniform words seldom get far into a structured language. These start from what is known to
//! matter instead: the table's rows and columns, paths of the hypothesis, and *leads*, which are
//! words seen to be accepted and earlier counterexamples.

mod mutate;

use super::approximate::TestSettings;
use super::trial::Source;
use super::{Counterexample, Distribution};
use crate::Random;
use crate::gf2::bits;
use crate::learn::{Hypothesis, Place};
use crate::words::{Letter, Word, Words};

/// How many accepted tests are remembered.
const RECENT: usize = 1024;

/// What the sampler remembers from one query to the next.
#[derive(Debug)]
pub(super) struct Guided {
    lassos: bool,
    max_length: usize,
    /// The words of the prefix nodes and of the suffix nodes.
    prefixes: Words,
    suffixes: Words,
    /// Examples and counterexamples.
    surprises: Words,
    recent: Vec<Word>,
}

impl Guided {
    pub fn new(settings: &TestSettings) -> Self {
        Self {
            lassos: settings.lassos,
            max_length: settings.max_length,
            prefixes: Words::default(),
            suffixes: Words::default(),
            surprises: settings.examples.clone(),
            recent: Vec::new(),
        }
    }

    pub fn follow(&mut self, counterexamples: &[Counterexample]) {
        counterexamples.iter().take(16).for_each(|counterexample| self.surprises.push(&counterexample.word));
    }

    pub fn source<'a>(&'a mut self, hypothesis: &'a Hypothesis, random: &'a mut Random) -> impl Source {
        let table = &hypothesis.table;
        (self.prefixes.len()..hypothesis.places.len())
            .for_each(|node| self.prefixes.push(&table.prefixes.prefix(node as u32)));
        (self.suffixes.len()..table.suffixes.nodes().len())
            .for_each(|node| self.suffixes.push(&table.suffixes.suffix(node as u32)));
        let mut uniform = Distribution::new(&hypothesis.alphabet, self.max_length, self.lassos);
        uniform.letters.retain(|&letter| hypothesis.classes.representative_of(letter) == letter);
        let longest = |words: &Words, nodes: &[u32]| {
            nodes.iter().map(|&node| words.get(node as usize).len()).max().unwrap_or(0)
        };
        let longest_cell =
            longest(&self.prefixes, &hypothesis.basis) + longest(&self.suffixes, &hypothesis.columns);
        Sampler {
            longest_lead: longest_cell + self.max_length,
            live_rows: (0..hypothesis.places.len())
                .filter(|&node| hypothesis.completions[node].is_some())
                .collect(),
            memory: self,
            hypothesis,
            uniform,
            random,
            other: Word::new(),
        }
    }
}

struct Sampler<'a> {
    memory: &'a mut Guided,
    hypothesis: &'a Hypothesis,
    /// Over one letter of each class.
    uniform: Distribution,
    random: &'a mut Random,
    /// The prefix nodes that have a completion.
    live_rows: Vec<usize>,
    /// Longer words are not remembered, or leads made from leads would grow without end.
    longest_lead: usize,
    other: Word,
}

impl Source for Sampler<'_> {
    fn draw(&mut self, word: &mut Word) {
        word.clear();
        let has_table = self.hypothesis.dimension() > 0;
        match self.random.below(16) {
            0..3 if has_table => self.row_middle_column(word),
            3..6 if has_table => self.walk(word),
            6..8 if has_table => self.row_middle_tail(word),
            8..10 if has_table => self.splice(word),
            choice @ 10..15 if has_table || !self.memory.surprises.is_empty() => {
                self.lead(word);
                let change = if choice < 13 { mutate::edit } else { mutate::respell };
                change(word, &self.uniform, self.random);
            }
            _ => self.uniform.draw(self.random, word),
        }
        mutate::repair(word, &self.uniform, self.random);
    }

    fn observe(&mut self, accepted: &[Letter]) {
        let recent = &mut self.memory.recent;
        match accepted.len() <= self.longest_lead {
            true if recent.len() < RECENT => recent.push(accepted.to_vec()),
            true => accepted.clone_into(&mut recent[self.random.below(RECENT)]),
            false => {}
        }
    }
}

impl Sampler<'_> {
    /// A basis word's index. Recent ones are favoured, since that is where the unknown begins.
    fn state(&mut self) -> usize {
        let dimension = self.hypothesis.dimension();
        let among = if self.random.one_in(3) { dimension.min(16) } else { dimension };
        dimension - 1 - self.random.below(among)
    }

    fn append_row(&mut self, word: &mut Word) -> usize {
        let state = self.state();
        word.extend_from_slice(self.memory.prefixes.get(self.hypothesis.basis[state] as usize));
        state
    }

    fn append_column(&mut self, word: &mut Word) {
        let index = self.state();
        let column = self.hypothesis.columns[index];
        word.extend_from_slice(self.memory.suffixes.get(column as usize));
    }

    /// Mostly short, since each random letter can lead out of the language for good.
    fn middle_length(&mut self) -> usize {
        let most =
            if self.random.one_in(4) { self.uniform.max_length } else { self.uniform.max_length.min(4) };
        self.random.up_to(most)
    }

    fn append_middle(&mut self, word: &mut Word) {
        let length = self.middle_length();
        self.uniform.append_letters(length, self.random, word);
    }

    fn row_middle_column(&mut self, word: &mut Word) {
        self.append_row(word);
        self.append_middle(word);
        self.append_column(word);
    }

    /// Follows nonzero transitions of the hypothesis, so that the word is likely to stay alive.
    fn walk(&mut self, word: &mut Word) {
        let hypothesis = self.hypothesis;
        let mut state = self.append_row(word);
        for _ in 0..self.random.up_to(self.uniform.max_length) {
            let class = self.random.below(hypothesis.classes.count());
            let next = match hypothesis.places[hypothesis.child(state, class)] {
                Place::Basis(next) => Some(next as usize),
                Place::Frontier(row) => some_one(hypothesis.coordinates.row(row as usize), self.random),
            };
            if let Some(next) = next {
                word.push(hypothesis.classes.representatives()[class]);
                state = next;
            }
        }
        match hypothesis.completions[hypothesis.basis[state] as usize] {
            Some(suffix) if self.random.one_in(2) => {
                word.extend_from_slice(self.memory.suffixes.get(suffix as usize))
            }
            _ => self.append_column(word),
        }
    }

    /// Overwrites `word` with a lead.
    fn lead(&mut self, word: &mut Word) {
        word.clear();
        let Guided { recent, surprises, prefixes, suffixes, .. } = &*self.memory;
        match self.random.below(4) {
            0 | 1 if !self.live_rows.is_empty() => {
                let row = *self.random.pick(&self.live_rows);
                word.extend_from_slice(prefixes.get(row));
                word.extend_from_slice(suffixes.get(self.hypothesis.completions[row].unwrap_or(0) as usize));
            }
            2 if !recent.is_empty() => word.extend_from_slice(self.random.pick::<Word>(recent)),
            _ if !surprises.is_empty() => {
                word.extend_from_slice(surprises.get(self.random.below(surprises.len())))
            }
            _ => {}
        }
    }

    fn append_tail_of_lead(&mut self, word: &mut Word) {
        let mut other = std::mem::take(&mut self.other);
        self.lead(&mut other);
        word.extend_from_slice(&other[self.random.up_to(other.len())..]);
        self.other = other;
    }

    fn row_middle_tail(&mut self, word: &mut Word) {
        self.append_row(word);
        self.append_middle(word);
        self.append_tail_of_lead(word);
    }

    fn splice(&mut self, word: &mut Word) {
        self.lead(word);
        if self.random.one_in(2) {
            word.truncate(self.random.up_to(word.len()));
        }
        self.append_tail_of_lead(word);
    }
}

/// The first one at or after a random place, going round.
fn some_one(row: &[u64], random: &mut Random) -> Option<usize> {
    let start = random.below(row.len());
    let index = (start..row.len()).chain(0..start).find(|&index| row[index] != 0)?;
    let turn = random.below(64);
    bits::ones(&[row[index].rotate_right(turn as u32)]).next().map(|bit| index * 64 + (bit + turn) % 64)
}
