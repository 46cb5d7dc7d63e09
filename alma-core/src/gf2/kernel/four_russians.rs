//! The method of the Four Russians: tabulate all sums of a few rows, then add one sum for each few bits.
//! See Albrecht, Bard and Hart, "Efficient Multiplication of Dense Matrices over GF(2)" (TOMS 2010).
//!
//! The tables for 32 rows take 16 KB, so that they stay in the first-level cache.

use super::{Factor, Line, Sum, prefetch};
use crate::gf2::bits;

/// For each table: the first of its rows, their number, and where it starts.
const TABLES: [(usize, usize, usize); 6] =
    [(0, 6, 0), (6, 6, 64), (12, 5, 128), (17, 5, 160), (22, 5, 192), (27, 5, 224)];

#[inline(always)]
pub fn add_product(mut sum: Sum, left: Factor, right: Factor) {
    let rows = left.rows();
    let selectors = by_columns(left);
    let mut tables = [Line::default(); 256];
    let mut strip = vec![Line::default(); rows];
    for word in (0..right.width()).step_by(8) {
        strip.fill(Line::default());
        for (step, selectors) in selectors.chunks(column_length(rows)).enumerate() {
            for (first, count, start) in TABLES {
                for bit in 0..count {
                    let row = Line::load(right.tail(step * 32 + first + bit, word));
                    let soon = right.tail(step * 32 + first + bit + 32, word);
                    prefetch(soon, 0);
                    prefetch(soon, 7);
                    let (without, with) = tables[start..].split_at_mut(1 << bit);
                    with.iter_mut().zip(without).for_each(|(with, without)| *with = row.plus(without));
                }
            }
            for (line, &selector) in strip.iter_mut().zip(selectors) {
                let mut total = *line;
                for (first, count, start) in TABLES {
                    total = total.plus(&tables[start + (selector as usize >> first) % (1 << count)]);
                }
                *line = total;
            }
        }
        for (row, line) in strip.iter().enumerate() {
            bits::add(&mut sum.row(row)[word..], &line.0);
        }
    }
}

/// An odd number of cache lines, so that the columns do not compete for places in the cache.
fn column_length(rows: usize) -> usize {
    (rows.div_ceil(16) | 1) * 16
}

/// The half words of a factor column by column, so that the inner loop reads them in order.
#[inline(always)]
fn by_columns(left: Factor) -> Vec<u32> {
    let length = column_length(left.rows());
    let mut selectors = vec![0; 2 * length * left.width()];
    for row in 0..left.rows() {
        for (word, &value) in left.row(row).iter().enumerate() {
            selectors[2 * word * length + row] = value as u32;
            selectors[(2 * word + 1) * length + row] = (value >> 32) as u32;
        }
    }
    selectors
}
