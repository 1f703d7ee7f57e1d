//! Writing one row of the square at a time.
//!
//! Only a row's cells right of the diagonal are stored. Those on its left must equal cells of earlier
//! rows, which are gone. So each column keeps a sum of the hashes of its cells so far.

use std::hash::BuildHasher;

use foldhash::quality::RandomState;
use gridfiles_io::AtomicFile;
use gridfiles_io::support::zeroed_vec;
use mmg_formats::dist::{Header, Writer};

use crate::formats::frames::{Finished, FrameSink, FrameType, Frames};
use crate::formats::mmg::{dtype_of, with_element};
use crate::model::{
    Array, Context, Loss, Number, Order, Result, Unsuitable, WriteOptions, to_native,
};
use crate::transform::bytes_in_order;

pub(super) const FRAMES: Frames = Frames {
    rank: Some(1),
    order: Order::RowMajor,
    create: |path, frame, _| {
        let points = frame.shape[0];
        let header = with_element!(frame.dtype, T => Header::of::<T>(points));
        Ok(Box::new(DistanceRows {
            writer: Writer::new(AtomicFile::create(path)?, &header)?,
            count: 0,
            column_sums: zeroed_vec(points)?,
            hasher: RandomState::default(),
        }))
    },
    appending: None,
};

struct DistanceRows {
    writer: Writer<AtomicFile>,
    count: usize,
    column_sums: Vec<u64>,
    hasher: RandomState,
}

impl DistanceRows {
    /// The hash of the distance between the point `earlier` and a later one.
    fn hash(&self, earlier: usize, distance: Number) -> u64 {
        self.hasher.hash_one((earlier, distance.canonical_bits()))
    }
}

impl FrameSink for DistanceRows {
    fn frame_type(&self) -> FrameType {
        FrameType {
            dtype: dtype_of(self.writer.header().element_type()),
            shape: vec![self.writer.header().size()],
        }
    }

    fn write(&mut self, frame: &Array<'_>, cx: &Context) -> Result {
        let row = self.count;
        if row == self.column_sums.len() {
            return Err(Unsuitable::SurplusRow { points: row }.into());
        }
        let bytes = bytes_in_order(frame, Order::RowMajor, cx)?;
        let mut distances = Vec::new();
        Number::decode(frame.dtype, &bytes, &mut distances);
        if !distances[row].is_zero() {
            let found = distances[row].to_text(frame.dtype);
            cx.require_lossy(Loss::Diagonal {
                row: row as u64,
                found,
            })?;
        }
        let hashes = (0..row).map(|column| self.hash(column, distances[column]));
        if hashes.fold(0, u64::wrapping_add) != self.column_sums[row] {
            cx.require_lossy(Loss::AsymmetricRow { row: row as u64 })?;
        }

        let right = &bytes[(row + 1) * frame.dtype.size() as usize..];
        with_element!(frame.dtype, T => self.writer.write::<T>(&to_native(right)))?;
        for (column, &distance) in distances.iter().enumerate().skip(row + 1) {
            let hash = self.hash(row, distance);
            self.column_sums[column] = self.column_sums[column].wrapping_add(hash);
        }
        self.count += 1;
        Ok(())
    }

    fn finish(self: Box<Self>, _: &WriteOptions) -> Result<Finished> {
        let points = self.column_sums.len();
        if self.count < points {
            return Err(Unsuitable::TooFewRows {
                found: self.count,
                points,
            }
            .into());
        }
        Ok(Some(self.writer.finish()?).into())
    }
}
