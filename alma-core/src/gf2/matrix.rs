//! A matrix in whichever form suits its density.

use std::borrow::Cow;

use super::kernel::{Factor, Sum};
use super::product::multiply;
use super::{BitMatrix, SparseMatrix, bits};

/// From so many words a row, even one vector is worth a call of the kernels.
const WIDE: usize = 16;

/// A transition matrix. `From` picks the form by the entries alone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Matrix {
    /// Packed, a bit an entry.
    Dense(BitMatrix),
    /// The list of its ones.
    Sparse(SparseMatrix),
}

/// The most ones for which a list is the faster form; `None` if the matrix is too narrow for one.
fn sparse_capacity(rows: usize, columns: usize) -> Option<usize> {
    (columns >= 256).then(|| rows * (columns / 128))
}

impl From<BitMatrix> for Matrix {
    fn from(packed: BitMatrix) -> Self {
        Self::listed(&packed).map_or(Self::Dense(packed), Self::Sparse)
    }
}

impl From<SparseMatrix> for Matrix {
    fn from(sparse: SparseMatrix) -> Self {
        match sparse_capacity(sparse.rows(), sparse.columns()) {
            Some(capacity) if sparse.count_ones() <= capacity => Self::Sparse(sparse),
            _ => Self::Dense(sparse.pack_rows(0..sparse.rows())),
        }
    }
}

impl Matrix {
    /// The list of a matrix's ones, if that is its faster form.
    pub(crate) fn listed(packed: &BitMatrix) -> Option<SparseMatrix> {
        packed.has_at_most(sparse_capacity(packed.rows(), packed.columns())?).then(|| packed.into())
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Dense(matrix) => (matrix.rows(), matrix.columns()),
            Self::Sparse(matrix) => (matrix.rows(), matrix.columns()),
        }
    }

    /// The columns of a row's ones, ascending.
    pub fn ones(&self, row: usize) -> impl Iterator<Item = usize> {
        let (packed, listed): (&[u64], &[u32]) = match self {
            Self::Dense(matrix) => (matrix.row(row), &[]),
            Self::Sparse(matrix) => (&[], matrix.row(row)),
        };
        bits::ones(packed).chain(listed.iter().map(|&column| column as usize))
    }

    /// The matrix in packed form.
    pub fn to_dense(&self) -> Cow<'_, BitMatrix> {
        match self {
            Self::Dense(matrix) => Cow::Borrowed(matrix),
            Self::Sparse(matrix) => Cow::Owned(matrix.pack_rows(0..matrix.rows())),
        }
    }

    pub(crate) fn transposed(&self) -> Self {
        match self {
            Self::Dense(matrix) => Self::Dense(matrix.transposed()),
            Self::Sparse(matrix) => Self::Sparse(matrix.transposed()),
        }
    }

    /// The listed rows, in the form that suits them.
    pub(crate) fn select_rows(&self, rows: &[usize]) -> Self {
        match self {
            Self::Dense(matrix) => matrix.select_rows(rows.iter().copied()).into(),
            Self::Sparse(matrix) => {
                let mut selected = SparseMatrix::new(matrix.columns());
                for &row in rows {
                    selected.push_row(matrix.row(row).iter().copied());
                }
                selected.into()
            }
        }
    }

    /// The images of the listed rows of `vectors`.
    pub(crate) fn apply(&self, vectors: &BitMatrix, rows: &[u32]) -> BitMatrix {
        match self {
            Self::Dense(matrix) => vectors.rows_times(rows, matrix),
            Self::Sparse(matrix) => {
                let mut images = BitMatrix::zeros(rows.len(), matrix.columns());
                matrix.add_images(Sum::new(&mut images, 0), Factor::new(vectors, 0).listed(rows));
                images
            }
        }
    }

    /// Overwrites `image` with the image of one vector.
    #[inline]
    pub(crate) fn apply_to_one(&self, vector: &[u64], image: &mut [u64]) {
        image.fill(0);
        match self {
            Self::Dense(matrix) if matrix.width() >= WIDE => {
                let mut sum = Sum::default();
                sum.push(image);
                multiply(sum, Factor::of_words(vector, vector.len(), matrix.rows()), matrix, 0);
            }
            Self::Dense(matrix) => bits::ones(vector).for_each(|row| bits::add(image, matrix.row(row))),
            Self::Sparse(matrix) => bits::ones(vector).for_each(|row| matrix.add_row_to(row, image)),
        }
    }
}
