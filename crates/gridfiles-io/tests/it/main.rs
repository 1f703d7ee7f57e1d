//! The public API, a module a topic.

mod atomic;
mod bytes;
mod limits;
mod output;
mod support;
#[cfg(feature = "text")]
mod text;
mod values;

/// Bytes whose period divides no buffer size, so that a misplaced block shows.
fn pattern(len: usize) -> Vec<u8> {
    (0..len).map(|index| (index % 251) as u8).collect()
}
