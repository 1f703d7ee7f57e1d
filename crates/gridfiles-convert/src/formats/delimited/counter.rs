//! Tells whether a column only counts the rows, from 0 or from 1.

/// What the cells of a column have been so far.
#[derive(Clone, Copy, Default)]
pub(super) enum Counter {
    #[default]
    Empty,
    /// Consecutive whole numbers.
    Run {
        first: u64,
        last: u64,
    },
    Other,
}

impl Counter {
    /// Adds a cell, with its value if it is a whole number.
    #[inline]
    pub(super) fn add(&mut self, value: Option<u64>) {
        self.append(value.map_or(Self::Other, |first| Self::Run { first, last: first }));
    }

    #[inline]
    pub(super) fn append(&mut self, later: Self) {
        *self = match (*self, later) {
            (Self::Empty, only) | (only, Self::Empty) => only,
            (
                Self::Run { first, last },
                Self::Run {
                    first: next,
                    last: end,
                },
            ) if next.checked_sub(1) == Some(last) => Self::Run { first, last: end },
            _ => Self::Other,
        };
    }

    pub(super) fn counts_rows(self) -> bool {
        matches!(self, Self::Empty | Self::Run { first: 0 | 1, .. })
    }
}

/// Returns true if there are cells, and they count from 0 or from 1.
pub(super) fn counts<'t>(cells: impl Iterator<Item = &'t str>) -> bool {
    let mut counter = Counter::Empty;
    for cell in cells {
        counter.add(
            cell.parse()
                .ok()
                .filter(|number: &u64| number.to_string() == cell),
        );
    }
    matches!(counter, Counter::Run { first: 0 | 1, .. })
}
