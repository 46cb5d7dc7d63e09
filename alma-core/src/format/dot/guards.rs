//! Automata whose edges have *guards*: Boolean formulas such as `req & !grant`. Their letters are the
//! valuations of the propositions, as in HOA.

use rustc_hash::FxHashSet;

use super::drawing::{Branching, Drawing};
use super::formula::Formula;
use super::mona;
use super::reading::Reading;
use crate::buchi::State;
use crate::limits::MAX_GROUPED_PROPOSITIONS;
use crate::nfa::Nfa;
use crate::words::{Labelling, Propositions, Valuations};
use crate::{Error, Result};

/// The most nodes of decision diagrams that working out the guards may make, which takes some seconds.
const MAX_WORK: usize = 50_000_000;

/// What the labels mean as guards. `None` if they are letters.
pub fn labelling(drawing: &Drawing, reading: Reading) -> Result<Option<Labelling>> {
    let formulas: Vec<_> = match reading {
        Reading::Unstated | Reading::Guards => {
            drawing.labels.iter().map(|label| parse(&label.lines)).collect()
        }
        _ => return Ok(None),
    };
    let mut signs = Signs::default();
    for (label, formula) in formulas.iter().enumerate() {
        if let Some(formula) = formula {
            signs.look_at(label, formula, &drawing.labels[label].lines);
        }
    }
    if let Some(label) = formulas.iter().position(Option::is_none) {
        // Names such as `a&!b` may be letters, but with spaces around its operators a formula is one.
        if reading == Reading::Guards || signs.has_spaced_negation {
            let message = "expected a Boolean formula with `!`, `&` and `|`, as on the other edges; \
                           `--from dot-letters` takes each label for one letter";
            return Err(drawing.error(label, message));
        }
        return Ok(None);
    }
    let formulas: Vec<_> = formulas.into_iter().flatten().collect();
    let is_known =
        reading == Reading::Guards || (mona::is_from_mona(drawing) && mona::letters(drawing).is_none());
    if is_known {
        return evaluated(drawing, &formulas).map(Some);
    }
    // No one draws an edge whose guard is `false`, so beside it `true` is a letter too.
    let has_true = signs.first_true.is_some() && !signs.has_false && !signs.propositions.is_empty();
    let Some(first_sign) = signs.first_operator.or(signs.first_true.filter(|_| has_true)) else {
        return Ok(None);
    };

    let as_letters = drawing.branching(&(0..formulas.len()).map(|label| vec![label]).collect::<Vec<_>>())?;
    let is_complete_dfa = as_letters == Branching::Complete && formulas.len() > 1;
    let labelling = match evaluated(drawing, &formulas) {
        Err(_) if is_complete_dfa && !signs.has_compound_negation => return Ok(None),
        labelling => labelling?,
    };
    let as_guards = drawing.branching(&labelling.classes_of)?;
    let is_guards = match as_guards {
        Branching::Nondeterministic if is_complete_dfa && !signs.has_compound_negation => return Ok(None),
        // A label `T` with no `!T` in the file could be meant as the constant true.
        _ if signs.asserted.contains("T") && !signs.denied.contains("T") => false,
        Branching::Nondeterministic if is_complete_dfa => signs.has_spaced_negation,
        _ if signs.has_compound_negation || (has_true && signs.first_operator.is_some()) => true,
        // `a` and `!a` may be an action and its complement. With one proposition, that is the same.
        _ => {
            signs.has_both_polarities() && (as_guards == Branching::Complete || signs.propositions.len() == 1)
        }
    };
    if !is_guards {
        let message = "this label has two readings: `--from dot-guards` takes the labels for \
                       Boolean formulas, and `--from dot-lists` for letters";
        return Err(drawing.error(first_sign, message));
    }
    Ok(Some(labelling))
}

/// The automaton with these accepting states.
pub fn nfa(drawing: &Drawing, labelling: Labelling, finals: &[State]) -> Result<Nfa> {
    let Labelling { alphabet, classes, classes_of } = labelling;
    drawing.check_size(&classes_of)?;
    let mut edges = Vec::new();
    for transition in &drawing.transitions {
        edges.extend(
            classes_of[transition.label].iter().map(|&class| (transition.source, class, transition.target)),
        );
    }
    Ok(Nfa::from_classes(alphabet, classes, drawing.states.len(), &drawing.initial, finals, edges))
}

/// Each line of a label is a guard of its own.
fn parse(lines: &[String]) -> Option<Formula<'_>> {
    let mut formulas: Vec<_> = lines.iter().map(|line| Formula::parse(line)).collect::<Option<_>>()?;
    if formulas.len() > 1 { Some(Formula::Or(formulas)) } else { formulas.pop() }
}

/// What speaks for guards. `a | b` does not, since a list of letters looks the same.
#[derive(Default)]
struct Signs<'a> {
    /// The first label with a negation or a conjunction.
    first_operator: Option<usize>,
    first_true: Option<usize>,
    has_false: bool,
    /// Some label has both a negation and a binary operator.
    has_compound_negation: bool,
    has_spaced_negation: bool,
    propositions: FxHashSet<&'a str>,
    /// The propositions that are a whole label, and those whose negation is.
    asserted: FxHashSet<&'a str>,
    denied: FxHashSet<&'a str>,
}

impl<'a> Signs<'a> {
    fn look_at(&mut self, label: usize, formula: &Formula<'a>, lines: &[String]) {
        let mut has_negation = false;
        let mut has_conjunction = false;
        let mut has_disjunction = false;
        formula.for_each_part(&mut |part| match part {
            Formula::Constant(_) => {}
            Formula::Proposition(name) => {
                self.propositions.insert(name);
            }
            Formula::Not(_) => has_negation = true,
            Formula::And(_) => has_conjunction = true,
            Formula::Or(_) => has_disjunction = lines.len() == 1,
        });
        if has_negation || has_conjunction {
            self.first_operator.get_or_insert(label);
        }
        let is_compound_negation = has_negation && (has_conjunction || has_disjunction);
        self.has_compound_negation |= is_compound_negation;
        self.has_spaced_negation |= is_compound_negation && lines.iter().any(|line| line.contains(' '));
        match formula {
            // `0`, `1`, `tt` and `ff` are likely letters.
            Formula::Constant(_) if lines[0].len() <= 2 => {}
            Formula::Constant(true) => self.first_true = self.first_true.or(Some(label)),
            Formula::Constant(false) => self.has_false = true,
            Formula::Proposition(name) => {
                self.asserted.insert(name);
            }
            Formula::Not(operand) => {
                if let Formula::Proposition(name) = **operand {
                    self.denied.insert(name);
                }
            }
            Formula::And(_) | Formula::Or(_) => {}
        }
    }

    fn has_both_polarities(&self) -> bool {
        !self.asserted.is_disjoint(&self.denied)
    }
}

fn evaluated(drawing: &Drawing, formulas: &[Formula]) -> Result<Labelling> {
    let mut evaluation = Evaluation { propositions: Vec::new(), work: 0 };
    let mut sets = Vec::new();
    for (label, formula) in formulas.iter().enumerate() {
        sets.push(evaluation.of(formula).map_err(|error| drawing.error(label, error.to_string()))?);
    }
    Labelling::new(Propositions(evaluation.propositions), &sets)
        .map_err(|error| drawing.text.error(error.to_string()))
}

struct Evaluation {
    /// In the order of their first use.
    propositions: Vec<String>,
    work: usize,
}

impl Evaluation {
    /// The valuations in which a formula holds.
    fn of(&mut self, formula: &Formula) -> Result<Valuations> {
        let set = match formula {
            Formula::Constant(value) => Valuations::constant(*value),
            Formula::Proposition(name) => Valuations::cube(1 << self.place_of(name)?, 0),
            Formula::Not(operand) => self.of(operand)?.not(),
            Formula::And(operands) => self.joined(operands, Valuations::and)?,
            Formula::Or(operands) => self.joined(operands, Valuations::or)?,
        };
        self.charged(set)
    }

    /// Joins halves, since adding to a growing set one by one takes quadratic time.
    fn joined(
        &mut self,
        operands: &[Formula],
        join: fn(&Valuations, &Valuations) -> Result<Valuations>,
    ) -> Result<Valuations> {
        if let [only] = operands {
            return self.of(only);
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        let set = join(&self.joined(left, join)?, &self.joined(right, join)?)?;
        self.charged(set)
    }

    fn charged(&mut self, set: Valuations) -> Result<Valuations> {
        self.work += set.nodes().len();
        if self.work > MAX_WORK {
            return Err(Error::Limit("the guards are too intricate to work out in good time".into()));
        }
        Ok(set)
    }

    fn place_of(&mut self, name: &str) -> Result<usize> {
        if let Some(place) = self.propositions.iter().position(|known| known == name) {
            return Ok(place);
        } else if self.propositions.len() == MAX_GROUPED_PROPOSITIONS {
            return Err(Error::Invalid(format!(
                "as guards, the labels have more than {MAX_GROUPED_PROPOSITIONS} propositions; \
                 `--from dot-letters` takes each label for one letter"
            )));
        }
        self.propositions.push(name.to_owned());
        Ok(self.propositions.len() - 1)
    }
}
