//! `Slice`, NumPy's basic indexing: its syntax, and what it picks along each axis of a shape.

use std::str::FromStr;

use super::{Error, Result, Run, Unsuitable, Usage};

/// A part of an array, in NumPy's basic indexing. It parses from text such as `:,:,5`, `0:100:2`
/// or `...,-1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Slice(Vec<Item>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Item {
    Index(i64),
    /// An index that leaves a dimension of 1.
    KeptIndex(i64),
    Range {
        start: Option<i64>,
        stop: Option<i64>,
        step: i64,
    },
    Ellipsis,
    NewAxis,
}

const WHOLE: Item = Item::Range {
    start: None,
    stop: None,
    step: 1,
};

/// What a slice makes of one shape.
pub(crate) struct Selection {
    /// For each of the array's axes.
    pub(crate) axes: Vec<Run>,
    /// For each axis of the result, which of those it is, unless it is a new one.
    pub(crate) kept: Vec<Option<usize>>,
}

impl Selection {
    pub(crate) fn shape(&self) -> Vec<u64> {
        let len = |axis: &Option<usize>| axis.map_or(1, |axis| self.axes[axis].len);
        self.kept.iter().map(len).collect()
    }

    /// Returns true if it takes the same indices from both axes of a matrix.
    pub(crate) fn has_like_axes(&self) -> bool {
        self.kept == [Some(0), Some(1)] && self.axes[0] == self.axes[1]
    }
}

impl FromStr for Slice {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let inner = text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        let list = inner.unwrap_or(text).trim();
        let mut items = Vec::new();
        for word in list.strip_suffix(',').unwrap_or(list).split(',') {
            let fault = || Usage::SliceItem {
                found: word.to_owned(),
            };
            items.push(parse_item(word.trim()).ok_or_else(fault)?);
        }
        if items.iter().filter(|&&item| item == Item::Ellipsis).count() > 1 {
            return Err(Usage::TwoEllipses.into());
        }
        Ok(Self(items))
    }
}

fn parse_item(word: &str) -> Option<Item> {
    let bound = |part: &str| match part.trim() {
        "" | "None" => Some(None),
        digits => digits.parse().ok().map(Some),
    };
    let parts: Vec<&str> = word.split(':').collect();
    let (start, stop, step) = match parts[..] {
        ["..." | "\u{2026}"] => return Some(Item::Ellipsis),
        ["None" | "np.newaxis"] => return Some(Item::NewAxis),
        [index] => return index.parse().ok().map(Item::Index),
        [start, stop] => (start, stop, ""),
        [start, stop, step] => (start, stop, step),
        _ => return None,
    };
    Some(Item::Range {
        start: bound(start)?,
        stop: bound(stop)?,
        step: Some(bound(step)?.unwrap_or(1)).filter(|&step| step != 0)?,
    })
}

impl Slice {
    /// Has each index leave a dimension of 1, so that the later dimensions stay in their places.
    pub(crate) fn keep_dims(&mut self) {
        for item in &mut self.0 {
            if let Item::Index(index) = *item {
                *item = Item::KeptIndex(index);
            }
        }
    }

    pub(crate) fn select(&self, shape: &[u64]) -> Result<Selection> {
        let takes_axis = |item: &&Item| {
            matches!(
                item,
                Item::Index(_) | Item::KeptIndex(_) | Item::Range { .. }
            )
        };
        let named = self.0.iter().filter(takes_axis).count();
        let Some(unnamed) = shape.len().checked_sub(named) else {
            return Err(Unsuitable::SliceRank {
                count: named,
                shape: shape.to_vec(),
            }
            .into());
        };
        let mut items = self.0.clone();
        let ellipsis = items.iter().position(|&item| item == Item::Ellipsis);
        let at = ellipsis.unwrap_or(items.len());
        items.splice(at..at, vec![WHOLE; unnamed]);

        let mut axes = Vec::new();
        let mut kept = Vec::new();
        for item in items {
            let axis = axes.len();
            match item {
                Item::Ellipsis => {}
                Item::NewAxis => kept.push(None),
                Item::Index(index) => axes.push(pick_index(index, axis, shape)?),
                Item::KeptIndex(index) => {
                    axes.push(pick_index(index, axis, shape)?);
                    kept.push(Some(axis));
                }
                Item::Range { start, stop, step } => {
                    axes.push(pick_range(start, stop, step, shape[axis]));
                    kept.push(Some(axis));
                }
            }
        }
        Ok(Selection { axes, kept })
    }
}

/// A negative index counts from the end.
fn from_start(index: i64, dim: u64) -> i128 {
    i128::from(index) + if index < 0 { dim.into() } else { 0 }
}

fn pick_index(index: i64, axis: usize, shape: &[u64]) -> Result<Run> {
    match u64::try_from(from_start(index, shape[axis])) {
        Ok(first) if first < shape[axis] => Ok(Run {
            first,
            step: 1,
            len: 1,
        }),
        _ => Err(Unsuitable::Index {
            index: index.into(),
            axis,
            shape: shape.to_vec(),
        }
        .into()),
    }
}

/// As in Python, the ends of a range are held to the dimension.
fn pick_range(start: Option<i64>, stop: Option<i64>, step: i64, dim: u64) -> Run {
    let lowest = if step > 0 { 0 } else { -1 };
    let highest = lowest + i128::from(dim);
    let held = |index| from_start(index, dim).clamp(lowest, highest);
    let (from, to) = if step > 0 {
        (lowest, highest)
    } else {
        (highest, lowest)
    };
    let start = start.map_or(from, held);
    let stop = stop.map_or(to, held);
    let span = ((stop - start) * i128::from(step.signum())).max(0) as u64;
    Run {
        first: start.max(0) as u64,
        step,
        len: span.div_ceil(step.unsigned_abs()),
    }
}
