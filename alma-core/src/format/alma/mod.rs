//! The text formats of ALMA, the Java original.

mod buchi;
mod experiments;
mod m2ma;

pub use buchi::{read_nba, read_suba, write_buchi};
pub use experiments::{read_recipe, read_suba_batch};
pub use m2ma::{read_m2ma, write_m2ma};

use super::text::{Line, Lines};
use super::{Kind, Text};
use crate::Result;
use crate::limits::MAX_WORD_LENGTH;
use crate::words::Alphabet;

/// The settings for approximate equivalence that some of ALMA's files carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TestHints {
    /// The longest test.
    pub max_length: u64,
    /// The tests in each equivalence query.
    pub tests: u64,
    /// The most equivalence queries.
    pub limit: u64,
}

/// An "arbitrary" file: settings for a membership function that it only names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arbitrary {
    /// The function's name.
    pub function: String,
    /// The number of the line that it stands on.
    pub function_line: usize,
    /// The test settings.
    pub hints: TestHints,
    /// The alphabet.
    pub alphabet: Alphabet,
}

/// Reads an "arbitrary" file.
pub fn read_arbitrary(text: &Text) -> Result<Arbitrary> {
    let mut lines = text.lines();
    let line = lines.expect("the name of a function")?;
    let (function, function_line) = (line.names()?.into(), line.number);
    let hints = read_hints(&mut lines)?;
    let (alphabet, _) = read_alphabet(&mut lines)?;
    lines.finish("the alphabet")?;
    Ok(Arbitrary { function, function_line, hints, alphabet })
}

/// The formats differ in how many lone numbers come before the alphabet.
pub(super) fn kind_of(text: &Text) -> Option<Kind> {
    let is_number =
        |line: Line| line.numbers().trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
    let numbers: Vec<_> = text.lines().take(6).map(is_number).collect();
    Some(match numbers[..] {
        [false, true, true, true, false] => Kind::Arbitrary,
        [false, true, ..] => Kind::M2ma,
        [true, true, true, true, ..] => Kind::Nba,
        [true, true, true, ..] => Kind::Recipe,
        [true, true, ..] => Kind::SubaBatch,
        [true, ..] => Kind::Suba,
        _ => return None,
    })
}

/// A line that holds one number.
fn read_count(lines: &mut Lines, what: &str, range: std::ops::RangeInclusive<usize>) -> Result<usize> {
    let line = lines.expect(what)?;
    line.number(line.numbers(), what, *range.start() as u64..=*range.end() as u64).map(|count| count as usize)
}

fn read_hints(lines: &mut Lines) -> Result<TestHints> {
    Ok(TestHints {
        max_length: read_count(lines, "the maximum test length", 0..=MAX_WORD_LENGTH)? as u64,
        tests: read_count(lines, "the number of tests", 1..=usize::MAX / 2)? as u64,
        limit: read_count(lines, "the limit on equivalence queries", 1..=usize::MAX / 2)? as u64,
    })
}

fn read_alphabet<'a>(lines: &mut Lines<'a>) -> Result<(Alphabet, Line<'a>)> {
    let line = lines.expect("the alphabet")?;
    let names = line.names()?.split_whitespace();
    Ok((line.locate(Alphabet::new(names))?, line))
}
