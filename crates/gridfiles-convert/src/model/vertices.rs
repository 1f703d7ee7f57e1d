//! Which ids a graph's vertices have.
//!
//! Most graphs number their vertices without gaps, which takes two numbers to record. Other ids
//! are bits in a table, with a count before each word so that an id's rank takes constant time.
//! Ids too large for the table are in a sorted list.

use std::sync::Arc;

use super::Edges;

/// Ids below this are kept as bits, in at most 32 MiB.
const SMALL_IDS: u64 = 1 << 28;

/// A set of ids that is being collected.
#[derive(Clone, Default)]
pub(crate) struct IdSet {
    small: Vec<u64>,
    large: Vec<u64>,
    /// How long `large` was after its repeats were last removed.
    tidy_len: usize,
}

impl IdSet {
    /// The vertices that have these ids.
    pub(crate) fn of(ids: &[u64]) -> Vertices {
        let mut set = Self::default();
        set.extend(ids);
        set.finish()
    }

    #[inline]
    pub(crate) fn insert(&mut self, id: u64) {
        let index = usize::try_from(id / 64).unwrap_or(usize::MAX);
        match self.small.get_mut(index) {
            Some(word) => *word |= 1 << (id % 64),
            None => self.insert_past_table(id),
        }
    }

    pub(crate) fn extend(&mut self, ids: &[u64]) {
        for &id in ids {
            self.insert(id);
        }
    }

    /// Inserts the sources and the targets.
    pub(crate) fn insert_ends(&mut self, edges: &Edges) {
        // A sorted list repeats each source, and setting one bit again and again is slow.
        for run in edges.sources.chunk_by(|a, b| a == b) {
            self.insert(run[0]);
        }
        self.extend(&edges.targets);
    }

    #[cold]
    fn insert_past_table(&mut self, id: u64) {
        if id < SMALL_IDS {
            let words = (id / 64) as usize + 1;
            self.small.resize(words.next_power_of_two(), 0);
            return self.insert(id);
        }
        self.large.push(id);
        if self.large.len() > 2 * self.tidy_len + (1 << 16) {
            self.tidy();
        }
    }

    fn tidy(&mut self) {
        self.large.sort_unstable();
        self.large.dedup();
        self.tidy_len = self.large.len();
    }

    /// The memory that the ids above the table take. The table itself has a fixed bound.
    pub(crate) fn large_bytes(&self) -> u64 {
        size_of_val(&self.large[..]) as u64
    }

    pub(crate) fn finish(mut self) -> Vertices {
        self.tidy();
        let mut small_count = 0;
        let mut counts_before = Vec::with_capacity(self.small.len());
        for word in &self.small {
            counts_before.push(small_count);
            small_count += word.count_ones();
        }
        let scattered = Vertices::Scattered {
            counts_before: counts_before.into(),
            small_count,
            ids: Arc::new(self),
        };
        let first = scattered.first();
        let count = scattered.count();
        if count == 0 || scattered.last() - first == count - 1 {
            Vertices::Run { first, count }
        } else {
            scattered
        }
    }
}

/// The ids of all the vertices of a graph.
#[derive(Clone)]
pub(crate) enum Vertices {
    Run {
        first: u64,
        count: u64,
    },
    Scattered {
        ids: Arc<IdSet>,
        counts_before: Arc<[u32]>,
        small_count: u32,
    },
}

impl Vertices {
    pub(crate) fn from_one(count: u64) -> Self {
        Self::Run { first: 1, count }
    }

    pub(crate) fn is_from_one(&self) -> bool {
        matches!(self, Self::Run { first: 1, .. })
    }

    pub(crate) fn count(&self) -> u64 {
        match self {
            Self::Run { count, .. } => *count,
            Self::Scattered {
                ids, small_count, ..
            } => u64::from(*small_count) + ids.large.len() as u64,
        }
    }

    /// The smallest id, or 1.
    pub(crate) fn first(&self) -> u64 {
        if self.count() == 0 { 1 } else { self.id(0) }
    }

    /// The largest id, or 0.
    pub(crate) fn last(&self) -> u64 {
        self.count().checked_sub(1).map_or(0, |rank| self.id(rank))
    }

    /// How many vertices have a smaller id than this one.
    #[inline]
    pub(crate) fn rank(&self, id: u64) -> u64 {
        match self {
            Self::Run { first, .. } => id - first,
            Self::Scattered {
                ids, counts_before, ..
            } if id < SMALL_IDS => {
                let word = (id / 64) as usize;
                let below = ids.small[word] & !(u64::MAX << (id % 64));
                u64::from(counts_before[word] + below.count_ones())
            }
            Self::Scattered {
                ids, small_count, ..
            } => u64::from(*small_count) + ids.large.partition_point(|&other| other < id) as u64,
        }
    }

    /// Replaces each of `ids` by its rank, counted from `base`.
    pub(crate) fn replace_by_ranks(&self, ids: &mut [u64], base: u64) {
        // Apart, so that the usual case compiles to vector instructions.
        if let Self::Run { first, .. } = *self {
            for id in ids {
                *id = *id - first + base;
            }
        } else {
            for id in ids {
                *id = self.rank(*id) + base;
            }
        }
    }

    /// Appends the rank of each of `ids`.
    pub(crate) fn extend_with_ranks(&self, ranks: &mut Vec<u64>, ids: &[u64]) {
        match *self {
            Self::Run { first, .. } => ranks.extend(ids.iter().map(|id| id - first)),
            Self::Scattered { .. } => ranks.extend(ids.iter().map(|&id| self.rank(id))),
        }
    }

    pub(crate) fn contains(&self, id: u64) -> bool {
        match self {
            Self::Run { first, count } => id.checked_sub(*first).is_some_and(|rank| rank < *count),
            Self::Scattered { ids, .. } if id < SMALL_IDS => {
                let word = ids.small.get((id / 64) as usize);
                word.is_some_and(|word| word >> (id % 64) & 1 == 1)
            }
            Self::Scattered { ids, .. } => ids.large.binary_search(&id).is_ok(),
        }
    }

    /// The id with this rank.
    pub(crate) fn id(&self, rank: u64) -> u64 {
        match self {
            Self::Run { first, .. } => first + rank,
            Self::Scattered {
                ids, small_count, ..
            } if rank >= u64::from(*small_count) => {
                ids.large[(rank - u64::from(*small_count)) as usize]
            }
            Self::Scattered {
                ids, counts_before, ..
            } => {
                let index = counts_before.partition_point(|&count| u64::from(count) <= rank) - 1;
                let mut word = ids.small[index];
                for _ in u64::from(counts_before[index])..rank {
                    word &= word - 1;
                }
                index as u64 * 64 + u64::from(word.trailing_zeros())
            }
        }
    }

    /// The ids in increasing order.
    pub(crate) fn ids(&self) -> Box<dyn Iterator<Item = u64> + '_> {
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
