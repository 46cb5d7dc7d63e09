//! A word that one automaton accepts and another does not.
//!
//! Deciding that takes their product, whose states have d₁ · d₂ entries. Their sum has only d₁ + d₂, and
//! settles most cases first.

use rustc_hash::FxHashSet;

use super::{Basis, M2ma};
use crate::gf2::{BitMatrix, bits};
use crate::words::{Trie, Word};
use crate::{Error, Limits, Result};

/// The most memory for the distinct states that are listed.
const LISTED_BYTES: usize = 64 << 20;

/// What a search that may give up has shown.
enum Search {
    Shortest(Word),
    Nothing,
    Unknown,
}

impl M2ma {
    /// A word that `other` accepts and this one does not, and whether it is a shortest. `rejected` is this
    /// automaton's complement.
    pub(super) fn word_beyond(
        &self,
        other: &Self,
        rejected: &Self,
        limits: &Limits,
    ) -> Result<Option<(Word, bool)>> {
        let pair = self.sum(other);
        let differs = |state: &[u64]| bits::dot(state, pair.finals.words());
        let Some(difference) = pair.first_word(&pair, limits, differs)? else { return Ok(None) };
        if other.accepts(&difference) {
            return Ok(Some((difference, true)));
        }
        let is_wanted = |state: &[u64]| differs(state) && !bits::dot(state, self.finals.words());
        let most =
            (self.dimension() * other.dimension() / 16).min(LISTED_BYTES / pair.dimension().div_ceil(8));
        match pair.list_states(most, is_wanted, limits)? {
            Search::Shortest(word) => return Ok(Some((word, true))),
            Search::Nothing => return Ok(None),
            Search::Unknown => {}
        }
        match rejected.common_word(other, limits) {
            Err(limit @ Error::Limit(_)) => Ok(Some((self.cell_beyond(&pair, limits)?.ok_or(limit)?, false))),
            result => Ok(result?.map(|word| (word, true))),
        }
    }

    /// Goes through about `most` distinct states, by the length of their first words.
    fn list_states(
        &self,
        most: usize,
        is_wanted: impl Fn(&[u64]) -> bool,
        limits: &Limits,
    ) -> Result<Search> {
        let letters = self.classes.representatives();
        let mut states = BitMatrix::from(&self.initial);
        let mut words = Trie::default();
        let mut seen = FxHashSet::from_iter([self.initial.words().to_vec()]);
        let mut done = 0;
        while done < states.rows() {
            if states.rows() > most {
                return Ok(Search::Unknown);
            }
            limits.check_stop()?;
            let parents = done..states.rows().min(done + 4096_usize.div_ceil(letters.len()));
            done = parents.end;
            let steps: Vec<_> = parents
                .flat_map(|parent| letters.iter().map(move |&letter| (parent as u32, letter)))
                .collect();
            for (state, (parent, letter)) in self.successors(&states, &steps).each_row().zip(steps) {
                if seen.insert(state.to_vec()) {
                    states.push_row(state);
                    let word = words.push(parent, letter);
                    if is_wanted(state) {
                        return Ok(Search::Shortest(words.prefix(word)));
                    }
                }
            }
        }
        Ok(Search::Nothing)
    }

    /// Looks among the words xy, for the prefixes and suffixes of the bases of `pair`, the sum of this
    /// automaton and another.
    fn cell_beyond(&self, pair: &Self, limits: &Limits) -> Result<Option<Word>> {
        let basis = |automaton: &Self| Ok::<Basis, Error>(automaton.explore(automaton, limits, |_| false)?.0);
        let rows = basis(pair)?;
        let columns = basis(&pair.reversed())?;
        let own = |basis: &Basis| basis.vectors.column_range(0..self.dimension());
        let differs = rows.vectors.times(&columns.vectors.transposed());
        let accepts = own(&rows).times(&own(&columns).transposed());
        let word = |row: usize| {
            let column = bits::ones(differs.row(row)).find(|&column| !accepts.get(row, column))?;
            Some([rows.words.prefix(row as u32), columns.words.suffix(column as u32)].concat())
        };
        Ok((0..differs.rows()).filter_map(word).min_by_key(Vec::len))
    }
}
