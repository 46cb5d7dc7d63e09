//! A small hypothesis for the sources' unit tests to draw from.

use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::known_words::KnownWords;
use crate::equivalence::guided::reachable::ReachableVectors;
use crate::equivalence::guided::source::TestSource;
use crate::equivalence::guided::table_words::TableWords;
use crate::equivalence::settings::TestSettings;
use crate::learn::Learner;
use crate::words::{Alphabet, Letter, Word, Words};
use crate::{Limits, Random};

/// The language is a b* c. Its access words are ε, `a` and `ac`, and its suffixes `ac`, `c` and ε.
pub fn is_accepted(word: &str) -> bool {
    word.strip_prefix('a').is_some_and(|rest| rest.trim_start_matches('b') == "c")
}

pub fn words(texts: &[&str]) -> Words {
    texts.iter().map(|text| Alphabet::new("abcd".chars()).unwrap().parse(text).unwrap()).collect()
}

/// Up to `count` words over `abcd`.
pub fn draw(source: impl TestSource, count: usize) -> Vec<String> {
    draw_over("abcd", is_accepted, &["ac", "c", ""], source, count)
}

/// Up to `count` lassos, for the language whose only word is `a$bc`.
pub fn draw_lassos(source: impl TestSource, count: usize) -> Vec<String> {
    draw_over("abc$", |word| word == "a$bc", &["a$bc", "$bc", "bc", "c", ""], source, count)
}

fn draw_over(
    letters: &str,
    language: fn(&str) -> bool,
    suffixes: &[&str],
    mut source: impl TestSource,
    count: usize,
) -> Vec<String> {
    let alphabet = Alphabet::new(letters.chars()).unwrap();
    let spell = |word: &[Letter]| alphabet.spell(word).replace(' ', "");
    let limits = Limits::default();
    let mut learner = Learner::new(&alphabet, &limits);
    let suffixes: Vec<_> = suffixes.iter().map(|text| alphabet.parse(text).unwrap()).collect();
    learner.suggest(&mut |word: &[Letter]| language(&spell(word)), &suffixes).unwrap();

    let model = learner.hypothesis().to_m2ma();
    let settings = TestSettings { lassos: alphabet.dollar().is_some(), ..TestSettings::default() };
    let mut known = KnownWords::default();
    let mut context = TestContext::new(&model, TableWords::of(learner.hypothesis()), &mut known, &settings);
    context.reachable = ReachableVectors::of(&model, &context.table.letters, &limits).unwrap();

    let mut random = Random::new(0);
    source.restart(&mut random);
    let next = || {
        let mut word = Word::new();
        source.next_word(&context, &mut random, &mut word).then(|| spell(&word))
    };
    std::iter::from_fn(next).take(count).collect()
}
