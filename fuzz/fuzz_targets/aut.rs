#![no_main]

use alma_core::format::Kind;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for kind in [Kind::Aut, Kind::AutWeak, Kind::AutStrong] {
        alma_fuzz::automaton(bytes, Some(kind));
    }
});
