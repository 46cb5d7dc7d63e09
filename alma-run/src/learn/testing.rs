//! From the configuration, and what the oracle suggests, to the settings of the tests.

use std::time::Duration;

use alma_core::equivalence::{self, Pac, TestSettings};
use alma_core::format::{Text, word_list};
use alma_core::limits::MAX_WORD_LENGTH;
use alma_core::words::{Letter, Word};

use crate::config::{Mode, Sampler, Settings, Votes};
use crate::failure::Result;
use crate::oracle::Profile;

/// Fills in the oracle's suggestions and the defaults, so that the report shows what was used.
pub fn test_settings(settings: &mut Settings, profile: &Profile) -> Result<TestSettings> {
    let (given, suggested, mut tests) =
        (&mut settings.equivalence, &profile.description, TestSettings::default());
    (tests.sampler, tests.adapts) = match given.sampler {
        Sampler::Guided => (equivalence::Sampler::Guided, true),
        Sampler::Uniform => (equivalence::Sampler::Uniform, false),
    };
    tests.time = given.seconds.map(Duration::from_secs_f64);
    if tests.time.is_none() {
        given.tests = given.tests.or(suggested.tests).or((!tests.adapts).then_some(tests.tests));
    }
    if let Some(most) = given.tests.or(tests.time.map(|_| u64::MAX)) {
        (tests.tests, tests.adapts) = (most, false);
    }
    let longest = suggested.max_length.map(|length| (length as usize).min(MAX_WORD_LENGTH));
    tests.max_length = *given.max_length.get_or_insert(longest.unwrap_or(tests.max_length));
    tests.max_pumped_length = given.max_pumped_length;
    tests.last_query = given.limit.or(suggested.limit);
    (tests.extra_dimensions, tests.max_complete_words) =
        (given.extra_dimensions, settings.limits.max_complete_words);
    tests.pac = given.epsilon.zip(given.delta).map(|(epsilon, delta)| Pac { epsilon, delta });
    (tests.lassos, tests.seed, tests.is_noisy) = (profile.lassos, settings.seed, settings.votes > Votes(1));
    if let Some(path) = &given.examples {
        tests.examples = word_list::read(&Text::read(path)?, &profile.alphabet)?;
    }
    if let Some(path) = &given.dictionary {
        tests.dictionary = word_list::read(&Text::read(path)?, &profile.alphabet)?;
    }
    // Whoever asks for tests alone wants to see what they find without help.
    if given.mode != Mode::Approximate {
        own_examples(profile).for_each(|word| tests.examples.push(&word));
    }
    Ok(tests)
}

/// The words that the oracle says it accepts. They are hints, so a malformed one is passed over.
pub fn own_examples(profile: &Profile) -> impl Iterator<Item = Word> {
    let fits = |word: &&Vec<u32>| word.iter().all(|&letter| (letter as usize) < profile.alphabet.size());
    profile.description.examples.iter().filter(fits).map(|word| word.iter().copied().map(Letter).collect())
}
