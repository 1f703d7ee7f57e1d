//! Reads a table as an array, with any row labels.

use std::ops::Range;

use crate::formats::delimited::counter::Counter;
use crate::formats::delimited::interpretation::{Field, Table, TableShape};
use crate::formats::delimited::layout::not_a_number;
use crate::model::{
    BREAK, CONTINUE, Content, Context, Data, Description, Extras, Flow, Order, Request, Result,
    Texts, ValueSpool,
};
use crate::text::{
    Fault, NumberRules, Numbers, Reading, Row, Totals, is_code, is_missing, is_number, scan,
};

/// Gives nothing if a cell shows that the table is records.
pub(super) fn read<'a>(
    table: &Table<'a>,
    request: &Request,
    cx: &Context,
) -> Result<Option<(Data<'a>, Description)>> {
    let layout = &table.layout;
    let (labels, fields) = table.fields.split_at(table.labels);
    let reading = ArrayReading {
        table,
        labels,
        fields,
        rules: NumberRules {
            dtype: request.dtype,
            ..NumberRules::default()
        },
        empty_as_nan: cx.options().empty_as_nan,
        has_given_mark: cx.options().decimal.is_some(),
        keeps_codes: table.shape == TableShape::ArrayOrRecords && request.keeps_columns,
    };
    let mut rows = layout.rows.clone();
    rows.has_blank_rows = layout.width == 1;
    let mut extras = Extras::default();
    let mut values = ValueSpool::new();
    let mut totals = Totals::default();
    let mut counter = Counter::default();
    let mut count = 0;
    let mut meter = cx.meter("the row labels");
    let flow = scan(&rows, &reading, cx, |block| {
        count += block.rows;
        counter.append(block.counter);
        totals.append(block.values.totals);
        if request.keeps_values {
            meter
                .add((block.labels.text_len() + block.labels.len() * size_of::<usize>()) as u64)?;
            extras.row_labels.append(&block.labels);
            values.push(block.values.dtype, &block.values.bytes, cx)?;
        }
        Ok(CONTINUE)
    })?;
    if flow.is_break() {
        return Ok(None);
    }
    layout.require_no_sizes(count, 0)?;
    let dtype = totals.needs.dtype(request);
    totals.require_exact(dtype, &rows.text, cx)?;

    let names_of =
        |fields: &[Field]| Texts::from_iter(fields.iter().map(|field| layout.name(field.column)));
    if layout.names.is_some() {
        extras.column_names = names_of(fields);
    }
    let mut first = 0;
    if table.may_count_rows && counter.counts_rows() && !extras.has_same_labels() {
        first = 1;
        let others = extras
            .row_labels
            .iter()
            .filter_map(|label| Some(label.split_once('\t')?.1));
        extras.row_labels = others.collect();
    }
    extras.label_headings = names_of(&labels[first..]);
    extras.units = table.units(first);
    // The rows name the vertices, unless the columns have the same names.
    if table.shape == TableShape::AdjacencyMatrix
        && !extras.row_labels.is_empty()
        && !extras.has_same_labels()
    {
        extras.column_names.clear();
    }
    let shape = vec![count, fields.len() as u64];
    let mut description = Description::of_array(dtype, &shape);
    description.add_text("reading", "array");
    let content = Content::Array(values.into_array(dtype, shape, Order::RowMajor));
    Ok(Some((Data { content, extras }, description)))
}

struct ArrayReading<'r, 'a> {
    table: &'r Table<'a>,
    labels: &'r [Field],
    fields: &'r [Field],
    rules: NumberRules,
    empty_as_nan: bool,
    has_given_mark: bool,
    /// Whether a code such as `007` makes the table records.
    keeps_codes: bool,
}

struct ArrayBlock {
    rows: u64,
    values: Numbers,
    labels: Texts,
    /// Of the first column.
    counter: Counter,
}

impl ArrayReading<'_, '_> {
    /// Takes a cell that is no number.
    #[inline(never)]
    fn read_other(
        &self,
        values: &mut Numbers,
        row: &Row<'_>,
        column: usize,
    ) -> Result<Flow, Fault> {
        let cell = row.cell(column);
        match self.table.shape {
            _ if self.empty_as_nan && is_missing(cell) => values.push_nan(row.offset),
            TableShape::AdjacencyMatrix if cell.is_empty() => values.push_blank(),
            TableShape::ArrayOrRecords if self.has_given_mark || !is_number(cell) => {
                return Ok(BREAK);
            }
            _ => return Err(not_a_number(row, column, "a number")),
        }
        Ok(CONTINUE)
    }
}

impl Reading for ArrayReading<'_, '_> {
    type Block = ArrayBlock;

    fn start(&self, range: Range<usize>) -> Self::Block {
        // A float in full takes more bytes as text than as a value.
        let values = Numbers::new(self.rules, range.len() / 2);
        ArrayBlock {
            rows: 0,
            values,
            labels: Texts::default(),
            counter: Counter::default(),
        }
    }

    #[inline(always)]
    fn read(&self, block: &mut Self::Block, row: &Row<'_>) -> Result<Flow, Fault> {
        let layout = &self.table.layout;
        if !layout.is_data(row)? {
            return Ok(CONTINUE);
        }
        for &Field { column, mark, .. } in self.fields {
            if self.keeps_codes
                && (is_code(row.bytes(column)) || layout.is_quoted_text(row, column))
            {
                return Ok(BREAK);
            }
            if block.values.push_cell(row, column, mark).is_none()
                && self.read_other(&mut block.values, row, column)?.is_break()
            {
                return Ok(BREAK);
            }
        }
        match self.labels {
            [] => {}
            [only] => block.labels.push(layout.text(row, only.column)),
            several => {
                let cells =
                    Vec::from_iter(several.iter().map(|field| layout.text(row, field.column)));
                // The cells are kept with tabs between them, so only the last can have one.
                if let Some(cell) = cells.iter().rev().skip(1).find(|cell| cell.contains('\t')) {
                    if self.table.shape == TableShape::ArrayOrRecords {
                        return Ok(BREAK);
                    }
                    return Err(Fault::syntax(row.offset, "a row label without a tab", cell));
                }
                block.labels.push(&cells.join("\t"));
            }
        }
        if self.table.may_count_rows {
            block.counter.add(row.whole(0));
        }
        block.rows += 1;
        Ok(CONTINUE)
    }
}
