//! JFLAP's finite automata, `.jff`. The file is XML, with a `<state>` for each state and a `<transition>`
//! for each transition. A transition reads a string of any length, and each character is a letter.

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::epsilon::EpsilonNfa;
use super::names::Letters;
use super::ranges::Range;
use super::text::{Text, excerpt};
use crate::buchi::State;
use crate::limits::MAX_FILE_STATES;
use crate::nfa::Nfa;
use crate::words::letter_of_character;
use crate::{Error, Limits, Result};

/// The most characters of a name that a message shows.
const SHOWN_CHARACTERS: usize = 30;

/// The elements that matter. Positions, notes and the like do not.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    Type,
    State,
    Initial,
    Final,
    Transition,
    From,
    To,
    Read,
    Other,
}

/// A file's elements, before states are looked up by their ids.
#[derive(Default)]
struct Document {
    kind: String,
    states: Vec<WrittenState>,
    transitions: Vec<WrittenTransition>,
}

#[derive(Default)]
struct WrittenState {
    id: String,
    is_initial: bool,
    is_final: bool,
    offset: usize,
}

#[derive(Default)]
struct WrittenTransition {
    from: String,
    to: String,
    read: String,
    offset: usize,
}

/// Whether a file is XML whose root is JFLAP's. GOAL's has the same name, but has attributes.
pub fn is_jflap(text: &Text) -> bool {
    if !text.content().trim_start().starts_with('<') {
        return false;
    }
    let mut reader = quick_xml::Reader::from_str(text.content());
    loop {
        match reader.read_event() {
            Ok(Event::Start(root)) => return root.trim_end() == "structure",
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

pub fn read(text: &Text, limits: &Limits) -> Result<Nfa> {
    let document = parse(text)?;
    check_kind(text, document.kind.trim())?;
    let mut nfa = EpsilonNfa { states: document.states.len(), ..EpsilonNfa::default() };
    let mut state_with = FxHashMap::default();
    for (state, written) in (0..).map(State).zip(&document.states) {
        if state_with.insert(written.id.trim(), state).is_some() {
            return Err(text.error_at(written.offset, "an earlier state has the same id"));
        }
        nfa.initial.extend(written.is_initial.then_some(state));
        nfa.finals.extend(written.is_final.then_some(state));
    }
    if nfa.initial.is_empty() {
        return Err(text.error("no state has `<initial/>`, so the automaton has no initial state"));
    } else if nfa.finals.is_empty() {
        log::warn!("{}", text.error("no state has `<final/>`, so no word is accepted"));
    }
    warn_of_likely_slips(text, &document.transitions);

    let mut letters = Letters::default();
    for WrittenTransition { from, to, read, offset } in &document.transitions {
        let state = |id: &str, element: &str| {
            let unknown = || {
                format!(
                    "expected the id of a state in `<{element}>`, but found `{}`",
                    excerpt(id, SHOWN_CHARACTERS)
                )
            };
            state_with.get(id.trim()).copied().ok_or_else(|| text.error_at(*offset, unknown()))
        };
        text.check_decoded(*offset, read)?;
        add_path(&mut nfa, &mut letters, state(from, "from")?, read, state(to, "to")?)
            .map_err(|error| text.error_at(*offset, error.to_string()))?;
    }
    let alphabet = letters
        .alphabet()
        .map_err(|_| text.error("no transition reads a letter, so there is no alphabet"))?;
    nfa.into_nfa(alphabet, limits)
}

fn check_kind(text: &Text, kind: &str) -> Result<()> {
    let held = match kind {
        "fa" => return Ok(()),
        "" => {
            return Err(
                text.error("expected `<type>fa</type>`, as JFLAP 7 and earlier write for a finite automaton")
            );
        }
        "re" => "a regular expression; in JFLAP, choose Convert to NFA, and save that",
        "grammar" => "a grammar; if it is right-linear, convert it to an FA in JFLAP, and save that",
        "mealy" => "a Mealy machine; write its transitions in DOT, as `p -> q [label=\"in/out\"]`",
        "moore" => "a Moore machine; write it in DOT, with each state's label as `name|output`",
        "pda" => "a pushdown automaton, whose language need not be regular",
        "turing" | "turingbb" => "a Turing machine, whose language need not be regular",
        _ => "something else",
    };
    Err(text.error(format!("of JFLAP's files only finite automata are read, and this one holds {held}")))
}

/// People type `a,b` for two transitions and `λ` for none. JFLAP takes both literally, and so do we.
fn warn_of_likely_slips(text: &Text, transitions: &[WrittenTransition]) {
    let is_slip = |read: &str| ["λ", "ε"].contains(&read) || read.trim_matches(',').contains(',');
    if let Some(transition) = transitions.iter().find(|transition| is_slip(&transition.read)) {
        let read = excerpt(&transition.read, SHOWN_CHARACTERS);
        let message = format!(
            "as in JFLAP, `{read}` is read character by character: it is no list, and not the empty word"
        );
        log::warn!("{}", text.error_at(transition.offset, message));
    }
}

/// Adds a path that reads a string, through new states.
fn add_path(
    nfa: &mut EpsilonNfa,
    letters: &mut Letters,
    source: State,
    read: &str,
    target: State,
) -> Result<()> {
    let characters: Vec<_> = read.chars().collect();
    match characters[..] {
        [] => nfa.add(source, None, target)?,
        // JFLAP 7 has this one form of range.
        ['[', first, '-', last, ']'] if first <= last => {
            let mut found = Vec::new();
            Range::Characters(first.into()..=last.into()).append_to(&mut found, letters)?;
            for letter in found {
                nfa.add(source, Some(letter), target)?;
            }
        }
        [ref before @ .., last] => {
            let mut state = source;
            for &character in before {
                let next = State(nfa.states as u32);
                nfa.states += 1;
                nfa.add(state, Some(letters.number(&letter_of_character(character))?), next)?;
                state = next;
            }
            nfa.add(state, Some(letters.number(&letter_of_character(last))?), target)?;
        }
    }
    if nfa.states > MAX_FILE_STATES {
        return Err(Error::Invalid(format!("there are more than {MAX_FILE_STATES} states")));
    }
    Ok(())
}

fn parse(text: &Text) -> Result<Document> {
    let mut reader = quick_xml::Reader::from_str(text.content());
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document::default();
    let mut open = Vec::new();
    let mut has_root = false;
    loop {
        let offset = reader.buffer_position() as usize;
        let faulty = |cause: &dyn std::fmt::Display| {
            text.error_at(offset, format!("this is not well-formed XML: {cause}"))
        };
        match reader.read_event().map_err(|error| faulty(&error))? {
            Event::Start(_) if open.is_empty() && has_root => {
                return Err(faulty(&"a second document starts here"));
            }
            Event::Start(tag) => {
                has_root = true;
                open.push(document.open(&tag, open.last().copied(), offset).map_err(|error| faulty(&error))?);
            }
            Event::End(_) => drop(open.pop()),
            Event::Text(piece) => document.append(open.last(), &piece),
            Event::CData(piece) => document.append(open.last(), &piece),
            Event::GeneralRef(name) => {
                let entity = format!("&{};", &*name);
                document.append(
                    open.last(),
                    &quick_xml::escape::unescape(&entity).map_err(|error| faulty(&error))?,
                );
            }
            Event::Eof if open.is_empty() => return Ok(document),
            Event::Eof => return Err(text.error_at(offset, "the file ends here; expected `</structure>`")),
            _ => {}
        }
    }
}

impl Document {
    fn open(
        &mut self,
        tag: &BytesStart,
        parent: Option<Element>,
        offset: usize,
    ) -> quick_xml::Result<Element> {
        let element = match (tag.split(char::is_whitespace).next().unwrap_or_default(), parent) {
            ("type", Some(Element::Other)) => Element::Type,
            ("state", Some(Element::Other)) => Element::State,
            ("initial", Some(Element::State)) => Element::Initial,
            ("final", Some(Element::State)) => Element::Final,
            ("transition", Some(Element::Other)) => Element::Transition,
            ("from", Some(Element::Transition)) => Element::From,
            ("to", Some(Element::Transition)) => Element::To,
            ("read", Some(Element::Transition)) => Element::Read,
            _ => Element::Other,
        };
        match (element, self.states.last_mut()) {
            (Element::Initial, Some(state)) => state.is_initial = true,
            (Element::Final, Some(state)) => state.is_final = true,
            (Element::State, _) => {
                let id = tag.try_get_attribute("id")?.map(|id| id.value.into_owned()).unwrap_or_default();
                self.states.push(WrittenState { id, offset, ..WrittenState::default() });
            }
            (Element::Transition, _) => {
                self.transitions.push(WrittenTransition { offset, ..WrittenTransition::default() })
            }
            _ => {}
        }
        Ok(element)
    }

    /// Takes a piece of the text inside an element.
    fn append(&mut self, element: Option<&Element>, piece: &str) {
        match (element, self.transitions.last_mut()) {
            (Some(Element::Type), _) => self.kind += piece,
            (Some(Element::From), Some(transition)) => transition.from += piece,
            (Some(Element::To), Some(transition)) => transition.to += piece,
            (Some(Element::Read), Some(transition)) => transition.read += piece,
            _ => {}
        }
    }
}
