//! Linear machines in JSON. The key `kind` is `mealy` or `moore`, which readers of M2MAs refuse.

use std::io::{self, Write};

use serde::Deserialize;

use crate::format::packed::{
    PackedRow, StoredMatrix, Unpacker, check_decoded, comma_after, on_key, packed, write_matrices,
};
use crate::format::text::Text;
use crate::m2ma::Evidence;
use crate::machine::{LinearMachine, MachineKind, Outputs};
use crate::words::Alphabet;
use crate::{Error, Result};

const FORMAT: u64 = 1;

/// The keys that every version of a model has.
#[derive(Deserialize)]
struct Header {
    format: u64,
    kind: String,
}

#[derive(Deserialize)]
struct Stored<'a> {
    kind: MachineKind,
    evidence: Option<String>,
    alphabet: Vec<String>,
    outputs: Option<Vec<String>>,
    output_bits: Option<usize>,
    dimension: usize,
    #[serde(borrow)]
    initial: PackedRow<'a>,
    #[serde(borrow)]
    finals: Vec<PackedRow<'a>>,
    #[serde(borrow)]
    matrices: Vec<StoredMatrix<'a>>,
}

pub fn kind_of(text: &Text) -> Option<MachineKind> {
    let header: Header = serde_json::from_str(&text.without_comments().ok()?).ok()?;
    header.kind.parse().ok()
}

pub fn read(text: &Text) -> Result<LinearMachine> {
    let plain = text.without_comments()?;
    let malformed = |error: serde_json::Error| {
        text.error_on_line(error.line(), format!("not a machine in JSON: {error}"))
    };
    let Header { format, kind } = serde_json::from_str(&plain).map_err(malformed)?;
    if kind == "m2ma" {
        return Err(
            text.error("this is an M2MA, which accepts or rejects words, and not a machine with outputs")
        );
    }
    if format != FORMAT {
        return Err(text.error(format!(
            "the machine has format {format}, but this version reads format {FORMAT}; use a newer one"
        )));
    }
    unpack(text, serde_json::from_str(&plain).map_err(malformed)?)
}

fn unpack(text: &Text, stored: Stored) -> Result<LinearMachine> {
    let unpacker = Unpacker::new(text, stored.dimension)?;
    check_decoded(text, &stored.alphabet)?;
    let alphabet = Alphabet::finite(stored.alphabet).map_err(|error| on_key(text, "alphabet", error))?;
    let (key, outputs) = match (stored.outputs, stored.output_bits) {
        (Some(names), None) => ("outputs", Outputs::Named(names)),
        (None, Some(count)) => ("output_bits", Outputs::Bits(count)),
        _ => return Err(text.error("a machine needs either \"outputs\" or \"output_bits\"")),
    };
    outputs.check().map_err(|error| on_key(text, key, error))?;
    if stored.matrices.len() != alphabet.size() {
        let message = format!("expected {} matrices, one for each letter", alphabet.size());
        return Err(on_key(text, "matrices", Error::Invalid(message)));
    }
    let initial = unpacker.vector(&stored.initial)?;
    let matrices = unpacker.matrices(&stored.matrices)?;
    let finals = unpacker.rows(&stored.finals)?;
    let machine = LinearMachine::new(stored.kind, alphabet, outputs, initial, matrices, finals)
        .map_err(|error| on_key(text, "finals", error))?;
    Ok(machine.with_evidence(Evidence::named(stored.evidence.as_deref())))
}

/// Writes a linear machine in JSON, a row a line.
pub fn write(machine: &LinearMachine, out: &mut dyn Write) -> io::Result<()> {
    let dimension = machine.dimension();
    writeln!(out, "{{\n  \"format\": {FORMAT},\n  \"kind\": \"{}\",", machine.kind().name())?;
    if let Some(evidence) = machine.evidence().name() {
        writeln!(out, "  \"evidence\": \"{evidence}\",")?;
    }
    writeln!(out, "  \"alphabet\": {},", serde_json::to_string(machine.alphabet().names())?)?;
    match machine.output_coding() {
        Outputs::Named(names) => writeln!(out, "  \"outputs\": {},", serde_json::to_string(names)?)?,
        Outputs::Bits(count) => writeln!(out, "  \"output_bits\": {count},")?,
    }
    writeln!(out, "  \"dimension\": {dimension},")?;
    writeln!(out, "  \"initial\": {},", packed(machine.initial().words(), dimension))?;
    writeln!(out, "  \"finals\": [")?;
    for (index, row) in machine.finals().each_row().enumerate() {
        writeln!(out, "    {}{}", packed(row, dimension), comma_after(index, machine.finals().rows()))?;
    }
    writeln!(out, "  ],")?;
    write_matrices(machine.matrices(), out)?;
    writeln!(out, "}}")
}
