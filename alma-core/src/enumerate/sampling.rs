//! Accepted words of one length, drawn uniformly.
//!
//! Where many words are accepted, random ones are drawn until one is. Elsewhere a random number below the
//! count picks the word of that rank in the trellis. Both ways are exactly uniform.

use num_bigint::BigUint;

use super::suffix_spaces::check_length;
use super::trellis::{Trellis, explain};
use crate::words::{Letter, Word};
use crate::{Limits, M2ma, Random, Result};

/// Words are drawn blindly if one of this many probes is accepted.
const PROBES: usize = 64;
/// The same, once the trellis has proved too large and there is no other way, counted in letters.
const LETTERS_OF_LAST_PROBES: usize = 2_000_000;

/// Independent draws from the accepted words of one length. There are none if no such word exists.
#[derive(Debug)]
pub struct RandomWords {
    model: M2ma,
    length: usize,
    method: Method,
    random: Random,
    limits: Limits,
}

#[derive(Debug)]
enum Method {
    NoWords,
    Rejection,
    Ranks(Ranks),
}

#[derive(Debug)]
struct Ranks {
    trellis: Trellis,
    total: BigUint,
    /// For each position, the number of accepted suffixes of each state that follows it.
    counts: Vec<Vec<BigUint>>,
    members: Vec<Vec<Letter>>,
}

impl M2ma {
    /// Accepted words of a length, each drawn uniformly and independently, so that one may come twice.
    /// Fails at a limit if they are both rare and [beyond counting](Self::count_words).
    pub fn random_words(&self, length: usize, random: Random, limits: &Limits) -> Result<RandomWords> {
        check_length(length)?;
        let model = self.minimal_well_formed(limits)?;
        let mut words =
            RandomWords { model, length, method: Method::Rejection, random, limits: limits.clone() };
        if words.first_accepted_among(PROBES)?.is_some() {
            return Ok(words);
        }
        match Ranks::of(&words.model, length, limits) {
            Ok(ranks) => words.method = ranks.map_or(Method::NoWords, Method::Ranks),
            Err(error) => {
                words.first_accepted_among(LETTERS_OF_LAST_PROBES / length.max(1))?.ok_or(explain(error))?;
            }
        }
        Ok(words)
    }
}

impl RandomWords {
    fn first_accepted_among(&mut self, draws: usize) -> Result<Option<Word>> {
        let letters = self.model.alphabet().size();
        for _ in 0..draws {
            self.limits.check_stop()?;
            let word: Word = (0..self.length).map(|_| Letter(self.random.below(letters) as u32)).collect();
            if self.model.accepts(&word) {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }
}

impl Iterator for RandomWords {
    type Item = Result<Word>;

    fn next(&mut self) -> Option<Result<Word>> {
        match &self.method {
            Method::NoWords => None,
            Method::Rejection => self.first_accepted_among(usize::MAX).transpose(),
            Method::Ranks(ranks) => {
                let rank = below(&ranks.total, &mut self.random);
                Some(self.limits.check_stop().map(|()| ranks.word(rank, &mut self.random)))
            }
        }
    }
}

impl Ranks {
    fn of(model: &M2ma, length: usize, limits: &Limits) -> Result<Option<Self>> {
        let Some(trellis) = Trellis::of(model, length, limits)? else { return Ok(None) };
        let mut counts = Vec::new();
        let mut bytes = 0;
        let total = trellis.count(limits, |layer| {
            bytes +=
                size_of_val(&*layer) + layer.iter().map(|count| count.bits() as usize / 8).sum::<usize>();
            counts.push(layer);
            limits.check_memory("counting the words of this length", bytes)
        })?;
        counts.reverse();
        Ok(Some(Self { trellis, total, counts, members: model.classes().members() }))
    }

    /// The rank picks the classes of the letters, and `random` a letter in each.
    fn word(&self, mut rank: BigUint, random: &mut Random) -> Word {
        let mut word = Word::new();
        let mut state = 0;
        for (position, counts) in self.counts.iter().enumerate() {
            for (class, letters) in self.members.iter().enumerate() {
                let Some(target) = self.trellis.target(position, state, class) else { continue };
                let share = &counts[target] * letters.len();
                if rank < share {
                    rank /= letters.len();
                    word.push(*random.pick(letters));
                    state = target;
                    break;
                }
                rank -= share;
            }
        }
        debug_assert_eq!(word.len(), self.counts.len());
        word
    }
}

/// A uniform number in `0..bound`. Each try succeeds with a chance of at least a half.
fn below(bound: &BigUint, random: &mut Random) -> BigUint {
    let digits = bound.bits().div_ceil(u64::from(u32::BITS));
    let spare_bits = digits * u64::from(u32::BITS) - bound.bits();
    loop {
        let number = BigUint::new((0..digits).map(|_| random.bits() as u32).collect()) >> spare_bits;
        if number < *bound {
            return number;
        }
    }
}
