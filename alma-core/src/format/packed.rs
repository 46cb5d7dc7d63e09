//! Vectors and matrices in JSON: a row is its bits in base64, or the list of its ones.

use std::borrow::Cow;
use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Deserialize;

use super::text::Text;
use crate::gf2::{BitMatrix, BitVector, Matrix, SparseMatrix, bits};
use crate::limits::MAX_FILE_STATES;
use crate::{Error, Result, threads};

/// A row in base64. Entry `i` is bit `i % 8` of byte `i / 8`.
#[derive(Deserialize)]
pub struct PackedRow<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum StoredMatrix<'a> {
    #[serde(borrow)]
    Rows(Vec<PackedRow<'a>>),
    Ones(Vec<Vec<u32>>),
}

/// Gives an error that has no place that of a key in the file.
pub fn on_key(text: &Text, key: &str, error: Error) -> Error {
    match error {
        Error::Invalid(message) => {
            text.error_at(text.content().find(&format!("\"{key}\"")).unwrap_or(0), message)
        }
        located => located,
    }
}

/// Fails if one of the names has bytes that are not UTF-8.
pub fn check_decoded(text: &Text, names: &[String]) -> Result<()> {
    // Searching the text for each of many names would take longer than reading it.
    match names.iter().find(|name| text.check_decoded(0, name).is_err()) {
        Some(name) => text.check_decoded(text.content().find(name).unwrap_or(0), name),
        None => Ok(()),
    }
}

/// Reads the vectors and matrices of one model.
pub struct Unpacker<'a> {
    text: &'a Text,
    dimension: usize,
}

impl<'a> Unpacker<'a> {
    pub fn new(text: &'a Text, dimension: usize) -> Result<Self> {
        if !(1..=MAX_FILE_STATES).contains(&dimension) {
            let message = format!("the dimension must be from 1 to {MAX_FILE_STATES}");
            return Err(on_key(text, "dimension", Error::Invalid(message)));
        }
        Ok(Self { text, dimension })
    }

    pub fn vector(&self, row: &PackedRow) -> Result<BitVector> {
        Ok(self.rows(std::slice::from_ref(row))?.row_vector(0))
    }

    pub fn rows(&self, rows: &[PackedRow]) -> Result<BitMatrix> {
        let Self { text, dimension } = *self;
        let mut matrix = BitMatrix::zeros(0, dimension);
        let mut words = vec![0; bits::words_for(dimension)];
        matrix.reserve_rows(rows.len().min(text.content().len() / size_of_val(&words[..])));
        for PackedRow(row) in rows {
            words.fill(0);
            let length = STANDARD.decode_slice(row.as_bytes(), bytemuck::cast_slice_mut(&mut words));
            for word in &mut words {
                *word = u64::from_le(*word);
            }
            if length.ok() != Some(dimension.div_ceil(8)) || !bits::fits(&words, dimension) {
                let at = text.content().find(&format!("\"{row}\"")).unwrap_or(0);
                return Err(text.error_at(at, format!("expected a row of {dimension} bits in base64")));
            }
            matrix.push_row(&words);
        }
        Ok(matrix)
    }

    /// The square matrices under the key `matrices`.
    pub fn matrices(&self, stored: &[StoredMatrix]) -> Result<Vec<Matrix>> {
        let work = self.text.content().len();
        let matrices = threads::map(stored.len(), work, |index| self.matrix(index, &stored[index]));
        matrices.into_iter().collect::<Result<_>>().map_err(|error| on_key(self.text, "matrices", error))
    }

    fn matrix(&self, index: usize, stored: &StoredMatrix) -> Result<Matrix> {
        let dimension = self.dimension;
        let wrong = |cause: String| Error::Invalid(format!("matrix {index} {cause}"));
        let matrix: Matrix = match stored {
            StoredMatrix::Rows(packed) => self.rows(packed)?.into(),
            StoredMatrix::Ones(lists) => {
                let mut sparse = SparseMatrix::new(dimension);
                for (row, list) in lists.iter().enumerate() {
                    let fits = list.last().is_none_or(|&last| (last as usize) < dimension);
                    if !fits || !list.is_sorted_by(|a, b| a < b) {
                        return Err(wrong(format!("needs ascending columns below {dimension} in row {row}")));
                    }
                    sparse.push_row(list.iter().copied());
                }
                sparse.into()
            }
        };
        match matrix.shape().0 {
            rows if rows == dimension => Ok(matrix),
            rows => Err(wrong(format!("has {rows} rows, but the dimension is {dimension}"))),
        }
    }
}

/// A row of so many entries as a JSON string.
pub fn packed(row: &[u64], entries: usize) -> String {
    let words: Vec<_> = row.iter().map(|word| word.to_le()).collect();
    let bytes = &bytemuck::cast_slice::<_, u8>(&words)[..entries.div_ceil(8)];
    format!("\"{}\"", STANDARD.encode(bytes))
}

/// What follows an item of a list of `count` items.
pub fn comma_after(index: usize, count: usize) -> &'static str {
    if index + 1 < count { "," } else { "" }
}

/// Writes the key `matrices` as the last of an object, a row a line.
pub fn write_matrices(matrices: &[Matrix], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "  \"matrices\": [")?;
    for (index, matrix) in matrices.iter().enumerate() {
        let (rows, columns) = matrix.shape();
        writeln!(out, "    {{\"{}\": [", if matches!(matrix, Matrix::Dense(_)) { "rows" } else { "ones" })?;
        for row in 0..rows {
            let text = match matrix {
                Matrix::Dense(matrix) => packed(matrix.row(row), columns),
                Matrix::Sparse(matrix) => format!("{:?}", matrix.row(row)),
            };
            writeln!(out, "      {text}{}", comma_after(row, rows))?;
        }
        writeln!(out, "    ]}}{}", comma_after(index, matrices.len()))?;
    }
    writeln!(out, "  ]")
}
