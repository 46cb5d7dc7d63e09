//! An earlier model as a source of words. None of its answers is used.

use std::path::Path;

use alma_core::format::{Automaton, Choice, Text};
use alma_core::gf2::SparseMatrix;
use alma_core::m2ma::Minimization;
use alma_core::words::{Alphabet, Letter, Word};
use alma_core::{Error, Limits, M2ma, Result};

#[derive(Default)]
pub struct Start {
    /// An accepted word through each state of its basis.
    pub examples: Vec<Word>,
    /// They tell all its states apart.
    pub suffixes: Vec<Word>,
}

impl Start {
    /// It has no words if the automaton is of no use to this run, which is no fault.
    pub fn read(path: &Path, alphabet: &Alphabet, limits: &Limits) -> Result<Self> {
        let automaton = Automaton::read(&Text::read(path)?, Choice::default(), limits);
        let cause = match automaton.and_then(|automaton| Self::of(automaton, alphabet, limits)) {
            Ok(start) if start.suffixes.is_empty() => "it accepts no word over this run's letters".into(),
            Err(Error::Limit(cause)) => cause,
            start => return start,
        };
        log::warn!("going on without the start model {}: {cause}", path.display());
        Ok(Self::default())
    }

    fn of(automaton: Automaton, alphabet: &Alphabet, limits: &Limits) -> Result<Self> {
        let minimal = Minimization::of(over(&automaton.to_m2ma(limits)?, alphabet)?, limits)?;
        let (suffixes, _) = minimal.co_state_space();
        if suffixes.is_empty() {
            return Ok(Self::default());
        }
        let (prefixes, cells) = minimal.table(limits)?;
        let example = |(row, prefix): (usize, &Word)| {
            let column = cells.row_vector(row).ones().next()?;
            Some([&prefix[..], &suffixes[column]].concat())
        };
        Ok(Self { examples: prefixes.iter().enumerate().filter_map(example).collect(), suffixes })
    }
}

/// Letters are matched by name. One that the model lacks leads to no state.
fn over(model: &M2ma, alphabet: &Alphabet) -> Result<M2ma> {
    let mut zero = SparseMatrix::new(model.dimension());
    for _ in 0..model.dimension() {
        zero.push_row([]);
    }
    let class = |letter: Letter| match model.alphabet().parse(&alphabet.spell(&[letter])).as_deref() {
        Ok(&[own]) => model.classes().class_of(own) as u32,
        _ => model.matrices().len() as u32,
    };
    let matrix_of: Vec<_> = alphabet.letters().map(class).collect();
    let matrices = [model.matrices(), &[zero.into()]].concat();
    M2ma::new(alphabet.clone(), model.initial().clone(), matrices, &matrix_of, model.finals().clone())
}
