//! One file of which several processes each write their own regions.
//!
//! Every process works out the same [`Regions`] from the array's type and shape. One of them creates
//! the file under a name that ends in `.unfinished`, and commits it when all blocks are in. A block is written in runs,
//! each to its own place, so writing it twice does no harm.

use std::fs::{File, OpenOptions};
use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use gridfiles_detect::signature::has_gzip_extension;
use gridfiles_io::support::{Creation, swap_bytes};
use gridfiles_io::{AtomicFile, ByteOrder};

use super::Array;
use super::output::{Conversion, Destination, creation, format_of};
use super::region_triangle::{Asymmetry, Triangle};
use super::staged::Staged;
use crate::formats::PlainLayout;
use crate::model::{
    self, Content, Context, DType, Error, Extras, Loss, Losses, Order, ReadOptions, Result,
    Setting, Unsuitable, Usage, Warning, WriteOptions,
};
use crate::plan::Planner;
use crate::transform::{cast_array, read_in_order};

/// Where each element of an array goes in a plain file, so that several processes can write it.
///
/// Each process makes the same [`plan`](Self::plan). One of them [creates](Self::create) the file, each
/// [writes](Self::write) its blocks, and the first then [commits](RegionFile::commit) the file.
#[derive(Debug)]
pub struct Regions {
    target: PathBuf,
    read: ReadOptions,
    options: WriteOptions,
    layout: PlainLayout,
    /// The type in the file.
    dtype: DType,
    /// The bytes of all the elements in the file.
    stored_len: u64,
    shape: Vec<u64>,
    /// The side of a square of which the file holds only the upper triangle.
    points: Option<u64>,
    are_distances: bool,
}

/// What writing one block has found.
#[derive(Debug)]
pub struct Receipt {
    /// The block's share of the check that distances are symmetric.
    pub asymmetry: Asymmetry,
    /// The first loss of each kind: a value that changed, and a diagonal that was dropped.
    pub losses: [Option<Warning>; 2],
}

fn context(read: &ReadOptions, write: &WriteOptions) -> Context {
    Context::trusting(read, Losses::Refused.unless_lossy(write.lossy))
}

impl Regions {
    /// Fails where saving such an array at `target` would, whatever its values.
    pub fn plan(
        target: &Path,
        dtype: DType,
        shape: &[u64],
        read: &ReadOptions,
        options: &WriteOptions,
    ) -> Result<(Self, Vec<Warning>)> {
        let format = format_of(target, options)?;
        let Conversion { module, cx, .. } = Conversion::new(
            format,
            read,
            options,
            &Destination::Path(target),
            Context::trusting,
        )?;
        if format.is_text() || module.arrays().is_none() || has_gzip_extension(target) {
            return Err(Usage::NoRegions.into());
        }
        if !read.labels.is_empty() && shape.first() != Some(&(read.labels.len() as u64)) {
            return Err(Unsuitable::ArrayLabels {
                count: read.labels.len(),
                shape: shape.to_vec(),
            }
            .into());
        }
        cx.mark_used(&[Setting::Labels]);
        let zeros = model::Array::from_entries(dtype, shape.to_vec(), |_, _| Ok(()));
        let len = zeros.len();
        let mut planner = Planner::new(Extras::default(), options, &cx);
        let Content::Array(stored) = planner.fit(Content::Array(zeros), format, &module)? else {
            return Err(Usage::NoRegions.into());
        };
        let layout = (module.plain_layout)(&stored, options, &cx)?;
        let stored_len = stored.len().saturating_mul(stored.dtype.size());
        if stored_len > u64::MAX / 2 {
            return Err(Unsuitable::TooLarge {
                shape: shape.to_vec(),
            }
            .into());
        }
        let regions = Self {
            target: target.to_owned(),
            read: read.clone(),
            options: options.clone(),
            layout: layout.ok_or(Usage::NoRegions)?,
            dtype: stored.dtype,
            stored_len,
            shape: shape.to_vec(),
            are_distances: stored.points().is_some(),
            points: stored.points().filter(|_| stored.len() != len),
        };
        Ok((regions, cx.take_warnings()))
    }

    /// The order in which the array's elements are in the file.
    pub fn order(&self) -> Order {
        match self.points {
            Some(_) => Order::RowMajor,
            None => self.layout.order,
        }
    }

    /// Creates the file with its header, beside the target.
    pub fn create(&self) -> Result<RegionFile> {
        let (mut file, path) = Creation {
            always_syncs: true,
            ..creation(&self.read, &self.options)
        }
        .start_shared(&self.target)?;
        file.write_all(&self.layout.header)?;
        // An NFS client fills the rest of a page past the end with zeros, over others' bytes. So the
        // file has its full length before anyone else opens it.
        if let Some(last) = self.stored_len.checked_sub(1) {
            file.seek(SeekFrom::Current(last as i64))?;
            file.write_all(&[0])?;
        }
        file.write_all(&self.layout.trailer)?;
        file.as_regular_file().map_or(Ok(()), File::sync_all)?;
        Ok(RegionFile {
            file,
            path,
            target: self.target.clone(),
            has_like_axes: self.are_distances,
        })
    }

    /// Writes and syncs the block whose first element has the index `start`, to the file at
    /// [`RegionFile::path`]. That is never created here, so a write that comes too late fails.
    pub fn write(&self, path: &Path, start: &[u64], block: &Array<'_>) -> Result<Receipt> {
        let cx = context(&self.read, &self.options);
        let diagonal_cx = context(&self.read, &self.options);
        let axes = self.axes(start, block.shape())?;
        let block = cast_array(block.to_model(), self.dtype, &cx)?;
        let opened = OpenOptions::new().write(true).open(path);
        let mut file = opened.map_err(|cause| Error::of_file(path, cause))?;
        let mut triangle = self.points.map(|points| Triangle::new(points, self.dtype));
        let mut put = |position: u64, run: &[u8]| self.put(&mut file, position, run);
        for_each_run(
            &block,
            &axes,
            self.order(),
            &cx,
            |position, run| match &mut triangle {
                Some(triangle) => triangle.take(position, run, &diagonal_cx, &mut put),
                None => put(position, run),
            },
        )?;
        file.sync_data()?;
        let asymmetry = triangle.map(Triangle::finish).unwrap_or_default();
        let losses = [cx, diagonal_cx].map(|cx| {
            cx.take_warnings()
                .into_iter()
                .find(|warning| matches!(warning, Warning::Lost(_)))
        });
        Ok(Receipt { asymmetry, losses })
    }

    /// The block's axes, the fastest first. Fails unless it lies within the array.
    fn axes(&self, start: &[u64], block_shape: &[u64]) -> Result<Vec<Axis>> {
        let mut axes = Vec::new();
        for ((&start, &len), &dim) in start.iter().zip(block_shape).zip(&self.shape) {
            axes.push(Axis { start, len, dim });
        }
        let has_rank = start.len() == self.shape.len() && block_shape.len() == self.shape.len();
        let is_within = |axis: &Axis| axis.start.saturating_add(axis.len) <= axis.dim;
        if !has_rank || !axes.iter().all(is_within) {
            let [block, start, shape] = [block_shape, start, &self.shape].map(<[u64]>::to_vec);
            return Err(Usage::BlockOutside {
                block,
                start,
                shape,
            }
            .into());
        }
        if self.order() == Order::RowMajor {
            axes.reverse();
        }
        Ok(axes)
    }

    /// Writes little-endian elements, from the file's element number `position` on.
    fn put(&self, file: &mut File, position: u64, run: &[u8]) -> Result {
        let offset = self.layout.header.len() as u64 + position * self.dtype.size();
        file.seek(SeekFrom::Start(offset))?;
        if self.layout.byte_order == ByteOrder::Little {
            return Ok(file.write_all(run)?);
        }
        let mut swapped = run.to_vec();
        swap_bytes(&mut swapped, self.dtype.swap_unit());
        Ok(file.write_all(&swapped)?)
    }
}

/// The file that is being filled. It is removed if it is dropped uncommitted.
#[derive(Debug)]
pub struct RegionFile {
    file: AtomicFile,
    path: PathBuf,
    target: PathBuf,
    /// Whether labels name the columns as well as the rows.
    has_like_axes: bool,
}

impl RegionFile {
    /// Its path until it is committed, which ends in `.unfinished`.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Replaces the target, given what [`Regions::write`] returned for each block, once each.
    pub fn commit(
        self,
        blocks: &[Asymmetry],
        read: &ReadOptions,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        let cx = context(read, options);
        cx.mark_used(&[Setting::DType, Setting::Condensed, Setting::Labels]);
        if !Asymmetry::cancels_out(blocks) {
            cx.require_lossy(Loss::Asymmetric)?;
        }
        let mut labels = Extras {
            row_labels: read.labels.iter().collect(),
            ..Extras::default()
        };
        if self.has_like_axes {
            labels.column_names = labels.row_labels.clone();
        }
        let mut staged = Staged {
            file: Some(self.file),
            ..Staged::default()
        };
        staged.add_side_file(Some(&self.target), labels, &cx)?;
        staged.commit(options, &cx)
    }
}

/// The part of one of the array's dimensions that a block covers.
struct Axis {
    start: u64,
    len: u64,
    dim: u64,
}

/// Visits each run of the block's elements that are side by side in the whole array, with the
/// position of the first there.
fn for_each_run(
    block: &model::Array<'_>,
    axes: &[Axis],
    order: Order,
    cx: &Context,
    mut visit: impl FnMut(u64, &[u8]) -> Result,
) -> Result {
    // A run goes on past each axis that the block covers whole.
    let mut run_len = 1;
    for axis in axes {
        run_len *= axis.len;
        if axis.len != axis.dim {
            break;
        }
    }
    let size = block.dtype.size();
    let mut done = 0;
    read_in_order(block, order, cx, &mut |mut bytes| {
        while !bytes.is_empty() {
            let len = (run_len - done % run_len).min(bytes.len() as u64 / size);
            let run;
            (run, bytes) = bytes.split_at((len * size) as usize);
            visit(locate(axes, done), run)?;
            done += len;
        }
        Ok(())
    })
}

/// Where in the whole array the block's element number `position` is.
fn locate(axes: &[Axis], mut position: u64) -> u64 {
    let mut located = 0;
    let mut stride = 1;
    for axis in axes {
        located += (axis.start + position % axis.len) * stride;
        position /= axis.len;
        stride *= axis.dim;
    }
    located
}
