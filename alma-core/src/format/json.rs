//! M2MAs in JSON, with packed rows.

use std::io::{self, Write};

use serde::Deserialize;

use super::packed::{PackedRow, StoredMatrix, Unpacker, check_decoded, on_key, packed, write_matrices};
use super::text::Text;
use crate::m2ma::Evidence;
use crate::words::Alphabet;
use crate::{M2ma, Result};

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
    initial: PackedRow<'a>,
    #[serde(borrow, rename = "final")]
    finals: PackedRow<'a>,
    matrix_of: Vec<u32>,
    #[serde(borrow)]
    matrices: Vec<StoredMatrix<'a>>,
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
        _ => {
            Err(text.error("this JSON file is no model: it lacks \"kind\": \"m2ma\", \"mealy\" or \"moore\""))
        }
    }
}

fn unpack(text: &Text, stored: Stored) -> Result<M2ma> {
    check_version(text, stored.format, Some(&stored.kind), stored.words.as_deref())?;
    let unpacker = Unpacker::new(text, stored.dimension)?;
    check_decoded(text, &stored.alphabet)?;
    let alphabet = match stored.words.as_deref() {
        Some("finite") => Alphabet::finite(stored.alphabet),
        _ => Alphabet::new(stored.alphabet),
    };
    let alphabet = alphabet.map_err(|error| on_key(text, "alphabet", error))?;
    let matrices = unpacker.matrices(&stored.matrices)?;
    let initial = unpacker.vector(&stored.initial)?;
    let finals = unpacker.vector(&stored.finals)?;
    M2ma::new(alphabet, initial, matrices, &stored.matrix_of, finals)
        .map(|model| model.with_evidence(Evidence::named(stored.evidence.as_deref())))
        .map_err(|error| on_key(text, "matrix_of", error))
}

/// Writes a model, a row a line.
pub fn write(automaton: &M2ma, out: &mut dyn Write) -> io::Result<()> {
    let dimension = automaton.dimension();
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
    writeln!(out, "  \"initial\": {},", packed(automaton.initial().words(), dimension))?;
    writeln!(out, "  \"final\": {},", packed(automaton.finals().words(), dimension))?;
    writeln!(out, "  \"matrix_of\": {:?},", automaton.classes().numbers())?;
    write_matrices(automaton.matrices(), out)?;
    writeln!(out, "}}")
}
