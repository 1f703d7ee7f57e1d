//! Runs the stages on a text: sample, choose and read.

use std::borrow::Cow;
use std::sync::Arc;

use super::choose::{Notes, Question, choose};
use super::interpretation::Interpretation;
use super::{distances, list, table};
use crate::formats::source::{Origin, Source};
use crate::model::{
    Content, Context, Data, Description, Losses, ReadOptions, Request, Result, Shape, TableLayout,
};
use crate::text::Text;

pub(in crate::formats) struct Delimited<'a> {
    text: Arc<Text<'a>>,
    origin: Origin<'a>,
}

impl<'a> Delimited<'a> {
    pub(in crate::formats) fn open(origin: Origin<'a>, cx: &Context) -> Result<Self> {
        let text = Text::decode(origin.bytes, cx)?.with_start_only(origin.is_start_only);
        Ok(Self {
            text: Arc::new(text),
            origin,
        })
    }

    fn read(&self, request: &Request, cx: &Context) -> Result<(Data<'a>, Description)> {
        let options = match self.origin.table {
            Some(table) => Cow::Owned(with_layout(cx.options(), table, request)),
            None => Cow::Borrowed(cx.options()),
        };
        let (start, (mut data, description)) = match choose(
            &self.text,
            Question::new(&self.origin, &options, request, cx),
        )? {
            Interpretation::Table(table) => {
                (table.layout.comments_end, table::read(&table, request, cx)?)
            }
            Interpretation::List(list) => {
                (list.layout.comments_end, list::read(&list, request, cx)?)
            }
            Interpretation::Distances(distances) => (
                distances.comments_end,
                distances::read(&distances, request, cx)?,
            ),
        };
        let first = self.text.skip_lines(options.skip_rows).min(start);
        data.extras.comments = Notes::of(&self.text.bytes()[first..start]).comments;
        Ok((data, description))
    }
}

impl<'a> Source<'a> for Delimited<'a> {
    fn describe(&self, cx: &Context) -> Result<Description> {
        Ok(self.read(&Request::check(), cx)?.1)
    }

    fn validate(&self, cx: &Context) -> Result {
        self.read(&Request::check(), cx).map(drop)
    }

    fn data(self: Box<Self>, request: &Request, cx: &Context) -> Result<Data<'a>> {
        Ok(self.read(request, cx)?.0)
    }
}

/// The options, with what a side file says wherever the user has said nothing.
fn with_layout(options: &ReadOptions, table: TableLayout, request: &Request) -> ReadOptions {
    let mut options = options.clone();
    options.delimiter.get_or_insert(table.delimiter);
    options.decimal.get_or_insert(table.decimal);
    options.header.get_or_insert(table.has_header);
    options.row_labels |= table.has_row_labels && options.columns.is_empty();
    options.matrix |=
        table.is_matrix && request.prefers(Shape::Graph) && options.columns.is_empty();
    options
}

/// Returns true if the rules alone would refuse or misread the table that we have written. `origin` has its
/// first rows and its layout.
pub(crate) fn is_in_doubt(origin: Origin<'_>) -> bool {
    let cx = Context::trusting(&ReadOptions::default(), Losses::Describing);
    let reading = |table, request: &Request| {
        let source = Delimited::open(Origin { table, ..origin }, &cx).ok()?;
        let (data, description) = source.read(request, &cx).ok()?;
        let mut types = Vec::new();
        if let Content::Records(records) = &data.content {
            let collect = |_: &str, column_type| {
                types.push(column_type);
                Ok(())
            };
            records.for_each_column(collect).ok()?;
        }
        Some((
            description.contents,
            description.details,
            data.extras.row_labels,
            types,
            matches!(&data.content, Content::Array(array) if array.is_symmetric()),
        ))
    };
    let mut requests = vec![Request::any(), Request::columns()];
    if origin.table.is_some_and(|table| table.is_matrix) {
        requests.extend([Shape::Graph, Shape::Distances].map(|shape| Request::new(&[shape])));
    }
    requests
        .iter()
        .any(|request| reading(None, request) != reading(origin.table, request))
}
