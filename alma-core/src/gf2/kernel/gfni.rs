//! Products with GFNI, whose affine instruction multiplies 8 × 8 bit tiles, one in each 64-bit lane.
//!
//! Both factors are cut into tiles on the fly, a block at a time: 512 rows of the right factor by
//! one vector of columns, which stays in the first-level cache while all left rows pass over it.

use std::arch::x86_64::*;

use super::{Factor, Sum, prefetch};

/// The words of a left row, or 64 times the rows of the right factor, that make a block.
const DEPTH: usize = 8;
/// The most words of a right row that are cut into tiles at once: half the second-level cache.
const SPAN: usize = 128;

#[target_feature(enable = "gfni,avx512f,avx512bw,avx512vl,avx2,bmi1,bmi2")]
pub fn add_product_512(sum: Sum, left: Factor, right: Factor) {
    add_product::<Zmm, 2>(sum, left, right);
}

#[target_feature(enable = "gfni,avx2,bmi1,bmi2")]
pub fn add_product_256(sum: Sum, left: Factor, right: Factor) {
    add_product::<Ymm, 1>(sum, left, right);
}

/// `HEIGHT` is the number of tiles above one another whose sums fit the registers.
#[inline(always)]
fn add_product<V: Vector, const HEIGHT: usize>(mut sum: Sum, left: Factor, right: Factor) {
    let most = DEPTH.min(left.width());
    let span = right.width().div_ceil(right.width().div_ceil(SPAN)).next_multiple_of(V::LANES);
    let mut left_tiles = vec![[[0; 8 * DEPTH]; HEIGHT]; left.rows().div_ceil(8 * HEIGHT)];
    let mut right_tiles = vec![[V::splat(0); 8]; (8 * most + 1) * span / V::LANES];
    for inner in (0..left.width()).step_by(most) {
        let depth = most.min(left.width() - inner);
        pack_left::<V>(left, inner, depth, left_tiles.as_flattened_mut());
        for first in (0..right.width()).step_by(span) {
            let words = (first..right.width().min(first + span)).step_by(V::LANES);
            // Row by row, which is the order of memory. The panels are a little longer than they
            // need be, so that they do not compete for the same places in the cache.
            for index in 0..8 * depth {
                for (word, panel) in words.clone().zip(right_tiles.chunks_mut(8 * most + 1)) {
                    panel[index] = right_factor_tiles(right, inner * 64 + index * 8, word);
                }
            }
            for (word, panel) in words.zip(right_tiles.chunks(8 * most + 1)) {
                for (group, tiles) in left_tiles.iter().enumerate() {
                    let rows = group * HEIGHT * 8..left.rows().min((group + 1) * HEIGHT * 8);
                    // No hardware guesses these strides, and here the waiting is hidden.
                    for row in rows.clone() {
                        prefetch(sum.row(row), word + 2 * V::LANES - 1);
                        if word == 0 {
                            prefetch(left.row(row), inner + 2 * most - 1);
                        }
                    }
                    let mut products = multiply_tiles(tiles, &panel[..8 * depth]);
                    for tiles in &mut products {
                        *tiles = transpose_bytes(*tiles);
                    }
                    for (offset, product) in products.as_flattened().iter().enumerate() {
                        if rows.start + offset < rows.end {
                            let words = &mut sum.row(rows.start + offset)[word..];
                            V::load(words).xor(*product).store(words);
                        }
                    }
                }
            }
        }
    }
}

/// Cuts `depth` words of each row, from word `inner` on, into tiles.
#[inline(always)]
fn pack_left<V: Vector>(left: Factor, inner: usize, depth: usize, tiles: &mut [[u64; 8 * DEPTH]]) {
    for (index, tiles) in tiles.iter_mut().enumerate() {
        for offset in (0..depth).step_by(V::LANES) {
            let mut rows = [V::splat(0); 8];
            for (row, vector) in rows.iter_mut().enumerate() {
                *vector = V::load(left.tail(index * 8 + row, inner + offset));
            }
            for (byte, vector) in transpose_bytes(rows).into_iter().enumerate() {
                vector.store(&mut tiles[byte * DEPTH + offset..][..V::LANES]);
            }
        }
    }
}

/// Eight rows as tiles in the form that the instruction takes: transposed and upside down.
#[inline(always)]
fn right_factor_tiles<V: Vector>(right: Factor, first_row: usize, word: usize) -> [V; 8] {
    let mut rows = [V::splat(0); 8];
    for (offset, vector) in rows.iter_mut().enumerate() {
        let words = right.tail(first_row + 7 - offset, word);
        prefetch(words, 16 * right.stride());
        *vector = V::load(words);
    }
    let mut tiles = transpose_bytes(rows);
    for tile in &mut tiles {
        *tile = V::splat(0x0102_0408_1020_4080).times(*tile);
    }
    tiles
}

#[inline(always)]
fn multiply_tiles<V: Vector, const HEIGHT: usize>(
    left: &[[u64; 8 * DEPTH]; HEIGHT],
    right: &[[V; 8]],
) -> [[V; 8]; HEIGHT] {
    let mut sums = [[V::splat(0); 8]; HEIGHT];
    // Two steps at a time, since AVX-512 adds three vectors in one instruction.
    for (step, pair) in right.as_chunks::<2>().0.iter().enumerate() {
        let at = step % 4 * 2 * DEPTH + step / 4 % DEPTH;
        for (sums, tiles) in sums.iter_mut().zip(left) {
            let (even, odd) = (V::splat(tiles[at]), V::splat(tiles[at + DEPTH]));
            for (byte, sum) in sums.iter_mut().enumerate() {
                *sum = sum.xor3(even.times(pair[0][byte]), odd.times(pair[1][byte]));
            }
        }
    }
    sums
}

/// In each lane, swaps byte `i` of vector `j` with byte `j` of vector `i`. That turns eight rows
/// into tiles, and back.
#[inline(always)]
fn transpose_bytes<V: Vector>([a, b, c, d, e, f, g, h]: [V; 8]) -> [V; 8] {
    // Written out, since the compiler keeps a loop's vectors in memory.
    let ([a, e], [b, f], [c, g], [d, h]) = (swap(a, e, 32), swap(b, f, 32), swap(c, g, 32), swap(d, h, 32));
    let ([a, c], [b, d], [e, g], [f, h]) = (swap(a, c, 16), swap(b, d, 16), swap(e, g, 16), swap(f, h, 16));
    let ([a, b], [c, d], [e, f], [g, h]) = (swap(a, b, 8), swap(c, d, 8), swap(e, f, 8), swap(g, h, 8));
    [a, b, c, d, e, f, g, h]
}

/// In each group of twice `bits` bits, trades the first vector's high half for the second's low one.
#[inline(always)]
fn swap<V: Vector>(first: V, second: V, bits: i64) -> [V; 2] {
    let low_halves = V::splat(u64::MAX / ((1 << bits) + 1));
    [low_halves.select(first, second.shift_left(bits)), low_halves.select(first.shift_right(bits), second)]
}

/// A vector of 64-bit lanes. Its types are private, and used only from the two entry points above,
/// which enable the features that their methods need.
trait Vector: Copy {
    const LANES: usize;
    fn splat(word: u64) -> Self;
    /// Reads as many words as there are lanes and the slice has; the other lanes are zero.
    fn load(words: &[u64]) -> Self;
    /// Writes as many words as there are lanes and the slice has.
    fn store(self, words: &mut [u64]);
    fn xor(self, other: Self) -> Self;
    fn xor3(self, second: Self, third: Self) -> Self;
    /// The bytes of `ones` where this has a byte of ones, and those of `zeros` where it has zeros.
    fn select(self, ones: Self, zeros: Self) -> Self;
    fn shift_left(self, bits: i64) -> Self;
    fn shift_right(self, bits: i64) -> Self;
    /// In each lane, multiplies eight rows by a tile from [`right_factor_tiles`].
    fn times(self, tile: Self) -> Self;
}

/// Defines methods that consist of intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($parameters:tt)*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) $(-> $result)? {
            // SAFETY: the features are enabled, as `Vector` explains, and every access to memory
            // is masked to the length of its slice.
            unsafe { $body }
        }
    )*};
}

#[derive(Clone, Copy)]
struct Zmm(__m512i);

impl Zmm {
    #[inline(always)]
    fn mask(len: usize) -> u8 {
        ((1u32 << len.min(8)) - 1) as u8
    }
}

impl Vector for Zmm {
    const LANES: usize = 8;
    intrinsics! {
        fn splat(word: u64) -> Self { Self(_mm512_set1_epi64(word as i64)) }
        fn load(words: &[u64]) -> Self {
            // A masked read of an empty slice's dangling address is legal, but very slow.
            if words.is_empty() { return Self::splat(0) }
            Self(_mm512_maskz_loadu_epi64(Self::mask(words.len()), words.as_ptr().cast()))
        }
        fn store(self, words: &mut [u64]) {
            _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), Self::mask(words.len()), self.0)
        }
        fn xor(self, other: Self) -> Self { Self(_mm512_xor_si512(self.0, other.0)) }
        fn xor3(self, b: Self, c: Self) -> Self { Self(_mm512_ternarylogic_epi64::<0x96>(self.0, b.0, c.0)) }
        fn select(self, a: Self, b: Self) -> Self { Self(_mm512_ternarylogic_epi64::<0xCA>(self.0, a.0, b.0)) }
        fn shift_left(self, bits: i64) -> Self { Self(_mm512_sll_epi64(self.0, _mm_cvtsi64_si128(bits))) }
        fn shift_right(self, bits: i64) -> Self { Self(_mm512_srl_epi64(self.0, _mm_cvtsi64_si128(bits))) }
        fn times(self, tile: Self) -> Self { Self(_mm512_gf2p8affine_epi64_epi8::<0>(self.0, tile.0)) }
    }
}

#[derive(Clone, Copy)]
struct Ymm(__m256i);

impl Ymm {
    intrinsics! {
        fn mask(len: usize) -> __m256i {
            _mm256_cmpgt_epi64(_mm256_set1_epi64x(len as i64), _mm256_setr_epi64x(0, 1, 2, 3))
        }
    }
}

impl Vector for Ymm {
    const LANES: usize = 4;
    intrinsics! {
        fn splat(word: u64) -> Self { Self(_mm256_set1_epi64x(word as i64)) }
        fn load(words: &[u64]) -> Self {
            if words.is_empty() { return Self::splat(0) }
            Self(_mm256_maskload_epi64(words.as_ptr().cast(), Self::mask(words.len())))
        }
        fn store(self, words: &mut [u64]) {
            // A masked store is slow on some processors, so whole vectors avoid it.
            if words.len() >= 4 { return _mm256_storeu_si256(words.as_mut_ptr().cast(), self.0) }
            _mm256_maskstore_epi64(words.as_mut_ptr().cast(), Self::mask(words.len()), self.0)
        }
        fn xor(self, other: Self) -> Self { Self(_mm256_xor_si256(self.0, other.0)) }
        fn xor3(self, b: Self, c: Self) -> Self { Self(_mm256_xor_si256(self.0, _mm256_xor_si256(b.0, c.0))) }
        fn select(self, a: Self, b: Self) -> Self { Self(_mm256_blendv_epi8(b.0, a.0, self.0)) }
        fn shift_left(self, bits: i64) -> Self { Self(_mm256_sll_epi64(self.0, _mm_cvtsi64_si128(bits))) }
        fn shift_right(self, bits: i64) -> Self { Self(_mm256_srl_epi64(self.0, _mm_cvtsi64_si128(bits))) }
        fn times(self, tile: Self) -> Self { Self(_mm256_gf2p8affine_epi64_epi8::<0>(self.0, tile.0)) }
    }
}
