//! The text that a label shows, once its escapes, entities and HTML tags are worked out.

use super::tokens::{Id, Quoting};

/// What Graphviz puts in place of `\N`, `\T` and the like, each with the letter after its backslash.
pub type Substitutions<'a> = [(char, &'a str)];

/// A label as Graphviz shows it.
#[derive(Default)]
pub struct Label {
    /// The label as it was written, without its outer quotes.
    pub written: String,
    /// The lines that are not blank, without the spaces around them.
    pub lines: Vec<String>,
    pub is_html: bool,
    /// Where the file first has the node or edge.
    pub offset: usize,
}

impl Label {
    pub fn new(id: &Id, substitutions: &Substitutions, offset: usize) -> Self {
        let is_html = id.quoting == Quoting::Html;
        let mut lines = if is_html {
            lines_of(&with_escapes_replaced(&without_tags(&id.text), substitutions, false))
        } else {
            lines_of(&with_escapes_replaced(&id.text, substitutions, true))
        };
        // A label that is only `\n` names that character.
        if lines.is_empty() && !is_html && substitutions.iter().all(|(_, name)| !name.is_empty()) {
            lines = lines_of(&id.text);
        }
        Self { written: id.text.to_string(), lines, is_html, offset }
    }

    pub fn is_blank(&self) -> bool {
        self.lines.is_empty()
    }

    /// Whether the label is one of some words in lower case, apart from its case, digits and punctuation.
    pub fn is_one_of(&self, words: &[&str]) -> bool {
        let [line] = &self.lines[..] else { return false };
        let word = line.trim_matches(|character: char| !character.is_alphabetic());
        words.iter().any(|known| known.eq_ignore_ascii_case(word))
    }
}

fn lines_of(text: &str) -> Vec<String> {
    let lines = text.lines().map(|line| without_entities(line).trim().to_owned());
    lines.filter(|line| !line.is_empty()).collect()
}

/// A quoted string's text, for an attribute that is not drawn: only `\"` and `\\` are escapes.
pub fn unescaped(text: &str) -> String {
    with_escapes_replaced(text, &[], false)
}

/// With `breaks`, Graphviz's `\n`, `\l` and `\r` end a line.
///
/// Graphviz drops the backslash of an escape that it does not know. Here it stays, since tools that know no
/// escapes write letters such as `\d`, `\u0020` and `\epsilon`. For the same reason `\lambda` ends no line.
fn with_escapes_replaced(text: &str, substitutions: &Substitutions, breaks: bool) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let is_escape = character == '\\' && !characters.as_str().starts_with("lambda");
        match if is_escape { characters.next() } else { None } {
            None => plain.push(character),
            Some('n' | 'l' | 'r') if breaks => plain.push('\n'),
            Some(escaped @ ('"' | '\\')) => plain.push(escaped),
            Some(other) => match substitutions.iter().find(|(letter, _)| *letter == other) {
                Some((_, name)) => plain += name,
                None => plain.extend(['\\', other]),
            },
        }
    }
    plain
}

/// The text of an HTML label, with a line for each `<br/>` and each row of a table.
fn without_tags(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut plain = pieces.next().unwrap_or_default().replace('\n', " ");
    for piece in pieces {
        let (tag, text) = piece.split_once('>').unwrap_or(("", piece));
        let name = tag.trim_end_matches('/').split_whitespace().next().unwrap_or_default();
        if name.eq_ignore_ascii_case("br") || name.eq_ignore_ascii_case("/tr") {
            plain.push('\n');
        }
        plain += &text.replace('\n', " ");
    }
    plain
}

/// Replaces `&lambda;`, `&#955;` and `&#x3bb;` by `λ`. Any other `&` stays.
pub fn without_entities(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_at(piece.find(';').map_or(0, |at| at + 1));
        plain += &html_escape::decode_html_entities(&format!("&{name}"));
        plain += rest;
    }
    plain
}
