//! One module for each subcommand. Each opens its input, calls the library, and prints the result.

mod batch;
mod cat;
mod check;
mod convert;
mod diff;
mod info;
mod plot;

pub(crate) use cat::cat;
pub(crate) use check::check;
pub(crate) use convert::convert;
pub(crate) use diff::diff;
pub(crate) use info::info;
pub(crate) use plot::plot;
