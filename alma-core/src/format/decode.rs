//! From the bytes of a file, however it was saved, to UTF-8 with `\n` line ends.

use crate::words::INVISIBLE;

/// The bytes that a file's encoding is told from.
pub const START: usize = 4096;

/// How a file's characters are stored: in units of 1, 2 or 4 bytes, and in which order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Wide { unit: usize, big_endian: bool },
}

impl Encoding {
    /// From a byte-order mark or, without one, from where the zero bytes are. `None` for binary data.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let wide = |unit, big_endian| Some(Self::Wide { unit, big_endian });
        let start = &bytes[..bytes.len().min(START)];
        let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
        match (start, zeros(0), zeros(1)) {
            ([0xFF, 0xFE, 0, 0, ..], ..) => wide(4, false),
            ([0, 0, 0xFE, 0xFF, ..], ..) => wide(4, true),
            ([0xFF, 0xFE, ..], ..) => wide(2, false),
            ([0xFE, 0xFF, ..], ..) => wide(2, true),
            (_, 0, 0) => Some(Self::Utf8),
            (_, even, odd) if odd > 8 * even && odd * 8 > start.len() => wide(2, false),
            (_, even, odd) if even > 8 * odd && even * 8 > start.len() => wide(2, true),
            _ => None,
        }
    }

    /// What is not valid becomes U+FFFD, which the readers refuse outside comments.
    pub fn decode(self, bytes: Vec<u8>) -> String {
        let text = match self {
            Self::Utf8 => String::from_utf8(bytes)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into()),
            Self::Wide { unit, big_endian } => {
                let shifted = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
                let units = bytes.chunks(unit).map(|bytes| match (bytes.len() == unit, big_endian) {
                    (false, _) => char::REPLACEMENT_CHARACTER.into(),
                    (true, true) => bytes.iter().fold(0, shifted),
                    (true, false) => bytes.iter().rev().fold(0, shifted),
                });
                let or_replacement =
                    |character: Option<char>| character.unwrap_or(char::REPLACEMENT_CHARACTER);
                match unit {
                    2 => char::decode_utf16(units.map(|unit| unit as u16))
                        .map(Result::ok)
                        .map(or_replacement)
                        .collect(),
                    _ => units.map(char::from_u32).map(or_replacement).collect(),
                }
            }
        };
        normalize(text)
    }
}

/// Unifies line ends, and drops what no one sees: invisible marks, a terminal's colour codes, and the
/// end-of-file mark of DOS.
pub fn normalize(mut text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if memchr::memchr(0x1B, text.as_bytes()).is_some() {
        text = without_colour_codes(&text);
    }
    if !text.is_ascii() {
        let line_ends = ['\u{85}', '\u{2028}', '\u{2029}'].map(|end| (end, "\n"));
        for (odd, plain) in line_ends.into_iter().chain(INVISIBLE.map(|mark| (mark, ""))) {
            if memchr::memmem::find(text.as_bytes(), odd.to_string().as_bytes()).is_some() {
                text = text.replace(odd, plain);
            }
        }
    }
    text.truncate(text.trim_end_matches('\u{1A}').len());
    text
}

fn without_colour_codes(text: &str) -> String {
    let mut pieces = text.split("\u{1B}[");
    let first = pieces.next().unwrap_or_default().to_string();
    pieces.fold(first, |plain, piece| {
        match piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m') {
            Some(rest) => plain + rest,
            None => plain + "\u{1B}[" + piece,
        }
    })
}
