//! The trait of a source of test words.

use super::context::TestContext;
use crate::Random;
use crate::words::Word;

/// A source of guided tests.
///
/// It need not avoid repeats, since no word reaches the oracle twice. If lassos are tested, each word
/// is made a well-formed one. A word longer than both `max_length` and a given `max_pumped_length`
/// is passed over.
///
/// # Adding a source
///
/// No built-in source would spell this password, but one that knows how people choose them does.
///
/// ```
/// use alma_core::equivalence::{TestContext, TestSettings, TestSource, Tests};
/// use alma_core::words::{Alphabet, Letter, Word};
/// use alma_core::{Limits, Random, learn::Learner};
///
/// /// The years from 1900 on, each written three times.
/// struct Years;
///
/// impl TestSource for Years {
///     fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
///         let text = (1900 + random.below(200)).to_string().repeat(3);
///         *word = context.model().alphabet().parse(&text).expect("the letters are the digits");
///         true
///     }
/// }
///
/// let (alphabet, limits) = (Alphabet::new('0'..='9')?, Limits::default());
/// let password = alphabet.parse("198419841984")?;
/// let mut settings = TestSettings::default();
/// settings.tests = 10_000;
/// let mut tests = Tests::new(settings, &limits);
/// tests.add_source(Box::new(Years));
///
/// let mut learner = Learner::new(&alphabet, &limits);
/// learner.learn(&mut |word: &[Letter]| word == password, &mut tests, None)?;
/// assert!(learner.hypothesis().accepts(&password));
/// # Ok::<(), alma_core::Error>(())
/// ```
pub trait TestSource: Send + Sync {
    /// Writes the next test word into `word`, which is empty. Returns false if the source has no more
    /// words in this context. With `random` as its only chance, a seed repeats a run.
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool;

    /// Called before the first word for each hypothesis.
    fn restart(&mut self, _random: &mut Random) {}

    /// The length up to which the source has given every word since its restart. A report passes this
    /// on as a guarantee.
    fn all_words_up_to(&self, _context: &TestContext) -> Option<usize> {
        None
    }
}
