//! NumPy's `.npy`: a signature, a version, a Python dictionary as text, and the elements.

pub(crate) mod descr;
mod dictionary;
mod read;
mod write;

pub(super) use read::open;
pub(super) use write::write;
