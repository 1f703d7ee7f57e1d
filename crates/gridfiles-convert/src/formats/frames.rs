//! What a format provides if its files can be written one frame at a time.
//!
//! A frame is one index of the dimension that varies slowest.

use std::path::Path;

use crate::model::{Array, Context, DType, Result, WriteOptions};

type Create = fn(&Path, FrameType, &WriteOptions) -> Result<Box<dyn FrameSink>>;
type Resume = fn(&Path, Truncated) -> Result<Box<dyn FrameSink>>;

/// How a format starts a file of frames.
#[derive(Clone, Copy)]
pub(crate) struct Frames {
    /// The number of dimensions of a frame, if it is fixed. A frame gains or loses 1s to fit.
    pub(crate) rank: Option<usize>,
    /// Starts a new file, which replaces an old one when it is finished.
    pub(crate) create: Create,
    /// Opens an existing file to add frames in place.
    pub(crate) resume: Option<Resume>,
}

/// What to do with an existing file that ends within a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Truncated {
    Refuse,
    Salvage,
}

/// What all the frames of a file have in common.
#[derive(Clone, PartialEq)]
pub(crate) struct FrameType {
    pub(crate) dtype: DType,
    pub(crate) shape: Vec<u64>,
}

/// A file that is being written.
pub(crate) trait FrameSink: Send {
    fn frame_type(&self) -> FrameType;

    /// Adds a frame of the file's type. If the frame is refused, nothing has been written.
    fn write(&mut self, frame: &Array<'_>, cx: &Context) -> Result;

    /// For a file that is changed in place, waits until its frames are on disk.
    fn flush(&mut self) -> Result {
        Ok(())
    }

    fn finish(self: Box<Self>, options: &WriteOptions) -> Result;
}
