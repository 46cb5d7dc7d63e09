//! Rows of bits as slices of words. Bit `i` is bit `i % 64` of word `i / 64`.

#[inline(always)]
pub fn words_for(bits: usize) -> usize {
    bits.div_ceil(64)
}

#[inline(always)]
pub fn get(row: &[u64], index: usize) -> bool {
    row[index / 64] >> (index % 64) & 1 == 1
}

#[inline(always)]
pub fn flip(row: &mut [u64], index: usize) {
    row[index / 64] ^= 1 << (index % 64);
}

#[inline(always)]
pub fn insert(row: &mut [u64], index: usize) {
    row[index / 64] |= 1 << (index % 64);
}

#[inline(always)]
pub fn add(sum: &mut [u64], row: &[u64]) {
    sum.iter_mut().zip(row).for_each(|(a, b)| *a ^= b);
}

#[inline(always)]
pub fn unite(union: &mut [u64], row: &[u64]) {
    union.iter_mut().zip(row).for_each(|(a, b)| *a |= b);
}

#[inline(always)]
pub fn dot(a: &[u64], b: &[u64]) -> bool {
    let folded = a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ (a & b));
    folded.count_ones() % 2 == 1
}

#[inline(always)]
pub fn intersect(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

#[inline(always)]
pub fn is_zero(row: &[u64]) -> bool {
    let (lines, rest) = row.as_chunks::<8>();
    lines.iter().all(is_blank) && rest.iter().all(|&word| word == 0)
}

/// Without a branch for each word, which lets the compiler use vectors.
#[inline(always)]
fn is_blank(line: &[u64; 8]) -> bool {
    line.iter().fold(0, |union, word| union | word) == 0
}

/// The index of the first word that is not zero, from `start` on.
#[inline(always)]
pub fn next_word(row: &[u64], mut start: usize) -> Option<usize> {
    if *row.get(start)? != 0 {
        return Some(start);
    }
    while row[start..].first_chunk().is_some_and(is_blank) {
        start += 8;
    }
    row[start..].iter().position(|&word| word != 0).map(|offset| start + offset)
}

/// The indices of the words that are not zero, ascending.
#[inline(always)]
pub fn nonzero_words(row: &[u64]) -> impl Iterator<Item = usize> {
    std::iter::successors(next_word(row, 0), |&index| next_word(row, index + 1))
}

#[inline(always)]
pub fn count(row: &[u64]) -> usize {
    row.iter().map(|word| word.count_ones() as usize).sum()
}

/// Whether no bit from `len` on is set.
pub fn fits(row: &[u64], len: usize) -> bool {
    row.len() == words_for(len) && (len.is_multiple_of(64) || row[len / 64] >> (len % 64) == 0)
}

/// The indices of the ones, ascending.
#[inline(always)]
pub fn ones(row: &[u64]) -> Ones<'_> {
    Ones { row, next: 0, word: 0 }
}

pub struct Ones<'a> {
    row: &'a [u64],
    next: usize,
    word: u64,
}

impl Iterator for Ones<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.word == 0 {
            let index = next_word(self.row, self.next)?;
            (self.word, self.next) = (self.row[index], index + 1);
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some((self.next - 1) * 64 + bit)
    }
}

/// Adds `len` bits of `source`, starting at `from`, to those of `sum` starting at `to`.
#[inline(always)]
pub fn add_range(sum: &mut [u64], to: usize, source: &[u64], from: usize, len: usize) {
    let piece = |from: usize, len: usize| {
        let (word, shift) = (from / 64, from % 64);
        let high = if shift + len > 64 { source[word + 1] << (64 - shift) } else { 0 };
        (source[word] >> shift | high) & u64::MAX >> (64 - len)
    };
    let head = len.min(to.next_multiple_of(64) - to);
    if head > 0 {
        sum[to / 64] ^= piece(from, head) << (to % 64);
    }
    let (to, from, len) = ((to + head) / 64, from + head, len - head);
    let (whole, shift) = (len / 64, from % 64);
    let (body, low) = (&mut sum[to..to + whole], &source[from / 64..]);
    if shift == 0 {
        add(body, low);
    } else {
        for ((sum, low), high) in body.iter_mut().zip(low).zip(&low[1..]) {
            *sum ^= low >> shift | high << (64 - shift);
        }
    }
    if len % 64 > 0 {
        sum[to + whole] ^= piece(from + whole * 64, len % 64);
    }
}
