//! Small changes to a word.

use crate::Random;
use crate::equivalence::distribution::Distribution;
use crate::words::{Word, split_lasso};

/// Inserts, deletes or replaces a few letters, or repeats or drops a stretch.
pub fn edit(word: &mut Word, letters: &Distribution, random: &mut Random) {
    loop {
        let at = random.up_to(word.len());
        let end = at + random.up_to((word.len() - at).min(8));
        match random.below(5) {
            0 if at < word.len() => word[at] = *random.pick(&letters.letters),
            1 if at < word.len() => drop(word.remove(at)),
            2 => drop(word.drain(at..end)),
            3 => {
                word.extend_from_within(at..end);
                word[end..].rotate_right(end - at);
            }
            _ => word.insert(at, *random.pick(&letters.letters)),
        }
        if random.one_in(2) {
            return;
        }
    }
}

/// Replaces one letter or two, which keeps the shape of a word with fixed fields.
pub fn substitute(word: &mut Word, letters: &Distribution, random: &mut Random) {
    for _ in 0..word.len().min(1 + random.below(2)) {
        let at = random.below(word.len());
        word[at] = *random.pick(&letters.letters);
    }
}

/// Repeats a short stretch of a word, or a new letter, until it has about `length` letters.
pub fn pump(word: &mut Word, length: usize, letters: &Distribution, random: &mut Random) {
    let at = random.up_to(word.len());
    let stretch = match &word[at..word.len().min(at + random.up_to(3))] {
        [] => vec![*random.pick(&letters.letters)],
        stretch => stretch.to_vec(),
    };
    let added = length.saturating_sub(word.len()) / stretch.len() * stretch.len();
    word.splice(at..at, stretch.into_iter().cycle().take(added));
}

/// Spells the same infinite word another way, and sometimes edits that. A finite word is only edited.
pub fn respell(word: &mut Word, letters: &Distribution, random: &mut Random) {
    let lasso = letters.dollar.and_then(|dollar| split_lasso(word, dollar));
    let Some((at, period)) = lasso.map(|(stem, cycle)| (stem.len(), cycle.len())) else {
        return edit(word, letters, random);
    };
    // Unroll part of the loop into the stem.
    let unrolled = random.up_to(2 * period);
    for offset in 0..unrolled {
        word.push(word[at + 1 + offset]);
    }
    word[at..=at + unrolled].rotate_left(1);
    if random.one_in(2) {
        word.extend_from_within(at + unrolled + 1..);
    }
    if random.one_in(2) {
        edit(word, letters, random);
    }
}

/// Makes a word a well-formed lasso, if lassos are what is tested.
pub fn repair(word: &mut Word, letters: &Distribution, random: &mut Random) {
    let Some(dollar) = letters.dollar else { return };
    match word.iter().filter(|&&letter| letter == dollar).count() {
        0 => word.insert(random.below(word.len().max(1)), dollar),
        1 => {}
        several => {
            let (kept, mut seen) = (random.below(several) + 1, 0);
            word.retain(|&letter| {
                seen += usize::from(letter == dollar);
                letter != dollar || seen == kept
            });
        }
    }
    if word.last() == Some(&dollar) {
        letters.append_letters(1 + random.below(3), random, word);
    }
}
