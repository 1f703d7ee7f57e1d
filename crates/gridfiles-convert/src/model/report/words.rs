//! Values as they are shown in a message.

use std::fmt::Display;

/// So many characters of users' text are shown.
const SHOWN_CHARACTERS: usize = 60;

/// The start of users' text, in quotes.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// A shape such as `(2, 3)`.
pub(crate) fn describe_shape(shape: &[u64]) -> String {
    format!("({})", with_commas(shape))
}

/// A list such as `a, b, c`.
pub(super) fn with_commas(items: &[impl Display]) -> String {
    let words: Vec<String> = items.iter().map(ToString::to_string).collect();
    words.join(", ")
}

/// A list such as `a, b and c`.
pub(super) fn with_and(items: &[impl Display]) -> String {
    match items {
        [earlier @ .., last] if !earlier.is_empty() => {
            format!("{} and {last}", with_commas(earlier))
        }
        _ => with_commas(items),
    }
}

/// Writes the characters that `is_escaped` picks as `\uXXXX`, which JSON reads as the same text.
pub(crate) fn escape_where(text: &str, is_escaped: impl Fn(char) -> bool) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if is_escaped(character) {
            escaped.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Makes `text` safe for a terminal. It escapes the control characters except those in `kept`, and
/// the invisible characters that reorder or break a line.
pub fn escape_controls(text: &str, kept: &[char]) -> String {
    escape_where(text, |character| {
        let moves_text = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        (character.is_control() || moves_text) && !kept.contains(&character)
    })
}
