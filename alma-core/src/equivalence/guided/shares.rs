//! The sources of test words, and how they share the budget.

/// A source of test words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    ShortWords,
    Uniform,
    Edit,
    Respell,
    PumpedLead,
    RowMiddleColumn,
    RowMiddleTail,
    RowWalk,
    Splice,
    EveryState,
    EveryTransition,
    EveryTwoLetters,
    Ramble,
    Walk,
    Accepted,
    EditedAccepted,
    PumpedLoop,
    Arrangement,
}

/// Each source in order, with its weight before any has found anything: for finite words, and for lassos.
const SOURCES: [(Source, f64, f64); 18] = [
    (Source::ShortWords, 3.0, 1.0),
    (Source::Uniform, 1.0, 1.0),
    (Source::Edit, 1.0, 3.0),
    (Source::Respell, 0.0, 2.0),
    (Source::PumpedLead, 1.0, 0.25),
    (Source::RowMiddleColumn, 1.0, 3.0),
    (Source::RowMiddleTail, 1.0, 2.0),
    (Source::RowWalk, 1.0, 3.0),
    (Source::Splice, 1.0, 2.0),
    (Source::EveryState, 4.0, 2.0),
    (Source::EveryTransition, 2.0, 1.0),
    (Source::EveryTwoLetters, 6.0, 1.0),
    (Source::Ramble, 3.0, 0.5),
    (Source::Walk, 4.0, 1.0),
    (Source::Accepted, 2.0, 1.0),
    (Source::EditedAccepted, 3.0, 1.0),
    (Source::PumpedLoop, 1.0, 0.25),
    (Source::Arrangement, 0.0, 0.0),
];

/// While a hypothesis of finite words is empty, these search for a first accepted word.
const FIRST_SEARCH: [(Source, f64); 3] =
    [(Source::ShortWords, 2.0), (Source::Arrangement, 4.0), (Source::Uniform, 4.0)];

/// What is left of a source's credit after each further find.
const FADING: f64 = 0.8;

/// Half of the budget goes by the fixed weights, so that no source starves, and half by credit.
#[derive(Debug)]
pub(super) struct Shares {
    lassos: bool,
    credits: [f64; SOURCES.len()],
    /// In this query, each source's part of the budget, and what it has spent divided by that.
    shares: [f64; SOURCES.len()],
    turns: [f64; SOURCES.len()],
}

impl Shares {
    pub fn new(lassos: bool) -> Self {
        let none = [0.0; SOURCES.len()];
        Self { lassos, credits: none, shares: none, turns: none }
    }

    /// Starts afresh, among the sources that `can_draw`.
    pub fn restart(&mut self, is_empty: bool, can_draw: impl Fn(Source) -> bool) {
        let mut weights = SOURCES.map(|(_, finite, lasso)| if self.lassos { lasso } else { finite });
        if is_empty && !self.lassos {
            FIRST_SEARCH.into_iter().for_each(|(source, weight)| weights[source as usize] = weight);
        }
        let (weight, credit) = (weights.iter().sum::<f64>(), self.credits.iter().sum::<f64>().max(1.0));
        for (index, (source, ..)) in SOURCES.into_iter().enumerate() {
            self.shares[index] = weights[index] / weight + self.credits[index] / credit;
            self.turns[index] = if can_draw(source) && weights[index] > 0.0 { 0.0 } else { f64::INFINITY };
        }
    }

    /// The source that is furthest behind its share.
    pub fn next(&self) -> Source {
        let behind = (0..SOURCES.len()).min_by(|&a, &b| self.turns[a].total_cmp(&self.turns[b]));
        SOURCES[behind.unwrap_or(0)].0
    }

    pub fn charge(&mut self, source: Source, cost: f64) {
        self.turns[source as usize] += cost / self.shares[source as usize];
    }

    /// Splits the credit for a find among the failed tests' sources. A find counts by the tests that
    /// it took, since the easy ones say little about where the last ones hide.
    pub fn reward(&mut self, culprits: &[u8], tests: u64) {
        self.credits.iter_mut().for_each(|credit| *credit *= FADING);
        for &culprit in culprits.iter().filter(|&&culprit| usize::from(culprit) < SOURCES.len()) {
            self.credits[usize::from(culprit)] += (tests as f64).sqrt() / culprits.len() as f64;
        }
    }
}
