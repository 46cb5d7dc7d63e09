//! The method of the Four Russians: tabulate all sums of a few rows, then add one sum for each few bits.
//! See Albrecht, Bard and Hart, "Efficient Multiplication of Dense Matrices over GF(2)" (TOMS 2010).
//!
//! The right factor is cut into *strips* of columns, and a *step* takes 32 rows of one strip. The 32 bits of a left
//! row that belong to a step are its *selector*. A step's tables take 28 KB at most, so that they stay in the
//! first-level cache.

use super::piece::Piece;
use super::{Factor, Sum, prefetch};

/// The most words of a left row whose selectors are laid out together.
const DEPTH: usize = 64;
/// The *layouts*: for each table of a step, the number of its rows.
const SHORT_TABLES: [usize; 6] = [6, 6, 5, 5, 5, 5];
const LONG_TABLES: [usize; 5] = [7, 7, 6, 6, 6];
/// The entries of all long tables.
const ENTRIES: usize = 448;
/// Long tables take longer to fill, and save each left row a lookup. That pays from so many rows on.
const MANY_ROWS: usize = 800;
/// The rows of the sum are fetched so many before their turn.
const ROWS_AHEAD: usize = 8;

/// The tables of a step, one after another. They are aligned so that no entry lies in two cache lines.
#[repr(align(64))]
struct Tables<P>([P; ENTRIES]);

/// The strips are `Wide`, but for a last one that fits into `Narrow`.
#[inline(always)]
pub fn add_product<Wide: Piece, Narrow: Piece>(mut sum: Sum, left: Factor, right: Factor) {
    let depth = left.width().div_ceil(left.width().div_ceil(DEPTH));
    let mut selectors = vec![0; 2 * depth * column_length(left.rows())];
    for inner in (0..left.width()).step_by(depth) {
        let right = right.band(64 * inner, 64 * depth);
        lay_out_selectors(left.strip(inner..inner + depth), &mut selectors);
        for word in (0..right.width()).step_by(Wide::WORDS) {
            if Narrow::WORDS < Wide::WORDS && right.width() - word <= Narrow::WORDS {
                add_strip::<Narrow>(&mut sum, &selectors, right, word, &LONG_TABLES);
            } else if left.rows() >= MANY_ROWS {
                add_strip::<Wide>(&mut sum, &selectors, right, word, &LONG_TABLES);
            } else {
                add_strip::<Wide>(&mut sum, &selectors, right, word, &SHORT_TABLES);
            }
        }
    }
}

/// Adds the product with the strip that starts at `word`.
#[inline(always)]
fn add_strip<P: Piece>(sum: &mut Sum, selectors: &[u32], right: Factor, word: usize, layout: &[usize]) {
    let rows = sum.rows();
    let mut totals = vec![P::zero(); rows];
    let Tables(tables) = &mut Tables([P::zero(); ENTRIES]);
    for (first, selectors) in (0..right.rows()).step_by(32).zip(selectors.chunks(column_length(rows))) {
        let mut pieces = [P::zero(); 32];
        for (row, piece) in (first..).zip(&mut pieces) {
            *piece = P::load(right.tail(row, word));
            prefetch_piece::<P>(right.tail(row + 32, word));
        }
        let mut unused = (&mut tables[..], &pieces[..]);
        for &count in layout {
            let (table, later_tables) = unused.0.split_at_mut(1 << count);
            tabulate(table, &unused.1[..count]);
            unused = (later_tables, &unused.1[count..]);
        }
        for (total, &selector) in totals.iter_mut().zip(selectors) {
            *total = plus_selected(*total, tables, layout, selector);
        }
    }
    for (row, total) in totals.into_iter().enumerate() {
        prefetch_piece::<P>(&sum.row((row + ROWS_AHEAD).min(rows - 1))[word..]);
        total.add_to(&mut sum.row(row)[word..]);
    }
}

/// A piece is rarely aligned, so it may lie in two cache lines.
#[inline(always)]
fn prefetch_piece<P: Piece>(words: &[u64]) {
    prefetch(words, 0);
    prefetch(words, P::WORDS - 1);
}

/// Fills a table with all sums of the `rows`. It goes in groups of eight, which are made in registers, and
/// takes the groups in the order of a Gray code, so that each differs from the last by one row.
#[inline(always)]
fn tabulate<P: Piece>(table: &mut [P], rows: &[P]) {
    let (a, b, c) = (rows[0], rows[1], rows[2]);
    let groups = table.as_chunks_mut::<8>().0;
    let mut base = P::zero();
    for index in 0..groups.len() {
        if index > 0 {
            base = base.plus(rows[3 + index.trailing_zeros() as usize]);
        }
        let halves = groups[index ^ index >> 1].as_chunks_mut::<4>().0;
        for (half, base) in halves.iter_mut().zip([base, base.plus(c)]) {
            *half = [base, base.plus(a), base.plus(b), base.plus(b).plus(a)];
        }
    }
}

#[inline(always)]
fn plus_selected<P: Piece>(mut total: P, tables: &[P; ENTRIES], layout: &[usize], selector: u32) -> P {
    let mut unused_bits = selector as usize;
    let mut start = 0;
    for &count in layout {
        total = total.plus(tables[start + unused_bits % (1 << count)]);
        unused_bits >>= count;
        start += 1 << count;
    }
    total
}

/// An odd number of cache lines, so that the columns do not compete for places in the cache.
fn column_length(rows: usize) -> usize {
    (rows.div_ceil(16) | 1) * 16
}

/// Writes the selectors column by column, so that the inner loop reads them in order. Sixteen rows go
/// together, since they fill one cache line of each column.
#[inline(always)]
fn lay_out_selectors(left: Factor, selectors: &mut [u32]) {
    let length = column_length(left.rows());
    for first in (0..left.rows()).step_by(16) {
        let mut rows = [&[][..]; 16];
        for (row, words) in (first..).zip(&mut rows) {
            *words = left.row(row.min(left.rows() - 1));
            for word in (0..left.width()).step_by(8) {
                prefetch(left.tail(row + 16, 0), word);
            }
        }
        for (word, columns) in selectors.chunks_exact_mut(2 * length).take(left.width()).enumerate() {
            let mut values = [0; 16];
            for (value, row) in values.iter_mut().zip(rows) {
                *value = row[word];
            }
            columns[first..][..16].copy_from_slice(&values.map(|value| value as u32));
            columns[length + first..][..16].copy_from_slice(&values.map(|value| (value >> 32) as u32));
        }
    }
}
