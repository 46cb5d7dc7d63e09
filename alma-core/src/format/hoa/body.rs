//! The states and their transitions, and the Büchi automaton that they make.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::Meaning;
use super::header::{Header, LABEL_BYTES, alternation};
use super::tokens::{Token, Tokens};
use crate::Result;
use crate::buchi::{Edge, Nba, State};
use crate::dfa::Interner;
use crate::gf2::{BitVector, bits};
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};
use crate::words::{Letter, LetterClasses};

#[derive(Clone, Copy)]
enum Label {
    /// The number of a set of valuations.
    Explicit(u32),
    Implicit(Letter),
}

struct Transition {
    source: usize,
    label: Label,
    target: usize,
    /// Bit `i` says that the transition counts for required set `i`.
    marks: u64,
}

struct Body<'a, 'b> {
    tokens: &'b mut Tokens<'a>,
    header: &'b Header<'a>,
    labels: Interner,
    transitions: Vec<Transition>,
    defined: FxHashSet<usize>,
}

pub fn read<'a>(tokens: &mut Tokens<'a>, header: &Header<'a>) -> Result<Nba> {
    let labels = Interner::new(bits::words_for(header.alphabet.size()));
    let mut body = Body { tokens, header, labels, transitions: Vec::new(), defined: FxHashSet::default() };
    while body.tokens.skip(Token::Header("State"))? {
        body.read_state()?;
    }
    if body.tokens.peek() != Token::End {
        return Err(body.tokens.unexpected("a transition, `State:` or --END--"));
    }
    let nba = body.build()?;
    tokens.advance().map(|()| nba)
}

impl Body<'_, '_> {
    fn read_state(&mut self) -> Result<()> {
        let state_label = self.read_label()?;
        let at_state = self.tokens.clone();
        let source = self.read_state_number()?;
        if !self.defined.insert(source) {
            return Err(at_state.error(format!("state {source} is defined twice")));
        }
        if let Token::Quoted(_) = self.tokens.peek() {
            self.tokens.advance()?;
        }
        let state_marks = self.read_marks()?;
        let required = self.header.required.iter().flatten();
        let complemented: u64 = required.enumerate().map(|(bit, set)| u64::from(set.1) << bit).sum();
        let (mut count, mut implicit) = (0, 0);
        while matches!(self.tokens.peek(), Token::Number(_) | Token::Symbol('[')) {
            let label = match (state_label, self.read_label()?) {
                (Some(_), Some(_)) => {
                    return Err(self.tokens.error("a state with a label has transitions without"));
                }
                (Some(label), None) | (None, Some(label)) => label,
                (None, None) => {
                    implicit += 1;
                    Label::Implicit(Letter(implicit as u32 - 1))
                }
            };
            let target = self.read_state_number()?;
            if self.tokens.peek() == Token::Symbol('&') {
                return Err(alternation(self.tokens));
            }
            let marks = (state_marks | self.read_marks()?) ^ complemented;
            self.transitions.push(Transition { source, label, target, marks });
            self.check_size(self.transitions.len(), MAX_TRANSITIONS, "transitions")?;
            count += 1;
        }
        let valuations = self.header.alphabet.size();
        if implicit > 0 && (implicit != count || count != valuations) {
            return Err(at_state.error(format!(
                "state {source} has {implicit} of {count} transitions without a label; \
                 expected none, or {valuations}, one for each valuation"
            )));
        }
        Ok(())
    }

    fn read_state_number(&mut self) -> Result<usize> {
        self.tokens.number("a state's number", self.header.states.unwrap_or(MAX_FILE_STATES))
    }

    fn read_label(&mut self) -> Result<Option<Label>> {
        if !self.tokens.skip(Token::Symbol('['))? {
            return Ok(None);
        }
        let valuations: BitVector = self.header.labels.read(self.tokens)?;
        self.tokens.expect_symbol(']')?;
        self.check_size(self.labels.count(), LABEL_BYTES / 8 / valuations.words().len(), "different labels")?;
        Ok(Some(Label::Explicit(self.labels.number(valuations.words()))))
    }

    fn read_marks(&mut self) -> Result<u64> {
        let mut marks = 0;
        if self.tokens.skip(Token::Symbol('{'))? {
            while !self.tokens.skip(Token::Symbol('}'))? {
                let set = self.tokens.number("an acceptance set's number", self.header.sets)?;
                let required = self.header.required.iter().flatten().enumerate();
                marks |= required.map(|(bit, required)| u64::from(required.0 == set) << bit).sum::<u64>();
            }
        }
        Ok(marks)
    }

    fn check_size(&self, count: usize, most: usize, what: &str) -> Result<()> {
        if count > most {
            Err(self.tokens.error(format!("the automaton has more than {most} {what}")))
        } else {
            Ok(())
        }
    }

    /// The letters that no label tells apart.
    fn classes(&self) -> LetterClasses {
        let letters = self.header.alphabet.size();
        if self.transitions.iter().any(|transition| matches!(transition.label, Label::Implicit(_))) {
            return LetterClasses::distinct(letters);
        }
        // Each label gives those of a class's letters that it holds a new number.
        let (mut numbers, mut next) = (vec![0; letters], 1u64);
        for label in self.labels.keys() {
            let mut renumbered = FxHashMap::default();
            for letter in bits::ones(label) {
                numbers[letter] = *renumbered.entry(numbers[letter]).or_insert(next);
                next += 1;
            }
        }
        LetterClasses::by_key(numbers)
    }

    /// Gives each state a counter of the required sets seen in turn, which leaves one set.
    fn build(mut self) -> Result<Nba> {
        let classes = self.classes();
        let required = self.header.required.as_ref().map(Vec::len);
        self.transitions.sort_by_key(|transition| transition.source);
        let mut states = Interner::new(2);
        let initial =
            self.header.initial.iter().map(|&state| State(states.number(&[state as u64, 0]))).collect();
        let (mut edges, mut done) = (Vec::new(), 0);
        while done < states.count() {
            let (source, seen) = (states.key(done)[0] as usize, states.key(done)[1] as usize);
            let first = self.transitions.partition_point(|transition| transition.source < source);
            for transition in
                self.transitions[first..].iter().take_while(|transition| transition.source == source)
            {
                let seen = seen + (transition.marks >> seen).trailing_ones() as usize;
                let accepting = Some(seen) == required;
                let target = State(
                    states.number(&[transition.target as u64, if accepting { 0 } else { seen as u64 }]),
                );
                let edge = |letter| Edge {
                    source: State(done as u32),
                    class: classes.class_of(letter) as u32,
                    target,
                    accepting,
                };
                match transition.label {
                    Label::Implicit(letter) => edges.push(edge(letter)),
                    Label::Explicit(label) => {
                        let holds =
                            |letter: &Letter| bits::get(self.labels.key(label as usize), letter.index());
                        edges.extend(classes.representatives().iter().copied().filter(holds).map(edge));
                    }
                }
                self.check_size(edges.len(), MAX_TRANSITIONS, "transitions")?;
            }
            self.check_size(states.count(), MAX_FILE_STATES, "states")?;
            done += 1;
        }
        Nba::from_edges(self.header.alphabet.clone(), classes, states.count(), initial, edges)
    }
}
