//! The tokens of Spot's syntax. What a letter means depends on what is expected: `Ub` is a
//! proposition at the start of a formula, and `U b` after one.

use super::syntax::{Binary, ParseError, Unary, Window};

type Result<T> = std::result::Result<T, ParseError>;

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
    rest: &'a str,
    /// Where the latest token starts.
    pub offset: usize,
    /// Whether a line ends between the latest token and the one before.
    on_new_line: bool,
}

fn is_in_names(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || character == '.'
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text, offset: 0, on_new_line: false }
    }

    pub fn start(&mut self) -> Result<Start> {
        self.skip_blanks()?;
        if let Some(operator) = self.skip_spelling(&UNARY) {
            return Ok(Start::Operator(operator));
        } else if self.skip("(") {
            return Ok(Start::Open);
        } else if let Some(value) = self.constant() {
            return Ok(Start::Constant(value));
        }
        let name = match self.rest.as_bytes() {
            // `GFa` is `G F a`, but `F1` is a name.
            [letter @ (b'F' | b'G' | b'X'), after @ ..] if !after.first().is_some_and(u8::is_ascii_digit) => {
                self.rest = &self.rest[1..];
                return self.temporal(*letter).map(Start::Operator);
            }
            [b'"', ..] => self.quoted()?,
            [b'{', ..] => return Err(self.error("braces belong to PSL, of which only LTL is read")),
            _ => self.name()?,
        };
        let negated = self.skip_any(&["=0", "\u{304}", "\u{305}"]);
        self.skip("=1");
        Ok(Start::Proposition { name, negated })
    }

    pub fn sequel(&mut self) -> Result<Sequel> {
        self.skip_blanks()?;
        // `Ready` on a line of its own is a second formula, and must not be read as `R eady`.
        let word = self.word();
        let is_name = word.len() > 1 && word != "xor" && (self.on_new_line || word.starts_with("xor"));
        if self.rest.is_empty() {
            Ok(Sequel::End)
        } else if self.skip(")") {
            Ok(Sequel::Close)
        } else if !is_name && let Some(operator) = self.skip_spelling(&BINARY) {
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
        let shown: String =
            self.rest.chars().take_while(|character| !character.is_whitespace()).take(20).collect();
        self.error(match self.rest.chars().next() {
            None => format!("expected {expected}, but the formula ends"),
            Some(char::REPLACEMENT_CHARACTER) => "the formula has bytes that are not UTF-8".into(),
            Some(first) if first.is_alphabetic() && !first.is_ascii() => {
                format!("a proposition with `{first}` in its name needs double quotes")
            }
            Some(_) => format!("expected {expected}, but found `{}`", shown.replace(char::is_control, "?")),
        })
    }

    fn skip_blanks(&mut self) -> Result<()> {
        let before = self.text.len() - self.rest.len();
        loop {
            self.rest = self.rest.trim_start();
            self.offset = self.text.len() - self.rest.len();
            if self.skip("/*") {
                let end = self.rest.split_once("*/").ok_or_else(|| self.error("this `/*` has no `*/`"))?;
                self.rest = end.1;
            } else if self.skip_any(&["#", "//"]) {
                self.rest = self.rest.trim_start_matches(|character| character != '\n');
            } else {
                self.on_new_line = self.text[before..self.offset].contains('\n');
                return Ok(());
            }
        }
    }

    fn skip(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn skip_any(&mut self, prefixes: &[&str]) -> bool {
        prefixes.iter().any(|prefix| self.skip(prefix))
    }

    fn skip_spelling<T: Copy>(&mut self, table: &[(&[&str], T)]) -> Option<T> {
        table.iter().find(|(spellings, _)| self.skip_any(spellings)).map(|&(_, operator)| operator)
    }

    fn word(&self) -> &'a str {
        self.rest.split(|character| !is_in_names(character)).next().unwrap_or_default()
    }

    fn constant(&mut self) -> Option<bool> {
        [("true", true), ("false", false), ("1", true), ("0", false)].into_iter().find_map(|(name, value)| {
            let (word, rest) = self.rest.split_at_checked(name.len())?;
            (word.eq_ignore_ascii_case(name) && !rest.starts_with(is_in_names)).then(|| {
                self.rest = rest;
                value
            })
        })
    }

    fn name(&mut self) -> Result<String> {
        let word = self.word();
        let is_operator = BINARY.iter().any(|(spellings, _)| spellings.contains(&word));
        if is_operator || word.bytes().next().is_none_or(|first| first.is_ascii_digit()) {
            return Err(self.unexpected("a proposition, `(`, `!`, `X`, `F` or `G`"));
        }
        self.rest = &self.rest[word.len()..];
        Ok(word.into())
    }

    fn quoted(&mut self) -> Result<String> {
        let (mut name, mut characters) = (String::new(), self.rest[1..].chars());
        loop {
            let (character, escaped) = match characters.next() {
                Some('\\') => (characters.next(), true),
                other => (other, false),
            };
            match character {
                None | Some('\n') => return Err(self.error("this `\"` is not closed on its line")),
                Some(char::REPLACEMENT_CHARACTER) => {
                    return Err(self.error("the formula has bytes that are not UTF-8"));
                }
                Some('"') if !escaped => break,
                Some(character) => name.push(character),
            }
        }
        self.rest = characters.as_str();
        Ok(name)
    }

    /// What follows `F`, `G` or `X`: nothing, or bounds as in `X[3]`, `F[1:5]` and `G[2:]`.
    fn temporal(&mut self, letter: u8) -> Result<Unary> {
        let mut window = if letter == b'X' { Window::step(1) } else { Window::FOREVER };
        if let Some(inside) = self.rest.trim_start().strip_prefix('[').filter(|rest| !rest.starts_with(']')) {
            let expected = if letter == b'X' { "X[3]" } else { "F[1:5] or G[2:], the lower one first" };
            let faulty = || self.error(format!("expected bounds as in {expected}"));
            let (bounds, rest) = inside.split_once(']').ok_or_else(faulty)?;
            // On infinite words, the strong next that `!` asks for is the plain one.
            let bounds = bounds.trim().strip_suffix('!').unwrap_or(bounds);
            window = match letter {
                b'X' if bounds.is_empty() => window,
                b'X' => Window::step(number(bounds).ok_or_else(faulty)?),
                _ => range(bounds).ok_or_else(faulty)?,
            };
            self.rest = rest;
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
