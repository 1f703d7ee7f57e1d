//! `Pick`, the indices that are wanted along one dimension.

use std::ops::{Range, RangeFull};

use super::{Result, Run, Unsuitable};

/// Some indices along one dimension, for [`LazyArray::take`](crate::LazyArray::take).
///
/// An index, a range, `..` and a vector of indices each convert into one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// Every index.
    All,
    /// Evenly spaced indices.
    Stepped {
        /// The first index.
        first: u64,
        /// What is added to an index to get the next.
        step: i64,
        /// How many indices there are.
        len: u64,
    },
    /// Any indices, in any order. One may be there several times.
    List(Vec<u64>),
}

impl Pick {
    /// How many indices it picks of `dim`.
    pub(crate) fn len(&self, dim: u64) -> u64 {
        match self {
            Self::All => dim,
            Self::Stepped { len, .. } => *len,
            Self::List(indices) => indices.len() as u64,
        }
    }

    /// The index that comes `number`th, from 0.
    #[inline]
    pub(crate) fn get(&self, number: u64) -> u64 {
        match *self {
            Self::All => number,
            Self::Stepped { first, step, len } => Run { first, step, len }.get(number),
            Self::List(ref indices) => indices[number as usize],
        }
    }

    /// The distance between its indices, if they are evenly spaced.
    pub(crate) fn step(&self) -> Option<i64> {
        match self {
            Self::All => Some(1),
            Self::Stepped { step, .. } => Some(*step),
            Self::List(_) => None,
        }
    }

    /// Fails if an index is outside the dimension `axis` of `shape`.
    pub(crate) fn check(&self, axis: usize, shape: &[u64]) -> Result {
        let is_outside = |index: &i128| !(0..i128::from(shape[axis])).contains(index);
        let outside = match *self {
            Self::All | Self::Stepped { len: 0, .. } => None,
            Self::Stepped { first, step, len } => {
                let span = i128::from(step) * i128::from(len - 1);
                let ends = [first.into(), span.saturating_add(first.into())];
                ends.into_iter().find(is_outside)
            }
            Self::List(ref indices) => indices.iter().map(|&index| index.into()).find(is_outside),
        };
        let Some(index) = outside else {
            return Ok(());
        };
        let shape = shape.to_vec();
        Err(Unsuitable::Index { index, axis, shape }.into())
    }
}

impl Run {
    pub(crate) fn to_pick(self) -> Pick {
        let Self { first, step, len } = self;
        Pick::Stepped { first, step, len }
    }
}

impl From<u64> for Pick {
    fn from(index: u64) -> Self {
        Self::List(vec![index])
    }
}

impl From<Range<u64>> for Pick {
    fn from(range: Range<u64>) -> Self {
        Self::Stepped {
            first: range.start,
            step: 1,
            len: range.end.saturating_sub(range.start),
        }
    }
}

impl From<RangeFull> for Pick {
    fn from(_: RangeFull) -> Self {
        Self::All
    }
}

impl From<Vec<u64>> for Pick {
    fn from(indices: Vec<u64>) -> Self {
        Self::List(indices)
    }
}
