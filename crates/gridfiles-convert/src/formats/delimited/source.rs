//! Runs the stages on a text: sample, choose and read.

use std::sync::Arc;

use super::choose::{Question, choose};
use super::interpretation::Interpretation;
use super::{distances, list, table};
use crate::formats::source::{Origin, Source};
use crate::model::{Context, Data, Description, Request, Result};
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
        match choose(&self.text, Question::new(&self.origin, request, cx))? {
            Interpretation::Table(table) => table::read(&table, request, cx),
            Interpretation::List(list) => list::read(&list, request, cx),
            Interpretation::Distances(distances) => distances::read(&distances, request, cx),
        }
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
