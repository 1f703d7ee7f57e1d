//! Writing one index of the last dimension at a time.

use rawarray::FrameWriter;

use super::header_of;
use crate::formats::frames::{Appending, Finished, FrameSink, FrameType, Frames, Truncated};
use crate::model::{Array, Context, DType, Order, Result, WriteOptions};
use crate::transform::bytes_in_order;

pub(super) const FRAMES: Frames = Frames {
    rank: None,
    order: Order::ColumnMajor,
    create: |path, frame, options| {
        let shape = frame.stacked(0, Order::ColumnMajor);
        let header = header_of(frame.dtype, &shape, options, false)?;
        Ok(Box::new(FrameWriter::create(path, &header)?))
    },
    appending: Some(Appending {
        measure: rawarray::measure_frames,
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
        let mut shape = self.header().dims().to_vec();
        shape.pop();
        let dtype = DType::from_element_type(self.header().element_type());
        FrameType { dtype, shape }
    }

    fn write(&mut self, frame: &Array<'_>, cx: &Context) -> Result {
        Ok(self.write_bytes(&bytes_in_order(frame, Order::ColumnMajor, cx)?)?)
    }

    fn flush(&mut self) -> Result {
        Ok(FrameWriter::flush(self)?)
    }

    fn finish(self: Box<Self>, options: &WriteOptions) -> Result<Finished> {
        Ok(self.into_file(options.metadata.as_deref())?.into())
    }
}
