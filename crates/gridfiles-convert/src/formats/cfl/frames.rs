//! Writing one index of the last dimension at a time. The `.hdr` file is written at the end.

use std::io::Write;

use gridfiles_detect::Format;
use gridfiles_io::AtomicFile;
use gridfiles_io::support::Output;

use super::write_header;
use crate::formats::frames::{FrameSink, FrameType, Frames};
use crate::model::{Array, Context, Error, Order, Result, WriteOptions};
use crate::transform::bytes_in_order;

pub(super) const FRAMES: Frames = Frames {
    rank: None,
    create: |path, frame_type, _| {
        let extension = Format::Cfl.partner_extension().unwrap_or_default();
        let header_path = path.with_extension(extension);
        let header = AtomicFile::create(&header_path);
        Ok(Box::new(Series {
            data: Output::new(AtomicFile::create(path)?),
            header: header.map_err(|cause| Error::of_file(&header_path, cause))?,
            frame_type,
            count: 0,
        }))
    },
    resume: None,
};

struct Series {
    data: Output<AtomicFile>,
    header: AtomicFile,
    frame_type: FrameType,
    count: u64,
}

impl FrameSink for Series {
    fn frame_type(&self) -> FrameType {
        self.frame_type.clone()
    }

    fn write(&mut self, frame: &Array<'_>, cx: &Context) -> Result {
        self.data
            .write_all(&bytes_in_order(frame, Order::ColumnMajor, cx)?)?;
        self.count += 1;
        Ok(())
    }

    fn finish(mut self: Box<Self>, _: &WriteOptions) -> Result {
        let dims = [&self.frame_type.shape[..], &[self.count]].concat();
        write_header(&mut self.header, &dims, &[])?;
        Ok(AtomicFile::commit_pair(self.header, self.data.finish()?)?)
    }
}
