//! The tokens of HOA.

use super::stream::Span;
use crate::format::text::{STANDARD_INPUT, Text, excerpt};
use crate::scanner::{Comments, Scanner, UnclosedComment};
use crate::{Error, Result};

const COMMENTS: Comments = Comments { nest: true, starts_line_comment: |rest| rest.starts_with("//") };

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
    /// The text up to the end of this automaton.
    content: &'a str,
    number_in_stream: Option<usize>,
    token: Token<'a>,
    start: usize,
    end: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a Text, span: &Span) -> Result<Self> {
        let (content, start) = (&text.content()[..span.bytes.end], span.bytes.start);
        let mut tokens =
            Self { text, content, number_in_stream: span.number, token: Token::EndOfFile, start, end: start };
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
        self.error_at(self.start, message)
    }

    pub fn error_at(&self, offset: usize, message: impl Into<String>) -> Error {
        let automaton = self.number_in_stream.map(|number| format!("automaton {number}: "));
        self.text.error_at(offset, automaton.unwrap_or_default() + &message.into())
    }

    /// Gives this place to an error that has none.
    pub fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error {
            Error::Invalid(message) | Error::Limit(message) => self.error(message),
            located => located,
        })
    }

    /// The text from the current token to the next `]`.
    pub fn up_to_bracket(&self) -> &'a str {
        let rest = &self.content[self.start..];
        memchr::memchr(b']', rest.as_bytes()).map_or(rest, |at| &rest[..=at])
    }

    /// Skips so many bytes from the start of the current token.
    pub fn skip_bytes(&mut self, length: usize) -> Result<()> {
        self.end = self.start + length;
        self.advance()
    }

    pub fn unexpected(&self, expected: &str) -> Error {
        match self.token {
            Token::EndOfFile if self.start < self.text.content().len() => {
                self.error(format!("the next automaton starts here; expected {expected}"))
            }
            Token::EndOfFile => self.error(format!("the file ends here; expected {expected}")),
            _ => self.error(format!(
                "expected {expected}, but found `{}`",
                excerpt(&self.text.content()[self.start..self.end], 30)
            )),
        }
    }

    /// Names a feature that is valid HOA but not read here, and the call of Spot that removes it.
    pub fn refusal(&self, feature: &str, flags: &str) -> Error {
        let file = if self.text.name() == STANDARD_INPUT { "-" } else { self.text.name() };
        self.error(format!(
            "{feature} is not supported; convert it with Spot: autfilt {flags} '{file}' > converted.hoa"
        ))
    }

    /// Whether the current token is past the header item before it.
    pub fn ends_item(&self) -> bool {
        matches!(self.token, Token::Header(_) | Token::Body | Token::End | Token::EndOfFile)
    }

    pub fn alternation(&self) -> Error {
        self.refusal("alternation (a conjunction of states)", "--buchi")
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

    #[inline]
    pub fn advance(&mut self) -> Result<()> {
        let rest = &self.content.as_bytes()[self.end..];
        let spaces = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\n')).count();
        if self.read_frequent_token(self.end + spaces) { Ok(()) } else { self.advance_to_any_token() }
    }

    /// Reads a symbol, a number or `State:`, if one begins at `start`. Those are nearly all tokens of a large file,
    /// and take no decoding.
    #[inline]
    fn read_frequent_token(&mut self, start: usize) -> bool {
        let bytes = self.content.as_bytes();
        let mut end = start;
        self.token = match bytes.get(start) {
            Some(&symbol @ (b'!' | b'&' | b'|' | b'(' | b')' | b'[' | b']' | b'{' | b'}')) => {
                end += 1;
                Token::Symbol(symbol.into())
            }
            Some(b'0'..=b'9') => {
                let mut number = 0usize;
                while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
                    number = number.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
                    end += 1;
                }
                Token::Number(number)
            }
            Some(b'S') if bytes[start..].starts_with(b"State:") => {
                end += "State:".len();
                Token::Header("State")
            }
            _ => return false,
        };
        (self.start, self.end) = (start, end);
        true
    }

    fn advance_to_any_token(&mut self) -> Result<()> {
        let mut scanner = Scanner::at(self.content, self.end);
        let skipped = scanner.skip_blanks(COMMENTS);
        self.start = scanner.offset();
        skipped.map_err(|UnclosedComment| self.error(UnclosedComment::MESSAGE))?;
        if self.read_frequent_token(self.start) {
            return Ok(());
        }
        self.token = match scanner.rest().chars().next() {
            None => Token::EndOfFile,
            Some('"') => {
                Token::Quoted(scanner.take_string().ok_or_else(|| self.error("this string is never closed"))?)
            }
            Some('@') => {
                scanner.advance(1);
                scanner.take_while(is_in_names);
                Token::Alias(&self.content[self.start..scanner.offset()])
            }
            Some('a'..='z' | 'A'..='Z' | '_') => {
                let name = scanner.take_while(is_in_names);
                if scanner.take(":") { Token::Header(name) } else { Token::Identifier(name) }
            }
            _ if scanner.take("--BODY--") => Token::Body,
            _ if scanner.take("--END--") => Token::End,
            Some(other) => {
                self.text.check_decoded(self.start, scanner.advance(other.len_utf8()))?;
                return Err(self.error(format!("the character {other:?} has no meaning in HOA")));
            }
        };
        self.end = scanner.offset();
        Ok(())
    }
}

fn is_in_names(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '-' | '.')
}
