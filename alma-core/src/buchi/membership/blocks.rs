//! Answering blocks of prefixes × suffixes, from what each prefix and each suffix does to the states.

use std::sync::OnceLock;

use crate::buchi::automaton::nba::Nba;
use crate::buchi::runs::profile::keep_accepting;
use crate::gf2::{BitMatrix, bits};
use crate::words::{Block, Letter, Node};

/// A set of states is one machine word here, so larger automata answer word by word.
const MAX_STATES: usize = 64;

/// A row for each state, as in [`crate::buchi::runs::profile`].
type Profile = Vec<[u64; 2]>;

#[derive(Debug)]
enum Prefix {
    /// The states after u.
    Stem(u64),
    /// The states after u, and the profile of what follows `$`.
    Lasso(u64, Profile),
    Dead,
}

#[derive(Debug)]
enum Suffix {
    Cycle(Profile),
    /// The states from which the lasso is accepted.
    Lasso(u64),
}

/// What is known of a table's prefixes and suffixes.
#[derive(Debug)]
pub(crate) struct TableProfiles {
    table: u64,
    prefixes: Vec<Prefix>,
    suffixes: Vec<Suffix>,
    /// The profile of each class's letter, once a word has needed it.
    letters: Vec<OnceLock<Profile>>,
}

impl TableProfiles {
    /// Answers a block, with what is kept in `slot` if it is of the same table.
    pub fn answer(slot: &mut Option<Self>, nba: &Nba, block: &Block) -> Option<BitMatrix> {
        if nba.states() > MAX_STATES {
            return None;
        }
        slot.take_if(|kept| kept.table != block.table);
        let this = slot.get_or_insert_with(|| Self {
            table: block.table,
            prefixes: vec![Prefix::Stem(nba.initial_set()[0])],
            suffixes: vec![Suffix::Cycle(identity(nba))],
            letters: vec![OnceLock::new(); nba.classes.count()],
        });
        for node in block.prefixes.iter().skip(this.prefixes.len()) {
            this.prefixes.push(this.longer_prefix(nba, node));
        }
        for node in block.suffixes.iter().skip(this.suffixes.len()) {
            this.suffixes.push(this.longer_suffix(nba, node));
        }
        let mut rows = [[0; 2]; MAX_STATES];
        Some(BitMatrix::from_fn(block.rows.len(), block.columns.len(), |row, column| {
            match (&this.prefixes[block.rows[row] as usize], &this.suffixes[block.columns[column] as usize]) {
                (Prefix::Stem(states), Suffix::Lasso(accepting)) => states & accepting != 0,
                (Prefix::Lasso(states, first), Suffix::Cycle(second)) => {
                    accepts(*states, first, second, &mut rows)
                }
                _ => false,
            }
        }))
    }

    fn profile_of(&self, nba: &Nba, letter: Letter) -> &Profile {
        let class = nba.classes.class_of(letter);
        self.letters[class]
            .get_or_init(|| identity(nba).into_iter().map(|row| step(nba, row, class)).collect())
    }

    fn longer_prefix(&self, nba: &Nba, node: &Node) -> Prefix {
        let continued = |row| compose(row, self.profile_of(nba, node.letter));
        match (&self.prefixes[node.parent as usize], node.letter == nba.dollar()) {
            (Prefix::Stem(0) | Prefix::Dead, _) | (Prefix::Lasso(..), true) => Prefix::Dead,
            (Prefix::Stem(states), true) => Prefix::Lasso(*states, identity(nba)),
            (Prefix::Stem(states), false) => Prefix::Stem(continued([*states, 0])[0]),
            (Prefix::Lasso(states, profile), false) => {
                Prefix::Lasso(*states, profile.iter().copied().map(continued).collect())
            }
        }
    }

    fn longer_suffix(&self, nba: &Nba, node: &Node) -> Suffix {
        let letter = || self.profile_of(nba, node.letter).iter().copied();
        match (&self.suffixes[node.parent as usize], node.letter == nba.dollar()) {
            (Suffix::Lasso(_), true) => Suffix::Lasso(0),
            (Suffix::Cycle(profile), true) => {
                let mut states = [(0..nba.states()).map(|state| 1 << state).sum()];
                keep_accepting(|state| &profile[state], &mut states, &mut [0]);
                Suffix::Lasso(states[0])
            }
            (Suffix::Cycle(profile), false) => {
                Suffix::Cycle(letter().map(|row| compose(row, profile)).collect())
            }
            (Suffix::Lasso(accepting), false) => Suffix::Lasso(
                letter().enumerate().map(|(state, row)| u64::from(row[0] & accepting != 0) << state).sum(),
            ),
        }
    }
}

fn identity(nba: &Nba) -> Profile {
    (0..nba.states()).map(|state| [1 << state, 0]).collect()
}

fn step(nba: &Nba, row: [u64; 2], class: usize) -> [u64; 2] {
    let mut image = [0; 2];
    nba.step_row(&row, class, &mut image);
    image
}

/// A row of one word, continued through the profile of another.
#[inline]
fn compose([reached, marked]: [u64; 2], profile: &Profile) -> [u64; 2] {
    bits::ones(&[reached]).fold([0, 0], |sum, state| {
        let [next, next_marked] = profile[state];
        [sum[0] | next, sum[1] | if marked >> state & 1 == 1 { next } else { next_marked }]
    })
}

/// Whether the two words, repeated forever, are accepted from `states`. Only the rows that those
/// states reach are composed.
fn accepts(states: u64, first: &Profile, second: &Profile, rows: &mut [[u64; 2]; MAX_STATES]) -> bool {
    let mut seen = states;
    let mut done = 0;
    let mut marked = 0;
    while seen != done {
        let state = (seen & !done).trailing_zeros() as usize;
        rows[state] = compose(first[state], second);
        (seen, done, marked) = (seen | rows[state][0], done | 1 << state, marked | rows[state][1]);
    }
    let mut accepting = [if marked == 0 { 0 } else { seen }];
    keep_accepting(|state| &rows[state], &mut accepting, &mut [0]);
    accepting[0] != 0
}
