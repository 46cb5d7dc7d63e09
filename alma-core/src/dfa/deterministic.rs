//! The DFA of an M2MA that is deterministic as it stands, without a packed vector for each state.

use super::{Dfa, Transitions};
use crate::{Limits, M2ma, Result};

impl Dfa {
    /// The minimal DFA of a large M2MA with at most one initial coordinate, and at most one entry in each row,
    /// as that of a DFA's file is. It takes nearly linear time. `None` for any other M2MA.
    pub fn of_large_deterministic(model: &M2ma, limits: &Limits) -> Result<Option<Self>> {
        if !model.is_large_and_sparse() {
            return Ok(None);
        }
        // The coordinate after the last stands for the zero vector.
        let sink = model.dimension();
        let only = |ones: &mut dyn Iterator<Item = usize>| {
            let first = ones.next().unwrap_or(sink);
            ones.next().is_none().then_some(first)
        };
        let Some(start) = only(&mut model.initial().ones()) else { return Ok(None) };
        let mut reached = vec![start];
        let mut numbers = vec![None; sink + 1];
        numbers[start] = Some(0);
        let mut targets = Vec::new();
        let classes = model.classes().count();
        while let Some(&state) = reached.get(targets.len() / classes) {
            for matrix in model.matrices() {
                let target = if state == sink { Some(sink) } else { only(&mut matrix.ones(state)) };
                let Some(target) = target else { return Ok(None) };
                targets.push(*numbers[target].get_or_insert_with(|| {
                    reached.push(target);
                    reached.len() as u32 - 1
                }));
            }
        }
        let dfa = Self {
            alphabet: model.alphabet().clone(),
            classes: model.classes().clone(),
            transitions: Transitions { classes, targets },
            accepting: reached.iter().map(|&state| state != sink && model.finals().get(state)).collect(),
        };
        let minimal = dfa.minimized();
        limits.check_states("the DFA", minimal.states())?;
        Ok(Some(minimal))
    }

    /// The minimal DFA of a minimal M2MA: [`of`](Self::of) without the vectors, which can be far larger.
    pub fn of_minimal(model: &M2ma, limits: &Limits) -> Result<Self> {
        match Self::of_large_deterministic(model, limits)? {
            Some(dfa) => Ok(dfa),
            None => Ok(Self::of(model, limits)?.0),
        }
    }
}
