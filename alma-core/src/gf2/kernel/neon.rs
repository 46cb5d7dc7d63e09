//! The method of the Four Russians on ARM's 128-bit vectors.
//!
//! A strip is two vectors wide, so that the eight tables for one word of the left factor take 64 KiB.
//! That is the first-level cache of most 64-bit ARM cores.

use std::arch::aarch64::{uint64x2x2_t, vdupq_n_u64, veorq_u64, vld1q_u64_x2, vst1q_u64_x2};

use super::{Factor, Sum};

/// The words of a row that lie in one strip.
const STRIP: usize = 4;

/// The part of a row that lies in one strip.
type Piece = uint64x2x2_t;

/// All sums of eight pieces, indexed by the byte that selects them.
type Table = [Piece; 256];

#[target_feature(enable = "neon")]
pub fn add_product(mut sum: Sum, left: Factor, right: Factor) {
    let zero = uint64x2x2_t(vdupq_n_u64(0), vdupq_n_u64(0));
    // Each strip reads all of the left factor, a column of words at a time.
    let columns: Vec<Vec<u64>> =
        (0..left.width()).map(|word| (0..left.rows()).map(|row| left.row(row)[word]).collect()).collect();
    let mut tables = vec![[zero; 256]; 8];
    let mut totals = vec![zero; left.rows()];
    for first in (0..right.width()).step_by(STRIP) {
        let words = first..right.width().min(first + STRIP);
        for (row, total) in totals.iter_mut().enumerate() {
            *total = load(&sum.row(row)[words.clone()]);
        }
        for (word, column) in columns.iter().enumerate() {
            for (byte, table) in tables.iter_mut().enumerate() {
                tabulate(
                    table,
                    std::array::from_fn(|bit| load(right.tail(word * 64 + byte * 8 + bit, first))),
                );
            }
            add_selected(&mut totals, column, &tables[..8]);
        }
        for (row, &total) in totals.iter().enumerate() {
            store(total, &mut sum.row(row)[words.clone()]);
        }
    }
}

/// Entry 0 is never written, and stays zero.
#[inline]
#[target_feature(enable = "neon")]
fn tabulate(table: &mut Table, rows: [Piece; 8]) {
    for (bit, row) in rows.into_iter().enumerate() {
        for earlier in 0..1 << bit {
            table[1 << bit | earlier] = add(table[earlier], row);
        }
    }
}

/// Adds to each total the entries that the eight bytes of its selector name.
#[inline]
#[target_feature(enable = "neon")]
fn add_selected(totals: &mut [Piece], selectors: &[u64], tables: &[Table]) {
    for (total, selector) in totals.iter_mut().zip(selectors) {
        let entries = tables.iter().zip(selector.to_le_bytes()).map(|(table, byte)| table[usize::from(byte)]);
        *total = entries.fold(*total, |total, entry| add(total, entry));
    }
}

#[inline]
#[target_feature(enable = "neon")]
fn add(first: Piece, second: Piece) -> Piece {
    uint64x2x2_t(veorq_u64(first.0, second.0), veorq_u64(first.1, second.1))
}

/// The first words of the slice, padded with zeros.
#[inline]
#[target_feature(enable = "neon")]
fn load(words: &[u64]) -> Piece {
    let padded: [u64; STRIP] = match words.first_chunk() {
        Some(&full) => full,
        None => std::array::from_fn(|index| words.get(index).copied().unwrap_or(0)),
    };
    // SAFETY: this reads the four words of `padded`.
    unsafe { vld1q_u64_x2(padded.as_ptr()) }
}

/// Writes as many words as the slice has, which is at most a strip's.
#[inline]
#[target_feature(enable = "neon")]
fn store(piece: Piece, words: &mut [u64]) {
    let mut padded = [0; STRIP];
    // SAFETY: this writes the four words of `padded`.
    unsafe { vst1q_u64_x2(padded.as_mut_ptr(), piece) };
    words.iter_mut().zip(padded).for_each(|(word, value)| *word = value);
}
