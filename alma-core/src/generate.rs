//! Seeded random automata.

use crate::buchi::{Nba, State, Suba};
use crate::gf2::{BitMatrix, BitVector};
use crate::limits::MAX_TRANSITIONS;
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Error, Limits, M2ma, Random, Result};

/// The most states of a random SUBA, since each of its transitions costs a check in n² states.
const MAX_SUBA_STATES: usize = 200;

type Transition = (State, Letter, State);

/// An M2MA with the initial vector (1 0 ... 0) and all other entries uniform. With two letters or
/// more, it is very likely minimal. Panics on dimension 0.
pub fn m2ma(alphabet: &Alphabet, dimension: usize, random: &mut Random) -> M2ma {
    let mut uniform = |rows| {
        let mut matrix = BitMatrix::zeros(rows, dimension);
        for row in 0..rows {
            for (index, word) in matrix.row_mut(row).iter_mut().enumerate() {
                *word = random.bits() >> (64 * (index + 1)).saturating_sub(dimension);
            }
        }
        matrix
    };
    let finals = uniform(1).row_vector(0);
    let matrices = alphabet.letters().map(|_| uniform(dimension).into()).collect();
    M2ma::from_parts(
        alphabet,
        &LetterClasses::distinct(alphabet.size()),
        BitVector::unit(dimension, 0),
        matrices,
        finals,
    )
}

/// The Java tool's way of making a random Büchi automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    /// The states to start with. Those that end up unreachable are dropped.
    pub states: usize,
    /// How often a transition is drawn, with replacement, and removed.
    pub removals: usize,
    /// How many of the reachable states are final, if there are so many.
    pub finals: usize,
}

impl Recipe {
    /// Starts from every possible transition.
    pub fn nba(&self, alphabet: &Alphabet, random: &mut Random) -> Result<Nba> {
        self.check_size(self.states.saturating_mul(alphabet.size()))?;
        let states = || (0..self.states as u32).map(State);
        let from = |source| {
            alphabet.letters().flat_map(move |letter| states().map(move |target| (source, letter, target)))
        };
        self.finish(alphabet, states().flat_map(from).collect(), random)
    }

    /// Starts from one random transition for each state and letter.
    pub fn dba(&self, alphabet: &Alphabet, random: &mut Random) -> Result<Nba> {
        self.check_size(alphabet.size())?;
        let mut transitions = Vec::new();
        for source in (0..self.states as u32).map(State) {
            transitions.extend(alphabet.letters().map(|letter| (source, letter, state(self.states, random))));
        }
        self.finish(alphabet, transitions, random)
    }

    fn check_size(&self, transitions_per_state: usize) -> Result<()> {
        match self.states.saturating_mul(transitions_per_state) {
            1..=MAX_TRANSITIONS if self.removals <= 20 * MAX_TRANSITIONS => Ok(()),
            _ => Err(Error::Invalid(format!(
                "a random automaton starts from 1 to {MAX_TRANSITIONS} transitions"
            ))),
        }
    }

    fn finish(&self, alphabet: &Alphabet, all: Vec<Transition>, random: &mut Random) -> Result<Nba> {
        let mut kept = vec![true; all.len()];
        (0..self.removals).for_each(|_| kept[random.below(all.len())] = false);
        let transitions: Vec<_> =
            all.into_iter().zip(kept).filter_map(|(transition, kept)| kept.then_some(transition)).collect();
        let build =
            |finals: &[State]| Nba::new(alphabet.clone(), self.states, &[State(0)], finals, &transitions);
        let reachable = (0..)
            .zip(build(&[])?.reachable_states())
            .filter_map(|(state, reached)| reached.then_some(State(state)));
        let mut reachable: Vec<_> = reachable.collect();
        let finals: Vec<_> = (0..self.finals.min(reachable.len()))
            .map(|_| reachable.swap_remove(random.below(reachable.len())))
            .collect();
        Ok(build(&finals)?.reachable_part())
    }
}

/// A strongly unambiguous automaton in which all `states` states lie on accepting runs.
///
/// It starts as one lasso through all states, and gains random transitions as long as each keeps it
/// strongly unambiguous.
pub fn suba(alphabet: &Alphabet, states: usize, random: &mut Random) -> Result<Nba> {
    if !(1..=MAX_SUBA_STATES).contains(&states) || (alphabet.size() == 1 && states > 1) {
        return Err(Error::Invalid(format!(
            "a random SUBA has 1 to {MAX_SUBA_STATES} states, and only 1 over one letter"
        )));
    }
    let letter = |random: &mut Random| Letter(random.below(alphabet.size()) as u32);
    let build = |finals: &[State], transitions: &[Transition]| {
        let nba = Nba::new(alphabet.clone(), states, &[State(0)], finals, transitions)?;
        Ok::<_, Error>(Suba::new(&nba, &Limits::default()).is_ok().then_some(nba))
    };
    loop {
        let knot = random.below(states);
        let next = |source| State(if source + 1 < states { source + 1 } else { knot } as u32);
        let mut transitions: Vec<_> =
            (0..states).map(|source| (State(source as u32), letter(random), next(source))).collect();
        let finals = [0, 1].map(|_| State((knot + random.below(states - knot)) as u32));
        let Some(mut nba) = build(&finals, &transitions)? else { continue };
        for _ in 0..2 * states * alphabet.size().min(8) {
            let (source, letter, target) = (state(states, random), letter(random), state(states, random));
            // Two transitions into one state on one letter would give two final runs.
            if transitions.iter().all(|other| (other.1, other.2) != (letter, target)) {
                transitions.push((source, letter, target));
                match build(&finals, &transitions)? {
                    Some(larger) => nba = larger,
                    None => drop(transitions.pop()),
                }
            }
        }
        return Ok(nba);
    }
}

fn state(states: usize, random: &mut Random) -> State {
    State(random.below(states) as u32)
}
