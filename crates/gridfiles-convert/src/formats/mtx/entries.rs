//! The lines of data, a block at a time.

use std::ops::Range;

use super::header::{Header, add_comment};
use crate::model::{Advice, CONTINUE, DType, Edges, Flow, Result, Setting, quoted};
use crate::text::{Fault, Mark, Needs, NumberRules, Numbers, Reading, Row};

pub(super) struct EntryReading<'h> {
    pub(super) header: &'h Header,
    /// The type that the user asked for.
    pub(super) dtype: Option<DType>,
}

pub(super) struct Block {
    /// Where the first line starts.
    pub(super) offset: usize,
    pub(super) len: u64,
    /// The rows and columns, if the file has them.
    pub(super) edges: Edges,
    pub(super) values: Numbers,
    pub(super) comments: String,
}

impl EntryReading<'_> {
    #[inline(always)]
    fn index(row: &Row<'_>, column: usize, what: &str, count: u64) -> Result<u64, Fault> {
        match row.digits(column).or_else(|| row.cell(column).parse().ok()) {
            Some(index) if (1..=count).contains(&index) => Ok(index),
            _ => {
                let expected = format!("a {what} from 1 to {count}");
                Err(Fault::syntax(row.offset, expected, row.cell(column)))
            }
        }
    }

    #[inline(always)]
    fn read_real(&self, values: &mut Numbers, row: &Row<'_>, column: usize) -> Result<(), Fault> {
        let is_imaginary = matches!(row.bytes(column).last(), Some(b'i' | b'j' | b')'));
        let needs = if is_imaginary {
            None
        } else {
            values.push_cell(row, column, Mark::default())
        };
        let Some(needs) = needs else {
            return Err(Fault::syntax(row.offset, "a number", row.cell(column)));
        };
        let must_be_whole = self.dtype.is_none() && self.header.field != Some(DType::Float64);
        if must_be_whole && needs == Needs::REAL {
            let cell = row.cell(column);
            if cell.parse().is_ok_and(|real: f64| real.fract() != 0.0) {
                let expected = "an integer, as the first line says";
                let advice = Some(Advice::new("{float64} reads it anyway", &[Setting::DType]));
                return Err(Fault::described(row.offset, expected, quoted(cell), advice));
            }
        }
        Ok(())
    }

    fn read_complex(values: &mut Numbers, row: &Row<'_>, column: usize) -> Result<(), Fault> {
        let real = row.cell(column);
        let imaginary = row.cell(column + 1);
        let sign = if imaginary.starts_with(['+', '-']) {
            ""
        } else {
            "+"
        };
        match values.push_text(
            &format!("{real}{sign}{imaginary}j"),
            Mark::default(),
            row.offset,
        ) {
            Some(_) => Ok(()),
            None => Err(Fault::syntax(
                row.offset,
                "two numbers",
                &format!("{real} {imaginary}"),
            )),
        }
    }
}

impl Reading for EntryReading<'_> {
    type Block = Block;

    fn start(&self, range: Range<usize>) -> Self::Block {
        let field = self.header.field;
        let rules = NumberRules {
            dtype: self.dtype.or(field),

            are_reals: field == Some(DType::Float64),
        };
        Block {
            offset: range.start,
            len: 0,
            edges: Edges::default(),
            values: Numbers::new(rules, 0),
            comments: String::new(),
        }
    }

    #[inline(always)]
    fn read(&self, block: &mut Self::Block, row: &Row<'_>) -> Result<Flow, Fault> {
        if row.is_comment_line() {
            add_comment(row, &mut block.comments);
            return Ok(CONTINUE);
        }
        let header = self.header;
        let mut first_value = 0;
        let mut cell = None;
        if header.is_coordinate {
            let source = Self::index(row, 0, "row", header.rows)?;
            let target = Self::index(row, 1, "column", header.columns)?;
            cell = Some((source, target));
            first_value = 2;
        }
        match (header.field, row.width() - first_value) {
            (None, 0) => {}
            (Some(DType::Complex128), 2) => {
                Self::read_complex(&mut block.values, row, first_value)?
            }
            (Some(field), 1) if field != DType::Complex128 => {
                self.read_real(&mut block.values, row, first_value)?;
            }
            _ => {
                let expected = "one entry of the kind that the first line names";
                return Err(Fault::syntax(row.offset, expected, row.line()));
            }
        }
        if let Some((source, target)) = cell {
            block.edges.push(source, target, &[]);
        }
        block.len += 1;
        Ok(CONTINUE)
    }

    fn finish(&self, block: &mut Block) {
        // A value may have been added before its row turned out to be faulty.
        block.values.truncate(block.len as usize);
    }
}
