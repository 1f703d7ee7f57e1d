//! NV's edges: a line each, with a name, two nodes and a weight.

use super::lines::Piece;
use super::{DeclaredCount, Scope};
use crate::edge::StoredEdge;
use crate::names::Span;
use crate::{Error, rules};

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
    for listed in 0..declared.count {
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
