//! Runs the three stages on a text: sniff, choose and read.

use std::sync::Arc;

use gridfiles_detect::Format;

use super::choose::{Flavor, Question, choose};
use super::decimal::DecimalMark;
use super::interpretation::Interpretation;
use super::{distances, list, table};
use crate::formats::source::{Origin, Source};
use crate::model::{Context, Data, Description, Request, Result};
use crate::text::{Findings, Text, sniff};

pub(in crate::formats) struct Delimited<'a> {
    findings: Findings<'a>,
    flavor: Flavor,
    expects_tabs: bool,
}

impl<'a> Delimited<'a> {
    pub(in crate::formats) fn open(
        origin: Origin<'a>,
        flavor: Flavor,
        cx: &Context,
    ) -> Result<Self> {
        let text = Text::decode(origin.bytes, cx)?;
        let text = Arc::new(text.with_start_only(origin.is_start_only));
        let expects_tabs = origin.format == Format::Tsv;
        let usual_delimiter = if expects_tabs { b'\t' } else { b',' };
        Ok(Self {
            findings: sniff(&text, usual_delimiter, cx)?,
            flavor,
            expects_tabs,
        })
    }

    fn read(&self, request: &Request, cx: &Context) -> Result<(Data<'a>, Description)> {
        let question = Question {
            flavor: self.flavor,
            expects_tabs: self.expects_tabs,
            options: cx.options(),
            request,
        };
        let choice = choose(&self.findings, question)?;
        for doubt in choice.doubts {
            cx.warn(doubt);
        }
        let mark = DecimalMark::find(&choice.value, cx)?;
        match &choice.value {
            Interpretation::Table(chosen) => table::read(chosen, &mark, request, cx),
            Interpretation::List(chosen) => list::read(chosen, &mark, request, cx),
            Interpretation::Distances(chosen) => distances::read(chosen, &mark, request, cx),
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
