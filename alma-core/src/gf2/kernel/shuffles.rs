//! Products with AVX2's byte shuffle, which looks up 32 entries of a 16-byte table at once.
//!
//! This is the method of the Four Russians with the roles swapped. A *table* holds the 16 sums of four columns
//! of the left factor, for eight of its rows. Each column of the right factor picks one of those sums by its
//! four entries, its *index*. So the work that is done once for each entry of the right factor is small, and
//! that suits a left factor of few rows. The product comes out with eight rows in each byte, and is
//! transposed at the end.
//!
//! A *strip* is 256 columns of the right factor, a *step* four of its rows, and a *block* 64 steps.

use std::arch::x86_64::*;

use super::lanes::{Vector, Ymm, swap_bits, transpose_bits};
use super::piece::Piece;
use super::{Factor, Sum, prefetch};

/// The words of a left row that make a block. Its indices for one strip then take 16 KB, and stay in the
/// first-level cache.
const DEPTH: usize = 4;
/// The steps of a block.
const STEPS: usize = 16 * DEPTH;
/// The most tiles that are summed up together. That is 256 KB, which the second-level cache holds.
const MOST_TILES: usize = 1024;

/// Eight rows of a strip, transposed: bit `i` of byte `p` of vector `j` is the entry in row `i` and column `8p + j`.
type Tile = [Ymm; 8];
/// Four rows of a strip, in the low halves of a tile's bytes.
type Indices = [Ymm; 8];
/// The tables of eight left rows in one block.
type Tables = [[u8; 16]; STEPS];

#[target_feature(enable = "avx2,bmi1,bmi2")]
pub fn add_product(mut sum: Sum, left: Factor, right: Factor) {
    let strips = right.width().div_ceil(Ymm::LANES);
    let panels = (strips * left.rows().div_ceil(8)).div_ceil(MOST_TILES);
    let width = strips.div_ceil(panels) * Ymm::LANES;
    for first in (0..right.width()).step_by(width) {
        let panel = right.strip(first..first + width);
        let tiles = product_as_tiles(left, panel);
        let words = (first..).step_by(Ymm::LANES);
        for (word, tiles) in words.zip(tiles.chunks(left.rows().div_ceil(8))) {
            let end = right.width().min(word + Ymm::LANES);
            for (group, &tile) in tiles.iter().enumerate() {
                for (row, product) in (8 * group..left.rows()).zip(transpose_bits(tile)) {
                    [product].add_to(&mut sum.row(row)[word..end]);
                }
            }
        }
    }
}

/// The tiles come strip by strip, and from the top down in each.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2")]
fn product_as_tiles(left: Factor, right: Factor) -> Vec<Tile> {
    let groups = left.rows().div_ceil(8);
    let mut tiles = vec![[Ymm::splat(0); 8]; right.width().div_ceil(Ymm::LANES) * groups];
    let mut tables: Vec<Tables> = vec![[[0; 16]; STEPS]; groups];
    let mut indices = [[Ymm::splat(0); 8]; STEPS];
    for inner in (0..left.width()).step_by(DEPTH) {
        let indices = &mut indices[..STEPS.min((right.rows() - 64 * inner).div_ceil(4))];
        let mut rows = [&[][..]; 4 * STEPS];
        for (row, words) in (64 * inner..).zip(&mut rows) {
            *words = right.tail(row, 0);
        }
        for (group, tables) in tables.iter_mut().enumerate() {
            tabulate(tables, left, 8 * group, inner);
        }
        let mut next_block = Prefetcher::new(right, 64 * (inner + DEPTH));
        for (strip, tiles) in tiles.chunks_mut(groups).enumerate() {
            for (indices, rows) in indices.iter_mut().zip(rows.as_chunks().0) {
                next_block.fetch_two_lines();
                *indices = indices_of(rows, strip * Ymm::LANES);
            }
            for (tile, tables) in tiles.iter_mut().zip(&tables) {
                add_selected(tile, tables, indices);
            }
        }
    }
    tiles
}

/// Fetches rows in the order of memory. A block is read down its columns, which no processor foresees.
struct Prefetcher<'a> {
    factor: Factor<'a>,
    row: usize,
    unfetched: &'a [u64],
}

impl<'a> Prefetcher<'a> {
    #[inline(always)]
    fn new(factor: Factor<'a>, row: usize) -> Self {
        Self { factor, row, unfetched: factor.tail(row, 0) }
    }

    /// That is as much as one step of one strip reads.
    #[inline(always)]
    fn fetch_two_lines(&mut self) {
        if self.unfetched.is_empty() {
            return;
        }
        prefetch(self.unfetched, 0);
        prefetch(self.unfetched, 8);
        self.unfetched = self.unfetched.get(16..).unwrap_or_default();
        if self.unfetched.is_empty() {
            *self = Self::new(self.factor, self.row + 1);
        }
    }
}

/// Fills the tables of the eight rows from `first` on, for the block that starts at word `inner`.
#[inline]
#[target_feature(enable = "avx2")]
fn tabulate(tables: &mut Tables, left: Factor, first: usize, inner: usize) {
    let mut rows = [Ymm::splat(0); 8];
    for (offset, row) in rows.iter_mut().enumerate() {
        *row = Ymm::load(left.tail(first + offset, inner));
    }
    let columns = transpose_bits(rows);
    for (half, columns) in columns.as_chunks::<4>().0.iter().enumerate() {
        // Vector `i` gets entry `i` of 32 tables, one in each byte.
        let mut sums = [_mm256_setzero_si256(); 16];
        for (bit, column) in columns.iter().enumerate() {
            for earlier in 0..1 << bit {
                sums[1 << bit | earlier] = _mm256_xor_si256(sums[earlier], column.0);
            }
        }
        let sums = interleave(interleave(interleave(interleave(sums))));
        for (byte, both) in sums.into_iter().enumerate() {
            let [low, high]: [[u8; 16]; 2] = bytemuck::cast(both);
            tables[2 * byte + half] = low;
            tables[2 * (16 + byte) + half] = high;
        }
    }
}

/// Merges the bytes of vector `i` with those of vector `i + 8`. Four such rounds transpose the 16 × 16 bytes in
/// each half of the vectors.
#[inline]
#[target_feature(enable = "avx2")]
fn interleave(vectors: [__m256i; 16]) -> [__m256i; 16] {
    let mut merged = vectors;
    for index in 0..8 {
        merged[2 * index] = _mm256_unpacklo_epi8(vectors[index], vectors[index + 8]);
        merged[2 * index + 1] = _mm256_unpackhi_epi8(vectors[index], vectors[index + 8]);
    }
    merged
}

#[inline]
#[target_feature(enable = "avx2")]
fn indices_of(rows: &[&[u64]; 4], word: usize) -> Indices {
    let mut vectors = [Ymm::splat(0); 4];
    for (vector, row) in vectors.iter_mut().zip(rows) {
        *vector = Ymm::load(row.get(word..).unwrap_or_default());
    }
    let [a, b, c, d] = vectors;
    let ([a, c], [b, d]) = (swap_bits(a, c, 2), swap_bits(b, d, 2));
    let ([a, b], [c, d]) = (swap_bits(a, b, 1), swap_bits(c, d, 1));
    let mut indices = [a, b, c, d, a.shift_right(4), b.shift_right(4), c.shift_right(4), d.shift_right(4)];
    for index in &mut indices {
        index.0 = _mm256_and_si256(index.0, _mm256_set1_epi8(0x0F));
    }
    indices
}

/// The inner loop, during which the tile stays in registers.
#[inline]
#[target_feature(enable = "avx2")]
fn add_selected(tile: &mut Tile, tables: &Tables, indices: &[Indices]) {
    let mut sums = *tile;
    for (&table, indices) in tables.iter().zip(indices) {
        let table = _mm256_broadcastsi128_si256(bytemuck::cast(table));
        for (sum, index) in sums.iter_mut().zip(indices) {
            sum.0 = _mm256_xor_si256(sum.0, _mm256_shuffle_epi8(table, index.0));
        }
    }
    *tile = sums;
}
