//! From the survey of a table to an array or to records.

use super::column::Field;
use super::records;
use super::report::Report;
use super::roles::{Roles, dtype_of};
use super::survey::{Kept, Pass, Survey};
use super::vectors::{KeptColumn, Part, WIDEST};
use crate::formats::delimited::advice;
use crate::formats::delimited::columns::describe_layout;
use crate::formats::delimited::decimal::DecimalMark;
use crate::formats::delimited::distances::wrong_count;
use crate::formats::delimited::interpretation::{Layout, Table};
use crate::model::{
    BREAK, CONTINUE, ColumnType, Content, Contents, Context, DType, Data, Description, Detail,
    Extras, Order, Request, Result, Texts, ValueSpool, result_meter,
};
use crate::text::{Delimiter, Reading, Totals, scan};

pub(in crate::formats::delimited) fn read<'a>(
    table: &Table<'a>,
    mark: &DecimalMark<'_, 'a>,
    request: &Request,
    cx: &Context,
) -> Result<(Data<'a>, Description)> {
    let layout = &table.layout;
    Reader {
        table,
        layout,
        mark,
    }
    .read(request, cx)
}

struct Reader<'r, 'a> {
    table: &'r Table<'a>,
    layout: &'r Layout<'a>,
    mark: &'r DecimalMark<'r, 'a>,
}

/// The outcome of a pass.
struct Gathered {
    survey: Survey,
    values: ValueSpool,
    totals: Totals,
    /// Whether a number in a column that is not kept may not fit its type.
    has_doubtful_other: bool,
    /// Each row's first label, for as many rows as a square can have.
    labels: Vec<String>,
    /// All labels, if the request keeps them.
    spooled_labels: ValueSpool,
    vectors: Vec<KeptColumn>,
}

impl Gathered {
    /// Adds a block's labels.
    fn add_labels(
        &mut self,
        labels: &Texts,
        kept: &Kept,
        request: &Request,
        cx: &Context,
    ) -> Result {
        let per_row = kept.labels.len().max(1);
        if self.labels.len() < kept.values.len() {
            self.labels
                .extend(labels.iter().step_by(per_row).map(str::to_owned));
        }
        if !request.keeps_labels {
            return Ok(());
        }
        let mut bytes = Vec::new();
        for (number, label) in (1..).zip(labels.iter()) {
            bytes.extend_from_slice(label.as_bytes());
            bytes.push(if number % per_row == 0 { 0 } else { b'\t' });
        }
        self.spooled_labels.push(DType::UInt8, &bytes, cx)
    }
}

impl<'a> Reader<'_, 'a> {
    fn read(&self, request: &Request, cx: &Context) -> Result<(Data<'a>, Description)> {
        let roles_in = |survey: &Survey| Roles::new(survey, self.table, request, cx);
        let first_rows = self.survey_first_rows(request, cx);
        let guess = roles_in(&first_rows);
        let mut kept = guess.kept();
        let is_narrow = guess.used.len() <= WIDEST;
        if guess.is_records && request.keeps_vectors && is_narrow {
            kept.fields = fields_of(&first_rows, &guess.used, request, cx);
        }
        drop(first_rows);
        let mut gathered = self.gather(&kept, request, cx)?;
        if gathered.survey.rows == 0 {
            cx.warn(advice::guess("there is no data below the header", None));
        }
        let roles = roles_in(&gathered.survey);
        let vectors = std::mem::take(&mut gathered.vectors);
        let report = Report {
            layout: self.layout,
            survey: &gathered.survey,
            used: &roles.used,
            decimal: self.mark.decimal,
            cx,
        };
        report.check_rows()?;
        let rows = gathered.survey.rows;
        if let Some(count) = self.table.count.filter(|&count| count != rows)
            && !self.layout.rows.text.is_start_only()
        {
            return Err(wrong_count(count, rows));
        }
        if gathered.totals.has_ambiguous_mark {
            self.mark.warn_if_guessed(cx);
        }
        gathered
            .survey
            .comma
            .settle(self.table.hints_one_column, &self.layout.rows.text, cx)?;
        let (mut data, mut description) = if roles.is_records {
            self.records(&gathered, vectors, &report, request)?
        } else {
            report.require_numbers(roles.values())?;
            report.warn_of_padded_numbers(roles.values());
            if roles.kept() != guess.kept() {
                gathered = self.gather(&roles.kept(), request, cx)?;
            }
            self.array(gathered, &roles, request, cx)?
        };
        describe_layout(self.layout, self.mark.decimal, &mut description);
        description.add("row_labels", Detail::Flag(roles.labels > 0));
        data.extras.lists_edges = self.table.lists_edges;
        data.extras.is_of_points = self.table.count.is_some();
        Ok((data, description))
    }

    fn doubts_commas(&self, cx: &Context) -> bool {
        let has_names = self
            .layout
            .names
            .as_ref()
            .is_some_and(|names| names.len() > 1);
        let has_commas = self.layout.rows.dialect.delimiter == Delimiter::Byte(b',');
        has_commas && cx.options().delimiter.is_none() && !has_names
    }

    fn pass<'p>(&'p self, kept: &'p Kept, request: &Request, cx: &Context) -> Pass<'p, 'a> {
        let mut is_value = vec![false; self.layout.width];
        for &column in &kept.values {
            is_value[column] = true;
        }
        for field in &kept.fields {
            is_value[field.column] = true;
        }
        let mut others = self.table.columns();
        others.retain(|&column| !is_value[column]);
        Pass {
            layout: self.layout,
            doubts_commas: self.doubts_commas(cx),
            kept,
            others,
            rules: self.mark.rules(request),
            empty_as_nan: cx.options().empty_as_nan,
        }
    }

    fn survey_first_rows(&self, request: &Request, cx: &Context) -> Survey {
        let nothing = Kept::default();
        let pass = self.pass(&nothing, request, cx);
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
        let mut gathered = Gathered {
            survey: Survey::new(self.layout.width, self.doubts_commas(cx)),
            values: ValueSpool::new(),
            totals: Totals::default(),
            has_doubtful_other: false,
            labels: Vec::new(),
            spooled_labels: ValueSpool::new(),
            vectors: kept.fields.iter().map(KeptColumn::new).collect(),
        };
        let pass = self.pass(kept, request, cx);
        let mut meter = result_meter();
        let _ = scan(&self.layout.rows, &pass, cx, |block| {
            gathered.survey.append(&block.survey);
            gathered.totals.append(block.values.totals);
            gathered.has_doubtful_other |= block.others.totals.has_inexact();
            gathered.totals.has_ambiguous_mark |= block.others.totals.has_ambiguous_mark;
            gathered.add_labels(&block.labels, kept, request, cx)?;
            for (vector, part) in gathered.vectors.iter_mut().zip(block.parts) {
                if let Part::Numbers(numbers) = &part {
                    gathered.totals.has_ambiguous_mark |= numbers.totals.has_ambiguous_mark;
                }
                vector.append(part, &mut meter)?;
            }
            if request.keeps_values {
                gathered
                    .values
                    .push(block.values.dtype, &block.values.bytes, cx)?;
            }
            Ok(CONTINUE)
        })?;
        Ok(gathered)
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
        if roles.labels > 0 && request.keeps_labels {
            let headings = roles.used[..roles.labels]
                .iter()
                .map(|&column| self.layout.name(column));
            extras.label_headings = Vec::from_iter(headings).join("\t");
            let labels = gathered.spooled_labels;
            let len = labels.len();
            extras.spooled_labels =
                Some(labels.into_array(DType::UInt8, vec![len], Order::RowMajor));
        }
        let mut description = Description::of_array(dtype, &shape);
        description.add_text("reading", "array");
        let content = Content::Array(gathered.values.into_array(dtype, shape, Order::RowMajor));
        Ok((Data { content, extras }, description))
    }

    fn records(
        &self,
        gathered: &Gathered,
        kept: Vec<KeptColumn>,
        report: &Report<'_, '_>,
        request: &Request,
    ) -> Result<(Data<'a>, Description)> {
        let Report { survey, cx, .. } = *report;
        report.warn_of_stray_text();
        let fields = fields_of(survey, report.used, request, cx);
        let mut vectors = Vec::new();
        for (column, field) in kept.into_iter().zip(&fields) {
            vectors.extend(column.finish(field, &survey.columns[field.column], survey.rows)?);
        }
        let vectors = (vectors.len() == fields.len()).then_some(vectors);
        if !request.allows_missing {
            let numbers = fields.iter().filter(|field| field.is_numeric());
            let numbers: Vec<usize> = numbers.map(|field| field.column).collect();
            report.require_numbers(&numbers)?;
        }
        let records = records::new(
            self.layout.clone(),
            fields,
            self.mark.decimal,
            survey.rows,
            vectors,
            cx,
        );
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
}

/// The `columns`, each with the type that `survey` gives it.
fn fields_of(survey: &Survey, columns: &[usize], request: &Request, cx: &Context) -> Vec<Field> {
    let field = |&column: &usize| {
        let own = &survey.columns[column];
        let is_numeric = own.needs.has_numbers() && own.first_text.is_none();
        let column_type = if is_numeric && own.first_padded.is_none() {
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
    columns.iter().map(field).collect()
}
