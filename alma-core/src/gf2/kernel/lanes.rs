//! The vectors of the kernels that are written in x86-64's instructions, in both widths.

use std::arch::x86_64::*;

/// A vector of 64-bit lanes, for which any bits are valid. Its types are used only from the entry
/// points of the kernels, which enable the features that the methods they call need.
pub trait Vector: Copy {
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
    /// In each lane, multiplies eight rows by a tile that is transposed and upside down.
    fn times(self, tile: Self) -> Self;
    /// With eight lanes, swaps lane `i` of vector `j` with lane `j` of vector `i`. With fewer, nothing.
    fn transpose_lanes(vectors: [Self; 8]) -> [Self; 8];
}

/// Defines methods that consist of intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($parameters:tt)*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) $(-> $result)? {
            // SAFETY: the features are enabled, as `Vector` explains, and every access to memory
            // is held to the length of its slice.
            unsafe { $body }
        }
    )*};
}

#[derive(Clone, Copy)]
pub struct Zmm(__m512i);

impl Zmm {
    intrinsics! {
        fn pick(a: Self, b: Self, lanes: [u64; 8]) -> Self {
            Self(_mm512_permutex2var_epi64(a.0, Self::load(&lanes).0, b.0))
        }
    }

    #[inline(always)]
    fn mask(len: usize) -> u8 {
        ((1u32 << len.min(8)) - 1) as u8
    }
}

impl Vector for Zmm {
    const LANES: usize = 8;

    #[inline(always)]
    fn transpose_lanes(vectors: [Self; 8]) -> [Self; 8] {
        butterflies(
            vectors,
            #[inline(always)]
            |a, b, distance| {
                let (low, high) = match distance {
                    4 => ([0, 1, 2, 3, 8, 9, 10, 11], [4, 5, 6, 7, 12, 13, 14, 15]),
                    2 => ([0, 1, 8, 9, 4, 5, 12, 13], [2, 3, 10, 11, 6, 7, 14, 15]),
                    _ => ([0, 8, 2, 10, 4, 12, 6, 14], [1, 9, 3, 11, 5, 13, 7, 15]),
                };
                [Self::pick(a, b, low), Self::pick(a, b, high)]
            },
        )
    }

    intrinsics! {
        fn splat(word: u64) -> Self { Self(_mm512_set1_epi64(word as i64)) }
        fn load(words: &[u64]) -> Self {
            if words.len() >= 8 { return Self(_mm512_loadu_si512(words.as_ptr().cast())) }
            // A masked read of an empty slice's dangling address is legal, but very slow.
            if words.is_empty() { return Self::splat(0) }
            Self(_mm512_maskz_loadu_epi64(Self::mask(words.len()), words.as_ptr().cast()))
        }
        fn store(self, words: &mut [u64]) {
            if words.len() >= 8 { return _mm512_storeu_si512(words.as_mut_ptr().cast(), self.0) }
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
pub struct Ymm(pub __m256i);

impl Ymm {
    intrinsics! {
        fn and(self, other: Self) -> Self { Self(_mm256_and_si256(self.0, other.0)) }
        fn mask(len: usize) -> __m256i {
            _mm256_cmpgt_epi64(_mm256_set1_epi64x(len as i64), _mm256_setr_epi64x(0, 1, 2, 3))
        }
    }
}

impl Vector for Ymm {
    const LANES: usize = 4;

    #[inline(always)]
    fn transpose_lanes(vectors: [Self; 8]) -> [Self; 8] {
        vectors
    }

    intrinsics! {
        fn splat(word: u64) -> Self { Self(_mm256_set1_epi64x(word as i64)) }
        fn load(words: &[u64]) -> Self {
            if words.len() >= 4 { return Self(_mm256_loadu_si256(words.as_ptr().cast())) }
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

/// In each lane, swaps byte `i` of vector `j` with byte `j` of vector `i`. That turns eight rows
/// into tiles, and back.
#[inline(always)]
pub fn transpose_bytes<V: Vector>(vectors: [V; 8]) -> [V; 8] {
    butterflies(
        vectors,
        #[inline(always)]
        |a, b, distance| {
            let bits = 8 * distance;
            let low_halves = V::splat(u64::MAX / ((1 << bits) + 1));
            [low_halves.select(a, b.shift_left(bits)), low_halves.select(a.shift_right(bits), b)]
        },
    )
}

/// In each byte, swaps bit `i` of vector `j` with bit `j` of vector `i`.
#[inline(always)]
pub fn transpose_bits(vectors: [Ymm; 8]) -> [Ymm; 8] {
    butterflies(vectors, swap_bits)
}

/// In each group of twice `distance` bits, trades the high half of `a` for the low half of `b`.
#[inline(always)]
pub fn swap_bits(a: Ymm, b: Ymm, distance: i64) -> [Ymm; 2] {
    let low_halves = Ymm::splat(u64::MAX / ((1 << distance) + 1));
    let difference = a.shift_right(distance).xor(b).and(low_halves);
    [a.xor(difference.shift_left(distance)), b.xor(difference)]
}

/// Transposes 8 × 8 items. In each group of twice so many items as its last argument says, `swap`
/// trades the first vector's high half for the second's low one.
#[inline(always)]
fn butterflies<V>([a, b, c, d, e, f, g, h]: [V; 8], swap: impl Fn(V, V, i64) -> [V; 2]) -> [V; 8] {
    // Written out, since the compiler keeps a loop's vectors in memory.
    let ([a, e], [b, f], [c, g], [d, h]) = (swap(a, e, 4), swap(b, f, 4), swap(c, g, 4), swap(d, h, 4));
    let ([a, c], [b, d], [e, g], [f, h]) = (swap(a, c, 2), swap(b, d, 2), swap(e, g, 2), swap(f, h, 2));
    let ([a, b], [c, d], [e, f], [g, h]) = (swap(a, b, 1), swap(c, d, 1), swap(e, f, 1), swap(g, h, 1));
    [a, b, c, d, e, f, g, h]
}
