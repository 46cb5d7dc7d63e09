//! What an edge's label says: its text, and the letters in it.

use super::tokens::{Id, Quoting};

/// A quoted string's text. With `breaks`, Graphviz's `\n`, `\l` and `\r` end a line.
pub fn unescaped(text: &str, breaks: bool) -> String {
    let (mut plain, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => plain.push(character),
            Some('\n') => {}
            Some('n' | 'l' | 'r') if breaks => plain.push('\n'),
            Some(escaped @ ('"' | '\\')) => plain.push(escaped),
            Some(other) => plain.extend(['\\', other]),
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

fn without_entities(text: &str) -> String {
    let character = |name: &str| match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "nbsp" => Some(' '),
        "epsilon" => Some('ε'),
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        }),
    };
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let entity = piece.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest)));
        let (first, rest) = entity.unwrap_or(('&', piece));
        plain.push(first);
        plain += rest;
    }
    plain
}

/// A label as Graphviz shows it.
pub struct Label {
    /// None is blank.
    pub lines: Vec<String>,
    is_html: bool,
}

/// A letter of an acceptor, or an input and an output of a Mealy machine.
pub type Move<'a> = (&'a str, Option<&'a str>);

impl Label {
    pub fn new(id: &Id) -> Self {
        let lines = |text: String| -> Vec<_> {
            let lines = text.lines().map(|line| without_entities(line).trim().to_owned());
            lines.filter(|line| !line.is_empty()).collect()
        };
        let is_html = id.quoting == Quoting::Html;
        let shown = lines(if is_html { without_tags(&id.text) } else { unescaped(&id.text, true) });
        // A label that is only `\n` names that character.
        Self { lines: if shown.is_empty() && !is_html { lines(id.text.to_string()) } else { shown }, is_html }
    }

    /// The label as letters. With `several`, one line may list more than one.
    pub fn letters(&self, several: bool) -> Vec<Move<'_>> {
        self.lines.iter().flat_map(|line| items(line, several)).map(|letter| (letter, None)).collect()
    }

    /// The label as inputs with outputs, if it is that.
    pub fn exchanges(&self, several: bool) -> Option<Vec<Move<'_>>> {
        let exchanges: Vec<_> = match &self.lines[..] {
            [inputs, output] if self.is_html && exchange(inputs).is_none() => vec![(&**inputs, &**output)],
            lines => {
                let of_line = |line| {
                    let listed: Option<Vec<_>> = items(line, several).into_iter().map(exchange).collect();
                    listed.or_else(|| Some(vec![exchange(line)?]))
                };
                lines.iter().map(|line| of_line(line)).collect::<Option<Vec<_>>>()?.concat()
            }
        };
        let moves =
            |(inputs, output)| items(inputs, several).into_iter().map(move |input| (input, Some(output)));
        Some(exchanges.into_iter().flat_map(moves).collect())
    }

    /// The number at the end of `0.5`, `a:0.5`, `a/x:0.5` or `a / x [0.5]`, if it can be a probability.
    pub fn probability(&self) -> Option<&str> {
        let number = self.lines.last()?.trim_end_matches(']').rsplit([':', '[', '=']).next()?.trim();
        number.parse().is_ok_and(|number: f64| (0.0..=1.0).contains(&number)).then_some(number)
    }
}

fn exchange(text: &str) -> Option<(&str, &str)> {
    let (input, output) = text.split_once(" / ").or_else(|| text.split_once('/'))?;
    (!input.is_empty()).then(|| (input.trim(), output.trim()))
}

/// The items of a list with `,` or `|` between them. Those in brackets, as in `ACK(V,V,0)`, are none.
fn items(text: &str, several: bool) -> Vec<&str> {
    if !several {
        return vec![text];
    }
    // A separator with a space is a list's for sure, so the items may then hold bare ones.
    let spaced = [", ", " | "].map(|separator| outside_brackets(text, &[separator]));
    let lists = spaced.into_iter().chain([outside_brackets(text, &[",", "|"])]);
    let mut lists = lists.filter(|items| items.len() > 1 && !items.contains(&""));
    lists.next().unwrap_or_else(|| vec![text])
}

fn outside_brackets<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    // In `(, ), a`, each bracket is a letter.
    let is_alone = |at: usize, start: usize| {
        at == start && separators.iter().any(|next| text[at + 1..].starts_with(next))
    };
    let (mut items, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (at, character) in text.char_indices() {
        match separators.iter().find(|separator| text[at..].starts_with(**separator)) {
            Some(separator) if depth == 0 && at >= start => {
                items.push(text[start..at].trim());
                start = at + separator.len();
            }
            _ if "([{".contains(character) && !is_alone(at, start) => depth += 1,
            _ if ")]}".contains(character) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    items.push(text[start..].trim());
    items
}
