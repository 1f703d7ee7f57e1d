//! NV's edges: a line each, with a name, two nodes and a weight.
//!
//! A fast path reads plain ASCII lines eight bytes at a time. Any line that it declines goes to the
//! slow path, which accepts every spelling and reports every error, and takes twice as long.

use super::lines::Piece;
use super::{DeclaredCount, Scope};
use crate::edge::StoredEdge;
use crate::names::Span;
use crate::{Error, rules};

/// A line that fits here, with its line end, is tried on the fast path.
const WINDOW: usize = 128;
/// So many digits cannot overflow a weight.
const SAFE_DIGITS: usize = 9;

pub(super) fn looks_like_edge(line: Piece<'_>) -> bool {
    line.exactly()
        .is_some_and(|[_, _, _, weight]| weight.text.parse::<f64>().is_ok())
}

pub(super) fn read_edges<E: From<Error>>(
    scope: Scope<'_, '_>,
    start: usize,
    declared: &DeclaredCount,
    mut visit: impl FnMut(StoredEdge) -> Result<(), E>,
) -> Result<usize, E> {
    let mut lines = scope.lines(start);
    let allows_window = scope.limits.check_line(0, WINDOW).is_ok();
    for listed in 0..declared.count {
        if allows_window
            && let Some((edge, len)) = read_edge_fast(scope, lines.text.as_bytes(), lines.position)
        {
            lines.position += len;
            visit(edge)?;
            continue;
        }
        let line = lines
            .next_line()?
            .ok_or_else(|| declared.mismatch(lines.text, listed, true))?;
        if line.text == rules::NONE || scope.looks_like_endpoints(line) {
            return Err(declared.mismatch(lines.text, listed, false).into());
        }
        visit(read_edge(scope, line)?)?;
    }
    let joins_nodes = |line: Piece<'_>| {
        line.words()
            .skip(1)
            .take(2)
            .all(|word| scope.is_endpoint(word))
    };
    let surplus = lines.count_ahead(|line| looks_like_edge(line) && joins_nodes(line));
    if surplus > 0 {
        let listed = declared.count + surplus;
        return Err(declared.mismatch(lines.text, listed, false).into());
    }
    Ok(lines.position)
}

fn read_edge(scope: Scope<'_, '_>, line: Piece<'_>) -> Result<StoredEdge, Error> {
    let Some([name, from, to, weight]) = line.exactly() else {
        let count = line.words().count();
        let noun = if count == 1 { "word" } else { "words" };
        let expected = "an edge of 4 words (name, from, to, weight)";
        return Err(line.error(expected, format!("{count} {noun}")));
    };
    rules::check_name(name.text).map_err(|rule| name.unexpected(rule))?;
    Ok(StoredEdge {
        name: Some(Span::new(name.start, name.text.len())),
        from: scope.node(from)?,
        to: scope.node(to)?,
        weight: rules::parse_weight(weight.text).map_err(|rule| weight.unexpected(rule))?,
    })
}

/// Reads a line as programs write it, eight bytes at a time, and returns its length. Anything
/// else, every fault included, is left to [`read_edge`].
#[inline]
fn read_edge_fast(scope: Scope<'_, '_>, text: &[u8], start: usize) -> Option<(StoredEdge, usize)> {
    let window: &[u8; WINDOW] = text.get(start..)?.first_chunk()?;
    let mut offset = 0;
    let mut word = || {
        let word = ascii_word(window, offset)?;
        offset += word.len() + 1;
        matches!(window[offset - 1], b' ' | b'\t').then_some(word)
    };
    let name = word()?;
    let from = word()?;
    let to = word()?;
    let is_negative = window.get(offset) == Some(&b'-');
    offset += usize::from(is_negative);
    let digits = ascii_word(window, offset)?;
    offset += digits.len();
    let line_end = match window[offset..] {
        [b'\n', ..] => 1,
        [b'\r', b'\n', ..] => 2,
        _ => return None,
    };
    if name == rules::NONE.as_bytes() || digits.len() > SAFE_DIGITS {
        return None;
    }
    let magnitude = digits.iter().try_fold(0, |magnitude, &digit| {
        digit
            .is_ascii_digit()
            .then(|| magnitude * 10 + i32::from(digit - b'0'))
    })?;
    let edge = StoredEdge {
        name: Some(Span::new(start, name.len())),
        from: scope.nodes.find(from, scope.strings)?,
        to: scope.nodes.find(to, scope.strings)?,
        weight: if is_negative { -magnitude } else { magnitude },
    };
    Some((edge, offset + line_end))
}

/// The run of visible ASCII at `start`, if it is not empty and ends within the window.
#[inline]
fn ascii_word(window: &[u8; WINDOW], start: usize) -> Option<&[u8]> {
    const EACH_BYTE: u64 = u64::MAX / 0xFF;
    let load = |offset: usize| Some(u64::from_le_bytes(*window.get(offset..)?.first_chunk()?));
    // The lowest byte that is below `!` or above ASCII gets its top bit set.
    let visible_len = |word: u64| {
        let stops = (word.wrapping_sub(EACH_BYTE * 0x21) | word) & (EACH_BYTE * 0x80);
        (stops.trailing_zeros() / 8) as usize
    };
    let mut step = visible_len(load(start)?);
    let mut end = start + step;
    while step == size_of::<u64>() {
        step = visible_len(load(end)?);
        end += step;
    }
    (end > start).then(|| &window[start..end])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Map;

    #[test]
    fn the_fast_path_takes_over_after_any_line_of_the_slow_one() {
        for line_end in ["\n", "\r\n"] {
            let text = format!("NV\n1\n20\nA\n{}", "e A A -7\n".repeat(20)).replace('\n', line_end);
            let Map {
                strings,
                nodes,
                limits,
                ..
            } = &Map::parse(text.as_bytes()).unwrap();
            let scope = Scope {
                strings,
                nodes,
                limits: *limits,
            };
            let mut lines = scope.lines(text.find('A').unwrap());
            lines.next_line().unwrap();
            let (edge, len) = read_edge_fast(scope, text.as_bytes(), lines.position).unwrap();
            assert_eq!((edge.weight, len), (-7, 8 + line_end.len()));
        }
    }
}
