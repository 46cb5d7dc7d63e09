//! What the fuzz targets share. Any error is fine; a panic, a hang or a large allocation is a find.

use std::io::{self, Write};

use alma_core::format::{Automaton, Content, Kind, Stream, Text, alma, ba, dot, hoa, json};
use alma_core::{Dfa, Limits, M2ma};

pub fn text(bytes: &[u8]) -> Option<Text> {
    Text::decode("fuzz", bytes.to_vec()).ok()
}

pub fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.max_states, limits.max_memory_mb) = (200, 10);
    limits
}

/// Reads a file's first automata, and checks what is written of each.
pub fn automaton(bytes: &[u8], kind: Option<Kind>) {
    let Some(stream) = text(bytes).map(|text| Stream::new(text, kind)) else { return };
    let indices = [None, Some(1), Some(2), Some(3)].into_iter().take(if stream.count() > 1 { 4 } else { 1 });
    indices.filter_map(|index| stream.read(index, &limits()).ok()).for_each(write_and_read);
}

/// A small automaton must come back from each format with its language.
fn write_and_read(automaton: Automaton) {
    let mut files = Vec::new();
    let mut add = |write: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        let mut bytes = Vec::new();
        write(&mut bytes).unwrap();
        files.push(text(&bytes).unwrap());
    };
    match &automaton.content {
        Content::Buchi(nba) if nba.states() <= 30 && nba.alphabet().size() <= 16 => {
            add(&|out| hoa::write(nba, out));
            add(&|out| ba::write(nba, out));
        }
        Content::M2ma(model) if model.dimension() <= 30 && model.alphabet().size() <= 16 => {}
        _ => return,
    }
    let Some(model) = minimal(automaton).filter(|model| model.dimension() <= 30) else { return };
    add(&|out| alma::write_m2ma(&model, out));
    add(&|out| json::write(&model, out));
    add(&|out| dot::write_m2ma(&model, out));
    if let Ok((dfa, _)) = Dfa::of(&model, &limits()) {
        add(&|out| dot::write_dfa(&dfa, out));
    }
    for read in files.iter().filter_map(|file| minimal(Automaton::parse(file, None).unwrap())) {
        assert_eq!(read.alphabet().size(), model.alphabet().size());
        assert_eq!(read.distinguishing_word(&model, &Limits::default()).unwrap(), None);
    }
}

fn minimal(automaton: Automaton) -> Option<M2ma> {
    automaton.to_m2ma(&limits()).and_then(|model| model.minimized(&limits())).ok()
}
