//! Telling words apart without keeping their letters.

use crate::letter::Letter;

/// Stands for a word. Among a billion words, two share one with a chance of about 10⁻¹¹.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint([u32; 3]);

impl Fingerprint {
    /// The same on every system and in every run.
    pub fn of(word: &[Letter]) -> Self {
        // Each step is a bijection of the state, in which the multiplication carries the low half
        // into the high one, and the rotation the high half back.
        const ODD: u128 = 0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645;
        let mix = |state: u128, input: u64| (state ^ u128::from(input)).wrapping_mul(ODD).rotate_left(64);
        let pair =
            |letters: &[Letter]| letters.iter().fold(0, |pair, letter| pair << 32 | u64::from(letter.0));
        let state = word.chunks(2).map(pair).fold(mix(ODD, word.len() as u64), mix);
        let state = mix(mix(state, 0), 0);
        Self([state as u32, (state >> 32) as u32, (state >> 96) as u32])
    }
}
