//! M2MAs: the alphabet, the dimension, the final vector, and each letter's matrix.

use std::io::{self, Write};

use super::{read_alphabet, read_count};
use crate::format::Text;
use crate::format::text::{Line, excerpt};
use crate::gf2::{BitMatrix, BitVector, bits};
use crate::limits::MAX_FILE_STATES;
use crate::m2ma::Evidence;
use crate::{M2ma, Result};

/// Four entries as they are usually written, `0 0 0 0 `, in one little-endian word.
const FOUR_ZEROS: u64 = u64::from_le_bytes(*b"0 0 0 0 ");
const FOUR_DIGITS: u64 = 0x0001_0001_0001_0001;

const EVIDENCE: &str = "evidence:";

/// The last line of a model in which `$` is a letter of finite words. It is no comment, so that a
/// reader that would take those words for lassos refuses the file.
const FINITE_WORDS: &str = "words: finite";

/// Reads an M2MA.
pub fn read_m2ma(text: &Text) -> Result<M2ma> {
    let mut lines = text.lines();
    let (alphabet, _) = read_alphabet(&mut lines)?;
    // A formula is the one kind that has a single line and does not show what it is.
    lines.clone().expect("the dimension, unless this is an LTL formula, which needs --from ltl")?;
    let dimension = read_count(&mut lines, "the dimension", 1..=MAX_FILE_STATES)?;
    let mut finals = BitVector::zeros(dimension);
    read_row(&lines.expect("the final vector")?, dimension, finals.words_mut())?;
    let mut row = finals.words().to_vec();
    let mut matrices = Vec::new();
    for name in alphabet.names() {
        // Rows are added as they come, so that a false dimension allocates nothing.
        let mut matrix = BitMatrix::zeros(0, dimension);
        for number in 1..=dimension {
            let line =
                lines.expect(format_args!("row {number} of {dimension} of the matrix for `{name}`"))?;
            read_row(&line, dimension, &mut row)?;
            matrix.push_row(&row);
        }
        matrices.push(matrix.into());
    }
    let has_finite_words = lines
        .clone()
        .next()
        .is_some_and(|line| line.numbers().split_whitespace().eq(FINITE_WORDS.split(' ')));
    if has_finite_words {
        lines.next();
    }
    lines.finish(format_args!("{} matrices of {dimension} rows", alphabet.size()))?;
    let matrix_of: Vec<_> = (0..alphabet.size() as u32).collect();
    let model = M2ma::new(alphabet, BitVector::unit(dimension, 0), matrices, &matrix_of, finals)?;
    let model = if has_finite_words { model.over_finite_words() } else { model };
    Ok(model.with_evidence(read_evidence(text)))
}

/// Reads `// evidence: NAME` from the comments before the alphabet.
fn read_evidence(text: &Text) -> Evidence {
    let lines = text.content().lines().map(str::trim).filter(|line| !line.is_empty());
    let mut comments = lines.map_while(|line| line.strip_prefix("//"));
    Evidence::named(
        comments.find_map(|comment| comment.trim().strip_prefix(EVIDENCE)?.split_whitespace().next()),
    )
}

fn read_row(line: &Line, dimension: usize, row: &mut [u64]) -> Result<()> {
    row.fill(0);
    let text = line.numbers();
    // Whole words of entries with single spaces, which is nearly all of a large file.
    let mut count = 0;
    for (word, bytes) in row[..dimension / 64].iter_mut().zip(text.as_bytes().as_chunks::<128>().0) {
        let (mut packed, mut other_bits) = (0, 0);
        for (index, &four) in bytes.as_chunks::<8>().0.iter().enumerate() {
            let digits = u64::from_le_bytes(four) ^ FOUR_ZEROS;
            other_bits |= digits & !FOUR_DIGITS;
            // The product gathers the four digits, 16 bits apart, at the top.
            packed |= (digits.wrapping_mul(0x1000_2000_4000_8000) >> 60) << (4 * index);
        }
        if other_bits != 0 {
            break;
        }
        (*word, count) = (packed, count + 64);
    }
    for item in text[2 * count..].split_whitespace() {
        match item {
            "1" if count < dimension => bits::flip(row, count),
            "0" | "1" => {}
            _ => {
                return Err(line.error(format!(
                    "expected entries 0 or 1 with spaces between them, but found `{}`",
                    excerpt(item, 30)
                )));
            }
        }
        count += 1;
    }
    if count != dimension {
        return Err(
            line.error(format!("expected {dimension} entries, as many as the dimension, but found {count}"))
        );
    }
    Ok(())
}

/// Writes an M2MA, in a basis whose initial vector is (1 0 ... 0) as the format demands.
pub fn write_m2ma(automaton: &M2ma, out: &mut dyn Write) -> io::Result<()> {
    if !automaton.is_normalized() {
        return write_m2ma(&automaton.clone().normalized(), out);
    }
    let (alphabet, dimension) = (automaton.alphabet(), automaton.dimension());
    let mut line = Vec::new();
    let mut write_row = |out: &mut dyn Write, row: &[u64]| {
        line.clear();
        for nibble in 0..dimension.div_ceil(4) {
            let entries = row[nibble / 16] >> (nibble % 16 * 4) & 15;
            line.extend((FOUR_ZEROS | (entries * 0x0000_2000_4000_8001) & FOUR_DIGITS).to_le_bytes());
        }
        line[2 * dimension - 1] = b'\n';
        out.write_all(&line[..2 * dimension])
    };
    if let Some(evidence) = automaton.evidence().name() {
        writeln!(out, "// {EVIDENCE} {evidence}")?;
    }
    writeln!(out, "// alphabet\n{}\n// dimension\n{dimension}\n// final vector", alphabet.names().join(" "))?;
    write_row(out, automaton.finals().words())?;
    for letter in alphabet.letters() {
        writeln!(out, "// matrix for {}", alphabet.name(letter))?;
        automaton.matrix(letter).to_dense().each_row().try_for_each(|row| write_row(out, row))?;
    }
    if alphabet.has_ordinary_dollar() {
        writeln!(out, "// `$` is a letter like any other\n{FINITE_WORDS}")?;
    }
    Ok(())
}
