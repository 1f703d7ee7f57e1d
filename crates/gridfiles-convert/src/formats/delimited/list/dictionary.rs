//! The Python dictionary that NetworkX writes after each edge, such as `{'weight': 4}`.

/// What an edge's dictionary has.
#[derive(Default)]
pub(super) struct Attributes<'t> {
    pub(super) weight: Option<&'t str>,
    /// The first key that is not the weight's.
    pub(super) other_key: Option<&'t str>,
}

/// `None` if `cell` is no dictionary.
pub(super) fn parse(cell: &str) -> Option<Attributes<'_>> {
    let mut rest = cell.strip_prefix('{')?.strip_suffix('}')?.trim();
    let mut attributes = Attributes::default();
    while !rest.is_empty() {
        let (key, after) = split_outside_brackets(rest, ':');
        let value;
        (value, rest) = split_outside_brackets(after, ',');
        if value.is_empty() {
            return None;
        }
        match key.trim_matches(['\'', '"']) {
            "weight" => attributes.weight = Some(unwrap_scalar(value)),
            key => attributes.other_key = attributes.other_key.or(Some(key)),
        }
    }
    Some(attributes)
}

/// Splits at the first `mark` that is neither in a string nor in brackets.
fn split_outside_brackets(text: &str, mark: char) -> (&str, &str) {
    let mut quote = None;
    let mut is_escaped = false;
    let mut depth = 0usize;
    for (offset, character) in text.char_indices() {
        match (quote, character) {
            (Some(_), _) if is_escaped => is_escaped = false,
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) if open == character => quote = None,
            (Some(_), _) => {}
            (None, '\'' | '"') => quote = Some(character),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) if character == mark && depth == 0 => {
                return (text[..offset].trim(), text[offset + 1..].trim());
            }
            (None, _) => {}
        }
    }
    (text.trim(), "")
}

/// NumPy 2 shows its scalars as `np.float64(0.5)`.
fn unwrap_scalar(value: &str) -> &str {
    let call = value
        .strip_prefix("np.")
        .and_then(|call| call.strip_suffix(')'));
    match call.and_then(|call| call.split_once('(')) {
        Some((_, number)) => number,
        None => value,
    }
}
