//! The space that some vectors span with all their images under products of matrices.

use crate::gf2::{BitMatrix, Echelon, Matrix};
use crate::words::{Letter, LetterClasses, Word};
use crate::{Limits, Result};

/// The most bytes of images that are made at once, which bounds the memory beside the basis.
const BATCH_BYTES: usize = 16 << 20;

/// Where a vector of a basis comes from.
#[derive(Clone, Copy)]
enum Origin {
    /// It is this row of the starting vectors.
    Start(usize),
    /// It is the image of an earlier vector of the basis.
    Image { parent: usize, letter: Letter },
}

/// A basis of the space, found breadth first. So the vectors that take at most k letters to reach
/// are spanned by those of the basis that take at most k.
pub(super) struct Span {
    basis: BitMatrix,
    origins: Vec<Origin>,
    echelon: Echelon,
}

impl Span {
    /// The span of the rows of `starts`, closed under the matrices, of which each letter has one.
    pub fn of(starts: &BitMatrix, matrices: &[Matrix], limits: &Limits) -> Result<Self> {
        let columns = starts.columns();
        let mut span =
            Self { basis: BitMatrix::zeros(0, columns), origins: Vec::new(), echelon: Echelon::new(columns) };
        span.add(starts, Origin::Start);

        let classes = LetterClasses::by_key(matrices);
        let letters = classes.representatives();
        let row_bytes = size_of::<u64>() * starts.width();
        let batch = (BATCH_BYTES / (row_bytes * letters.len())).max(1);
        let mut done = 0;
        while done < span.dimension() && !span.echelon.is_full() {
            // The basis is kept twice: as it was found, and in echelon form.
            limits.check_memory("the basis of the machine's states", 2 * span.dimension() * row_bytes)?;
            let parents: Vec<_> = (done..span.dimension().min(done + batch)).map(|row| row as u32).collect();
            let images: Vec<_> =
                letters.iter().map(|letter| matrices[letter.index()].apply(&span.basis, &parents)).collect();
            let mut candidates = BitMatrix::zeros(0, columns);
            for parent in 0..parents.len() {
                for images in &images {
                    candidates.push_row(images.row(parent));
                }
            }
            span.add(&candidates, |row| Origin::Image {
                parent: done + row / letters.len(),
                letter: letters[row % letters.len()],
            });
            done += parents.len();
        }
        Ok(span)
    }

    fn add(&mut self, candidates: &BitMatrix, origin: impl Fn(usize) -> Origin) {
        for row in self.echelon.absorb(candidates) {
            self.basis.push_row(candidates.row(row));
            self.origins.push(origin(row));
        }
    }

    pub fn dimension(&self) -> usize {
        self.basis.rows()
    }

    pub fn basis(&self) -> &BitMatrix {
        &self.basis
    }

    /// The starting vector and the letters, in the order applied, that give a vector of the basis.
    pub fn path_to(&self, mut index: usize) -> (usize, Word) {
        let mut word = Word::new();
        loop {
            match self.origins[index] {
                Origin::Start(start) => {
                    word.reverse();
                    return (start, word);
                }
                Origin::Image { parent, letter } => {
                    word.push(letter);
                    index = parent;
                }
            }
        }
    }

    /// The starting vectors and the matrices that the span was made of, written in its basis.
    pub fn restrict(
        &self,
        starts: &BitMatrix,
        matrices: &[Matrix],
        limits: &Limits,
    ) -> Result<(BitMatrix, Vec<Matrix>)> {
        // A vector of the space is determined by its entries in the pivot columns.
        let pivots = self.echelon.pivots();
        let inverse = self.basis.select_columns(pivots).inverse().expect("a basis is independent");
        let in_basis = |vectors: &BitMatrix| vectors.select_columns(pivots).times(&inverse);

        let all_rows: Vec<_> = (0..self.dimension() as u32).collect();
        let mut restricted = Vec::with_capacity(matrices.len());
        let mut bytes = 0;
        for matrix in matrices {
            let matrix = Matrix::from(in_basis(&matrix.apply(&self.basis, &all_rows)));
            if let Matrix::Dense(packed) = &matrix {
                bytes += size_of::<u64>() * packed.rows() * packed.width();
            }
            limits.check_memory("the minimal linear machine", bytes)?;
            restricted.push(matrix);
        }
        Ok((in_basis(starts), restricted))
    }
}
