//! From the survey of a table to an array or to records.

use std::collections::HashSet;

use super::records::{self, Field};
use super::report::Report;
use super::roles::{Roles, dtype_of};
use super::survey::{Kept, Pass, Survey};
use crate::formats::delimited::choice::{describe_layout, resolve};
use crate::model::{
    BREAK, CONTINUE, ColumnType, Content, Contents, Context, Data, Decimal, Description, Detail,
    Extras, Order, Request, Result, ValueSpool,
};
use crate::text::{Delimiter, Layout, NumberRules, Reading, Totals, detect_decimal, scan};

pub(in crate::formats::delimited) struct Table<'a> {
    layout: Layout<'a>,
    decimal: Decimal,
    /// The columns that the user picked.
    picked: Option<Vec<usize>>,
    /// Whether something beside the rows speaks for one column of numbers with commas in them.
    hints_one_column: bool,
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
        let roles_in =
            |survey: &Survey| Roles::new(survey, &self.layout, self.picked.as_deref(), request, cx);
        let guess = roles_in(&self.survey_first_rows(request, cx));
        let mut gathered = self.gather(&guess.kept(), request, cx)?;
        if gathered.survey.rows == 0 {
            cx.warn_of_reading("there is no data below the header");
        }
        let roles = roles_in(&gathered.survey);
        let report = Report {
            layout: &self.layout,
            survey: &gathered.survey,
            used: &roles.used,
            decimal: self.decimal,
            cx,
        };
        report.check_rows()?;
        gathered
            .survey
            .comma
            .settle(self.hints_one_column, &self.layout.rows.text, cx)?;
        let (data, mut description) = if roles.is_records {
            self.records(&gathered, &report, request)?
        } else {
            report.require_numbers(roles.values())?;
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
        let mut description = Description::of_array(dtype, &shape);
        description.add_text("reading", "array");
        let content = Content::Array(gathered.values.into_array(dtype, shape, Order::RowMajor));
        Ok((Data { content, extras }, description))
    }

    fn records(
        &self,
        gathered: &Gathered,
        report: &Report<'_, '_>,
        request: &Request,
    ) -> Result<(Data<'a>, Description)> {
        let Report { survey, cx, .. } = *report;
        report.warn_of_stray_text();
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
        let fields: Vec<Field> = report.used.iter().map(field).collect();
        if !request.allows_missing {
            let numbers = fields.iter().filter(|field| field.is_numeric());
            let numbers: Vec<usize> = numbers.map(|field| field.column).collect();
            report.require_numbers(&numbers)?;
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
}
