//! The tokens of HOA.

use crate::format::Text;
use crate::format::text::excerpt;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// A name with its colon cut off.
    Header(&'a str),
    /// `t` and `f` too.
    Identifier(&'a str),
    Alias(&'a str),
    /// With its quotes cut off and its escapes still in.
    Quoted(&'a str),
    Number(usize),
    Symbol(char),
    Body,
    End,
    EndOfFile,
}

/// A cursor with one token of lookahead.
#[derive(Clone)]
pub struct Tokens<'a> {
    pub text: &'a Text,
    token: Token<'a>,
    start: usize,
    end: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a Text) -> Result<Self> {
        let mut tokens = Self { text, token: Token::EndOfFile, start: 0, end: 0 };
        tokens.advance()?;
        Ok(tokens)
    }

    pub fn peek(&self) -> Token<'a> {
        self.token
    }

    /// Where the current token starts.
    pub fn offset(&self) -> usize {
        self.start
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.text.error_at(self.start, message)
    }

    pub fn unexpected(&self, expected: &str) -> Error {
        match self.token {
            Token::EndOfFile => self.error(format!("the file ends here; expected {expected}")),
            _ => self.error(format!(
                "expected {expected}, but found `{}`",
                excerpt(&self.text.content()[self.start..self.end], 30)
            )),
        }
    }

    /// Names a feature that is valid HOA but not read here, and the call of Spot that removes it.
    pub fn refusal(&self, feature: &str, flags: &str) -> Error {
        let file = self.text.name();
        self.error(format!(
            "{feature} is not supported; convert it with Spot: autfilt {flags} '{file}' > converted.hoa"
        ))
    }

    /// Skips the current token if it is `token`.
    pub fn skip(&mut self, token: Token) -> Result<bool> {
        let matches = self.token == token;
        if matches {
            self.advance()?;
        }
        Ok(matches)
    }

    pub fn expect_symbol(&mut self, symbol: char) -> Result<()> {
        if self.skip(Token::Symbol(symbol))? { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    /// A number below `bound`.
    pub fn number(&mut self, what: &str, bound: usize) -> Result<usize> {
        match self.token {
            Token::Number(number) if number < bound => self.advance().map(|()| number),
            Token::Number(_) => {
                let number = excerpt(&self.text.content()[self.start..self.end], 30);
                Err(self.error(format!("{number} is out of range: {what} must be below {bound}")))
            }
            _ => Err(self.unexpected(what)),
        }
    }

    pub fn advance(&mut self) -> Result<()> {
        self.skip_blanks()?;
        let rest = &self.text.content()[self.start..];
        let name_length = |rest: &str| {
            rest.find(|c: char| !c.is_ascii_alphanumeric() && !"_-.".contains(c)).unwrap_or(rest.len())
        };
        let (token, length) = match rest.chars().next() {
            None => (Token::EndOfFile, 0),
            Some('"') => {
                let mut escaped = false;
                let is_end = |c: char| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = c == '\\';
                        c == '"'
                    }
                };
                let end = rest[1..].find(is_end).ok_or_else(|| self.error("this string is never closed"))?;
                (Token::Quoted(&rest[1..=end]), end + 2)
            }
            Some('0'..='9') => {
                let length = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
                (Token::Number(rest[..length].parse().unwrap_or(usize::MAX)), length)
            }
            Some('@') => (Token::Alias(&rest[..=name_length(&rest[1..])]), name_length(&rest[1..]) + 1),
            Some('a'..='z' | 'A'..='Z' | '_') => match rest.split_at(name_length(rest)) {
                (name, after) if after.starts_with(':') => (Token::Header(name), name.len() + 1),
                (name, _) => (Token::Identifier(name), name.len()),
            },
            Some(symbol) if "!&|()[]{}".contains(symbol) => (Token::Symbol(symbol), 1),
            _ if rest.starts_with("--BODY--") => (Token::Body, 8),
            _ if rest.starts_with("--END--") => (Token::End, 7),
            _ if rest.starts_with("--ABORT--") => {
                return Err(self.error("the program that wrote this automaton aborted it"));
            }
            Some(other) => {
                self.text.check_decoded(self.start, &rest[..other.len_utf8()])?;
                return Err(self.error(format!("the character {other:?} has no meaning in HOA")));
            }
        };
        (self.token, self.end) = (token, self.start + length);
        Ok(())
    }

    fn skip_blanks(&mut self) -> Result<()> {
        let content = self.text.content();
        self.start = self.end;
        loop {
            let rest = content[self.start..].trim_start();
            self.start = content.len() - rest.len();
            if rest.starts_with("//") {
                self.start += rest.find('\n').unwrap_or(rest.len());
            } else if rest.starts_with("/*") {
                self.start += comment_length(rest.as_bytes())
                    .ok_or_else(|| self.error("this comment is never closed"))?;
            } else {
                return Ok(());
            }
        }
    }
}

/// Comments nest.
fn comment_length(text: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1usize, 2);
    while depth > 0 {
        (depth, at) = match text.get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}
