//! Values that threads share.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::Result;

/// Locks a value that stays valid even if a thread panics.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The value of `cell`, which `make` gives if there is none yet. No lock is held meanwhile, so a child
/// that is forked at that moment does not wait for a thread that it lacks.
pub(crate) fn get_or_make<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = make()?;
    Ok(cell.get_or_init(|| value))
}
