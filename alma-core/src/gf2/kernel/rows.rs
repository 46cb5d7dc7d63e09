//! Products row by row, for factors that are sparse or narrow.

use super::{Factor, Sum, prefetch};
use crate::gf2::{BitMatrix, bits};

#[inline(always)]
pub fn add_product(mut sum: Sum, left: Factor, right: Factor) {
    for row in 0..left.rows() {
        let mut ahead = bits::ones(left.row(row)).skip(4);
        for inner in bits::ones(left.row(row)) {
            if let Some(soon) = ahead.next() {
                (0..right.width()).step_by(8).for_each(|word| prefetch(right.row(soon), word));
            }
            bits::add(sum.row(row), right.row(inner));
        }
    }
}

#[inline(always)]
pub fn add_dots(mut sum: Sum, left: Factor, columns: &BitMatrix) {
    for (index, column) in columns.each_row().enumerate() {
        let used: Vec<_> = (0..column.len()).filter(|&word| column[word] != 0).collect();
        if used.is_empty() {
            continue;
        }
        // Reading only the words that matter spares most cache lines of `left`.
        let is_sparse = used.len() * 8 <= column.len();
        for row in 0..left.rows() {
            let words = left.row(row);
            let entry = if is_sparse {
                used.iter().fold(0, |folded, &word| folded ^ words[word] & column[word]).count_ones() % 2 == 1
            } else {
                bits::dot(words, column)
            };
            sum.row(row)[0] ^= u64::from(entry) << index;
        }
    }
}
