//! The number of accepted words: of one length, and in all.

use std::fmt;

use num_bigint::BigUint;

use super::suffix_spaces::image;
use super::trellis::{Trellis, explain};
use crate::gf2::BitMatrix;
use crate::graph::Graph;
use crate::{Dfa, Limits, M2ma, Result};

/// An exact number of words, however large. It is displayed in decimal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Count(BigUint);

impl Count {
    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    /// The digits in base 256, the lowest first.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.to_bytes_le()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl M2ma {
    /// The number of accepted words of a length. Fails at a limit if the words of that length pass through
    /// too many states that the rest of the word could tell apart.
    ///
    /// ```
    /// use alma_core::{Limits, M2ma, words::Alphabet};
    ///
    /// let limits = Limits::default();
    /// let everything = M2ma::empty(&Alphabet::new(["a", "b"])?).complement(&limits)?;
    /// assert_eq!(everything.count_words(70, &limits)?.to_string(), "1180591620717411303424");
    /// # Ok::<(), alma_core::Error>(())
    /// ```
    pub fn count_words(&self, length: usize, limits: &Limits) -> Result<Count> {
        match Trellis::of(&self.minimal_well_formed(limits)?, length, limits).map_err(explain)? {
            Some(trellis) => trellis.count(limits, |_| Ok(())).map(Count),
            None => Ok(Count::default()),
        }
    }
}

/// How far a language that is not empty reaches.
#[derive(Debug)]
pub enum Extent {
    Infinite,
    Finite {
        /// The length of the longest word.
        longest: usize,
        /// The number of words, if there was a DFA to count them in.
        words: Option<Count>,
    },
}

impl Extent {
    /// The co-states of the suffixes of at least k letters span a space that shrinks as k grows, until it
    /// stays the same. In a minimal model it starts as the whole space, and ends as zero if and only if
    /// the language is finite.
    pub fn of_minimal_model(model: &M2ma, limits: &Limits) -> Result<Self> {
        let reversed = model.reversed();
        let mut space = BitMatrix::identity(model.dimension());
        let mut longest = 0;
        loop {
            limits.check_stop()?;
            let next = image(&reversed, &space);
            if next.rows() == 0 {
                return Ok(Self::Finite { longest, words: None });
            }
            if next.rows() == space.rows() {
                return Ok(Self::Infinite);
            }
            space = next;
            longest += 1;
        }
    }

    /// The language of a minimal DFA is finite if and only if all its cycles are in the sink.
    pub fn of_minimal_dfa(dfa: &Dfa) -> Self {
        let class_sizes: Vec<_> = dfa.classes.members().iter().map(Vec::len).collect();
        let sink = dfa.sink();
        let live_edges = |state| {
            let targets = dfa.transitions.row(state).iter().map(|&target| target as usize);
            targets.enumerate().filter(move |&(_, target)| Some(target) != sink)
        };
        let edges = (0..dfa.states()).flat_map(|state| live_edges(state).map(move |(_, to)| (state, to)));
        let mut words: Vec<Option<BigUint>> = vec![None; dfa.states()];
        let mut longest = vec![0; dfa.states()];
        for state in Graph::new(dfa.states(), edges).successors_first() {
            let mut sum = BigUint::from(dfa.accepting.get(state));
            for (class, target) in live_edges(state) {
                // Only an edge that closes a cycle leads to a state that is not counted yet.
                let Some(behind) = &words[target] else { return Self::Infinite };
                sum += behind * class_sizes[class];
                longest[state] = longest[state].max(longest[target] + 1);
            }
            words[state] = Some(sum);
        }
        Self::Finite { longest: longest[0], words: words.swap_remove(0).map(Count) }
    }
}
