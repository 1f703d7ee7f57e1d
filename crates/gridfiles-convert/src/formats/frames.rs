//! What a format provides if its files can be written one frame at a time.
//!
//! A frame is one index of the dimension that varies slowest.

use std::path::Path;

use gridfiles_io::{AtomicFile, Measure};

use crate::model::{Array, Context, DType, Order, Result, WriteOptions};

type Create = fn(&Path, FrameType, &WriteOptions) -> Result<Box<dyn FrameSink>>;
type Resume = fn(&Path, Truncated) -> Result<Box<dyn FrameSink>>;

/// How a format starts a file of frames.
#[derive(Clone, Copy)]
pub(crate) struct Frames {
    /// The number of dimensions of a frame, if it is fixed. A frame gains or loses 1s to fit.
    pub(crate) rank: Option<usize>,
    /// With the first dimension fastest, a frame is an index of the last, and otherwise of the first.
    pub(crate) order: Order,
    /// Starts a new file.
    pub(crate) create: Create,
    pub(crate) appending: Option<Appending>,
}

/// How a format adds frames to an existing file in place.
#[derive(Clone, Copy)]
pub(crate) struct Appending {
    pub(crate) resume: Resume,
    /// Lets a reader take a snapshot meanwhile.
    pub(crate) measure: Measure,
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

impl FrameType {
    /// The shape of `count` frames that are stored in `order`.
    pub(crate) fn stacked(&self, count: u64, order: Order) -> Vec<u64> {
        match order {
            Order::RowMajor => [&[count], &self.shape[..]].concat(),
            Order::ColumnMajor => [&self.shape[..], &[count]].concat(),
        }
    }
}

/// What is left to do when a file has its last frame.
pub(crate) struct Finished {
    /// A new file, which has yet to be committed.
    pub(crate) file: Option<AtomicFile>,
    /// The second file, for a format that has two.
    pub(crate) partner: Vec<u8>,
}

impl From<Option<AtomicFile>> for Finished {
    fn from(file: Option<AtomicFile>) -> Self {
        Self {
            file,
            partner: Vec::new(),
        }
    }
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

    fn finish(self: Box<Self>, options: &WriteOptions) -> Result<Finished>;
}
