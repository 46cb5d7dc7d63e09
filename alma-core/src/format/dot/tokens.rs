//! The tokens of Graphviz's language.

use std::borrow::Cow;

use crate::format::text::Text;
use crate::scanner::{Comments, Scanner, UnclosedComment};
use crate::{Error, Result};

const COMMENTS: Comments =
    Comments { nest: false, starts_line_comment: |rest| rest.starts_with("//") || rest.starts_with('#') };

/// The quotes that a word processor puts in. Graphviz would make them part of the name.
const CURLY_QUOTES: [char; 3] = ['“', '„', '‘'];

/// How a name or value was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quoting {
    Bare,
    Quoted,
    Html,
}

/// A name or value, without its outer quotes or brackets. Continued lines are joined, and the other
/// escapes are still in it.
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

/// A cursor that always stands at the start of a token.
pub struct Tokens<'a> {
    source: &'a Text,
    scanner: Scanner<'a>,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a Text) -> Result<Self> {
        let mut tokens = Self { source, scanner: Scanner::new(source.content()) };
        tokens.skip_blanks()?;
        Ok(tokens)
    }

    /// Where the next token starts.
    pub fn offset(&self) -> usize {
        self.scanner.offset()
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.source.error_at(self.offset(), message)
    }

    pub fn unexpected(&self, wanted: &str) -> Error {
        if self.is_done() {
            return self.error(format!("the file ends here; expected {wanted}"));
        }
        self.error(format!("expected {wanted}, but found `{}`", self.scanner.next_word()))
    }

    pub fn is_done(&self) -> bool {
        self.scanner.is_done()
    }

    pub fn sees(&self, symbol: &str) -> bool {
        self.scanner.sees(symbol)
    }

    /// Moves past a symbol if it is next.
    pub fn take(&mut self, symbol: &str) -> Result<bool> {
        let is_next = self.scanner.take(symbol);
        if is_next {
            self.skip_blanks()?;
        }
        Ok(is_next)
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.take(symbol)? { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    /// The name of a node, a subgraph or an attribute, or a keyword.
    pub fn name(&mut self, what: &str) -> Result<Id<'a>> {
        let offset = self.offset();
        let name =
            self.id(what, |character| character.is_ascii_alphanumeric() || "_.".contains(character))?;
        let starts_as_number = name.text.starts_with(|first: char| first.is_ascii_digit() || first == '-');
        if name.quoting == Quoting::Bare && starts_as_number && !is_numeral(&name.text) {
            let message = format!("Graphviz reads `{}` as two names; put it in double quotes", name.text);
            return Err(self.source.error_at(offset, message));
        }
        Ok(name)
    }

    /// An attribute's value. AALpy also reads `label=a/b`, where Graphviz would want quotes.
    pub fn value(&mut self) -> Result<Id<'a>> {
        self.id("a value", |character| !character.is_whitespace() && !",;=[]{}\"'".contains(character))
    }

    fn skip_blanks(&mut self) -> Result<()> {
        self.scanner.skip_blanks(COMMENTS).map_err(|UnclosedComment| self.error(UnclosedComment::MESSAGE))
    }

    /// `is_bare` says which ASCII characters need no quotes.
    fn id(&mut self, what: &str, is_bare: impl Fn(char) -> bool) -> Result<Id<'a>> {
        let offset = self.offset();
        let id = if self.sees("\"") || self.sees("<") {
            let mut id = self.string()?;
            while self.take("+")? {
                id.text += self.string()?.text;
                id.quoting = Quoting::Quoted;
            }
            id
        } else {
            self.bare(what, is_bare)?
        };
        self.source.check_decoded(offset, &id.text)?;
        Ok(id)
    }

    fn bare(&mut self, what: &str, is_bare: impl Fn(char) -> bool) -> Result<Id<'a>> {
        let rest = self.scanner.rest();
        let has_sign = self.sees("-") && !self.sees("->") && !self.sees("--");
        let belongs = |at: usize, character: char| match character {
            '-' if at == 0 && has_sign => true,
            '/' if rest[at + 1..].starts_with(['/', '*']) => false,
            _ if character.is_ascii() => is_bare(character),
            _ => !character.is_whitespace(),
        };
        let end = rest.char_indices().find(|&(at, character)| !belongs(at, character));
        let text = &rest[..end.map_or(rest.len(), |(at, _)| at)];
        if text.is_empty() || text.strip_prefix(CURLY_QUOTES).is_some_and(|quoted| !quoted.is_empty()) {
            return Err(self.unexpected(what));
        }
        self.scanner.advance(text.len());
        self.skip_blanks()?;
        Ok(Id { text: text.into(), quoting: Quoting::Bare })
    }

    /// A string in double quotes, or an HTML string in angle brackets.
    fn string(&mut self) -> Result<Id<'a>> {
        let id = if self.sees("<") {
            Id { text: self.html()?.into(), quoting: Quoting::Html }
        } else if self.sees("\"") {
            let text = self.scanner.take_string();
            let text = text.ok_or_else(|| self.error("this string has no closing quote"))?;
            Id { text: with_lines_joined(text), quoting: Quoting::Quoted }
        } else {
            return Err(self.unexpected("a string in quotes"));
        };
        self.skip_blanks()?;
        Ok(id)
    }

    fn html(&mut self) -> Result<&'a str> {
        let bytes = self.scanner.rest().as_bytes();
        let mut depth = 0usize;
        for at in memchr::memchr2_iter(b'<', b'>', bytes) {
            depth = if bytes[at] == b'<' { depth + 1 } else { depth - 1 };
            if depth == 0 {
                return Ok(&self.scanner.advance(at + 1)[1..at]);
            }
        }
        Err(self.error("this HTML label has no closing `>`"))
    }
}

/// Whether Graphviz takes all of a text as one number.
fn is_numeral(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text).replacen('.', "", 1);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// A backslash at the end of a line continues the line, unless it is itself escaped.
fn with_lines_joined(text: &str) -> Cow<'_, str> {
    if !text.contains("\\\n") {
        return text.into();
    }
    let mut joined = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let escaped = if character == '\\' { characters.next() } else { None };
        if escaped != Some('\n') {
            joined.push(character);
            joined.extend(escaped);
        }
    }
    joined.into()
}
