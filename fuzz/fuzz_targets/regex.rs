//! A pattern's model must agree with the matcher of `regex-automata`, and come back from the pattern that is
//! written for it.
#![no_main]

use alma_core::format::Kind;
use alma_core::regex::Regex;
use alma_core::words::{Alphabet, Letter, Word, letter_of_character};
use alma_core::{M2ma, Random};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{Compiler, Config, WhichCaptures};
use regex_syntax::hir::{Hir, Look};

const CHARACTERS: [char; 8] = ['a', 'b', '0', 'é', '$', '-', ' ', '\n'];
const RANDOM_WORDS: usize = 64;
const LONGEST_WORD: usize = 6;
const MOST_MATCHER_BYTES: usize = 1 << 20;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    alma_fuzz::automaton(bytes, Some(Kind::Regex));
    let Ok(pattern) = str::from_utf8(bytes) else { return };
    let Ok(regex) = Regex::parse(pattern) else { return };
    let limits = alma_fuzz::limits();
    let alphabet = Alphabet::finite(CHARACTERS.map(letter_of_character)).unwrap();
    let Ok(model) = regex.to_m2ma(&alphabet, &limits) else { return };
    compare_with_matcher(&model, pattern);
    // Writing checks its own result, and may only fail at a limit.
    if model.dimension() <= 8
        && let Err(error) = model.to_regex(&limits)
    {
        assert!(!error.to_string().contains("failed its check"), "{error}");
    }
});

fn compare_with_matcher(model: &M2ma, pattern: &str) {
    let whole_word = [Hir::look(Look::Start), regex_syntax::parse(pattern).unwrap(), Hir::look(Look::End)];
    let config =
        Config::new().nfa_size_limit(Some(MOST_MATCHER_BYTES)).which_captures(WhichCaptures::Implicit);
    let Ok(nfa) = Compiler::new().configure(config).build_from_hir(&Hir::concat(whole_word.into())) else {
        return;
    };
    let matcher = PikeVM::new_from_nfa(nfa).unwrap();
    let mut cache = matcher.create_cache();

    // Words of characters that the pattern names are far more likely to match.
    let is_named = |letter: &Letter| pattern.contains(CHARACTERS[letter.index()]);
    let all: Vec<_> = model.alphabet().letters().collect();
    let named: Vec<_> = all.iter().copied().filter(is_named).collect();
    let mut random = Random::new(1);
    for _ in 0..RANDOM_WORDS {
        let letters = if named.is_empty() || random.below(4) == 0 { &all } else { &named };
        let word: Word =
            (0..random.below(LONGEST_WORD + 1)).map(|_| letters[random.below(letters.len())]).collect();
        let text: String = word.iter().map(|letter| CHARACTERS[letter.index()]).collect();
        assert_eq!(model.accepts(&word), matcher.is_match(&mut cache, &text), "on {text:?}");
    }
}
