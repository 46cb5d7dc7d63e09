//! What the tokenizers of DOT, HOA and LTL share: a place in a text, comments, and quoted strings.

/// How a language writes comments. In all of them, `/*` and `*/` enclose one.
#[derive(Clone, Copy)]
pub struct Comments {
    /// Whether a `/*` inside a comment needs a `*/` of its own.
    pub nest: bool,
    /// Whether a text starts with a comment that runs to the end of the line.
    pub starts_line_comment: fn(&str) -> bool,
}

/// A `/*` has no `*/`. The scanner then stands at the `/*`.
pub struct UnclosedComment;

impl UnclosedComment {
    pub const MESSAGE: &str = "this comment is never closed: a `/*` has no `*/`";
}

/// A place in a text, which only moves forwards.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    /// A scanner that has passed so many bytes.
    pub fn at(text: &'a str, offset: usize) -> Self {
        Self { text, offset }
    }

    /// The number of bytes that have been passed.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The text that has not been passed.
    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn is_done(&self) -> bool {
        self.offset == self.text.len()
    }

    pub fn sees(&self, prefix: &str) -> bool {
        self.rest().starts_with(prefix)
    }

    /// Moves past so many bytes, and returns them.
    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let passed = &self.rest()[..bytes];
        self.offset += bytes;
        passed
    }

    /// Moves past `prefix` if it comes next.
    pub fn take(&mut self, prefix: &str) -> bool {
        let is_next = self.sees(prefix);
        if is_next {
            self.offset += prefix.len();
        }
        is_next
    }

    /// Moves past the first of the `prefixes` that comes next.
    pub fn take_any(&mut self, prefixes: &[&str]) -> bool {
        prefixes.iter().any(|prefix| self.take(prefix))
    }

    /// The characters ahead, up to the first that does not fit.
    pub fn peek_while(&self, fits: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|character| !fits(character)).unwrap_or(rest.len())]
    }

    pub fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.peek_while(fits).len())
    }

    pub fn skip_spaces(&mut self) {
        self.take_while(char::is_whitespace);
    }

    /// Moves past spaces and comments.
    pub fn skip_blanks(&mut self, comments: Comments) -> Result<(), UnclosedComment> {
        loop {
            self.skip_spaces();
            if self.sees("/*") {
                self.offset +=
                    comment_length(self.rest().as_bytes(), comments.nest).ok_or(UnclosedComment)?;
            } else if (comments.starts_line_comment)(self.rest()) {
                self.take_while(|character| character != '\n');
            } else {
                return Ok(());
            }
        }
    }

    /// Moves past the string in double quotes that comes next, and returns what is between the quotes,
    /// with its escapes still in it. If the string has no end, the scanner stays where it is.
    pub fn take_string(&mut self) -> Option<&'a str> {
        debug_assert!(self.sees("\""));
        let length = string_length(self.rest().as_bytes())?;
        Some(&self.advance(length)[1..length - 1])
    }

    /// The start of what comes next, up to a space, as a message can show it.
    pub fn next_word(&self) -> String {
        const SHOWN_CHARACTERS: usize = 30;
        let word = self.rest().chars().take_while(|character| !character.is_whitespace());
        word.take(SHOWN_CHARACTERS)
            .map(|character| if character.is_control() { '?' } else { character })
            .collect()
    }
}

/// What a string stands for, in a language where a backslash makes the next character plain.
pub fn unescaped(quoted: &str) -> String {
    let mut characters = quoted.chars();
    let mut plain = String::new();
    while let Some(character) = characters.next() {
        plain.extend(if character == '\\' { characters.next() } else { Some(character) });
    }
    plain
}

/// The length of the string that `text` starts with, quotes included. A backslash escapes what follows it.
pub fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != b'"' {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// The length of the comment that `text` starts with, `/*` and `*/` included.
pub fn comment_length(text: &[u8], nest: bool) -> Option<usize> {
    let mut depth = 1usize;
    let mut at = 2;
    while depth > 0 {
        (depth, at) = match text.get(at..at + 2)? {
            b"/*" if nest => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}
