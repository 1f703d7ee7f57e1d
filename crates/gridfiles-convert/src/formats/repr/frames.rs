//! Writing one matrix at a time.

use mmg_formats::Element;
use mmg_formats::repr::{FrameWriter, Header};

use crate::formats::frames::{Appending, Finished, FrameSink, FrameType, Frames, Truncated};
use crate::formats::mmg::{dtype_of, with_element};
use crate::model::{Array, Context, Order, Result, WriteOptions, to_native};
use crate::transform::{bytes_in_order, for_each_entry};

pub(super) const FRAMES: Frames = Frames {
    rank: Some(2),
    order: Order::RowMajor,
    create: |path, frame, options| {
        let dims = [0, frame.shape[0], frame.shape[1]];
        let mut header = with_element!(frame.dtype, T => Header::of::<T>(dims));
        if options.sparse {
            header = header.sparse();
        }
        Ok(Box::new(FrameWriter::create(path, &header)?))
    },
    appending: Some(Appending {
        measure: mmg_formats::repr::measure_frames,
        resume: |path, truncated| {
            Ok(Box::new(match truncated {
                Truncated::Refuse => FrameWriter::append(path)?,
                Truncated::Salvage => FrameWriter::salvage(path)?,
            }))
        },
    }),
};

impl FrameSink for FrameWriter {
    fn frame_type(&self) -> FrameType {
        FrameType {
            dtype: dtype_of(self.header().element_type()),
            shape: self.header().dims()[1..].to_vec(),
        }
    }

    fn write(&mut self, frame: &Array<'_>, cx: &Context) -> Result {
        with_element!(frame.dtype, T => write_as::<T>(self, frame, cx))
    }

    fn flush(&mut self) -> Result {
        Ok(FrameWriter::flush(self)?)
    }

    fn finish(self: Box<Self>, _: &WriteOptions) -> Result<Finished> {
        Ok(self.into_file()?.into())
    }
}

fn write_as<T: Element>(writer: &mut FrameWriter, frame: &Array<'_>, cx: &Context) -> Result {
    if !frame.is_sparse() || writer.header().key_type().is_none() {
        let bytes = bytes_in_order(frame, Order::RowMajor, cx)?;
        return Ok(writer.write::<T>(&to_native(&bytes))?);
    }
    let columns = u128::from(frame.shape[1]);
    let mut entries = Vec::new();
    for_each_entry(frame, cx, |position, value| {
        let row = (position / columns) as u64;
        let column = (position % columns) as u64;
        entries.push((row, column, to_native::<T>(value)[0]));
        Ok(())
    })?;
    Ok(writer.write_entries(entries)?)
}
