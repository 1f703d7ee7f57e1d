//! Keeps a process alive when a file that it has mapped is shortened.
//!
//! Reading a page past the end of a mapped file raises `SIGBUS`. Our handler puts zeros in place of the
//! rest of that mapping, and notes this for its owner, who must then throw away what it has read. Any
//! other `SIGBUS` goes to the handler that was there before.

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::{mem, ptr};

/// The addresses of one mapping. A signal handler can take no lock, so slots are reused and never freed.
#[derive(Default)]
struct Slot {
    /// 0 while the slot is free.
    start: AtomicUsize,
    len: AtomicUsize,
    has_faulted: AtomicBool,
    next: OnceLock<Box<Slot>>,
}

struct Handler {
    previous: libc::sigaction,
    page_bytes: usize,
    first: Slot,
}

static HANDLER: OnceLock<Handler> = OnceLock::new();

/// Guards one mapping until it is dropped, which must be before that is unmapped.
pub(crate) struct Guard(&'static Slot);

impl Guard {
    /// # Safety
    ///
    /// `bytes` are a whole read-only mapping, which outlives the guard.
    pub(crate) unsafe fn new(bytes: &[u8]) -> Self {
        let start = bytes.as_ptr().expose_provenance();
        let mut slot = &HANDLER.get_or_init(install).first;
        while slot.start.load(SeqCst) != 0
            || slot
                .start
                .compare_exchange(0, start, SeqCst, SeqCst)
                .is_err()
        {
            slot = slot.next.get_or_init(Box::default);
        }
        slot.has_faulted.store(false, SeqCst);
        slot.len.store(bytes.len(), SeqCst);
        Self(slot)
    }

    pub(crate) fn has_faulted(&self) -> bool {
        self.0.has_faulted.load(SeqCst)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.0.len.store(0, SeqCst);
        self.0.start.store(0, SeqCst);
    }
}

fn install() -> Handler {
    // SAFETY: zeros are a valid `sigaction`, and `handle` has the signature that `SA_SIGINFO` asks for.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        let mut previous = mem::zeroed();
        action.sa_sigaction = handle as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGBUS, &action, &mut previous);
        let page_bytes = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        Handler {
            previous,
            page_bytes,
            first: Slot::default(),
        }
    }
}

extern "C" fn handle(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    let Some(handler) = HANDLER.get() else { return };
    // SAFETY: the system passes a valid `info`.
    let (is_sent, address) = unsafe { ((*info).si_code <= 0, (*info).si_addr().addr()) };
    let slots = std::iter::successors(Some(&handler.first), |slot| {
        slot.next.get().map(Box::as_ref)
    });
    for slot in slots.filter(|_| !is_sent) {
        let start = slot.start.load(SeqCst);
        let end = start + slot.len.load(SeqCst);
        if !(start..end).contains(&address) || slot.start.load(SeqCst) != start {
            continue;
        }
        slot.has_faulted.store(true, SeqCst);
        let page = address - address % handler.page_bytes;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
        let at = ptr::with_exposed_provenance_mut(page);
        // SAFETY: these pages are those of a guarded mapping, and its owner unmaps them with the rest.
        if unsafe { libc::mmap(at, end - page, libc::PROT_READ, flags, -1, 0) } != libc::MAP_FAILED
        {
            return;
        }
    }
    // A fault happens again on return, and then reaches the previous handler.
    // SAFETY: both calls are allowed in a signal handler, and `previous` is what the system gave us.
    unsafe {
        libc::sigaction(signal, &handler.previous, ptr::null_mut());
        if is_sent {
            libc::raise(signal);
        }
    }
}
