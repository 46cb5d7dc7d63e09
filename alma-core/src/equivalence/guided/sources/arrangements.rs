//! The words in which no letter repeats, in order of length. A handshake sends each message once, and
//! these reach it long before all words do.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

#[derive(Default)]
pub struct Arrangements {
    /// For each place of the latest word, its letter's rank among those that were still unused.
    ranks: Vec<usize>,
}

impl TestSource for Arrangements {
    fn next_word(&mut self, context: &TestContext, _: &mut Random, word: &mut Word) -> bool {
        let letters = context.letters();
        let can_rise = |&place: &usize| self.ranks[place] + 1 < letters.len() - place;
        if let Some(place) = (0..self.ranks.len()).rfind(can_rise) {
            self.ranks[place] += 1;
            self.ranks[place + 1..].fill(0);
        } else if self.ranks.len() < letters.len().min(context.max_length()) {
            self.ranks = vec![0; self.ranks.len() + 1];
        } else {
            return false;
        }
        // The used letters are kept in order, so that a rank becomes an index by stepping over them.
        let mut used = Vec::new();
        for &rank in &self.ranks {
            let index = used.iter().fold(rank, |index, &taken| index + usize::from(taken <= index));
            used.insert(used.partition_point(|&taken| taken < index), index);
            word.push(letters[index]);
        }
        true
    }

    fn restart(&mut self, _: &mut Random) {
        self.ranks.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn each_arrangement_comes_once() {
        use std::collections::HashSet;
        let words = draw(Arrangements::default(), 100);
        assert!(words.is_sorted_by_key(String::len));
        assert!(words.iter().all(|word| word.chars().collect::<HashSet<_>>().len() == word.len()));
        assert_eq!([words.len(), words.iter().collect::<HashSet<_>>().len()], [4 + 12 + 24 + 24; 2]);
    }
}
