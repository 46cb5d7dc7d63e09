//! The one way in for all text: decoding, comments, lines, and errors that show their place.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::decode::{Encoding, START, normalize};
use crate::{Error, InputError, Result, huge_pages};

/// What messages call the file `-`.
pub(crate) const STANDARD_INPUT: &str = "standard input";
const NOT_UTF8: &str = "the line has bytes that are not UTF-8; save the file as UTF-8";

/// A file's text, in UTF-8 and with `\n` line ends however it was saved.
#[derive(Clone, Debug)]
pub struct Text {
    name: String,
    content: String,
}

impl Text {
    /// Text from memory. Errors will cite `name`.
    pub fn new(name: impl Into<String>, content: impl Into<String>) -> Self {
        Self { name: name.into(), content: normalize(content.into()) }
    }

    /// Whether a path is `-`, which stands for standard input. A file of that name is `./-`.
    pub fn is_standard_input(path: &Path) -> bool {
        path.as_os_str() == "-"
    }

    /// Reads and decodes a file, or [standard input](Self::is_standard_input).
    pub fn read(path: &Path) -> Result<Self> {
        let is_standard_input = Self::is_standard_input(path);
        let blank =
            Self::new(if is_standard_input { STANDARD_INPUT.into() } else { path.to_string_lossy() }, "");
        let read = || -> std::io::Result<_> {
            let mut file: Box<dyn Read> =
                if is_standard_input { Box::new(std::io::stdin()) } else { Box::new(File::open(path)?) };
            let mut bytes = Vec::new();
            // A binary file is refused from its start, since it may have no end.
            file.by_ref().take(START as u64).read_to_end(&mut bytes)?;
            if bytes.len() == START && Encoding::of(&bytes).is_some() {
                if !is_standard_input {
                    let size = path.metadata().map_or(0, |file| file.len() as usize);
                    bytes.try_reserve_exact(size.saturating_sub(START))?;
                    huge_pages::advise(&bytes);
                }
                file.read_to_end(&mut bytes)?;
            }
            Ok(bytes)
        };
        let bytes = read().map_err(|error| blank.error(format!("cannot read the file: {error}")))?;
        Self::decode(blank.name, bytes)
    }

    /// Decodes UTF-8, UTF-16 or UTF-32.
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self> {
        let blank = Self::new(name, "");
        let encoding = Encoding::of(&bytes).ok_or_else(|| blank.error("this is binary data, not text"))?;
        Ok(Self { content: encoding.decode(bytes), ..blank })
    }

    /// Whether text that starts like this can be decoded a line at a time.
    pub fn is_narrow(start: &[u8]) -> bool {
        Encoding::of(start) == Some(Encoding::Utf8)
    }

    /// The name that errors cite.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn content(&self) -> &str {
        &self.content
    }

    /// An error about the whole file.
    pub fn error(&self, message: impl Into<String>) -> Error {
        InputError { file: self.name.clone(), line: None, message: message.into() }.into()
    }

    /// An error about a line, counted from 1.
    pub fn error_on_line(&self, number: usize, message: impl Into<String>) -> Error {
        let line = self.content.split('\n').nth(number.saturating_sub(1)).unwrap_or_default();
        InputError {
            file: self.name.clone(),
            line: Some((number, excerpt(line, 100))),
            message: message.into(),
        }
        .into()
    }

    /// An error about the line that holds a byte of the [content](Self::content).
    pub fn error_at(&self, offset: usize, message: impl Into<String>) -> Error {
        let before = &self.content.as_bytes()[..offset.min(self.content.trim_end().len())];
        self.error_on_line(memchr::memchr_iter(b'\n', before).count() + 1, message)
    }

    /// The text for a TOML or JSON parser, with all offsets kept. Outside quotes, comments that
    /// start with `//` or `#` and unusual spaces become plain spaces.
    pub fn without_comments(&self) -> Result<String> {
        let mut plain = String::with_capacity(self.content.len());
        let mut rest = self.content.as_str();
        while let Some(first) = rest.chars().next() {
            let quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| rest.starts_with(quote));
            let (length, blank) = match quote {
                Some(quote) => (quoted_length(rest, quote), false),
                None if first == '#' || rest.starts_with("//") => {
                    (rest.find('\n').unwrap_or(rest.len()), true)
                }
                None => (first.len_utf8(), first.is_whitespace() && first != '\n'),
            };
            let (piece, after) = rest.split_at(length);
            match piece.find(char::REPLACEMENT_CHARACTER) {
                _ if blank => plain.extend(std::iter::repeat_n(' ', length)),
                Some(at) => return Err(self.error_at(plain.len() + at, NOT_UTF8)),
                None => plain.push_str(piece),
            }
            rest = after;
        }
        Ok(plain)
    }

    /// The lines that hold data.
    pub(crate) fn lines(&self) -> Lines<'_> {
        Lines { source: self, rest: &self.content, number: 0 }
    }

    /// Fails unless a file of `count` automata has one numbered `index`.
    pub(crate) fn check_index(&self, index: usize, count: usize) -> Result<()> {
        let held = match count {
            _ if (1..=count).contains(&index) => return Ok(()),
            1 => "only one".into(),
            _ => format!("numbers 1 to {count}"),
        };
        Err(self.error(format!("there is no automaton number {index}: the file holds {held}")))
    }

    pub(crate) fn check_decoded(&self, offset: usize, piece: &str) -> Result<()> {
        if piece.contains(char::REPLACEMENT_CHARACTER) {
            Err(self.error_at(offset, NOT_UTF8))
        } else {
            Ok(())
        }
    }
}

/// The length of the string that `text` starts with, quotes included.
fn quoted_length(text: &str, quote: &str) -> usize {
    let mut characters = text.char_indices().skip(quote.len());
    while let Some((at, character)) = characters.next() {
        if text[at..].starts_with(quote) {
            return at + quote.len();
        } else if character == '\n' && quote.len() == 1 {
            return at;
        } else if character == '\\' && quote.starts_with('"') {
            characters.next();
        }
    }
    text.len()
}

/// The start of some text, safe to print.
pub(crate) fn excerpt(text: &str, most: usize) -> String {
    let visible = |character: char| if character.is_control() { ' ' } else { character };
    let mut characters = text.trim().chars().map(visible);
    let shown: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() { shown + " ..." } else { shown }
}

/// A line without its comment and the spaces around it.
pub(crate) fn data_of(line: &str) -> &str {
    // `//` inside a letter is part of it.
    let starts_item = |&at: &usize| line[..at].chars().next_back().is_none_or(char::is_whitespace);
    let mut slashes = memchr::memchr_iter(b'/', line.as_bytes()).filter(|&at| line[at..].starts_with("//"));
    slashes.find(starts_item).map_or(line, |at| &line[..at]).trim()
}

#[derive(Clone)]
pub(crate) struct Lines<'a> {
    source: &'a Text,
    rest: &'a str,
    number: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    source: &'a Text,
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        while !self.rest.is_empty() {
            let end = memchr::memchr(b'\n', self.rest.as_bytes()).map_or(self.rest.len(), |at| at + 1);
            let (line, rest) = self.rest.split_at(end);
            (self.rest, self.number) = (rest, self.number + 1);
            let text = data_of(line);
            if !text.is_empty() {
                return Some(Line { source: self.source, number: self.number, text });
            }
        }
        None
    }
}

impl<'a> Lines<'a> {
    /// The next line, which must be there.
    pub fn expect(&mut self, what: impl std::fmt::Display) -> Result<Line<'a>> {
        self.next()
            .ok_or_else(|| self.source.error_at(usize::MAX, format!("the file ends here; expected {what}")))
    }

    /// Fails if any line is left.
    pub fn finish(mut self, after: impl std::fmt::Display) -> Result<()> {
        self.next()
            .map_or(Ok(()), |line| Err(line.error(format!("expected the end of the file after {after}"))))
    }
}

impl<'a> Line<'a> {
    pub fn error(&self, message: impl Into<String>) -> Error {
        match self.text.contains(char::REPLACEMENT_CHARACTER) {
            true => self.source.error_on_line(self.number, NOT_UTF8),
            false => self.source.error_on_line(self.number, message),
        }
    }

    /// Gives this line's place to an error that has none.
    pub fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| if let Error::Invalid(message) = error { self.error(message) } else { error })
    }

    /// The line, for reading names from: they must have been decoded without loss.
    pub fn names(&self) -> Result<&'a str> {
        if self.text.contains(char::REPLACEMENT_CHARACTER) {
            Err(self.error(NOT_UTF8))
        } else {
            Ok(self.text)
        }
    }

    /// The line, for reading numbers from: a comment may follow one without a space.
    pub fn numbers(&self) -> &'a str {
        let comment = memchr::memmem::find(self.text.as_bytes(), b"//");
        comment.map_or(self.text, |at| self.text[..at].trim_end())
    }

    /// One of the line's items as a number in a range.
    pub fn number(&self, item: &str, what: &str, range: std::ops::RangeInclusive<u64>) -> Result<u64> {
        let found = || excerpt(item, 30);
        if item.is_empty() || !item.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.error(format!("expected {what}, a whole number, but found `{}`", found())));
        }
        item.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
            self.error(format!(
                "{} is out of range: {what} must be from {} to {}",
                found(),
                range.start(),
                range.end()
            ))
        })
    }
}
