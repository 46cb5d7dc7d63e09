//! What is drawn, and what is drawn in its place if it is too large.

use std::borrow::Cow;

use super::diagram::Diagram;
use super::layout::Layout;
use super::machine::{MOST_EDGES, MOST_STATES, Machine};
use super::style::{Style, View};
use super::{graph, graphviz, matrices};
use crate::buchi::Nba;
use crate::format::dot;
use crate::gf2::BitMatrix;
use crate::nfa::Nfa;
use crate::{Dfa, Error, Limits, M2ma, Result};

/// The most transitions of a DOT file.
const DOT_EDGES: usize = 2_000_000;

/// An automaton, ready to be drawn.
#[derive(Clone, Debug)]
pub struct Picture(Subject);

#[derive(Clone, Debug)]
enum Subject {
    M2ma(M2ma),
    /// An M2MA, and its DFA with the vectors of the states, unless that is too large to lay out.
    Dfa(M2ma, Option<(Dfa, BitMatrix)>),
    Buchi(Nba),
}

/// A finished picture.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawing {
    /// The whole file.
    pub svg: String,
    /// If the graph was too large: how large, and what was drawn in its place.
    pub note: Option<String>,
}

impl Picture {
    /// An M2MA, with a state for each coordinate. It accepts the words with an odd number of paths.
    pub fn of_m2ma(automaton: M2ma) -> Self {
        Self(Subject::M2ma(automaton))
    }

    /// The DFA of an M2MA, whose states carry their vectors. It is minimal if the M2MA is.
    pub fn of_dfa(automaton: &M2ma, limits: &Limits) -> Result<Self> {
        Ok(Self(Subject::Dfa(automaton.clone(), Some(Dfa::of(automaton, limits)?))))
    }

    /// The same, but a DFA too large to lay out is not built: the part near its start is drawn.
    pub fn of_small_dfa(automaton: &M2ma, limits: &Limits) -> Result<Self> {
        let mut small = limits.clone();
        small.max_states = limits.max_states.min(MOST_STATES);
        match Self::of_dfa(automaton, &small) {
            Err(Error::Limit(_)) if limits.max_states > MOST_STATES => {
                Ok(Self(Subject::Dfa(automaton.clone(), None)))
            }
            built => built,
        }
    }

    /// An M2MA or its DFA, whichever is easier to read. An edge of a DFA counts for less, since a word
    /// has one path in it.
    pub fn of_language(automaton: &M2ma, style: &Style, limits: &Limits) -> Result<Self> {
        let itself = Self::of_m2ma(automaton.clone());
        if style.view == View::Matrices {
            return Ok(itself);
        }
        if automaton.dimension() > MOST_STATES {
            return Ok(Self(Subject::Dfa(automaton.clone(), None)));
        }
        let dfa = match Self::of_small_dfa(automaton, limits) {
            Err(Error::Limit(_)) => return Ok(itself),
            dfa => dfa?,
        };
        let edges = |picture: &Self| {
            let machine = picture.machine(&Style::default());
            machine
                .filter(|machine| machine.is_readable() || style.view == View::Graph)
                .map(|machine| machine.edges.len())
        };
        let prefers_dfa = match (edges(&dfa), edges(&itself)) {
            (Some(of_dfa), Some(own)) => 2 * of_dfa <= 3 * own,
            (Some(_), None) => true,
            (None, Some(_)) => false,
            // A part of a DFA can be read on its own, but paths that an M2MA's part leaves out may cancel.
            (None, None) => true,
        };
        if prefers_dfa && itself.machine(style).is_none_or(|machine| machine.counts_paths()) {
            log::warn!(target: "note", "the picture is of the DFA, which is easier to read than the M2MA; `export --model` draws that");
        }
        Ok(if prefers_dfa { dfa } else { itself })
    }

    /// A Büchi automaton as it is.
    pub fn of_buchi(automaton: &Nba) -> Self {
        Self(Subject::Buchi(automaton.clone()))
    }

    /// The whole automaton in Graphviz's language, which [`dot::read`] reads back. Fails if it has
    /// millions of edges. A Büchi automaton comes [in the style of a picture](Self::styled_dot).
    pub fn dot(&self) -> Result<String> {
        let mut bytes = Vec::new();
        let written = match &self.0 {
            Subject::M2ma(model) => {
                let rows = (0..model.dimension())
                    .flat_map(|row| model.matrices().iter().map(move |matrix| matrix.ones(row).count()));
                check_transitions(rows)?;
                dot::write_m2ma(model, &mut bytes)
            }
            Subject::Dfa(model, Some((dfa, vectors))) => {
                check_transitions([dfa.states() * dfa.alphabet.size()])?;
                dot::write_dfa_of_model(dfa, Some(vectors), model.evidence(), &mut bytes)
            }
            Subject::Dfa(_, None) | Subject::Buchi(_) => return self.styled_dot(&Style::default()),
        };
        written.expect("memory takes all that is written");
        Ok(String::from_utf8(bytes).expect("the writers write text"))
    }

    /// The graph for Graphviz to lay out, with the short labels of a picture. Fails if it has
    /// thousands of states.
    pub fn styled_dot(&self, style: &Style) -> Result<String> {
        Ok(graphviz::dot(&Diagram::new(&self.machine(style).ok_or_else(|| self.too_large())?, style)))
    }

    /// The graph or, if that would be too large to read, the part near its start.
    pub fn svg(&self) -> String {
        let unlimited = Limits { max_memory_mb: usize::MAX, ..Limits::default() };
        self.drawn(&Style::default(), &unlimited).expect("only a limit or a forced graph can fail").svg
    }

    /// The picture in a style. Fails if that asks for the graph, and it has thousands of states.
    pub fn drawn(&self, style: &Style, limits: &Limits) -> Result<Drawing> {
        if style.view == View::Matrices {
            return Ok(Drawing { svg: matrices::svg(&*self.matrices(limits)?), note: None });
        }
        let (machine, note) = match self.machine(style) {
            Some(whole) if style.view == View::Graph || whole.is_readable() => (whole, None),
            None if style.view == View::Graph => return Err(self.too_large()),
            whole => {
                let size = whole.map_or_else(beyond_layout, |whole| whole.size());
                let note = format!(
                    "has {size}, too large a graph to read, so only the part near its start is drawn"
                );
                (self.near_start(style), Some(note))
            }
        };
        let mut diagram = Diagram::new(&machine, style);
        diagram.notes.extend(note.iter().map(|note| format!("The {} {note}.", self.name())));
        let svg = graph::svg(&Layout::of(diagram, style, limits)?);
        Ok(Drawing { svg, note: note.map(|note| format!("the {} {note}", self.name())) })
    }

    /// A DFA's matrices are those of its M2MA.
    fn matrices(&self, limits: &Limits) -> Result<Cow<'_, M2ma>> {
        Ok(match &self.0 {
            Subject::M2ma(model) | Subject::Dfa(model, _) => Cow::Borrowed(model),
            Subject::Buchi(nba) => Cow::Owned(transition_matrices(nba, limits)?),
        })
    }

    fn near_start(&self, style: &Style) -> Machine<'_> {
        match &self.0 {
            Subject::M2ma(model) => Machine::start_of_m2ma(model),
            Subject::Dfa(model, _) => Machine::start_of_dfa(model, style.sink),
            Subject::Buchi(nba) => Machine::start_of_buchi(nba),
        }
    }

    fn machine(&self, style: &Style) -> Option<Machine<'_>> {
        let machine = match &self.0 {
            Subject::M2ma(model) => Machine::of_m2ma(model),
            Subject::Dfa(_, dfa) => dfa.as_ref().and_then(|(dfa, vectors)| Machine::of_dfa(dfa, vectors)),
            Subject::Buchi(nba) => Machine::of_buchi(nba),
        };
        machine.map(|machine| if style.sink { machine } else { machine.without_sinks() })
    }

    fn name(&self) -> &'static str {
        match self.0 {
            Subject::M2ma(_) => "M2MA",
            Subject::Dfa(..) => "DFA",
            Subject::Buchi(_) => "Büchi automaton",
        }
    }

    fn too_large(&self) -> Error {
        Error::Limit(format!(
            "the {} has {}, which is too large to draw as a graph",
            self.name(),
            beyond_layout()
        ))
    }
}

fn check_transitions(counts: impl IntoIterator<Item = usize>) -> Result<()> {
    let left = counts.into_iter().try_fold(DOT_EDGES, usize::checked_sub);
    left.map(drop).ok_or_else(|| {
        Error::Limit(format!(
            "the graph has more than {DOT_EDGES} transitions; SVG can show a part, or its matrices"
        ))
    })
}

fn beyond_layout() -> String {
    format!("more than {MOST_STATES} states or {MOST_EDGES} edges")
}

/// A Büchi automaton's transitions and final states, in the form that matrices are drawn from.
fn transition_matrices(nba: &Nba, limits: &Limits) -> Result<M2ma> {
    let nba = nba.with_final_states();
    let edges = (0..nba.states()).flat_map(|state| nba.edges_from(state));
    let finals: Vec<_> = edges.clone().filter(|edge| edge.accepting).map(|edge| edge.source).collect();
    let edges = edges.map(|edge| (edge.source, edge.class, edge.target)).collect();
    Nfa::from_classes(
        nba.alphabet().clone(),
        nba.classes().clone(),
        nba.states(),
        nba.initial(),
        &finals,
        edges,
    )
    .counting_paths(limits)
}
