//! A module for each format, with one [`Module`] value that says what the format holds and has its
//! source and its sinks. This file alone knows them all.

mod cfl;
mod delimited;
mod dist;
mod dot;
mod frames;
mod ids;
mod json;
mod map;
mod mgs;
mod mmg;
mod module;
mod mtrx;
mod mtx;
mod npy;
mod phylip;
mod ra;
pub(crate) mod remedy;
mod repr;
mod sink;
mod source;

use gridfiles_detect::{Format, Setting};

pub(crate) use self::delimited::escape_cell;
pub(crate) use self::frames::{FrameSink, FrameType, Frames, Truncated};
pub(crate) use self::ids::Ids;
pub(crate) use self::map::take_own_extras;
pub(crate) use self::mgs::order_by_bisection;
pub(crate) use self::module::{Arrays, Graphs, Listing, LongText, Module, Rank};
pub(crate) use self::npy::descr;
pub(crate) use self::sink::{PlainLayout, Sink};
pub use self::source::Parts;
pub(crate) use self::source::{ListIndex, Origin, Source, no_parts};
use crate::model::{Context, Error, Result};

pub(crate) fn module(format: Format) -> Module {
    match format {
        Format::RawArray => ra::MODULE,
        Format::MmRepr => repr::MODULE,
        Format::MmDist => dist::MODULE,
        Format::Map => map::MODULE,
        Format::Mgs => mgs::PLAIN,
        Format::Mgz => mgs::COMPRESSED,
        Format::MgsPair => mgs::PAIR,
        Format::Mtrx => mtrx::MODULE,
        Format::Npy => npy::MODULE,
        Format::Csv | Format::Tsv => delimited::TABLE,
        Format::MatrixMarket => mtx::MODULE,
        Format::Edges => delimited::LIST,
        Format::Dot => dot::MODULE,
        Format::Json => json::MODULE,
        Format::Cfl => cfl::MODULE,
        Format::Phylip => phylip::MODULE,
        // `Format` is another crate's, so a test checks that this list is whole.
        _ => unreachable!("{format} has no module"),
    }
}

pub(crate) fn open<'a>(origin: Origin<'a>, cx: &Context) -> Result<Box<dyn Source<'a> + 'a>> {
    let module = module(origin.format);
    let Some(open) = module.open else {
        let cause = format!(
            "gridfiles can write {} files, but not read them",
            origin.format
        );
        return Err(Error::unsuitable(cause, "choose another input"));
    };
    cx.mark_used(&[Setting::From]);
    cx.mark_used(module.read_settings);
    open(origin, cx)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{DType, Family};

    #[test]
    fn every_format_has_a_module_that_writes_something() {
        for &format in Format::ALL {
            let module = module(format);
            assert!(
                module.arrays.is_some() || module.graphs.is_some(),
                "{format}"
            );
        }
    }

    /// The model is below the formats, so it cannot make this list from them.
    #[test]
    fn the_advice_for_opaque_records_lists_the_formats_that_hold_them() {
        static HOLDERS: remedy::Remedy =
            remedy::Remedy::new("hold them", |module| module.types.contains(&Family::Opaque));
        let error = DType::record(3).require_numbers().unwrap_err();
        assert!(matches!(error, Error::Unsuitable { remedy, .. } if remedy == HOLDERS.text()));
    }
}
