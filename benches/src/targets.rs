//! Languages of protocols and validators: the corpus's, and some on which nothing was tuned.

use std::collections::HashMap;
use std::hash::Hash;

use alma_core::format::{Text, json};
use alma_core::gf2::{BitVector, SparseMatrix};
use alma_core::words::Alphabet;
use alma_core::{Limits, M2ma, Random};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input, MatchKind};

use crate::Result;
use crate::host::corpus;

pub struct Target {
    pub name: String,
    pub model: M2ma,
    /// The one accepted word that the learner is told.
    pub example: Option<String>,
    pub is_protocol: bool,
}

pub fn of_corpus() -> Result<Vec<Target>> {
    let Some(folder) = corpus("black-box") else { return Ok(Vec::new()) };
    let target = |row: &str| {
        let [file, _, _, _, example, language] = row.split('\t').collect::<Vec<_>>()[..] else {
            return Err("a row of expected.tsv is malformed".into());
        };
        Ok(Target {
            name: file.trim_end_matches(".json").into(),
            model: json::read(&Text::read(format!("{folder}/{file}").as_ref())?)?
                .minimized(&Limits::default())?,
            example: (example != "-").then(|| example.into()),
            is_protocol: language.starts_with("the last output"),
        })
    };
    std::fs::read_to_string(format!("{folder}/expected.tsv"))?.lines().skip(1).map(target).collect()
}

/// Name, letters, regular expression and example.
const VALIDATORS: [(&str, &str, &str, Option<&str>); 8] = [
    ("clock", "0123456789:", "([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?|24:00|23:59:60", Some("12:30")),
    ("roman", "IVXLCDM", "M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})", None),
    (
        "port",
        "0123456789",
        "[1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5]",
        None,
    ),
    (
        "uuid",
        "049afg-",
        "[049af]{8}-[049af]{4}-4[049af]{3}-[9a][049af]{3}-[049af]{12}",
        Some("0a9f4a00-0aaf-4f90-9a0f-00aa99ff44aa"),
    ),
    ("host", "a0-.", r"([a0]([a0-]{0,61}[a0])?\.)*a[a0]{1,5}", None),
    ("mail", "ab0.@+-", r"[ab0+-]+(\.[ab0+-]+)*@([ab0]+(-+[ab0]+)*\.)+[ab]{2,}", None),
    (
        "duration",
        "PTYMDHSW01.",
        r"P([01]+W|([01]+Y)?([01]+M)?([01]+D)?(T([01]+H)?([01]+M)?([01]+(\.[01]+)?S)?)?)",
        None,
    ),
    ("string", r#""\un0fx"#, r#""([un0fx]|\\["\\nf]|\\u[0f]{4})*""#, None),
];

pub fn held_out() -> Result<Vec<Target>> {
    let mut targets = Vec::new();
    for (name, letters, pattern, example) in VALIDATORS {
        let dfa = dense::DFA::builder()
            .configure(dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored))
            .build(pattern)?;
        let start = dfa.start_state_forward(&Input::new("").anchored(Anchored::Yes))?;
        let step = |&state: &_, letter: usize| dfa.next_state(state, letters.as_bytes()[letter]);
        let model = machine(letters, start, step, |&state| dfa.is_match_state(dfa.next_eoi_state(state)))?;
        targets.push(Target {
            name: name.into(),
            model,
            example: example.map(Into::into),
            is_protocol: false,
        });
    }
    let protocols = [
        ("card", smart_card()?),
        ("window", sliding_window()?),
        ("session-1", session(1)?),
        ("session-2", session(2)?),
    ];
    targets.extend(protocols.map(|(name, model)| Target {
        name: name.into(),
        model,
        example: None,
        is_protocol: true,
    }));
    Ok(targets)
}

/// Select, right and wrong PIN, right and wrong PUK, read, logout. Three wrong PINs block the card,
/// and ten wrong PUKs end it. A word is accepted if its last command is a read that succeeds.
fn smart_card() -> Result<M2ma> {
    let step = |&(stage, pins, puks, _): &(u8, u8, u8, bool), letter| match (stage, b"spxuyrl"[letter]) {
        _ if puks == 10 => (0, 3, 10, false),
        (_, b's') => (1, pins, puks, false),
        (1.., b'p') if pins < 3 => (2, 0, puks, false),
        (1.., b'x') => (1, 3.min(pins + 1), puks, false),
        (1, b'u') if pins == 3 => (1, 0, 0, false),
        (1, b'y') if pins == 3 => (1, pins, puks + 1, false),
        (2, b'r') => (2, pins, puks, true),
        (_, b'l') => (0, pins, puks, false),
        _ => (stage, pins, puks, false),
    };
    machine("spxuyrl", (0, 0, 0, false), step, |state| state.3)
}

/// A sender with sequence numbers modulo 4 and a window of 3, which gives up at the third time-out in a
/// row. A word is accepted if its last letter sends a frame.
fn sliding_window() -> Result<M2ma> {
    let step = |&(base, open, late, _): &(usize, usize, usize, bool), letter| match letter {
        6 => (0, 0, 0, false),
        _ if late == 3 => (0, 0, 3, false),
        0..4 if (letter + 4 - base) % 4 < open => {
            ((letter + 1) % 4, open - (letter + 4 - base) % 4 - 1, 0, false)
        }
        4 if open < 3 => (base, open + 1, late, true),
        5 if open > 0 => (base, open, late + 1, false),
        _ => (base, open, late, false),
    };
    machine("0123str", (0, 0, 0, false), step, |state| state.3)
}

/// A random machine of 40 states that looks like a protocol: most messages are ignored or end the
/// session, a few lead on, and one transition in twenty gives the output that is watched.
fn session(seed: u64) -> Result<M2ma> {
    const STATES: usize = 40;
    let mut random = Random::new(seed);
    let mut transition = |state| {
        let next = match random.below(8) {
            0..4 => state,
            4 | 5 => 0,
            _ => random.below(STATES),
        };
        (next, random.below(20) == 0)
    };
    let table: Vec<_> = (0..STATES).map(|state| [state; 10].map(&mut transition)).collect();
    machine("abcdefghij", (0, false), |&(state, _), letter| table[state][letter], |state| state.1)
}

/// The minimal M2MA of a deterministic machine over one-character letters.
fn machine<S: Clone + Eq + Hash>(
    letters: &str,
    start: S,
    step: impl Fn(&S, usize) -> S,
    accepts: impl Fn(&S) -> bool,
) -> Result<M2ma> {
    let (mut states, mut numbers) = (vec![start.clone()], HashMap::from([(start, 0)]));
    let mut targets = vec![Vec::new(); letters.len()];
    while let Some(state) = states.get(targets[0].len()).cloned() {
        for (letter, targets) in targets.iter_mut().enumerate() {
            targets.push(*numbers.entry(step(&state, letter)).or_insert_with_key(|next| {
                states.push(next.clone());
                states.len() as u32 - 1
            }));
        }
    }
    let matrix = |targets: Vec<u32>| {
        let mut matrix = SparseMatrix::new(states.len());
        targets.into_iter().for_each(|target| matrix.push_row([target]));
        matrix.into()
    };
    let (alphabet, matrix_of) =
        (Alphabet::new(letters.chars())?, (0..letters.len() as u32).collect::<Vec<_>>());
    let (initial, finals) = (BitVector::unit(states.len(), 0), states.iter().map(accepts).collect());
    let model = M2ma::new(alphabet, initial, targets.into_iter().map(matrix).collect(), &matrix_of, finals)?;
    Ok(model.minimized(&Limits::default())?)
}
