//! Writing an array one frame at a time.

mod checks;
mod labels;

use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use gridfiles_detect::Format;
use gridfiles_io::AtomicFile;
use gridfiles_io::support::{Creation, LockedFile, Owner, saturating_product};

use self::checks::{check_options, frames_of, require_same};
use self::labels::{Appended, FrameLabels};
use super::Array;
use super::output::{creation, format_of, trusting_context};
use super::paths::partner_of_output;
use super::side;
use super::staged::Staged;
use crate::formats::{self, Finished, FrameSink, FrameType, Frames, Rank, Truncated};
use crate::model::{
    self, DType, Entries, Error, Extras, Losses, Order, ReadOptions, Result, Setting, Texts,
    Unsuitable, Usage, Warning, WriteOptions,
};
use crate::transform::{bytes_in_order, cast_array};

/// Writes a `.ra`, `.cfl`, `.npy`, `.mm-repr` or `.mm-dist` file one frame at a time.
///
/// A frame is one index of the last dimension of a `.ra` or a `.cfl`, and of the first dimension
/// elsewhere. For distances it is a whole row of the square. The first frame sets the shape and the
/// type. After [`with_dtype`](Self::with_dtype), each frame is converted to that type instead.
///
/// A writer belongs to the process that opened it. In a forked child it refuses to write, and dropping it
/// changes nothing. After a failed write to the file, every later call fails.
///
/// ```
/// use gridfiles_convert::{Array, ArrayWriter, WriteOptions};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("rows.npy");
///
/// let mut writer = ArrayWriter::create(&path, &WriteOptions::default())?;
/// writer.write(&Array::new(&[1u8, 2, 3], &[3])?)?;
/// writer.write_sparse(&[3], &[2], &Array::new(&[9u8], &[1])?)?;
/// writer.finish()?;
///
/// let file = gridfiles_convert::open(&path)?;
/// assert_eq!(file.array()?.to_vec::<u8>()?, [1, 2, 3, 0, 0, 9]);
/// # Ok::<(), gridfiles_convert::Error>(())
/// ```
#[must_use = "a new file is not there until `finish`"]
pub struct ArrayWriter {
    path: PathBuf,
    format: Format,
    frames: Frames,
    options: WriteOptions,
    dtype: Option<DType>,
    /// For a writer that appends in place.
    appending: Option<Truncated>,
    /// The file that such a writer has opened.
    appended: Option<Appended>,
    /// There is none until the type of the frames is known.
    sink: Option<Box<dyn FrameSink>>,
    /// Whether a sparse first frame makes the file sparse.
    follows_first_frame: bool,
    has_warned: bool,
    owner: Owner,
    has_failed: bool,
    labels: FrameLabels,
}

impl ArrayWriter {
    /// Starts a new file. An old file at `path` stays whole until [`finish`](Self::finish) replaces it.
    ///
    /// # Errors
    ///
    /// Fails if the format cannot be written in frames, or if an option does not apply to them.
    pub fn create(path: impl AsRef<Path>, options: &WriteOptions) -> Result<Self> {
        Self::new(path.as_ref(), options, None)
    }

    /// Adds frames to a plain `.ra` or a dense `.mm-repr` in place, as [`rawarray::FrameWriter::append`]
    /// does. If there is no such file, the first frame creates it.
    ///
    /// # Errors
    ///
    /// Fails if the file is of another kind, is truncated, or is being appended to by another writer.
    pub fn append(path: impl AsRef<Path>, options: &WriteOptions) -> Result<Self> {
        Self::new(path.as_ref(), options, Some(Truncated::Refuse))
    }

    /// Like [`append`](Self::append), but a truncated file is first cut back to its whole frames.
    pub fn salvage(path: impl AsRef<Path>, options: &WriteOptions) -> Result<Self> {
        Self::new(path.as_ref(), options, Some(Truncated::Salvage))
    }

    fn new(path: &Path, options: &WriteOptions, appending: Option<Truncated>) -> Result<Self> {
        let format = format_of(path, options)?;
        let frames = frames_of(format, path, appending)?;
        check_options(options, format, appending)?;

        let mut writer = Self {
            // The file is created later, perhaps from another working directory.
            path: std::path::absolute(path).map_err(|cause| Error::of_file(path, cause))?,
            format,
            frames,
            options: options.clone(),
            dtype: formats::module(format).only_type,
            appending,
            appended: None,
            sink: None,
            follows_first_frame: false,
            has_warned: false,
            owner: Owner::current(),
            has_failed: false,
            labels: FrameLabels::default(),
        };

        if appending.is_some() && path.exists() {
            writer.sink = Some(writer.resume()?);
        } else if path.is_file() || !path.exists() {
            // A path that will be refused is refused now, and not after all the frames.
            let creation = creation(&ReadOptions::default(), options);
            let file = creation
                .start(path)
                .map_err(|cause| Error::of_file(path, cause));
            match file {
                Ok(file) => drop(writer.start_partner(path, creation, &file)?),
                // Another appender has just created the file.
                Err(_) if appending.is_some() && path.exists() => {
                    writer.sink = Some(writer.resume()?)
                }
                Err(error) => return Err(error),
            }
        }
        Ok(writer)
    }

    /// Has each frame converted to `dtype`.
    pub fn with_dtype(mut self, dtype: DType) -> Self {
        self.dtype = Some(dtype);
        self
    }

    /// Makes a new file sparse if its first frame is, and if its format can be.
    pub fn sparse_like_first_frame(mut self) -> Self {
        let can_be_sparse = formats::module(self.format).takes(Setting::Sparse);
        self.follows_first_frame = can_be_sparse && self.appending.is_none();
        self
    }

    /// Adds a frame. Of the losses that [`WriteOptions::lossy`] allows, only the first gets a warning.
    ///
    /// # Errors
    ///
    /// Fails if the frame has another shape or type than the file's. The writer can be used further
    /// after that, and nothing that was written is lost.
    pub fn write(&mut self, frame: &Array<'_>) -> Result<Vec<Warning>> {
        self.add(frame.to_model())
    }

    /// Like [`write`](Self::write), for a frame of `shape` that is zero except at `positions`. Those
    /// count in row-major order and must increase, and `values` has one value for each.
    pub fn write_sparse(
        &mut self,
        shape: &[u64],
        positions: &[u64],
        values: &Array<'_>,
    ) -> Result<Vec<Warning>> {
        let is_increasing = positions.is_sorted_by(|one, next| one < next);
        let is_inside = positions
            .last()
            .is_none_or(|&last| last < saturating_product(shape));
        if !is_increasing || !is_inside || values.shape() != [positions.len() as u64] {
            return Err(Usage::SparseFrame.into());
        }
        let vector = values.to_model();
        let bytes = bytes_in_order(&vector, Order::RowMajor, &trusting_context(Losses::Refused))?;
        self.add(model::Array::from_entries(
            vector.dtype,
            shape.to_vec(),
            |_, visit| {
                let mut entries = Entries::default();
                for (&position, value) in positions
                    .iter()
                    .zip(bytes.chunks(vector.dtype.size() as usize))
                {
                    entries.push(position.into(), value);
                }
                visit(&mut entries)
            },
        ))
    }

    fn add(&mut self, frame: model::Array<'_>) -> Result<Vec<Warning>> {
        self.require_usable()?;
        let cx = trusting_context(Losses::Refused.unless_lossy(self.options.lossy));
        let mut frame = self.with_rank(frame)?;
        if let Some(dtype) = self.dtype {
            frame = cast_array(frame, dtype, &cx)?;
        }
        let found = FrameType {
            dtype: frame.dtype,
            shape: frame.shape.clone(),
        };
        let is_first = self.sink.is_none();
        if is_first && self.follows_first_frame {
            self.options.sparse = frame.is_sparse();
        }
        let sink = match self.sink.take() {
            Some(sink) => sink,
            None => self.start(found.clone())?,
        };
        let sink = self.sink.insert(sink);
        let written = require_same(&found, &sink.frame_type(), self.dtype.is_some())
            .and_then(|()| sink.write(&frame, &cx));
        if written.is_err() && is_first && self.appending.is_none() {
            // A refused frame does not set the type of the others.
            self.sink = None;
        }
        self.note(written)?;
        self.labels.count_frame();

        let mut warnings = cx.take_warnings();
        if self.has_warned {
            warnings.clear();
        }
        self.has_warned |= !warnings.is_empty();
        Ok(warnings)
    }

    /// Gives a label to the frame that has just been written. The labels go to the side file, when the writer is
    /// flushed or ends. A frame without a label has an empty one.
    pub fn label_last(&mut self, label: &str) -> Result {
        self.require_usable()?;
        if self.labels.label_last(label) {
            Ok(())
        } else {
            Err(Unsuitable::NoFrame.into())
        }
    }

    /// Like [`write`](Self::write), but also saves `names` for the frame's values, such as the column names of
    /// a table's row. The names go to the side file, and apply to all frames.
    ///
    /// In a `.ra` or a `.cfl`, there is a name for each index of the frame's first dimension. In other formats,
    /// there is one for each index of its last dimension.
    ///
    /// # Errors
    ///
    /// Also fails if the earlier frames have other names, or have them in another order.
    pub fn write_named(&mut self, frame: &Array<'_>, names: Texts) -> Result<Vec<Warning>> {
        let shape = frame.shape();
        let dim = if self.has_frames_last() {
            shape.first()
        } else {
            shape.last()
        };
        frame.require_labels(&names, dim)?;
        let mut known = self.labels.value_names.clone();
        if known.is_empty()
            && let Some((sink, file)) = self.sink.as_ref().zip(self.appended.as_ref())
        {
            known = file.value_names(&sink.frame_type(), self.frames.order)?;
        }
        if !known.is_empty() && known != names {
            return Err(Unsuitable::OtherColumns.into());
        }
        let warnings = self.write(frame)?;
        self.labels.value_names = names;
        Ok(warnings)
    }

    pub(crate) fn has_frames_last(&self) -> bool {
        self.frames.order == Order::ColumnMajor
    }

    /// When appending, brings the side file up to date.
    fn append_labels(&mut self) -> Result {
        match self.sink.as_ref().zip(self.appended.as_ref()) {
            Some((sink, file)) => {
                self.labels
                    .append_to(file, &sink.frame_type(), self.frames.order)
            }
            None => Ok(()),
        }
    }

    /// When appending, waits until the frames so far and their labels are on disk.
    pub fn flush(&mut self) -> Result {
        self.require_usable()?;
        let flushed = self.sink.as_mut().map_or(Ok(()), |sink| sink.flush());
        self.note(flushed)?;
        self.append_labels()
    }

    /// Ends the file. If it was appended to, or replaces another, this waits until it is on disk.
    ///
    /// # Errors
    ///
    /// Fails if a new file has no frame, or if distances lack a row. An old file then stays.
    pub fn finish(self) -> Result {
        let path = self.path.clone();
        let keeps_existing = self.options.keep_existing;
        self.finish_at(&path, keeps_existing)
    }

    /// Like [`finish`](Self::finish), for frames that may not be all, so that a new file replaces no old
    /// one. If there is one, the new file gets a name such as `scan.unfinished.ra`. Returns its path.
    pub fn finish_apart(self) -> Result<PathBuf> {
        let mut path = self.path.clone();
        let extension = self.path.extension().unwrap_or_default().to_string_lossy();
        let mut number = 1;
        while self.appending.is_none() && path.is_file() {
            let suffix = if number == 1 {
                String::new()
            } else {
                format!("-{number}")
            };
            path = self
                .path
                .with_extension(format!("unfinished{suffix}.{extension}"));
            number += 1;
        }
        self.finish_at(&path, true)?;
        Ok(path)
    }

    fn finish_at(mut self, path: &Path, keep_existing: bool) -> Result {
        self.require_usable()?;
        if self.appending.is_some() && !self.labels.is_empty() {
            self.flush()?;
        }
        let sink = match (self.sink.take(), self.appending) {
            (Some(sink), _) => sink,
            (None, Some(_)) => return Ok(()),
            (None, None) => return Err(Unsuitable::NoFrame.into()),
        };
        let finish = || {
            let mut labels = Extras::default();
            if !self.labels.is_empty() {
                self.labels
                    .add_to(&mut labels, 0, &sink.frame_type(), self.frames.order);
                if formats::module(self.format)
                    .arrays()
                    .is_some_and(|arrays| arrays.rank == Rank::Distances)
                {
                    labels.label_both_axes();
                }
            }
            let Finished { file, partner } = sink.finish(&self.options)?;
            let mut staged = Staged {
                file,
                ..Staged::default()
            };
            if let Some(file) = &mut staged.file {
                if keep_existing {
                    file.redirect(path)?;
                }
                let creation = Creation {
                    keep_existing,
                    ..Creation::default()
                };
                staged.partner = self.start_partner(path, creation, file)?;
            }
            if let Some(file) = &mut staged.partner {
                file.write_all(&partner)?;
            }
            let cx = trusting_context(Losses::Refused);
            staged.add_side_file(Some(path), labels, &cx)?;
            // A writer returns no warnings, and whoever gives labels expects them to be kept.
            cx.take_warnings();
            staged.commit(&self.options, &cx)
        };
        finish().map(drop).map_err(|error| error.blame_io_on(path))
    }

    fn start_partner(
        &self,
        path: &Path,
        creation: Creation,
        main: &AtomicFile,
    ) -> Result<Option<AtomicFile>> {
        let Some(extension) = self.format.partner_extension() else {
            return Ok(None);
        };
        let path = partner_of_output(path, extension, self.format)?;
        let partner = creation.start_partner(&path, main);
        partner
            .map(Some)
            .map_err(|cause| Error::of_file(&path, cause))
    }

    fn require_usable(&self) -> Result {
        let mut outcome = self.owner.require();
        if self.has_failed {
            outcome = Err(io::Error::other("an earlier write failed"));
        }
        outcome.map_err(|cause| Error::of_file(&self.path, cause))
    }

    /// Remembers if `outcome` is a failure of the file itself.
    fn note(&mut self, outcome: Result) -> Result {
        self.has_failed |= outcome.as_ref().is_err_and(|error| error.as_io().is_some());
        outcome.map_err(|error| error.blame_io_on(&self.path))
    }

    /// Opens the file in place, for a writer that appends.
    fn resume(&mut self) -> Result<Box<dyn FrameSink>> {
        let (appending, truncated) = self
            .frames
            .appending
            .zip(self.appending)
            .expect("the writer appends");
        let sink = (appending.resume)(&self.path, truncated)
            .map_err(|error| error.blame_io_on(&self.path))?;
        let appended = Appended::open(&self.path);
        self.appended = Some(appended.map_err(|cause| Error::of_file(&self.path, cause))?);
        Ok(sink)
    }

    fn start(&mut self, frame_type: FrameType) -> Result<Box<dyn FrameSink>> {
        let module = formats::module(self.format);
        module.require_type(frame_type.dtype, self.format)?;
        let blame = |error: Error| error.blame_io_on(&self.path);
        if self.appending.is_none() {
            return (self.frames.create)(&self.path, frame_type, &self.options).map_err(blame);
        }
        // Frames are appended to a file without any, unless another writer has made one by now.
        let shape = frame_type.stacked(0, self.frames.order);
        let empty = model::Array::from_entries(frame_type.dtype, shape, |_, _| Ok(()));
        let layout =
            (module.plain_layout)(&empty, &self.options, &trusting_context(Losses::Refused))?;
        let layout = layout.ok_or(Usage::NotForFrames {
            setting: Setting::Codec,
        })?;
        if !self.path.exists() {
            side::remove(&side::path_beside(&self.path))?;
        }
        let created =
            LockedFile::create_if_missing(&self.path, &[layout.header, layout.trailer].concat());
        created.map_err(|cause| Error::of_file(&self.path, cause))?;
        self.resume()
    }

    fn with_rank<'a>(&self, frame: model::Array<'a>) -> Result<model::Array<'a>> {
        let shape = frame.shape.clone();
        if frame.len() == 0 {
            return Err(Unsuitable::EmptyFrame { shape }.into());
        }
        let Some(rank) = self.frames.rank else {
            return Ok(frame);
        };
        let mut frame = frame.squeezed(rank);
        let Some(lacking) = rank.checked_sub(frame.shape.len()) else {
            return Err(Unsuitable::FrameRank { shape, most: rank }.into());
        };
        frame.shape.splice(0..0, vec![1; lacking]);
        Ok(frame)
    }
}

/// Frames that have been appended stay in the file, and so their labels must.
impl Drop for ArrayWriter {
    fn drop(&mut self) {
        if self.owner.require().is_ok() {
            let _ = self.append_labels();
        }
    }
}

impl fmt::Debug for ArrayWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArrayWriter")
            .field("path", &self.path)
            .finish_non_exhaustive()
    }
}
