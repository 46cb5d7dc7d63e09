#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| alma_fuzz::automaton(bytes, Some(alma_core::format::Kind::Dot)));
