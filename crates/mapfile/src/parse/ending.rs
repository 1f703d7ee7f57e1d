//! The lines after the edges: the endpoints, version 3's algorithm, and the description.
//!
//! A file may end before any of them, and the authors' writer puts `None` for what is not set.
//! Where that leaves two readings, the one that was taken is a warning.

use super::Scope;
use super::lines::{Lines, Piece};
use crate::{Algorithm, Error, NodeId, Version, Warning, rules};

#[derive(Default)]
pub(super) struct Ending {
    pub(super) endpoints: (Option<NodeId>, Option<NodeId>),
    pub(super) algorithm: Option<Algorithm>,
    pub(super) description: Option<String>,
}

impl Ending {
    /// Reads to the end of the file. `has_names` is false if MATRIX's name switch is off.
    pub(super) fn read(
        scope: Scope<'_, '_>,
        start: usize,
        version: Version,
        has_names: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Error> {
        let mut lines = scope.lines(start);
        let mut ending = Self::default();
        let Some(line) = lines.next_line()? else {
            return Ok(ending);
        };
        if !is_lone_zero(scope, line, lines)? {
            ending.endpoints = read_endpoints(scope, line, has_names)?;
        }
        if version == Version::V3 {
            warn_of_node_called_none(scope, line, warnings);
            ending.algorithm = read_algorithm(&mut lines, warnings)?;
        }
        // This crate writes the description "None" as it is in version 2, so there the word is
        // text, unless the endpoints are spelled as this crate never spells them.
        let none_is_unset = version == Version::V3
            || line.text == rules::NONE
            || line.words().any(|word| scope.is_unset(word));
        ending.description = read_description(&mut lines, none_is_unset, warnings)?;
        if let Some(line) = lines.next_line()? {
            return Err(line.unexpected("the end of the file (the description is one line)"));
        }
        Ok(ending)
    }
}

/// Whether `line` is the `0` that early maps have for no endpoints. If the endpoints follow, it is
/// a stray line instead, which would turn them into the description.
fn is_lone_zero(scope: Scope<'_, '_>, line: Piece<'_>, mut rest: Lines<'_>) -> Result<bool, Error> {
    if line.text != rules::NONE {
        return Ok(false);
    }
    let next = rest.next_line()?;
    Ok(next.is_none_or(|next| !scope.looks_like_endpoints(next)))
}

fn read_endpoints(
    scope: Scope<'_, '_>,
    line: Piece<'_>,
    has_names: bool,
) -> Result<(Option<NodeId>, Option<NodeId>), Error> {
    let Some([first, last]) = line.exactly() else {
        let is_row = !has_names && line.words().count() == scope.nodes.len();
        let hint = if is_row {
            "; a table of edge names needs the name switch to be 1"
        } else {
            ""
        };
        return Err(line.unexpected(format!(
            "the default first and last node (0 for none){hint}"
        )));
    };
    Ok((read_endpoint(scope, first)?, read_endpoint(scope, last)?))
}

fn read_endpoint(scope: Scope<'_, '_>, word: Piece<'_>) -> Result<Option<NodeId>, Error> {
    if word.text == rules::NONE || scope.is_unset(word) {
        return Ok(None);
    }
    scope.node(word).map(Some)
}

fn warn_of_node_called_none(scope: Scope<'_, '_>, line: Piece<'_>, warnings: &mut Vec<Warning>) {
    if let Some(word) = line.words().find(|word| word.text == rules::UNSET)
        && !scope.is_unset(word)
    {
        let reading = "None is read as the node of that name; write 0 for no endpoint";
        warnings.push(Warning::Ambiguous {
            place: word.place(),
            reading,
        });
    }
}

/// Leaves the line unread if it is the description.
fn read_algorithm(
    lines: &mut Lines<'_>,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Algorithm>, Error> {
    let mut rest = *lines;
    let Some(line) = rest.next_line()? else {
        return Ok(None);
    };
    let is_last = rest.is_at_end();
    if is_last && line.words().count() > 1 {
        let reading = "this is read as the description; the line before it should be the \
            algorithm (SP, MST, APSP, FLOW or None)";
        warnings.push(Warning::Ambiguous {
            place: line.place(),
            reading,
        });
        return Ok(None);
    }
    *lines = rest;
    if line.text.eq_ignore_ascii_case(rules::UNSET) {
        return Ok(None);
    }
    if let Some(algorithm) = Algorithm::known(line.text) {
        return Ok(Some(algorithm));
    }
    let Ok(Some(name)) = rules::tidy_description(line.text) else {
        return Err(line.unexpected("the algorithm (SP, MST, APSP, FLOW or None)"));
    };
    let algorithm = Algorithm::unknown(name);
    warnings.push(Warning::UnknownAlgorithm {
        place: line.place(),
        algorithm: algorithm.clone(),
    });
    Ok(Some(algorithm))
}

fn read_description(
    lines: &mut Lines<'_>,
    none_is_unset: bool,
    warnings: &mut Vec<Warning>,
) -> Result<Option<String>, Error> {
    let Some(line) = lines.next_line()? else {
        return Ok(None);
    };
    if line.text == rules::UNSET {
        if none_is_unset {
            return Ok(None);
        }
        let reading = "None is read as the description; leave the line out for no description";
        warnings.push(Warning::Ambiguous {
            place: line.place(),
            reading,
        });
    }
    rules::tidy_description(line.text).map_err(|rule| line.unexpected(rule))
}
