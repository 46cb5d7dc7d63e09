//! The host's end of the line protocol: what it writes for a word, and what it takes for an answer.

use alma_core::machine::{MachineKind, output_name, output_text};
use alma_core::words::{Alphabet, Letter};

use crate::config::Protocol;
use crate::output::count::counted;

/// The bytes after which a line that should be `0` or `1` is given up.
const LONGEST_VERDICT: usize = 200;
/// The bytes after which a line of outputs is given up. The longest word's outputs fit in them.
const LONGEST_OUTPUTS: usize = 64 << 20;
/// So many characters of a faulty line are shown.
const SHOWN_CHARACTERS: usize = 200;

/// What the host and a program say to each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialogue {
    /// A word on a line, answered by `0` or `1`.
    YesOrNo,
    /// A word on a line, answered by its outputs on a line.
    Words(MachineKind),
    /// An empty line for the reset and then a line for each letter, each answered by a line.
    Steps(MachineKind),
}

impl Dialogue {
    pub fn protocol(self) -> Protocol {
        match self {
            Self::YesOrNo | Self::Words(_) => Protocol::Words,
            Self::Steps(_) => Protocol::Steps,
        }
    }

    pub fn longest_line(self) -> usize {
        if self == Self::YesOrNo { LONGEST_VERDICT } else { LONGEST_OUTPUTS }
    }

    /// The number of lines that ask for a word, and of those that answer it.
    pub fn lines(self, word: &[Letter]) -> usize {
        match self {
            Self::YesOrNo | Self::Words(_) => 1,
            Self::Steps(_) => 1 + word.len(),
        }
    }

    /// Appends the lines that ask for a word.
    pub fn write(self, alphabet: &Alphabet, word: &[Letter], text: &mut String) {
        if let Self::Steps(_) = self {
            for &letter in word {
                text.push('\n');
                alphabet.spell_into(&[letter], text);
            }
        } else {
            alphabet.spell_into(word, text);
        }
        text.push('\n');
    }

    /// The part of a word that a program is working on, once it has answered so many lines of it.
    pub fn pending(self, word: &[Letter], answered: usize) -> &[Letter] {
        if let Self::Steps(_) = self { &word[..answered] } else { word }
    }

    /// Reads the line that answers a [`pending`](Self::pending) word, and appends its outputs, each
    /// with a space after it. An error completes a sentence that starts with the oracle's name.
    pub fn read(self, line: &[u8], word: &[Letter], outputs: &mut String) -> Result<(), String> {
        let line = trimmed(line);
        let wanted = match self {
            Self::YesOrNo => {
                match line {
                    b"0" => outputs.push_str("0 "),
                    b"1" => outputs.push_str("1 "),
                    _ => return Err(no_verdict(line)),
                }
                return Ok(());
            }
            Self::Words(MachineKind::Mealy) => word.len(),
            Self::Steps(MachineKind::Mealy) if word.is_empty() => 0,
            _ => 1,
        };
        let Ok(text) = str::from_utf8(line) else {
            return Err(format!("printed {:?}, which is not UTF-8; write such a byte as text", shown(line)));
        };
        let mut found = 0;
        for name in text.split_ascii_whitespace() {
            found += 1;
            if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
                outputs.push_str(name);
            } else {
                // An output may be spelled in several ways, which must not count as several outputs.
                outputs.push_str(&output_name(&output_text(name)));
            }
            outputs.push(' ');
        }
        if found == wanted { Ok(()) } else { Err(self.miscount(line, word, found, wanted)) }
    }

    /// Whether a line that follows the last answer may be one too many, and is not just a farewell.
    pub fn could_be_answer(self, line: &[u8]) -> bool {
        match self {
            Self::YesOrNo => matches!(trimmed(line), b"0" | b"1"),
            _ => !trimmed(line).is_empty(),
        }
    }

    /// What a program did that printed more lines than it was sent.
    pub fn surplus(self) -> &'static str {
        match self {
            Self::YesOrNo => "printed more answers than it was given words",
            _ => {
                "printed too many outputs: more lines than it was sent\n\
                 Each line gets one line as its answer, and all else belongs on standard error."
            }
        }
    }

    fn miscount(self, line: &[u8], word: &[Letter], found: usize, wanted: usize) -> String {
        let degree = if found < wanted { "too few" } else { "too many" };
        let printed = match line {
            [] => "an empty line".into(),
            _ => format!("{:?}", shown(line)),
        };
        let rule = match self {
            Self::Steps(MachineKind::Mealy) if word.is_empty() => {
                return format!(
                    "printed too many outputs: {printed} for a reset, which a Mealy machine answers with an \
                     empty line\nIt may have printed two lines for a letter, or be a Moore machine."
                );
            }
            Self::Steps(MachineKind::Moore) if word.is_empty() => {
                "a Moore machine answers a reset with its first output".into()
            }
            Self::Steps(_) => "a letter has one output".into(),
            Self::Words(MachineKind::Mealy) => format!(
                "a Mealy machine gives one for each letter, and the word has {}",
                counted(word.len() as u64, "letter", "letters")
            ),
            _ => "a Moore machine gives one for the whole word".into(),
        };
        let hint = if found < wanted {
            format!("An empty output is written {}.", output_name(""))
        } else {
            "A space within an output is written %20.".into()
        };
        format!("printed {degree} outputs: {printed} has {found}, but {rule}\n{hint}")
    }
}

fn trimmed(line: &[u8]) -> &[u8] {
    line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line).trim_ascii()
}

fn no_verdict(line: &[u8]) -> String {
    let hint = "For a system with outputs, set `machine` to \"mealy\" or \"moore\".";
    format!("printed {:?} where 0 or 1 was expected\n{hint}", shown(line))
}

/// The start of a line, for a message.
pub fn shown(line: &[u8]) -> String {
    String::from_utf8_lossy(line).chars().take(SHOWN_CHARACTERS).collect()
}
