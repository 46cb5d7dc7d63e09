//! Emptiness, inclusion and equivalence of automata as files give them.
//!
//! Büchi automata are compared as they are, since their M2MAs can be exponentially larger. Those of SUBAs
//! never are, so there the M2MAs come first. Whichever way meets a limit gives way to the next.
//!
//! A *model* is an M2MA. Models are minimized first, except large sparse ones, such as that of a DFA: a search
//! on lists of ones usually answers the question for far less than minimizing would cost.

use crate::buchi::{Nba, within_limits};
use crate::format::{Automaton, Content, Kind, as_suba};
use crate::m2ma::{Found, Witness};
use crate::oracle::NbaOracle;
use crate::words::Word;
use crate::{Error, Limits, M2ma, Result};

/// The limits on the M2MA of a Büchi automaton, while there are other ways left to try.
const MODEST_STATES: usize = 500_000;
const MODEST_MEMORY_MB: usize = 200;
/// The pairs of spellings of one infinite word that are tried as witnesses.
const SPELLINGS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    Includes,
    Equals,
}

type Answer = Result<Option<Witness>>;

impl Automaton {
    /// The minimal M2MA. An error at a limit names the file.
    pub fn minimal(&self, limits: &Limits) -> Result<M2ma> {
        self.naming_the_file(self.clone().to_m2ma(limits).and_then(|model| model.minimized(limits)))
    }

    fn naming_the_file<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error {
            Error::Limit(cause) => Error::Limit(format!("{}: {cause}", self.file)),
            other => other,
        })
    }

    /// An accepted word; `None` if the language is empty.
    pub fn accepted_word(&self, limits: &Limits) -> Answer {
        if let Content::M2ma(model) = &self.content
            && let Found::Answer(witness) = model.sparse_accepted_word(limits)?
        {
            return Ok(witness);
        }
        let by_model = || {
            let model = self.minimal(limits)?;
            Ok(model.shortest_word(limits)?.map(|word| model.witness(word, true)))
        };
        match self.buchi(limits)? {
            Some(nba) if self.kind == Kind::Suba => or_else(by_model(), || nba.accepted_word(limits)),
            Some(nba) => nba.accepted_word(limits),
            None => by_model(),
        }
    }

    /// A word that `other` accepts and this one does not; `None` if this one includes it.
    pub fn missing_word(&self, other: &Self, limits: &Limits) -> Answer {
        Question::Includes.ask([self, other], limits)
    }

    /// A word that exactly one of the two accepts; `None` if they are equivalent.
    pub fn distinguishing_word(&self, other: &Self, limits: &Limits) -> Answer {
        Question::Equals.ask([self, other], limits)
    }

    /// The Büchi automaton, if it is one. A SUBA that is not strongly unambiguous is an error.
    fn buchi(&self, limits: &Limits) -> Result<Option<&Nba>> {
        let Content::Buchi(nba) = &self.content else { return Ok(None) };
        if self.kind == Kind::Suba {
            as_suba(&self.file, nba, limits)?;
        }
        Ok(Some(nba))
    }
}

/// Tries the second way if the first met a limit.
fn or_else(first: Answer, second: impl FnOnce() -> Answer) -> Answer {
    within_limits(first)?.map_or_else(second, Ok)
}

/// Swaps the pair if `side` is 1, so that its first item ends up at index `side`.
fn in_order<T>(side: usize, mut pair: [T; 2]) -> [T; 2] {
    pair.rotate_left(side);
    pair
}

/// Lassos on which a model is likely to differ from a Büchi automaton, shortest first.
fn suspects(nba: &Nba, model: &M2ma, limits: &Limits) -> Result<Vec<Word>> {
    let mut words = NbaOracle::new(nba.clone()).counterexamples(model);
    words.extend(within_limits(model.shortest_word(limits))?.flatten());
    words.extend(within_limits(model.uneven_spellings(SPELLINGS, limits))?.into_iter().flatten().flatten());
    words.sort_by_key(Vec::len);
    Ok(words)
}

impl Question {
    fn ask(self, inputs @ [first, second]: [&Automaton; 2], limits: &Limits) -> Answer {
        if let [Content::M2ma(a), Content::M2ma(b)] = [&first.content, &second.content]
            && (a.is_large_and_sparse() || b.is_large_and_sparse())
        {
            return self.of_large_models(inputs, [a, b], limits);
        }
        let by_models = || self.of_models([&first.minimal(limits)?, &second.minimal(limits)?], limits);
        match [first.buchi(limits)?, second.buchi(limits)?] {
            [None, None] => by_models(),
            [Some(a), Some(b)] if [first.kind, second.kind] == [Kind::Suba; 2] => {
                or_else(by_models(), || self.of_buchi([a, b], limits))
            }
            [Some(a), Some(b)] => match self.of_buchi([a, b], limits) {
                Err(limit @ Error::Limit(_)) => or_else(by_models(), || Err(limit)),
                answer => answer,
            },
            [Some(nba), None] => self.of_mixed(inputs, nba, 0, limits),
            [None, Some(nba)] => self.of_mixed(inputs, nba, 1, limits),
        }
    }

    fn of_large_models(self, inputs: [&Automaton; 2], models: [&M2ma; 2], limits: &Limits) -> Answer {
        let (first, second) = models[0].aligned(models[1])?;
        let found = match self {
            Self::Includes => first.sparse_missing_word(&second, limits)?,
            Self::Equals => first.sparse_distinguishing_word(&second, limits)?,
        };
        if let Found::Answer(witness) = found {
            return Ok(witness);
        }
        let first = inputs[0].naming_the_file(first.minimized(limits))?;
        let second = inputs[1].naming_the_file(second.minimized(limits))?;
        self.of_models([&first, &second], limits)
    }

    /// The input on this `side` is the Büchi automaton, and the other a model.
    ///
    /// The cheap ways come first: a small M2MA of the automaton, then a Büchi automaton of the model, then some
    /// likely witnesses. Only if none settles it is the automaton's M2MA built within the full limits.
    fn of_mixed(self, inputs: [&Automaton; 2], nba: &Nba, side: usize, limits: &Limits) -> Answer {
        let model = inputs[1 - side].minimal(limits)?;
        let by_models =
            |bounds| self.of_models(in_order(side, [&inputs[side].minimal(bounds)?, &model]), limits);
        let mut modest = limits.clone();
        modest.max_states = limits.max_states.min(MODEST_STATES);
        modest.max_memory_mb = limits.max_memory_mb.min(MODEST_MEMORY_MB);
        if let Some(answer) = within_limits(by_models(&modest))? {
            return Ok(answer);
        }

        let common = nba.lasso_alphabet().matched(&nba.lasso_classes(), model.alphabet(), model.classes())?;
        let nba = nba.relabelled(&common.alphabet, &common.first, limits)?;
        let model = model.relabelled(&common.alphabet, &common.second)?;
        let checked =
            |word: Word, is_shortest| {
                let [first_accepts, second_accepts] =
                    in_order(side, [nba.accepts_word(&word), model.accepts(&word)]);
                (first_accepts != second_accepts && (second_accepts || self == Self::Equals))
                    .then(|| Witness { word, alphabet: common.alphabet.clone(), first_accepts, is_shortest })
            };
        if let Some(back) = within_limits(Nba::from_lassos(&model, &modest))? {
            // A model that was only tested need not be the lassos of any Büchi automaton.
            let difference =
                back.to_m2ma(&modest).and_then(|again| again.distinguishing_word(&model, limits));
            let is_faithful = within_limits(difference)? == Some(None);
            match within_limits(self.of_buchi(in_order(side, [&nba, &back]), limits))? {
                Some(None) if is_faithful => return Ok(None),
                Some(Some(found)) => {
                    if let Some(witness) = checked(found.word, found.is_shortest && is_faithful) {
                        return Ok(Some(witness));
                    }
                }
                _ => {}
            }
        }
        let suspects = suspects(&nba, &model, limits)?;
        suspects
            .into_iter()
            .find_map(|word| checked(word, false))
            .map_or_else(|| by_models(limits), |witness| Ok(Some(witness)))
    }

    fn of_models(self, [first, second]: [&M2ma; 2], limits: &Limits) -> Answer {
        match self {
            Self::Includes => first.missing_word(second, limits),
            Self::Equals => first.distinguishing_word(second, limits),
        }
    }

    fn of_buchi(self, [first, second]: [&Nba; 2], limits: &Limits) -> Answer {
        match self {
            Self::Includes => first.missing_word(second, limits),
            Self::Equals => first.distinguishing_word(second, limits),
        }
    }
}
