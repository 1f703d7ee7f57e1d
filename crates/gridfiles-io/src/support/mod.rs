//! What the other gridfiles crates are built with. Users of a format need none of it, and it may
//! change in any version.

mod counting_sort;
mod exact;
mod file_values;
mod memory;
mod meter;
mod output;
mod parallel;
pub(crate) mod read;
mod spool;
pub(crate) mod swap;
mod symmetry;

pub use crate::atomic::{Audience, Creation, abandon_temporaries, replaced_path};
pub use crate::bytes::{has_faulted, map_guarded, read_file, read_growing, release_pages};
pub use crate::growing::{GrowingFile, LockedFile, metadata_in};
pub use crate::owner::Owner;
pub use crate::watch::{Version, Watch, is_at};
pub use counting_sort::{Counts, Slots};
pub use exact::exact_f64;
pub use file_values::FileValues;

pub use memory::{empty_vec, saturating_product, zeroed_vec};
pub use meter::{Meter, Shortage};
pub use output::Output;
pub use parallel::for_each_parallel;
pub use read::{read_exact_at, read_up_to, read_up_to_at};
pub use spool::{Spool, copy_spool, spool_in};
pub use swap::swap_bytes;
pub use symmetry::SymmetryCheck;

#[cfg(target_os = "linux")]
pub use crate::os::sync_file_system;
