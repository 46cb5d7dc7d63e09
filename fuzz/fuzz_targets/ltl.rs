//! A formula's automaton must agree with the formula on lassos made from the input's own bytes.
#![no_main]

use alma_core::format::read_formula;
use alma_core::words::{Letter, Word};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(formula) = alma_fuzz::text(bytes).and_then(|text| read_formula(&text).ok()) else { return };
    let Ok(nba) = formula.to_nba(&alma_fuzz::limits()) else { return };
    let letter = |&byte: &u8| Letter(u32::from(byte) % nba.alphabet().size() as u32);
    for piece in bytes.chunks(5).take(8) {
        let word: Word = piece.iter().map(letter).collect();
        let (stem, cycle) = word.split_at(usize::from(piece[0]) % word.len());
        assert_eq!(nba.accepts(stem, cycle), formula.holds(stem, cycle));
    }
});
