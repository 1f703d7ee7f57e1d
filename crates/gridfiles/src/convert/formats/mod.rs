//! A module a format, each with a source, a sink or both. A new format adds an arm to [`open`]
//! and to [`write_data`].

mod csv;
mod dist;
mod dot;
mod edges;
mod json;
mod map;
mod mgs;
mod mmg;
mod mtrx;
mod mtx;
mod npy;
mod ra;
mod repr;

use std::io::Write;
use std::path::Path;

use gridfiles_io::support::Output;

pub(super) use self::csv::guard_formula;
use super::context::Context;
use super::data::{Content, Data, Extras};
use super::look::Description;
use super::{Error, Result};
use crate::{AtomicFile, Format};

/// An opened file.
pub(super) trait Source {
    fn describe(&self, cx: &Context<'_>) -> Result<Description>;

    fn validate(&self, cx: &Context<'_>) -> Result;

    /// The data in a neutral shape, which may be the one that suits [`Context::target`].
    fn data<'s>(&'s self, cx: &'s Context<'s>) -> Result<Data<'s>>;

    /// Writes the target directly, where a neutral shape would lose something or cost too much.
    fn rewrite(&self, _out: &mut dyn Write, _cx: &Context<'_>) -> Option<Result> {
        None
    }
}

pub(super) fn open<'a>(
    format: Format,
    bytes: &'a [u8],
    pair_data: &'a [u8],
    cx: &Context<'_>,
) -> Result<Box<dyn Source + 'a>> {
    Ok(match format {
        Format::RawArray => Box::new(ra::open(bytes, cx)?),
        Format::MmRepr => Box::new(repr::open(bytes, cx)?),
        Format::MmDist => Box::new(dist::open(bytes, cx)?),
        Format::Map => Box::new(map::open(bytes, cx)?),
        Format::Mgs | Format::Mgz => mgs::open(bytes, cx)?,
        Format::MgsPair => Box::new(mgs::open_pair(bytes, pair_data, cx)?),
        Format::Mtrx => Box::new(mtrx::open(bytes, cx)?),
        Format::Npy => Box::new(npy::open(bytes, cx)?),
        Format::Csv | Format::Tsv => Box::new(csv::open(bytes, format, cx)?),
        Format::MatrixMarket => Box::new(mtx::open(bytes, cx)?),
        Format::Edges => Box::new(edges::open(bytes, cx)?),
        Format::Dot | Format::Json => {
            return Err(Error::unsuitable(
                format!("{format} is only written"),
                "it cannot be an input",
            ));
        }
    })
}

pub(super) enum Destination<'a> {
    Stream(&'a mut dyn Write),
    Path(&'a Path),
}

pub(super) fn write(
    source: &dyn Source,
    destination: Destination<'_>,
    format: Format,
    cx: &Context<'_>,
) -> Result {
    let to_stream = |out: &mut dyn Write| {
        source.rewrite(out, cx).unwrap_or_else(|| {
            with_data(source, cx, |content, extras| {
                write_data(content, extras, out, format, cx)
            })
        })
    };
    match (destination, format) {
        (Destination::Path(path), Format::MgsPair) => with_data(source, cx, |content, extras| {
            mgs::save_pair(content.into_graph(extras, cx)?, path, cx)
        }),
        (Destination::Stream(out), _) => to_stream(out),
        (Destination::Path(path), _) => {
            let mut file = AtomicFile::create(path)?;
            to_stream(&mut file)?;
            Ok(file.commit()?)
        }
    }
}

fn with_data<'a>(
    source: &'a dyn Source,
    cx: &'a Context<'a>,
    sink: impl FnOnce(Content<'a>, &mut Extras<'a>) -> Result,
) -> Result {
    let Data {
        content,
        mut extras,
    } = source.data(cx)?;
    sink(content, &mut extras)?;
    extras.warn_of_rest(cx);
    Ok(())
}

fn write_data<'a>(
    content: Content<'a>,
    extras: &mut Extras<'a>,
    out: &mut dyn Write,
    format: Format,
    cx: &'a Context<'a>,
) -> Result {
    let mut output = Output::new(out);
    let (out, condensed) = (&mut output, cx.write.condensed);
    match (format, content) {
        (Format::Csv | Format::Tsv, Content::Records(records)) => {
            csv::write_records(&records, out, format)?
        }
        (Format::Json, Content::Records(records)) => json::write_records(&records, out)?,
        (Format::Mtrx, Content::Records(records)) => {
            mtrx::write_records(&records, extras, out, cx)?
        }
        (Format::Json, content @ Content::Graph(_)) if !condensed => {
            json::write_graph(&content.into_graph(extras, cx)?, extras, out, cx)?
        }
        (Format::MatrixMarket, content)
            if !condensed && (cx.write.sparse || matches!(content, Content::Graph(_))) =>
        {
            mtx::write_graph(content.into_graph(extras, cx)?, extras, out, cx)?;
        }

        (Format::RawArray, content) => {
            ra::write(&content.into_array(extras, cx)?, extras, out, cx)?
        }
        (Format::MmRepr, content) => repr::write(content.into_array(extras, cx)?, out, cx)?,
        (Format::MmDist, content) => dist::write(content.into_array(extras, cx)?, out, cx)?,
        (Format::Mtrx, content) => {
            mtrx::write_array(&content.into_array(extras, cx)?, extras, out, cx)?
        }
        (Format::Npy, content) => npy::write(&content.into_array(extras, cx)?, out, cx)?,
        (Format::Csv | Format::Tsv, content) => {
            csv::write_array(content.into_array(extras, cx)?, extras, out, format, cx)?
        }
        (Format::MatrixMarket, content) => {
            mtx::write_array(content.into_array(extras, cx)?, extras, out, cx)?
        }
        (Format::Json, content) => json::write_array(&content.into_array(extras, cx)?, out, cx)?,

        (Format::Map, content) => map::write(content.into_graph(extras, cx)?, extras, out, cx)?,
        (Format::Mgs | Format::Mgz, content) => {
            mgs::write(content.into_graph(extras, cx)?, out, format, cx)?
        }
        (Format::Edges, content) => edges::write(&content.into_graph(extras, cx)?, out, cx)?,
        (Format::Dot, content) => dot::write(&content.into_graph(extras, cx)?, extras, out, cx)?,
        (Format::MgsPair, _) => {
            return Err(Error::Options(
                "an MGS pair is two files, so it needs a path, not a stream".to_owned(),
            ));
        }
    }
    Ok(output.finish().map(drop)?)
}
