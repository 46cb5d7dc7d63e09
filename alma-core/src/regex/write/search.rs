//! The search for a short expression.
//!
//! Each language that turns up has a best expression so far, at first that of state elimination. A pass
//! ranks a language's decompositions by the best expressions of their parts, and improves the parts of the
//! first few in the same way. Each pass tries more of them than the one before. Every expression is right at
//! all times, so the search can end whenever its effort is spent.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::algebra::Algebra;
use super::decompositions::{self, Decomposition};
use super::effort::Effort;
use super::expression::{Expression, Expressions, Times};
use super::language::{Builder, Language};
use super::{elimination, spelling};
use crate::Random;

/// How many decompositions of each language the passes follow.
const WIDTHS: [usize; 5] = [1, 2, 3, 5, 8];
/// The steps that are spent for each character of the best expression so far, and the most in all, which
/// take a few seconds.
const STEPS_PER_CHARACTER: u64 = 40_000;
const MOST_STEPS: u64 = 20_000_000;
/// A pass that gains nothing is the last if the expression has at most so many characters for each
/// decomposition that it followed. Longer expressions are worth wider passes.
const SHORT_ENOUGH: usize = 30;
/// The disturbed orders of elimination that a pass tries on each language.
const RANDOM_ORDERS: usize = 2;
/// The deepest nesting of decompositions, which bounds the stack.
const MOST_DEPTH: usize = 100;

/// A language's place among the [`Search::entries`].
#[derive(Clone, Copy, PartialEq, Eq)]
struct LanguageId(usize);

struct Entry {
    language: Rc<Language>,
    /// `None` until it is estimated, and also if its DFA is much larger.
    reverse: Option<LanguageId>,
    is_estimated: bool,
    best: Option<Expression>,
    decompositions: Option<Rc<[Decomposition<LanguageId>]>>,
    /// The width of the last pass that came here.
    last_width: usize,
}

pub struct Search {
    algebra: Algebra,
    effort: Effort,
    random: Random,
    entries: Vec<Entry>,
    ids: FxHashMap<Rc<Language>, LanguageId>,
    /// The length beyond which an expression is of no use.
    most: usize,
}

impl Search {
    pub fn new(expressions: Expressions, effort: Effort) -> Self {
        Self {
            algebra: Algebra::new(expressions),
            effort,
            random: Random::new(0),
            entries: Vec::new(),
            ids: FxHashMap::default(),
            most: 0,
        }
    }

    /// The shortest pattern that is found for the language, or with `is_reversed` for its reverse. `None` if
    /// the best expression has more than `most` characters.
    pub fn shortest(&mut self, language: Language, is_reversed: bool, most: usize) -> Option<String> {
        if language.is_empty() {
            return Some(spelling::NOTHING.into());
        }
        // A long expression still shows which decomposition is on the way to a short one.
        self.most = 4 * most;
        let whole = self.id(language);
        self.estimate(whole);
        for width in WIDTHS {
            // While there is no expression at all, there is little hope of a short one.
            let length =
                self.entry(whole).best.map_or(most / 4, |best| self.algebra.length(best).min(most)) as u64;
            self.effort.allow(MOST_STEPS.min(length * STEPS_PER_CHARACTER));
            let before = self.cost(whole);
            self.improve(whole, width, 0);
            if self.cost(whole) == before && before <= SHORT_ENOUGH * width {
                break;
            }
        }
        let best = self.entry(whole).best.filter(|&best| self.algebra.length(best) <= most)?;
        let best = if is_reversed { self.algebra.reverse(best) } else { best };
        Some(self.algebra.expressions.text(best))
    }

    fn entry(&self, id: LanguageId) -> &Entry {
        &self.entries[id.0]
    }

    fn id(&mut self, language: Language) -> LanguageId {
        *self.ids.entry(Rc::new(language)).or_insert_with_key(|language| {
            self.entries.push(Entry {
                language: language.clone(),
                reverse: None,
                is_estimated: false,
                best: None,
                decompositions: None,
                last_width: 0,
            });
            LanguageId(self.entries.len() - 1)
        })
    }

    /// The language and, if it is known and is another, its reverse. What is found for one holds for both.
    fn both_directions(&self, id: LanguageId) -> Vec<LanguageId> {
        [id].into_iter().chain(self.entry(id).reverse.filter(|&reverse| reverse != id)).collect()
    }

    /// Gives a language its first expression.
    fn estimate(&mut self, id: LanguageId) {
        if std::mem::replace(&mut self.entries[id.0].is_estimated, true) {
            return;
        }
        let language = self.entry(id).language.clone();
        if let Some(reverse) = Builder::for_parts_of(&language, &self.effort).reverse(&language) {
            let reverse = self.id(reverse);
            self.entries[id.0].reverse = Some(reverse);
            self.entries[reverse.0].reverse = Some(id);
            self.entries[reverse.0].is_estimated = true;
            if let Some(known) = self.entry(reverse).best {
                self.offer(reverse, known);
            }
        }
        for direction in self.both_directions(id) {
            self.eliminate(direction, false);
        }
    }

    fn eliminate(&mut self, id: LanguageId, is_disturbed: bool) {
        let language = self.entry(id).language.clone();
        let most = self.cost(id).min(self.most);
        let noise = is_disturbed.then_some(&mut self.random);
        if let Some(found) =
            elimination::expression_of(&language, most, noise, &mut self.algebra, &self.effort)
        {
            self.offer(id, found);
        }
    }

    /// Keeps the expression if it is the shortest so far, and its reverse likewise.
    fn offer(&mut self, id: LanguageId, mut expression: Expression) {
        for direction in self.both_directions(id) {
            if direction != id {
                expression = self.algebra.reverse(expression);
            }
            if self.algebra.expressions.cost(expression) < self.cost(direction) {
                self.entries[direction.0].best = Some(expression);
            }
        }
    }

    /// The cost of the best expression. Without one, a smaller DFA is the better hope.
    fn cost(&self, id: LanguageId) -> usize {
        let entry = self.entry(id);
        entry
            .best
            .map_or(self.most * (2 + entry.language.states()), |best| self.algebra.expressions.cost(best))
    }

    fn improve(&mut self, id: LanguageId, width: usize, depth: usize) {
        let entry = self.entry(id);
        let is_plain = entry.language.states() == 1 || entry.language.arcs().len() == 1;
        if is_plain || entry.last_width == width || depth > MOST_DEPTH || self.effort.is_exhausted() {
            return;
        }
        for direction in self.both_directions(id) {
            self.entries[direction.0].last_width = width;
        }
        let decompositions = self.decompositions(id);
        let mut ranked: Vec<_> = decompositions.iter().map(|each| (self.try_out(id, each), each)).collect();
        ranked.sort_by_key(|&(cost, _)| cost);
        for (_, decomposition) in ranked.into_iter().take(width) {
            for &part in decomposition.parts() {
                self.improve(part, width, depth + 1);
            }
            self.try_out(id, decomposition);
        }
        if width > 1 && !self.effort.is_exhausted() {
            for direction in self.both_directions(id).repeat(RANDOM_ORDERS) {
                self.eliminate(direction, true);
            }
        }
    }

    /// The decompositions from both ends, with all their parts estimated.
    fn decompositions(&mut self, id: LanguageId) -> Rc<[Decomposition<LanguageId>]> {
        if let Some(known) = &self.entry(id).decompositions {
            return known.clone();
        }
        let language = self.entry(id).language.clone();
        let reverse = self.entry(id).reverse.map(|reverse| self.entry(reverse).language.clone());
        let mut found = decompositions::of(&language, reverse.as_deref(), &self.effort);
        if let Some(reverse) = reverse {
            let from_the_right = decompositions::of(&reverse, None, &self.effort);
            found.extend(from_the_right.into_iter().map(|each| Decomposition::Reverse(each.into())));
        }
        let whole = self.both_directions(id);
        let mut kept = Vec::new();
        for decomposition in found {
            let decomposition = decomposition.map(&mut |part| self.id(part));
            if self.effort.is_exhausted() || decomposition.parts().iter().any(|part| whole.contains(part)) {
                continue;
            }
            for &part in decomposition.parts() {
                self.estimate(part);
            }
            kept.push(decomposition);
        }
        self.entries[id.0].decompositions.insert(kept.into()).clone()
    }

    /// Offers the expression that a decomposition gives at present, and returns its cost.
    fn try_out(&mut self, id: LanguageId, decomposition: &Decomposition<LanguageId>) -> usize {
        let Some(expression) = self.composed(decomposition) else {
            return decomposition.parts().into_iter().map(|&part| self.cost(part)).sum();
        };
        self.offer(id, expression);
        self.algebra.expressions.cost(expression)
    }

    fn composed(&mut self, decomposition: &Decomposition<LanguageId>) -> Option<Expression> {
        Some(match decomposition {
            Decomposition::Part(part) => self.entry(*part).best?,
            Decomposition::Sequence(parts) | Decomposition::Union(parts) => {
                let parts = parts.iter().map(|part| self.composed(part)).collect::<Option<Vec<_>>>()?;
                match decomposition {
                    Decomposition::Sequence(_) => self.algebra.sequence(&parts),
                    _ => self.algebra.union(&parts),
                }
            }
            Decomposition::Optional(inner) | Decomposition::Star(inner) => {
                let body = self.composed(inner)?;
                let is_star = matches!(decomposition, Decomposition::Star(_));
                self.algebra.repeat(body, if is_star { Times::ANY } else { Times::OPTIONAL })
            }
            Decomposition::Reverse(inner) => {
                let backwards = self.composed(inner)?;
                self.algebra.reverse(backwards)
            }
        })
    }
}
