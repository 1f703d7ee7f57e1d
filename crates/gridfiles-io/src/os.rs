//! The calls that differ between operating systems.

use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::mem::MaybeUninit;
use std::path::Path;

/// Asks for huge pages under `memory`: filling fresh memory is otherwise mostly page faults.
#[cfg(target_os = "linux")]
pub(crate) fn advise_huge_pages<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let len = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range lies within `memory`, and this advice changes no contents.
        unsafe { libc::madvise(start.add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn advise_huge_pages<T>(_: &mut [T]) {}

/// Starts writing dirty pages to disk, so that a later sync has less to wait for.
#[cfg(target_os = "linux")]
pub(crate) fn start_writeback(file: &File) {
    use std::os::fd::AsRawFd;
    // SAFETY: the descriptor is open for the length of the call, which touches no memory of ours.
    unsafe { libc::sync_file_range(file.as_raw_fd(), 0, 0, libc::SYNC_FILE_RANGE_WRITE) };
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn start_writeback(_: &File) {}

/// Reads into the start of `buffer`, and returns how many bytes it has set there.
#[cfg(unix)]
pub(crate) fn read_at(
    file: &File,
    buffer: &mut [MaybeUninit<u8>],
    offset: u64,
) -> io::Result<usize> {
    let (filled, _) = rustix::io::pread(file, buffer, offset)?;
    Ok(filled.len())
}

/// Other systems read only into memory that has been set, so they clear a part at a time.
#[cfg(not(unix))]
pub(crate) fn read_at(
    file: &File,
    buffer: &mut [MaybeUninit<u8>],
    offset: u64,
) -> io::Result<usize> {
    let len = buffer.len().min(1 << 20);
    buffer[..len].fill(MaybeUninit::new(0));
    // SAFETY: these bytes have just been set.
    let part = unsafe { std::slice::from_raw_parts_mut(buffer.as_mut_ptr().cast(), len) };
    seek_and_read(file, part, offset)
}

#[cfg(windows)]
fn seek_and_read(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    std::os::windows::fs::FileExt::seek_read(file, buffer, offset)
}

/// Without such a call, a lock keeps other threads from seeking between the two steps.
#[cfg(not(any(unix, windows)))]
fn seek_and_read(mut file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    use std::io::{Read, Seek, SeekFrom};
    static SEEKING: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _guard = SEEKING.lock();
    file.seek(SeekFrom::Start(offset))?;
    file.read(buffer)
}

/// Creates a file that must not exist yet, with Unix's permission bits `mode`, less the umask.
#[cfg_attr(not(unix), expect(unused_variables, reason = "only Unix has modes"))]
pub(crate) fn create_new(path: &Path, mode: u32) -> io::Result<File> {
    let mut options = OpenOptions::new();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    options.open(path)
}

/// A file without a name in `directory`, if the system can make one and name it later.
#[cfg(target_os = "linux")]
pub(crate) fn create_unnamed(directory: &Path, mode: u32) -> Option<File> {
    use rustix::fs::{Mode, OFlags};
    use std::sync::atomic::{AtomicBool, Ordering};
    let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
    let descriptor = rustix::fs::open(directory, flags, Mode::from_raw_mode(mode)).ok()?;
    let file = File::from(descriptor);
    // Naming the file needs `/proc`, which a system may lack.
    static HAS_PROC: AtomicBool = AtomicBool::new(false);
    if !HAS_PROC.load(Ordering::Relaxed) {
        std::fs::metadata(descriptor_path(&file)).ok()?;
        HAS_PROC.store(true, Ordering::Relaxed);
    }
    Some(file)
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn create_unnamed(_: &Path, _: u32) -> Option<File> {
    None
}

/// Names a file from [`create_unnamed`]. Fails if the name is taken.
#[cfg(target_os = "linux")]
pub(crate) fn link_unnamed(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    Ok(linkat(
        CWD,
        descriptor_path(file),
        CWD,
        name,
        AtFlags::SYMLINK_FOLLOW,
    )?)
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn link_unnamed(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(target_os = "linux")]
fn descriptor_path(file: &File) -> String {
    format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file))
}

/// A second descriptor for an open one, which shares its position.
#[cfg(unix)]
pub(crate) fn duplicate(number: i32) -> io::Result<File> {
    // SAFETY: the call touches no memory of ours, and fails on a number that is not open.
    let copy = unsafe { libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 3) };
    if copy < 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the descriptor is new, so nothing else owns it.
    Ok(unsafe { std::os::fd::FromRawFd::from_raw_fd(copy) })
}

#[cfg(not(unix))]
pub(crate) fn duplicate(_: i32) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Waits until all that has been written to the file system of `directory` is on disk.
#[cfg(target_os = "linux")]
pub fn sync_file_system(directory: &Path) -> io::Result<()> {
    Ok(rustix::fs::syncfs(File::open(directory)?)?)
}

/// Makes a rename durable. Windows and some file systems cannot sync a directory.
pub(crate) fn sync_directory(directory: &Path) {
    let _ = File::open(directory).and_then(|directory| directory.sync_all());
}

#[cfg(unix)]
pub(crate) fn write_all_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::write_all_at(file, bytes, offset)
}

#[cfg(not(unix))]
pub(crate) fn write_all_at(mut file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    use std::io::{Seek, SeekFrom, Write};
    file.seek(SeekFrom::Start(offset))?;
    file.write_all(bytes)
}

/// Returns true if an open file has lost its last name. Only Unix allows that.
#[cfg(unix)]
pub(crate) fn is_unlinked(status: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(status) == 0
}

#[cfg(not(unix))]
pub(crate) fn is_unlinked(_: &Metadata) -> bool {
    false
}

/// Returns true if this process may not write to the file at `path`.
#[cfg(unix)]
pub(crate) fn is_write_protected(path: &Path, _: &Metadata) -> bool {
    use rustix::fs::{Access, AtFlags, CWD, accessat};
    accessat(CWD, path, Access::WRITE_OK, AtFlags::EACCESS) == Err(rustix::io::Errno::ACCESS)
}

#[cfg(not(unix))]
pub(crate) fn is_write_protected(_: &Path, status: &Metadata) -> bool {
    status.permissions().readonly()
}

#[cfg(windows)]
pub(crate) const SHARING_VIOLATION: i32 = 32;

#[cfg(any(unix, windows))]
fn in_use() -> io::Error {
    io::Error::new(io::ErrorKind::WouldBlock, "another writer has it open")
}

/// Takes the lock that appenders exclude each other with.
#[cfg(unix)]
pub(crate) fn lock(file: &File) -> io::Result<()> {
    use rustix::fs::{FlockOperation, flock};
    flock(file, FlockOperation::NonBlockingLockExclusive).map_err(|error| match error.kind() {
        io::ErrorKind::WouldBlock => in_use(),
        _ => io::Error::new(
            io::ErrorKind::Unsupported,
            format!("appending needs a lock, and this file system cannot lock files ({error})"),
        ),
    })
}

/// Windows locks a file when it is opened.
#[cfg(not(unix))]
pub(crate) fn lock(_: &File) -> io::Result<()> {
    Ok(())
}

#[cfg(unix)]
pub(crate) fn unlock(file: &File) {
    let _ = rustix::fs::flock(file, rustix::fs::FlockOperation::Unlock);
}

#[cfg(not(unix))]
pub(crate) fn unlock(_: &File) {}

/// Fails if an appender has the file at `path`. None can open it until the result is dropped.
#[cfg(unix)]
pub(crate) fn keep_appenders_out(path: &Path) -> io::Result<Option<File>> {
    use rustix::fs::{FlockOperation, flock};
    // Nobody appends to a file that is not there, or that cannot be locked.
    let Ok(file) = File::open(path) else {
        return Ok(None);
    };
    match flock(&file, FlockOperation::NonBlockingLockShared) {
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => Err(in_use()),
        _ => Ok(Some(file)),
    }
}

/// Windows itself refuses to replace a file that an appender has open, so this only gives the usual error.
#[cfg(windows)]
pub(crate) fn keep_appenders_out(path: &Path) -> io::Result<Option<File>> {
    match File::options().write(true).open(path) {
        Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => Err(in_use()),
        _ => Ok(None),
    }
}

#[cfg(not(any(unix, windows)))]
pub(crate) fn keep_appenders_out(_: &Path) -> io::Result<Option<File>> {
    Ok(None)
}

/// Opens a file for reading and writing. Fails with `WouldBlock` if it is open in this way already.
#[cfg(not(windows))]
pub(crate) fn open_exclusive(path: &Path) -> io::Result<File> {
    let file = File::options().read(true).write(true).open(path)?;
    // A reader that looks for an appender holds the lock for a moment.
    for _ in 0..20 {
        match lock(&file) {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock && !has_appender(&file) => {
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
            outcome => return outcome.map(|()| file),
        }
    }
    lock(&file)?;
    Ok(file)
}

#[cfg(windows)]
pub(crate) fn open_exclusive(path: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;
    const SHARE_READ: u32 = 1;

    let opened = File::options()
        .read(true)
        .write(true)
        .share_mode(SHARE_READ)
        .open(path);
    opened.map_err(|error| match error.raw_os_error() {
        Some(SHARING_VIOLATION) => in_use(),
        _ => error,
    })
}

/// Returns true if an appender has `file` open.
#[cfg(unix)]
pub(crate) fn has_appender(file: &File) -> bool {
    let outcome = rustix::fs::flock(file, rustix::fs::FlockOperation::NonBlockingLockShared);
    if outcome.is_ok() {
        unlock(file);
    }
    outcome.is_err_and(|error| error.kind() == io::ErrorKind::WouldBlock)
}

#[cfg(not(unix))]
pub(crate) fn has_appender(_: &File) -> bool {
    false
}

#[cfg(unix)]
pub(crate) fn inode(status: &std::fs::Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(status)
}

#[cfg(not(unix))]
pub(crate) fn inode(_: &std::fs::Metadata) -> u64 {
    0
}

/// Returns true if the process is far from its limit on open files, which can be as low as 256.
#[cfg(unix)]
pub(crate) fn is_among_first_opened(file: &File) -> bool {
    std::os::fd::AsRawFd::as_raw_fd(file) < 128
}

#[cfg(not(unix))]
pub(crate) fn is_among_first_opened(_: &File) -> bool {
    true
}

/// When the file or its status last changed, in nanoseconds.
#[cfg(unix)]
pub(crate) fn time_touched(status: &std::fs::Metadata) -> u64 {
    use std::os::unix::fs::MetadataExt;
    (status.ctime() as u64)
        .wrapping_mul(1_000_000_000)
        .wrapping_add(status.ctime_nsec() as u64)
}

#[cfg(not(unix))]
pub(crate) fn time_touched(_: &std::fs::Metadata) -> u64 {
    0
}
