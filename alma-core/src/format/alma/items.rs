//! The lines that several of the Java tool's formats have.

use crate::Result;
use crate::format::text::{Line, Lines};
use crate::limits::MAX_WORD_LENGTH;
use crate::words::Alphabet;

/// The settings for approximate equivalence that some of the Java tool's files carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TestHints {
    /// The longest test.
    pub max_length: u64,
    /// The tests in each equivalence query.
    pub tests: u64,
    /// The most equivalence queries.
    pub limit: u64,
}

/// A line that holds one number.
pub fn read_count(lines: &mut Lines, what: &str, range: std::ops::RangeInclusive<usize>) -> Result<usize> {
    let line = lines.expect(what)?;
    line.number(line.numbers(), what, *range.start() as u64..=*range.end() as u64).map(|count| count as usize)
}

pub fn read_hints(lines: &mut Lines) -> Result<TestHints> {
    Ok(TestHints {
        max_length: read_count(lines, "the maximum test length", 0..=MAX_WORD_LENGTH)? as u64,
        tests: read_count(lines, "the number of tests", 1..=usize::MAX / 2)? as u64,
        limit: read_count(lines, "the limit on equivalence queries", 1..=usize::MAX / 2)? as u64,
    })
}

pub fn read_alphabet<'a>(lines: &mut Lines<'a>) -> Result<(Alphabet, Line<'a>)> {
    let line = lines.expect("the alphabet")?;
    let names = line.names()?.split_whitespace();
    Ok((line.locate(Alphabet::new(names))?, line))
}
