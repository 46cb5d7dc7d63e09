//! The hypothesis as a graph: the vectors that a bounded breadth-first search reaches.
//!
//! A system's states are vectors, and need not be rows of the table. A wrong hypothesis also tends to
//! reach vectors that the system has no state for, and is then often wrong right there.

use std::cell::OnceCell;

use crate::dfa::Interner;
use crate::gf2::{BitMatrix, bits};
use crate::m2ma::Minimization;
use crate::words::{Letter, Trie, Word};
use crate::{Limits, M2ma, Random, Result};

/// So many states, and two more for each dimension, have their successors found.
const EXPLORED: usize = 1024;
/// Bounds on all that are found, and on the bits of their vectors.
const FOUND: usize = 1 << 17;
const FOUND_BITS: usize = 1 << 27;
/// The search for a state's rivals reads at most so many machine words of answers.
const RIVAL_SEARCH_WORDS: usize = 512;
const RIVALS: usize = 6;

pub(super) struct Atlas {
    pub letters: Vec<Letter>,
    /// Node `i` is the shortest word to state `i`.
    access: Trie,
    /// For each explored state and each of the letters, the successor. Those states come first.
    next: Vec<u32>,
    /// For each explored state, a move to each live successor.
    moves: Vec<Vec<Move>>,
    /// Suffixes that tell all states apart, shortest first, and each state's answers on them.
    suffixes: Vec<Word>,
    answers: BitMatrix,
    /// For each state, once asked for, the explored states with the nearest answers, nearest first.
    rivals: Vec<OnceCell<Box<[usize]>>>,
    /// The states from which a word is accepted, in order.
    pub live: Vec<usize>,
}

/// The letters that lead to one successor, as indices into [`Atlas::letters`].
type Move = Vec<usize>;

impl Atlas {
    /// `None` if the model accepts nothing.
    pub fn of(model: &M2ma, letters: &[Letter], limits: &Limits) -> Result<Option<Self>> {
        let minimization = Minimization::of(model.clone(), limits)?;
        let (model, (suffixes, co_states)) = (minimization.minimal(), minimization.co_state_space());
        if suffixes.is_empty() {
            return Ok(None);
        }
        let dimension = model.dimension();
        let most = (EXPLORED + 2 * dimension).min(FOUND.min(FOUND_BITS / dimension).div_ceil(letters.len()));
        let (mut vectors, mut numbers) =
            (BitMatrix::from(model.initial()), Interner::new(bits::words_for(dimension)));
        numbers.number(model.initial().words());
        let (mut access, mut next, mut explored) = (Trie::default(), Vec::new(), 0);
        while explored < vectors.rows().min(most) {
            limits.check_stop()?;
            let states = explored..vectors.rows().min(most);
            explored = states.end;
            let steps: Vec<_> =
                states.flat_map(|state| letters.iter().map(move |&letter| (state as u32, letter))).collect();
            for (&(state, letter), image) in steps.iter().zip(model.successors(&vectors, &steps).each_row()) {
                next.push(numbers.number(image));
                if numbers.count() > vectors.rows() {
                    vectors.push_row(image);
                    access.push(state, letter);
                }
            }
        }
        let answers = vectors.times(&co_states.transposed());
        let is_live = |&state: &usize| !bits::is_zero(answers.row(state));
        let moves = next.chunks(letters.len()).map(|targets| moves(targets, is_live)).collect();
        let rivals = vec![OnceCell::new(); vectors.rows()];
        let live = (0..vectors.rows()).filter(is_live).collect();
        Ok(Some(Self { letters: letters.to_vec(), access, next, moves, suffixes, answers, rivals, live }))
    }

    /// The live states whose successors are known.
    pub fn explored(&self) -> &[usize] {
        &self.live[..self.live.partition_point(|&state| state < self.moves.len())]
    }

    pub fn access(&self, state: usize) -> Word {
        self.access.prefix(state as u32)
    }

    /// `None` past the edge of the search.
    pub fn step(&self, state: usize, letter: usize) -> Option<usize> {
        self.next.get(state * self.letters.len() + letter).map(|&next| next as usize)
    }

    pub fn moves(&self, state: usize) -> &[Move] {
        self.moves.get(state).map_or(&[], Vec::as_slice)
    }

    /// A shortest word that is accepted from a state.
    pub fn tail(&self, state: usize) -> Option<&[Letter]> {
        bits::ones(self.answers.row(state)).next().map(|suffix| &self.suffixes[suffix][..])
    }

    /// A suffix on which two states differ: the shortest as often as any other.
    pub fn separator(&self, first: usize, second: usize, random: &mut Random) -> Option<&[Letter]> {
        let mut difference = self.answers.row(first).to_vec();
        bits::add(&mut difference, self.answers.row(second));
        let place = if random.one_in(2) { 0 } else { random.below(bits::count(&difference).max(1)) };
        bits::ones(&difference).nth(place).map(|suffix| &self.suffixes[suffix][..])
    }

    /// One of the states that answer most like this one, and so are the likeliest to be taken for it.
    pub fn rival(&self, state: usize, random: &mut Random) -> usize {
        let rivals = self.rivals[state].get_or_init(|| {
            let (own, explored) = (self.answers.row(state), self.explored());
            let distance = |other: usize| -> u32 {
                own.iter().zip(self.answers.row(other)).map(|(a, b)| (a ^ b).count_ones()).sum()
            };
            let stride = (explored.len() * own.len()).div_ceil(RIVAL_SEARCH_WORDS).min(explored.len());
            let others = explored.iter().skip(random.below(stride)).step_by(stride);
            let mut others: Vec<_> =
                others.filter(|&&other| other != state).map(|&other| (distance(other), other)).collect();
            others.sort_unstable();
            others.into_iter().take(RIVALS).map(|(_, other)| other).collect()
        });
        // Each is drawn half as often as the one before it.
        rivals.get(random.bits().trailing_zeros() as usize).or(rivals.first()).copied().unwrap_or(state)
    }

    pub fn any_suffix(&self, random: &mut Random) -> &[Letter] {
        random.pick::<Word>(&self.suffixes)
    }
}

fn moves(targets: &[u32], is_live: impl Fn(&usize) -> bool) -> Vec<Move> {
    let mut letters: Vec<_> =
        (0..targets.len()).filter(|&letter| is_live(&(targets[letter] as usize))).collect();
    letters.sort_by_key(|&letter| targets[letter]);
    let groups = letters.chunk_by(|&a, &b| targets[a] == targets[b]);
    groups.map(<[_]>::to_vec).collect()
}
