//! A matrix of distances with a row for each point: a triangle, or a square in PHYLIP's layout.
//!
//! Which cells of a row are values depends on how many rows came before it. So all cores turn
//! `lines` into numbers, and one thread then puts those in their places (`read`).

mod lines;
mod read;

pub(super) use read::{read, wrong_count};
