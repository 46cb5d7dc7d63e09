#![no_main]

use alma_core::format::alma;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    alma_fuzz::automaton(bytes, None);
    if let Some(text) = alma_fuzz::text(bytes) {
        let _ = (alma::read_arbitrary(&text), alma::read_recipe(&text));
        let _ = alma::read_suba_batch(&text)
            .and_then(|(_, mut automata)| automata.try_for_each(|nba| nba.map(drop)));
    }
});
