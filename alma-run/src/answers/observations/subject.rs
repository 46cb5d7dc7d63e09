//! What is observed: a system with outputs, or a language seen as one.

use alma_core::machine::MachineKind;
use alma_core::oracle::{Membership, Steps, System};
use alma_core::words::Words;
use alma_core::{Error, Result};

use crate::answers::answer::{Answer, Asking, Oracle, Trace};
use crate::output::count::counted;

pub enum Subject<'a> {
    System(&'a mut dyn System, MachineKind),
    /// A Moore machine with the outputs `0` and `1`, which says nothing about a word's prefixes.
    Language(&'a mut dyn Membership),
}

impl Subject<'_> {
    pub fn steps(&mut self) -> Option<&mut dyn Steps> {
        match self {
            Self::System(system, _) => system.steps(),
            Self::Language(_) => None,
        }
    }
}

impl Oracle for Subject<'_> {
    type Answer = Trace;

    fn ask(&mut self, words: &Words, asking: Asking, mut answer: impl FnMut(usize, Trace)) -> Result<()> {
        match self {
            Self::System(system, kind) => {
                let mut fault = None;
                system.run(words, &mut |index, outputs| {
                    let word = words.get(index);
                    if has_right_length(*kind, word.len(), outputs.len()) {
                        return answer(index, outputs.join(" "));
                    }
                    let outputs = counted(outputs.len() as u64, "output", "outputs");
                    let letters = counted(word.len() as u64, "letter", "letters");
                    let message = format!("gave {outputs} for {letters}, which no {kind} machine does");
                    fault.get_or_insert(Error::Oracle { message, word: Some(word.to_vec()) });
                })?;
                fault.map_or(Ok(()), Err)
            }
            Self::Language(language) => {
                let mut answer = |index, accepted: bool| answer(index, accepted.text().into());
                match asking {
                    Asking::First => language.members(words, &mut answer),
                    Asking::Again => language.members_again(words, &mut answer),
                }
            }
        }
    }
}

/// Whether a machine of this kind can give so many outputs for so many letters.
pub fn has_right_length(kind: MachineKind, letters: usize, outputs: usize) -> bool {
    if kind == MachineKind::Mealy { outputs == letters } else { outputs == 1 || outputs == letters + 1 }
}
