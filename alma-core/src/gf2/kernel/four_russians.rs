//! The method of the Four Russians: tabulate all sums of eight rows, then add one sum for each byte.

use super::{Factor, Line, Sum};
use crate::gf2::bits;

#[inline(always)]
pub fn add_product(mut sum: Sum, left: Factor, right: Factor) {
    let rows = left.rows();
    // Column by column, so that the inner loop reads it in order.
    let mut selectors = vec![0; rows * left.width()];
    for row in 0..rows {
        for (word, &value) in left.row(row).iter().enumerate() {
            selectors[word * rows + row] = value;
        }
    }
    let mut tables = vec![[Line::default(); 256]; 8];
    let mut strip = vec![Line::default(); rows];
    for first_word in (0..right.width()).step_by(8) {
        strip.fill(Line::default());
        for (word, selectors) in selectors.chunks(rows).enumerate() {
            for (byte, table) in tables.iter_mut().enumerate() {
                for bit in 0..8 {
                    let row = Line::load(right.tail(word * 64 + byte * 8 + bit, first_word));
                    let (without, with) = table.split_at_mut(1 << bit);
                    with.iter_mut().zip(without).for_each(|(with, without)| *with = row.plus(without));
                }
            }
            let tables = &tables[..8];
            for (line, selector) in strip.iter_mut().zip(selectors) {
                let mut total = *line;
                for (table, byte) in tables.iter().zip(selector.to_le_bytes()) {
                    total = total.plus(&table[usize::from(byte)]);
                }
                *line = total;
            }
        }
        for (row, line) in strip.iter().enumerate() {
            bits::add(&mut sum.row(row)[first_word..], &line.0);
        }
    }
}
