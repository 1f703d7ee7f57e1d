//! The labels of the frames that an `ArrayWriter` has written, on their way to the side file.

use std::fs::File;
use std::path::Path;

use gridfiles_io::support::saturating_product;

use super::output::trusting_context;
use super::side::{Fingerprint, Main, Side, frame_labels, path_beside};
use crate::formats::FrameType;
use crate::model::{Error, Extras, KeyRole, Losses, Order, Result, Texts};

#[derive(Default)]
pub(super) struct FrameLabels {
    /// How many frames the writer has added since the labels were last saved.
    count: usize,
    /// Their labels. Those after the last frame that has one are left out.
    labels: Texts,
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
        self.labels.is_empty()
    }

    /// Adds the labels to those of the `earlier` frames in `extras`.
    pub(super) fn add_to(
        &self,
        extras: &mut Extras<'_>,
        earlier: usize,
        frame: &FrameType,
        order: Order,
    ) {
        extras.labels_frames = order == Order::ColumnMajor && !frame.shape.is_empty();
        let labels = frame_labels(extras, order, frame.shape.len() + 1);
        labels.resize(earlier);
        labels.append(&self.labels);
        labels.resize(earlier + self.count);
    }

    /// Adds the labels to the side file of `path`, whose last frames they belong to. The caller has its lock.
    pub(super) fn append_to(&mut self, path: &Path, frame: &FrameType, order: Order) -> Result {
        if self.is_empty() {
            return Ok(());
        }
        let file = File::open(path)?;
        let main = [Main::File(&file)];
        let mut fingerprint = Fingerprint::of(&main)?;
        let frame_bytes = saturating_product(&frame.shape).saturating_mul(frame.dtype.size());
        let count_in = |fingerprint: &Fingerprint| {
            fingerprint.frames.as_ref().map_or(0, |frames| {
                ((frames.end - frames.start) / frame_bytes) as usize
            })
        };
        let side_path = path_beside(path);
        let mut extras = Extras::default();
        if side_path.is_file() {
            let old = Side::read(&side_path, &trusting_context(Losses::Reading))?;
            extras = old.extras;
            if let Some((keys, role)) = extras.keys.take() {
                extras.row_labels = keys.to_texts();
                if role == KeyRole::Points {
                    extras.column_names = keys.to_texts();
                }
            }
            let old_count = frame_labels(&mut extras, order, frame.shape.len() + 1).len();
            if !old.fingerprint.fits(&main)?
                || ![0, count_in(&old.fingerprint)].contains(&old_count)
            {
                return Err(Error::StaleSideFile {
                    side: side_path,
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
        .save(&side_path, path)?;
        *self = Self::default();
        Ok(())
    }
}
