//! Products with GFNI, whose affine instruction multiplies 8 × 8 bit tiles, one in each 64-bit lane.
//!
//! Both factors are cut into tiles on the fly. A block of the right factor stays in the second-level
//! cache, and each group of left rows in the first while it passes over that block. Their sums stay
//! in registers for the whole depth of the block.

use std::cell::Cell;
use std::ops::Range;

use super::lanes::{Vector, Ymm, Zmm, transpose_bytes};
use super::{Factor, Line, Sum, prefetch};

/// The most words of a left row, or 64 times the rows of the right factor, that make a block.
const DEPTH: usize = 32;
/// The most for a block's depth times its width, both in words. That is 512 KB.
const AREA: usize = 1024;

/// Up to 64 left rows as tiles: by line of the rows, byte of the word, eight rows, and word of the line.
type LeftTiles = [[[Line; 8]; 8]; DEPTH / 8];
/// 64 right rows as tiles, two vectors wide.
type RightTiles<V> = [[V; 2]; 8];

thread_local! {
    /// Room for a block's tiles, kept because fresh memory costs more than a thin product.
    static ROOM: Cell<Vec<Line>> = const { Cell::new(Vec::new()) };
}

#[target_feature(enable = "gfni,avx512f,avx512bw,avx512vl,avx2,bmi1,bmi2")]
pub fn add_product_512(sum: Sum, left: Factor, right: Factor) {
    add_product::<Zmm>(sum, left, right);
}

#[target_feature(enable = "gfni,avx2,bmi1,bmi2")]
pub fn add_product_256(sum: Sum, left: Factor, right: Factor) {
    add_product::<Ymm>(sum, left, right);
}

/// A part of the right factor, as tiles. It has four strips for each vector of a row.
struct Block<'a, V> {
    inner: Range<usize>,
    words: Range<usize>,
    tiles: &'a mut [RightTiles<V>],
}

#[inline(always)]
fn add_product<V: Vector>(mut sum: Sum, left: Factor, right: Factor) {
    let even_part = |whole: usize, most: usize| whole.div_ceil(whole.div_ceil(most));
    // Few rows gain more from reading the right factor in long runs than from deep sums.
    let depth = even_part(left.width(), if left.rows() < 512 { DEPTH / 2 } else { DEPTH });
    let span = even_part(right.width(), AREA / depth.next_multiple_of(8)).next_multiple_of(V::LANES);
    let mut room = ROOM.take();
    room.resize(room.len().max(8 * (depth + 1) * span), Line::default());
    // SAFETY: any bits are a valid vector.
    let (_, tiles, _) = unsafe { room.align_to_mut::<RightTiles<V>>() };
    let mut left_tiles = LeftTiles::default();
    for inner in (0..left.width()).step_by(depth) {
        for word in (0..right.width()).step_by(span) {
            let (inner, words) =
                (inner..left.width().min(inner + depth), word..right.width().min(word + span));
            let mut block = Block { inner, words, tiles: &mut *tiles };
            block.pack(right);
            let mut row = 0;
            while row < left.rows() {
                // As many tiles above one another as the registers have room for, and the rows fill.
                row += match (left.rows() - row).div_ceil(8).min(V::LANES) {
                    8 => block.add_rows::<8>(&mut sum, left, row, &mut left_tiles),
                    4.. => block.add_rows::<4>(&mut sum, left, row, &mut left_tiles),
                    2.. => block.add_rows::<2>(&mut sum, left, row, &mut left_tiles),
                    _ => block.add_rows::<1>(&mut sum, left, row, &mut left_tiles),
                };
            }
        }
    }
    ROOM.set(room);
}

impl<V: Vector> Block<'_, V> {
    /// Strips are a little longer than they need be, so that they do not compete for places in the cache.
    #[inline(always)]
    fn strip_length(&self) -> usize {
        self.inner.len() + 1
    }

    /// Goes row by row, which is the order of memory. The instruction takes its tiles transposed and
    /// upside down.
    #[inline(always)]
    fn pack(&mut self, right: Factor) {
        let length = self.strip_length();
        for step in 0..8 * self.inner.len() {
            let mut rows = [&[][..]; 8];
            for (offset, row) in rows.iter_mut().enumerate() {
                *row = right.tail(self.inner.start * 64 + step * 8 + 7 - offset, 0);
            }
            for (word, strips) in self.words.clone().step_by(V::LANES).zip(self.tiles.chunks_mut(4 * length))
            {
                let mut vectors = [V::splat(0); 8];
                for (vector, row) in vectors.iter_mut().zip(rows) {
                    prefetch(row, word + 7 + 16 * right.stride());
                    *vector = V::load(row.get(word..).unwrap_or_default());
                }
                for (index, tile) in V::transpose_lanes(transpose_bytes(vectors)).into_iter().enumerate() {
                    strips[index / 2 * length + step / 8][step % 8][index % 2] =
                        V::splat(0x0102_0408_1020_4080).times(tile);
                }
            }
        }
    }

    /// Adds the product of `8 * HEIGHT` left rows, from `first` on, with this block. Returns that number.
    #[inline(always)]
    fn add_rows<const HEIGHT: usize>(
        &self,
        sum: &mut Sum,
        left: Factor,
        first: usize,
        left_tiles: &mut LeftTiles,
    ) -> usize {
        pack_left::<V>(left, first, HEIGHT, self.inner.clone(), left_tiles);
        let rows = first..left.rows().min(first + 8 * HEIGHT);
        let mut next_rows = rows.end..left.rows().min(rows.end + 8 * HEIGHT);
        let share = next_rows.len().div_ceil(self.words.len().div_ceil(2));
        let mut products = [[V::splat(0); 8]; HEIGHT];
        let length = self.strip_length();
        for (word, strips) in self.words.clone().step_by(V::LANES).zip(self.tiles.chunks(4 * length)) {
            // With eight lanes, each vector is one word of the row, and those past its end can be left out.
            let used = if V::LANES == 8 { (self.words.end - word).div_ceil(2).min(4) } else { 4 };
            for (index, strip) in strips.chunks(length).take(used).enumerate() {
                // No hardware guesses these strides, and here the waiting is hidden.
                for row in rows.clone().skip(index).step_by(used) {
                    prefetch(sum.row(row), word);
                    prefetch(sum.row(row), word + V::LANES - 1);
                }
                for row in next_rows.by_ref().take(share) {
                    (self.inner.start..self.inner.end + 7)
                        .step_by(8)
                        .for_each(|at| prefetch(left.row(row), at));
                }
                let sums = multiply_tiles::<V, HEIGHT>(left_tiles, &strip[..self.inner.len()]);
                for (products, sums) in products.iter_mut().zip(sums) {
                    products[2 * index..][..2].copy_from_slice(&sums);
                }
            }
            let end = self.words.end.min(word + V::LANES);
            for (group, &tiles) in products.iter().enumerate() {
                for (offset, product) in transpose_bytes(V::transpose_lanes(tiles)).into_iter().enumerate() {
                    let row = first + 8 * group + offset;
                    if row < rows.end {
                        let words = &mut sum.row(row)[word..end];
                        V::load(words).xor(product).store(words);
                    }
                }
            }
        }
        8 * HEIGHT
    }
}

#[inline(always)]
fn pack_left<V: Vector>(
    left: Factor,
    first: usize,
    height: usize,
    inner: Range<usize>,
    tiles: &mut LeftTiles,
) {
    for (group, first) in (first..).step_by(8).take(height).enumerate() {
        let mut rows = [&[][..]; 8];
        for (offset, row) in rows.iter_mut().enumerate() {
            *row = left.tail(first + offset, inner.start);
        }
        for word in (0..inner.len()).step_by(V::LANES) {
            let mut vectors = [V::splat(0); 8];
            for (vector, row) in vectors.iter_mut().zip(rows) {
                *vector = V::load(row.get(word..).unwrap_or_default());
            }
            for (byte, vector) in transpose_bytes(vectors).into_iter().enumerate() {
                vector.store(&mut tiles[word / 8][byte][group].0[word % 8..][..V::LANES]);
            }
        }
    }
}

#[inline(always)]
fn multiply_tiles<V: Vector, const HEIGHT: usize>(
    left: &LeftTiles,
    right: &[RightTiles<V>],
) -> [[V; 2]; HEIGHT] {
    let mut sums = [[V::splat(0); 2]; HEIGHT];
    // Two steps at a time, since AVX-512 adds three vectors in one instruction.
    for (step, [even, odd]) in right.as_flattened().as_chunks::<2>().0.iter().enumerate() {
        let (line, byte, word) = (&left[step / 32 % (DEPTH / 8)], step % 4 * 2, step / 4 % 8);
        for (group, sums) in sums.iter_mut().enumerate() {
            let (first, second) =
                (V::splat(line[byte][group].0[word]), V::splat(line[byte + 1][group].0[word]));
            for (half, sum) in sums.iter_mut().enumerate() {
                *sum = sum.xor3(first.times(even[half]), second.times(odd[half]));
            }
        }
    }
    sums
}
