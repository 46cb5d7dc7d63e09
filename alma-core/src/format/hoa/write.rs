//! Writing a Büchi automaton, or a DFA.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::header::{EVIDENCE, FINITE_WORDS, NAMED_LETTERS, ORDINARY_DOLLAR};
use crate::Dfa;
use crate::buchi::Nba;
use crate::limits::MAX_GROUPED_PROPOSITIONS;
use crate::m2ma::Evidence;
use crate::words::{Alphabet, ClassFormulas, Cube, DiagramNode, Letter, LetterClasses, Valuations};

/// The most terms of a label. One that needs more is put together from aliases.
const MAX_TERMS: usize = 1024;

/// Writes an automaton with state-based Büchi acceptance.
///
/// Letters that are valuations go back to their propositions. Any other letter becomes a
/// proposition that holds while no other does, and a header item lets it be read back as a letter.
pub fn write(nba: &Nba, out: &mut dyn Write) -> io::Result<()> {
    write_with_evidence(nba, Evidence::Unstated, out)
}

/// [`write()`], with a header item if the automaton comes from a model that is not proven.
pub fn write_with_evidence(nba: &Nba, evidence: Evidence, out: &mut dyn Write) -> io::Result<()> {
    let nba = nba.with_final_states();
    let mut labels = Labels::new(nba.alphabet(), nba.classes());
    let state = |state| {
        let edges = nba.edges_from(state).iter().map(|edge| (edge.class, edge.target.0));
        (nba.is_final(state), labels.merged(edges))
    };
    let states: Vec<_> = (0..nba.states()).map(state).collect();
    let initial: Vec<_> = nba.initial().iter().map(|state| state.0).collect();
    write_automaton(&labels, &initial, &states, None, evidence, out)
}

/// Writes a DFA as Spot writes automata over finite words: its final states are marked as in a Büchi
/// automaton. A header item says so to our own reader.
pub fn write_dfa(dfa: &Dfa, out: &mut dyn Write) -> io::Result<()> {
    write_dfa_with_evidence(dfa, Evidence::Unstated, out)
}

/// Like [`write_dfa`], with a header item if the DFA is that of an approximate model.
pub fn write_dfa_with_evidence(dfa: &Dfa, evidence: Evidence, out: &mut dyn Write) -> io::Result<()> {
    let mut labels = Labels::new(&dfa.alphabet, &dfa.classes);
    let state = |state| {
        (dfa.accepting.get(state), labels.merged((0..).zip(dfa.transitions.row(state).iter().copied())))
    };
    let states: Vec<_> = (0..dfa.states()).map(state).collect();
    let words = if dfa.alphabet.has_ordinary_dollar() { ORDINARY_DOLLAR } else { FINITE_WORDS };
    write_automaton(&labels, &[0], &states, Some(words), evidence, out)
}

/// Whether a state is marked, and the label and target of each of its transitions.
type WrittenState = (bool, Vec<(usize, u32)>);

fn write_automaton(
    labels: &Labels,
    initial: &[u32],
    states: &[WrittenState],
    item: Option<(&str, &str)>,
    evidence: Evidence,
    out: &mut dyn Write,
) -> io::Result<()> {
    let quoted = |name: &String| format!(" \"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""));
    writeln!(out, "HOA: v1\nStates: {}", states.len())?;
    initial.iter().try_for_each(|state| writeln!(out, "Start: {state}"))?;
    writeln!(out, "AP: {}{}", labels.names.len(), labels.names.iter().map(quoted).collect::<String>())?;
    writeln!(
        out,
        "acc-name: Buchi\nAcceptance: 1 Inf(0)\nproperties: trans-labels explicit-labels state-acc"
    )?;
    let evidence = evidence.name().filter(|_| evidence.is_approximate()).map(|name| (EVIDENCE, name));
    let items = labels.formulas.is_none().then_some(NAMED_LETTERS).into_iter().chain(item).chain(evidence);
    items.into_iter().try_for_each(|(item, value)| writeln!(out, "{item}: {value}"))?;
    labels.aliases.iter().try_for_each(|alias| writeln!(out, "Alias: {alias}"))?;
    writeln!(out, "--BODY--")?;
    for (state, (is_marked, transitions)) in states.iter().enumerate() {
        writeln!(out, "State: {state}{}", if *is_marked { " {0}" } else { "" })?;
        transitions
            .iter()
            .try_for_each(|&(label, target)| writeln!(out, "[{}] {target}", labels.texts[label]))?;
    }
    writeln!(out, "--END--")
}

/// The labels of an automaton, each worked out once, and the aliases that they use.
struct Labels<'a> {
    names: &'a [String],
    /// `None` for named letters.
    formulas: Option<ClassFormulas>,
    members: Vec<Vec<Letter>>,
    numbers: FxHashMap<Vec<u32>, usize>,
    texts: Vec<String>,
    aliases: Vec<String>,
}

impl<'a> Labels<'a> {
    fn new(alphabet: &'a Alphabet, classes: &LetterClasses) -> Self {
        let propositions = alphabet.propositions().filter(|_| alphabet.dollar().is_none());
        let names = propositions.map_or_else(|| alphabet.names(), |propositions| &propositions.0);
        let formulas = propositions.and_then(|_| ClassFormulas::new(alphabet, classes));
        let aliases =
            if names.len() > MAX_GROUPED_PROPOSITIONS { letter_aliases(names.len()) } else { Vec::new() };
        let (numbers, texts) = Default::default();
        Self { names, formulas, members: classes.members(), numbers, texts, aliases }
    }

    /// From classes and targets, one label for each target.
    fn merged(&mut self, edges: impl Iterator<Item = (u32, u32)>) -> Vec<(usize, u32)> {
        let mut classes_to = BTreeMap::<_, Vec<_>>::new();
        edges.for_each(|(class, target)| classes_to.entry(target).or_default().push(class));
        classes_to.into_iter().map(|(target, classes)| (self.number(classes), target)).collect()
    }

    fn number(&mut self, classes: Vec<u32>) -> usize {
        if let Some(&number) = self.numbers.get(&classes) {
            return number;
        }
        let text = match self.formulas.as_ref().map(|formulas| formulas.valuations(&classes)) {
            Some(valuations) => match valuations.cover(MAX_TERMS) {
                Ok(cubes) => disjunction(cubes.into_iter().map(conjunction)),
                Err(_) => self.alias_for(&valuations),
            },
            None => {
                let mut letters: Vec<_> =
                    classes.iter().flat_map(|&class| &self.members[class as usize]).collect();
                letters.sort_unstable();
                disjunction(letters.into_iter().map(|letter| self.only(letter.index())))
            }
        };
        self.texts.push(text);
        self.numbers.insert(classes, self.texts.len() - 1);
        self.texts.len() - 1
    }

    /// The valuation in which only one proposition holds.
    fn only(&self, index: usize) -> String {
        if self.names.len() > MAX_GROUPED_PROPOSITIONS {
            return format!("@before{index}&{index}&@after{index}");
        }
        let (holds, all) = (1 << index, u64::MAX >> (64 - self.names.len()));
        conjunction(Cube { holds, fails: all ^ holds })
    }

    /// Defines an alias for each node of the decision diagram, and returns the root's.
    fn alias_for(&mut self, valuations: &Valuations) -> String {
        let first = self.aliases.len();
        let name = |place: usize| format!("@n{}", first + place);
        self.aliases.extend(valuations.nodes().iter().enumerate().map(|(place, node)| match *node {
            DiagramNode::Leaf(value) => format!("{} {}", name(place), if value == 0 { "f" } else { "t" }),
            DiagramNode::Test(tested, low, high) => {
                format!("{} !{tested}&{} | {tested}&{}", name(place), name(low as usize), name(high as usize))
            }
        }));
        name(valuations.nodes().len() - 1)
    }
}

/// For each proposition, that none before it holds, and that none after it does. Written out, the
/// labels of n letters would have n² literals.
fn letter_aliases(count: usize) -> Vec<String> {
    let ends = ["@before0 t".into(), format!("@after{} t", count - 1)];
    let before = (1..count).map(|index| format!("@before{index} @before{0}&!{0}", index - 1));
    let after = (1..count).rev().map(|index| format!("@after{} !{index}&@after{index}", index - 1));
    ends.into_iter().chain(before).chain(after).collect()
}

fn conjunction(cube: Cube) -> String {
    let literals: Vec<_> =
        cube.literals().map(|(index, holds)| format!("{}{index}", if holds { "" } else { "!" })).collect();
    if literals.is_empty() { "t".into() } else { literals.join("&") }
}

fn disjunction(terms: impl Iterator<Item = String>) -> String {
    terms.collect::<Vec<_>>().join(" | ")
}
