//! Finding the automata of a stream without parsing them, so that a fault in one spares the others.

use std::ops::Range;

use crate::format::text::Text;
use crate::scanner::{comment_length, string_length};

/// Where one automaton stands in its file.
#[derive(Clone, Debug)]
pub struct Span {
    pub bytes: Range<usize>,
    /// Counted from 1, if there are several.
    pub number: Option<usize>,
}

/// The automata that were not aborted. Whatever else is no comment counts as one, and fails when read.
pub fn split(text: &Text) -> Vec<Span> {
    let bytes = text.content().as_bytes();
    let (mut found, mut start, mut at) = (Vec::new(), None, 0);
    while let Some(rest) = bytes.get(at..).filter(|rest| !rest.is_empty()) {
        at += match rest {
            [b'/', b'/', ..] => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            [b'/', b'*', ..] if comment_length(rest, true).is_some() => {
                comment_length(rest, true).unwrap_or_default()
            }
            [b'/', b'*', ..] | [b'"', ..] => {
                start.get_or_insert(at);
                string_length(rest).filter(|_| rest[0] == b'"').unwrap_or(rest.len())
            }
            _ if rest.starts_with(b"--END--") => {
                found.push(start.take().unwrap_or(at)..at + 7);
                7
            }
            _ if rest.starts_with(b"--ABORT--") => {
                start = None;
                9
            }
            _ if rest.starts_with(b"HOA:") && bytes[..at].last().is_none_or(u8::is_ascii_whitespace) => {
                found.extend(start.replace(at).map(|unfinished| unfinished..at));
                4
            }
            _ if start.is_some() => 1 + plain_length(&rest[1..]),
            _ => {
                let first = text.content()[at..].chars().next().unwrap_or_default();
                start = (!first.is_whitespace()).then_some(at);
                first.len_utf8()
            }
        };
    }
    found.extend(start.map(|unfinished| unfinished..bytes.len()));
    let is_stream = found.len() > 1;
    (1..).zip(found).map(|(number, bytes)| Span { bytes, number: is_stream.then_some(number) }).collect()
}

/// A number of bytes among which none could start a comment, a string, or a word that bounds an automaton.
fn plain_length(bytes: &[u8]) -> usize {
    // Without a bound, the first search would run to the end of the file for each `H` that the second finds.
    const WINDOW: usize = 1024;
    let window = &bytes[..bytes.len().min(WINDOW)];
    let length = memchr::memchr3(b'/', b'"', b'-', window).unwrap_or(window.len());
    memchr::memchr(b'H', &window[..length]).unwrap_or(length)
}
