//! An M2MA's vectors and matrices as bytes: one for each entry, row by row.

use alma_core::gf2::{BitMatrix, BitVector, Matrix};
use alma_core::words::Alphabet;
use alma_core::{Error, M2ma};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use crate::words::letter_name;

/// The initial vector, the distinct matrices, the index of each letter's, and the final vector.
pub type Entries<'py> = (Vec<u8>, Vec<Bound<'py, PyBytes>>, Vec<u32>, Vec<u8>);

pub fn entries<'py>(py: Python<'py>, model: &M2ma) -> PyResult<Entries<'py>> {
    let dimension = model.dimension();
    let vector = |vector: &BitVector| vector.iter().map(u8::from).collect();
    let matrix = |matrix: &Matrix| {
        py.check_signals()?;
        PyBytes::new_with(py, dimension * dimension, |entries| {
            for (index, row) in entries.chunks_mut(dimension).enumerate() {
                matrix.ones(index).for_each(|column| row[column] = 1);
            }
            Ok(())
        })
    };
    let matrices = model.matrices().iter().map(matrix).collect::<PyResult<_>>()?;
    Ok((vector(model.initial()), matrices, model.classes().numbers().to_vec(), vector(model.finals())))
}

pub fn model(initial: &[u8], matrices: &[(String, PyBackedBytes)], finals: &[u8]) -> alma_core::Result<M2ma> {
    let alphabet = Alphabet::new(matrices.iter().map(|(letter, _)| letter_name(letter)))?;
    let dimension = initial.len();
    let vector = |entries: &[u8]| entries.iter().map(|&entry| entry == 1).collect();
    let matrix = |(letter, entries): &(String, PyBackedBytes)| {
        if entries.len() != dimension * dimension {
            return Err(Error::Invalid(format!("the matrix of `{letter}` is not {dimension} × {dimension}")));
        }
        Ok(BitMatrix::from_fn(dimension, dimension, |row, column| entries[row * dimension + column] == 1)
            .into())
    };
    let matrix_of: Vec<_> = (0..matrices.len() as u32).collect();
    let matrices = matrices.iter().map(matrix).collect::<alma_core::Result<_>>()?;
    M2ma::new(alphabet, vector(initial), matrices, &matrix_of, vector(finals))
}
