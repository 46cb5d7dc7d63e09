#![no_main]

use alma_core::format::Kind;

const READINGS: [Kind; 6] =
    [Kind::DotLetters, Kind::DotLists, Kind::DotShorthand, Kind::DotGuards, Kind::DotMealy, Kind::DotLts];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    alma_fuzz::automaton(bytes, Some(Kind::Dot));
    // The length picks one more reading, so that an input stays a plain DOT file.
    alma_fuzz::automaton(bytes, Some(READINGS[bytes.len() % READINGS.len()]));
});
