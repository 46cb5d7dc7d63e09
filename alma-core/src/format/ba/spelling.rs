//! Letters that BA cannot hold as they are.
//!
//! RABIT cuts a line at each `,`, `-` and `>`, and skips one that starts with `%`. Those characters are
//! written as XML's references, which no usual letter holds. `%2D` would not do: it can start a line.

use std::borrow::Cow;

const REFERENCES: [(char, &str); 5] =
    [(',', "&#44;"), ('-', "&#45;"), ('>', "&#62;"), ('%', "&#37;"), ('&', "&#38;")];

fn reference_at(text: &str) -> Option<(char, &'static str)> {
    REFERENCES.into_iter().find(|(_, reference)| text.starts_with(reference))
}

pub fn escaped(letter: &str) -> String {
    let mut escaped = String::new();
    for (at, character) in letter.char_indices() {
        let is_harmless = match character {
            '%' => at > 0,
            '&' => reference_at(&letter[at..]).is_none(),
            _ => false,
        };
        match REFERENCES.iter().find(|(plain, _)| *plain == character && !is_harmless) {
            Some((_, reference)) => escaped += reference,
            None => escaped.push(character),
        }
    }
    escaped
}

pub fn unescaped(mut written: &str) -> Cow<'_, str> {
    if !written.contains('&') {
        return written.into();
    }
    let mut letter = String::new();
    while let Some(first) = written.chars().next() {
        let (character, spelling) = reference_at(written).unwrap_or((first, &written[..first.len_utf8()]));
        letter.push(character);
        written = &written[spelling.len()..];
    }
    letter.into()
}
