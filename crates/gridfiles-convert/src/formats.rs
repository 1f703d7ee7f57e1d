//! A module for each format, with one [`Module`] value that says what the format holds and has its
//! source and its sinks. This file alone knows them all.
//!
//! A source turns a file's bytes into one of the model's three shapes, and a sink writes one. Neither
//! knows the other end. The plan reads the target's `Module` and makes the data fit it, so a sink gets
//! only the shapes and the types that its module declares.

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
mod plain;
mod ra;
mod repr;
mod sink;
mod source;

use gridfiles_detect::Format;
use gridfiles_io::Extent;

pub(crate) use self::delimited::{escape_cell, is_in_doubt};
pub(crate) use self::frames::{Finished, FrameSink, FrameType, Frames, Truncated};
pub(crate) use self::ids::Ids;
pub(crate) use self::mgs::order_by_bisection;
pub(crate) use self::module::{Arrays, Graphs, Listing, LongText, Module, Rank};
pub(crate) use self::plain::PlainLayout;
pub(crate) use self::sink::Sink;
pub(crate) use self::source::{ListIndex, Origin, Source};
use crate::model::{Context, Result, Setting, Unsuitable};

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

/// The formats whose modules pass `test`. Advice lists these, so that no format names another.
pub(crate) fn those_that(test: impl Fn(&Module) -> bool) -> Vec<Format> {
    let formats = Format::ALL.iter().copied();
    formats.filter(|&format| test(&module(format))).collect()
}

/// Finds the frames of a file that can be appended to, whatever its format.
pub(crate) fn measure_frames(start: &[u8]) -> Option<Extent> {
    let mut formats = Format::ALL.iter();
    formats.find_map(|&format| (module(format).frames?.appending?.measure)(start))
}

/// The formats that hold records.
pub(crate) fn of_records() -> Vec<Format> {
    those_that(|module| module.records.is_some())
}

pub(crate) fn open<'a>(origin: Origin<'a>, cx: &Context) -> Result<Box<dyn Source<'a> + 'a>> {
    let module = module(origin.format);
    let Some(open) = module.open else {
        return Err(Unsuitable::WriteOnly {
            format: origin.format,
        }
        .into());
    };
    cx.mark_used(&[Setting::From]);
    cx.mark_used(module.read_settings);
    open(origin, cx)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Family;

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
        let holders = those_that(|module| module.types.contains(&Family::Opaque));
        assert_eq!(holders, [Format::RawArray, Format::Npy]);
    }
}
