//! The tokens of Spot's syntax. What a letter means depends on what is expected: `Ub` is a
//! proposition at the start of a formula, and `U b` after one.

use super::syntax::{Binary, ParseError, Unary, Window};
use crate::scanner::{Comments, Scanner, UnclosedComment, unescaped};

type Result<T> = std::result::Result<T, ParseError>;

/// Whether `#` starts a comment depends on what is around it, so [`Tokens`] decides that itself.
const COMMENTS: Comments = Comments { nest: true, starts_line_comment: |rest| rest.starts_with("//") };
const NOT_UTF8: &str = "the formula has bytes that are not UTF-8";
/// Operators of PSL and SVA that can follow a formula.
const PSL: [&str; 11] = ["##", "#-#", "#=#", "|->", "|=>", "[]->", "[]=>", "<>->", "<>=>", "[*", "[+]"];

/// In both tables, a spelling stands before any that is a prefix of it.
const UNARY: [(&[&str], Unary); 4] = [
    (&["!", "~", "¬"], Unary::Not),
    (&["()", "○", "◯", "Ⓧ"], Unary::Sometime(Window::step(1))),
    (&["<>", "◇", "◊", "⋄", "♢"], Unary::Sometime(Window::FOREVER)),
    (&["[]", "□", "⬜", "◻"], Unary::Always(Window::FOREVER)),
];
const BINARY: [(&[&str], Binary); 9] = [
    (&["->", "-->", "=>", "→", "⟶", "⇒", "⟹"], Binary::Implies),
    (&["<->", "<-->", "<=>", "↔", "⇔"], Binary::Iff),
    (&["||", "|", "\\/", "+", "∨", "∪"], Binary::Or),
    (&["xor", "^", "⊕"], Binary::Xor),
    (&["&&", "&", "/\\", "*", "∧", "∩"], Binary::And),
    (&["U"], Binary::Until),
    (&["W"], Binary::WeakUntil),
    (&["R", "V"], Binary::Release),
    (&["M"], Binary::StrongRelease),
];

/// What can start a formula.
pub enum Start {
    Open,
    Operator(Unary),
    Constant(bool),
    Proposition { name: String, negated: bool },
}

/// What can follow a formula.
pub enum Sequel {
    Close,
    Operator(Binary),
    End,
}

pub struct Tokens<'a> {
    text: &'a str,
    scanner: Scanner<'a>,
    /// Where the latest token starts.
    pub offset: usize,
    /// Whether a line ends between the latest token and the one before.
    on_new_line: bool,
    /// Whether the latest token is a constant.
    after_constant: bool,
}

fn is_in_names(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || character == '.'
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, scanner: Scanner::new(text), offset: 0, on_new_line: false, after_constant: false }
    }

    pub fn start(&mut self) -> Result<Start> {
        self.skip_blanks()?;
        if let Some(operator) = self.take_spelling(&UNARY) {
            return Ok(Start::Operator(operator));
        } else if self.scanner.take("(") {
            return Ok(Start::Open);
        } else if let Some(value) = self.constant() {
            self.after_constant = true;
            return Ok(Start::Constant(value));
        }
        let name = match self.scanner.rest().as_bytes() {
            // `GFa` is `G F a`, but `F1` is a name.
            [letter @ (b'F' | b'G' | b'X'), after @ ..] if !after.first().is_some_and(u8::is_ascii_digit) => {
                self.scanner.advance(1);
                return self.temporal(*letter).map(Start::Operator);
            }
            [b'"', ..] => self.quoted()?,
            [b'{', ..] => return Err(self.error("braces belong to PSL, of which only LTL is read")),
            _ => self.name()?,
        };
        Ok(Start::Proposition { name, negated: self.take_value() == Some(false) })
    }

    pub fn sequel(&mut self) -> Result<Sequel> {
        self.skip_blanks()?;
        // `Ready` on a line of its own is a second formula, and must not be read as `R eady`. Nor is
        // `FalseRead` the formula `false R ead`.
        let needs_space = std::mem::take(&mut self.after_constant) || self.on_new_line;
        let word = self.scanner.peek_while(is_in_names);
        let is_name = word.len() > 1 && word != "xor" && (needs_space || word.starts_with("xor"));
        if self.scanner.is_done() {
            Ok(Sequel::End)
        } else if self.scanner.take(")") {
            Ok(Sequel::Close)
        } else if let Some(operator) = PSL.iter().find(|operator| self.scanner.sees(operator)) {
            Err(self.error(format!("`{operator}` belongs to PSL, of which only LTL is read")))
        } else if !is_name && let Some(operator) = self.take_spelling(&BINARY) {
            Ok(Sequel::Operator(operator))
        } else if self.on_new_line {
            Err(self.unexpected("an operator, since there is only one formula (join several with `&`)"))
        } else {
            Err(self.unexpected("an operator such as `&`, `->` or `U`"))
        }
    }

    /// An error about the latest token.
    pub fn error(&self, message: impl Into<String>) -> ParseError {
        ParseError { offset: self.offset, message: message.into() }
    }

    fn unexpected(&self, expected: &str) -> ParseError {
        self.error(match self.scanner.rest().chars().next() {
            None => format!("expected {expected}, but the formula ends"),
            Some(char::REPLACEMENT_CHARACTER) => NOT_UTF8.into(),
            Some(first) if first.is_alphabetic() && !first.is_ascii() => {
                format!("a proposition with `{first}` in its name needs double quotes")
            }
            Some(_) => format!("expected {expected}, but found `{}`", self.scanner.next_word()),
        })
    }

    fn skip_blanks(&mut self) -> Result<()> {
        let start = self.scanner.offset();
        self.on_new_line = false;
        loop {
            let before = self.scanner.offset();
            let skipped = self.scanner.skip_blanks(COMMENTS);
            self.offset = self.scanner.offset();
            skipped.map_err(|UnclosedComment| self.error(UnclosedComment::MESSAGE))?;
            self.on_new_line |= self.text[before..self.offset].contains('\n');
            if !self.sees_hash_comment(start == 0 || self.on_new_line) {
                return Ok(());
            }
            self.scanner.take_while(|character| character != '\n');
        }
    }

    /// Spot has no comments with `#`, and has operators such as `##1`. Taking one of those, or the end
    /// of `p#1`, for a comment would cut the formula short.
    fn sees_hash_comment(&self, starts_line: bool) -> bool {
        let Some(after) = self.scanner.rest().strip_prefix('#') else { return false };
        if let Some(after_two) = after.strip_prefix('#') {
            return starts_line && !after_two.starts_with(|next: char| next.is_ascii_digit() || next == '[');
        }
        let follows_space = self.text[..self.offset].ends_with(char::is_whitespace);
        let is_set_apart =
            starts_line || follows_space || after.chars().next().is_none_or(char::is_whitespace);
        is_set_apart && !PSL.iter().any(|operator| self.scanner.sees(operator))
    }

    fn take_spelling<T: Copy>(&mut self, table: &[(&[&str], T)]) -> Option<T> {
        table.iter().find(|(spellings, _)| self.scanner.take_any(spellings)).map(|&(_, operator)| operator)
    }

    /// As in Spot, `1U a` starts with a constant and `trueUa` is a name. No name starts with `F`.
    fn constant(&mut self) -> Option<bool> {
        [("true", true), ("false", false), ("1", true), ("0", false)].into_iter().find_map(|(name, value)| {
            let (word, rest) = self.scanner.rest().split_at_checked(name.len())?;
            let goes_on = match word.as_bytes()[0] {
                b'0' | b'1' => rest.starts_with(|next: char| next.is_ascii_digit()),
                b'F' => false,
                _ => rest.starts_with(is_in_names),
            };
            (word.eq_ignore_ascii_case(name) && !goes_on).then(|| {
                self.scanner.advance(name.len());
                value
            })
        })
    }

    /// Moves past `=0`, `=1` or an overline, if one follows a proposition.
    fn take_value(&mut self) -> Option<bool> {
        let mut ahead = self.scanner;
        ahead.skip_blanks(COMMENTS).ok()?;
        let value = if ahead.take_any(&["=0", "\u{304}", "\u{305}"]) {
            false
        } else {
            ahead.take("=1").then_some(true)?
        };
        self.scanner = ahead;
        Some(value)
    }

    fn name(&mut self) -> Result<String> {
        let word = self.scanner.peek_while(is_in_names);
        let is_operator = BINARY.iter().any(|(spellings, _)| spellings.contains(&word));
        if is_operator || word.bytes().next().is_none_or(|first| first.is_ascii_digit()) {
            return Err(self.unexpected("a proposition, `(`, `!`, `X`, `F` or `G`"));
        }
        Ok(self.scanner.advance(word.len()).into())
    }

    fn quoted(&mut self) -> Result<String> {
        let quoted = self.scanner.take_string().filter(|quoted| !quoted.contains('\n'));
        let quoted = quoted.ok_or_else(|| self.error("this `\"` is not closed on its line"))?;
        if quoted.contains(char::REPLACEMENT_CHARACTER) {
            return Err(self.error(NOT_UTF8));
        }
        Ok(unescaped(quoted))
    }

    /// What follows `F`, `G` or `X`: nothing, or bounds as in `X[3]`, `F[1:5]` and `G[2:]`.
    fn temporal(&mut self, letter: u8) -> Result<Unary> {
        let mut window = if letter == b'X' { Window::step(1) } else { Window::FOREVER };
        let mut ahead = self.scanner;
        ahead.skip_spaces();
        // In `X[]a`, the brackets are Spin's `G`.
        if !ahead.sees("[]") && ahead.take("[") {
            let expected = if letter == b'X' { "X[3]" } else { "F[1:5] or G[2:], the lower one first" };
            let faulty = || self.error(format!("expected bounds as in {expected}"));
            let bounds = ahead.take_while(|character| character != ']');
            if !ahead.take("]") {
                return Err(faulty());
            }
            // On infinite words, the strong next that `!` asks for is the plain one.
            let bounds = bounds.trim().strip_suffix('!').unwrap_or(bounds);
            window = match letter {
                b'X' if bounds.is_empty() => window,
                b'X' => Window::step(number(bounds).ok_or_else(faulty)?),
                _ => range(bounds).ok_or_else(faulty)?,
            };
            self.scanner = ahead;
        }
        Ok(if letter == b'G' { Unary::Always(window) } else { Unary::Sometime(window) })
    }
}

/// A number too large to hold is left to the limit on a formula's size.
fn number(text: &str) -> Option<usize> {
    let digits = text.trim();
    (!digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit()))
        .then(|| digits.parse().unwrap_or(usize::MAX))
}

fn range(text: &str) -> Option<Window> {
    let (first, last) =
        ["..", ":", ",", "to"].into_iter().find_map(|separator| text.split_once(separator))?;
    let first = number(first)?;
    let last = match last.trim() {
        "" | "$" | "inf" => None,
        last => Some(number(last).filter(|&last| last >= first)?),
    };
    Some(Window { first, last })
}
