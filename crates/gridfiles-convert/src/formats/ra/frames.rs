//! Writing one index of the last dimension at a time.

use rawarray::FrameWriter;

use super::header_of;
use crate::formats::frames::{FrameSink, FrameType, Frames, Truncated};
use crate::model::{Array, Context, DType, Order, Result, WriteOptions};
use crate::transform::bytes_in_order;

pub(super) const FRAMES: Frames = Frames {
    rank: None,
    create: |path, frame, options| {
        let shape = [&frame.shape[..], &[0]].concat();
        let header = header_of(frame.dtype, &shape, options, false)?;
        Ok(Box::new(FrameWriter::create(path, &header)?))
    },
    resume: Some(|path, truncated| {
        Ok(Box::new(match truncated {
            Truncated::Refuse => FrameWriter::append(path)?,
            Truncated::Salvage => FrameWriter::salvage(path)?,
        }))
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

    fn finish(self: Box<Self>, options: &WriteOptions) -> Result {
        match &options.metadata {
            Some(metadata) => Ok(self.finish_with_metadata(metadata)?),
            None => Ok(FrameWriter::finish(*self)?),
        }
    }
}
