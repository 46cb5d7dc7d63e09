//! Between the M2MAs of `alma-core` and those of the plugin interface.

use alma_core::M2ma;
use alma_core::gf2::{BitMatrix, BitVector, Matrix, SparseMatrix};
use alma_core::words::Alphabet;
use alma_plugin_api::{self as api, Model};

/// An automaton in the form that crosses the plugin boundary.
pub fn to_model(automaton: &M2ma) -> Model {
    let matrix = |matrix: &Matrix| match matrix {
        Matrix::Dense(matrix) => api::Matrix::Packed(matrix.clone().into_words()),
        Matrix::Sparse(matrix) => {
            api::Matrix::Sparse((0..matrix.rows()).map(|row| matrix.row(row).to_vec()).collect())
        }
    };
    Model {
        dimension: automaton.dimension(),
        initial: automaton.initial().words().to_vec(),
        finals: automaton.finals().words().to_vec(),
        matrices: automaton.matrices().iter().map(matrix).collect(),
        matrix_of: automaton.classes().numbers().to_vec(),
    }
}

/// The automaton that a plugin handed over; `None` if its sizes do not agree.
pub fn from_model(model: Model, alphabet: &Alphabet) -> Option<M2ma> {
    let dimension = model.dimension;
    let (initial, finals) =
        (BitVector::from_words(model.initial, dimension)?, BitVector::from_words(model.finals, dimension)?);
    let matrix = |matrix| match matrix {
        api::Matrix::Packed(words) => BitMatrix::from_words(words, dimension, dimension).map(Matrix::from),
        api::Matrix::Sparse(rows) => {
            rows.iter().flatten().all(|&column| (column as usize) < dimension).then(|| {
                let mut sparse = SparseMatrix::new(dimension);
                rows.into_iter().for_each(|row| sparse.push_row(row));
                sparse.into()
            })
        }
    };
    let matrices = model.matrices.into_iter().map(matrix).collect::<Option<_>>()?;
    M2ma::new(alphabet.clone(), initial, matrices, &model.matrix_of, finals).ok()
}
