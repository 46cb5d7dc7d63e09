//! Letters that are valuations, or past 16 propositions, groups of them.
//!
//! Files and plugins know an alphabet by its names alone, so a group's name says all about it: one
//! valuation, which lists the propositions, and then the whole group. That is `/` before each of a few
//! cubes, or else `/$` and the nodes of a decision diagram.

use std::borrow::Cow;
use std::sync::Once;

use super::classes::LetterClasses;
use super::diagram::{Diagram, Node, too_intricate};
use super::propositions::Propositions;
use super::valuations::{Cube, Valuations};
use crate::letter::Letter;
use crate::limits::{MAX_DIAGRAM_NODES, MAX_LETTERS};
use crate::{Error, Result};

/// The most bytes of all names together.
const MAX_NAME_BYTES: usize = 100_000_000;
/// The most cubes in a group's name.
const MAX_NAME_CUBES: usize = 8;

#[derive(Debug)]
pub struct ValuationLetters {
    propositions: Propositions,
    /// Without groups, letter `v` is valuation `v`.
    groups: Option<Groups>,
    noted_foreign: Once,
}

#[derive(Debug, PartialEq, Eq)]
struct Groups {
    letter_of: Diagram,
    examples: Vec<u64>,
    names: Vec<String>,
}

impl PartialEq for ValuationLetters {
    fn eq(&self, other: &Self) -> bool {
        (&self.propositions, &self.groups) == (&other.propositions, &other.groups)
    }
}

impl ValuationLetters {
    /// Letters that each lie within one of the `parts`, whose leaves are 0, 1, 2 and so on in order.
    pub fn new(propositions: Propositions, parts: Diagram) -> Result<Self> {
        propositions.check()?;
        let too_long = || Error::Invalid("the propositions' names are too long to name every letter".into());
        if !propositions.are_grouped() {
            let bytes = propositions.valuation_name(u64::MAX).len() << propositions.0.len();
            return (bytes <= MAX_NAME_BYTES).then(|| Self::of(propositions, None)).ok_or_else(too_long);
        }
        let (mut examples, mut names, mut bytes) = (Vec::new(), Vec::new(), 0);
        let cube_name = propositions.cube_names();
        for group in parts.preimages().map(Valuations) {
            let cubes: Vec<_> = group.paths().take(MAX_NAME_CUBES + 1).collect();
            let example = propositions.cube_of(cubes[0].holds);
            let rest = match cubes.len() {
                _ if cubes == [example] => String::new(),
                ..=MAX_NAME_CUBES => cubes.iter().flat_map(|&cube| ["/".into(), cube_name(cube)]).collect(),
                _ => format!("/${}", write_nodes(&group)),
            };
            let name = cube_name(example) + &rest;
            bytes += name.len();
            if bytes > MAX_NAME_BYTES {
                return Err(too_long());
            }
            examples.push(example.holds);
            names.push(name);
        }
        Ok(Self::of(propositions, Some(Groups { letter_of: parts, examples, names })))
    }

    fn of(propositions: Propositions, groups: Option<Groups>) -> Self {
        Self { propositions, groups, noted_foreign: Once::new() }
    }

    /// The inverse of [`Self::names`]. Groups may come in any order.
    pub fn recognize(names: &[String]) -> Option<Self> {
        let propositions = Propositions::listed_in(example_in(names.first()?))?;
        if !propositions.are_grouped() {
            let letters = Self::of(propositions, None);
            let fits =
                letters.count() == names.len() && letters.names().zip(names).all(|(own, name)| own == *name);
            return fits.then_some(letters);
        }
        let read = |name: &String| read_group(&propositions, name);
        let (examples, groups): (Vec<_>, Vec<_>) = names.iter().map(read).collect::<Option<_>>()?;
        let (parts, groups_of) = partition(&groups).ok()?;
        let letter_of = groups_of
            .iter()
            .all(|groups| groups.len() == 1)
            .then(|| parts.map(|part| groups_of[part as usize][0]))?;
        Some(Self::of(propositions, Some(Groups { letter_of, examples, names: names.to_vec() })))
    }

    pub fn propositions(&self) -> &Propositions {
        &self.propositions
    }

    pub fn count(&self) -> usize {
        self.groups.as_ref().map_or_else(|| 1 << self.propositions.0.len(), |groups| groups.names.len())
    }

    pub fn example(&self, letter: Letter) -> u64 {
        self.groups.as_ref().map_or(letter.0.into(), |groups| groups.examples[letter.index()])
    }

    pub fn letter_of(&self, valuation: u64) -> Letter {
        Letter(self.groups.as_ref().map_or(valuation as u32, |groups| groups.letter_of.value(valuation)))
    }

    pub fn names(&self) -> impl Iterator<Item = String> {
        let cube_name = self.propositions.cube_names();
        (0..self.count()).map(move |letter| match &self.groups {
            Some(groups) => groups.names[letter].clone(),
            None => cube_name(self.propositions.cube_of(letter as u64)),
        })
    }

    /// The name of the letter's [example](Self::example).
    pub fn spelling(&self, letter: Letter) -> Cow<'_, str> {
        match &self.groups {
            Some(groups) => example_in(&groups.names[letter.index()]).into(),
            None => self.propositions.valuation_name(letter.0.into()).into(),
        }
    }

    /// The class of each valuation.
    pub fn diagram(&self, classes: &LetterClasses) -> Diagram {
        let class_of = |letter| classes.class_of(Letter(letter)) as u32;
        match &self.groups {
            Some(groups) => groups.letter_of.map(class_of),
            None => Diagram::unfold_small((0, 0), |&(next, known)| {
                match next == self.propositions.0.len() as u32 {
                    true => Node::Leaf(class_of(known)),
                    false => Node::Test(next, (next + 1, known), (next + 1, known | 1 << next)),
                }
            }),
        }
    }

    /// The letter of a typed valuation. That may leave out what does not change the letter, or else
    /// have more propositions, as the witness of a comparison does.
    pub fn find(&self, text: &str) -> Option<Letter> {
        let (cube, foreign) = self.propositions.read_cube(text)?;
        if cube.known() != self.propositions.all() {
            let rest = self.groups.as_ref()?.letter_of.given(cube.known(), cube.holds);
            return (foreign.is_none() && rest.nodes().len() == 1).then(|| Letter(rest.value(0)));
        }
        if let Some(name) = foreign {
            let note = || log::warn!(target: "note", "the automaton has no proposition {name:?}, so its value makes no difference");
            self.noted_foreign.call_once(note);
        }
        Some(self.letter_of(cube.holds))
    }
}

/// Splits all valuations into the parts that no label tells apart. Returns the part of each valuation,
/// and for each part the labels that hold on it.
pub fn partition(labels: &[Valuations]) -> Result<(Diagram, Vec<Vec<u32>>)> {
    // All diagrams are walked down together: a state has a node for each label that can still hold.
    let alive = |&(label, place): &(u32, u32)| labels[label as usize].0.node(place) != Node::Leaf(0);
    let start: Vec<_> = (0..).zip(labels).map(|(label, set)| (label, set.0.root())).filter(alive).collect();
    let (mut labels_of, mut held) = (Vec::new(), 0);
    let parts = Diagram::unfold(start, |places| {
        held += places.len();
        let diagram = |label: u32| &labels[label as usize].0;
        match places.iter().filter_map(|&(label, place)| diagram(label).tested_at(place)).min() {
            _ if held > 30 * MAX_DIAGRAM_NODES => Err(too_intricate()),
            None => {
                add_part(&mut labels_of, places.iter().map(|&(label, _)| label).collect()).map(Node::Leaf)
            }
            Some(tested) => {
                let next = |holds| {
                    let step = |&(label, place)| (label, diagram(label).after(place, tested, holds));
                    let mut next = Vec::with_capacity(places.len());
                    next.extend(places.iter().map(step).filter(alive));
                    next
                };
                Ok(Node::Test(tested, next(false), next(true)))
            }
        }
    })?;
    Ok((parts, labels_of))
}

/// Numbers one more part of the valuations.
pub fn add_part<Part>(parts: &mut Vec<Part>, part: Part) -> Result<u32> {
    if parts.len() == MAX_LETTERS {
        return Err(Error::Limit(format!(
            "the labels tell more than {MAX_LETTERS} groups of valuations apart, which is the limit on letters"
        )));
    }
    parts.push(part);
    Ok(parts.len() as u32 - 1)
}

fn example_in(name: &str) -> &str {
    name.split_once('/').map_or(name, |(example, _)| example)
}

fn write_nodes(group: &Valuations) -> String {
    let write = |node: &Node| match node {
        Node::Leaf(value) => value.to_string(),
        Node::Test(proposition, low, high) => format!("{proposition}.{low}.{high}"),
    };
    group.nodes().iter().map(write).collect::<Vec<_>>().join("_")
}

fn read_nodes(text: &str, propositions: usize) -> Option<Valuations> {
    let mut nodes = Vec::new();
    for item in text.split('_') {
        let follows = |tested, place: u32| match nodes.get(place as usize) {
            Some(&Node::Test(next, ..)) => tested < next,
            other => other.is_some() && (tested as usize) < propositions,
        };
        let node = match item.split('.').map(|number| number.parse().ok()).collect::<Option<Vec<u32>>>()?[..]
        {
            [value @ (0 | 1)] => Node::Leaf(value),
            [tested, low, high] if follows(tested, low) && follows(tested, high) => {
                Node::Test(tested, low, high)
            }
            _ => return None,
        };
        nodes.push(node);
    }
    Diagram::unfold(nodes.len() as u32 - 1, |&place| Ok(nodes[place as usize])).ok().map(Valuations)
}

/// A group's example, and the group.
fn read_group(propositions: &Propositions, name: &str) -> Option<(u64, Valuations)> {
    let read_cube = |text: &str| match text {
        "" => Some(Cube::default()),
        _ => propositions.read_cube(text).and_then(|(cube, foreign)| foreign.is_none().then_some(cube)),
    };
    let (example, rest) = name.split_once('/').unwrap_or((name, name));
    let example = read_cube(example).filter(|cube| cube.known() == propositions.all())?.holds;
    let group = match rest.strip_prefix('$') {
        Some(nodes) => read_nodes(nodes, propositions.0.len())?,
        None if rest.split('/').count() > MAX_NAME_CUBES => return None,
        None => rest.split('/').try_fold(Valuations::constant(false), |group, text| {
            read_cube(text).and_then(|cube| group.or(&Valuations::cube(cube.holds, cube.fails)).ok())
        })?,
    };
    group.contains(example).then_some((example, group))
}
