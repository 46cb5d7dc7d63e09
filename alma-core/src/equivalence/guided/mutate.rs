//! Small changes to a word, which several sources make.

use crate::Random;
use crate::equivalence::distribution::Distribution;
use crate::words::Word;

/// The longest stretch that an edit drops or repeats. A field of a format is seldom longer.
const LONGEST_STRETCH: usize = 8;

/// Replaces, deletes or inserts a letter, or drops or repeats a stretch. Half of the time it goes on.
pub fn edit(word: &mut Word, uniform: &Distribution, random: &mut Random) {
    loop {
        let start = random.up_to(word.len());
        let end = start + random.up_to((word.len() - start).min(LONGEST_STRETCH));
        match random.below(5) {
            0 if start < word.len() => word[start] = *random.pick(&uniform.letters),
            1 if start < word.len() => drop(word.remove(start)),
            2 => drop(word.drain(start..end)),
            3 => {
                word.extend_from_within(start..end);
                word[end..].rotate_right(end - start);
            }
            _ => word.insert(start, *random.pick(&uniform.letters)),
        }
        if random.one_in(2) {
            return;
        }
    }
}

/// Makes a word a well-formed lasso, if lassos are what is tested: one `$`, and a letter after it.
pub fn repair_lasso(word: &mut Word, uniform: &Distribution, random: &mut Random) {
    let Some(dollar) = uniform.dollar else { return };
    match word.iter().filter(|&&letter| letter == dollar).count() {
        0 => word.insert(random.below(word.len().max(1)), dollar),
        1 => {}
        several => {
            let kept = random.below(several) + 1;
            let mut seen = 0;
            word.retain(|&letter| {
                seen += usize::from(letter == dollar);
                letter != dollar || seen == kept
            });
        }
    }
    if word.last() == Some(&dollar) {
        uniform.append_letters(1 + random.below(3), random, word);
    }
}
