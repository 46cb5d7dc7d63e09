//! The hypothesis as a graph: the vectors that a bounded breadth-first search reaches.
//!
//! A system's states are vectors, and need not be rows of the table. A wrong hypothesis also tends to
//! reach vectors that the system has no state for, and is then often wrong right there.
//!
//! Here a *state* is such a vector, numbered in the order of the search. It is *explored* if its
//! successors are known, and *live* if some word is accepted from it.

use std::cell::OnceCell;

use crate::dfa::Interner;
use crate::gf2::{BitMatrix, bits};
use crate::m2ma::Minimization;
use crate::words::{Letter, Trie, Word};
use crate::{Limits, M2ma, Random, Result};

/// The states that are explored, beside two for each dimension. That is all of a usual protocol's,
/// while a linear system has too many for any bound.
const EXPLORED_STATES: usize = 1024;
/// The most states that are found, and the most bits of their vectors, which are 16 MB. These keep
/// the search short over a large alphabet and at a large dimension.
const FOUND_STATES: usize = 1 << 17;
const FOUND_BITS: usize = 1 << 27;
/// The search for similar states reads at most so many machine words of answers, so that it costs no
/// more than a few tests.
const SIMILARITY_SEARCH_WORDS: usize = 512;
/// The similar states that are kept. Each is drawn half as often as the last, so more would hardly be.
const SIMILAR_STATES: usize = 6;

pub(super) struct ReachableVectors {
    /// One of each class. The methods name a letter by its index here.
    pub letters: Vec<Letter>,
    /// Node `i` is the shortest word to state `i`.
    access_words: Trie,
    /// For each explored state and each letter, the successor. The explored states come first.
    successors: Vec<u32>,
    /// For each explored state, and for each of its live successors, the letters that lead there.
    live_moves: Vec<Vec<Vec<usize>>>,
    /// Suffixes that tell all states apart, shortest first.
    suffixes: Vec<Word>,
    /// Each state's answers on the suffixes.
    answers: BitMatrix,
    /// For each state, once asked for, the explored states with the nearest answers, nearest first.
    similar: Vec<OnceCell<Box<[usize]>>>,
    /// The live states, in order.
    pub live: Vec<usize>,
}

impl ReachableVectors {
    /// `None` if the model accepts nothing.
    pub fn of(model: &M2ma, letters: &[Letter], limits: &Limits) -> Result<Option<Self>> {
        let minimization = Minimization::of(model.clone(), limits)?;
        let (suffixes, co_states) = minimization.co_state_space();
        if suffixes.is_empty() {
            return Ok(None);
        }
        let model = minimization.minimal();
        let dimension = model.dimension();
        let most_found = FOUND_STATES.min(FOUND_BITS / dimension);
        let most_explored = (EXPLORED_STATES + 2 * dimension).min(most_found.div_ceil(letters.len()));

        let mut vectors = BitMatrix::from(model.initial());
        let mut numbers = Interner::new(bits::words_for(dimension));
        numbers.number(model.initial().words());
        let mut access_words = Trie::default();
        let mut successors = Vec::new();
        let mut explored = 0;
        while explored < vectors.rows().min(most_explored) {
            limits.check_stop()?;
            let layer = explored..vectors.rows().min(most_explored);
            explored = layer.end;
            let steps: Vec<_> =
                layer.flat_map(|state| letters.iter().map(move |&letter| (state as u32, letter))).collect();
            for (&(state, letter), image) in steps.iter().zip(model.successors(&vectors, &steps).each_row()) {
                successors.push(numbers.number(image));
                if numbers.count() > vectors.rows() {
                    vectors.push_row(image);
                    access_words.push(state, letter);
                }
            }
        }

        let answers = vectors.times(&co_states.transposed());
        let is_live = |&state: &usize| !bits::is_zero(answers.row(state));
        Ok(Some(Self {
            letters: letters.to_vec(),
            live_moves: successors
                .chunks(letters.len())
                .map(|targets| live_moves(targets, is_live))
                .collect(),
            live: (0..vectors.rows()).filter(is_live).collect(),
            similar: vec![OnceCell::new(); vectors.rows()],
            access_words,
            successors,
            suffixes,
            answers,
        }))
    }

    /// The states that are both live and explored. The initial state is one.
    pub fn explored(&self) -> &[usize] {
        &self.live[..self.live.partition_point(|&state| state < self.live_moves.len())]
    }

    pub fn access_word(&self, state: usize) -> Word {
        self.access_words.prefix(state as u32)
    }

    /// `None` if the state is not explored.
    pub fn successor(&self, state: usize, letter: usize) -> Option<usize> {
        self.successors.get(state * self.letters.len() + letter).map(|&next| next as usize)
    }

    /// For each live successor that is known, the letters that lead there.
    pub fn live_moves(&self, state: usize) -> &[Vec<usize>] {
        self.live_moves.get(state).map_or(&[], Vec::as_slice)
    }

    /// A shortest word that is accepted from a state. `None` if it is not live.
    pub fn accepted_suffix(&self, state: usize) -> Option<&[Letter]> {
        bits::ones(self.answers.row(state)).next().map(|suffix| &self.suffixes[suffix][..])
    }

    /// A suffix on which two states differ: half of the time the shortest, and else any.
    pub fn separating_suffix(&self, first: usize, second: usize, random: &mut Random) -> Option<&[Letter]> {
        let mut difference = self.answers.row(first).to_vec();
        bits::add(&mut difference, self.answers.row(second));
        let place = if random.one_in(2) { 0 } else { random.below(bits::count(&difference).max(1)) };
        bits::ones(&difference).nth(place).map(|suffix| &self.suffixes[suffix][..])
    }

    /// One of the states that answer most like this one, and so are the likeliest to be taken for it.
    pub fn similar_state(&self, state: usize, random: &mut Random) -> usize {
        let similar = self.similar[state].get_or_init(|| self.find_similar(state, random));
        let rank = random.bits().trailing_zeros() as usize;
        similar.get(rank).or(similar.first()).copied().unwrap_or(state)
    }

    fn find_similar(&self, state: usize, random: &mut Random) -> Box<[usize]> {
        let own = self.answers.row(state);
        let distance = |other: usize| -> u32 {
            own.iter().zip(self.answers.row(other)).map(|(a, b)| (a ^ b).count_ones()).sum()
        };
        let explored = self.explored();
        let stride = (explored.len() * own.len()).div_ceil(SIMILARITY_SEARCH_WORDS).min(explored.len());
        let sample = explored.iter().skip(random.below(stride)).step_by(stride);
        let mut others: Vec<_> =
            sample.filter(|&&other| other != state).map(|&other| (distance(other), other)).collect();
        others.sort_unstable();
        others.into_iter().take(SIMILAR_STATES).map(|(_, other)| other).collect()
    }

    pub fn any_suffix(&self, random: &mut Random) -> &[Letter] {
        random.pick::<Word>(&self.suffixes)
    }
}

/// Groups the letters by their `targets`, and leaves out those that lead to no live state.
fn live_moves(targets: &[u32], is_live: impl Fn(&usize) -> bool) -> Vec<Vec<usize>> {
    let mut letters: Vec<_> =
        (0..targets.len()).filter(|&letter| is_live(&(targets[letter] as usize))).collect();
    letters.sort_by_key(|&letter| targets[letter]);
    letters.chunk_by(|&a, &b| targets[a] == targets[b]).map(<[_]>::to_vec).collect()
}
