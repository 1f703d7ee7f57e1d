//! What names, weights and descriptions may be, for the parser, the builder and the writer alike.
//! A broken rule is given as what was expected instead.

use crate::Error;
use crate::place::clip;

pub(crate) const MAX_NAME_CHARS: usize = 128;
const MAX_DESCRIPTION_CHARS: usize = 1024;
/// Stands for "none" where a name could be.
pub(crate) const NONE: &str = "0";
/// What the authors' writer puts for an endpoint, algorithm or description that is not set.
pub(crate) const UNSET: &str = "None";

/// Includes the two invisible spaces that text picks up when it is pasted or joined.
pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

pub(crate) fn check_name(name: &str) -> Result<(), &'static str> {
    if name == NONE || name.is_empty() {
        Err("a name (0 is reserved for \"none\")")
    } else if name.contains(is_space) {
        Err("a name without white space")
    } else if name.contains('\0') {
        Err("a name without a NUL character")
    } else if name.len() > MAX_NAME_CHARS && name.chars().count() > MAX_NAME_CHARS {
        Err("a name of at most 128 characters")
    } else {
        Ok(())
    }
}

/// The description with one plain space between its words, or `None` if it has no words.
pub(crate) fn tidy_description(text: &str) -> Result<Option<String>, &'static str> {
    if text.contains(['\n', '\r', '\0']) {
        return Err("a description without a line break or a NUL character");
    }
    let words: Vec<&str> = text
        .split(is_space)
        .filter(|word| !word.is_empty())
        .take(MAX_DESCRIPTION_CHARS)
        .collect();
    let description = words.join(" ");
    if description.chars().count() > MAX_DESCRIPTION_CHARS {
        return Err("a description of at most 1024 characters");
    }
    if description.is_empty() {
        return Ok(None);
    }
    Ok(Some(description))
}

pub(crate) fn parse_weight(text: &str) -> Result<i32, &'static str> {
    let negated = text.strip_prefix(['-', '\u{2212}']);
    let digits = negated.or_else(|| text.strip_prefix('+')).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("a weight (weights are whole numbers)");
    }
    let magnitude: i32 = digits
        .parse()
        .map_err(|_| "a weight from -2147483647 to 2147483647")?;
    Ok(if negated.is_some() {
        -magnitude
    } else {
        magnitude
    })
}

pub(crate) fn require_name(name: &str) -> Result<(), Error> {
    check_name(name).map_err(|expected| text_error(expected, name))
}

pub(crate) fn require_weight(weight: i32) -> Result<(), Error> {
    if weight == i32::MIN {
        Err(Error::Weight { found: weight })
    } else {
        Ok(())
    }
}

pub(crate) fn text_error(expected: &'static str, text: &str) -> Error {
    Error::Text {
        expected,
        found: clip(text).to_owned(),
    }
}
