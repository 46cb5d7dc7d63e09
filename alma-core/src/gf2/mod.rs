//! Linear algebra over GF(2), 64 entries to a machine word.
//!
//! In this module a *word* is always a `u64`, never a string of letters, and to *add* is to take the exclusive or.
//! A matrix is *packed* if it stores a bit for each entry, and its *width* is then the number of words in a row.
//!
//! ```
//! use alma_core::gf2::BitMatrix;
//!
//! let shear = BitMatrix::from_fn(2, 2, |row, column| row <= column);
//! assert_eq!(shear.times(&shear), BitMatrix::identity(2));
//! ```

pub(crate) mod bits;
mod column_index;
mod dense;
mod echelon;
mod images;
mod indexed;
mod kernel;
mod matrix;
mod product;
mod select;
mod sparse;
#[cfg(test)]
mod tests;
mod transposition;
mod triangular;
mod vector;

pub use dense::BitMatrix;
pub(crate) use echelon::Echelon;
pub(crate) use indexed::Indexed;
pub use kernel::Kernel;
pub use matrix::Matrix;
pub use sparse::SparseMatrix;
pub(crate) use triangular::Triangular;
pub use vector::BitVector;
