//! What the fuzz targets share. Any error is fine; a panic, a hang or a large allocation is a find.

use alma_core::Limits;
use alma_core::format::{Automaton, Content, Kind, Text, alma, hoa, json};

pub fn text(bytes: &[u8]) -> Option<Text> {
    Text::decode("fuzz", bytes.to_vec()).ok()
}

/// Reads an automaton and, if it is small, minimizes it and reads back what is written of it.
pub fn automaton(bytes: &[u8], kind: Option<Kind>) {
    let Some(automaton) = text(bytes).and_then(|text| Automaton::parse(&text, kind).ok()) else { return };
    let mut written = Vec::new();
    if let Content::Buchi(nba) = &automaton.content {
        if nba.states() > 100 || nba.alphabet().size() > 16 {
            return;
        }
        hoa::write(nba, &mut written).unwrap();
        hoa::read(&text(&written).unwrap()).unwrap();
    }
    let mut limits = Limits::default();
    limits.max_states = 200;
    let Ok(model) = automaton.to_m2ma(&limits).and_then(|model| model.minimized(&limits)) else { return };
    for write in [alma::write_m2ma, json::write] {
        written.clear();
        write(&model, &mut written).unwrap();
        let read = Automaton::parse(&text(&written).unwrap(), None).unwrap().to_m2ma(&limits).unwrap();
        assert_eq!((read.alphabet(), read.finals()), (model.alphabet(), model.finals()));
    }
}
