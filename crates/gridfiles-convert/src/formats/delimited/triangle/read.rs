//! Reads a triangle's rows as pairs of points, and those as a square.

use std::ops::Range;

use super::detect::{Side, Triangle, is_blank};
use crate::model::{
    CONTINUE, Content, Context, Data, Description, Detail, EdgeSpool, Edges, Error, Extras, Flow,
    PackedEdges, Request, Result, Texts, Vertices,
};
use crate::text::{
    Fault, NumberBlock, NumberRules, Numbers, Reading, Row, Totals, detect_decimal, scan, unguard,
};
use crate::transform::square_of_pairs;

/// Where a row is, and which of its cells after the label are values.
struct Run {
    offset: usize,
    padding: usize,
    len: usize,
}

struct Block<N> {
    runs: Vec<Run>,
    values: N,
    labels: Texts,
}

struct RowReading<'t, 'a> {
    triangle: &'t Triangle<'a>,
    rules: NumberRules,
}

impl Reading for RowReading<'_, '_> {
    type Block = Block<Numbers>;
    type Output = Block<NumberBlock>;

    fn start(&self, _: Range<usize>) -> Self::Block {
        Block {
            runs: Vec::new(),
            values: Numbers::new(self.rules, 0),
            labels: Texts::default(),
        }
    }

    fn read(&self, block: &mut Self::Block, row: &Row<'_>) -> Result<Flow, Fault> {
        if row.is_empty() || row.is_comment(self.triangle.rows.dialect) {
            return Ok(CONTINUE);
        }
        let first = usize::from(self.triangle.has_labels);
        let is_filled = |&column: &usize| !is_blank(row.cell(column));
        let end = (first..row.width())
            .rfind(is_filled)
            .map_or(first, |last| last + 1);
        let start = (first..end).find(is_filled).unwrap_or(first);
        for column in start..end {
            if block.values.push_cell(row, column).is_none() {
                let expected = format!("a distance in column {}", column + 1);
                return Err(Fault::syntax(row.offset, expected, row.cell(column)));
            }
        }
        if self.triangle.has_labels {
            block.labels.push(unguard(row.cell(0)));
        }
        block.runs.push(Run {
            offset: row.offset,
            padding: start - first,
            len: end - start,
        });
        Ok(CONTINUE)
    }

    fn finish(&self, block: Self::Block) -> Self::Output {
        let mut values = block.values.finish();
        // A faulty row may have added some of its values.
        values.truncate(block.runs.iter().map(|run| run.len).sum());
        Block {
            runs: block.runs,
            values,
            labels: block.labels,
        }
    }
}

impl<'a> Triangle<'a> {
    pub(in crate::formats::delimited) fn read(
        &self,
        request: &Request,
        cx: &Context,
    ) -> Result<(Data<'a>, Description)> {
        let columns = Vec::from_iter(usize::from(self.has_labels)..self.width);
        let reading = RowReading {
            triangle: self,
            rules: NumberRules {
                dtype: request.dtype,
                decimal: Some(detect_decimal(&self.rows, &columns, cx)?),
                are_reals: false,
            },
        };
        let mut spool = EdgeSpool::new();
        let mut totals = Totals::default();
        let mut labels = Vec::new();
        let mut rows = 0;
        let _ = scan(&self.rows, &reading, cx, |block| {
            let mut pairs = Edges::default();
            for run in &block.runs {
                self.add_pairs(rows, run, &mut pairs)?;
                rows += 1;
            }
            pairs.weights = block.values.bytes;
            spool.push(PackedEdges::new(&pairs, Some(block.values.dtype)), cx)?;
            totals.append(block.values.totals);
            labels.extend(block.labels.to_vec());
            Ok(CONTINUE)
        })?;

        let points = self.points(rows)?;
        let dtype = totals.needs.dtype(request);
        totals.require_exact(dtype, &self.rows.text, cx)?;
        let mut pairs = spool.into_graph(Vertices::from_one(points as u64), Some(dtype), cx);
        let labels = self.all_labels(labels, points);
        if let Some(labels) = labels.as_ref().filter(|labels| labels.len() == points) {
            pairs.names = Some(Texts::from_iter(labels).into());
        }
        let square = square_of_pairs(&pairs, cx)?;

        let mut description = Description::of_array(dtype, &square.shape);
        let side = match self.side {
            Side::Lower { .. } => "lower triangle",
            Side::Upper { .. } => "upper triangle",
        };
        description.add_text("reading", side);
        description.add("diagonal", Detail::Flag(self.has_diagonal));
        description.add_text("delimiter", self.rows.dialect.delimiter);
        description.add("header", Detail::Flag(self.header.is_some()));
        description.add("row_labels", Detail::Flag(self.has_labels));
        let extras = Extras {
            row_labels: labels,
            ..Extras::default()
        };
        let content = Content::Array(square);
        Ok((Data { content, extras }, description))
    }

    /// Adds the pairs of points, from 1, that the row with this index has distances for.
    fn add_pairs(&self, index: usize, run: &Run, pairs: &mut Edges) -> Result {
        let len = self.side.len(index);
        let padding = self.first_padding.map_or(0, |first| first + index);
        if Some(run.len) != len || (run.len > 0 && run.padding != padding) {
            let expected = match len {
                Some(len) => format!("{len} distances, after {padding} blank cells"),
                None => "the end of the triangle".to_owned(),
            };
            let found = format!("{}, after {}", run.len, run.padding);
            return Err(Fault::described(run.offset, expected, found).into_error(&self.rows.text));
        }
        let off_diagonal = usize::from(!self.has_diagonal);
        let (point, first_other) = match self.side {
            Side::Lower { .. } => (run.len + off_diagonal, 1),
            Side::Upper { .. } => (index + 1, index + 1 + off_diagonal),
        };
        for other in first_other..first_other + run.len {
            pairs.push(point as u64, other as u64, &[]);
        }
        Ok(())
    }

    /// The number of points in a triangle of so many rows.
    fn points(&self, rows: usize) -> Result<usize> {
        let longest = match self.side {
            Side::Lower { first_len } => first_len + rows - 1,
            Side::Upper { first_len } => first_len,
        };
        let points = longest + usize::from(!self.has_diagonal);
        match self.count {
            Some(count) if count != points as u64 => {
                let cause =
                    format!("the first line counts {count} points, and the rows have {points}");
                Err(Error::unsuitable(cause, "the file may be cut off"))
            }
            _ => Ok(points),
        }
    }

    /// A label for each point, where the rows and the header have them between them.
    fn all_labels(&self, mut labels: Vec<String>, points: usize) -> Option<Vec<String>> {
        let names = self.header.iter().flatten().filter(|name| !name.is_empty());
        if !self.has_labels {
            return self.header.is_some().then(|| names.cloned().collect());
        }
        // Without a diagonal, one point may have a column but no row.
        if labels.len() + 1 == points {
            let mut names = names.rev().take(labels.len()).cloned();
            match self.side {
                Side::Lower { .. } => labels.splice(0..0, names.last()),
                Side::Upper { .. } => labels.splice(labels.len().., names.next()),
            };
        }
        Some(labels)
    }
}
