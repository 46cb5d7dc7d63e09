//! Witnesses without DFAs: words that each pass through a state outside the span of the earlier ones.

use crate::gf2::{BitMatrix, Echelon, bits};
use crate::m2ma::Minimization;
use crate::words::Word;
use crate::{Limits, M2ma, Result};

/// Up to `most` such words of a minimal model whose language is not empty. The first is a shortest one.
pub fn accepted_words(model: &M2ma, most: usize, limits: &Limits) -> Result<Vec<Word>> {
    let bases = Minimization::of(model.clone(), limits)?;
    let (prefixes, states) = bases.state_space();
    let (suffixes, co_states) = bases.co_state_space();
    let mut passed = Echelon::new(model.dimension());
    let mut words = Vec::new();
    for (row, prefix) in prefixes.iter().enumerate() {
        if words.len() == most {
            break;
        }
        limits.check_stop()?;
        if passed.absorb(&states.select_rows([row])).is_empty() {
            continue;
        }
        let accepted = co_states.each_row().position(|co_state| bits::dot(states.row(row), co_state));
        let suffix = &suffixes[accepted.expect("in a minimal model, each state but zero accepts a suffix")];
        let mut state = states.row(row).to_vec();
        let mut path = BitMatrix::zeros(0, model.dimension());
        for &letter in suffix {
            model.matrix(letter).apply_to_one(&state.clone(), &mut state);
            path.push_row(&state);
        }
        passed.absorb(&path);
        words.push([&prefix[..], suffix].concat());
    }
    Ok(words)
}
