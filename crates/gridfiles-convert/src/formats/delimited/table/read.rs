//! From the survey of a table to an array or to records.

use std::collections::HashSet;

use super::records::{self, Field};
use super::survey::{Column, Kept, Pass, Ragged, Survey};
use crate::formats::delimited::choice::{describe_layout, resolve};
use crate::model::{
    BREAK, CONTINUE, ColumnType, Content, Contents, Context, DType, Data, Decimal, Description,
    Detail, Error, Extras, Order, RECORD_FORMATS, Request, Result, Shape, ValueSpool, quoted,
};
use crate::text::{
    CellKind, Delimiter, Fault, Layout, Needs, NumberRules, Reading, Totals, detect_decimal,
    is_amount, is_missing, scan,
};

pub(in crate::formats::delimited) struct Table<'a> {
    layout: Layout<'a>,
    decimal: Decimal,
    /// The columns that the user picked.
    picked: Option<Vec<usize>>,
    /// Whether something beside the rows speaks for one column of numbers with commas in them.
    hints_one_column: bool,
}

/// What a table's columns are.
struct Roles {
    /// The columns that were picked, or else all but the empty ones at either side.
    used: Vec<usize>,
    /// How many of the first of those label the rows.
    labels: usize,
    is_records: bool,
}

impl Roles {
    fn values(&self) -> &[usize] {
        &self.used[self.labels..]
    }

    fn kept(&self) -> Kept {
        if self.is_records {
            return Kept::default();
        }
        Kept {
            values: self.values().to_vec(),
            labels: self.used[..self.labels].first().copied(),
        }
    }
}

/// The outcome of a pass.
struct Gathered {
    survey: Survey,
    values: ValueSpool,
    totals: Totals,
    /// Whether a number in a column that is not kept may not fit its type.
    has_doubtful_other: bool,
    /// As many as a square can have.
    labels: Vec<String>,
}

impl<'a> Table<'a> {
    pub(in crate::formats::delimited) fn new(
        layout: Layout<'a>,
        expects_tabs: bool,
        cx: &Context,
    ) -> Result<Self> {
        let options = cx.options();
        let picked = resolve(&options.columns, &layout)?;
        let picked = (!picked.is_empty()).then_some(picked);
        let columns = picked
            .clone()
            .unwrap_or_else(|| Vec::from_iter(0..layout.width));
        Ok(Self {
            decimal: detect_decimal(&layout.rows, &columns, cx)?,
            hints_one_column: layout.has_lone_heading
                || expects_tabs
                || options.decimal == Some(Decimal::Comma),
            layout,
            picked,
        })
    }

    pub(in crate::formats::delimited) fn read(
        self,
        request: &Request,
        cx: &Context,
    ) -> Result<(Data<'a>, Description)> {
        let guess = self.roles(&self.survey_first_rows(request, cx), request, cx);
        let mut gathered = self.gather(&guess.kept(), request, cx)?;
        let roles = self.roles(&gathered.survey, request, cx);
        self.check_rows(&gathered.survey, &roles, cx)?;
        let (data, mut description) = if roles.is_records {
            self.records(&gathered, &roles, request, cx)?
        } else {
            self.require_numbers(&gathered.survey, &roles, cx)?;
            if roles.kept() != guess.kept() {
                gathered = self.gather(&roles.kept(), request, cx)?;
            }
            self.array(gathered, &roles, request, cx)?
        };
        describe_layout(&self.layout, self.decimal, &mut description);
        description.add("row_labels", Detail::Flag(roles.labels > 0));
        Ok((data, description))
    }

    fn empty_survey(&self, cx: &Context) -> Survey {
        let has_names = self
            .layout
            .names
            .as_ref()
            .is_some_and(|names| names.len() > 1);
        let has_commas = self.layout.rows.dialect.delimiter == Delimiter::Byte(b',');
        let doubts_commas = has_commas && cx.options().delimiter.is_none() && !has_names;
        Survey::new(self.layout.width, doubts_commas)
    }

    fn pass<'p>(
        &'p self,
        empty: &'p Survey,
        kept: &'p Kept,
        request: &Request,
        cx: &Context,
    ) -> Pass<'p, 'a> {
        let values: HashSet<usize> = kept.values.iter().copied().collect();
        let mut others = self
            .picked
            .clone()
            .unwrap_or_else(|| Vec::from_iter(0..self.layout.width));
        others.retain(|column| !values.contains(column));
        Pass {
            layout: &self.layout,
            empty,
            kept,
            others,
            rules: NumberRules {
                dtype: request.dtype,
                decimal: Some(self.decimal),
                are_reals: false,
            },
            empty_as_nan: cx.options().empty_as_nan,
        }
    }

    fn survey_first_rows(&self, request: &Request, cx: &Context) -> Survey {
        let empty = self.empty_survey(cx);
        let nothing = Kept::default();
        let pass = self.pass(&empty, &nothing, request, cx);
        let end = self.layout.samples.last().map_or(0, |row| row.end);
        let mut block = pass.start(0..0);
        // A fault is left to the pass over all the rows.
        let _ = self.layout.rows.for_each(|row| match row.offset < end {
            true => pass.read(&mut block, row),
            false => Ok(BREAK),
        });
        block.survey
    }

    fn gather(&self, kept: &Kept, request: &Request, cx: &Context) -> Result<Gathered> {
        let empty = self.empty_survey(cx);
        let mut gathered = Gathered {
            survey: empty.clone(),
            values: ValueSpool::new(),
            totals: Totals::default(),
            has_doubtful_other: false,
            labels: Vec::new(),
        };
        let pass = self.pass(&empty, kept, request, cx);
        let _ = scan(&self.layout.rows, &pass, cx, |block| {
            gathered.survey.append(&block.survey);
            gathered.totals.append(block.values.totals);
            gathered.has_doubtful_other |= block.others.totals.has_inexact();
            if gathered.labels.len() < kept.values.len() {
                gathered.labels.extend(block.labels.to_vec());
            }
            if request.keeps_values {
                gathered
                    .values
                    .push(block.values.dtype, &block.values.bytes, cx)?;
            }
            Ok(CONTINUE)
        })?;
        match gathered.survey.long_row {
            Some(row) => Err(self.wrong_width(row, self.layout.width, &gathered.survey)),
            None => Ok(gathered),
        }
    }

    fn roles(&self, survey: &Survey, request: &Request, cx: &Context) -> Roles {
        let columns = &survey.columns;
        let used = self.picked.clone().unwrap_or_else(|| {
            let is_used =
                |&index: &usize| columns[index].longest > 0 || !self.layout.name(index).is_empty();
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
        let is_marked = cx.options().row_labels || has_empty_corner(&used, &self.layout);
        let labels = if texts == used.len() { 0 } else { texts };
        let mut roles = Roles {
            labels: labels.max(is_marked.into()).min(used.len()),
            used,
            is_records: false,
        };

        let has_names = self.layout.names.is_some();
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

    fn check_rows(&self, survey: &Survey, roles: &Roles, cx: &Context) -> Result {
        let text = &self.layout.rows.text;
        let needed = roles.used.iter().max().map_or(0, |last| last + 1);
        if let Some(&row) = survey.short_rows.iter().find(|row| row.width < needed) {
            return Err(self.wrong_width(row, needed, survey));
        }
        survey.comma.settle(self.hints_one_column, text, cx)?;
        if let Some(gap) = survey.first_gap.filter(|&gap| Some(gap) < survey.last_row) {
            let line = text.line_at(gap);
            cx.warn_of_reading(format!(
                "rows of empty cells, as on line {line}, were passed over; --empty-as-nan keeps them"
            ));
        }
        if let Some(last) = survey
            .last_row
            .filter(|&last| is_total(&self.cell_at(last, 0)))
        {
            let line = text.line_at(last);
            cx.warn_of_reading(format!(
                "line {line} looks like a total, but was read as data"
            ));
        }
        Ok(())
    }

    fn wrong_width(&self, row: Ragged, expected: usize, survey: &Survey) -> Error {
        let cells = if expected == 1 { "cell" } else { "cells" };
        let expected = format!("{expected} {cells}, as in the other rows");
        let found = format!("{}{}", row.width, survey.comma.remedy());
        Fault::described(row.offset, expected, found).into_error(&self.layout.rows.text)
    }

    /// A cell of the row at `offset`, for a message.
    fn cell_at(&self, offset: usize, column: usize) -> String {
        let mut cell = String::new();
        // The pass has read this row, so it has no fault.
        let _ = self.layout.rows.starting_at(offset).for_each(|row| {
            cell.push_str(row.cell(column));
            Ok(BREAK)
        });
        cell
    }

    /// Fails at the first cell of the array's columns that is no number.
    fn require_numbers(&self, survey: &Survey, roles: &Roles, cx: &Context) -> Result {
        match first_non_number(survey, roles.values(), cx) {
            Some((offset, column)) => Err(self.not_a_number(offset, column, survey, roles)),
            None => Ok(()),
        }
    }

    fn not_a_number(&self, offset: usize, column: usize, survey: &Survey, roles: &Roles) -> Error {
        let cell = self.cell_at(offset, column);
        let remedy = if is_missing(&cell) {
            "; --empty-as-nan reads missing values as NaN".to_owned()
        } else if is_amount(&cell) {
            "; save the cells without currency or percent signs".to_owned()
        } else if !survey.columns[column].needs.has_numbers() {
            format!(
                "; pick others with --columns, or for text {}",
                RECORD_FORMATS.text()
            )
        } else if column == roles.used[0] && roles.used.len() > 1 {
            "; --row-labels reads this column as labels".to_owned()
        } else if cell.contains(['.', ',']) && self.decimal == Decimal::Comma {
            "; the other numbers have a decimal comma".to_owned()
        } else {
            String::new()
        };
        let found = match cell.as_str() {
            "" => "an empty cell".to_owned(),
            _ => quoted(&cell),
        };
        let expected = format!("a number in column {}", column + 1);
        Fault::described(offset, expected, found + &remedy).into_error(&self.layout.rows.text)
    }

    fn array(
        &self,
        gathered: Gathered,
        roles: &Roles,
        request: &Request,
        cx: &Context,
    ) -> Result<(Data<'a>, Description)> {
        let columns = roles.values();
        let dtype = dtype_of(&gathered.survey, columns, request, cx);
        gathered
            .totals
            .require_exact(dtype, &self.layout.rows.text, cx)?;
        let shape = vec![gathered.survey.rows, columns.len() as u64];
        let mut extras = Extras::default();
        if self.layout.names.is_some() {
            let name = |&column: &usize| self.layout.name(column).to_owned();
            extras.column_names = columns.iter().map(name).collect();
        }
        if roles.labels > 0 {
            let is_square = shape[0] == shape[1];
            extras.row_labels = Some(if is_square {
                gathered.labels
            } else {
                Vec::new()
            });
        }
        let mut description = Description::of_array(dtype, &shape);
        description.add_text("reading", "array");
        let content = Content::Array(gathered.values.into_array(dtype, shape, Order::RowMajor));
        Ok((Data { content, extras }, description))
    }

    fn records(
        &self,
        gathered: &Gathered,
        roles: &Roles,
        request: &Request,
        cx: &Context,
    ) -> Result<(Data<'a>, Description)> {
        let survey = &gathered.survey;
        self.warn_of_stray_text(survey, roles, cx);
        let field = |&column: &usize| {
            let own = &survey.columns[column];
            let is_numeric = own.needs.has_numbers() && own.first_text.is_none();
            let column_type = if is_numeric && !own.has_padded_number {
                ColumnType::Number(dtype_of(survey, &[column], request, cx))
            } else {
                ColumnType::Text {
                    longest: own.longest.into(),
                }
            };
            Field {
                column,
                column_type,
            }
        };
        let fields: Vec<Field> = roles.used.iter().map(field).collect();
        if !request.allows_missing {
            let numbers = fields.iter().filter(|field| field.is_numeric());
            let numbers: Vec<usize> = numbers.map(|field| field.column).collect();
            if let Some((offset, column)) = first_non_number(survey, &numbers, cx) {
                return Err(self.not_a_number(offset, column, survey, roles));
            }
        }
        let records = records::new(self.layout.clone(), fields, self.decimal, survey.rows, cx);
        if !request.keeps_values && (gathered.has_doubtful_other || gathered.totals.has_inexact()) {
            // Only the columns' types tell whether a number changes.
            records.for_each_cell(|_, _| Ok(()))?;
        }
        let mut description = Description::new(Contents::Table {
            rows: records.rows,
            columns: records.columns,
        });
        description.add_text("reading", "records");
        Ok((Content::Records(records).into(), description))
    }

    /// A column of numbers with some text in it is more often a slip than a wish.
    fn warn_of_stray_text(&self, survey: &Survey, roles: &Roles, cx: &Context) {
        for &column in &roles.used {
            let own = &survey.columns[column];
            if let Some(offset) = own.first_text.filter(|_| own.needs.has_numbers()) {
                let cell = quoted(&self.cell_at(offset, column));
                let line = self.layout.rows.text.line_at(offset);
                return cx.warn_of_reading(format!(
                    "column {} has numbers, but is read as text because of {cell} on line {line}",
                    column + 1
                ));
            }
        }
    }
}

fn has_empty_corner(used: &[usize], layout: &Layout<'_>) -> bool {
    match *used {
        [first, .., last] => layout.name(first).is_empty() && !layout.name(last).is_empty(),
        _ => false,
    }
}

/// The row and the column of the first cell among `columns` that has no number.
fn first_non_number(survey: &Survey, columns: &[usize], cx: &Context) -> Option<(usize, usize)> {
    let first_in = |&column: &usize| {
        let own = &survey.columns[column];
        let missing = own.first_missing.filter(|_| !cx.options().empty_as_nan);
        let offset = own.first_text.into_iter().chain(missing).min()?;
        Some((offset, column))
    };
    columns.iter().filter_map(first_in).min()
}

fn dtype_of(survey: &Survey, columns: &[usize], request: &Request, cx: &Context) -> DType {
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

fn is_total(label: &str) -> bool {
    let words = ["total", "totals", "grand total", "sum"];
    words.iter().any(|word| label.eq_ignore_ascii_case(word))
}

/// If the first rows can be those of a square of numbers, how many columns of labels they have.
pub(in crate::formats::delimited) fn labels_of_square(
    layout: &Layout<'_>,
    cx: &Context,
) -> Option<usize> {
    let rows = &layout.samples;
    let has = |column, kind| rows.iter().any(|row| row.kind(column) == kind);
    let is_text = |&column: &usize| has(column, CellKind::Text) && !has(column, CellKind::Number);
    let is_used = |&column: &usize| {
        let is_filled = rows.iter().any(|row| row.kind(column) != CellKind::Empty);
        is_filled || !layout.name(column).is_empty()
    };
    let used = match resolve(&cx.options().columns, layout) {
        Ok(picked) if !picked.is_empty() => picked,
        _ => (0..layout.width).filter(is_used).collect(),
    };
    let is_marked = cx.options().row_labels || has_empty_corner(&used, layout);
    let labels = usize::from(is_marked || used.first().is_some_and(is_text));
    let values = used.get(labels..)?;
    let is_square = if layout.is_all_sampled {
        values.len() == rows.len()
    } else {
        values.len() > rows.len()
    };
    (is_square && !values.iter().any(is_text)).then_some(labels)
}
