//! Puts a column of labels in front of records.

use std::rc::Rc;

use crate::model::{
    BREAK, Cell, ColumnType, Flow, RecordSource, Records, Result, Texts, Unsuitable, Vector,
    VisitColumn,
};

/// The name of that column.
pub(crate) const LABEL_COLUMN: &str = "label";

pub(crate) fn with_label_column<'a>(
    records: Records<'a>,
    labels: &[String],
) -> Result<Records<'a>> {
    // Without columns there are no cells, and so no rows to put a label in.
    let rows = if records.columns == 0 {
        0
    } else {
        records.rows
    };
    if labels.len() as u64 != rows {
        let count = labels.len();
        return Err(Unsuitable::TableLabels { count, rows }.into());
    }
    Ok(Records {
        rows,
        columns: records.columns + 1,
        has_names: true,
        source: Rc::new(Labelled {
            labels: labels.iter().collect(),
            records,
        }),
    })
}

struct Labelled<'a> {
    labels: Texts,
    records: Records<'a>,
}

impl RecordSource for Labelled<'_> {
    fn read_columns(&self, visit: VisitColumn<'_>) -> Result<Flow> {
        let lengths = self.labels.iter().map(|label| label.chars().count());
        let longest = lengths.max().unwrap_or(0);
        if visit(LABEL_COLUMN, ColumnType::Text { longest })?.is_break() {
            return Ok(BREAK);
        }
        self.records.source.read_columns(visit)
    }

    fn read_cells(&self, visit: &mut dyn FnMut(&mut [Cell]) -> Result<Flow>) -> Result<Flow> {
        let mut labels = self.labels.iter();
        let mut columns = (0..self.records.columns).cycle();
        let mut block = Vec::new();
        self.records.source.read_cells(&mut |cells| {
            block.clear();
            for (cell, column) in cells.iter_mut().zip(&mut columns) {
                if column == 0 {
                    block.push(Cell::Text(labels.next().unwrap_or_default().to_owned()));
                }
                block.push(std::mem::replace(cell, Cell::Empty));
            }
            visit(&mut block)
        })
    }

    fn take_vectors(&self) -> Option<Vec<Vector>> {
        let mut vectors = self.records.source.take_vectors()?;
        vectors.insert(0, Vector::Text(vec![self.labels.clone()]));
        Some(vectors)
    }
}
