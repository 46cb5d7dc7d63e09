#![no_main]

use alma_core::format::Kind;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| alma_fuzz::automaton(bytes, Some(Kind::Jflap)));
