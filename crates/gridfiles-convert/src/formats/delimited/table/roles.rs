//! Which of a table's columns are labels and which are values, and what type those have.

use super::column::Column;
use super::survey::{Kept, Survey};
use crate::formats::delimited::interpretation::Table;
use crate::model::{Context, DType, Request, Shape};
use crate::text::Needs;

/// What a table's columns are.
pub(super) struct Roles {
    /// The columns that were picked, or else all but the empty ones at either side.
    pub(super) used: Vec<usize>,
    /// How many of the first of those label the rows.
    pub(super) labels: usize,
    pub(super) is_records: bool,
}

impl Roles {
    pub(super) fn new(survey: &Survey, table: &Table<'_>, request: &Request, cx: &Context) -> Self {
        let columns = &survey.columns;
        let layout = &table.layout;
        let used = table.picked.clone().unwrap_or_else(|| {
            let is_used =
                |&index: &usize| columns[index].longest > 0 || !layout.name(index).is_empty();
            let start = (0..columns.len()).find(is_used).unwrap_or(0);
            let end = (0..columns.len()).rfind(is_used).map_or(0, |last| last + 1);
            Vec::from_iter(start..end)
        });
        let is_label = |column: &Column| {
            column.first_text.is_some() && !column.needs.has_numbers() && !column.has_amounts
        };
        let texts = used
            .iter()
            .take_while(|&&index| is_label(&columns[index]))
            .count();
        let labels = if texts == used.len() { 0 } else { texts };
        let mut roles = Self {
            labels: labels.max(table.has_marked_labels.into()).min(used.len()),
            used,
            is_records: false,
        };

        let has_names = layout.names.is_some();
        let dtype = |&index: &usize| dtype_of(survey, &[index], request, cx);
        let is_mixed = || {
            roles
                .used
                .iter()
                .any(|index| dtype(index) != dtype(&roles.used[0]))
        };
        roles.is_records = request.accepts(Shape::Records)
            && (first_non_number(survey, roles.values(), cx).is_some()
                || (request.keeps_columns && roles.labels > 0)
                || (request.keeps_columns && has_names && is_mixed())
                || (request.prefers(Shape::Records) && has_names));
        roles
    }

    pub(super) fn values(&self) -> &[usize] {
        &self.used[self.labels..]
    }

    pub(super) fn kept(&self) -> Kept {
        if self.is_records {
            return Kept::default();
        }
        Kept {
            values: self.values().to_vec(),
            labels: self.used[..self.labels].to_vec(),
            fields: Vec::new(),
        }
    }
}

/// The row and the column of the first cell among `columns` that has no number.
pub(super) fn first_non_number(
    survey: &Survey,
    columns: &[usize],
    cx: &Context,
) -> Option<(usize, usize)> {
    let first_in = |&column: &usize| {
        let own = &survey.columns[column];
        let missing = own.first_missing.filter(|_| !cx.options().empty_as_nan);
        let offset = own.first_text.into_iter().chain(missing).min()?;
        Some((offset, column))
    };
    columns.iter().filter_map(first_in).min()
}

pub(super) fn dtype_of(
    survey: &Survey,
    columns: &[usize],
    request: &Request,
    cx: &Context,
) -> DType {
    let mut needs = Needs::default();
    for &column in columns {
        let own = &survey.columns[column];
        needs = needs.union(own.needs);
        if own.first_missing.is_some() && cx.options().empty_as_nan {
            needs = needs.union(Needs::REAL);
        }
    }
    needs.dtype(request)
}
