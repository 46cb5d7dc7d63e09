//! The tokens of Graphviz's language.

use std::borrow::Cow;

use crate::format::text::{Text, excerpt};
use crate::{Error, Result};

/// How a name or value was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quoting {
    Bare,
    Quoted,
    Html,
}

/// A name or value, without its outer quotes or brackets, and with its escapes still in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Id<'a> {
    pub text: Cow<'a, str>,
    pub quoting: Quoting,
}

impl Id<'_> {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.quoting == Quoting::Bare && self.text.eq_ignore_ascii_case(keyword)
    }
}

pub struct Tokens<'a> {
    source: &'a Text,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a Text) -> Result<Self> {
        let mut tokens = Self { source, rest: source.content() };
        tokens.advance(0).map(|()| tokens)
    }

    /// Where the next token starts.
    pub fn offset(&self) -> usize {
        self.source.content().len() - self.rest.len()
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.source.error_at(self.offset(), message)
    }

    pub fn unexpected(&self, wanted: &str) -> Error {
        match self.rest.split_whitespace().next() {
            Some(found) => self.error(format!("expected {wanted}, but found `{}`", excerpt(found, 30))),
            None => self.error(format!("the file ends here; expected {wanted}")),
        }
    }

    /// Moves past so many bytes, and the spaces and comments after them.
    fn advance(&mut self, bytes: usize) -> Result<()> {
        self.rest = self.rest[bytes..].trim_start();
        loop {
            let after = match self.rest.strip_prefix("/*") {
                Some(comment) => {
                    comment.split_once("*/").ok_or_else(|| self.error("this comment has no end"))?.1
                }
                None if self.sees("//") || self.sees("#") => self.rest.split_once('\n').unwrap_or_default().1,
                None => return Ok(()),
            };
            self.rest = after.trim_start();
        }
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn sees(&self, symbol: &str) -> bool {
        self.rest.starts_with(symbol)
    }

    /// Moves past a symbol if it is next.
    pub fn take(&mut self, symbol: &str) -> Result<bool> {
        if self.sees(symbol) { self.advance(symbol.len()).map(|()| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.take(symbol)? { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub fn name(&mut self, what: &str) -> Result<Id<'a>> {
        self.id(what, |character| character.is_alphanumeric() || "_.".contains(character))
    }

    /// An attribute's value. AALpy also reads `label=a/b`, where Graphviz would want quotes.
    pub fn value(&mut self) -> Result<Id<'a>> {
        self.id("a value", |character| !character.is_whitespace() && !",;=[]{}\"“”„‘’'".contains(character))
    }

    fn id(&mut self, what: &str, is_bare: impl Fn(char) -> bool) -> Result<Id<'a>> {
        let (offset, rest) = (self.offset(), self.rest);
        let id = if self.sees("\"") {
            let mut text = Cow::Borrowed(self.quoted()?);
            while self.take("+")? {
                text += self.quoted()?;
            }
            Id { text, quoting: Quoting::Quoted }
        } else if self.sees("<") {
            Id { text: self.html()?.into(), quoting: Quoting::Html }
        } else {
            let is_sign = |at: usize| at == 0 && self.sees("-") && !self.sees("->") && !self.sees("--");
            let is_comment = |at: usize| rest[at..].starts_with("//") || rest[at..].starts_with("/*");
            let end =
                rest.char_indices().find(|&(at, next)| !(is_bare(next) || is_sign(at)) || is_comment(at));
            let length = end.map_or(rest.len(), |(at, _)| at);
            if length == 0 {
                self.source.check_decoded(offset, &excerpt(rest.lines().next().unwrap_or_default(), 1))?;
                return Err(self.unexpected(what));
            }
            self.advance(length)?;
            Id { text: rest[..length].into(), quoting: Quoting::Bare }
        };
        self.source.check_decoded(offset, &id.text).map(|()| id)
    }

    fn quoted(&mut self) -> Result<&'a str> {
        let inner = self.rest.strip_prefix('"').ok_or_else(|| self.unexpected("a string in quotes"))?;
        let mut bytes = inner.bytes().enumerate();
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'"' => return self.advance(at + 2).map(|()| &inner[..at]),
                b'\\' => drop(bytes.next()),
                _ => {}
            }
        }
        Err(self.error("this string has no closing quote"))
    }

    fn html(&mut self) -> Result<&'a str> {
        let (rest, mut depth) = (self.rest, 0usize);
        for at in memchr::memchr2_iter(b'<', b'>', rest.as_bytes()) {
            depth = if rest.as_bytes()[at] == b'<' { depth + 1 } else { depth - 1 };
            if depth == 0 {
                return self.advance(at + 1).map(|()| &rest[1..at]);
            }
        }
        Err(self.error("this HTML label has no closing `>`"))
    }
}
