//! Transposition in tiles of 512 × 512, so that both matrices are accessed by whole cache lines.

use super::piece::Piece;
use super::{Factor, Line, Sum};
use crate::gf2::bits;

#[inline(always)]
pub fn transpose(source: Factor, mut target: Sum) {
    let width = bits::words_for(source.rows());
    let mut tile = vec![[Line::default(); 64]; width.min(8)];
    for target_word in (0..width).step_by(8) {
        let tile = &mut tile[..(width - target_word).min(8)];
        for source_word in (0..source.width()).step_by(8) {
            for (index, band) in tile.iter_mut().enumerate() {
                for (row, line) in band.iter_mut().enumerate() {
                    *line = Line::load(source.tail((target_word + index) * 64 + row, source_word));
                }
                transpose_eight_blocks(band);
            }
            for column in 0..(source.columns() - source_word * 64).min(512) {
                let words = &mut target.row(source_word * 64 + column)[target_word..];
                for (word, band) in words.iter_mut().zip(tile.iter()) {
                    *word = band[column % 64].0[column / 64];
                }
            }
        }
    }
}

/// Transposes eight 64 × 64 blocks that lie side by side, by swapping ever smaller quadrants.
#[inline(always)]
fn transpose_eight_blocks(lines: &mut [Line; 64]) {
    swap_quadrants::<32>(lines);
    swap_quadrants::<16>(lines);
    swap_quadrants::<8>(lines);
    swap_quadrants::<4>(lines);
    swap_quadrants::<2>(lines);
    swap_quadrants::<1>(lines);
}

#[inline(always)]
fn swap_quadrants<const SIZE: usize>(lines: &mut [Line; 64]) {
    let low_halves = u64::MAX / ((1 << SIZE) + 1);
    for group in lines.chunks_exact_mut(2 * SIZE) {
        let (upper, lower) = group.split_at_mut(SIZE);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            for (upper, lower) in upper.0.iter_mut().zip(&mut lower.0) {
                let difference = (*upper >> SIZE ^ *lower) & low_halves;
                *lower ^= difference;
                *upper ^= difference << SIZE;
            }
        }
    }
}
