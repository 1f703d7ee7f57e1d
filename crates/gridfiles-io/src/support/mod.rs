//! Building blocks for format crates. Users of a format need none of them.

mod exact;
mod memory;
mod output;
mod parallel;
mod path;
mod read;
pub(crate) mod swap;
#[cfg(feature = "text")]
mod text;

#[doc(hidden)]
pub use crate::atomic::{abandon_temporaries, create_shared, replaced_path};
#[doc(hidden)]
pub use exact::exact_f64;
pub use memory::{saturating_product, zeroed_vec};
pub use output::Output;
pub use parallel::for_each_parallel;
#[doc(hidden)]
pub use path::{read_file, with_path};
pub use read::{read_exact_at, read_up_to};
pub use swap::swap_bytes;
#[cfg(feature = "text")]
pub use text::{Text, TextEncoding};
