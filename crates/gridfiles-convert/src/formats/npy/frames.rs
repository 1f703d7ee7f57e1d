//! Writing one index of the first dimension at a time.

use gridfiles_io::support::GrowingFile;

use super::write::header_of;
use crate::formats::frames::{FrameSink, FrameType, Frames};
use crate::model::{Array, Context, Order, Result, WriteOptions};
use crate::transform::bytes_in_order;

pub(super) const FRAMES: Frames = Frames {
    rank: None,
    create: |path, frame_type, _| {
        // The header has room for any count, so that it can be replaced at the end.
        let longest = header_for(&frame_type, u64::MAX, 0)?;
        Ok(Box::new(Stack {
            file: GrowingFile::create(path, &longest)?,
            header_len: longest.len(),
            frame_type,
            count: 0,
        }))
    },
    resume: None,
};

struct Stack {
    file: GrowingFile,
    header_len: usize,
    frame_type: FrameType,
    count: u64,
}

fn header_for(frame: &FrameType, count: u64, least_len: usize) -> Result<Vec<u8>> {
    let shape = [&[count], &frame.shape[..]].concat();
    header_of(frame.dtype, &shape, Order::RowMajor, least_len)
}

impl FrameSink for Stack {
    fn frame_type(&self) -> FrameType {
        self.frame_type.clone()
    }

    fn write(&mut self, frame: &Array<'_>, cx: &Context) -> Result {
        let bytes = bytes_in_order(frame, Order::RowMajor, cx)?;
        let header = header_for(&self.frame_type, self.count + 1, self.header_len)?;
        self.file.append(header, &bytes, 1)?;
        self.count += 1;
        Ok(())
    }

    fn finish(self: Box<Self>, _: &WriteOptions) -> Result {
        let header = header_for(&self.frame_type, self.count, self.header_len)?;
        Ok(self.file.finish(&header, None)?)
    }
}
