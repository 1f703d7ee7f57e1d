//! What the other gridfiles crates are built with. Users of a format need none of it, and it may
//! change in any version.

mod counting_sort;
mod exact;
mod file_values;
mod growing;
mod memory;
mod meter;
mod output;
mod parallel;
mod read;
mod spool;
pub(crate) mod swap;
mod symmetry;

pub use crate::atomic::{abandon_temporaries, create_shared, replaced_path};
pub use crate::bytes::{read_file, release_pages};
pub use counting_sort::{Counts, Slots};
pub use exact::exact_f64;
pub use file_values::FileValues;
pub use growing::{GrowingFile, LockedFile};
pub use memory::{empty_vec, saturating_product, zeroed_vec};
pub use meter::{Meter, Shortage};
pub use output::Output;
pub use parallel::for_each_parallel;
pub use read::{read_exact_at, read_up_to};
pub use spool::{Spool, copy_spool, spool_in};
pub use swap::swap_bytes;
pub use symmetry::SymmetryCheck;
