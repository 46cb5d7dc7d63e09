//! The built-in sources of test words, and their weights.

mod accepted_walks;
mod arrangements;
mod dictionary;
mod edits;
#[cfg(test)]
mod fixture;
mod live_walks;
mod pumped_loops;
mod pumped_words;
mod random_w;
mod random_wp;
mod respelled_lassos;
mod short_words;
mod splices;
mod state_cover;
mod table_walks;
mod uniform;
mod wp;

use super::source::TestSource;
use crate::equivalence::settings::TestSettings;

/// A source's part of the tests before any has found anything, relative to the other sources'.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    pub finite: f64,
    /// For finite words, while none is known to be accepted.
    pub while_empty: f64,
    pub lassos: f64,
}

/// Whoever gives a source or a dictionary knows something about the language, so it gets more than
/// any built-in source.
pub(super) const FROM_THE_USER: Weights = Weights { finite: 8.0, while_empty: 8.0, lassos: 6.0 };

/// The weights were fitted to protocols, validators and Büchi automata. A row has them in the order
/// of their fields.
pub(super) fn built_in(settings: &TestSettings) -> Vec<(Box<dyn TestSource>, Weights)> {
    fn row(source: impl TestSource + 'static, weights: [f64; 3]) -> (Box<dyn TestSource>, Weights) {
        let [finite, while_empty, lassos] = weights;
        (Box::new(source), Weights { finite, while_empty, lassos })
    }
    vec![
        // From the alphabet alone.
        row(short_words::ShortWords::default(), [3.0, 2.0, 1.0]),
        row(uniform::Uniform, [1.0, 4.0, 1.0]),
        row(arrangements::Arrangements::default(), [0.0, 4.0, 0.0]),
        // From known words.
        row(edits::Edits, [1.0, 1.0, 3.0]),
        row(respelled_lassos::RespelledLassos, [0.0, 0.0, 2.0]),
        row(pumped_words::PumpedWords, [1.0, 1.0, 0.25]),
        row(splices::Splices, [1.0, 0.0, 2.0]),
        // From the table.
        row(random_w::RandomW, [1.0, 0.0, 3.0]),
        row(table_walks::TableWalks, [1.0, 0.0, 3.0]),
        // From the reachable vectors.
        row(state_cover::StateCover::default(), [4.0, 0.0, 2.0]),
        row(wp::Wp::with_middle(1), [2.0, 0.0, 1.0]),
        row(wp::Wp::with_middle(2), [6.0, 0.0, 1.0]),
        row(random_wp::RandomWp, [3.0, 0.0, 0.5]),
        row(live_walks::LiveWalks, [4.0, 0.0, 1.0]),
        row(accepted_walks::AcceptedWalks, [2.0, 0.0, 1.0]),
        row(pumped_loops::PumpedLoops, [1.0, 0.0, 0.25]),
        // From the user's words.
        row(dictionary::Dictionary::of_stretches(&settings.examples), [2.0, 2.0, 0.5]),
        (Box::new(dictionary::Dictionary::new(&settings.dictionary)), FROM_THE_USER),
    ]
}
