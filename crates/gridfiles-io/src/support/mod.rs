//! Building blocks for format crates. Users of a format need none of them.

mod advice;
mod backlog;
mod counting_sort;
mod exact;
mod file_values;
mod growing;
mod memory;
mod meter;
mod output;
mod parallel;
mod path;
mod read;
pub(crate) mod swap;
mod symmetry;
#[cfg(feature = "text")]
mod text;

#[doc(hidden)]
pub use crate::atomic::{abandon_temporaries, create_shared, replaced_path};
#[doc(hidden)]
pub use crate::limits::Limit;
#[doc(hidden)]
pub use advice::write_advice;
#[doc(hidden)]
pub use backlog::Backlog;
#[doc(hidden)]
pub use counting_sort::{Counts, Slots};
#[doc(hidden)]
pub use exact::exact_f64;
#[doc(hidden)]
pub use file_values::FileValues;
#[doc(hidden)]
pub use growing::{GrowingFile, LockedFile};
#[doc(hidden)]
pub use memory::empty_vec;
pub use memory::{saturating_product, zeroed_vec};
#[doc(hidden)]
pub use meter::{Meter, Shortage};
pub use output::Output;
pub use parallel::for_each_parallel;
#[doc(hidden)]
pub use path::{SavedFile, raw_os_error, read_file, with_path};
pub use read::{read_exact_at, read_up_to};
pub use swap::swap_bytes;
#[doc(hidden)]
pub use symmetry::SymmetryCheck;
#[cfg(feature = "text")]
pub use text::{Text, TextEncoding};
