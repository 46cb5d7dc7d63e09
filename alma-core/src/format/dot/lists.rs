//! Splitting a line such as `a, b` or `a|b` into its items.

/// The items of a list with `,` or `|` between them. A separator in brackets, as in `ACK(V,V,0)`, is none.
/// A text that is no list is its own only item.
pub fn items(text: &str) -> Vec<&str> {
    if !text.contains([',', '|']) {
        return vec![text];
    }
    // A separator with a space is a list's for sure, so the items may then hold bare ones.
    for separators in [&[", "][..], &[" | "], &[",", "|"]] {
        let items = outside_brackets(text, separators);
        if items.len() > 1 && !items.contains(&"") {
            return items;
        }
    }
    [",", "|"].into_iter().find_map(|separator| with_separator_as_item(text, separator)).unwrap_or(vec![text])
}

/// Whether a line has a separator with a space, which few letters hold.
pub fn is_spaced(text: &str) -> bool {
    text.contains(", ") || text.contains(" | ")
}

/// In `a,,,b` the middle comma is an item. Splitting there leaves two empty pieces in a row.
fn with_separator_as_item<'a>(text: &'a str, separator: &'static str) -> Option<Vec<&'a str>> {
    let mut pieces = outside_brackets(text, &[separator]).into_iter();
    let mut items = Vec::new();
    while let Some(piece) = pieces.next() {
        if piece.is_empty() {
            pieces.next().filter(|next| next.is_empty())?;
            items.push(separator);
        } else {
            items.push(piece);
        }
    }
    (items.len() > 1).then_some(items)
}

fn outside_brackets<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let separator_at = |at: usize| separators.iter().find(|separator| text[at..].starts_with(**separator));
    let mut items = Vec::new();
    let mut start = 0;
    let mut depth = 0usize;
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let mut next = at + character.len_utf8();
        if let Some(separator) = separator_at(at).filter(|_| depth == 0) {
            items.push(text[start..at].trim());
            next = at + separator.len();
            start = next;
        } else if at == start
            && matches!(text.as_bytes()[at..], [b'\'', b',' | b'|' | b'(' | b'[' | b'{', b'\'', ..])
        {
            // A character in single quotes, such as `','`, is only itself.
            next = at + 3;
        } else if "([{".contains(character) {
            // In `(, ), a`, each bracket is a letter.
            let is_alone = at == start && separator_at(next).is_some();
            depth += usize::from(!is_alone);
        } else if ")]}".contains(character) {
            depth = depth.saturating_sub(1);
        }
        at = next;
    }
    items.push(text[start..].trim());
    items
}
