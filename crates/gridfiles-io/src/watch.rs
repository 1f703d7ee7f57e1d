//! Tells whether a file still has the data that it had when it was opened.
//!
//! A file has changed if its length or its time of modification has. The exception is a file that one of
//! our own writers appends to, whose old frames stay as they are. Such a change is believed if an
//! appender is, or just was, at work, and if some samples of the old frames are still the same.

use std::fs::{File, Metadata};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, UNIX_EPOCH};

use crate::support::read_up_to_at;
use crate::{Measure, Snapshot, os};

const SAMPLES: u64 = 8;
const SAMPLE_BYTES: u64 = 512;
/// A write that ended longer ago has left all its traces.
const RECENT: Duration = Duration::from_secs(2);

/// What a file was like at one moment.
#[derive(Clone, Debug)]
pub struct Version {
    /// The length, and the time of modification in nanoseconds.
    stamp: [u64; 2],
    inode: u64,
    /// When the file or its status last changed. A program can set the time in the stamp back, but not this.
    touched: u64,
    /// Whether an appender was at work, so that the stamp can change without a new frame.
    is_busy: bool,
    /// The hash of the samples.
    digest: u64,
    snapshot: Option<Snapshot>,
}

fn stamp_of(status: &Metadata) -> [u64; 2] {
    let modified = status.modified().unwrap_or(UNIX_EPOCH);
    let since_epoch = modified
        .duration_since(UNIX_EPOCH)
        .unwrap_or_else(|before| before.duration());
    [status.len(), since_epoch.as_nanos() as u64]
}

impl Version {
    /// The version of a regular file whose status has just been read. It has no samples.
    fn of(file: &File, status: &Metadata, measure: Option<Measure>) -> io::Result<Self> {
        let is_old = status
            .modified()
            .is_ok_and(|time| time.elapsed().is_ok_and(|age| age > RECENT));
        // This comes before the snapshot, so an appender that ends between the two shows in either.
        let is_locked = measure.is_some() && !is_old && os::has_appender(file);
        let snapshot = measure.map_or(Ok(None), |measure| Snapshot::take(file, measure))?;
        // An appender may also have ended since the status was read.
        let has_moved =
            snapshot.is_some() && !is_old && stamp_of(&file.metadata()?) != stamp_of(status);
        Ok(Self {
            stamp: stamp_of(status),
            inode: os::inode(status),
            is_busy: is_locked
                || has_moved
                || snapshot.as_ref().is_some_and(Snapshot::is_unfinished),
            digest: 0,
            touched: os::time_touched(status),
            snapshot,
        })
    }

    fn snapshot(&self) -> Option<&Snapshot> {
        self.snapshot.as_ref()
    }

    /// The file's present version, if it is this one, or if only appenders have been at it since.
    fn follow(&self, file: &File, measure: Option<Measure>) -> io::Result<Option<Successor>> {
        let status = file.metadata()?;
        if stamp_of(&status) == self.stamp {
            let touched = os::time_touched(&status);
            return Ok(Some(match touched == self.touched {
                true => Successor::Same,
                false => Successor::Likely(Self {
                    touched,
                    ..self.clone()
                }),
            }));
        }
        let now = Self::of(file, &status, measure)?;
        let (Some(old), Some(new)) = (&self.snapshot, &now.snapshot) else {
            return Ok(None);
        };
        let has_appender = self.is_busy || now.is_busy || new.end() > old.end();
        let is_appended = has_appender && new.end() >= old.end() && now.inode == self.inode;
        Ok(is_appended.then_some(Successor::Likely(now)))
    }

    /// Hashes some bytes from all over the part of the file that an appender leaves alone.
    fn read_digest(&self, file: &File) -> io::Result<u64> {
        let (start, end) = match &self.snapshot {
            Some(snapshot) => (snapshot.header().len() as u64, snapshot.end()),
            None => (0, self.stamp[0]),
        };
        let len = end.saturating_sub(start);
        let mut samples = vec![0; len.min(SAMPLES * SAMPLE_BYTES) as usize];
        let gap = (len - samples.len() as u64) / (SAMPLES - 1);
        for (number, sample) in (0..).zip(samples.chunks_mut(SAMPLE_BYTES as usize)) {
            read_up_to_at(file, start + number * (SAMPLE_BYTES + gap), sample)?;
        }
        Ok(BuildHasherDefault::<DefaultHasher>::new().hash_one(samples))
    }

    /// The version as bytes, for another process that runs the same release.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (header, end, metadata) = self.snapshot.as_ref().map_or((&[][..], 0, &[][..]), |it| {
            (it.header(), it.end(), it.metadata())
        });
        let [len, modified] = self.stamp;
        let words = [
            len,
            modified,
            self.inode,
            self.is_busy.into(),
            end,
            self.digest,
            self.touched,
            header.len() as u64,
        ];
        [words.map(u64::to_le_bytes).as_flattened(), header, metadata].concat()
    }

    /// The inverse of [`to_bytes`](Self::to_bytes).
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (words, rest) = bytes.split_first_chunk::<{ 8 * 8 }>()?;
        let words: [[u8; 8]; 8] = words.as_chunks().0.try_into().ok()?;
        let [
            len,
            modified,
            inode,
            is_busy,
            end,
            digest,
            touched,
            header_len,
        ] = words.map(u64::from_le_bytes);

        let (header, metadata) = rest.split_at_checked(header_len as usize)?;
        Some(Self {
            stamp: [len, modified],
            inode,
            is_busy: is_busy != 0,
            digest,
            touched,
            snapshot: (end > 0).then(|| Snapshot::of_parts(header, end, metadata)),
        })
    }
}

/// Gives what `read` makes of a regular file whose `status` has just been read, unless the file changes
/// meanwhile. If `measure` knows the file, it may grow, and `read` gets its snapshot.
pub(crate) fn read_unchanged<T>(
    file: &File,
    status: &Metadata,
    measure: Option<Measure>,
    read: impl FnOnce(Option<&Snapshot>) -> io::Result<T>,
) -> io::Result<T> {
    let version = Version::of(file, status, measure)?;
    let outcome = read(version.snapshot());
    if version.follow(file, measure)?.is_none() {
        return Err(io::Error::other("the file changed while it was read"));
    }
    outcome
}

/// Returns true if `path` still names `file`.
pub fn is_at(file: &File, path: &Path) -> bool {
    let identity = |status: Metadata| (os::inode(&status), status.len());
    let [opened, named] =
        [file.metadata(), path.metadata()].map(|status| status.ok().map(identity));
    opened.is_some() && opened == named
}

/// How a file's data can be the same as before.
enum Successor {
    Same,
    /// The file has been appended to, or renamed, or the like. Samples can confirm that.
    Likely(Version),
}

/// A regular file, with the version of it that was opened.
#[derive(Debug)]
pub struct Watch {
    path: PathBuf,
    /// A program may have thousands of files mapped, but not open. So only the first few are kept open,
    /// and the others are opened again for each check.
    kept: Option<Arc<File>>,
    inode: u64,
    measure: Option<Measure>,
    opened: Version,
    /// The last version that has been confirmed.
    latest: Mutex<Option<Version>>,
}

impl Watch {
    /// Starts to watch `file`, which is at `path`. It has yet to be mapped or read. If `measure` knows the
    /// file, it may grow.
    pub fn new(path: &Path, file: &Arc<File>, measure: Option<Measure>) -> io::Result<Self> {
        let mut opened = Version::of(file, &file.metadata()?, measure)?;
        opened.digest = opened.read_digest(file)?;
        Ok(Self {
            path: std::path::absolute(path)?,
            kept: os::is_among_first_opened(file).then(|| Arc::clone(file)),
            inode: opened.inode,
            measure,
            opened,
            latest: Mutex::new(None),
        })
    }

    /// Returns true if the file is kept open, so that it can still be read after it has been replaced.
    pub fn is_kept_open(&self) -> bool {
        self.kept.is_some()
    }

    /// Stops keeping the file open. It is opened again for each check.
    pub fn let_go(&mut self) {
        self.kept = None;
    }

    /// Goes back to an `earlier` version. Returns false if the file no longer has that one's data.
    pub fn go_back_to(&mut self, earlier: Version) -> io::Result<bool> {
        self.opened = earlier;
        let Some(file) = self.file() else {
            return Ok(false);
        };
        Ok(self.opened.read_digest(&file)? == self.opened.digest && self.is_intact()?)
    }

    /// The path of the file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The version that was opened.
    pub fn version(&self) -> &Version {
        &self.opened
    }

    /// The header and the metadata of that version, if the file can grow.
    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.opened.snapshot()
    }

    /// The file, unless it was not kept open and is no longer at its path.
    pub fn file(&self) -> Option<Arc<File>> {
        self.kept.clone().or_else(|| {
            let is_same = |status: Metadata| os::inode(&status) == self.inode;
            // Opening a pipe that has taken the file's name would wait for its writer.
            self.path.metadata().is_ok_and(is_same).then_some(())?;
            let file = File::open(&self.path).ok()?;
            file.metadata().is_ok_and(is_same).then(|| Arc::new(file))
        })
    }

    /// Returns true if nothing has changed the file, not even an appender.
    pub fn is_untouched(&self) -> io::Result<bool> {
        self.file().map_or(Ok(true), |file| {
            Ok(stamp_of(&file.metadata()?) == self.opened.stamp)
        })
    }

    /// Returns true if the file still has the data that was opened. One that has been replaced has.
    pub fn is_intact(&self) -> io::Result<bool> {
        let Some(file) = self.file() else {
            return Ok(true);
        };
        // A forked child must not wait for a thread that it lacks, and the first version does as well.
        let mut latest = self.latest.try_lock().ok();
        let known = latest
            .as_deref()
            .and_then(Option::as_ref)
            .unwrap_or(&self.opened);
        match known.follow(&file, self.measure)? {
            None => Ok(false),
            Some(Successor::Same) => Ok(true),
            Some(Successor::Likely(now)) => {
                let is_intact = self.opened.read_digest(&file)? == self.opened.digest;
                if let Some(latest) = latest.as_deref_mut().filter(|_| is_intact) {
                    *latest = Some(now);
                }
                Ok(is_intact)
            }
        }
    }
}
