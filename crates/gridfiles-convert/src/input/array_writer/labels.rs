//! The labels of the frames that an `ArrayWriter` has written, on their way to the side file.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use gridfiles_io::support::{is_at, saturating_product};

use crate::formats::FrameType;
use crate::input::output::trusting_context;
use crate::input::paths::resolve;
use crate::input::side::{
    self, Fingerprint, Main, Side, frame_labels, path_beside, set_aside_first_rows,
};
use crate::model::{Error, Extras, Losses, Order, Result, Texts};

/// The file that an appender has opened. A link that led to it may lead elsewhere by now.
pub(super) struct Appended {
    file: File,
    path: PathBuf,
    side_path: PathBuf,
}

impl Appended {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        Ok(Self {
            file: File::open(path)?,
            path: path.canonicalize()?,
            side_path: resolve(&path_beside(path)),
        })
    }

    /// What its side file says, with any keys as labels.
    fn saved(&self) -> Result<Option<Side<'static>>> {
        if !self.side_path.is_file() {
            return Ok(None);
        }
        let cx = trusting_context(Losses::Reading);
        let mut side = Side::read(&side::open(&self.side_path)?, &self.side_path, &cx)?;
        side.extras.unfold_labels();
        Ok(Some(side))
    }

    /// The names that its side file has for the values in each frame, or none.
    pub(super) fn value_names(&self, frame: &FrameType, order: Order) -> Result<Texts> {
        let mut extras = self.saved()?.map(|side| side.extras).unwrap_or_default();
        Ok(std::mem::take(value_names(&mut extras, frame, order)))
    }
}

fn are_frames_last(frame: &FrameType, order: Order) -> bool {
    order == Order::ColumnMajor && !frame.shape.is_empty()
}

fn value_names<'e>(extras: &'e mut Extras<'_>, frame: &FrameType, order: Order) -> &'e mut Texts {
    if are_frames_last(frame, order) {
        &mut extras.row_labels
    } else {
        &mut extras.column_names
    }
}

#[derive(Default)]
pub(super) struct FrameLabels {
    /// How many frames the writer has added since the labels were last saved.
    count: usize,
    /// Their labels. Those after the last frame that has one are left out.
    labels: Texts,
    /// The names of the values in each frame, unless they have been saved.
    pub(super) value_names: Texts,
}

impl FrameLabels {
    pub(super) fn count_frame(&mut self) {
        self.count += 1;
    }

    /// Returns false if there is no frame to give the label to.
    pub(super) fn label_last(&mut self, label: &str) -> bool {
        let Some(earlier) = self.count.checked_sub(1) else {
            return false;
        };
        self.labels.resize(earlier);
        self.labels.push(label);
        true
    }

    pub(super) fn is_empty(&self) -> bool {
        self.labels.is_empty() && self.value_names.is_empty()
    }

    /// Adds the labels to those of the `earlier` frames in `extras`.
    pub(super) fn add_to(
        &self,
        extras: &mut Extras<'_>,
        earlier: usize,
        frame: &FrameType,
        order: Order,
    ) {
        if !self.value_names.is_empty() {
            value_names(extras, frame, order).clone_from(&self.value_names);
        }
        let labels = frame_labels(extras, order, frame.shape.len() + 1);
        if labels.is_empty() && self.labels.is_empty() {
            return;
        }
        labels.resize(earlier);
        labels.append(&self.labels);
        labels.resize(earlier + self.count);
        extras.labels_frames = are_frames_last(frame, order);
    }

    /// Adds the labels to the side file of `target`, whose last frames they belong to. The caller has its lock.
    pub(super) fn append_to(
        &mut self,
        target: &Appended,
        frame: &FrameType,
        order: Order,
    ) -> Result {
        if self.is_empty() {
            return Ok(());
        }
        let Appended {
            file,
            path,
            side_path,
        } = target;
        if !is_at(file, path) {
            return Err(Error::of_file(path, Error::Changed));
        }
        let main = [Main::File(file)];
        let mut fingerprint = Fingerprint::of(&main)?;
        let frame_bytes = saturating_product(&frame.shape).saturating_mul(frame.dtype.size());
        let count_in = |fingerprint: &Fingerprint| {
            fingerprint.frames.as_ref().map_or(0, |frames| {
                ((frames.end - frames.start) / frame_bytes) as usize
            })
        };
        let mut extras = Extras::default();
        if let Some(old) = target.saved()? {
            extras = old.extras;
            if count_in(&old.fingerprint) == 1 {
                set_aside_first_rows(&mut extras, order);
            }
            let old_count = frame_labels(&mut extras, order, frame.shape.len() + 1).len();
            if !old.fingerprint.fits(&main)?
                || ![0, count_in(&old.fingerprint)].contains(&old_count)
            {
                return Err(Error::StaleSideFile {
                    side: side_path.clone(),
                    main: path.to_owned(),
                });
            }
            // Whoever has the file mapped for writing may go on changing it.
            fingerprint.hash = old.fingerprint.hash.and(fingerprint.hash);
        }
        self.add_to(
            &mut extras,
            count_in(&fingerprint).saturating_sub(self.count),
            frame,
            order,
        );
        extras.fold_labels();
        Side {
            fingerprint,
            extras,
        }
        .save(side_path, path)?;
        *self = Self::default();
        Ok(())
    }
}
