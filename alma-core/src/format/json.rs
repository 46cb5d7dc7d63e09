//! M2MAs in JSON, with packed rows.

use std::borrow::Cow;
use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Deserialize;

use super::text::Text;
use crate::gf2::{BitMatrix, BitVector, Matrix, SparseMatrix, bits};
use crate::limits::MAX_FILE_STATES;
use crate::m2ma::Evidence;
use crate::words::Alphabet;
use crate::{Error, M2ma, Result, threads};

const FORMAT: u64 = 1;
/// This format adds the key `words`, which a reader of the first would skip. It is written only for
/// the models that need that key: those of finite words in which `$` is a letter.
const FORMAT_WITH_WORDS: u64 = 2;

#[derive(Deserialize)]
struct Version {
    format: u64,
    kind: Option<String>,
    words: Option<String>,
}

#[derive(Deserialize)]
struct Stored<'a> {
    format: u64,
    kind: String,
    evidence: Option<String>,
    words: Option<String>,
    alphabet: Vec<String>,
    dimension: usize,
    #[serde(borrow)]
    initial: Packed<'a>,
    #[serde(borrow, rename = "final")]
    finals: Packed<'a>,
    matrix_of: Vec<u32>,
    #[serde(borrow)]
    matrices: Vec<StoredMatrix<'a>>,
}

#[derive(Deserialize)]
struct Packed<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredMatrix<'a> {
    #[serde(borrow)]
    Rows(Vec<Packed<'a>>),
    Ones(Vec<Vec<u32>>),
}

/// Reads a model.
pub fn read(text: &Text) -> Result<M2ma> {
    // Most files are plain JSON, and too large to copy for the sake of those that are not.
    if let Ok(stored) = serde_json::from_str(text.content()) {
        return unpack(text, stored);
    }
    let plain = text.without_comments()?;
    if let Ok(Version { format, kind, words }) = serde_json::from_str(&plain) {
        check_version(text, format, kind.as_deref(), words.as_deref())?;
    }
    match serde_json::from_str(&plain) {
        Ok(stored) => unpack(text, stored),
        Err(error) => Err(text.error_on_line(error.line(), format!("not a model in JSON: {error}"))),
    }
}

fn check_version(text: &Text, format: u64, kind: Option<&str>, words: Option<&str>) -> Result<()> {
    match (format, kind, words) {
        (FORMAT, Some("m2ma"), _) | (FORMAT_WITH_WORDS, Some("m2ma"), Some("finite")) => Ok(()),
        (_, Some("m2ma"), _) => Err(text.error(format!(
            "the model has format {format}, but this version reads format {FORMAT}, and format \
             {FORMAT_WITH_WORDS} with \"words\": \"finite\"; use a newer one"
        ))),
        _ => Err(text.error("this JSON file is no model: it lacks \"kind\": \"m2ma\"")),
    }
}

fn unpack(text: &Text, stored: Stored) -> Result<M2ma> {
    check_version(text, stored.format, Some(&stored.kind), stored.words.as_deref())?;
    let dimension = stored.dimension;
    let on_key = |key: &str, error: Error| match error {
        Error::Invalid(message) => {
            text.error_at(text.content().find(&format!("\"{key}\"")).unwrap_or(0), message)
        }
        located => located,
    };
    if !(1..=MAX_FILE_STATES).contains(&dimension) {
        return Err(on_key(
            "dimension",
            Error::Invalid(format!("the dimension must be from 1 to {MAX_FILE_STATES}")),
        ));
    }
    // Searching the text for each of many names would take longer than reading it.
    if let Some(name) = stored.alphabet.iter().find(|name| text.check_decoded(0, name).is_err()) {
        text.check_decoded(text.content().find(name).unwrap_or(0), name)?;
    }
    let alphabet = match stored.words.as_deref() {
        Some("finite") => Alphabet::finite(stored.alphabet),
        _ => Alphabet::new(stored.alphabet),
    };
    let alphabet = alphabet.map_err(|error| on_key("alphabet", error))?;
    let rows = |rows: &[Packed]| {
        let (mut matrix, mut words) = (BitMatrix::zeros(0, dimension), vec![0; bits::words_for(dimension)]);
        matrix.reserve_rows(rows.len().min(text.content().len() / words.len() / 8));
        for Packed(row) in rows {
            words.fill(0);
            let length = STANDARD.decode_slice(row.as_bytes(), bytemuck::cast_slice_mut(&mut words));
            words.iter_mut().for_each(|word| *word = u64::from_le(*word));
            if length.ok() != Some(dimension.div_ceil(8)) || !bits::fits(&words, dimension) {
                let at = text.content().find(&format!("\"{row}\"")).unwrap_or(0);
                return Err(text.error_at(at, format!("expected a row of {dimension} bits in base64")));
            }
            matrix.push_row(&words);
        }
        Ok(matrix)
    };
    let vector = |packed| -> Result<BitVector> { Ok(rows(std::slice::from_ref(packed))?.row_vector(0)) };
    let matrix = |index: usize| -> Result<Matrix> {
        let wrong = |cause: String| Error::Invalid(format!("matrix {index} {cause}"));
        let matrix: Matrix = match &stored.matrices[index] {
            StoredMatrix::Rows(packed) => rows(packed)?.into(),
            StoredMatrix::Ones(lists) => {
                let mut sparse = SparseMatrix::new(dimension);
                for list in lists {
                    if !list.is_sorted_by(|a, b| a < b)
                        || list.last().is_some_and(|&last| last as usize >= dimension)
                    {
                        return Err(wrong(format!(
                            "needs ascending columns below {dimension} in row {}",
                            sparse.rows()
                        )));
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
    };
    let matrices =
        threads::map(stored.matrices.len(), text.content().len(), matrix).into_iter().collect::<Result<_>>();
    let matrices = matrices.map_err(|error| on_key("matrices", error))?;
    M2ma::new(alphabet, vector(&stored.initial)?, matrices, &stored.matrix_of, vector(&stored.finals)?)
        .map(|model| model.with_evidence(Evidence::named(stored.evidence.as_deref())))
        .map_err(|error| on_key("matrix_of", error))
}

/// Writes a model, a row a line.
pub fn write(automaton: &M2ma, out: &mut dyn Write) -> io::Result<()> {
    let dimension = automaton.dimension();
    let packed = |row: &[u64]| {
        let words: Vec<_> = row.iter().map(|word| word.to_le()).collect();
        format!("\"{}\"", STANDARD.encode(&bytemuck::cast_slice::<_, u8>(&words)[..dimension.div_ceil(8)]))
    };
    let needs_words = automaton.alphabet().has_ordinary_dollar();
    let format = if needs_words { FORMAT_WITH_WORDS } else { FORMAT };
    writeln!(out, "{{\n  \"format\": {format},\n  \"kind\": \"m2ma\",")?;
    if needs_words {
        writeln!(out, "  \"words\": \"finite\",")?;
    }
    if let Some(evidence) = automaton.evidence().name() {
        writeln!(out, "  \"evidence\": \"{evidence}\",")?;
    }
    writeln!(out, "  \"alphabet\": {},", serde_json::to_string(automaton.alphabet().names())?)?;
    writeln!(out, "  \"dimension\": {dimension},")?;
    writeln!(out, "  \"initial\": {},", packed(automaton.initial().words()))?;
    writeln!(out, "  \"final\": {},", packed(automaton.finals().words()))?;
    writeln!(out, "  \"matrix_of\": {:?},\n  \"matrices\": [", automaton.classes().numbers())?;
    let comma = |index: usize, count: usize| if index + 1 < count { "," } else { "" };
    for (index, matrix) in automaton.matrices().iter().enumerate() {
        writeln!(out, "    {{\"{}\": [", if matches!(matrix, Matrix::Dense(_)) { "rows" } else { "ones" })?;
        for row in 0..dimension {
            let text = match matrix {
                Matrix::Dense(matrix) => packed(matrix.row(row)),
                Matrix::Sparse(matrix) => format!("{:?}", matrix.row(row)),
            };
            writeln!(out, "      {text}{}", comma(row, dimension))?;
        }
        writeln!(out, "    ]}}{}", comma(index, automaton.matrices().len()))?;
    }
    writeln!(out, "  ]\n}}")
}
