//! A pattern's model must come back from the pattern that is written for it.
#![no_main]

use alma_core::format::{Automaton, Kind};
use alma_core::words::Alphabet;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    alma_fuzz::automaton(bytes, Some(Kind::Regex));
    let Some(text) = alma_fuzz::text(bytes) else { return };
    let limits = alma_fuzz::limits();
    let alphabet = Alphabet::finite(["a", "b", "0", "é", "$", "-", "%20", "%0A"]).unwrap();
    let Ok(model) = Automaton::of_regex(&text, &alphabet, &limits).and_then(|read| read.to_m2ma(&limits))
    else {
        return;
    };
    // Writing checks its own result, and may only fail at a limit.
    if model.dimension() <= 8
        && let Err(error) = model.to_regex(&limits)
    {
        assert!(!error.to_string().contains("failed its check"), "{error}");
    }
});
