//! The bytes of a file, read into memory or mapped.
//!
//! Both kinds are aligned for any primitive type, so a parser can borrow numbers from them. Mapping
//! is `unsafe`, because another process can change the file under the map.

use std::fmt;
use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Read};
use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut, Range};
use std::path::Path;

use memmap2::{Mmap, MmapMut};

use crate::support::read::fill;
use crate::support::{empty_vec, read_up_to};
use crate::watch::read_unchanged;
use crate::{Limits, Measure};

/// Owned bytes are kept in these, as no element type needs more alignment.
type Word = u128;
const WORD: usize = size_of::<Word>();
const PAGE: usize = 4096;
const SMALL_FILE: u64 = 16 << 10;

/// The bytes of a file, read or mapped, aligned for any primitive type. Derefs to `[u8]`.
pub struct FileBytes(Storage);

enum Storage {
    Owned {
        words: Vec<Word>,
        range: Range<usize>,
    },
    Mapped {
        /// This comes first, as it must be dropped first.
        #[cfg(unix)]
        guard: Option<crate::guard::Guard>,
        map: Mmap,
    },
}

impl FileBytes {
    /// Reads a file, pipe or device into memory.
    ///
    /// A file of 8 MiB or more is read on several threads. It is an error if the file changes meanwhile.
    pub fn read(path: impl AsRef<Path>) -> io::Result<Self> {
        read_file(path.as_ref(), 0, Limits::default())
    }

    /// Reads `reader` to its end.
    pub fn from_reader(reader: impl Read) -> io::Result<Self> {
        Self::read_rest(reader, vec![0; PAGE / WORD], 0..0)
    }

    /// Appends the rest of `reader` to a range of the bytes of `words`.
    fn read_rest(
        mut reader: impl Read,
        mut words: Vec<Word>,
        mut range: Range<usize>,
    ) -> io::Result<Self> {
        loop {
            let buffer = bytemuck::cast_slice_mut(&mut words);
            range.end += read_up_to(&mut reader, &mut buffer[range.end..])?;
            if range.end < words.len() * WORD {
                return Ok(Self(Storage::Owned { words, range }));
            }
            let more = words.len().min((1 << 20) / WORD);
            words.try_reserve(more)?;
            words.resize(words.len() + more, 0);
        }
    }

    /// Maps a file into memory, in constant time.
    ///
    /// # Safety
    ///
    /// No process may change or shorten the file while the result lives. Replacing it by a
    /// rename, as [`AtomicFile`](crate::AtomicFile) does, is fine. So is appending frames to it, if
    /// its header and its metadata are taken from a [`Snapshot`](crate::Snapshot).
    pub unsafe fn map(path: impl AsRef<Path>) -> io::Result<Self> {
        // SAFETY: the caller makes the same promise.
        unsafe { Self::map_file(&File::open(path)?) }
    }

    /// Maps a file that is already open.
    ///
    /// # Safety
    ///
    /// As for [`map`](Self::map).
    pub unsafe fn map_file(file: &File) -> io::Result<Self> {
        require_regular(file)?;
        // SAFETY: the caller promises that the file stays as it is.
        let map = unsafe { Mmap::map(file) }?;
        Ok(Self(Storage::Mapped {
            #[cfg(unix)]
            guard: None,
            map,
        }))
    }

    /// The bytes, to change in memory, unless they are mapped.
    pub fn get_mut(&mut self) -> Option<&mut [u8]> {
        match &mut self.0 {
            Storage::Owned { words, range } => {
                Some(&mut bytemuck::cast_slice_mut(words)[range.clone()])
            }
            Storage::Mapped { .. } => None,
        }
    }
}

/// Like [`FileBytes::read`], on at most [`Limits::max_threads`] threads. It is the byte at `offset`
/// that is aligned.
pub fn read_file(path: &Path, offset: usize, limits: Limits) -> io::Result<FileBytes> {
    read_growing(&File::open(path)?, offset, limits, None)
}

/// Like [`read_file`], for an open file that may be growing if `measure` knows it. The result is what
/// the file would have been if it had been finished at some moment.
pub fn read_growing(
    file: &File,
    offset: usize,
    limits: Limits,
    measure: Option<Measure>,
) -> io::Result<FileBytes> {
    let status = file.metadata()?;
    // A file of length 0 may be one that the system makes up as it is read.
    if !status.is_file() || status.len() == 0 {
        let start = offset.wrapping_neg() % WORD;
        return FileBytes::read_rest(file, vec![0; PAGE / WORD], start..start);
    }
    // Looking for an appender takes longer than reading a small file. So that is read first, and is whole unless
    // something follows its frames.
    if status.len() <= SMALL_FILE
        && let Ok(bytes) = read_version(file, &status, offset, limits, None)
        && measure
            .and_then(|measure| measure(&bytes))
            .is_none_or(|frames| frames.end == status.len())
    {
        return Ok(bytes);
    }
    read_version(file, &status, offset, limits, measure)
}

/// Reads the data that a regular file had at the time of `status`.
fn read_version(
    file: &File,
    status: &Metadata,
    offset: usize,
    limits: Limits,
    measure: Option<Measure>,
) -> io::Result<FileBytes> {
    read_unchanged(file, status, measure, |snapshot| {
        let Some(snapshot) = snapshot else {
            return read_start(file, status.len(), 0, offset, limits);
        };
        let mut bytes = read_start(
            file,
            snapshot.end(),
            snapshot.metadata().len(),
            offset,
            limits,
        )?;
        snapshot.fill_ends(bytes.get_mut().expect("the bytes are not mapped"));
        Ok(bytes)
    })
}

/// The first `len` bytes of `file`, and then so many `zeros`. The byte at `offset` is aligned.
///
/// The memory is not cleared first, since reading fills it.
fn read_start(
    file: &File,
    len: u64,
    zeros: usize,
    offset: usize,
    limits: Limits,
) -> io::Result<FileBytes> {
    let count = (len + (zeros + PAGE) as u64) / WORD as u64 + 1;
    let mut words: Vec<Word> = empty_vec(count)?;
    let count = count as usize;
    // SAFETY: the vector has room for `count` words, and these bytes need not be set.
    let buffer: &mut [MaybeUninit<u8>] =
        unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), count * WORD) };
    // On AMD's Zen, the kernel copies several times slower to an address that is just past a
    // page's start, and that is where allocators put large blocks.
    let start = (buffer.as_ptr().addr() + offset).wrapping_neg() % PAGE;
    let end = start + len as usize;
    buffer[..start].fill(MaybeUninit::new(0));
    fill(file, 0, &mut buffer[start..end], limits)?;
    buffer[end..].fill(MaybeUninit::new(0));
    // SAFETY: the three steps above have set every byte.
    unsafe { words.set_len(count) };
    let range = start..end + zeros;
    Ok(FileBytes(Storage::Owned { words, range }))
}

/// Like [`FileBytes::map_file`], but if the file is shortened, its lost part reads as zeros and does not
/// kill the process. On Unix, the first call installs a handler for `SIGBUS`.
///
/// # Safety
///
/// The bytes can still change. Whatever is made of them must be thrown away if [`has_faulted`], or a
/// [`Watch`](crate::support::Watch) of the file, says afterwards that they may have.
pub unsafe fn map_guarded(file: &File) -> io::Result<FileBytes> {
    #[cfg_attr(
        not(unix),
        expect(unused_mut, reason = "Windows does not shorten a mapped file")
    )]
    // SAFETY: the caller discards what is read from a file that has changed.
    let mut bytes = unsafe { FileBytes::map_file(file) }?;
    #[cfg(unix)]
    if let Storage::Mapped { guard, map } = &mut bytes.0 {
        // SAFETY: the guard is dropped before the map.
        *guard = Some(unsafe { crate::guard::Guard::new(map) });
    }
    Ok(bytes)
}

/// Returns true if a part of a [guarded](map_guarded) mapping could not be read.
pub fn has_faulted(bytes: &FileBytes) -> bool {
    match &bytes.0 {
        #[cfg(unix)]
        Storage::Mapped {
            guard: Some(guard), ..
        } => guard.has_faulted(),
        _ => false,
    }
}

/// Takes a mapped file's pages out of this process's resident size, until they are read again.
#[cfg_attr(
    not(target_os = "linux"),
    expect(unused_variables, reason = "only Linux can")
)]
pub fn release_pages(bytes: &FileBytes) {
    #[cfg(target_os = "linux")]
    if let Storage::Mapped { map, .. } = &bytes.0 {
        // SAFETY: the mapping is shared and read-only, so its pages come back with the same bytes.
        let _ = unsafe { map.unchecked_advise(memmap2::UncheckedAdvice::DontNeed) };
    }
}

/// A pipe or device has length 0, and would map as an empty file.
fn require_regular(file: &File) -> io::Result<()> {
    if file.metadata()?.is_file() {
        return Ok(());
    }
    Err(io::Error::new(
        io::ErrorKind::InvalidInput,
        "only a regular file can be mapped",
    ))
}

impl Deref for FileBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match &self.0 {
            Storage::Owned { words, range } => &bytemuck::cast_slice(words)[range.clone()],
            Storage::Mapped { map, .. } => map,
        }
    }
}

impl AsRef<[u8]> for FileBytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl fmt::Debug for FileBytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mapped = matches!(self.0, Storage::Mapped { .. });
        f.debug_struct("FileBytes")
            .field("len", &self.len())
            .field("mapped", &mapped)
            .finish()
    }
}

/// A file mapped for editing in place. Derefs to `[u8]`; changes go straight to the file.
#[derive(Debug)]
pub struct FileBytesMut(MmapMut);

impl FileBytesMut {
    /// Maps a file for reading and writing.
    ///
    /// # Safety
    ///
    /// Nothing else, in this process or another, may change, shorten or map the file while the
    /// result lives.
    pub unsafe fn map(path: impl AsRef<Path>) -> io::Result<Self> {
        let file = OpenOptions::new().read(true).write(true).open(path)?;
        require_regular(&file)?;
        // SAFETY: the caller promises exclusive use of the file.
        Ok(Self(unsafe { MmapMut::map_mut(&file) }?))
    }

    /// Waits until the changes are on disk.
    pub fn flush(&self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Deref for FileBytesMut {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl DerefMut for FileBytesMut {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}
