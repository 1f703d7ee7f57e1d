//! The second stage of reading: decides what a text is.
//!
//! [`choose`] is a pure function. It sees the findings, the options and the shape that is wanted,
//! but not the rest of the text. It interprets the findings as a table, as a list and as distances,
//! and picks one of the three. Each comes with its own doubts, so only those about the chosen
//! interpretation become warnings. A doubt that leaves no likely answer is an error.

mod decimal;
mod distances;
mod edge_columns;
mod first_row;
mod layout;
mod list;
mod list_header;
mod table;
mod table_header;
#[cfg(test)]
mod tests;

pub(super) use self::decimal::{Judge, Verdict};
pub(super) use self::edge_columns::is_source_heading;
use super::interpretation::{Interpretation, List, Role, Table};
use crate::formats::delimited::advice::{self, guess};
use crate::model::{ReadOptions, Request, Result, Shape, Warning};
use crate::text::Findings;

/// What a file's format says about its rows.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum Flavor {
    Table,
    List,
    /// Nothing, as the format is unknown.
    Any,
}

/// What is known about a text besides its findings.
#[derive(Clone, Copy)]
pub(super) struct Question<'q> {
    pub(super) flavor: Flavor,
    /// Whether the format promises tabs.
    pub(super) expects_tabs: bool,
    pub(super) options: &'q ReadOptions,
    pub(super) request: &'q Request,
}

/// An answer that may be wrong, with a warning for each reason why.
pub(super) struct Choice<T> {
    pub(super) value: T,
    pub(super) doubts: Vec<Warning>,
}

impl<T> Choice<T> {
    fn map<U>(self, map: impl FnOnce(T) -> U) -> Choice<U> {
        Choice {
            value: map(self.value),
            doubts: self.doubts,
        }
    }
}

pub(super) fn choose<'a>(
    findings: &Findings<'a>,
    question: Question<'_>,
) -> Result<Choice<Interpretation<'a>>> {
    let Question {
        flavor, request, ..
    } = question;
    let wants_distances = request.prefers(Shape::Distances);
    let list = list::interpret(findings, question);
    if flavor == Flavor::List && wants_distances {
        return as_list(list, Role::PairsOrMatrix);
    }
    if flavor == Flavor::List {
        return as_list(list, Role::Edges);
    }

    let mut table = table::interpret(findings, question);
    if let Some(matrix) = distances::interpret(findings, question) {
        if wants_distances || matrix.is_unlike_a_table {
            return Ok(matrix.choice.map(Interpretation::Distances));
        }
        if let (Some(count_line), Ok(table)) = (matrix.count_line, &mut table) {
            table::take_title_for_count(table, count_line);
            table.doubts.extend(matrix.choice.doubts);
        }
    }

    let says_edges = list::says_edges(findings, question.options);
    let accepted_list = list.as_ref().ok().map(|list| &list.value);
    if wants_distances && accepted_list.is_some_and(list::looks_like_pairs) {
        return as_list(list, Role::Pairs);
    }
    if request.prefers(Shape::Graph) {
        return choose_graph(findings, question, table, list);
    }
    let has_dictionaries = accepted_list.is_some_and(list::has_dictionaries);
    let is_graph = has_dictionaries || (says_edges && request.accepts(Shape::Graph));
    if flavor == Flavor::Any && is_graph && !wants_distances {
        return as_list(list, Role::Edges);
    }
    Ok(table?.map(Interpretation::Table))
}

fn as_list(list: Result<Choice<List<'_>>>, role: Role) -> Result<Choice<Interpretation<'_>>> {
    Ok(list?.map(|list| Interpretation::List(List { role, ..list })))
}

/// On its way to a graph, a text is an adjacency matrix or a list of edges.
fn choose_graph<'a>(
    findings: &Findings<'a>,
    question: Question<'_>,
    table: Result<Choice<Table<'a>>>,
    mut list: Result<Choice<List<'a>>>,
) -> Result<Choice<Interpretation<'a>>> {
    let picks_edges = (1..=3).contains(&question.options.columns.len());
    if picks_edges || list::says_edges(findings, question.options) {
        return as_list(list, Role::Edges);
    }
    let is_table = question.flavor == Flavor::Table;
    match table {
        // The error is the table's to report, if the text may be a square at all.
        Err(error) if is_table && table::may_be_square(&findings.table) => return Err(error),
        Err(_) => {}
        Ok(mut table) => match table::square(&table.value, findings.table.is_all) {
            None => {}
            Some(table::Square::Matrix) => return Ok(table.map(Interpretation::Table)),
            Some(table::Square::LikelyList | table::Square::MaybeList) if !is_table => {}
            Some(square) => {
                if square == table::Square::LikelyList {
                    let cause = "the table is square, so it was read as an adjacency matrix";
                    let doubt = guess(cause, advice::READ_AS_EDGES);
                    table.doubts.push(doubt);
                }
                return Ok(table.map(Interpretation::Table));
            }
        },
    }
    if let Ok(list) = &mut list {
        list.value.is_guessed = is_table;
        // An option asked for a graph, although the target could have taken these numbers as they are.
        if question.request.accepts(Shape::Array) && !list.value.has_names && is_table {
            let cause = "the table is not square, so it was read as a list of edges";
            list.doubts.push(guess(cause, advice::PICK_EDGE_COLUMNS));
        }
    }
    as_list(list, Role::Edges)
}
