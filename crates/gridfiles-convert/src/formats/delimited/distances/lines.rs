//! The lines of a matrix as labels and numbers, a block at a time.

use std::ops::Range;

use crate::formats::delimited::interpretation::{Distances, Labels};
use crate::model::{CONTINUE, Flow, Result};
use crate::text::{
    Fault, NumberBlock, NumberRules, Numbers, Reading, Row, is_blank, is_word, unguard,
};

pub(super) struct Line {
    pub(super) offset: usize,
    /// Whether it starts a row, and does not continue one.
    pub(super) starts_row: bool,
    pub(super) label: Option<String>,
    /// The block's cells that come after the label.
    pub(super) cells: Range<usize>,
}

pub(super) struct LineBlock<N> {
    pub(super) lines: Vec<Line>,
    /// A value for each cell. That of a blank cell is zero.
    pub(super) values: N,
    pub(super) is_blank: Vec<bool>,
}

pub(super) struct LineReading<'r, 'a> {
    pub(super) distances: &'r Distances<'a>,
    pub(super) rules: NumberRules,
}

impl Reading for LineReading<'_, '_> {
    type Block = LineBlock<Numbers>;
    type Output = LineBlock<NumberBlock>;

    fn start(&self, _: Range<usize>) -> Self::Block {
        LineBlock {
            lines: Vec::new(),
            values: Numbers::new(self.rules, 0),
            is_blank: Vec::new(),
        }
    }

    fn read(&self, block: &mut Self::Block, row: &Row<'_>) -> Result<Flow, Fault> {
        let Distances {
            layout,
            labels,
            wrapping,
            ..
        } = self.distances;
        if row.is_empty() || row.is_comment(layout.rows.dialect) {
            return Ok(CONTINUE);
        }
        let starts_row = !wrapping.continues(row.kind(0), row.is_indented());
        let labels = if starts_row { *labels } else { Labels::None };
        let label_width = labels.width(|&column| is_word(row.cell(column), row.kind(column)));
        let start = block.is_blank.len();
        for column in label_width..row.width() {
            let is_number = block.values.push_cell(row, column).is_some();
            if !is_number && !is_blank(row.cell(column)) {
                let expected = format!("a distance in column {}", column + 1);
                return Err(Fault::syntax(row.offset, expected, row.cell(column)));
            }
            if !is_number {
                block.values.push_blank();
            }
            block.is_blank.push(!is_number);
        }
        block.lines.push(Line {
            offset: row.offset,
            starts_row,
            label: (label_width > 0).then(|| label_of(row, label_width)),
            cells: start..block.is_blank.len(),
        });
        Ok(CONTINUE)
    }

    fn finish(&self, block: Self::Block) -> Self::Output {
        LineBlock {
            lines: block.lines,
            values: block.values.finish(),
            is_blank: block.is_blank,
        }
    }
}

fn label_of(row: &Row<'_>, width: usize) -> String {
    // Clustal numbers its names, as in `2: elm`.
    let number = row.cell(0).strip_suffix(':');
    let is_numbered = width > 1 && number.is_some_and(|number| number.parse::<u64>().is_ok());
    let words = Vec::from_iter(row.cells().take(width).skip(is_numbered.into()));
    unguard(&words.join(" ")).to_owned()
}
