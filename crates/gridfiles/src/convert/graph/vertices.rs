//! Which ids a graph's vertices have.

use std::rc::Rc;

/// Ids below this are kept as bits, in at most 32 MiB.
const SMALL_IDS: u64 = 1 << 28;

/// A set of ids that is being collected.
#[derive(Clone, Default)]
pub(in crate::convert) struct IdSet {
    small: Vec<u64>,
    large: Vec<u64>,
    /// How long `large` was after its repeats were last removed.
    tidy_len: usize,
}

impl IdSet {
    #[inline]
    pub(in crate::convert) fn insert(&mut self, id: u64) {
        if id >= SMALL_IDS {
            self.large.push(id);
            if self.large.len() > 2 * self.tidy_len + (1 << 16) {
                self.tidy();
            }
            return;
        }
        let word = (id / 64) as usize;
        if word >= self.small.len() {
            self.small.resize((word + 1).next_power_of_two(), 0);
        }
        self.small[word] |= 1 << (id % 64);
    }

    fn tidy(&mut self) {
        self.large.sort_unstable();
        self.large.dedup();
        self.tidy_len = self.large.len();
    }

    pub(in crate::convert) fn finish(mut self) -> Vertices {
        self.tidy();
        let mut small_count = 0;
        let counts_before = self.small.iter().map(|word| {
            small_count += word.count_ones();
            small_count - word.count_ones()
        });
        let scattered = Vertices::Scattered {
            counts_before: counts_before.collect(),
            small_count,
            ids: Rc::new(self),
        };
        let (first, count) = (scattered.ids().next().unwrap_or(1), scattered.count());
        if count == 0 || scattered.last() - first == count - 1 {
            Vertices::Run { first, count }
        } else {
            scattered
        }
    }
}

#[derive(Clone)]
pub(in crate::convert) enum Vertices {
    Run {
        first: u64,
        count: u64,
    },
    Scattered {
        ids: Rc<IdSet>,
        counts_before: Rc<[u32]>,
        small_count: u32,
    },
}

impl Vertices {
    pub(in crate::convert) fn from_one(count: u64) -> Self {
        Self::Run { first: 1, count }
    }

    pub(in crate::convert) fn is_from_one(&self) -> bool {
        matches!(self, Self::Run { first: 1, .. })
    }

    pub(in crate::convert) fn count(&self) -> u64 {
        match self {
            Self::Run { count, .. } => *count,
            Self::Scattered {
                ids, small_count, ..
            } => u64::from(*small_count) + ids.large.len() as u64,
        }
    }

    /// The largest id, or 0.
    pub(in crate::convert) fn last(&self) -> u64 {
        match self {
            Self::Run { first, count } => count.checked_sub(1).map_or(0, |steps| first + steps),
            Self::Scattered { ids, .. } => ids
                .large
                .last()
                .copied()
                .or_else(|| self.ids().last())
                .unwrap_or(0),
        }
    }

    /// How many vertices have a smaller id than this one.
    #[inline]
    pub(in crate::convert) fn rank(&self, id: u64) -> u64 {
        match self {
            Self::Run { first, .. } => id - first,
            Self::Scattered {
                ids, counts_before, ..
            } if id < SMALL_IDS => {
                let word = (id / 64) as usize;
                u64::from(
                    counts_before[word] + (ids.small[word] & !(u64::MAX << (id % 64))).count_ones(),
                )
            }
            Self::Scattered {
                ids, small_count, ..
            } => u64::from(*small_count) + ids.large.partition_point(|&other| other < id) as u64,
        }
    }

    /// The ids in increasing order.
    pub(in crate::convert) fn ids(&self) -> Box<dyn Iterator<Item = u64> + '_> {
        match *self {
            Self::Run { first, count } => Box::new((0..count).map(move |rank| first + rank)),
            Self::Scattered { ref ids, .. } => {
                let words = (0..)
                    .step_by(64)
                    .zip(&ids.small)
                    .filter(|(_, word)| **word != 0);
                let small = words.flat_map(|(base, &word)| {
                    (0..64)
                        .filter(move |bit| word >> bit & 1 == 1)
                        .map(move |bit| base + bit)
                });
                Box::new(small.chain(ids.large.iter().copied()))
            }
        }
    }
}
