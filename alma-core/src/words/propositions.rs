//! Alphabets whose letters are valuations of propositions, named like `a&!b`.

use std::fmt::Write;

use super::Alphabet;
use super::alphabet::is_unfit_for_letters;
use crate::limits::MAX_PROPOSITIONS;
use crate::{Error, Result};

/// The name of the only valuation of no propositions.
const NO_PROPOSITIONS: &str = "true";

/// Named propositions. In valuation `v`, proposition `i` holds if bit `i` of `v` is set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Propositions(pub Vec<String>);

impl Propositions {
    /// The alphabet whose letter `v` is valuation `v`.
    pub fn alphabet(&self) -> Result<Alphabet> {
        if self.0.len() > MAX_PROPOSITIONS {
            let count = self.0.len();
            return Err(Error::Invalid(format!(
                "{count} propositions are too many: the limit is {MAX_PROPOSITIONS}"
            )));
        }
        if self.0.is_empty() {
            return Alphabet::new([NO_PROPOSITIONS]);
        }
        let names: Vec<_> = self.0.iter().map(|name| escape(name)).collect();
        if names.iter().map(String::len).sum::<usize>() << names.len() > 100_000_000 {
            return Err(Error::Invalid(
                "the propositions' names are too long to name every valuation".into(),
            ));
        }
        Alphabet::new((0..1usize << names.len()).map(|valuation| {
            let literal = |(index, name): (usize, &String)| match valuation >> index & 1 {
                1 => name.clone(),
                _ => format!("!{name}"),
            };
            names.iter().enumerate().map(literal).collect::<Vec<_>>().join("&")
        }))
    }

    /// The inverse of [`Self::alphabet`], with or without a last letter `$`.
    pub fn of(alphabet: &Alphabet) -> Option<Self> {
        let names = alphabet.names();
        let names = if names.last()? == "$" { &names[..names.len() - 1] } else { names };
        let propositions = match names.last()?.as_str() {
            NO_PROPOSITIONS if names.len() == 1 => Self(Vec::new()),
            all_true => Self(all_true.split('&').map(unescape).collect::<Option<_>>()?),
        };
        let fits = propositions.0.len() <= MAX_PROPOSITIONS && names.len() == 1 << propositions.0.len();
        (fits && propositions.alphabet().ok()?.names() == names).then_some(propositions)
    }
}

/// Writes as `%XX` whatever a letter's name cannot hold or would make ambiguous.
fn escape(name: &str) -> String {
    if name.is_empty() {
        return "%".into();
    }
    let mut escaped = String::new();
    for character in name.chars() {
        if is_unfit_for_letters(character) || "&!%$/".contains(character) {
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                let _ = write!(escaped, "%{byte:02X}");
            }
        } else {
            escaped.push(character);
        }
    }
    escaped
}

fn unescape(escaped: &str) -> Option<String> {
    if escaped == "%" {
        return Some(String::new());
    }
    let mut pieces = escaped.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}
