//! The value of `--alphabet`.

use alma_core::words::{Alphabet, letter_of_character};

/// Each character is a letter. Spaces between all of them only separate, as in a word, and `0-9`, `a-f` or
/// `A-Z` is a range.
pub fn parse(text: &str) -> Result<Alphabet, String> {
    let characters: Vec<char> = text.chars().collect();
    let is_spaced = characters.len() % 2 == 1
        && characters.iter().enumerate().all(|(place, &character)| (character == ' ') == (place % 2 == 1));
    let letters =
        if is_spaced { characters.into_iter().step_by(2).collect() } else { with_ranges(&characters) };
    Alphabet::finite(letters.into_iter().map(letter_of_character))
        .map_err(|error| format!("{error}; write the letters side by side, as in `abc` or `0-9+.-`"))
}

fn with_ranges(mut characters: &[char]) -> Vec<char> {
    let mut letters = Vec::new();
    loop {
        characters = match *characters {
            [first, '-', last, ..] if is_range(first, last) => {
                letters.extend(first..=last);
                &characters[3..]
            }
            [letter, ..] => {
                letters.push(letter);
                &characters[1..]
            }
            [] => return letters,
        };
    }
}

fn is_range(first: char, last: char) -> bool {
    let series = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    first < last && series.iter().any(|holds| holds(&first) && holds(&last))
}
