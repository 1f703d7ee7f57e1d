//! Puts the values of each row in their places, and makes a square of them.

use super::lines::{Line, LineBlock, LineReading};
use crate::formats::delimited::advice::{self, guess};
use crate::formats::delimited::decimal::DecimalMark;
use crate::formats::delimited::interpretation::{Distances, Labels, Part};
use crate::model::{
    Array, CONTINUE, Content, Context, DType, Data, Description, Detail, EdgeSpool, Edges, Error,
    Extras, Number, Order, PackedEdges, Request, Result, Texts, Unsuitable, ValueSpool, Vertices,
};
use crate::text::{Fault, NumberBlock, NumberRules, Totals, scan, unguard};
use crate::transform::square_of_pairs;

pub(in crate::formats::delimited) fn read<'a>(
    distances: &Distances<'a>,
    mark: &DecimalMark<'_, 'a>,
    request: &Request,
    cx: &Context,
) -> Result<(Data<'a>, Description)> {
    let rows = &distances.layout.rows;
    let rules = mark.rules(request);
    let mut matrix = Matrix::new(distances, rules, request, cx);
    let _ = scan(rows, &LineReading { distances, rules }, cx, |block| {
        matrix.add_block(block)?;
        Ok(CONTINUE)
    })?;
    if matrix.totals.has_ambiguous_mark {
        mark.warn_if_guessed(cx);
    }
    let dtype = matrix.totals.needs.dtype(request);
    matrix.totals.require_exact(dtype, &rows.text, cx)?;
    matrix.finish(dtype)
}

pub(in crate::formats::delimited) fn wrong_count(count: u64, points: u64) -> Error {
    Unsuitable::PointCount {
        declared: count,
        found: points,
    }
    .into()
}

/// The rows so far.
struct Matrix<'m, 'a> {
    distances: &'m Distances<'a>,
    rules: NumberRules,
    cx: &'m Context,
    keeps_values: bool,
    has_warned_of_missing: bool,
    /// The header's cells, without the corner.
    column_names: Vec<String>,
    labels: Vec<String>,
    /// How many rows have started.
    rows: usize,
    /// Where the current row starts, and how many cells it has had.
    row_offset: usize,
    cells: usize,
    /// A square's values.
    values: ValueSpool,
    /// A triangle's values, between points that are numbered as if it had its diagonal.
    pairs: EdgeSpool,
    totals: Totals,
}

impl<'m, 'a> Matrix<'m, 'a> {
    fn new(
        distances: &'m Distances<'a>,
        rules: NumberRules,
        request: &Request,
        cx: &'m Context,
    ) -> Self {
        let names = distances.layout.headings();
        let mut column_names: Vec<String> = names
            .filter(|name| !name.is_empty())
            .map(|name| unguard(name).to_owned())
            .collect();
        if let Part::Square { len } | Part::LowerWithZeros { len } = distances.part {
            column_names.drain(..column_names.len().saturating_sub(len));
        }
        Self {
            distances,
            rules,
            cx,
            keeps_values: request.keeps_values,
            has_warned_of_missing: false,
            column_names,
            labels: Vec::new(),
            rows: 0,
            row_offset: 0,
            cells: 0,
            values: ValueSpool::new(),
            pairs: EdgeSpool::new(),
            totals: Totals::default(),
        }
    }

    fn is_square(&self) -> bool {
        matches!(self.distances.part, Part::Square { .. })
    }

    fn add_block(&mut self, mut block: LineBlock<NumberBlock>) -> Result {
        // A NaN can change the type of the whole block, so its values are taken only at the end.
        let mut pairs = Edges::default();
        let mut kept = Vec::new();
        for mut line in std::mem::take(&mut block.lines) {
            if line.starts_row {
                self.end_row()?;
                self.rows += 1;
                self.row_offset = line.offset;
                self.cells = 0;
                self.labels.extend(line.label.take());
            }
            self.add_line(&line, &mut block, &mut kept, &mut pairs)?;
        }
        let values = block.values;
        for index in kept {
            pairs.weights.extend_from_slice(values.get(index));
        }
        if self.is_square() {
            self.values.push(values.dtype, &pairs.weights, self.cx)?;
        } else {
            self.pairs
                .push(PackedEdges::new(&pairs, Some(values.dtype)), self.cx)?;
        }
        self.totals.append(values.totals);
        Ok(())
    }

    /// Adds the indices of the line's values to `kept`, and for a triangle their points to `pairs`.
    fn add_line(
        &mut self,
        line: &Line,
        block: &mut LineBlock<NumberBlock>,
        kept: &mut Vec<usize>,
        pairs: &mut Edges,
    ) -> Result {
        let part = self.distances.part;
        let row = self.rows - 1;
        let Some(due) = part.cells(row) else {
            return Err(self.fault(line.offset, "the end of the matrix", "another row"));
        };
        for (cell, index) in (self.cells..).zip(line.cells.clone()) {
            if !due.contains(&cell) {
                let value = Number::read(block.values.dtype, block.values.get(index));
                let is_padding = matches!(part, Part::LowerWithZeros { .. }) && value.is_zero();
                if block.is_blank[index] || is_padding {
                    continue;
                }
                let expected = format!("{} in this row", count_distances(due.len()));
                let found = format!("a value in cell {}", cell + 1);
                return Err(self.fault(line.offset, &expected, &found));
            }
            if block.is_blank[index] && Some(cell) != self.diagonal_cell() {
                self.allow_missing(line.offset, cell)?;
                block.values.set_nan(index, line.offset, self.rules);
            }
            kept.push(index);
            let position = (cell - due.start + 1) as u64;
            if part.is_lower() {
                pairs.push(due.len() as u64, position, &[]);
            } else if !self.is_square() {
                pairs.push(row as u64 + 1, row as u64 + position, &[]);
            }
        }
        self.cells += line.cells.len();
        Ok(())
    }

    /// A missing value is an error, unless it is to be NaN or the values are only counted.
    fn allow_missing(&mut self, offset: usize, cell: usize) -> Result {
        if self.cx.options().empty_as_nan || self.has_warned_of_missing {
            return Ok(());
        }
        if self.keeps_values {
            let found = format!("no value in cell {}", cell + 1);
            let fault = Fault::described(offset, "a distance", found, Some(advice::MISSING_VALUES));
            return Err(fault.into_error(&self.distances.layout.rows.text));
        }
        self.has_warned_of_missing = true;
        let line = self.distances.layout.rows.text.line_at(offset);
        self.cx.warn(guess(
            format!("line {line} lacks a distance"),
            advice::MISSING_VALUES,
        ));
        Ok(())
    }

    /// The cell of the current row that is its point's distance to itself.
    fn diagonal_cell(&self) -> Option<usize> {
        let label = self.labels.last().filter(|_| self.is_square());
        let named = self
            .column_names
            .iter()
            .position(|name| Some(name) == label);
        let usual = self.distances.part.diagonal(self.rows - 1);
        named.or(usual).filter(|_| self.distances.has_diagonal)
    }

    /// Fails if the current row is too short.
    fn end_row(&self) -> Result {
        let due = self
            .rows
            .checked_sub(1)
            .and_then(|row| self.distances.part.cells(row));
        let Some(due) = due.filter(|due| !due.is_empty() && self.cells < due.end) else {
            return Ok(());
        };
        let expected = format!("{} in this row", count_distances(due.len()));
        let found = self.cells.saturating_sub(due.start).to_string();
        Err(self.fault(self.row_offset, &expected, &found))
    }

    fn fault(&self, offset: usize, expected: &str, found: &str) -> Error {
        Fault::described(offset, expected, found, None).into_error(&self.distances.layout.rows.text)
    }

    /// A count tells whether a lower triangle has its diagonal, but only once its rows have ended.
    fn has_diagonal(&self) -> bool {
        let Distances {
            part,
            count,
            has_diagonal,
            ..
        } = *self.distances;
        let longest = part.longest(self.rows) as u64;
        match (part, count) {
            (Part::Lower { first_len: 1 }, Some(count)) if count == longest => true,
            (Part::Lower { first_len: 1 }, Some(count))
                if count == longest + 1 && !self.is_labelled() =>
            {
                false
            }
            _ => has_diagonal,
        }
    }

    fn is_labelled(&self) -> bool {
        self.distances.labels != Labels::None
    }

    /// Returns the number of points, or fails if the rows do not add up to a matrix.
    fn points(&self, has_diagonal: bool) -> Result<usize> {
        let Distances { part, count, .. } = *self.distances;
        if self.distances.layout.rows.text.is_start_only() {
            // The last row may go on after the text.
            return Ok(self.rows.saturating_sub(1));
        }
        self.end_row()?;
        let longest = part.longest(self.rows);
        let points = longest + usize::from(!has_diagonal);
        let is_cut = self.rows < longest || (self.is_square() && self.rows > longest);
        match count {
            Some(count) if is_cut && count != self.rows as u64 => {
                Err(wrong_count(count, self.rows as u64))
            }
            Some(count) if count != points as u64 => Err(wrong_count(count, points as u64)),
            None if is_cut => Err(Unsuitable::MissingRows {
                values: longest as u64,
                rows: self.rows as u64,
            }
            .into()),
            _ => Ok(points),
        }
    }

    fn finish(mut self, dtype: DType) -> Result<(Data<'a>, Description)> {
        let distances = self.distances;
        let has_diagonal = self.has_diagonal();
        let points = self.points(has_diagonal)?;
        let mut extras = Extras::default();
        let square = if let Part::Square { len } = distances.part {
            extras.row_labels = self.is_labelled().then(|| std::mem::take(&mut self.labels));
            if self.column_names.len() == len {
                extras.column_names = self.column_names;
            }
            let shape = vec![points as u64, len as u64];
            self.values.into_array(dtype, shape, Order::RowMajor)
        } else {
            extras.row_labels = self.labels_of_triangle(points);
            // Labels for only some of the points would be taken for those of the first ones.
            if let Some(labels) = extras
                .row_labels
                .as_mut()
                .filter(|labels| labels.len() != points)
            {
                labels.clear();
            }
            let names = extras
                .row_labels
                .as_ref()
                .filter(|labels| labels.len() == points);
            self.square_of_triangle(
                dtype,
                points as u64,
                has_diagonal,
                names.map(Texts::from_iter),
            )?
        };

        let mut description = Description::of_array(dtype, &square.shape);
        let reading = match distances.part {
            Part::Lower { .. } | Part::LowerWithZeros { .. } => "lower triangle",
            Part::Upper { .. } | Part::UpperPadded { .. } => "upper triangle",
            Part::Square { .. } => "square of distances",
        };
        description.add_text("reading", reading);
        description.add("diagonal", Detail::Flag(has_diagonal));
        description.add_text("delimiter", distances.layout.rows.dialect.delimiter);
        description.add("header", Detail::Flag(distances.layout.names.is_some()));
        description.add("row_labels", Detail::Flag(distances.labels != Labels::None));
        let content = Content::Array(square);
        Ok((Data { content, extras }, description))
    }

    fn square_of_triangle(
        self,
        dtype: DType,
        points: u64,
        has_diagonal: bool,
        names: Option<Texts>,
    ) -> Result<Array<'static>> {
        let shift = u64::from(!has_diagonal);
        let (source_shift, target_shift) = if self.distances.part.is_lower() {
            (shift, 0)
        } else {
            (0, shift)
        };
        let stored = self
            .pairs
            .into_graph(Vertices::from_one(points), Some(dtype), self.cx);
        let mut pairs = stored.map_blocks(move |edges| {
            let mut shifted = Edges::default();
            for (source, target, distance) in edges.iter() {
                let (source, target) = (source + source_shift, target + target_shift);
                // The start of a long text has distances to points whose rows come later.
                if source.max(target) <= points {
                    shifted.push(source, target, distance);
                }
            }
            *edges = shifted;
        });
        pairs.names = names.map(Into::into);
        square_of_pairs(&pairs, self.cx)
    }

    /// A label for each point, where the rows and the header have them between them.
    fn labels_of_triangle(&mut self, points: usize) -> Option<Vec<String>> {
        let names = &self.column_names;
        if self.distances.labels == Labels::None {
            return self.distances.layout.names.is_some().then(|| names.clone());
        }
        let mut labels = std::mem::take(&mut self.labels);
        // Without a diagonal, one point may have a column but no row.
        if labels.len() + 1 == points {
            let last_names = &names[names.len().saturating_sub(labels.len())..];
            if self.distances.part.is_lower() {
                labels.splice(0..0, last_names.first().cloned());
            } else {
                labels.extend(last_names.last().cloned());
            }
        }
        Some(labels)
    }
}

fn count_distances(count: usize) -> String {
    match count {
        1 => "1 distance".to_owned(),
        _ => format!("{count} distances"),
    }
}
