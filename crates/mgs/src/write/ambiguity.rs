//! Predicts whether a pair will fit both versions when it is read.
//!
//! The first position of an index is 1, which fixes the width. But the same numbers can be a
//! version 2 index, and also a version 1 index in which every other one is a vertex. That does not
//! depend on the width, so no choice of width avoids it.

use super::source::Source;
use crate::Version;

/// Whether the pair of `source` in `version` would also be a pair in the other version, so that
/// [`Graph::parse_pair`](crate::Graph::parse_pair) refuses it and its version has to be named.
///
/// A graph that is ambiguous in one version never is in the other.
///
/// ```
/// use mgs::Version;
///
/// // In version 2, the index is [1, 1]: two lists that start at 1, or vertex 1 and its position.
/// let lists: [Vec<u32>; 2] = [vec![], vec![1]];
/// assert!(mgs::is_ambiguous_pair(Version::V2, &lists[..])?);
/// assert!(!mgs::is_ambiguous_pair(Version::V1, &lists[..])?);
/// # Ok::<(), mgs::Error>(())
/// ```
pub fn is_ambiguous_pair<S: Source + ?Sized>(
    version: Version,
    source: &S,
) -> Result<bool, S::Error> {
    match version {
        Version::V1 => fits_version_2(source),
        Version::V2 => fits_version_1(source),
        _ => Ok(false),
    }
}

/// Vertices and positions are read alike as positions, of twice as many lists.
fn fits_version_2<S: Source + ?Sized>(source: &S) -> Result<bool, S::Error> {
    let mut rises = true;
    let mut previous = 1;
    let mut position = 1;
    let mut numbers = 0;
    let mut largest_child = 0;
    source.for_each_list(|vertex, children| {
        rises &= (previous..=position).contains(&vertex);
        previous = position;
        position += children.len() as u64;
        numbers += 2;
        largest_child = children.iter().copied().fold(largest_child, u64::max);
        Ok(())
    })?;
    Ok(rises && numbers > 0 && largest_child <= numbers)
}

/// The first, third and later odd positions are read as vertices, which must differ.
fn fits_version_1<S: Source + ?Sized>(source: &S) -> Result<bool, S::Error> {
    let mut fits = true;
    let mut previous_vertex = 0;
    let mut position = 1;
    let mut lists = 0u64;
    source.for_each_list(|_, children| {
        lists += 1;
        if lists % 2 == 1 {
            fits &= position > previous_vertex;
            previous_vertex = position;
        } else if lists == 2 {
            fits &= position == 1;
        }
        position += children.len() as u64;
        Ok(())
    })?;
    Ok(fits && lists > 0 && lists.is_multiple_of(2))
}
