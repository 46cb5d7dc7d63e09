#![no_main]

#[path = "../../alma-host/src/experiments/results.rs"]
mod results;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(alma_fuzz::text(bytes).map(|text| results::read(&text))));
