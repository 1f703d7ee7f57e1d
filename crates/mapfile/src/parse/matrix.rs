//! MATRIX's edges: square tables of weights, connections and, if switched on, names.
//!
//! A first pass checks each table and notes where it starts. A second reads them side by side.

use super::lines::{Lines, Piece};
use super::{DeclaredCount, MAX_WARNINGS, Scope};
use crate::edge::StoredEdge;
use crate::names::Span;
use crate::{Error, NodeId, Warning, rules};

const CONNECTED: &str = "1";

pub(super) fn read_name_switch(lines: &mut Lines<'_>) -> Result<bool, Error> {
    let expected = "the name switch (1 if there is a table of edge names, 0 if not)";
    let line = lines.expect_line(|| expected.to_owned())?;
    match line.text.to_ascii_lowercase().as_str() {
        "1" | "true" => Ok(true),
        "0" | "false" => Ok(false),
        _ => Err(line.unexpected(expected)),
    }
}

pub(super) fn looks_like_weights(line: Piece<'_>, nodes: u64) -> bool {
    line.words().count() as u64 == nodes
        && line.words().all(|word| word.text.parse::<f64>().is_ok())
}

/// Like [`looks_like_weights`], but the numbers may also be separated by `,`, `;` or `|`.
pub(super) fn may_be_weights(line: Piece<'_>, nodes: u64) -> bool {
    let cells = line.text.split([',', ';', '|']);
    let is_number = |cell: &str| cell.parse::<f64>().is_ok();
    let is_delimited = cells.clone().count() as u64 == nodes && cells.clone().all(is_number);
    is_delimited || looks_like_weights(line, nodes)
}

/// Where each table starts, and where the last ends.
pub(super) struct Tables {
    weights: usize,
    connections: usize,
    names: Option<usize>,
    end: usize,
}

impl Tables {
    /// Checks the tables one after another, so that the first fault in the file is the one named.
    pub(super) fn check(
        scope: Scope<'_, '_>,
        start: usize,
        has_names: bool,
        declared: &DeclaredCount,
    ) -> Result<Self, Error> {
        let connections = check_table(scope, start, "weights", |cell| {
            rules::parse_weight(cell)?;
            Ok(())
        })?;
        let mut listed = 0;
        let names = check_table(scope, connections, "connections", |cell| {
            listed += u64::from(cell == CONNECTED);
            if matches!(cell, CONNECTED | "0") {
                Ok(())
            } else {
                Err("1 for connected or 0 for not")
            }
        })?;
        if listed != declared.count {
            return Err(declared.mismatch(&scope.strings.file, listed, false));
        }
        let check_name = |cell: &str| {
            if cell == rules::NONE {
                Ok(())
            } else {
                rules::check_name(cell)
            }
        };
        let end = if has_names {
            check_table(scope, names, "edge names", check_name)?
        } else {
            names
        };
        Ok(Self {
            weights: start,
            connections,
            names: has_names.then_some(names),
            end,
        })
    }

    /// Reads the checked tables side by side, so that none has to be kept.
    pub(super) fn read_edges<E: From<Error>>(
        &self,
        scope: Scope<'_, '_>,
        warnings: &mut Vec<Warning>,
        mut visit: impl FnMut(StoredEdge) -> Result<(), E>,
    ) -> Result<usize, E> {
        let mut weight_rows = scope.lines(self.weights);
        let mut connection_rows = scope.lines(self.connections);
        let mut name_rows = self.names.map(|start| scope.lines(start));
        let mut ignored = 0;
        for from in (0..scope.nodes.len() as u32).map(NodeId) {
            let weights = cells_of(weight_rows.next_line()?);
            let connections = cells_of(connection_rows.next_line()?);
            let name_row = match &mut name_rows {
                Some(rows) => rows.next_line()?,
                None => None,
            };
            let mut names = cells_of(name_row);
            for (to, (weight_cell, connection)) in (0..).map(NodeId).zip(weights.zip(connections)) {
                let weight = rules::parse_weight(weight_cell.text)
                    .map_err(|rule| weight_cell.unexpected(rule))?;
                let name = names.next().filter(|name| name.text != rules::NONE);
                if connection.text == CONNECTED {
                    visit(StoredEdge {
                        name: name.map(|name| Span::new(name.start, name.text.len())),
                        from,
                        to,
                        weight,
                    })?;
                    continue;
                }
                let stray_weight = (weight != 0).then_some(weight_cell);
                for (what, cell) in [("weight", stray_weight), ("name", name)] {
                    let Some(cell) = cell else { continue };
                    ignored += 1;
                    if ignored <= MAX_WARNINGS {
                        warnings.push(Warning::Unconnected {
                            place: cell.place(),
                            what,
                            from: scope.nodes.name(from, scope.strings).to_owned(),
                            to: scope.nodes.name(to, scope.strings).to_owned(),
                        });
                    }
                }
            }
        }
        if ignored > MAX_WARNINGS {
            warnings.push(Warning::More {
                count: ignored - MAX_WARNINGS,
            });
        }
        Ok(self.end)
    }
}

/// The cells of `row`. A table that is switched off has no rows, and so no cells.
fn cells_of(row: Option<Piece<'_>>) -> impl Iterator<Item = Piece<'_>> {
    row.into_iter().flat_map(Piece::words)
}

/// Checks that a table is square and that each cell is valid. Returns where it ends.
fn check_table(
    scope: Scope<'_, '_>,
    start: usize,
    table: &str,
    mut check_cell: impl FnMut(&str) -> Result<(), &'static str>,
) -> Result<usize, Error> {
    let mut lines = scope.lines(start);
    let size = scope.nodes.len();
    for node in scope.nodes.spans() {
        let expected = || {
            let name = scope.strings.get(node);
            format!("the row of {size} {table} from {name:?}")
        };
        let row = lines.expect_line(expected)?;
        let count = row.words().count();
        if count != size {
            return Err(row.error(expected(), format!("a row of {count}")));
        }
        for cell in row.words() {
            check_cell(cell.text).map_err(|rule| cell.unexpected(rule))?;
        }
    }
    Ok(lines.position)
}
