//! Building blocks for format crates. Users of a format need none of them.

mod memory;
mod output;
mod parallel;
mod read;
pub(crate) mod swap;
#[cfg(feature = "text")]
mod text;

pub use crate::atomic::{abandon_temporaries, replaced_path};
pub use memory::{saturating_product, zeroed_vec};
pub use output::Output;
pub use parallel::for_each_parallel;
pub use read::{read_exact_at, read_up_to};
pub use swap::swap_bytes;
#[cfg(feature = "text")]
pub use text::{Text, TextEncoding};
