//! Reads a Mealy or Moore machine, and checks that it comes back from both of its formats.
#![no_main]

use alma_core::format::machine::{read, write_dot, write_json};
use alma_core::machine::MachineKind;
use alma_fuzz::{limits, text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(file) = text(bytes) else { return };
    for kind in [MachineKind::Mealy, MachineKind::Moore] {
        let Ok(machine) = read(&file, Some(kind), &limits()) else { continue };
        let mut json = Vec::new();
        write_json(&machine, &mut json).unwrap();
        let mut written = vec![json];
        if let Ok(explicit) = machine.to_machine(&limits()) {
            let mut dot = Vec::new();
            write_dot(&explicit, machine.output_coding().bits(), &mut dot).unwrap();
            written.push(dot);
        }
        for bytes in written {
            let back = read(&text(&bytes).unwrap(), None, &Default::default()).unwrap();
            assert_eq!(back.distinguishing_word(&machine, &Default::default()).unwrap(), None);
        }
    }
});
