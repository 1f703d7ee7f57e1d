//! Writes a file in which each element has a fixed place: whole, or one frame at a time.

use std::io::Write;
use std::path::Path;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::GrowingFile;

use super::frames::{Finished, FrameSink, FrameType};
use super::sink::Sink;
use crate::model::{Array, Context, Order, Result, WriteOptions};
use crate::transform::{bytes_in_order, read_in_order};

/// How a file holds an array, if each element has a place that is known in advance.
#[derive(Debug)]
pub(crate) struct PlainLayout {
    /// All that comes before the elements.
    pub(crate) header: Vec<u8>,
    /// All that comes after them.
    pub(crate) trailer: Vec<u8>,
    /// The second file, for a format that has two.
    pub(crate) partner: Vec<u8>,
    pub(crate) order: Order,
    pub(crate) byte_order: ByteOrder,
}

impl PlainLayout {
    /// For little-endian elements, with nothing around them yet.
    pub(super) fn new(order: Order) -> Self {
        Self {
            header: Vec::new(),
            trailer: Vec::new(),
            partner: Vec::new(),
            order,
            byte_order: ByteOrder::Little,
        }
    }

    /// Writes the whole file of `array`, whose elements stay little-endian.
    pub(super) fn write(&self, array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
        if let Some(partner) = &mut sink.partner {
            partner.write_all(&self.partner)?;
        }
        sink.out.write_all(&self.header)?;
        read_in_order(array, self.order, sink.cx, &mut |block| {
            Ok(sink.out.write_all(block)?)
        })?;
        Ok(sink.out.write_all(&self.trailer)?)
    }
}

/// The layout of a file with so many frames. The length of its header must not depend on their number.
type LayoutOfFrames = fn(&FrameType, u64) -> Result<PlainLayout>;

/// A new file of little-endian frames.
pub(super) struct PlainFrames {
    file: GrowingFile,
    layout: LayoutOfFrames,
    order: Order,
    frame_type: FrameType,
    count: u64,
}

impl PlainFrames {
    pub(super) fn create(
        path: &Path,
        frame_type: FrameType,
        layout: LayoutOfFrames,
    ) -> Result<Box<dyn FrameSink>> {
        let PlainLayout { header, order, .. } = layout(&frame_type, 0)?;
        let file = GrowingFile::create(path, &header)?;
        Ok(Box::new(Self {
            file,
            layout,
            order,
            frame_type,
            count: 0,
        }))
    }
}

impl FrameSink for PlainFrames {
    fn frame_type(&self) -> FrameType {
        self.frame_type.clone()
    }

    fn write(&mut self, frame: &Array<'_>, cx: &Context) -> Result {
        // A new file gets its header at the end.
        self.file
            .append(&[], &bytes_in_order(frame, self.order, cx)?, 1)?;
        self.count += 1;
        Ok(())
    }

    fn finish(self: Box<Self>, _: &WriteOptions) -> Result<Finished> {
        let PlainLayout {
            header, partner, ..
        } = (self.layout)(&self.frame_type, self.count)?;
        let file = self.file.finish(&header, None)?;
        Ok(Finished { file, partner })
    }
}
