//! `Run`, evenly spaced numbers: the indices that are picked along an axis, or positions in an array.

/// `len` numbers from `first` on, each `step` after the one before.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Run {
    pub(crate) first: u64,
    pub(crate) step: i64,
    pub(crate) len: u64,
}

impl Run {
    /// The numbers in `range`.
    pub(crate) fn of(range: std::ops::Range<u64>) -> Self {
        Self {
            first: range.start,
            step: 1,
            len: range.end - range.start,
        }
    }

    /// The one that comes `number`th, from 0.
    #[inline]
    pub(crate) fn get(self, number: u64) -> u64 {
        self.first
            .wrapping_add(number.wrapping_mul(self.step.cast_unsigned()))
    }

    /// The inverse of [`get`](Self::get), for a step above 0.
    pub(crate) fn find(self, value: u64) -> Option<u64> {
        let offset = value.checked_sub(self.first)?;
        let step = self.step.unsigned_abs();
        (offset.is_multiple_of(step) && offset / step < self.len).then_some(offset / step)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u64> {
        (0..self.len).map(move |number| self.get(number))
    }

    /// Returns the same numbers in rising order, and what to pick of those to get this order.
    pub(crate) fn split_direction(self) -> [Self; 2] {
        let Self { first, step, len } = self;
        if step > 0 {
            return [self, Self::of(0..len)];
        }
        let last = len.saturating_sub(1);
        let rising = Self {
            first: first.min(self.get(last)),
            step: step.saturating_abs(),
            len,
        };
        [
            rising,
            Self {
                first: last,
                step: -1,
                len,
            },
        ]
    }
}

/// Pairs each run of positions with its part of `out`, where an element has `size` bytes.
pub(crate) fn with_outputs<'o>(
    runs: &[Run],
    mut out: &'o mut [u8],
    size: usize,
) -> impl Iterator<Item = (Run, &'o mut [u8])> {
    runs.iter().map(move |&run| {
        let part;
        (part, out) = std::mem::take(&mut out).split_at_mut(run.len as usize * size);
        (run, part)
    })
}
